"""Finds a size in a string with format codes, and types values into it or takes them out."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from dimtol.dxf.format_codes import MTEXT_CODE, decode_mtext, mtext_lines
from dimtol.model.edits import Spot, Values
from dimtol.model.numbers import plain

STACK_SCALE = 0.7  # one lettering size smaller, as ISO 129-1 allows
CENTRED = r"\A1;"  # stacks are centred on their line, as their brackets are
_CHARACTER = re.compile(r"\\[Uu]\+[0-9A-Fa-f]{4}|\\M\+[0-9A-Fa-f]{5}|%%[0-9]{3}|%%.|.", re.DOTALL)
_PEN_COMMANDS = frozenset("fFCcWQT")
_SPELLINGS = {"±": r"(?:±|%%[pP]|\\U\+00B1)", "-": "[-−–]"}
_SAME_HEIGHT = 0.02
_NUMBER = r"[-+−–±]?[ ]*\d*[.,]?\d+"
_NUMBERS = re.compile(
    rf"""\s*(?: [(\[] (?=[^)\]]*\d) (?:[-+−–±\d.,;/^⟦⟧\s]|[A-Za-z]{{1,2}}\d)* [)\]]  # (+0.021/0)
             | (?:⟦[-+−–±\d.,/^ ]*⟧)+
             | (?=[-+−–±0]){_NUMBER} (?:[ /]*(?=[-+−–0]){_NUMBER})?
             | \($                                                  # the rest is in other fragments
           )""",
    re.VERBOSE,
)


class _Glyph(NamedTuple):
    """A printed character, and where it is in the string. All those of a stack have the stack's span."""

    character: str
    start: int
    end: int


class Written:
    """A string and what it prints. TEXT is not `formatted`: it knows only the `%%` codes."""

    def __init__(self, raw: str, formatted: bool = True) -> None:
        self.raw = raw
        self._formatted = formatted
        self._glyphs = _glyphs(raw, formatted)
        self.printed = "".join(glyph.character for glyph in self._glyphs)

    def after(self, spot: Spot) -> list[int]:
        """The positions in the string at which the values of a size belong."""
        ends = []
        for match in self._matches(spot):
            end = match.end()
            if "(" in match["gap"] and ")" not in match["gap"] and self.printed[end : end + 1] == ")":
                end += 1
            ends.append(self._past_closing_codes(self._glyphs[end - 1].end))
        return ends

    def after_measurement(self) -> list[int]:
        at = self.printed.find("<>")
        return [] if at < 0 else [self._glyphs[at + 1].end]

    def addition(self, position: int, values: Values, height: float, stacks: bool) -> str:
        """The string to insert there, in the pen of the class before it and as high as the size."""
        if not self._formatted:
            return " " + spelled(values, stacks=False)
        last = max((glyph.end for glyph in self._glyphs if glyph.end <= position), default=0)
        pen = self.pen(last)
        *before, probe = mtext_lines(self.raw[:position] + "{}0", height=height)[-1]
        scale = max((run.height for run in before if not run.divider), default=height) / probe.height
        return spelled(values, stacks, "" if pen == self.pen(position) else pen, scale, " ")

    def pen_of_digits(self) -> str:
        """A diameter sign can be in a symbol font, which is of no use for numbers."""
        return self.pen(next((glyph.end for glyph in reversed(self._glyphs) if glyph.character.isdigit()), 0))

    def pen(self, position: int) -> str:
        """The codes for font, colour and letter shape that are in force at a position."""
        groups: list[dict[str, str]] = [{}]
        for code in MTEXT_CODE.finditer(self.raw[:position] if self._formatted else ""):
            if code["brace"] == "{":
                groups.append(dict(groups[-1]))
            elif code["brace"] and len(groups) > 1:
                groups.pop()
            elif code["command"] in _PEN_COMMANDS:
                groups[-1][code["command"].replace("F", "f")] = code[0]
        return "".join(groups[-1].values())

    def without(self, addition: str) -> str | None:
        """The string without an addition, even one whose codes a CAD program respelled. None if it is not there."""
        if addition in self.raw:
            return self.raw.replace(addition, "", 1)
        wanted = Written(addition, self._formatted).printed.replace(" ", "")
        match = wanted and re.search(r" ?" + " *".join(map(re.escape, wanted)), self.printed)
        return self._without([match.span()]) if match else None

    def without_numbers(self, spot: Spot) -> str:
        """The string without the deviations or limits that follow the size or one of its classes."""
        spans = []
        for match in self._matches(spot, gap=r"[^A-Za-z]{0,40}?"):
            names = [match.span(f"class{at}") for at in range(len(spot.classes))]
            for position in (match.start("gap"), *(end for _, end in names), match.end()):
                found = _NUMBERS.match(self.printed, position)
                if found and not any(position <= start < found.end() for start, _ in names):
                    spans.append(found.span())
        return self._without(spans)

    def retyped(self, numbers: Sequence[tuple[str, str]]) -> str | None:
        """The string with each number replaced in turn. None unless each stands in it whole, outside its codes."""
        codes = [code.span() for code in MTEXT_CODE.finditer(self.raw) if self._formatted and code["stack"] is None]
        parts, position = [], 0
        for old, new in numbers:
            spelling = "".join(_SPELLINGS.get(character) or re.escape(character) for character in old)
            found = re.compile(rf"(?<![-+\d.,]){spelling}(?![.,]?\d)").finditer(self.raw, position)
            match = next((it for it in found if not any(start <= it.start() < end for start, end in codes)), None)
            if match is None:
                return None
            parts += [self.raw[position : match.start()], literal(new)]
            position = match.end()
        return "".join([*parts, self.raw[position:]])

    def _matches(self, spot: Spot, gap: str = r"\D{0,6}?") -> list[re.Match[str]]:
        """After the size's number; failing that after the measurement, or in a fragment that starts with the class."""
        between = r"[^A-Za-z]{0,40}?(?:[Ss]\d+)?"  # the telex form repeats the size
        classes = between.join(f"(?P<class{at}>{_class(name)})" for at, name in enumerate(spot.classes))
        whole, _, decimals = plain(abs(spot.nominal)).partition(".")
        number = rf"(?<![\d.,]){whole.lstrip('0') or '0?'}" + (rf"[.,]{decimals}0*" if decimals else r"(?:[.,]0*)?")
        for size in (number + r"(?![.,]?\d)", r"<>[\d.,]*", "^"):
            if matches := list(re.finditer(rf"{size}(?P<gap>{gap}){classes}(?: *⟧)?", self.printed)):
                return matches
        return []

    def _past_closing_codes(self, position: int) -> int:
        """Outside the group that ends here, as LibreCAD cannot read one group inside another."""
        while self._formatted and (code := MTEXT_CODE.match(self.raw, position)):
            if code["brace"] != "}" and code["command"] != "H" and code["switch"] not in ("l", "o"):
                break
            position = code.end()
        return position

    def _without(self, spans: Sequence[tuple[int, int]]) -> str:
        glyphs = [glyph for start, end in spans for glyph in self._glyphs[start:end]]
        gone = {at for glyph in glyphs for at in range(glyph.start, glyph.end)}
        raw = "".join(character for at, character in enumerate(self.raw) if at not in gone)
        return re.sub(r"(?<!\\)\{(?:\\[HCAWcfF][^;\\{}]*;)*\}", "", raw) if gone and self._formatted else raw


