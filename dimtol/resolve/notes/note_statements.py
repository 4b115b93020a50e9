"""Pairs each value, grade and standard in a note with what the note says it is for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise
from typing import TypeVar

from dimtol.model.general import ANY_SIZE, FRACTION, Process, Span, Subject
from dimtol.model.sheet import Units
from dimtol.notation.notes.terms import Bound, Citation, Mark, Term, Value, WrittenGrade, note_terms
from dimtol.notation.notes.words import CastingWord, ClassName, Places, Word
from dimtol.standards.general_systems import CLASS_WORDS

T = TypeVar("T")
Payload = Citation | Value | WrittenGrade | Mark

EDGES = frozenset({Subject.RADIUS, Subject.CHAMFER})
_LARGEST_UNSIGNED_ANGLE = 5
"""In degrees. Without a ± before it, a larger angle is a nominal one."""


@dataclass(frozen=True, slots=True)
class Label:
    """What the words beside a value say about it."""

    words: frozenset[Word] = frozenset()
    subjects: frozenset[Subject] = frozenset()
    places: Places | None = None
    span: Span = ANY_SIZE
    classes: tuple[str, ...] = ()
    process: Process | None = None
    units: Units | None = None
    numbered: bool = False
    """A number stands before the value, which makes it that size's own tolerance."""
    garbled: bool = False
    """Several ranges or patterns stand before one value, or some kind of size is excepted from it."""

    @property
    def selects(self) -> bool:
        """It names a row of a table."""
        return self.places is not None or self.span != ANY_SIZE or self.garbled

    @property
    def has_topic(self) -> bool:
        return bool(self.subjects or self.words & {Word.SIZE, Word.OTHER_SUBJECT, Word.TOLERANCE, Word.GENERAL})


@dataclass(frozen=True, slots=True)
class Statement:
    payload: Payload | None
    """None for a heading, or other prose."""
    label: Label
    line: int
    cues: frozenset[Word]
    """The words of its whole sentence."""
    heading: frozenset[Word]
    """Which of GENERAL and TOLERANCE stand in it or above it."""


def is_payload(term: Term) -> bool:
    return isinstance(term, Citation | Value | WrittenGrade) or term is Mark.BLANK


def statements(lines: Sequence[str]) -> Iterator[Statement]:
    above = Label()
    heading: frozenset[Word] = frozenset()
    list_heading = None
    for index, line in enumerate(lines):
        for sentence in _sentences(note_terms(line)):
            if sentence[0] is Mark.ITEM:
                # Only what stands above the whole list holds for each of its items.
                list_heading = heading if list_heading is None else list_heading
                above, heading = Label(), list_heading
                if len(sentence) == 2 and isinstance(sentence[1], WrittenGrade):
                    heading |= {Word.GENERAL}  # Russian lists give `3. ±IT14/2.` with no word
            cues = frozenset(of_type(sentence, Word))
            heading |= cues & {Word.GENERAL, Word.TOLERANCE}
            for position, (payload, own) in enumerate(_labelled(_with_unsigned_values(sentence))):
                label = _inherited(own, above, payload, same_sentence=position > 0)
                yield Statement(payload, label, index, cues, heading)
                above = _passed_on(label, own, payload, above)
            if payload is not None:
                above = replace(above, places=None, span=ANY_SIZE, classes=(), garbled=False)


def of_type(terms: Sequence[object], kind: type[T]) -> list[T]:
    return [term for term in terms if isinstance(term, kind)]


def _sentences(terms: Sequence[Term]) -> list[list[Term]]:
    sentences: list[list[Term]] = [[]]
    for term in terms:
        if term is Mark.STOP:
            sentences.append([])
        elif term is not Word.FILLER:
            sentences[-1].append(term)
    return [_without_history(sentence) for sentence in sentences if sentence]


def _without_history(terms: list[Term]) -> list[Term]:
    return [*terms[: terms.index(Word.FORMERLY)], Word.OTHER_SUBJECT] if Word.FORMERLY in terms else terms


