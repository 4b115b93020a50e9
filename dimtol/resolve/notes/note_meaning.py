"""Reads the general tolerance notes in the lines of one block of text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from dimtol.model.general import ANY_SIZE, OWN_NOTE, Flaw, GeneralNote, Scheme, Subject
from dimtol.model.sheet import Units
from dimtol.notation.notes.terms import Citation, Mark, WrittenGrade
from dimtol.notation.notes.words import Word
from dimtol.resolve.notes.cited_classes import UNSEEN_MARK, Classes, class_flaw, classes_of, size_class
from dimtol.resolve.notes.note_statements import EDGES, Statement, statements
from dimtol.resolve.notes.own_values import general_grades, general_values, is_about_sizes, own_rows
from dimtol.resolve.notes.tick_boxes import only_ticked
from dimtol.standards.general_systems import BY_DESIGNATION, ISO_8062, OTHER_STANDARDS, PRINCIPLES, SYSTEMS, System

_HEADING = {Word.GENERAL, Word.TOLERANCE}
_PROBLEMS = {
    Flaw.UNREAD: "Its wording is not understood",
    Flaw.NO_VALUES: "It gives no values and no standard that dimtol knows",
    Flaw.BLANK: "It is not filled in",
}
"""The worst first."""
_CLASS_REACH = 2
"""How many lines from its standard a class can stand."""


@dataclass(frozen=True, slots=True)
class Found:
    note: GeneralNote
    lines: frozenset[int]
    """Those that it was read from."""


@dataclass(frozen=True, slots=True)
class Reading:
    found: tuple[Found, ...]
    principles: frozenset[str]
    spent: frozenset[int]
    """Every line that belongs to a note, as the rows of a printed table do even when they are not needed."""


def read_block(lines: Sequence[str], units: Units, casting: str) -> Reading:
    lines = only_ticked(lines)
    said = _with_captions_below(list(statements(lines)))
    principles = set(_principles(said))
    cited = []
    for statement in said:
        if isinstance(statement.payload, Citation) or (statement.payload is None and statement.heading):
            cited += _cited(statement, said, casting, principles)
    values, grades = general_values(said), general_grades(said)
    if not cited and not grades and all(_is_for_edges(statement) for statement in values):
        values = []
    own = [*_own_tables(values, said, lines, units), *_own_grades(grades)]
    found = _combined(cited, own) + list(_unknown_standards(said)) or list(_unusable(said, lines))
    spent = {statement.line for statement in values + grades}.union(*(item.lines for item in found))
    return Reading(tuple(found), frozenset(principles), frozenset(spent))


def _with_captions_below(said: list[Statement]) -> list[Statement]:
    """A process is taken to head its note, unless the notes come first and each has its process under it."""
    turns = [other for other in said if _system(other) or (other.payload is None and other.label.process)]
    notes, captions = turns[::2], turns[1::2]
    alternate = len(notes) == len(captions) > 1 and all(map(_system, notes)) and not any(map(_system, captions))
    if not alternate or notes[0].label.process:
        return said
    below = {id(note): caption.label.process for note, caption in zip(notes, captions, strict=True)}
    return [replace(one, label=replace(one.label, process=below[id(one)])) if id(one) in below else one for one in said]


def _principles(said: Sequence[Statement]) -> Iterator[str]:
    for statement in said:
        cited = statement.payload if isinstance(statement.payload, Citation) else None
        if cited and cited.designation in PRINCIPLES:
            yield PRINCIPLES[cited.designation]
        if Word.ENVELOPE in statement.cues and (cited or statement.heading) and is_about_sizes(statement):
            yield "envelope"


def _cited(statement: Statement, said: Sequence[Statement], casting: str, principles: set[str]) -> list[Found]:
    citation = _citation(statement, said)
    if citation is None:
        return []
    system = BY_DESIGNATION[citation.designation]
    lines = list(dict.fromkeys(other.line for other in said))
    index = lines.index(statement.line)
    reach = set(lines[max(index - _CLASS_REACH, 0) : index + _CLASS_REACH + 1]) - {statement.line}
    near = [other for other in said if other.line in reach and _names_class(other)]
    beside = [other for other in said if other.line == statement.line and not isinstance(other.payload, Citation)]
    nearby = [[name for other in group for name in other.label.classes] for group in ([statement], beside, near)]
    classes = classes_of(citation, system, nearby, casting)
    if _is_one_of_several(classes, citation, said):
        classes = Classes(system, undecided=True)
    if classes.envelope:
        principles.add("envelope")
    name = classes.name(citation.name)
    flaw, problem = class_flaw(classes, citation.name)
    usable = classes.size or classes.form or not flaw
    scheme = Scheme(name, system.name, classes.size, classes.form, only=_only(statement)) if usable else None
    process = system.process or statement.label.process or ""
    used = {statement.line, *(other.line for other in near if not citation.classes and not any(nearby[:2]))}
    note = GeneralNote(name, process=str(process), standard=system.name, scheme=scheme, flaw=flaw, problem=problem)
    return [Found(note, frozenset(used))]


def _is_one_of_several(classes: Classes, citation: Citation, said: Sequence[Statement]) -> bool:
    """A form can list the classes one under the other, and then the nearest is no likelier than the rest."""
    if not classes.size or any(written.hyphened for written in citation.classes):
        return False
    if any(_system(other) not in (None, classes.system) for other in said):
        return False
    offered = {
        size_class(classes.system, name) for other in said if _names_class(other) for name in other.label.classes
    }
    return bool(offered - {None, classes.size})


def _only(statement: Statement) -> frozenset[Subject]:
    label = statement.label
    if Word.SIZE in label.words or label.numbered:
        return frozenset()
    if _is_for_edges(statement):
        return label.subjects | ({Subject.OUTER_RADIUS} if Subject.RADIUS in label.subjects else set())
    return label.subjects if label.subjects == {Subject.ANGLE} else frozenset()


def _citation(statement: Statement, said: Sequence[Statement]) -> Citation | None:
    """The standard that a statement cites, if dimtol has its tables. A casting grade stands for its standard."""
    payload = statement.payload
    if isinstance(payload, Citation) and payload.designation in BY_DESIGNATION:
        return payload if not payload.bare or _is_surely_cited(payload, statement) else None
    has_grade = any(size_class(ISO_8062, name) for name in statement.label.classes)
    if has_grade and not any(_system(other) is ISO_8062 for other in said):
        return Citation(ISO_8062.name, ISO_8062.name)
    return None


def _is_surely_cited(bare: Citation, statement: Statement) -> bool:
    """`2768-M` can be a part's number; `2768-mK` and `Tol. 2768-M` cannot."""
    has_both = any(len(written.letters) == 2 and written.letters[0].islower() for written in bare.classes)
    return has_both or (Word.TOLERANCE in statement.heading and Word.UNKNOWN not in statement.label.words)


