"""Reads the notes that cite a standard: its classes, the sizes that it is cited for, and what keeps it from use."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from dimtol.model.general import EVERY_SIZE, Flaw, GeneralNote, Scheme, Subject
from dimtol.notation.notes.terms import Citation, Value, Word
from dimtol.resolve.notes.cited_classes import Classes, class_flaw, classes_of, is_confirmed, size_class
from dimtol.resolve.notes.found_notes import Found, not_understood
from dimtol.resolve.notes.note_statements import Statement
from dimtol.resolve.notes.statement_sorting import cites_tables, is_about_sizes
from dimtol.standards.general_systems import (
    BY_DESIGNATION,
    ISO_8062,
    OTHER_STANDARDS,
    PRINCIPLES,
    WITHOUT_TABLES,
    System,
    is_slip_for_iso_2768,
)

_CLASS_REACH = 2
"""How many lines from its standard a class can stand."""


def cited_notes(said: Sequence[Statement], lines: Sequence[str], casting: str, principles: set[str]) -> Iterator[Found]:
    """Yield a note for each standard whose tables dimtol has. `-E` adds to the principles."""
    for statement in said:
        if (citation := _citation(statement, said)) is None:
            continue
        classes, used = _classes(citation, statement, said, casting)
        if classes.envelope:
            principles.add("envelope")
        system, label = classes.system, statement.label
        name = classes.name(citation.name)
        note = GeneralNote(name, process=str(system.process or label.process or ""), standard=system.name)
        is_for_geometry = not classes.size and bool(classes.form or (system.form_classes and not system.size_classes))
        if not is_for_geometry and not _is_clear(statement, classes):
            yield replace(not_understood([statement], said, lines), by_form=False)
        elif Word.DENIED in label.words:
            problem = "The drawing says that it does not apply"
            yield Found(replace(note, flaw=Flaw.DENIED, problem=problem, denies=classes.size), used)
        else:
            flaw, problem = class_flaw(classes, citation)
            scope = Scheme(name, system.name, only=_only(statement), but=label.excepted, footnote=label.footnote)
            scheme = replace(
                scope, size_class=classes.size, form_class=classes.form, confirmed=is_confirmed(system, citation)
            )
            is_usable = classes.size or classes.form or not flaw
            yield Found(replace(note, scheme=scheme if is_usable else None, flaw=flaw, problem=problem), used)


def unknown_standards(said: Sequence[Statement]) -> Iterator[Found]:
    """Yield a note for each standard that is cited for general tolerances, and whose tables dimtol does not have."""
    for statement in said:
        cited, label = statement.payload, statement.label
        if not isinstance(cited, Citation) or cites_tables(statement) or not is_about_sizes(statement):
            continue
        if cited.designation in OTHER_STANDARDS or cited.designation in PRINCIPLES:
            continue
        is_for_all = Word.TOLERANCE in label.words and (Word.GENERAL in statement.heading or label.is_understood)
        is_for_all |= bool(cited.classes) and is_slip_for_iso_2768(cited.designation)
        if is_for_all or cited.designation in WITHOUT_TABLES or label.words >= {Word.GENERAL, Word.SIZE}:
            problem = f"dimtol has no table for {cited.name}; one can be given in dimtol.toml"
            process = str(label.process or WITHOUT_TABLES.get(cited.designation, ""))
            doubts = replace(EVERY_SIZE, only=_only(statement), footnote=label.footnote)
            note = GeneralNote(cited.name, process=process, standard=cited.name, flaw=Flaw.UNREAD, problem=problem)
            yield Found(replace(note, doubts=doubts), frozenset({statement.line}))


def with_captions_below(said: list[Statement]) -> list[Statement]:
    """A process is taken to head its note, unless the notes come first and each has its process under it."""
    turns = [other for other in said if _system(other) or (other.payload is None and other.label.process)]
    notes, captions = turns[::2], turns[1::2]
    alternate = len(notes) == len(captions) > 1 and all(map(_system, notes)) and not any(map(_system, captions))
    if not alternate or notes[0].label.process:
        return said
    below = {note: caption.label.process for note, caption in zip(notes, captions, strict=True)}
    return [replace(one, label=replace(one.label, process=below[one])) if one in below else one for one in said]


def stated_principles(said: Sequence[Statement]) -> Iterator[str]:
    for statement in said:
        cited = statement.payload if isinstance(statement.payload, Citation) else None
        if cited and cited.designation in PRINCIPLES:
            yield PRINCIPLES[cited.designation]
        if Word.ENVELOPE in statement.cues and (cited or statement.heading) and is_about_sizes(statement):
            yield "envelope"


def names_class(statement: Statement) -> bool:
    """A capital letter by itself, a line away, is as likely a revision or the sheet's size."""
    label = statement.label
    is_capital = all(len(name) == 1 and name.isupper() for name in label.classes) and not label.words
    return statement.payload is None and not is_capital and not label.is_aside and Word.UNKNOWN not in label.words


