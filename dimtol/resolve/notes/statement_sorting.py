"""Sorts the statements of a block into general tolerances, what is not understood, and other matter.

Nothing that has the form of a tolerance is dropped unless its words show that it is for something else.
"""

from collections.abc import Sequence
from typing import NamedTuple

from dimtol.model.callout import Side
from dimtol.model.general import ANY_SIZE, Subject
from dimtol.notation.notes.terms import Citation, Value, Word, WrittenGrade
from dimtol.resolve.notes.note_statements import EDGES, HEADING, Statement, is_fit_class
from dimtol.standards.general_systems import BY_DESIGNATION

FEWEST_ROWS_WITHOUT_HEADING = 3
"""Of a table whose values have no ±."""
_HEADING_REACH = 2  # in lines
_SIDED = frozenset({Subject.HOLE, Subject.SHAFT})
_FOR_ALL = frozenset({Word.GENERAL, Word.ALL, Word.REST})


class Sorted(NamedTuple):
    values: list[Statement]
    grades: list[Statement]
    exemptions: list[Statement]
    unread: list[Statement]


def sort_statements(said: Sequence[Statement]) -> Sorted:
    """Standards are left to `cited_standards`, but the prose beside them is judged here."""
    candidates = [one for one in said if isinstance(one.payload, Value | WrittenGrade) and is_about_sizes(one)]
    candidates = [one for one in candidates if not _is_in_table_of_fits(one)]
    understood = [one for one in candidates if one.label.is_understood and _fits_a_row(one)]
    values = _general_values([one for one in understood if isinstance(one.payload, Value)], said)
    grades = _general_grades([one for one in understood if isinstance(one.payload, WrittenGrade)])
    exempting = [one for one in said if _speaks_of_exemption(one)]
    exemptions = [one for one in exempting if _is_plain_exemption(one)]
    if not any(Word.GENERAL in one.heading or Word.REST in one.label.words or cites_tables(one) for one in said):
        # By itself, a centre distance with its tolerance is a row in a table of gear data.
        candidates = [one for one in candidates if Subject.SPACING not in one.label.subjects]
        values = values if any(one in candidates for one in values) else []
    used = {*values, *grades, *exemptions}
    notes = [one for one in said if one in used or cites_tables(one)]
    unread = [one for one in candidates if one not in used and _has_form_of_note(one, said, notes)]
    unread += (one for one in said if _is_doubtful_aside(one, said))
    unread += (one for one in exempting if one not in used)
    unread += (one for one in said if not one.payload and one not in exempting and _is_doubtful_prose(one, notes))
    return Sorted(values, grades, exemptions, sorted(set(unread), key=said.index))


def is_about_sizes(statement: Statement) -> bool:
    is_own_tolerance = statement.label.numbered and isinstance(statement.payload, Value | WrittenGrade)
    return not statement.label.is_aside and not is_own_tolerance


def cites_tables(statement: Statement) -> bool:
    return isinstance(statement.payload, Citation) and statement.payload.designation in BY_DESIGNATION


def _is_in_table_of_fits(statement: Statement) -> bool:
    is_class = isinstance(statement.payload, WrittenGrade) and is_fit_class(statement.payload)
    return is_class and not statement.cues and not statement.label.subjects and Word.GENERAL not in statement.heading


def _fits_a_row(statement: Statement) -> bool:
    label, payload = statement.label, statement.payload
    if label.exemption or Word.DENIED in label.words:
        return False
    if isinstance(payload, WrittenGrade):
        # ±IT14 may have lost its /2, or may not.
        is_unhalved = payload.text.startswith("±") and not payload.text.endswith("/2")
        return not label.selects and not is_unhalved and not label.words & {Word.LARGER, Word.SMALLER}
    is_one_sided = isinstance(payload, Value) and payload.one_sided
    is_one_sided |= isinstance(payload, Value) and payload.upper < 0 and not statement.heading
    return not is_one_sided or bool(label.subjects & _SIDED or label.side)