def _system(statement: Statement) -> System | None:
    return BY_DESIGNATION.get(statement.payload.designation) if isinstance(statement.payload, Citation) else None


def _names_class(statement: Statement) -> bool:
    """A capital letter by itself, a line away, is as likely a revision or the sheet's size."""
    names = statement.label.classes
    is_capital = all(len(name) == 1 and name.isupper() for name in names) and not statement.label.words
    is_prose = bool(statement.label.words & {Word.UNKNOWN, Word.OTHER_SUBJECT})
    return statement.payload is None and not is_capital and not is_prose


def _is_for_edges(statement: Statement) -> bool:
    return bool(statement.label.subjects) and statement.label.subjects <= EDGES


def _by_process(said: Iterable[Statement]) -> Iterable[tuple[str, list[Statement]]]:
    groups: defaultdict[str, list[Statement]] = defaultdict(list)
    for statement in said:
        groups[str(statement.label.process or "")].append(statement)
    return groups.items()


def _own_tables(
    values: Sequence[Statement], said: Sequence[Statement], lines: Sequence[str], units: Units
) -> Iterator[Found]:
    for process, group in _by_process(values):
        used = _with_heading(group, said)
        note = GeneralNote(_quoted(lines, used), process=process)
        chosen = _of_one_class(group, said)
        rows = own_rows(chosen, units)
        if not chosen:
            note = replace(note, flaw=Flaw.NO_CLASS, problem=f"The table has several classes; {UNSEEN_MARK}")
        elif rows is None:
            note = replace(note, flaw=Flaw.UNREAD, problem="It cannot be told which of its values is for which size")
        else:
            note = replace(note, scheme=Scheme(OWN_NOTE, rows=rows))
        yield Found(note, used)


def _of_one_class(values: Sequence[Statement], said: Sequence[Statement]) -> list[Statement]:
    """Of a table with several classes, the rows of the one that a line beside it names."""

    def class_of(statement: Statement) -> str:
        names = statement.label.classes
        return size_class(SYSTEMS["ISO 2768"], names[0]) or names[0] if names else ""

    offered = {class_of(statement) for statement in values} - {""}
    if len(offered) < 2:
        return list(values)
    named = {class_of(other) for other in said if _names_class(other) and len(other.label.classes) == 1} & offered
    return [statement for statement in values if len(named) == 1 and class_of(statement) in {"", *named}]


