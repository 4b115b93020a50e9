"""Reads the general tolerance notes in the lines of one block of text."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from dimtol.model.general import ANY_SIZE, EVERY_SIZE, OWN_NOTE, Flaw, GeneralNote, Scheme, Subject
from dimtol.model.sheet import Units
from dimtol.notation.notes.terms import ASIDE, Citation, Mark, Value, Word, WrittenGrade
from dimtol.resolve.general.named_sizes import subjects_named
from dimtol.resolve.notes.cited_classes import UNSEEN_MARK, size_class
from dimtol.resolve.notes.cited_standards import (
    cited_notes,
    names_class,
    stated_principles,
    unknown_standards,
    with_captions_below,
)
from dimtol.resolve.notes.found_notes import Found, not_understood, quoted, with_heading
from dimtol.resolve.notes.note_statements import EDGES, HEADING, Statement, statements
from dimtol.resolve.notes.own_values import own_grades, own_rows
from dimtol.resolve.notes.printed_tables import is_printed_copy
from dimtol.resolve.notes.statement_sorting import is_about_sizes, sort_statements
from dimtol.resolve.notes.tick_boxes import only_ticked
from dimtol.standards.general_systems import OTHER_STANDARDS, PRINCIPLES, SYSTEMS

SUSPECTED = "It may be a general tolerance, so the default is not used"
_PROBLEMS = {
    Flaw.UNREAD: "Its wording is not understood",
    Flaw.NO_VALUES: "It gives no values and no standard that dimtol knows",
    Flaw.SUSPECT: SUSPECTED,
    Flaw.BLANK: "It is not filled in",
}
"""The worst first."""


@dataclass(frozen=True, slots=True)
class Reading:
    found: tuple[Found, ...]
    principles: frozenset[str]
    spent: frozenset[int]
    """Every line that belongs to a note, as the rows of a printed table do even when they are not needed."""


def read_block(
    lines: Sequence[str],
    units: Units,
    casting: str,
    texts: Sequence[Hashable] = (),
    footnotes: Collection[str] = (),
    headed: bool = False,
) -> Reading:
    """Return the notes in a block.

    `texts` tells which lines are of one text; without it, all are. `footnotes` holds the marks that sizes have.
    `headed` lines are known to be a general tolerance, as a default is, and need no words that say so.
    """
    lines = only_ticked(lines)
    said = with_captions_below(list(statements(lines, texts or [None] * len(lines), footnotes, headed)))
    principles = set(stated_principles(said))
    cited = list(cited_notes(said, lines, casting, principles))
    values, grades, exemptions, unread = sort_statements(said)
    standards = [found.note.standard for found in cited if found.note.standard]
    tables = list(_own_tables(values, said, lines, units, [found.note.scheme for found in cited if found.note.scheme]))
    is_muddled = bool(unread) or any(table.note.doubts for table in tables)
    cells = [one for one in values + unread if one.label.selects]
    if (
        is_muddled
        and cells
        and is_printed_copy([one for one in values + unread if _is_in_table(one, cells)], standards)
    ):
        # Its heads are beyond dimtol, but the standard says the same.
        printed = {one for one in values + unread if _is_in_table(one, cells)}
        tables = list(_own_tables([one for one in values if one not in printed], said, lines, units, []))
        values, unread = [*values, *printed], [one for one in unread if one not in printed]
    own = [*tables, *_own_grades(grades, lines), *_exemptions(exemptions, lines)]
    found = [*_combined(cited, own), *unknown_standards(said)]
    found += (not_understood(group, said, lines) for _, group in _grouped(unread, by_process=False))
    found = found or list(_unusable(said, lines))
    if apart := frozenset(stem for one in said if _is_set_apart(one) for stem in subjects_named(lines[one.line])):
        found = [
            replace(item, note=replace(item.note, set_apart=apart)) if item.note.scheme else item for item in found
        ]
    spent = {statement.line for statement in values + grades}
    spent = spent.union(*(item.lines for item in found if item.note.flaw is not Flaw.SUSPECT))
    return Reading(tuple(found), frozenset(principles), frozenset(spent))


def _is_set_apart(statement: Statement) -> bool:
    label, payload = statement.label, statement.payload
    return isinstance(payload, Value) and payload.signed and Word.OTHER_SUBJECT in label.words and not label.numbered


def _is_in_table(statement: Statement, cells: Sequence[Statement]) -> bool:
    """Whether it stands between the cells, or is the table's heading."""
    return min(cell.line for cell in cells) - 1 <= statement.line <= max(cell.line for cell in cells)


