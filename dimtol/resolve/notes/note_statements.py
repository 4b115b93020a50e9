"""Pairs each value, grade and standard in a note with what the note says it is for, in its line or above it."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from dimtol.model.general import ANY_SIZE, FRACTION, Span, Subject
from dimtol.notation.notes.note_lexer import words_of
from dimtol.notation.notes.note_parser import note_terms
from dimtol.notation.notes.terms import ASIDE, Citation, Mark, Payload, Stars, Term, Value, Word, WrittenGrade, of_type
from dimtol.resolve.notes.note_clauses import Clause, clauses, sentences
from dimtol.resolve.notes.note_labels import Label, label_of
from dimtol.standards.general_systems import BY_DESIGNATION, EDGE_STANDARDS

EDGES = frozenset({Subject.RADIUS, Subject.CHAMFER})
HEADING = frozenset({Word.GENERAL, Word.TOLERANCE})
_FINEST_GENERAL_GRADE = 11
_OF_ONE_CLAUSE = frozenset({Word.REST, Word.LARGER, Word.SMALLER, Word.PROPORTIONAL, Word.DENIED})


@dataclass(frozen=True, slots=True, eq=False)
class Statement:
    payload: Payload | None
    """None for a heading, or other prose."""
    label: Label
    line: int
    cues: frozenset[Word]
    """The words of its whole sentence."""
    heading: frozenset[Word]
    """Which of GENERAL and TOLERANCE stand in it or above it."""
    passage: Hashable
    """The text that it is in and, in a list of notes, the item."""
    runs_on: bool
    """Nothing shows that its line is a note of its own: it begins with a small letter, or no word in it is known."""


def statements(
    lines: Sequence[str], texts: Sequence[Hashable], footnotes: Collection[str], headed: bool
) -> Iterator[Statement]:
    above, last = Label(), None
    heading = HEADING if headed else frozenset()
    list_heading, item = None, 0
    for index, line in enumerate(lines):
        runs_on = line.lstrip()[:1].islower() or not any(word.entries for word in words_of(line))
        for sentence in sentences(note_terms(line)):
            if sentence[0] is Mark.ITEM:
                # Only what stands above the whole list holds for each of its items.
                list_heading = heading if list_heading is None else list_heading
                above, last, heading, item = Label(), None, list_heading, item + 1
                sentence = sentence[1:]
                if len(sentence) == 1 and isinstance(sentence[0], WrittenGrade):
                    heading |= {Word.GENERAL}  # Russian lists give `3. ±IT14/2.` with no word
            sentence = _without_bullet(sentence, footnotes)
            cues = frozenset(of_type(sentence, Word))
            heading |= cues & HEADING
            for position, clause in enumerate(clauses(sentence)):
                own = _after_last(label_of(_turned(clause, last)), clause, last)
                label = _inherited(own, above, clause.payload, same_sentence=position > 0)
                yield Statement(clause.payload, label, index, cues, heading, (texts[index], item), runs_on)
                above = _passed_on(label, own, clause.payload, above)
                last = label if clause.payload else last
            if any(clause.payload for clause in clauses(sentence)):
                above = replace(above, classes=())


def is_fit_class(written: WrittenGrade) -> bool:
    """Whether it is too fine to be a general tolerance, unless words say that it is one."""
    return written.text[0] in "HhJj" and int(written.grade.name.removeprefix("IT")) < _FINEST_GENERAL_GRADE


def _without_bullet(sentence: list[Term], footnotes: Collection[str]) -> list[Term]:
    """A star before a note is a bullet, unless sizes have that mark and the note is not plainly for all."""
    first = next(iter(sentence), None)
    if not isinstance(first, Stars):
        return sentence
    label = label_of(Clause(None, sentence))
    is_footnote = Word.GENERAL not in label.words and (first.text in footnotes or label.exemption)
    return sentence if is_footnote else sentence[1:]


def _turned(clause: Clause, last: Label | None) -> Clause:
    """After a value, `except holes ±0.05` brings in the holes' own."""
    is_turn = last and clause.payload and clause.before[:1] == [Word.EXCEPT]
    return clause._replace(before=clause.before[1:]) if is_turn else clause


def _after_last(own: Label, clause: Clause, last: Label | None) -> Label:
    """`±0.5 thereafter` begins where the range before it ends."""
    if not isinstance(clause.payload, Value) or own.span != ANY_SIZE:
        return own
    span = last.span if last else ANY_SIZE
    if Word.LARGER in own.words:
        return replace(own, span=Span(span.high, with_low=not span.with_high), garbled=own.garbled or not span.high)
    if Word.SMALLER in own.words:
        return replace(own, span=Span(None, span.low, with_high=not span.with_low), garbled=own.garbled or not span.low)
    return own