def _own_grades(grades: Sequence[Statement]) -> Iterator[Found]:
    for process, group in _by_process(grades):
        written = {said.payload.grade: said.payload.text for said in group if isinstance(said.payload, WrittenGrade)}
        name = ", ".join(written.values())
        note = GeneralNote(name, process=process, scheme=Scheme(name, grades=tuple(written)))
        if len({grade.side for grade in written}) < len(written):
            note = replace(note, scheme=None, flaw=Flaw.UNREAD, problem="It gives several grades for the same sizes")
        yield Found(note, frozenset(statement.line for statement in group))


def _combined(cited: list[Found], own: list[Found]) -> list[Found]:
    """A standard and the values beside it are one note where neither is whole without the other."""
    found = list(cited)
    for item in own:
        scheme = item.note.scheme
        index = next((index for index, standard in enumerate(found) if _is_completed_by(standard, item)), None)
        if scheme and index is not None:
            found[index] = _merged(found[index], item, scheme)
        elif scheme or not cited:
            found.append(item)
        else:
            # The standard's own table, printed beside its name.
            found[0] = replace(found[0], lines=found[0].lines | item.lines)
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
    gives_lengths = bool(scheme.grades) or any(row.subject is Subject.LINEAR for row in scheme.rows)
    by_grades = bool(scheme.grades) and standard.note.standard.startswith("GOST")
    return (
        SYSTEMS[standard.note.standard].sizes_only
        or by_grades
        or (standard.note.flaw is Flaw.NO_CLASS and gives_lengths)
    )


def _unknown_standards(said: Sequence[Statement]) -> Iterator[Found]:
    for statement in said:
        cited = statement.payload
        if not isinstance(cited, Citation) or cited.designation in BY_DESIGNATION or not is_about_sizes(statement):
            continue
        is_other = cited.designation in OTHER_STANDARDS or cited.designation in PRINCIPLES
        if not is_other and Word.TOLERANCE in statement.label.words and _speaks_of_all_sizes(statement):
            problem = f"dimtol has no table for {cited.name}; one can be given in dimtol.toml"
            process = str(statement.label.process or "")
            note = GeneralNote(cited.name, process=process, standard=cited.name, flaw=Flaw.UNREAD, problem=problem)
            yield Found(note, frozenset({statement.line}))


def _speaks_of_all_sizes(statement: Statement) -> bool:
    return Word.GENERAL in statement.heading or Word.UNKNOWN not in statement.label.words


def _unusable(said: Sequence[Statement], lines: Sequence[str]) -> Iterator[Found]:
    """What is left to say of a block that gave no note: that it could not be read, or is an empty form."""
    flawed = [(flaw, statement) for statement in said if (flaw := _flaw(statement))]
    for worst, problem in _PROBLEMS.items():
        if group := [statement for flaw, statement in flawed if flaw is worst]:
            used = _with_heading(group, said)
            yield Found(GeneralNote(_quoted(lines, used), flaw=worst, problem=problem), used)
            return


def _flaw(statement: Statement) -> Flaw | None:
    if not is_about_sizes(statement) or _is_for_edges(statement) or not statement.heading:
        return None
    if statement.payload is Mark.BLANK:
        return Flaw.BLANK
    if not statement.heading >= _HEADING or isinstance(statement.payload, Citation):
        return None
    if statement.payload is not None:
        return Flaw.UNREAD
    if Word.TOLERANCE not in statement.cues:
        return None
    if statement.label.numbered or statement.label.span != ANY_SIZE:
        return Flaw.UNREAD
    return Flaw.NO_VALUES if statement.cues >= {*_HEADING, Word.UNKNOWN} else Flaw.BLANK


def _with_heading(group: Sequence[Statement], said: Sequence[Statement]) -> frozenset[int]:
    """The lines of the statements, and of the nearest heading above them."""
    lines = {statement.line for statement in group}
    for word in _HEADING:
        above = [other.line for other in said if word in other.cues and other.line <= group[0].line]
        lines.update(above[-1:] if word in group[0].heading else ())
    return frozenset(lines)


def _quoted(lines: Sequence[str], used: Iterable[int]) -> str:
    parts = [" ".join(lines[index].split()) for index in sorted(used)]
    return " ".join(part if part.endswith((":", ";", ",")) or part is parts[-1] else f"{part};" for part in parts)
