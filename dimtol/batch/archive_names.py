"""Decodes the names in a ZIP, and makes each a safe and unique path.

Windows writes names in the sender's DOS code page and does not say which. It is told from the names alone, not from
this computer's language, so that a drawing has the same path in everyone's baseline.
"""

import re
import struct
import unicodedata
import zlib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePath
from zipfile import ZipInfo

from dimtol.model.errors import DrawingError

MAX_NAME_LENGTH = 1000
MAX_FOLDER_DEPTH = 50
_UTF8 = 0x800  # a flag
_UNICODE_PATH = 0x7075  # the extra field in which WinRAR and 7-Zip repeat a name
_SAMPLE_BYTES = 20_000
_FORBIDDEN = re.compile(r'[<>:"|?*\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|[. ]$')
_DEVICE = re.compile(r"(?i)(?=(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$))")

_CYRILLIC = "".join(map(chr, range(0x430, 0x460)))
_GREEK = "".join(map(chr, range(0x390, 0x3CF)))
_ALPHABETS = (
    *(("cp850", letters) for letters in ("äöüß", "àâçéèêëîïôùû", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé")),
    ("cp866", _CYRILLIC),
    *(("cp852", letters) for letters in ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "čćđšž", "áéíóöőúüű", "ăâîşţ", "áäčéíľôšúýž")),
    ("cp857", "çğıi̇öşü"),
    ("cp737", _GREEK),
)
"""A code page, and the letters beyond ASCII that one language takes from it. Of two that fit, the first is taken."""
_SIGNS = "Øø°±×№"
_COMMON_LEAD_BYTES = {
    "cp932": (0.92, {*range(0x81, 0x84), *range(0x88, 0x99)}),
    "cp949": (0.7, {*range(0xB0, 0xC9)}),
    "gbk": (0.9, {0xA1, 0xA3, *range(0xB0, 0xD8)}),
    "cp950": (0.85, {0xA1, *range(0xA4, 0xC7)}),
}
"""Each of these code pages keeps its common characters together. The weight decides where several fit."""
_COMMON_HANGUL = re.compile("[ᄀᄂᄃᄅ-ᄇᄉᄋᄌᄎ-ᄒ][ᅡᅢᅥ-ᅧᅩᅪᅬᅮᅲᅳᅵ][ᆨᆫᆯᆷᆸᆼ]?")
"""As initial, vowel and final. Chinese that is read as Korean gives mostly rarer syllables."""


def safe_names(entries: Sequence[ZipInfo]) -> dict[PurePath, ZipInfo]:
    """Without the entries of folders, and without the attributes that macOS adds."""
    stated = list(map(_stated_name, entries))
    code_page = likeliest_code_page([name for name in stated if isinstance(name, bytes)])
    names = (name if isinstance(name, str) else name.decode(code_page, "replace") for name in stated)
    files = [
        (_safe_path(name), entry)
        for name, entry in zip(names, entries, strict=True)
        if not name.endswith(("/", "\\")) and not name.startswith("__MACOSX/")
    ]
    taken = {str(folder).casefold() for path, _ in files for folder in path.parents}
    counts: Counter[PurePath] = Counter()
    named = {}
    for path, entry in files:
        own = path
        while str(own).casefold() in taken:
            counts[path] += 1
            own = path.with_stem(f"{path.stem} ({counts[path] + 1})")
        taken.add(str(own).casefold())
        named[own] = entry
    return named


def likeliest_code_page(names: Sequence[bytes]) -> str:
    sample = b"/".join(dict.fromkeys(part for name in names for part in name.split(b"/") if not part.isascii()))
    sample = sample[: max(sample.find(b"/", _SAMPLE_BYTES), 0) or None]
    scores = [(_alphabet_score(sample.decode(page, "replace"), letters), page) for page, letters in _ALPHABETS]
    scores += [(_double_byte_score(sample, page), page) for page in _COMMON_LEAD_BYTES]
    return max(scores, key=lambda scored: scored[0])[1]


def _stated_name(entry: ZipInfo) -> str | bytes:
    """Bytes where the code page is not known."""
    if entry.flag_bits & _UTF8:
        return entry.orig_filename
    raw, extra = entry.orig_filename.encode("cp437"), entry.extra
    while len(extra) >= 4:
        kind, length = struct.unpack_from("<HH", extra)
        if kind == _UNICODE_PATH and extra[5:9] == zlib.crc32(raw).to_bytes(4, "little"):
            return extra[9 : 4 + length].decode("utf-8", "replace")
        extra = extra[4 + length :]
    with suppress(UnicodeDecodeError):
        return raw.decode("utf-8")  # macOS and Linux do not set the flag.
    return raw


def _safe_path(name: str) -> PurePath:
    """No drive, root or `..` is left in it, and nothing that Windows refuses or takes for a device."""
    parts = [part for part in re.split(r"[/\\]", unicodedata.normalize("NFC", name)) if part not in ("", ".", "..")]
    if len(name) > MAX_NAME_LENGTH or len(parts) > MAX_FOLDER_DEPTH:
        raise DrawingError(
            f"a name in the ZIP is over {MAX_NAME_LENGTH:,} characters long or {MAX_FOLDER_DEPTH} folders deep."
            " Ask for the drawings again."
        )
    return PurePath(*map(safe_name, parts or ["_"]))


def safe_name(name: str) -> str:
    """Of one file or folder, without what Windows refuses or takes for a device."""
    return "_" * bool(_DEVICE.match(name)) + _FORBIDDEN.sub("_", name)


def _alphabet_score(text: str, letters: str) -> float:
    """The share of the characters beyond ASCII that stand in words which the language could have."""
    latin = letters not in (_CYRILLIC, _GREEK)
    good = 0.0
    for word in re.findall(r"[^\x00-@\[-`{-\x7f]+", text):
        bare = word.strip(_SIGNS)
        foreign = [letter for letter in bare if not letter.isascii()]
        # A Latin word is mostly ASCII, and a Cyrillic or Greek one has none of it.
        one_script = len(foreign) <= len(bare) * 0.7 if latin else len(foreign) == len(bare)
        if one_script and all(letter.lower() in letters for letter in foreign):
            usual_case = not bare[1:] or bare[1:].islower() or bare.replace("ß", "").isupper()
            good += sum(not letter.isascii() for letter in word) * (1 if usual_case else 0.6)
    return good / max(1, sum(not letter.isascii() for letter in text))


def _double_byte_score(sample: bytes, code_page: str) -> float:
    """The weighted share of the characters beyond ASCII that are common ones."""
    weight, common = _COMMON_LEAD_BYTES[code_page]
    try:
        characters = [character for character in sample.decode(code_page) if not character.isascii()]
    except UnicodeDecodeError:
        return 0
    good = 0.0
    for character in characters:
        code = character.encode(code_page, "replace")
        extension = code_page in ("gbk", "cp949") and code[-1] < 0xA1
        if len(code) == 2 and code[0] in common and not extension:
            good += 0.99 if _COMMON_HANGUL.fullmatch(unicodedata.normalize("NFD", character)) else weight
    return good / max(1, len(characters))
