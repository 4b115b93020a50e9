"""Decodes the format codes of TEXT, MTEXT and TOLERANCE strings to the canonical text of `model/sheet.py`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from dimtol.dxf.encoding import unescape
from dimtol.dxf.fonts import as_shown, font_name, text_width

# Stacks are split on the raw string: a caret inside one is no control character, with or without a space after it.
MTEXT_CODE = re.compile(
    r"""\\S(?P<stack>(?:\\.|[^;\\])*+);?
      | \\(?P<command>[fFHWCcTQAp])(?P<argument>[^;\\{}]*+);
      | \\(?P<short>[HWCcTQA])(?P<value>[0-9.]++x?)
      | \\(?P<switch>[PXNLlOoKk~])
      | \\(?P<literal>[\\{}])
      | (?P<brace>[{}])
      | (?P<newline>\^J|\^M|\n)""",
    re.VERBOSE | re.DOTALL,
)
_STACK_DIVIDER = re.compile(r"(?<!\\)(\^ ?|/|#|~[.,]?)")
_PERCENT_CODE = re.compile(r"%%([0-9]{3}|[cCdDpPuUoOkK%])")
_PERCENT_SIGNS = {"c": "Ø", "d": "°", "p": "±", "%": "%", "127": "°", "128": "±", "129": "Ø"}
_UNDERLINED_PLUS = re.compile(r"%%[uU]\+%%[uU]")
# SolidWorks exports its own markup with the typed text, and does not print it.
_SOLIDWORKS_STACK = re.compile(r"<stack\b[^<>]*>([^<>;]*)<over>([^<>;]*)</stack>", re.IGNORECASE)
_SOLIDWORKS_TAG = re.compile(r"<(?:stack|font|para|border) +\w+=[^<>]*>|</(?:stack|font|border)>", re.IGNORECASE)
_TOLERANCE_CELL = re.compile(r"%%[vV]")
_RAISED = 0.85  # a run this much smaller than the one before is a deviation or an exponent, not more digits
_MOST_STRETCH = 1e6


class Run(NamedTuple):
    """Text in one font and size. A stack has both halves."""

    text: str
    font: str
    height: float
    width_factor: float
    underlined: bool
    divider: str = ""
    """Of a stack: `^` without a bar, `/` with one."""
    lower: str = ""
    alignment: float | None = None
    """Of its paragraph in the column, where a code sets it: 0 is left and 1 is right."""

    @property
    def width(self) -> float:
        widest = text_width(self.text, self.font)
        if self.lower:
            widest = max(widest, text_width(self.lower, self.font))
        return widest * self.height * self.width_factor

    @property
    def canonical(self) -> str:
        return f"⟦{self.text}{self.divider}{self.lower}⟧" if self.divider else self.text


Line = list[Run]


@dataclass(slots=True)
class _Pen:
    font: str
    height: float
    width_factor: float
    underlined: bool = False
    alignment: float | None = None
    saved: list[tuple[str, float, float, bool]] = field(default_factory=list)

    def run(self, text: str, divider: str = "", lower: str = "") -> Run:
        upper, lower = _characters(text, self.font), lower and _characters(lower, self.font)
        return Run(upper, self.font, self.height, self.width_factor, self.underlined, divider, lower, self.alignment)

    def brace(self, brace: str) -> None:
        if brace == "{":
            self.saved.append((self.font, self.height, self.width_factor, self.underlined))
        elif self.saved:
            self.font, self.height, self.width_factor, self.underlined = self.saved.pop()

    def command(self, letter: str, argument: str) -> None:
        if letter in "fF":
            self.font = font_name(argument)
        elif letter == "H":
            self.height = _scaled(self.height, argument)
        elif letter == "W":
            self.width_factor = _scaled(self.width_factor, argument)
        elif letter == "p" and "q" in argument:
            self.alignment = {"l": 0.0, "c": 0.5, "r": 1.0}.get(argument.partition("q")[2][:1])


def mtext_lines(raw: str, font: str = "", height: float = 1.0, width_factor: float = 1.0) -> list[Line]:
    """The paragraphs of an MTEXT string. `font` is the text style's, as `font_name` gives it."""
    raw = unescape(raw)
    if "<" in raw:
        raw = _SOLIDWORKS_TAG.sub("", _SOLIDWORKS_STACK.sub(r"\\S\1^ \2;", raw))
    pen = _Pen(font, height, width_factor)
    lines: list[Line] = [[]]
    position = 0
    for code in MTEXT_CODE.finditer(raw):
        if code.start() > position:
            lines[-1].append(pen.run(raw[position : code.start()]))
        position = code.end()
        if code["newline"] or code["switch"] in ("P", "X", "N"):
            if code[0] != "^M":
                lines.append([])
        else:
            lines[-1] += _obey(code, pen)
    if position < len(raw):
        lines[-1].append(pen.run(raw[position:]))
    return list(map(_with_plus_minus, lines)) if "\\L" in raw else lines


