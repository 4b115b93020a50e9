"""What symbol fonts show, and how wide text is."""

import re
from functools import lru_cache
from unicodedata import east_asian_width

_GDT = dict(zip("abcdefghijklmnopqrstuvwxyz`~#", "∠⟂⏥⌓○∥⌭↗⌯⌖⌒ⓁⓂØ□Ⓟ℄◎Ⓢ⌰⏤⌴⌵↧⌲⌳±°↔", strict=True))
_SIGNS = {
    "gdt": _GDT,
    "aigdt": _GDT | {"É": "(GX)", "È": "(GG)"},
    "amgdtans": _GDT | {"{": "Ⓔ", "@": "Ⓕ", "$": "Ⓣ", "}": "Ⓡ"},
    "symbol": {"f": "φ", "F": "Φ", "Æ": "Ø", "´": "×", "±": "±", "°": "°"},
}
_WINDOWS_SYMBOL_PAGE = 0xF000  # where Windows also offers the letters of a symbol font

# Advance widths in capital heights. The drawing's own font is seldom installed, so these are those of a
# Helvetica-like face; CAD stroke fonts are within about a tenth of them.
_WIDTHS = {
    character: width
    for characters, width in {
        "'ijl|": 0.31,
        " !,./:;I[\\]ft": 0.39,
        '()-`r{}"': 0.47,
        "°*": 0.55,
        "Jcksvxyz": 0.7,
        "+<=>×~FTZ": 0.83,
        "&ABEKPSVXY": 0.93,
        "CDHNRUw": 1.01,
        "GOQØ": 1.09,
        "%Mm": 1.17,
        "@W": 1.32,
    }.items()
    for character in characters
}
_USUAL_WIDTH = 0.78  # digits and most small letters
_SIGN_WIDTH = 1.15
_FULL_WIDTH = 1.3
_NARROW_FONTS = {"gbeitc": 0.72, "gbenor": 0.72, "isocp": 0.9, "isocpeur": 0.9, "arialn": 0.82, "arial narrow": 0.82}
_WIDE_FONTS = {"txt": 1.15, "monotxt": 1.28, "simplex": 1.15, "romans": 1.15, "romand": 1.15, "complex": 1.15}


@lru_cache(maxsize=256)
def font_name(reference: str) -> str:
    r"""`gdt` for `C:\Fonts\GDT.shx`, `gdt,bigfont` or `GDT|b0|i0`."""
    name = re.split(r"[\\/]", re.split(r"[|,]", reference)[0])[-1].strip().lower()
    return re.sub(r"\.(shx|tt[fc]|otf|lff|cxf)$", "", name).rstrip("_")


def is_symbol_font(font: str) -> bool:
    return "gdt" in font or font in _SIGNS


def as_shown(text: str, font: str) -> str:
    """The text with the letters of a symbol font replaced by their signs."""
    return text.translate(_translation(font)) if is_symbol_font(font) else text


@lru_cache(maxsize=32)
def _translation(font: str) -> dict[int, str]:
    signs = _SIGNS.get(font, _GDT)
    return {ord(letter) + page: sign for letter, sign in signs.items() for page in (0, _WINDOWS_SYMBOL_PAGE)}


@lru_cache(maxsize=4096)
def text_width(text: str, font: str = "") -> float:
    """Of one line, in capital heights."""
    factor = _NARROW_FONTS.get(font) or _WIDE_FONTS.get(font, 1.0)
    return sum(map(_advance, text)) * factor


@lru_cache(maxsize=4096)
def _advance(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if character < "\u2000":
        return _USUAL_WIDTH
    return _FULL_WIDTH if east_asian_width(character) in "WF" else _SIGN_WIDTH