def _with_unsigned_values(terms: Sequence[Term]) -> list[Term]:
    """Some programs draw the ± as strokes, so a number that ends a row of a table is its value."""
    read: list[Term] = []
    for term, following in zip(terms, [*terms[1:], None], strict=True):
        before = next((earlier for earlier in reversed(read) if not _may_precede_value(earlier)), None)
        ends_row = not (isinstance(following, Value) or (isinstance(following, Bound) and following.is_upper))
        unsigned = Value(term, -term, signed=False) if isinstance(term, Decimal) else term
        if isinstance(unsigned, Value) and not unsigned.signed:
            is_angle = before is Subject.ANGLE and unsigned.upper <= _LARGEST_UNSIGNED_ANGLE
            is_value = ends_row and unsigned.upper and (is_angle or isinstance(before, Places | Bound))
            term = unsigned if is_value else unsigned.upper
        read.append(term)
    return read


def _may_precede_value(term: Term) -> bool:
    return isinstance(term, ClassName | Process | Units) or term in (Word.TOLERANCE, Word.SIZE, Subject.LINEAR)


def _labelled(terms: Sequence[Term]) -> Iterator[tuple[Payload | None, Label]]:
    payloads: list[Payload] = []
    between: list[list[Term]] = [[]]
    for term in terms:
        if isinstance(term, Payload) and is_payload(term):
            payloads.append(term)
            between.append([])
        else:
            between[-1].append(term)
    if not payloads:
        yield None, replace(_label(terms), numbered=bool(of_type(terms, Decimal)))
    elif is_about_something(between[-1]) and not is_about_something(between[0]):
        # The labels follow their values: ±0.1 linear, ±1° angular.
        for payload, after in zip(payloads, between[1:], strict=True):
            label = _label([*between[0], *_up_to_comma(after)])
            yield payload, replace(label, classes=_label([*between[0], *after]).classes)
    else:
        for payload, before, after in zip(payloads, between, between[1:], strict=False):
            label = _label(_last_clause(before))
            yield payload, _with_tail(label, after) if after is between[-1] else label


def is_about_something(terms: Sequence[Term]) -> bool:
    return any(isinstance(term, Subject | Places | Bound | Process) for term in terms)


def _up_to_comma(terms: Sequence[Term]) -> Sequence[Term]:
    return terms[: terms.index(Mark.COMMA)] if Mark.COMMA in terms else terms


def _last_clause(terms: Sequence[Term]) -> Sequence[Term]:
    """In `radii R2, other dimensions ±0.1` the radii are done with. In `thickness 3, tolerance ±0.1` it is not."""
    names_feature = any(isinstance(term, Decimal | Subject) or term is Word.OTHER_SUBJECT for term in terms)
    for index in range(len(terms) - 1, -1, -1):
        if terms[index] is Mark.COMMA or isinstance(terms[index], Decimal):
            clause = terms[index + 1 :]
            names_sizes = Subject.LINEAR in clause or Word.SIZE in clause or of_type(clause, Places)
            if names_sizes or (Word.TOLERANCE in clause and (Word.GENERAL in clause or not names_feature)):
                return [*of_type(terms[:index], Process), *clause]
    return terms


def _with_tail(label: Label, tail: Sequence[Term]) -> Label:
    """Words after the last value narrow it down, unless its row is named already."""
    after = _label(_up_to_comma(tail))
    label = replace(label, classes=label.classes + _label(tail).classes, process=label.process or after.process)
    return label if label.selects or label.subjects else replace(label, words=label.words | after.words)


