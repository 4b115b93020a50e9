"""Builds a table from the values and grades that a note gives itself."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from dimtol.model.callout import Side
from dimtol.model.general import ANY_SIZE, FRACTION, Row, Span, Subject
from dimtol.model.sheet import Units
from dimtol.notation.notes.terms import Citation, Value, WrittenGrade
from dimtol.notation.notes.words import Word
from dimtol.resolve.notes.note_statements import Statement

_THOUSANDS = re.compile(r"[1-9]\d?\.\d00")
_FEWEST_ROWS = 2
"""One range, or one `0.0`, with a value beside it is more likely something else than a table."""
FEWEST_ROWS_WITHOUT_HEADING = 3


def is_about_sizes(statement: Statement) -> bool:
    is_own_tolerance = statement.label.numbered and isinstance(statement.payload, Value | WrittenGrade)
    return Word.OTHER_SUBJECT not in statement.label.words and not is_own_tolerance


def is_plainly_general(statement: Statement) -> bool:
    """Whether a value that names no row of a table is meant for all sizes, and not for some feature."""
    label, cues = statement.label, statement.cues
    names_sizes = Word.SIZE in cues or Subject.LINEAR in label.subjects
    # A lone letter before a value is more often a quantity's symbol than a class.
    if Word.UNKNOWN in label.words or (label.classes and not label.subjects):
        return Word.GENERAL in cues and (Word.TOLERANCE in cues or names_sizes)
    if Word.OTHER_SUBJECT in cues and Word.GENERAL not in statement.heading and not label.subjects:
        return False
    return bool(statement.heading) or (Word.SIZE in cues and not label.subjects)


def general_values(statements: Sequence[Statement]) -> list[Statement]:
    """Those of the statements that give a general tolerance as a number."""
    values = [said for said in statements if isinstance(said.payload, Value) and is_about_sizes(said)]
    patterns = [said for said in values if said.label.places]
    ranges = [said for said in values if said.label.selects and not said.label.places]
    if not any(said.heading or (said.label.places and said.label.places.telling) for said in patterns):
        patterns = patterns if len({said.label.places for said in patterns}) >= _FEWEST_ROWS else []
    headed = any(said.heading or isinstance(said.payload, Citation) for said in statements)
    # One range is a table too where the other sizes get a value of their own.
    for_the_rest = any(_stands_alone(said, in_table=False, cites=False) for said in values)
    rest = for_the_rest and all(said.heading and Word.UNKNOWN not in said.label.words for said in ranges)
    if len(ranges) + rest < (_FEWEST_ROWS if headed else FEWEST_ROWS_WITHOUT_HEADING):
        ranges = []
    elif not headed:
        ranges = [said for said in ranges if isinstance(said.payload, Value) and said.payload.signed]
    tabled = {id(said) for said in patterns + ranges}
    cites = any(isinstance(said.payload, Citation) for said in statements)
    return [said for said in values if id(said) in tabled or _stands_alone(said, bool(tabled), cites)]


def _stands_alone(statement: Statement, in_table: bool, cites: bool) -> bool:
    label = statement.label
    if label.selects or not isinstance(statement.payload, Value):
        return False
    is_row = in_table and (statement.payload.angular or bool(label.subjects))
    is_exception = cites and statement.payload.signed and Subject.ANGLE in label.subjects
    if (is_row or is_exception) and Word.UNKNOWN not in label.words:
        return True
    return statement.payload.signed and is_plainly_general(statement)


def general_grades(statements: Sequence[Statement]) -> list[Statement]:
    """Those of the statements that give a general tolerance as an IT grade or a class of GOST."""
    grades = {
        id(said): said.payload for said in statements if isinstance(said.payload, WrittenGrade) and is_about_sizes(said)
    }
    sides = {written.grade.side for written in grades.values()}
    if {Side.INNER, Side.OUTER} <= sides and (Side.NEITHER in sides or any(said.heading for said in statements)):
        return [said for said in statements if id(said) in grades]
    return [said for said in statements if id(said) in grades and _is_grade_for_all(grades[id(said)], said)]


def _is_grade_for_all(written: WrittenGrade, statement: Statement) -> bool:
    # ±IT14 may have lost its /2, or may not.
    unclear = written.text.startswith("±") and not written.text.endswith("/2")
    if written.grade.side is not Side.NEITHER or unclear or statement.label.subjects - {Subject.LINEAR}:
        return False
    return is_plainly_general(statement) and (Word.GENERAL in statement.heading or Word.TOLERANCE in statement.cues)


def own_rows(statements: Sequence[Statement], units: Units) -> tuple[Row, ...] | None:
    """None where the values contradict each other, which shows that something was misread."""
    if any(said.label.garbled for said in statements):
        return None
    # `DIMENSIONS IN MM` is no reason to convert. Sections headed INCH and MM are a reason to choose.
    sections = len({said.label.units for said in statements} - {None}) > 1
    rows = [
        row for said in statements if isinstance(said.payload, Value) for row in _rows(said, said.payload, sections)
    ]
    if any(row.units is units for row in rows):
        rows = [row for row in rows if row.units in (None, units) or row.subject is Subject.ANGLE]
    rows = list(dict.fromkeys(rows))
    if units is Units.MM and any(_may_be_thousands(row) for row in rows):
        return None
    return None if any(_contradict(*pair) for pair in combinations(rows, 2)) else tuple(rows)


def _rows(statement: Statement, value: Value, sections: bool) -> list[Row]:
    label = statement.label
    subjects = {Subject.ANGLE} if value.angular else set(label.subjects) or {Subject.LINEAR}
    if len(subjects) > 1:
        # The diameters of `hole diameters` are not all diameters.
        subjects -= {Subject.ANGLE, Subject.DIAMETER} if Subject.HOLE in subjects else {Subject.ANGLE}
    places = label.places.count if label.places else None
    if places == FRACTION and not (value.fractional or value.angular) and Subject.LINEAR in label.subjects:
        places = None
    units = value.units or (label.units if sections or label.span != ANY_SIZE else None)
    return [Row(subject, value.upper, value.lower, label.span, places, units=units) for subject in sorted(subjects)]


def _may_be_thousands(row: Row) -> bool:
    """In millimetres, `up to 1.500` is as likely a metre and a half."""
    ends = (end for end in (row.span.low, row.span.high) if end)
    return row.units is not Units.INCH and any(_THOUSANDS.fullmatch(str(end)) for end in ends)


def _contradict(a: Row, b: Row) -> bool:
    if (a.subject, a.places) != (b.subject, b.places) or (a.upper, a.lower) == (b.upper, b.lower):
        return False
    return _ends(a.span) == _ends(b.span) or _overlap(a.span, b.span)


def _ends(span: Span) -> Span:
    return replace(span, with_low=False, with_high=True)


def _overlap(a: Span, b: Span) -> bool:
    """Rows that give one end only, as `up to 6` and `up to 30`, are meant to follow each other."""
    if a.low is None or a.high is None or b.low is None or b.high is None:
        return False
    return max(a.low, b.low) < min(a.high, b.high)
