"""One line of a general tolerance note, as a sequence of terms."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache

from lark import Token, Transformer, UnexpectedInput, v_args

from dimtol.model.callout import Side
from dimtol.model.general import FRACTION, Grade
from dimtol.model.numbers import as_decimal
from dimtol.model.sheet import Units
from dimtol.notation.normalise import LOOK_ALIKES, normalise
from dimtol.notation.notes.words import ClassName, Meaning, Places, Word, meanings
from dimtol.notation.parsers import parser
from dimtol.standards.general_systems import MINUTES_PER_DEGREE

CELL_BREAK = "\t"

_AS_BLANKS = str.maketrans("⟦^⟧_", "    ")
_THOUSANDS = re.compile(r"(?<![\d.,])([1-9]\d?)[ ,](?=000(?![\d.,]))")
_PLUS_OR_MINUS = re.compile(r"plus (?:or |/ ?)?minus", re.IGNORECASE)
_COUNTS = {"zero": 0, "no": 0, "one": 1, "two": 2, "three": 3, "four": 4}
_ISSUERS = {
    "IS0": "ISO",
    "ИСО": "ISO",
    "NBR": "ISO",
    "ОСТ": "GOST",
    "GBT": "GB/T",
    "GB": "GB/T",
    "JISB": "JIS",
    "KSB": "KS",
}
_ISSUERS |= {name: name for name in ("ISO", "DIN", "EN", "JIS", "GOST", "HRN", "JUS", "SRPS", "ASME", "ANSI")}


class Mark(Enum):
    BLANK = auto()
    """A ± with no value."""
    COMMA = auto()
    STOP = auto()
    ITEM = auto()
    """The number of an item in a list of notes."""


@dataclass(frozen=True, slots=True)
class WrittenClass:
    letters: str
    hyphened: bool


@dataclass(frozen=True, slots=True)
class Citation:
    name: str
    """As written, without part, year or class: `DIN ISO 2768`."""
    designation: str
    """The issuing body and the number: `ISO 2768`."""
    classes: tuple[WrittenClass, ...] = ()
    bare: bool = False
    """Only the number is written, which could also be a part's."""


@dataclass(frozen=True, slots=True)
class Bound:
    """One end of a range of sizes."""

    size: Decimal
    is_upper: bool
    included: bool


@dataclass(frozen=True, slots=True)
class Value:
    upper: Decimal
    lower: Decimal
    units: Units | None = None
    angular: bool = False
    fractional: bool = False
    signed: bool = True


@dataclass(frozen=True, slots=True)
class WrittenGrade:
    grade: Grade
    text: str


Term = Meaning | Mark | Citation | Bound | Value | WrittenGrade | Decimal


@lru_cache(maxsize=4096)
def note_terms(line: str) -> tuple[Term, ...]:
    text = CELL_BREAK.join(map(_evened, line.split(CELL_BREAK)))
    try:
        return tuple(_Terms().transform(parser("notes").parse(text)))
    except UnexpectedInput:
        return (Word.UNKNOWN,)


def _evened(cell: str) -> str:
    text = _PLUS_OR_MINUS.sub("±", normalise(normalise(cell).translate(_AS_BLANKS)))
    return _THOUSANDS.sub(r"\1", text.replace("<=", "≤").replace(">=", "≥"))


def _units(unit: Token | None) -> Units | None:
    if unit is None:
        return None
    return Units.MM if unit.lower() in ("mm", "мм") else Units.INCH


def _letters(token: Token) -> str:
    return "".join(filter(str.isalpha, token.translate(LOOK_ALIKES)))


def _classes(marks: tuple[Token, ...]) -> tuple[WrittenClass, ...]:
    return tuple(WrittenClass(_letters(m), m.type == "HYPHENED_CLASS") for m in marks if m.type != "EDITION")


def _grade(written: str, side: Side) -> Grade:
    name = "".join(filter(str.isdigit, written))
    return Grade(f"t{name}" if len(name) == 1 and "t" in written.replace("т", "t") else f"IT{name}", side)