def spelled(values: Values, stacks: bool, pen: str = "", scale: float = 1.0, lead: str = "") -> str:
    """The values in their brackets."""

    def group(text: str, factor: float) -> str:
        codes = pen + (f"\\H{factor:.3g}x;" if abs(factor - 1) > _SAME_HEIGHT else "")
        return f"{{{codes}{text}}}" if codes else text

    if not (stacks and values.stack):
        return group(f"{lead}({literal(values.line)})", scale)
    # A blank in the place of the sign keeps a bare zero in line with the digits.
    upper, lower = (" 0" if half == "0" else half for half in values.stack)
    return group(f"{lead}(", scale) + group(f"\\S{upper}^ {lower};", scale * STACK_SCALE) + group(")", scale)


def literal(text: str) -> str:
    """For a TEXT, with the signs that every font has a code for."""
    text = " ".join(text.split()).replace("%%", "% %").replace("^", "^ ")
    return text.replace("Ø", "%%c").replace("±", "%%p").replace("°", "%%d")


def _class(name: str) -> str:
    """In either case, and with any letter of another alphabet, which can only be a look-alike."""
    letters = name.rstrip("0123456789")
    alike = "".join(rf"(?:(?i:{re.escape(letter)})|[\u0370-\u04ff\uff21-\uff5a])" for letter in letters)
    return rf"{alike} ?{name[len(letters) :]}(?!\d)"


@lru_cache(maxsize=256)
def _glyphs(raw: str, formatted: bool) -> Sequence[_Glyph]:
    units: list[re.Match[str]] = []
    position = 0
    for code in MTEXT_CODE.finditer(raw) if formatted else ():
        units += [*_CHARACTER.finditer(raw, position, code.start()), code]
        position = code.end()
    units += _CHARACTER.finditer(raw, position)
    return [_Glyph(character, *unit.span()) for unit in units for character in _printed(unit[0], formatted)]


@lru_cache(maxsize=1024)
def _printed(unit: str, formatted: bool) -> str:
    if len(unit) == 1 and not (formatted and unit in "{}"):
        return unit
    return decode_mtext(f"|{unit}{{}}|")[1:-1]