def _is_plainly_general(statement: Statement) -> bool:
    """Whether a value that names no row of a table is meant for a whole kind of size."""
    label = statement.label
    # A lone letter before a value is more often a quantity's symbol than a class.
    if label.classes and not label.subjects:
        return statement.heading >= HEADING
    if Word.OTHER_SUBJECT in statement.cues and Word.GENERAL not in statement.heading and not label.has_topic:
        return False
    names_sizes = label.subjects or label.side or label.process or label.footnote
    return bool(statement.heading or names_sizes or label.words & {Word.SIZE, Word.REST})


def _general_values(values: Sequence[Statement], said: Sequence[Statement]) -> list[Statement]:
    rows = [one for one in values if one.label.selects]
    headed = any(one.heading or isinstance(one.payload, Citation) for one in said)
    if not headed and len(rows) < FEWEST_ROWS_WITHOUT_HEADING:
        rows = [one for one in rows if _is_signed(one) or (one.label.places and one.label.places.telling)]
    # One range, or one `0.0`, with a value beside it is more likely something else than a table.
    if len(rows) == 1 and not (_is_signed(rows[0]) and _is_plainly_general(rows[0])):
        is_telling = rows[0].label.places and rows[0].label.places.telling
        rows = rows if is_telling or (_is_signed(rows[0]) and any(map(_is_plainly_general, values))) else []
    if not headed and not any(one.label.places for one in rows):
        rows = list(filter(_is_signed, rows))

    def stands_alone(one: Statement) -> bool:
        if len(values) == 1 and not headed and one.label.subjects == {Subject.LINEAR} and not one.label.words:
            return False  # LENGTH ±2
        is_angle_row = bool(rows) and isinstance(one.payload, Value) and one.payload.angular
        return is_angle_row or (_is_signed(one) and _is_plainly_general(one)) or bool(rows and one.label.subjects)

    return [one for one in values if one in rows or (not one.label.selects and stands_alone(one))]


def _is_signed(statement: Statement) -> bool:
    return not isinstance(statement.payload, Value) or statement.payload.signed


def _side(statement: Statement) -> Side | None:
    return statement.payload.grade.side if isinstance(statement.payload, WrittenGrade) else None


def _general_grades(grades: Sequence[Statement]) -> list[Statement]:
    sides = set(map(_side, grades))
    if {Side.INNER, Side.OUTER} <= sides and (Side.NEITHER in sides or any(one.heading for one in grades)):
        return list(grades)

    def holds(one: Statement) -> bool:
        if _side(one) is Side.NEITHER:
            is_halved = isinstance(one.payload, WrittenGrade) and one.payload.text.endswith("/2")
            return _is_plainly_general(one) or is_halved or len(grades) > 1  # Js13 js13
        wanted = Subject.HOLE if _side(one) is Side.INNER else Subject.SHAFT
        return wanted in one.label.subjects or one.label.side is _side(one)

    return list(filter(holds, grades))


def _has_form_of_note(statement: Statement, said: Sequence[Statement], notes: Sequence[Statement]) -> bool:
    """Whether a value or grade that could not be used may be a general tolerance all the same."""
    label, payload = statement.label, statement.payload
    in_note = any(note.passage == statement.passage for note in notes)
    is_headed = Word.GENERAL in statement.heading and Word.TOLERANCE in statement.heading
    if isinstance(payload, WrittenGrade):
        # H13 is also a steel, and a tag in a table of holes.
        several = {Side.INNER, Side.OUTER} <= {_side(one) for one in said if one.passage == statement.passage}
        return in_note or several or bool(statement.cues & HEADING) or _side(statement) is Side.NEITHER
    if isinstance(payload, Value) and not payload.is_unmistakable:
        # The values for edges in the next cell of a title block have this form.
        is_row = label.selects and (in_note or is_headed)
        in_line = any(note.line == statement.line and note.passage == statement.passage for note in notes)
        is_row = is_row or (in_line and payload.signed)
        return is_row or (in_note and bool(label.words)) or statement.cues >= HEADING or label.words == {Word.TOLERANCE}
    if Word.PROPORTIONAL in label.words:
        return in_note or Word.GENERAL in statement.heading or Word.SIZE in label.words or bool(label.subjects)
    return bool(label.words or label.selects or label.garbled or is_headed or in_note)