def text_line(raw: str, font: str = "", height: float = 1.0, width_factor: float = 1.0) -> Line:
    """A TEXT string, which knows only the `%%` codes."""
    raw = _UNDERLINED_PLUS.sub("%%p", raw) if "%%" in raw else raw
    return [_Pen(font, height, width_factor, "%%u" in raw.lower()).run(unescape(raw).replace("\n", " "))]


def canonical(lines: Iterable[Line]) -> str:
    return "\n".join(filter(None, map(_canonical_line, lines)))


def decode_mtext(raw: str, font: str = "") -> str:
    return canonical(mtext_lines(raw, font))


def tolerance_rows(raw: str, font: str = "") -> tuple[tuple[str, ...], ...]:
    """The rows of a TOLERANCE string, without the empty cells, whose number and place vary by program."""
    rows = (
        tuple(filter(None, (decode_mtext(cell, font) for cell in _TOLERANCE_CELL.split(row))))
        for row in re.split(r"\^J|\n|\\P", raw)
    )
    return tuple(filter(None, rows))


def decode_typed(text: str) -> str:
    """What a user typed or pasted. A TOLERANCE string gets `|` between its cells."""
    if _TOLERANCE_CELL.search(text):
        return "\n".join("|".join(row) for row in tolerance_rows(text))
    return decode_mtext(text)


def _with_plus_minus(line: Line) -> Line:
    """A plus that is underlined by itself prints as ±."""
    marked = [False, *(run.underlined for run in line), False]
    return [
        run._replace(text=run.text.replace("+", "±"), underlined=False)
        if run.text.strip() == "+" and not run.divider and marked[at : at + 3] == [False, True, False]
        else run
        for at, run in enumerate(line)
    ]


def _obey(code: re.Match[str], pen: _Pen) -> Line:
    if code["stack"] is not None:
        return _stack(code["stack"], pen)
    if code["literal"]:
        return [pen.run(code["literal"])]
    if code["switch"] == "~":
        return [pen.run(" ")]
    if code["brace"]:
        pen.brace(code["brace"])
    elif code["switch"] in ("L", "l"):
        pen.underlined = code["switch"] == "L"
    elif not code["switch"]:
        pen.command(code["command"] or code["short"], code["argument"] or code["value"] or "")
    return []


def _stack(content: str, pen: _Pen) -> Line:
    # A caret wins over a slash, which can be part of a half: `\S+1/64^ -0;`.
    dividers = list(_STACK_DIVIDER.finditer(content))
    divider = next((found for found in dividers if found[0][0] == "^"), dividers[0] if dividers else None)
    if divider is None:
        return [pen.run(_unquoted(content))]
    upper, lower = _unquoted(content[: divider.start()]), _unquoted(content[divider.end() :])
    return [pen.run(upper, "/" if divider[0] in "/#" else "^", lower)] if upper or lower else []


def _unquoted(half: str) -> str:
    return re.sub(r"\\(.)", r"\1", half.replace("\\~", " ")).strip()


def _scaled(current: float, argument: str) -> float:
    try:
        value = float(argument.rstrip("xX")) * (current if argument[-1] in "xX" else 1)
    except ValueError:
        return current
    return value if 1 / _MOST_STRETCH < value < _MOST_STRETCH else current


def _characters(text: str, font: str) -> str:
    if "^" in text:
        text = text.replace("^I", "\t").replace("^ ", "^")
    text = text.replace("\t", "  ")  # wider than a blank, as it parts the cells of typed tables
    if "%%" not in text:
        return as_shown(text, font)
    parts = _PERCENT_CODE.split(_UNDERLINED_PLUS.sub("%%p", text))
    return "".join(_percent_sign(part) if odd % 2 else as_shown(part, font) for odd, part in enumerate(parts))


def _percent_sign(code: str) -> str:
    return _PERCENT_SIGNS.get(code.lower()) or (chr(int(code)) if code.isdigit() and int(code) >= 32 else "")


def _canonical_line(line: Line) -> str:
    text = ""
    previous = None
    for run in line:
        resized = previous and min(run.height, previous.height) < _RAISED * max(run.height, previous.height)
        if resized and not run.divider and text[-1:].isdigit() and run.text[:1] in tuple("0123456789+-"):
            text += " "
        text += run.canonical
        previous = run
    return text.strip()
