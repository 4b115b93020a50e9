"""Weighs whether an old callout and a new one are the same one. Distances are in text heights."""

from math import exp
from typing import NamedTuple

from dimtol.model.requirement import RequirementKind
from dimtol.revisions.content import Content, shared_words
from dimtol.revisions.footprint import GRAIN, Footprint, Form

ENOUGH = 2.4
"""The weight from which two callouts can be a pair. One in its very place has 4.8 or more for that alone."""

_PLACE = 1.2  # for each of four: the two ends of a dimension, its line and its text
_MIDDLE = 1.9  # in place of the ends: both ends of a diameter move when it changes
_NOT_MOVED = 1.4  # more where its line and an end, or its middle, are exactly where they were
_FEATURE_REACH = 1.0  # at which a point's weight has fallen to a third
_TEXT_REACH = 3.0
_FACE_REACH = 40.0
_FOLLOWED = 0.9  # of the line's weight
_PARALLEL = 0.94  # the cosine of 20°

_SAME = 3.4
_DISTINCTIVE = 0.6  # more for an equal one that has a tolerance, or is no plain length
_SAME_VALUE = 1.3
_SAME_TERMS = 0.7
_SAME_SORT = 0.3
_OTHER_SORT = -0.5
_SAME_WORDS = 3.6
_UNRELATED_WORDS = 0.35  # the share that any two sentences have in common
_ONE_OF_ITS_KIND = 2.5


class Move(NamedTuple):
    """How a part of the sheet may have moved."""

    layout: str
    shift: complex
    scale: float = 1.0


def place_weight(old: Footprint, new: Footprint, move: Move, unit: float) -> float:
    """Return how well `new` stands where the move takes `old`."""
    _, shift, scale = move
    apart = new.text - old.text * scale - shift
    # A text that gets longer grows at one end, or at both.
    growth = new.half_width - old.half_width
    text = exp(-min(abs(apart), abs(apart - growth), abs(apart + growth)) / unit / _TEXT_REACH)
    if old.form is Form.TEXT or new.form is Form.TEXT:
        return 4 * _PLACE * text
    if is_turned(old, new) or (old.form is Form.ANGLE) != (new.form is Form.ANGLE):
        return 0.0
    reach = unit * _FEATURE_REACH
    middle = new.seat - old.seat * scale - shift
    if old.form is not Form.STRAIGHT or new.form is not Form.STRAIGHT:
        gaps = [abs(b - a * scale - shift) for a, b in zip(old.points, new.points, strict=False)]
        weight = 2 * _PLACE * (text + exp(-min(abs(middle), *gaps) / reach / 2))
        # A diameter may be given on its circle or across its section. Nothing else changes its form.
        return weight if old.form is new.form or old.content.sort == new.content.sort != "" else weight / 2
    ends, on_line, nearest = 0.0, 0.0, abs(middle)
    for a, b in zip(old.points, new.points[:: 1 if (old.axis / new.axis).real > 0 else -1], strict=True):
        gap = (b - a * scale - shift) / new.axis
        # An extension line may start anywhere on its face, so half counts for the face alone.
        ends += _PLACE * (exp(-abs(gap) / reach) + exp(-abs(gap.real) / reach)) / 2
        nearest = min(nearest, abs(gap))
        if abs(gap.real) < GRAIN * unit:  # The line may have followed this end along its face.
            stand_off = (((new.line - b) - (old.line - a) * scale) / new.axis).imag
            on_line = max(on_line, _FOLLOWED * exp(-abs(stand_off) / reach - abs(gap) / unit / _FACE_REACH))
    line = abs(((new.line - old.line * scale - shift) / new.axis).imag)
    overlap = abs((middle / new.axis).real) < (old.span * scale + new.span) / 2 + reach
    on_line = max(on_line, overlap * exp(-line / unit / _TEXT_REACH))
    not_moved = _NOT_MOVED * (max(nearest, line) < GRAIN * unit)
    return max(ends, _MIDDLE * exp(-abs(middle) / reach)) + _PLACE * (on_line + text) + not_moved


def is_turned(old: Footprint, new: Footprint) -> bool:
    return bool(old.axis and new.axis) and abs((old.axis / new.axis).real) < _PARALLEL


def content_weight(old: Footprint, new: Footprint) -> float:
    """Return how much of what they ask for is the same."""
    was, now = old.content, new.content
    if was == now:
        is_plain = now.family == "size" and not (now.terms or now.sort)
        return _SAME if is_plain else _SAME + _DISTINCTIVE
    if now.family not in ("size", "frame") and _is_single(was) and _is_single(now):
        return _ONE_OF_ITS_KIND
    if now.sort is None and isinstance(now.value, str):
        return _SAME_WORDS * (shared_words(was, now) - _UNRELATED_WORDS) / (1 - _UNRELATED_WORDS)
    # A length that gets its Ø is the same size; a radius that became a thread is less likely to be.
    sort = _SAME_SORT if was.sort == now.sort else _OTHER_SORT if was.sort and now.sort else 0.0
    terms = _SAME_TERMS if now.terms and was.terms == now.terms else 0.0
    same_value = 1.0 if was.value == now.value else 0.0
    if now.family == "frame":
        return (_SAME_VALUE if was.sort == now.sort else _OTHER_SORT) + terms + _SAME_SORT * same_value
    return _SAME_VALUE * same_value + terms + sort


def _is_single(content: Content) -> bool:
    """A sheet has one material, and one general texture."""
    return content.family == RequirementKind.MATERIAL or content.rest is True