@v_args(inline=True)
class _Terms(Transformer[Token, Iterator[Term]]):
    def start(self, *terms: Term | list[Term]) -> Iterator[Term]:
        for term in terms:
            yield from term if isinstance(term, list) else [term]

    def words(self, *words: Token) -> list[Term]:
        return list(meanings(words))

    def comma(self) -> Mark:
        return Mark.COMMA

    def stop(self) -> Mark:
        return Mark.STOP

    def item(self) -> Mark:
        return Mark.ITEM

    def citation(self, body: Token, code: Token, *marks: Token) -> Citation:
        letters = "".join(filter(str.isalnum, body.upper()))
        issuer = next((name for ending, name in _ISSUERS.items() if letters.endswith(ending)), letters)
        number = "".join(code.upper().split()).lstrip("-.:/")
        if number.startswith("M"):
            number = f"M.A1.{number[-3:]}"
        return Citation(f"{body.strip()} {number}", f"{issuer} {number.removesuffix('M')}", _classes(marks))

    def bare_citation(self, code: Token, *marks: Token) -> Citation:
        return Citation(f"ISO {code}", f"ISO {code}", _classes(marks), bare=True)

    def loose_class(self, *tokens: Token) -> ClassName:
        return ClassName(_letters(tokens[-1]))

    def casting_grade(self, token: Token) -> ClassName:
        return ClassName("".join(filter(str.isalnum, token.upper())))

    def pattern(self, token: Token) -> Places:
        decimals = token.rstrip("°").replace(",", ".").partition(".")[2]
        return Places(len(decimals), telling=bool(decimals.strip("0")))

    def places(self, count: Token) -> Places:
        return Places(int(count) if count.isdigit() else _COUNTS[count.lower()], telling=not count.isdigit())

    def fraction_pattern(self, _: Token) -> Places:
        return Places(FRACTION)

    def number(self, number: Token, _: Token | None = None) -> Decimal:
        return as_decimal(number)

    def over(self, number: Token, _: Token | None = None) -> Bound:
        return Bound(as_decimal(number), is_upper=False, included=False)

    def at_least(self, number: Token, _: Token | None = None) -> Bound:
        return Bound(as_decimal(number), is_upper=False, included=True)

    def up_to(self, number: Token, _: Token | None = None) -> Bound:
        return Bound(as_decimal(number), is_upper=True, included=True)

    def under(self, number: Token, _: Token | None = None) -> Bound:
        return Bound(as_decimal(number), is_upper=True, included=False)

    def between(self, *tokens: Token) -> list[Term]:
        low, high = sorted(as_decimal(token) for token in tokens if token.type == "NUMBER")
        return [Bound(low, is_upper=False, included=True), Bound(high, is_upper=True, included=True)]

    def decimal(self, number: Token) -> Value:
        return Value(as_decimal(number), -as_decimal(number))

    def fraction(self, token: Token) -> Value:
        numerator, denominator = map(Decimal, token.split("/"))
        return Value(numerator / denominator, -numerator / denominator, fractional=True)

    def degrees(self, degrees: Value, minutes: Token | None = None) -> Value:
        angle = degrees.upper + Decimal("".join(filter(str.isdigit, minutes or "0"))) / MINUTES_PER_DEGREE
        return Value(angle, -angle, angular=True)

    def minutes(self, number: Token) -> Value:
        angle = as_decimal(number) / MINUTES_PER_DEGREE
        return Value(angle, -angle, angular=True)

    def bare_fraction(self, token: Token) -> Value:
        return replace(self.fraction(token), signed=False)

    def unsigned_angle(self, angle: Value) -> Value:
        return replace(angle, signed=False)

    def symmetric(self, amount: Value, unit: Token | None = None) -> Value | Mark:
        return replace(amount, units=_units(unit)) if amount.upper else Mark.BLANK

    def symmetric_angle(self, angle: Value) -> Value | Mark:
        return self.symmetric(angle)

    def other_quantity(self, amount: Value) -> list[Term]:
        return [Word.OTHER_SUBJECT, amount]

    def asymmetric(self, upper: Token, lower: Token, unit: Token | None = None) -> Value:
        return Value(as_decimal(upper), -as_decimal(lower), _units(unit))

    def blank(self) -> Mark:
        return Mark.BLANK

    def other_grade(self, token: Token) -> WrittenGrade:
        grade = _grade(token, Side.NEITHER)
        return WrittenGrade(grade, f"±{grade.name}/2")

    def unhalved_grade(self, token: Token) -> WrittenGrade:
        grade = _grade(token, Side.NEITHER)
        return WrittenGrade(grade, f"±{grade.name}")

    def sided_grade(self, token: Token) -> WrittenGrade:
        text = token.replace(" ", "").replace("Н", "H")
        side = Side.INNER if text[0] in "H+" else Side.OUTER if text[0] in "h-" else Side.NEITHER
        return WrittenGrade(_grade(text, side), text)

    def bare_grade(self, token: Token) -> WrittenGrade:
        grade = _grade(token, Side.NEITHER)
        return WrittenGrade(replace(grade, placed=False), grade.name)