def _is_doubtful_aside(statement: Statement, said: Sequence[Statement]) -> bool:
    """Whether a value that seems to be for something else, or for one size, may be for sizes at large too."""
    label = statement.label
    if not isinstance(statement.payload, Value | WrittenGrade) or is_about_sizes(statement):
        return False
    if label.is_aside:
        has_both = label.words >= HEADING and not label.subjects & EDGES
        is_qualified = has_both and (Word.UNKNOWN in label.words or Word.OTHER_NOTE in label.words or label.aside_last)
        is_qualified |= label.words >= {Word.ALL, Word.SIZE} and not label.subjects
        return not label.numbered and (is_qualified or (Subject.LINEAR in label.subjects and Word.SIZE in label.words))
    if label.subjects - {Subject.LINEAR}:
        return False
    # In an unknown language, `up to 30 ±0.1` looks like the size 30 ±0.1.
    alike = [one for one in said if one.passage == statement.passage and one.label.numbered and one.payload]
    is_table = Word.UNKNOWN in label.words and len(alike) > 1 and any(Word.UNKNOWN in one.cues for one in alike[1:])
    is_bare = Word.TOLERANCE in statement.cues and statement.cues <= {*HEADING, Word.SIZE}
    return (
        is_table
        or is_bare
        or statement.cues >= HEADING
        or (Word.UNKNOWN in label.words and statement.heading >= HEADING)
    )


def _speaks_of_exemption(statement: Statement) -> bool:
    label = statement.label
    if not label.exemption or statement.payload or label.words & {Word.OTHER_SUBJECT, Word.OTHER_NOTE}:
        return False
    names_sizes = Word.SIZE in label.words or bool(label.subjects) or label.words >= HEADING
    return bool(label.footnote) or (names_sizes and bool(label.words & _FOR_ALL) and not label.numbered)


def _is_plain_exemption(statement: Statement) -> bool:
    label = statement.label
    is_narrowed = label.is_aside or label.selects or label.side or label.excepted or label.process or label.units
    return label.is_understood and not is_narrowed and Word.DENIED not in label.words


def _is_doubtful_prose(prose: Statement, notes: Sequence[Statement]) -> bool:
    """Whether words without a value belong to a note, and may narrow it or take it back."""
    label = prose.label
    points_away = Word.TOLERANCE in label.words and (label.numbered or Word.POINTER in label.words)
    if points_away and label.subjects == {Subject.HOLE} and not label.is_aside:
        return any(note.passage == prose.passage for note in notes)  # HOLE TOLERANCES PER TABLE 1
    if label.is_aside or (label.numbered and label.subjects):
        return False
    if label.footnote:
        return bool(label.words or label.numbered)
    if label.numbered and label.words >= {Word.ALL, Word.SIZE} and label.is_understood:
        return True  # ALL DIMENSIONS TO WITHIN 0.5
    own = [note for note in notes if note.passage == prose.passage]
    near = [note for note in own if abs(note.line - prose.line) <= 1]
    narrows = bool(label.excepted or label.words & {Word.DENIED, Word.ZONE})
    if narrows or (Word.ONLY in label.words and (label.subjects or label.process)):
        return bool(near) or (bool(notes) and label.words >= HEADING)
    if label.span != ANY_SIZE and label.is_understood:
        # A range that no value follows may be meant for the value before it.
        is_last = all(note.line <= prose.line for note in own)
        return is_last and bool(near) and any(not note.label.selects and not note.label.subjects for note in own)
    if label.is_understood:
        return False
    is_heading = Word.TOLERANCE in label.words and any(0 < note.line - prose.line <= _HEADING_REACH for note in own)
    names_nothing_else = not (label.subjects or label.process or label.numbered or Word.GENERAL in label.words)
    goes_on = names_nothing_else and (prose.runs_on or bool(label.words & {Word.SIZE, Word.TOLERANCE, Word.NOT}))
    return is_heading or any(note.line == prose.line or goes_on for note in near)