def _grouped(said: Iterable[Statement], by_process: bool = True) -> Iterator[tuple[str, list[Statement]]]:
    """Yield the statements of each footnote and process, with that process."""
    groups: defaultdict[tuple[str, str], list[Statement]] = defaultdict(list)
    for statement in said:
        groups[str(statement.label.process or "") * by_process, statement.label.footnote].append(statement)
    return ((process, group) for (process, _), group in groups.items())


def _scheme(name: str, group: Sequence[Statement]) -> Scheme:
    excepted = frozenset(subject for statement in group for subject in statement.label.excepted)
    return Scheme(name, but=excepted, footnote=group[0].label.footnote)


def _unread(note: GeneralNote, group: Sequence[Statement], problem: str) -> GeneralNote:
    return replace(note, flaw=Flaw.UNREAD, problem=problem, doubts=Scheme("", footnote=group[0].label.footnote))


def _own_tables(
    values: Sequence[Statement], said: Sequence[Statement], lines: Sequence[str], units: Units, cited: Sequence[Scheme]
) -> Iterator[Found]:
    for process, group in _grouped(values):
        used = with_heading(group, said)
        note = GeneralNote(quoted(lines, used), process=process)
        chosen = _of_one_class(group, said, cited)
        rows = own_rows(chosen, units)
        if not chosen:
            note = replace(note, flaw=Flaw.NO_CLASS, problem=f"The table has several classes; {UNSEEN_MARK}")
        elif rows is None:
            note = _unread(note, group, "It cannot be told which of its values is for which size")
        else:
            note = replace(note, scheme=replace(_scheme(OWN_NOTE, group), rows=rows))
        yield Found(note, used, by_form=(len(group) == 1 or bool(note.flaw)) and not any(map(_is_for_all, group)))


def _is_for_all(statement: Statement) -> bool:
    label = statement.label
    return Word.GENERAL in statement.heading or Word.ALL in label.words or bool(label.footnote or label.selects)


def _of_one_class(values: Sequence[Statement], said: Sequence[Statement], cited: Sequence[Scheme]) -> list[Statement]:
    """Of a table with several classes, the rows of the one that a line beside it names."""

    def class_of(statement: Statement) -> str:
        names = statement.label.classes
        return size_class(SYSTEMS["ISO 2768"], names[0]) or names[0] if names else ""

    offered = {class_of(statement) for statement in values} - {""}
    if len(offered) < 2:
        return list(values)
    named = {class_of(other) for other in said if names_class(other) and len(other.label.classes) == 1}
    named = ({scheme.size_class for scheme in cited} or named) & offered
    return [statement for statement in values if len(named) == 1 and class_of(statement) in {"", *named}]


def _own_grades(grades: Sequence[Statement], lines: Sequence[str]) -> Iterator[Found]:
    for process, group in _grouped(grades):
        used = frozenset(statement.line for statement in group)
        note = GeneralNote(quoted(lines, used), process=process)
        if written := own_grades(group):
            name = ", ".join(dict.fromkeys(written.values()))
            is_for_lengths = any(grade.subject is Subject.LINEAR for grade in written) and not group[0].label.footnote
            scheme = replace(_scheme(name, group), grades=tuple(written))
            note = replace(note, text=name if is_for_lengths else note.text, scheme=scheme)
        else:
            note = _unread(note, group, "It gives several grades for the same sizes")
        yield Found(note, used, by_form=(len(group) == 1 or bool(note.flaw)) and not any(map(_is_for_all, group)))


def _exemptions(said: Sequence[Statement], lines: Sequence[str]) -> Iterator[Found]:
    for statement in said:
        label, text = statement.label, quoted(lines, [statement.line])
        only = frozenset() if Subject.LINEAR in label.subjects and Word.SIZE in label.words else label.subjects
        scheme = Scheme(f'the note "{text}"', only=only, footnote=label.footnote, exemption=label.exemption)
        yield Found(GeneralNote(text, scheme=scheme), frozenset({statement.line}))


def _combined(cited: list[Found], own: list[Found]) -> list[Found]:
    """A standard and the values beside it are one note where neither is whole without the other."""
    found = list(cited)
    for item in own:
        scheme = item.note.scheme
        index = next((index for index, standard in enumerate(found) if _is_completed_by(standard, item)), None)
        if scheme and index is not None:
            found[index] = _merged(found[index], item, scheme)
        elif item.note.flaw is Flaw.NO_CLASS and cited:
            # The standard's own table, printed beside its name.
            found[0] = replace(found[0], lines=found[0].lines | item.lines)
        else:
            found.append(replace(item, by_form=item.by_form and not cited))
    return found


