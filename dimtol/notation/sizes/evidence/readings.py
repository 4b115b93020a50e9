"""Weighs whether a number that stands after others is a size of its own, and which."""

from dimtol.notation.chart import Token
from dimtol.notation.sizes.evidence.counts import MOST_PITCHES
from dimtol.notation.sizes.evidence.scale import (
    LIKELY,
    NEVER,
    ODD,
    POSSIBLE,
    RARE,
    SIZE,
    UNCLEAR,
    USUAL,
    Place,
    Weight,
    usual_if,
)
from dimtol.notation.sizes.parts import Draft, Phrase, Reading, is_dual

_SHALLOWEST_DEPTH = 20  # a diameter is at most this many times its depth; else the dash of Ø10-0.1 DEEP is a minus
_DEEPEST = 30  # in diameters


def whole(at: Place, reading: Reading, _end: Token) -> Weight:
    """A callout is expected to state a size, and a dimension's text all the more."""
    if reading.sizes:
        return USUAL
    if at.evidence.measured is not None:
        return RARE
    return USUAL if any(phrase.name == "designation" for phrase in reading.phrases) else ODD


def next_size(at: Place, reading: Reading, size: Draft) -> Weight:
    last, first, before = reading.last, at.child(1), at.child(1, -1)
    is_code = before.text.isascii() and before.means("WORD") and not first.spaced and not before.text.endswith(".")
    if (
        first.means("NUMBER")
        and is_code
        and (reading.trailing and reading.trailing[-1].name in ("not_understood", "label", "designation"))
    ):
        return NEVER
    if last is None:
        return USUAL
    if size.amount.sign or (first.means("NUMBER") and not reading.trailing and (last.bare and last.amount.whole)):
        return NEVER
    if (first.text == "⟦" and not reading.trailing) or ("/" in size.amount.text and before.means("WHOLE")):
        return NEVER
    if {last.bound, size.bound} == {"min", "max"} and last.symbol == size.symbol and not reading.trailing:
        return NEVER
    if size.bare:
        return usual_if(at.evidence.confirms(size.amount) and not (last.is_length and not last.toleranced))
    return NEVER if _may_be_count(at, reading, size) else _as_depths(reading, size)


def _may_be_count(at: Place, reading: Reading, size: Draft) -> bool:
    """Tell whether the number before this size could as well count it, as in 3 TAPPED M6."""
    first, words = reading.sizes[0], [phrase for phrase in reading.trailing if phrase.means("WORD")]
    if len(reading.sizes) > 1 or not first.bare or not first.amount.whole or first.amount.value > 2 * MOST_PITCHES:
        return False
    if first.places or at.evidence.confirms(first.amount) or any(phrase.name == "count" for phrase in reading.phrases):
        return False
    is_counted = not words[0].means("LINKING") if words else size.symbol == "Ø" or size.thread is not None
    return is_counted or at.evidence.confirms(size.amount)


def _as_depths(reading: Reading, size: Draft) -> int:
    """After a thread, 18/20 and 20-25 are the depths of the thread and of its hole, and no limits."""
    is_pair = size.nominal is None and size.pair and all(half.whole for half in size.pair) and size.symbol in ("", "↧")
    is_worded_range = size.tolerance and size.symbol and "/" not in size.tolerance.text
    return ODD if reading.has_thread and is_pair and not is_worded_range else USUAL


def by(at: Place, reading: Reading, times: Token, size: Draft) -> Weight:
    if times.text == "*" and times.spaced != at.child(2).spaced:
        return NEVER
    if reading.last is None:
        return usual_if(not size.bare and reading.parts)
    is_factor = size.bare and size.amount.whole and reading.last.symbol == "Ø" and not reading.has_thread
    return (
        NEVER
        if size.amount.sign
        else _as_depths(reading, size) - (is_factor and size.amount.value > MOST_PITCHES) * SIZE
    )


def parted(at: Place, reading: Reading, joint: Token, size: Draft) -> Weight:
    """A dash or a slash between a hole and its depth."""
    last = reading.last
    if last is None or not at.child(2).means("NUMBER"):
        return NEVER
    if joint.text == "/" and last.amount.whole and not (reading.has_thread or last.toleranced or size.symbol == "↧"):
        return NEVER  # 3/8 is a fraction.
    if size.thread or size.is_angle or size.chamfer_angle or size.marks & {"step", "drill", "pitch_circle"}:
        return POSSIBLE
    is_classed = bool(last.tolerance and last.tolerance.classes)
    is_hole = last.symbol == "Ø" or is_classed or "drill" in last.marks
    if size.symbol == "↧":
        is_deep = size.amount.value >= 1 or size.amount.value * _SHALLOWEST_DEPTH > last.amount.value or joint.spaced
        return usual_if(reading.has_thread or (is_hole and is_deep) or reading.trailing)
    if not size.is_length or reading.trailing:
        return NEVER
    if last.thread:
        return USUAL if size.amount.value * 2 > last.amount.value or not last.thread.metric else UNCLEAR
    if reading.has_thread or is_classed:
        return usual_if(1 <= size.amount.value <= (last.amount.value * _DEEPEST or size.amount.value))
    if "name" in size.marks:
        return usual_if(is_hole and size.amount.value >= 1)
    return UNCLEAR if is_hole and joint.text == "-" and size.amount.value >= 1 else NEVER


def total(_at: Place, reading: Reading, _size: Draft) -> Weight:
    return usual_if(reading.last or reading.opening)


def sunk_to(at: Place, reading: Reading, _to: Token, size: Draft) -> Weight:
    is_sunk = any(token.means("STEP", "STEP_SIGN") for token in at.tokens)
    return usual_if(is_sunk and reading.last and reading.last.is_angle and (size.is_length or size.symbol == "Ø"))


def slot(
    at: Place, reading: Reading, _name: Token, asides: Phrase | None, width: Draft, times: Token, *_: Draft
) -> Weight:
    is_set_as_count = not times.spaced and at.child(5).spaced and width.bare and width.amount.whole
    if reading.last and not reading.trailing and reading.last.bare and reading.last.amount.whole:  # 2 SLOTS 9×20
        return NEVER
    if is_set_as_count or not width.is_length or (asides and asides.means("LINKING")):
        return NEVER
    return LIKELY * 2


def slot_named_last(at: Place, _reading: Reading, width: Draft, times: Token, *_: object) -> Weight:
    is_set_as_count = not times.spaced and at.child(3).spaced
    return NEVER if is_set_as_count or not width.is_length or at.child(1, -1).means("TIMES") else USUAL


def splined(*_: object) -> Weight:
    return LIKELY * 2


def late_classes(at: Place, *_: object) -> Weight:
    return POSSIBLE if at.child(1).spaced or not at.child(1, -1).means("FIGURES") else NEVER


def closed(at: Place, reading: Reading, closing: Token) -> Weight:
    return usual_if(reading.opening + closing.text in ("()", "[]"))


def bracketed_remark(_at: Place, reading: Reading, inside: Reading) -> Weight:
    if any(size.amount.sign for size in inside.sizes):
        return NEVER
    has_words = any(phrase.means("WORD") for phrase in inside.phrases)
    if reading.sizes and has_words and any(size.bare for size in inside.sizes):
        return ODD
    return POSSIBLE


def other_units(_at: Place, size: Draft, other: Draft) -> Weight:
    return usual_if(other.bare and size.is_length and is_dual(size.amount, other.amount))
