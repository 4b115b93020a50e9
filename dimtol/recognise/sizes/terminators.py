"""Finds the arrowheads, ticks and dots that end a dimension line or a leader. Lengths are in text heights."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import combinations, pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from dimtol.geometry.box_index import BoxIndex
from dimtol.geometry.stroke_index import Linework
from dimtol.model.location import Bounds, bounds_of
from dimtol.model.sheet import Shape, Stroke
from dimtol.recognise.sizes.vicinity import ASKEW, ON_LINE, REACH, Segment, Vicinity
from dimtol.recognise.stroked_text import outlines

_BARB_LENGTHS = (0.15, 3.0)
_ARROW_POINTS = 5  # of its outline; a letter that is drawn as strokes has more
_ARROW_ANGLES = (math.radians(6), math.radians(95))  # ISO 129 allows 15° to 90°
_TICK_SLANTS = (math.radians(30), math.radians(65))
_CLOSEST_TICKS = 0.7
_LARGEST_DOT = 0.6
_UNEQUAL_BARBS = 0.1
_UNEQUAL_ARROWS = 0.3
_TIP_GRID = 100  # steps in a text height: barbs that end on the same one meet
_FLAT = 0.01  # a box's shorter side against its longer one
_NOT_FLAT: WeakKeyDictionary[Linework, dict[str, tuple[BoxIndex, NDArray[np.float64]]]] = WeakKeyDictionary()


class Form(Enum):
    ARROW = auto()
    TICK = auto()
    DOT = auto()


class Terminator(NamedTuple):
    form: Form
    at: complex
    direction: complex = 0
    """As long as the terminator."""

    def ends_line(self, line: Segment) -> bool:
        if abs(line.local(self.at).imag) > ON_LINE:
            return False
        if self.form is Form.TICK:
            return _TICK_SLANTS[0] < line.slant(self.direction) < _TICK_SLANTS[1]
        return self.form is Form.DOT or line.slant(self.direction) < ASKEW

    def ends_arc(self, centre: complex, radius: float) -> bool:
        spoke = self.at - centre
        if self.form is not Form.ARROW or abs(abs(spoke) - radius) > ON_LINE or not spoke:
            return False
        return Segment(centre, self.at).slant(self.direction) > math.pi / 4


def terminators_at(vicinity: Vicinity, around: complex, reach: complex) -> list[Terminator]:
    """Return what could be one, on the way from `around - reach` to `around + reach`."""
    bounds = vicinity.bounds(around, reach, ON_LINE)
    if not _may_hold_one(vicinity, bounds):
        return []
    fills = vicinity.surroundings.fills.near(vicinity.place.layout, bounds)
    found, barbs = [], []
    for stroke in (*vicinity.strokes_at(around, reach), *outlines(fills)):
        if stroke.centre:
            if stroke.shape is Shape.CIRCLE and stroke.radius < _LARGEST_DOT * vicinity.height:
                found.append(Terminator(Form.DOT, vicinity.local(stroke.centre)))
        elif _may_have_barbs(stroke, vicinity.height):
            short = _barbs(stroke, vicinity)
            barbs += short
            if short and len(stroke.points) == 2:
                found.append(Terminator(Form.TICK, sum(short[0]) / 2, short[0].end - short[0].start))
    return [*found, *_arrowheads(barbs)]


def filled_arrowheads(vicinity: Vicinity) -> Iterator[Terminator]:
    """Yield those round the text. Between two that nearly touch, an export draws no line."""
    bounds = vicinity.place.bounds(REACH * vicinity.height)
    fills = vicinity.surroundings.fills.near(vicinity.place.layout, bounds) if _may_hold_one(vicinity, bounds) else []
    for stroke in (*(stroke for stroke in vicinity.strokes if stroke.shape is Shape.SOLID), *outlines(fills)):
        if _may_have_barbs(stroke, vicinity.height):
            yield from _arrowheads(_barbs(stroke, vicinity))


def are_ends(one: Terminator, other: Terminator, among_arrows: bool) -> bool:
    """Tell whether they can end one dimension. Arrows in one direction show a flow, and two dots a wire."""
    forms, apart = {one.form, other.form}, other.at - one.at
    if abs(apart) < ON_LINE / 2:
        return False
    if forms == {Form.TICK}:  # Closer than this, they are hatching.
        return abs(apart) > _CLOSEST_TICKS and Segment(0, one.direction).slant(other.direction) < ASKEW
    if forms != {Form.ARROW}:
        return among_arrows  # A chain has dots or ticks where its arrowheads find no room.
    if not math.isclose(abs(one.direction), abs(other.direction), rel_tol=_UNEQUAL_ARROWS):
        return False
    inward = [(end.direction * way.conjugate()).real > 0 for end, way in ((one, apart), (other, -apart))]
    # Arrowheads stand inside only where both fit. Less than that is the zigzag that fills a single one.
    return all(inward) or (not any(inward) and abs(apart) > abs(one.direction) + abs(other.direction))


def _may_hold_one(vicinity: Vicinity, bounds: Bounds) -> bool:
    """Every terminator has a small box that is not flat, unlike a table's rules. To see that, no line is decoded."""
    linework, layout = vicinity.surroundings.linework, vicinity.place.layout
    known = _NOT_FLAT.get(linework) or _NOT_FLAT.setdefault(linework, {})
    if layout not in known:
        rings = (ring for hatch in linework.geometry.fills(layout) for ring in hatch.rings if ring)
        boxes = np.vstack([linework.boxes(layout).boxes, *map(bounds_of, rings)])
        sides = boxes[:, 2:] - boxes[:, :2]
        kept = sides.min(axis=1) > _FLAT * sides.max(axis=1)
        known[layout] = BoxIndex(boxes[kept]), sides[kept].max(axis=1)
    index, lengths = known[layout]
    return min(lengths[index.meeting(bounds)].tolist(), default=math.inf) < REACH * vicinity.height


def _may_have_barbs(stroke: Stroke, height: float) -> bool:
    if len(stroke.points) == 2:
        return math.dist(*stroke.points) < _BARB_LENGTHS[1] * height
    return len(stroke.points) <= 2 * _ARROW_POINTS and len(set(stroke.points)) <= _ARROW_POINTS


def _barbs(stroke: Stroke, vicinity: Vicinity) -> list[Segment]:
    if stroke.dashed:
        return []
    (shortest, longest), seen = _BARB_LENGTHS, map(vicinity.local, stroke.points)
    return [Segment(start, end) for start, end in pairwise(seen) if shortest < abs(end - start) < longest]


def _arrowheads(barbs: Sequence[Segment]) -> Iterator[Terminator]:
    """Yield each two short lines of one length that meet at a sharp angle: an open, closed or filled head."""
    meeting = defaultdict(set)
    for start, end in barbs:
        for tip, tail in ((start, end), (end, start)):
            meeting[round(tip.real * _TIP_GRID), round(tip.imag * _TIP_GRID)].add((tip, tip - tail))
    for lines in meeting.values():
        for (tip, one), (_, other) in combinations(lines, 2):
            is_sharp = _ARROW_ANGLES[0] < abs(cmath.phase(one / other)) < _ARROW_ANGLES[1]
            if is_sharp and math.isclose(abs(one), abs(other), rel_tol=_UNEQUAL_BARBS):
                yield Terminator(Form.ARROW, tip, (one + other) / 2)
