"""Turns what a rule of `grammar/notes.lark` matched into terms. Each method is named after a rule or an alias."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from lark import Token, Transformer, v_args

from dimtol.model.callout import Side
from dimtol.model.general import DECIMAL, FRACTION, Coarseness, Grade, Process, Subject
from dimtol.model.numbers import as_decimal
from dimtol.model.sheet import Units
from dimtol.notation.normalise import LOOK_ALIKES
from dimtol.notation.notes.terms import Bound, Citation, ClassName, Mark, Places, Stars, Term, Value, Word, WrittenGrade
from dimtol.standards.general_systems import MINUTES_PER_DEGREE, designation_of, is_cited_bare

_COUNTS = ("NOUGHT", "ONE", "TWO", "THREE", "FOUR")
_WORDED_GRADES = range(11, 19)  # a finer "quality" is a gear's


class _Unit(NamedTuple):
    units: Units | None = None
    factor: Decimal = Decimal(1)


class _Size(NamedTuple):
    number: Decimal
    units: Units | None


class _Issuer(NamedTuple):
    written: str
    last: str


_NO_UNIT = _Unit()
_UNITS = {
    "MM": _Unit(Units.MM),
    "MICRON": _Unit(Units.MM, Decimal("0.001")),
    "CENTIMETRE": _Unit(Units.MM, Decimal(10)),
    "THOU": _Unit(Units.INCH, Decimal("0.001")),
    "METRE": _Unit(Units.MM, Decimal(1000)),
    "INCH": _Unit(Units.INCH),
    "INCH_MARK": _Unit(Units.INCH),
}


def _number(token: Token) -> Decimal:
    """Spanish notes have an apostrophe for the decimal sign."""
    return as_decimal(token.replace("'", "."))


def _bound(size: _Size, is_upper: bool, included: bool) -> list[Term]:
    return [Bound(size.number, is_upper, included), *filter(None, [size.units])]


def _grade(written: str, side: Side) -> Grade:
    number = "".join(filter(str.isdigit, written))
    return Grade(f"t{number}" if written[0] in "tт" else f"IT{number}", side)


@v_args(inline=True)
class TermBuilder(Transformer[Token, Term | list[Term] | None]):
    """A method gives None where what matched is no such term after all."""

    def __init__(self, line: str) -> None:
        super().__init__(visit_tokens=False)
        self._line = line

    def citation(self, issuer: _Issuer, code: Token, *details: ClassName | None) -> Citation:
        number = "".join(code.upper().split())
        number = f"M.A1.{number[-3:]}" if number.startswith("M") else number
        return Citation(f"{issuer.written} {number}", designation_of(issuer.last, number), tuple(filter(None, details)))

    def bare_citation(self, code: Token, *details: ClassName | None) -> Citation | None:
        cited = self.citation(_Issuer("ISO", "ISO"), code, *details)
        return replace(cited, bare=True) if cited.classes and is_cited_bare(code) else None

    def issuer(self, *names: Token) -> _Issuer:
        written = " ".join(self._line[names[0].start_pos : names[-1].end_pos].split())
        return _Issuer(written, "GOST" if names[-1].type == "GOST" else names[-1])

    def edition(self, *_: Token) -> None:
        return None

    def hyphened(self, letters: Token) -> ClassName:
        return ClassName(letters.translate(LOOK_ALIKES), hyphened=True)

    def unhyphened(self, name: Token | Coarseness) -> ClassName:
        return ClassName(name if isinstance(name, Coarseness) else name.translate(LOOK_ALIKES))

    loose_class = unhyphened

    def casting_grade(self, token: Token) -> ClassName:
        return ClassName("".join(filter(str.isalnum, token.upper())))

    def casting(self, metal: Token, _: Token) -> list[Term]:
        return [ClassName(metal.type.lower()), ClassName("machine")]

    def coarseness(self, word: Token) -> Coarseness:
        return Coarseness[word.type]

    def very_coarse(self, _: Token) -> Coarseness:
        return Coarseness.VERY_COARSE

    def unit(self, token: Token) -> _Unit:
        return _UNITS[token.type]

    def size(self, number: Token, unit: _Unit = _NO_UNIT) -> _Size:
        return _Size(_number(number) * unit.factor, unit.units)

    def over(self, size: _Size) -> list[Term]:
        return _bound(size, is_upper=False, included=False)

    def at_least(self, size: _Size) -> list[Term]:
        return _bound(size, is_upper=False, included=True)

    def up_to(self, size: _Size) -> list[Term]:
        return _bound(size, is_upper=True, included=True)

    def under(self, size: _Size) -> list[Term]:
        return _bound(size, is_upper=True, included=False)

    def lower_to(self, lower: list[Term], high: _Size) -> list[Term]:
        return lower + self.up_to(high)

    def from_to(self, low: _Size, high: _Size) -> list[Term]:
        return self.at_least(low) + self.up_to(high)

    def from_under(self, low: _Size, high: _Size) -> list[Term] | None:
        return self.at_least(low) + self.under(high) if low.number < high.number else None

    def between(self, one: _Size, other: _Size) -> list[Term] | None:
        """`2x45°` is a chamfer, and `20x30` a section."""
        ends = sorted((one, other), key=lambda size: size.number)
        return self.from_to(*ends) if " x " in self._line.lower().replace("l", "x") and "°" not in self._line else None

    def decimal(self, number: Token) -> Value:
        return Value(_number(number), -_number(number))

    def fraction(self, numerator: Token, denominator: Token) -> Value:
        half = Decimal(numerator) / Decimal(denominator)
        return Value(half, -half, fractional=bool(int(denominator) % 10))

    def same(self, value: Value) -> Value:
        return value

    def degrees(self, degrees: Value, minutes: Token | None = None) -> Value:
        angle = degrees.upper + (_number(minutes) / MINUTES_PER_DEGREE if minutes else 0)
        return Value(angle, -angle, angular=True)

    def minutes(self, minutes: Value) -> Value:
        return Value(minutes.upper / MINUTES_PER_DEGREE, minutes.lower / MINUTES_PER_DEGREE, angular=True)

    def symmetric(self, value: Value, unit: _Unit = _NO_UNIT) -> Value | Mark:
        scaled = replace(value, upper=value.upper * unit.factor, lower=value.lower * unit.factor, units=unit.units)
        return scaled if value.upper else Mark.BLANK

    def proportional(self, value: Value, *_: object) -> list[Term]:
        return [Word.PROPORTIONAL, value]

    def other_quantity(self, value: Value) -> list[Term]:
        return [Word.OTHER_SUBJECT, value]

    def blank(self) -> Mark:
        return Mark.BLANK

    def deviation(self, sign: Token, number: Token) -> Decimal:
        return _number(number) if sign.type == "PLUS" else -_number(number)

    def asymmetric(self, one: Decimal | Token, other: Decimal | Token, unit: _Unit = _NO_UNIT) -> Value | None:
        lower, upper = sorted(end * unit.factor if isinstance(end, Decimal) else Decimal(0) for end in (one, other))
        return Value(upper, lower, unit.units) if lower < upper else None

    def one_sided(self, deviation: Decimal, unit: _Unit = _NO_UNIT) -> Value | None:
        value = self.asymmetric(deviation, Decimal(0), unit)
        return value and replace(value, one_sided=True)

    def halved_grade(self, token: Token) -> WrittenGrade:
        grade = _grade(token, Side.NEITHER)
        return WrittenGrade(grade, f"±{grade.name}/2")

    def part_of_grade(self, part: Value, token: Token) -> WrittenGrade | None:
        return self.halved_grade(token) if part.upper * 2 == 1 else None

    def unhalved_grade(self, token: Token) -> WrittenGrade:
        grade = _grade(token, Side.NEITHER)
        return WrittenGrade(grade, f"±{grade.name}")

    def signed_grade(self, sign: Token, token: Token) -> WrittenGrade | None:
        # The dash of `TOLERANCE - IT12` is no minus.
        if sign.end_pos != token.start_pos or self._line[: sign.start_pos][-1:].isalnum():
            return None
        grade = _grade(token, Side.INNER if sign.type == "PLUS" else Side.OUTER)
        return WrittenGrade(grade, f"{sign}{grade.name}")

    def sided_grade(self, token: Token) -> WrittenGrade:
        text = token.replace(" ", "").translate(LOOK_ALIKES)
        return WrittenGrade(_grade(text, {"H": Side.INNER, "h": Side.OUTER}.get(text[0], Side.NEITHER)), text)

    def bare_grade(self, token: Token) -> WrittenGrade | None:
        grade = replace(_grade(token, Side.NEITHER), placed=False)
        return WrittenGrade(grade, grade.name) if token.type == "IT_GRADE" or int(token) in _WORDED_GRADES else None

    def pattern(self, token: Token) -> Places:
        decimals = token.replace(",", ".").partition(".")[2]
        return Places(len(decimals), telling=bool(decimals.strip("0")))

    def fraction_pattern(self, *_: Token) -> Places:
        return Places(FRACTION)

    def count(self, token: Token) -> Places:
        return Places(int(token)) if token.type == "COUNT" else Places(_COUNTS.index(token.type), telling=True)

    counted = same

    def no_places(self) -> Places:
        return Places(0, telling=True)

    def any_places(self) -> Places:
        return Places(DECIMAL)

    def unstated(self, *tolerances: Token) -> list[Term]:
        return [Word.GENERAL, *[Word.TOLERANCE] * bool(tolerances)]

    def denied(self) -> Word:
        return Word.DENIED

    def unmachined(self, _: Token) -> Process:
        return Process.UNMACHINED

    def lengths(self) -> list[Term]:
        return [Word.SIZE, Subject.LINEAR]

    def number(self, size: _Size) -> Decimal:
        return size.number

    def unsigned(self, value: Value) -> Value:
        return replace(value, signed=False)

    def other_size(self, token: Token) -> list[Term]:
        return [Word.OTHER_NOTE, Decimal(token[-1])]

    def item(self) -> Mark:
        return Mark.ITEM

    def stars(self, token: Token) -> Stars:
        return Stars(str(token))