def _label(terms: Sequence[Term]) -> Label:
    patterns = of_type(terms, Places)
    bounds = _bounds(terms)
    lows, highs = ([bound for bound in bounds if bound.is_upper == upper] for upper in (False, True))
    low, high = next(iter(lows), None), next(iter(highs), None)
    span = Span(low.size if low else None, high.size if high else None, bool(low and low.included))
    if high:
        span = replace(span, with_high=high.included)
    backwards = bool(low and high and low.size >= high.size)
    stray_number = any(isinstance(a, Bound) and isinstance(b, Decimal) for a, b in pairwise(terms))
    # At the start of a label, `except holes` brings in the holes' own value.
    excepts = any(a is Word.EXCEPT and isinstance(b, Subject) for a, b in pairwise(terms[2:]))
    muddled = len({places.count for places in patterns}) > 1 or len(lows) > 1 or len(highs) > 1
    return Label(
        frozenset(of_type(terms, Word)),
        frozenset(of_type(terms, Subject)),
        max(patterns, key=lambda places: places.telling, default=None),
        span,
        tuple(_class_names(terms)),
        next(iter(of_type(terms, Process)), None),
        next(iter(of_type(terms, Units)), None),
        numbered=not bounds and not patterns and any(isinstance(term, Decimal) for term in terms[-2:]),
        garbled=muddled or backwards or stray_number or excepts,
    )


def _class_names(terms: Sequence[Term]) -> Iterator[str]:
    for before, term in pairwise([None, *terms]):
        # A finish can be fine too.
        if isinstance(term, ClassName | CastingWord) and not (
            before is Word.OTHER_SUBJECT and term.name in CLASS_WORDS
        ):
            yield term.name


def _bounds(terms: Sequence[Term]) -> list[Bound]:
    bounds = of_type(terms, Bound)
    for term, following in pairwise(terms):
        # The 6 of `6 to 30` is a bare number.
        if isinstance(term, Decimal) and isinstance(following, Bound) and following.is_upper:
            bounds.append(Bound(term, is_upper=False, included=True))
    return bounds


def _inherited(own: Label, above: Label, payload: Payload | None, same_sentence: bool) -> Label:
    """A label takes what it leaves unsaid from the row or the heading before it."""
    label = replace(own, process=own.process or above.process, units=own.units or above.units)
    if above.numbered and Subject.DIAMETER in above.subjects and not own.subjects and own.words <= {Word.TOLERANCE}:
        # `TOL ±0.01` under `Ø8 REAM` goes on with that callout.
        return replace(label, numbered=not own.selects)
    if own.has_topic and not (same_sentence and own.words <= {Word.TOLERANCE} and not own.subjects):
        return label
    if payload is None and Word.UNKNOWN in own.words:
        return label
    # A note on chamfers that stands above a standard is another note.
    subjects = above.subjects - EDGES if isinstance(payload, Citation) else above.subjects
    if isinstance(payload, Value) and not payload.angular and len(subjects) > 1:
        subjects -= {Subject.ANGLE}
    # Prose above a pattern is another note; above a range or a bare value it may be their heading.
    stands_alone = own.places and not same_sentence and Word.TOLERANCE not in above.words
    words = own.words if stands_alone else own.words | above.words
    label = replace(label, subjects=subjects, words=words, classes=own.classes or above.classes)
    if own.selects or not isinstance(payload, Value) or not _suits(payload, above):
        return label
    return replace(label, places=above.places, span=above.span, garbled=above.garbled)


def _suits(value: Value, row: Label) -> bool:
    """Under `FRACTIONS DECIMALS ANGLES`, a value's own form tells its column."""
    if value.angular:
        return row.subjects == {Subject.ANGLE}
    return row.places is None or row.places.count != FRACTION or value.fractional or not row.subjects


def _passed_on(label: Label, own: Label, payload: Payload | None, above: Label) -> Label:
    if payload is None:
        is_heading = Word.TOLERANCE in own.words or not own.words & {Word.UNKNOWN, Word.OTHER_SUBJECT}
        return label if is_heading else replace(label, process=above.process)
    if isinstance(payload, Citation):
        return Label(units=label.units)
    if label.selects:
        says_angle = isinstance(payload, Value) and payload.angular
        subjects = label.subjects - {Subject.ANGLE} if says_angle else label.subjects
        return replace(label, subjects=subjects, words=label.words - {Word.UNKNOWN})
    # `BEND ±2°` and `RADII ±0.2` are whole in themselves. Only `ANGULAR: MACH ±1° BEND ±2°` goes on, and there the
    # degree sign tells.
    kept = above.subjects if not own.subjects and len(above.subjects) > 1 else frozenset()
    return replace(label, subjects=kept, process=None if own.process else above.process, words=frozenset())
