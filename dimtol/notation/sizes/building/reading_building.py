"""Builds the reading of a callout, one size, count or remark after the other."""

import re
from itertools import pairwise
from typing import NamedTuple

from dimtol.notation.chart import Token
from dimtol.notation.sizes.building.size_building import toleranced
from dimtol.notation.sizes.building.thread_building import thread_classed
from dimtol.notation.sizes.parts import Amount, Draft, Phrase, Reading, Tolerance

_FINE_HOLE_CLASS = re.compile("[A-Z]+[5-9]")


class Spline(NamedTuple):
    seats: tuple[Draft, ...]
    tokens: tuple[Token, ...] = ()


def whole(reading: Reading, _end: Token) -> Reading:
    """The class in Ø8 ↧12 H7 is the hole's: no depth is held so finely."""
    for hole, depth in pairwise(reading.sizes):
        late = depth.tolerance
        is_free_hole = hole.symbol == "Ø" and not hole.toleranced
        if is_free_hole and depth.symbol == "↧" and late and _FINE_HOLE_CLASS.fullmatch(late.tolerance_class):
            reading = reading.changed(hole, hole._replace(tolerance=late))
            reading = reading.changed(depth, depth._replace(tolerance=None))
    return reading


def opened(opening: Token) -> Reading:
    return Reading(opening.text)


def closed(inside: Reading, _closing: Token) -> Reading:
    return inside


def next_size(reading: Reading, size: Draft) -> Reading:
    hole = reading.last
    # In Ø10 ⌵0.5 the number is the width of the chamfer.
    if "unsigned" in size.marks and hole and hole.symbol == "Ø" and size.amount.value * 2 < hole.amount.value:
        size = size._replace(symbol="")
    return reading.plus(size)


def counted(reading: Reading, count: Token, _times: Token, size: Draft) -> Reading:
    return dash_counted(reading, count, size)


def dash_counted(reading: Reading, count: Token, size: Draft) -> Reading:
    return reading.plus(size._replace(places=int(count.text)).marked("counted"))


def numbered(reading: Reading, number: Token, size: Draft) -> Reading:
    """Whether it is an item number or a count shows only when all sizes are known."""
    return (
        reading.plus(Phrase("bare_item", (number,)), size) if size.toleranced else dash_counted(reading, number, size)
    )


def by(reading: Reading, _times: Token, size: Draft) -> Reading:
    """After a step, or in a tapped hole, the length that follows × is a depth."""
    last = reading.last
    if last is None:
        return reading.plus(size)
    in_tapped_hole = any(map(_is_tapped_hole, reading.sizes)) or (last.symbol == "Ø" and reading.has_thread)
    if size.is_length and "name" not in size.marks and ("step" in last.marks or in_tapped_hole):
        size = size._replace(symbol="↧")
    return reading.changed(last, last.marked("factor")).plus(size.marked("factor"))


def _is_tapped_hole(size: Draft) -> bool:
    return bool(size.thread and (size.places or any(name.isupper() for name in size.thread.classes)))


def parted(reading: Reading, _joint: Token, size: Draft) -> Reading:
    last = reading.last
    if last and last.is_length and "factor" in last.marks and reading.has_thread:
        reading = reading.changed(last, last._replace(symbol="↧"))
    return reading.plus(size._replace(symbol="↧").marked("parted") if size.is_length else size)


def total(reading: Reading, size: Draft) -> Reading:
    return reading.plus(size.marked("total"))


def sunk_to(reading: Reading, to: Token, size: Draft) -> Reading:
    return reading.plus(size._replace(symbol="Ø", noted=(to, *size.noted)).marked("step"))


def slot(reading: Reading, name: Token, asides: Phrase | None, width: Draft, _times: Token, length: Draft) -> Reading:
    words = Phrase("words", (name, *(asides.tokens if asides else ())))
    return reading.plus(words, width.marked("factor"), length.marked("factor"))


def slot_named_last(reading: Reading, width: Draft, _times: Token, length: Draft, name: Token) -> Reading:
    return reading.plus(width.marked("factor"), length.marked("factor"), Phrase("words", (name,)))


def spline_seat(size: Amount, classes: Tolerance | None) -> Draft | None:
    return toleranced(Draft(size), None, classes) if classes else Draft(size)


def straight_spline(*seats: Draft | Token) -> Spline | None:
    """Only the seats with a class are sizes. The others are toleranced by the spline's own standard."""
    classed = tuple(seat for seat in seats if isinstance(seat, Draft) and seat.toleranced)
    return Spline(classed) if classed else None


def splined(reading: Reading, centring: Phrase | None, spline: Spline, standard: Phrase | None) -> Reading:
    is_named = centring or standard or any(phrase.means("DESIGNATION", "STANDARD") for phrase in reading.phrases)
    if not is_named:
        return reading.plus(Phrase("not_understood", spline.tokens[:1]), *spline.seats)
    name = (*(centring.tokens if centring else ()), *spline.tokens, *(standard.tokens if standard else ()))
    return reading.plus(Phrase("designation", name), *spline.seats)


def late_classes(reading: Reading, classes: tuple[str, ...]) -> Reading | None:
    thread = next((size for size in reversed(reading.sizes) if size.thread), None)
    classed = thread_classed(thread, classes) if thread else None
    return reading.changed(thread, classed) if thread and classed else None


def bracketed_remark(reading: Reading, inside: Reading) -> Reading:
    """A size in a remark is a reference, unless it has a tolerance, as in (ream to Ø8 H7), or is a depth."""
    has_words = any(phrase.means("WORD") and not phrase.whole_number for phrase in inside.phrases)
    mark = "basic" if inside.opening == "[" else "reference"
    parts: list[Draft | Phrase] = []
    for part in inside.parts:
        if isinstance(part, Draft) and not (has_words and part.toleranced):
            part = part.marked(mark)
        parts.append(part)
    if inside.sizes:
        return reading.plus(*parts)
    return reading.plus(Phrase("punctuation", inside.tokens[:1]), *parts, Phrase("punctuation", inside.tokens[-1:]))


def remarked(reading: Reading, phrase: Phrase) -> Reading:
    return reading.plus(phrase)


def with_count(reading: Reading, count: Phrase) -> Reading:
    return reading.plus(count._replace(name="count"))


def designated(reading: Reading, designation: Phrase) -> Reading:
    return reading.plus(designation._replace(name="designation"))


def doubted(reading: Reading, unknown: Phrase) -> Reading:
    return reading.plus(unknown._replace(name="not_understood"))