def _merged(cited: Found, own: Found, added: Scheme) -> Found:
    standard = cited.note
    given = standard.scheme or Scheme(standard.text, standard.standard)
    name = f"{given.name}: {added.name}" if added.grades else given.name if standard.scheme else added.name
    scheme = replace(given, name=name, grades=given.grades + added.grades, rows=given.rows + added.rows)
    is_quoted = cited.lines <= own.lines and not added.grades
    text = own.note.text if is_quoted else f"{standard.text}: {own.note.text}"
    return Found(replace(standard, text=text, scheme=scheme, flaw=None, problem=""), cited.lines | own.lines)


def _is_completed_by(standard: Found, own: Found) -> bool:
    scheme = own.note.scheme
    if not standard.note.standard or not scheme or own.note.process not in ("", standard.note.process):
        return False
    if scheme.footnote or scheme.exemption or standard.note.flaw is Flaw.DENIED:
        return False
    gives_lengths = Subject.LINEAR in {grade.subject for grade in scheme.grades} | {row.subject for row in scheme.rows}
    by_grades = bool(scheme.grades) and gives_lengths and standard.note.standard.startswith("GOST")
    return (
        SYSTEMS[standard.note.standard].sizes_only
        or by_grades
        or (standard.note.flaw is Flaw.NO_CLASS and gives_lengths)
    )


def _unusable(said: Sequence[Statement], lines: Sequence[str]) -> Iterator[Found]:
    """What is left to say of a block that gave no note: that it could not be read, or is an empty form."""
    flawed = [(flaw, statement) for statement in said if (flaw := _flaw(statement))]
    flawed += ((Flaw.SUSPECT, statement) for statement in said if _is_suspect(statement))
    for worst, problem in _PROBLEMS.items():
        if group := [statement for flaw, statement in flawed if flaw is worst]:
            used = with_heading(group, said)
            doubts = None if worst is Flaw.BLANK else EVERY_SIZE
            yield Found(
                GeneralNote(quoted(lines, used), flaw=worst, problem=problem, doubts=doubts),
                used,
                worst is Flaw.SUSPECT,
            )
            if worst is not Flaw.SUSPECT:
                return


def _is_suspect(statement: Statement) -> bool:
    """Whether it speaks of tolerances and gives something, and no word shows for certain that it is not for sizes."""
    label, payload = statement.label, statement.payload
    if Word.TOLERANCE not in statement.cues | label.words:
        return False
    if label.words >= {*HEADING, Word.FORMERLY}:
        return True  # The drawing has a general tolerance of its own, if only in its history.
    if isinstance(payload, Citation) and payload.designation in OTHER_STANDARDS | PRINCIPLES.keys():
        return False
    if (label.subjects and Subject.LINEAR not in label.subjects) or Word.PROPORTIONAL in label.words:
        return False
    if label.words & {Word.GEOMETRY, Word.OTHER_SUBJECT} and not (
        label.words >= HEADING or Word.OTHER_NOTE in label.words
    ):
        return False
    if payload not in (None, Mark.BLANK):
        # Under the head of a table of fits, each row has its own size or class.
        return Word.TOLERANCE in statement.cues or not (label.numbered or isinstance(payload, WrittenGrade))
    # Beside an empty form stand the sheet's number, scale and size.
    is_given = label.numbered or label.garbled or bool(label.classes) or label.span != ANY_SIZE
    is_own = Word.TOLERANCE in statement.cues and (not label.is_aside or label.words >= {*HEADING, Word.OTHER_NOTE})
    return is_own and (is_given or Word.POINTER in label.words)


def _flaw(statement: Statement) -> Flaw | None:
    label = statement.label
    if statement.payload is None and label.words >= HEADING and label.words & ASIDE == {Word.OTHER_NOTE}:
        return Flaw.NO_VALUES if label.aside_last and not label.subjects else None
    if not is_about_sizes(statement) or (label.subjects and label.subjects <= EDGES) or not statement.heading:
        return None
    if statement.payload is Mark.BLANK:
        return Flaw.UNREAD if statement.cues >= {*HEADING, Word.UNKNOWN} else Flaw.BLANK
    if statement.payload is not None or not statement.heading >= HEADING or Word.TOLERANCE not in statement.cues:
        return None
    if label.numbered or label.selects or label.classes or Word.DENIED in label.words:
        return Flaw.UNREAD
    return (
        Flaw.NO_VALUES
        if statement.cues >= HEADING and (Word.POINTER in label.words or not label.is_understood)
        else Flaw.BLANK
    )