def _inherited(own: Label, above: Label, payload: Payload | None, same_sentence: bool) -> Label:
    """A label takes what it leaves unsaid from the row or the heading before it."""
    label = replace(own, process=own.process or above.process, units=own.units or above.units)
    if above.numbered and Subject.DIAMETER in above.subjects and not own.subjects and own.words <= {Word.TOLERANCE}:
        # `TOL ±0.01` under `Ø8 REAM` goes on with that callout.
        return label if own.selects else replace(label, numbered=True, subjects=above.subjects)
    if same_sentence and above.numbered and not above.words and not own.has_topic and not own.selects:
        return replace(label, numbered=not isinstance(payload, Citation))  # a row in a table of fits: 20 H7 +0.021/0
    goes_on = own.words <= {Word.TOLERANCE} and same_sentence
    is_next_row = own.selects and own.words <= {Word.SIZE, Word.LARGER, Word.SMALLER} and above.selects
    if own.subjects or own.side or own.footnote or (own.has_topic and not goes_on and not is_next_row):
        return label
    if payload is None and Word.UNKNOWN in own.words:
        return label
    if isinstance(payload, Citation):
        # A note on chamfers, or any prose, that stands above a standard is another note.
        is_heading = not (above.numbered or above.is_aside or above.selects) and above.is_understood
        subjects = above.subjects - EDGES if is_heading else frozenset()
        return replace(
            label, subjects=subjects, footnote=above.footnote * is_heading, classes=own.classes or above.classes
        )
    if own.selects and above.selects and (own.places is None) != (above.places is None) and not same_sentence:
        above = Label(places=above.places, span=above.span)  # the rows of another table
    subjects = above.subjects
    if isinstance(payload, Value) and not payload.angular and len(subjects) > 1:
        subjects -= {Subject.ANGLE}
    # Prose above a pattern is another note; above a range or a bare value it may be their heading.
    stands_alone = (own.places or (own.selects and above.numbered)) and Word.TOLERANCE not in above.words
    stands_alone = stands_alone or (isinstance(payload, WrittenGrade) and Word.TOLERANCE not in above.words)
    stands_alone = stands_alone and not same_sentence
    ended = _OF_ONE_CLAUSE | ({Word.OTHER_NOTE} if own.words or own.selects else set())
    words = own.words if stands_alone else own.words | (above.words - ended)
    label = replace(label, subjects=subjects, side=above.side, words=words, classes=own.classes or above.classes)
    label = replace(label, footnote=above.footnote)
    if own.selects or not isinstance(payload, Value) or above.numbered or not _suits(payload, above):
        return label
    return replace(label, places=above.places, span=above.span, garbled=label.garbled or above.garbled)


def _suits(value: Value, row: Label) -> bool:
    """Under `FRACTIONS DECIMALS ANGLES`, a value's own form tells its column."""
    if value.angular:
        return row.subjects == {Subject.ANGLE}
    return row.places is None or row.places.count != FRACTION or value.fractional or not row.subjects


def _passed_on(label: Label, own: Label, payload: Payload | None, above: Label) -> Label:
    if payload is None:
        if own.exemption:
            return Label(process=above.process, units=above.units)
        is_heading = Word.TOLERANCE in own.words or not own.words & (ASIDE | {Word.UNKNOWN})
        return label if is_heading else replace(label, process=above.process)
    if isinstance(payload, Citation):
        # The values beside a standard for edges are for edges.
        about = (
            {Word.OTHER_SUBJECT} if payload.designation in EDGE_STANDARDS else label.words & ASIDE - {Word.OTHER_NOTE}
        )
        is_other = payload.designation not in BY_DESIGNATION
        return Label(frozenset(about if is_other else ()), units=label.units, numbered=is_other and bool(about))
    is_lone_class = isinstance(payload, WrittenGrade) and not own.has_topic and is_fit_class(payload)
    if (label.numbered or is_lone_class) and not own.words:
        return Label(numbered=True, process=above.process, units=label.units)
    if label.selects:
        says_angle = isinstance(payload, Value) and payload.angular
        subjects = label.subjects - {Subject.ANGLE} if says_angle else label.subjects
        return replace(label, subjects=subjects, words=label.words - {Word.UNKNOWN}, garbled=False)
    # `BEND ±2°` and `RADII ±0.2` are whole in themselves. Only `ANGULAR: MACH ±1° BEND ±2°` goes on, and there the
    # degree sign tells. So does `diameters H12, h12`.
    kept = above.subjects if not own.subjects and len(above.subjects) > 1 else frozenset()
    if isinstance(payload, WrittenGrade):
        kept = label.subjects & {Subject.DIAMETER}
    return Label(
        subjects=kept, classes=label.classes, process=None if own.process else above.process, units=label.units
    )