def _is_clear(statement: Statement, classes: Classes) -> bool:
    """Whether all words beside a standard are known, and leave it to whole kinds of size."""
    label = statement.label
    if label.numbered and (label.subjects or label.is_aside):
        return Word.UNKNOWN not in label.words  # a note on chamfers, in the same line
    is_narrowed = Word.OTHER_SUBJECT in label.words and not label.words & {Word.SIZE, Word.OTHER_NOTE}
    is_narrowed = is_narrowed and not label.subjects and not label.process and bool(classes.size)
    is_partial = label.selects or label.numbered or label.side or label.exemption
    return label.is_understood and not is_narrowed and not is_partial


def _classes(
    citation: Citation, statement: Statement, said: Sequence[Statement], casting: str
) -> tuple[Classes, frozenset[int]]:
    """Return the classes, and the lines that they and the standard stand in."""
    system = BY_DESIGNATION[citation.designation]
    lines = list(dict.fromkeys(other.line for other in said))
    index = lines.index(statement.line)
    reach = set(lines[max(index - _CLASS_REACH, 0) : index + _CLASS_REACH + 1]) - {statement.line}
    near = [other for other in said if other.line in reach and names_class(other)]
    beside = [other for other in said if other.line == statement.line and not isinstance(other.payload, Citation)]
    nearby = [[name for other in group for name in other.label.classes] for group in ([statement], beside, near)]
    # A table under the standard's name, with the row of one class.
    tabled = {one.label.classes[:1] for one in said if isinstance(one.payload, Value) and one.label.selects}
    classes = classes_of(citation, system, [*nearby, *(tabled if len(tabled) == 1 else ())], casting)
    if _is_one_of_several(classes, citation, said):
        classes = Classes(system, undecided=True)
    is_from_near = not citation.classes and not any(nearby[:2])
    return classes, frozenset({statement.line, *(other.line for other in near if is_from_near)})


def _is_one_of_several(classes: Classes, citation: Citation, said: Sequence[Statement]) -> bool:
    """A form can list the classes one under the other, and then the nearest is no likelier than the rest."""
    if not classes.size or any(written.hyphened for written in citation.classes):
        return False
    if any(_system(other) not in (None, classes.system) for other in said):
        return False
    offered = {size_class(classes.system, name) for other in said if names_class(other) for name in other.label.classes}
    return bool(offered - {None, classes.size})


def _only(statement: Statement) -> frozenset[Subject]:
    label = statement.label
    if label.numbered or Subject.LINEAR in label.subjects:
        return frozenset()
    return label.subjects | ({Subject.OUTER_RADIUS} if Subject.RADIUS in label.subjects else set())


def _citation(statement: Statement, said: Sequence[Statement]) -> Citation | None:
    """The standard that a statement cites, if dimtol has its tables. A casting grade stands for its standard."""
    payload = statement.payload
    if isinstance(payload, Citation) and cites_tables(statement):
        return payload if not payload.bare or _is_surely_cited(payload, statement) else None
    has_grade = any(size_class(ISO_8062, name) for name in statement.label.classes)
    if has_grade and not payload and not any(_system(other) is ISO_8062 for other in said):
        return Citation(ISO_8062.name, ISO_8062.name)
    return None


def _is_surely_cited(bare: Citation, statement: Statement) -> bool:
    """`2768-M` can be a part's number; `2768-m` and `Tol. 2768-M` cannot."""
    is_small = any(written.name[0].islower() for written in bare.classes) and not statement.label.is_aside
    return is_small or Word.TOLERANCE in statement.heading


def _system(statement: Statement) -> System | None:
    return BY_DESIGNATION.get(statement.payload.designation) if isinstance(statement.payload, Citation) else None
