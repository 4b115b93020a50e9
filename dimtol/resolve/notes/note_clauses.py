"""Cuts a line of a note into sentences, and a sentence into clauses: a value, grade or standard with its own words."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from dimtol.model.callout import Side
from dimtol.model.general import Process, Subject
from dimtol.model.sheet import Units
from dimtol.notation.notes.terms import (
    ASIDE,
    Bound,
    Citation,
    ClassName,
    Mark,
    Payload,
    Places,
    Stars,
    Term,
    Value,
    Word,
    is_aside,
    is_payload,
    of_type,
)

_LARGEST_UNSIGNED_ANGLE = 5
"""In degrees. Without a ± before it, a larger angle is a nominal one."""
_RELATIVE = (Word.LARGER, Word.SMALLER)


class Clause(NamedTuple):
    payload: Payload | None
    """None for a heading, or other prose."""
    before: Sequence[Term]
    after: Sequence[Term] = ()
    unclear: bool = False
    """It cannot be told whether words between two values go with the first or the second."""


def sentences(terms: Sequence[Term]) -> Iterator[list[Term]]:
    for sentence in filter(None, _split(terms, Mark.STOP)):
        # What follows `was` is a revision's history.
        if Word.FORMERLY in sentence:
            sentence = [*sentence[: sentence.index(Word.FORMERLY) + 1], Word.OTHER_SUBJECT]
        yield _with_unsigned_values(sentence)


def clauses(sentence: Sequence[Term]) -> Iterator[Clause]:
    """Words that a comma parts from every value go with the next value, or else with the last."""
    phrases = [phrase for part in _split(sentence, Mark.COMMA) for phrase in _at_turns(part) if phrase]
    groups: list[list[Term]] = []
    waiting: list[Term] = []
    for phrase in phrases:
        if waiting and _is_done_with(waiting, phrase):
            groups.append(waiting)
            waiting = []
        if waiting[-1:] == [Word.SIZE] and not of_type(waiting, Subject) and of_type(phrase, Subject):
            waiting.append(Subject.LINEAR)  # the first of a list: `dimensions, radii and angles`
        waiting += phrase
        if any(map(is_payload, phrase)):
            groups.append(waiting)
            waiting = []
    if waiting and groups and any(map(is_payload, groups[-1])) and not _is_another_note(waiting):
        groups[-1] += waiting
    elif waiting:
        groups.append(waiting)
    for group in groups:
        yield from _paired(group)


def selectors(terms: Sequence[Term]) -> set[type]:
    """Return the ways in which the terms single out some sizes."""
    found = {type(term) for term in terms if isinstance(term, Subject | Side | Places | Bound | Process | Stars)}
    return found | {Bound for term in terms if term in _RELATIVE}


def _split(terms: Sequence[Term], mark: Mark) -> list[list[Term]]:
    parts: list[list[Term]] = [[]]
    for term in terms:
        if term is mark:
            parts.append([])
        else:
            parts[-1].append(term)
    return parts


def _with_unsigned_values(terms: Sequence[Term]) -> list[Term]:
    """Some programs draw the ± as strokes, so a number that ends a row of a table is its value."""
    read: list[Term] = []
    for index, term in enumerate(terms):
        unsigned = Value(term, -term, signed=False) if isinstance(term, Decimal) else term
        if isinstance(unsigned, Value) and not unsigned.signed:
            before = next((earlier for earlier in reversed(read) if not _may_precede_value(earlier)), None)
            following = next((later for later in terms[index + 1 :] if later is not Mark.CELL), None)
            ends_row = not (isinstance(following, Value) or (isinstance(following, Bound) and following.is_upper))
            is_angle = before is Subject.ANGLE and unsigned.upper <= _LARGEST_UNSIGNED_ANGLE
            is_value = ends_row and unsigned.upper and (is_angle or isinstance(before, Places | Bound))
            term = unsigned if is_value else unsigned.upper
        read.append(term)
    return read


def _may_precede_value(term: Term) -> bool:
    harmless = (Word.TOLERANCE, Word.SIZE, Subject.LINEAR, Mark.CELL)
    return isinstance(term, ClassName | Process | Units) or term in harmless


def _at_turns(terms: Sequence[Term]) -> list[Sequence[Term]]:
    """Cut where a comma is left out: before `otherwise`, `except holes ±0.1` and `remove burrs`, and after `R2`."""
    values = [index for index, term in enumerate(terms) if is_payload(term)]
    first, last = (values[0], values[-1]) if values else (len(terms), 0)
    leads = not selectors(terms[last:]) and Word.REST not in terms[last:]
    cuts = {index for index in range(first, last) if leads and terms[index] in (Word.REST, Word.EXCEPT)}
    cuts |= {index - 1 for index in values[1:] if terms[index - 1] is Word.EXCEPT}
    cuts |= {index + 1 for index in range(last) if isinstance(terms[index], Decimal) and _has_topic(terms[index + 1 :])}
    aside = next((index for index in range(last + 1, len(terms)) if values and is_aside([terms[index]])), None)
    if aside and Word.EXCEPT not in terms[last:aside]:
        is_row = bool(selectors(terms[:aside]) & {Places, Bound, Subject})
        if (
            is_row
            or Word.OTHER_NOTE in terms[aside:]
            or Mark.CELL in terms[last:aside]
            or of_type(terms[aside:], Decimal)
        ):
            cuts.add(aside)
    return [terms[start:end] for start, end in pairwise([0, *sorted(cuts), len(terms)])]


def _head(terms: Sequence[Term]) -> Sequence[Term]:
    return terms[: next((index for index, term in enumerate(terms) if is_payload(term)), len(terms))]


def _has_topic(terms: Sequence[Term]) -> bool:
    """Whether the words before the first value say by themselves that it is for sizes at large."""
    head = _head(terms)
    names_sizes = Subject.LINEAR in head or Word.SIZE in head or bool(of_type(head, Places))
    return names_sizes or (Word.TOLERANCE in head and Word.GENERAL in head)


def _is_another_note(terms: Sequence[Term]) -> bool:
    is_excepted = Word.EXCEPT in terms or Word.DENIED in terms
    return (is_aside(terms) and not is_excepted) or bool(of_type(terms, Decimal) and of_type(terms, Subject))


def _is_done_with(waiting: Sequence[Term], phrase: Sequence[Term]) -> bool:
    """In `radii R2, other dimensions ±0.1` the radii are done with. In `thickness 3, tolerance ±0.1` it is not."""
    if not _is_another_note(waiting):
        return False
    if of_type(phrase, Citation) or (_has_topic(phrase) and not is_aside(_head(phrase))):
        return True
    is_instruction = ASIDE.intersection(of_type(waiting, Word)) == {Word.OTHER_NOTE}
    return is_instruction and not of_type(waiting, Decimal) and Word.TOLERANCE in phrase


def _paired(terms: Sequence[Term]) -> Iterator[Clause]:
    payloads: list[Payload] = []
    between: list[list[Term]] = [[]]
    for term in terms:
        if isinstance(term, Payload) and is_payload(term):
            payloads.append(term)
            between.append([])
        else:
            between[-1].append(term)
    head, tail = between[0], between[-1]
    if not payloads:
        yield Clause(None, head)
    elif len(payloads) > 1 and (selectors(tail) - selectors(head) or Word.REST in tail):
        # The words follow their values: ±0.1 linear ±1° angular.
        for index, payload in enumerate(payloads):
            unclear = bool(index) and not selectors(between[1]) and len(payloads) == 2 and bool(selectors(head))
            yield Clause(payload, head, between[index + 1], unclear)
    else:
        yield from _words_first(payloads, between)


def _words_first(payloads: Sequence[Payload], between: Sequence[list[Term]]) -> Iterator[Clause]:
    head, tail = between[0], between[-1]
    # In `±0.5 up to 30 ±0.1` the range can be either value's.
    unclear = len(payloads) == 2 and not selectors(head) and selectors(between[1]) == {Bound}
    unclear = unclear and all(isinstance(payload, Value) and not payload.angular for payload in payloads)
    for payload, before, after in zip(payloads, between, between[1:], strict=False):
        own = list(after) if after is tail else []
        # The class after a standard is that standard's, though another standard follows.
        while isinstance(payload, Citation) and after is not tail and after and isinstance(after[0], ClassName):
            if of_type(head, ClassName):
                break
            own.append(after.pop(0))
        yield Clause(payload, before, own, unclear)
