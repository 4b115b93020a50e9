"""Reads what the words of a clause say about its value: which sizes it is for, and whether that is clear."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from dimtol.model.callout import Side
from dimtol.model.general import ANY_SIZE, Exemption, Process, Span, Subject
from dimtol.model.sheet import Units
from dimtol.notation.notes.terms import (
    ASIDE,
    Bound,
    Citation,
    ClassName,
    Mark,
    Places,
    Stars,
    Term,
    Value,
    Word,
    is_aside,
    of_type,
)
from dimtol.resolve.notes.note_clauses import Clause, selectors

_NOT_UNDERSTOOD = frozenset({Word.UNKNOWN, Word.NOT, Word.ZONE, Word.PROPORTIONAL})


@dataclass(frozen=True, slots=True)
class Label:
    """What the words beside a value say about it."""

    words: frozenset[Word] = frozenset()
    subjects: frozenset[Subject] = frozenset()
    excepted: frozenset[Subject] = frozenset()
    side: Side | None = None
    places: Places | None = None
    span: Span = ANY_SIZE
    footnote: str = ""
    exemption: Exemption | None = None
    classes: tuple[str, ...] = ()
    process: Process | None = None
    units: Units | None = None
    numbered: bool = False
    """A number stands before the value, which makes it that size's own tolerance; or it stands in prose."""
    aside_last: bool = False
    """What it is for follows the value, where it may also be an afterthought: `±0.2 and flatness`."""
    garbled: bool = False
    """Its words are known and do not fit together: two ranges, say, or a number that is part of nothing."""

    @property
    def selects(self) -> bool:
        """It names a row of a table."""
        return self.places is not None or self.span != ANY_SIZE

    @property
    def has_topic(self) -> bool:
        topics = ASIDE | {Word.SIZE, Word.TOLERANCE, Word.GENERAL, Word.REST}
        return bool(self.subjects or self.side or self.footnote or self.words & topics)

    @property
    def is_aside(self) -> bool:
        return bool(self.words & ASIDE)

    @property
    def is_understood(self) -> bool:
        return not self.garbled and not self.words & _NOT_UNDERSTOOD


def label_of(clause: Clause) -> Label:
    before, after = list(clause.before), list(clause.after)
    if isinstance(clause.payload, Citation):
        before, after = _in_own_cell(before[::-1])[::-1], _in_own_cell(after)
    before, excepted_before = _without_exception(before)
    after, excepted_after = _without_exception(after)
    exception = excepted_before + excepted_after
    terms = [term for term in before + after if term is not Mark.CELL]
    label = _plain_label(terms)
    numbers = of_type(terms, Decimal)
    leading = [term for term in before if term is not Mark.CELL and not isinstance(term, Units)]
    numbered = bool(numbers) if clause.payload is None else not label.selects and bool(of_type(leading[-2:], Decimal))
    # Words that single out sizes on both sides of a value would have to be the heads of two rows.
    twice = bool(selectors(before) & selectors(after) - {Bound})
    # `not marked *` would read as `general, *`.
    unmarked = any(first is Word.GENERAL and isinstance(second, Stars) for first, second in pairwise(terms))
    unclear_exception = bool(selectors(exception) - {Subject, Process}) or (
        bool(excepted_before) and bool(clause.payload)
    )
    if not is_aside(exception):
        label = replace(label, excepted=frozenset(of_type(exception, Subject)))
        unclear_exception |= bool(exception) and not selectors(exception)
    # The `ft` of `up to 3 ft` could be a standard's classes, but not those of a row in a table.
    odd_class = any(len(name) == 2 and name != "sg" for name in label.classes) and isinstance(clause.payload, Value)
    stray = (bool(numbers) and not numbered) or odd_class
    garbled = label.garbled or clause.unclear or twice or unmarked or unclear_exception or stray
    words = label.words | (_NOT_UNDERSTOOD & set(of_type(exception, Word)))
    return replace(
        label,
        words=words,
        numbered=numbered,
        aside_last=is_aside(after or _after_heading(before, clause)),
        garbled=garbled,
    )


def _after_heading(terms: Sequence[Term], clause: Clause) -> Sequence[Term]:
    return terms[terms.index(Word.TOLERANCE) :] if not clause.payload and Word.TOLERANCE in terms else ()


def _in_own_cell(terms: Sequence[Term]) -> list[Term]:
    """The cell beside a standard can hold its class or process. Any other is another field of the title block."""
    kept: list[Term] = []
    start = 0
    for end in [*(index for index, term in enumerate(terms) if term is Mark.CELL), len(terms)]:
        cell = terms[start:end]
        is_field = is_aside(cell) or bool(of_type(cell, Decimal)) or Word.UNKNOWN in cell
        if not start or not is_field or (Word.TOLERANCE in cell and not is_aside(cell)):
            kept += cell
        start = end + 1
    return kept


def _without_exception(terms: list[Term]) -> tuple[list[Term], list[Term]]:
    """Return the terms before `except`, and those from it on. `does not apply to holes` excepts too."""
    for index, term in enumerate(terms):
        if term is Word.EXCEPT or (term is Word.DENIED and (selectors(terms[index:]) or is_aside(terms[index:]))):
            return terms[:index], terms[index:]
    return terms, []


def _plain_label(terms: Sequence[Term]) -> Label:
    patterns, bounds = of_type(terms, Places), of_type(terms, Bound)
    lows, highs = ([bound for bound in bounds if bound.is_upper == upper] for upper in (False, True))
    low, high = next(iter(lows), None), next(iter(highs), None)
    span = Span(low.size if low else None, high.size if high else None, bool(low and low.included))
    if high:
        span = replace(span, with_high=high.included)
    backwards = bool(low and high and low.size >= high.size)
    subjects, sides = set(of_type(terms, Subject)), set(of_type(terms, Side))
    if Subject.SPACING in subjects:
        subjects -= {Subject.HOLE, Subject.SHAFT, Subject.LINEAR}  # the holes of `hole centres`
    processes = of_type(terms, Process)
    stars = {stars.text for stars in of_type(terms, Stars)}
    several = (len({places.count for places in patterns}), len(lows), len(highs), len(stars))
    return Label(
        frozenset(of_type(terms, Word)),
        frozenset(subjects),
        side=sides.pop() if len(sides) == 1 else None,
        places=max(patterns, key=lambda places: places.telling, default=None),
        span=span,
        footnote=next(iter(stars), ""),
        exemption=next(iter(of_type(terms, Exemption)), None),
        # A finish can be fine too.
        classes=()
        if is_aside(terms) and Word.GEOMETRY not in terms
        else tuple(c.name for c in of_type(terms, ClassName)),
        process=next(iter(processes), None),
        units=next(iter(of_type(terms, Units)), None),
        garbled=max(several) > 1 or backwards,
    )
