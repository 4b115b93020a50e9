"""Builds a table from the values and grades that a note gives itself."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from dimtol.model.callout import Side
from dimtol.model.general import ANY_SIZE, FRACTION, Grade, Row, Span, Subject
from dimtol.model.numbers import MM_PER_INCH, places
from dimtol.model.sheet import Units
from dimtol.notation.notes.terms import Value, WrittenGrade
from dimtol.resolve.notes.note_labels import Label
from dimtol.resolve.notes.note_statements import Statement

_ROUNDED = 0.3  # by how much a converted value can be off
_SIDES = {Subject.HOLE: Side.INNER, Subject.SHAFT: Side.OUTER}


def own_rows(statements: Sequence[Statement], units: Units) -> tuple[Row, ...] | None:
    """None where the values contradict each other, which shows that something was misread."""
    # `DIMENSIONS IN MM` is no reason to convert. Sections headed INCH and MM are a reason to choose.
    sections = len({said.label.units for said in statements} - {None}) > 1
    rows = [
        row
        for said in statements
        if isinstance(said.payload, Value)
        for row in _rows(said.label, said.payload, sections)
    ]
    if {row.subject for row in rows} >= {*_SIDES, Subject.LINEAR}:
        rows = list(map(_by_side, rows))
    if sections and any(row.units is units for row in rows):
        rows = [row for row in rows if row.units in (None, units) or row.subject is Subject.ANGLE]
    rows = [row for row in rows if row.units in (None, units) or not any(_is_dual(row, other) for other in rows)]
    rows = list(dict.fromkeys(rows))
    if units is Units.MM and any(map(_may_be_thousands, rows)):
        return None
    return None if any(_contradict(*pair) for pair in combinations(rows, 2)) else tuple(rows)


def own_grades(statements: Sequence[Statement]) -> dict[Grade, str] | None:
    """Return each grade with its text. None where two are for the same sizes."""
    written = [(said.payload, said.label) for said in statements if isinstance(said.payload, WrittenGrade)]
    # In `holes H14, shafts h14, others ±IT14/2` they stand for all inner and outer sizes (ISO 286-1).
    by_side = {Side.INNER, Side.OUTER, Side.NEITHER} <= {one.grade.side for one, _ in written}
    grades: dict[Grade, str] = {}
    for one, label in written:
        subjects = _subjects(label) - (_SIDES.keys() if by_side else set())
        for subject in sorted(subjects) or [Subject.LINEAR]:
            grades.setdefault(replace(one.grade, subject=subject), one.text)
    is_clear = len({(grade.side, grade.subject) for grade in grades}) == len(grades)
    return grades if is_clear and all(grade.subject is not Subject.ANGLE for grade in grades) else None


def _subjects(label: Label) -> set[Subject]:
    subjects = set(label.subjects)
    if len(subjects) > 1:
        # The diameters of `hole diameters` are not all diameters.
        subjects -= {Subject.ANGLE, Subject.DIAMETER} if subjects & _SIDES.keys() else {Subject.ANGLE}
    return subjects


def _rows(label: Label, value: Value, sections: bool) -> list[Row]:
    subjects = {Subject.ANGLE} if value.angular else _subjects(label) or {Subject.LINEAR}
    decimals = label.places.count if label.places else None
    if decimals == FRACTION and not (value.fractional or value.angular) and Subject.LINEAR in label.subjects:
        decimals = None
    units = value.units or (label.units if sections or label.span != ANY_SIZE else None)
    return [Row(one, value.upper, value.lower, label.span, decimals, label.side, units) for one in sorted(subjects)]


def _is_dual(row: Row, other: Row) -> bool:
    """Whether a row only repeats another in the second of dual units: ±0.25 mm (±.010 in)."""
    width = (row.upper - row.lower) * (MM_PER_INCH if row.units is Units.INCH else 1 / MM_PER_INCH)
    is_twin = other.units is not row.units and (row.subject, row.places) == (other.subject, other.places)
    return is_twin and abs(width / (other.upper - other.lower) - 1) < _ROUNDED


def _by_side(row: Row) -> Row:
    """Beside a row for the others, holes and shafts stand for all inner and outer sizes (ISO 286-1)."""
    return replace(row, subject=Subject.LINEAR, side=_SIDES[row.subject]) if row.subject in _SIDES else row


def _may_be_thousands(row: Row) -> bool:
    """In millimetres, `up to 1.500` is as likely a metre and a half."""
    ends = (end for end in (row.span.low, row.span.high) if end)
    return row.units is not Units.INCH and any(1 <= end < 100 and places(end) == 3 for end in ends)


def _contradict(a: Row, b: Row) -> bool:
    if (a.subject, a.places, a.side) != (b.subject, b.places, b.side) or (a.upper, a.lower) == (b.upper, b.lower):
        return False
    # There are several kinds of distance, and no size takes their rows.
    return a.subject is not Subject.SPACING and (_ends(a.span) == _ends(b.span) or _overlap(a.span, b.span))


def _ends(span: Span) -> Span:
    return replace(span, with_low=False, with_high=True)


def _overlap(a: Span, b: Span) -> bool:
    """Rows that give one end only, as `up to 6` and `up to 30`, are meant to follow each other."""
    if a.low is None or a.high is None or b.low is None or b.high is None:
        return False
    return max(a.low, b.low) < min(a.high, b.high)
