"""Recognises a texture's tick and brackets, and an edge's corner, in strokes. Lengths are in text heights."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from dimtol.geometry.surroundings import View, grown, holds
from dimtol.model.location import Bounds, Point

_MEET = 0.15
_TICK_REACH = 4.5
_TICK_ANGLE, _ANGLE_SLACK = 64, 12  # 60° by the standard, and wider when it is drawn by eye
_SHORT_LEG = (0.6, 3.2)
_LONGEST_LEG = 8
_LEG_RATIO = 1.4  # the long leg of a tick over its short one, at least
_OVER_TICK = 1.8  # from the end of a leg to the text
_LEG_REACH = 0.9  # from a number to the nearer leg of its tick
_NEAREST_NUMBER = 1.3  # from the point of the tick to the middle of a number
_MOST_LEGS = 120  # more is hatching or stroked text
_BRACKET_REACH = 7
_BRACKET_HEIGHT = (0.8, 5)
_CORNER_REACH = 3


class _Leg(NamedTuple):
    start: Point
    end: Point

    @property
    def length(self) -> float:
        return math.dist(*self)

    @property
    def heading(self) -> float:
        return math.degrees(math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0]))


def has_tick(view: View, *, inside: bool = False) -> bool:
    """Whether the text stands beside a V with one long leg, turned any way, or is `inside` it, over the short leg."""
    box = view.box(view.origin)
    near = grown(box, _OVER_TICK)
    if inside and not any(map(_is_slanted, _legs(view, grown(box, _LEG_REACH)))):
        return False  # Most numbers are no textures, and this decodes fewer lines.
    legs = _legs(view, grown(box, _TICK_REACH))
    for short, long in _corners(legs, _TICK_ANGLE):
        # The long leg can be a side of the triangle, and a further line in the same direction.
        tips = [long.end, *(leg.end for leg in legs if _meet(leg.start, long.end) and _at_angle(leg, long, 0))]
        is_long = any(math.dist(long.start, tip) >= _LEG_RATIO * short.length for tip in tips)
        is_placed = _opens_to_text(short, long) if inside else any(holds(near, end) for end in (short.end, *tips))
        if is_long and is_placed:
            return True
    return False


def _is_slanted(leg: _Leg) -> bool:
    return abs(math.remainder(leg.heading, 90)) > _ANGLE_SLACK


def _opens_to_text(short: _Leg, long: _Leg) -> bool:
    """Unlike the tail of a weld symbol, whose number stands between its legs."""
    to_text = _Leg(short.start, (0, 0))
    is_between = all(abs(math.remainder(to_text.heading - leg.heading, 360)) < _TICK_ANGLE for leg in (short, long))
    return is_between and max(short.length, _NEAREST_NUMBER) < to_text.length < short.length + _OVER_TICK


def has_brackets(view: View) -> bool:
    """Whether two drawn brackets follow the text or stand under it."""
    left, bottom, right, top = view.box(view.origin)
    area = (left - 1, bottom - _TICK_REACH, right + _BRACKET_REACH, top + _OVER_TICK)
    bows = [
        box
        for mark in view.strokes(area)
        if len(mark.lines[0]) > 2 and holds(area, (box := mark.bounds)[:2], box[2:])
        if _BRACKET_HEIGHT[0] < box[3] - box[1] < _BRACKET_HEIGHT[1] and 0 < 2 * (box[2] - box[0]) < box[3] - box[1]
    ]
    return any(abs(a[1] - b[1]) + abs(a[3] - b[3]) < 1 and abs(a[0] - b[0]) > 0.5 for a, b in combinations(bows, 2))


def has_corner(view: View) -> bool:
    """Whether the L of ISO 13715 stands before the text."""
    left, bottom, _, top = view.box(view.origin)
    area = (left - _CORNER_REACH, bottom - 1, left + 0.5, top + _OVER_TICK)
    legs = [leg for leg in _legs(view, area) if holds(area, *leg)]
    for upright, level in _corners(legs, 90):
        if abs(level.heading) < _ANGLE_SLACK and upright.heading > 0 and abs(upright.length - level.length) < 0.5:
            # In a box, as round a frame's symbol, the legs go on.
            return sum(_meet(leg.start, end) for leg in legs for end in (upright.end, level.end)) == 2
    return False


def _legs(view: View, area: Bounds) -> list[_Leg]:
    """Return each short line, in both directions."""
    legs = [
        leg
        for mark in view.strokes(area)
        for start, end in mark.segments()
        if _SHORT_LEG[0] < math.dist(start, end) < _LONGEST_LEG and (holds(area, start) or holds(area, end))
        for leg in (_Leg(start, end), _Leg(end, start))
    ]
    return legs if len(legs) <= _MOST_LEGS else []


def _corners(legs: Sequence[_Leg], angle: float) -> Iterator[tuple[_Leg, _Leg]]:
    for one, other in permutations(legs, 2):
        if _meet(one.start, other.start) and one.length < _SHORT_LEG[1] and _at_angle(one, other, angle):
            yield one, other


def _meet(one: Point, other: Point) -> bool:
    return math.dist(one, other) < _MEET


def _at_angle(one: _Leg, other: _Leg, angle: float) -> bool:
    return abs(abs(math.remainder(one.heading - other.heading, 360)) - angle) < _ANGLE_SLACK
