"""Weighs whether a number that stands after others is a size of its own, and which."""

from dimtol.notation.chart import Token
from dimtol.notation.sizes.evidence.count_weights import MOST_PITCHES
from dimtol.notation.sizes.evidence.scale import (
    CERTAIN,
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
from dimtol.notation.sizes.parts import Draft, Phrase, Reading, is_dual, near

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
    last = reading.last
    if _continues_a_code(at, reading):
        return NEVER
    if last is None:
        return USUAL
    if size.amount.sign or _cuts_a_size(at, reading, last, size):
        return NEVER
    if size.bare:  # Only a measurement shows a further bare number to be a size.
        return usual_if(at.evidence.confirms(size.amount) and (last.toleranced or not last.is_length))
    return NEVER if _may_be_count(at, reading, size) or _may_be_tolerance(last, size) else _as_depths(reading, size)


def _continues_a_code(at: Place, reading: Reading) -> bool:
    """The 7 of F7."""
    first, before = at.child(1), at.child(1, -1)
    is_attached = first.means("NUMBER") and not first.spaced and before.text.isascii() and before.text.isalpha()
    return is_attached and any(
        part.name in ("not_understood", "label", "designation") for part in reading.trailing[-1:]
    )


def _cuts_a_size(at: Place, reading: Reading, last: Draft, size: Draft) -> bool:
    """Tell whether the two are rather one size: 1 250, 1 1/2, a size and its stack, or 12 MIN 10 MAX."""
    if reading.trailing:
        return False
    first = at.child(1)
    is_one_number = first.means("NUMBER") and last.amount.whole and (last.bare or "/" in size.amount.text)
    are_limits = {last.bound, size.bound} == {"min", "max"} and last.symbol == size.symbol
    return is_one_number or are_limits or first.text == "⟦"


def _may_be_count(at: Place, reading: Reading, size: Draft) -> bool:
    """Tell whether the number before this size could as well count it, as in 3 TAPPED M6."""
    first, words = reading.sizes[0], [phrase for phrase in reading.trailing if phrase.means("WORD")]
    if len(reading.sizes) > 1 or not first.bare or not first.amount.whole or first.amount.value > 2 * MOST_PITCHES:
        return False
    if first.places or at.evidence.confirms(first.amount) or any(phrase.name == "count" for phrase in reading.phrases):
        return False
    is_counted = not words[0].means("LINKING") if words else size.symbol == "Ø" or size.thread is not None
    return is_counted or at.evidence.confirms(size.amount)


def _may_be_tolerance(last: Draft, size: Draft) -> bool:
    """Tell whether small limits after a free size could say how far it may be off, as in Ø44 GRIND 0.02-0.05."""
    is_limited = bool(size.bound) or (size.nominal is None and size.tolerance is not None)
    is_unnamed = size.is_length and ("name" not in size.marks or (last.symbol == "Ø" and not size.bound))
    is_small = size.amount.value * _SHALLOWEST_DEPTH <= last.amount.value
    return is_limited and is_unnamed and is_small and not (last.toleranced or last.thread)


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
    if size.amount.sign:
        return NEVER
    # Ø8×20 has a length. With a smaller number, `factor` is the safer reading.
    is_length = size.bare and size.amount.value > MOST_PITCHES and reading.last.symbol == "Ø"
    return -SIZE if is_length else _as_depths(reading, size)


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
    return CERTAIN + POSSIBLE


def slot_named_last(at: Place, _reading: Reading, width: Draft, times: Token, *_: object) -> Weight:
    is_set_as_count = not times.spaced and at.child(3).spaced
    return NEVER if is_set_as_count or not width.is_length or at.child(1, -1).means("TIMES") else USUAL


def splined(*_: object) -> Weight:
    return CERTAIN


def late_classes(at: Place, *_: object) -> Weight:
    return POSSIBLE if at.child(1).spaced or not at.child(1, -1).means("FIGURES") else NEVER


def closed(at: Place, reading: Reading, closing: Token) -> Weight:
    return usual_if(reading.opening + closing.text in ("()", "[]"))


def bracketed_remark(_at: Place, reading: Reading, inside: Reading) -> Weight:
    if any(size.amount.sign for size in inside.sizes):
        return NEVER
    has_words = any(phrase.means("WORD") for phrase in inside.phrases)
    bare = [size.amount for size in inside.sizes if size.bare]
    if not (reading.last and has_words and bare):
        return POSSIBLE
    # 25 (24.8 BEFORE PLATING) gives the same size at another stage. Any other number is not explained.
    return ODD if near(bare[0].value, reading.last.amount.value) else NEVER


def other_units(_at: Place, size: Draft, other: Draft) -> Weight:
    return usual_if(other.bare and size.is_length and is_dual(size.amount, other.amount))
