"""Gives the line work round one text in the text's own axes.

Points are complex numbers: from the text's centre, along its reading direction, in text heights.
"""

import cmath
import math
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from dimtol.geometry.surroundings import Surroundings
from dimtol.model.location import Location, Point
from dimtol.model.sheet import Shape, Stroke

ON_LINE = 0.08
"""A point that is this close to a line lies on it."""
ASKEW = math.radians(4)
"""Lines within this angle are parallel."""
REACH = 4.0
"""How far round the text its vicinity goes: arrowheads can lie between a text and its line."""
_SHORTEST_LINE = 0.5  # less is a piece of a curve or of a stroked letter
_RISE = math.tan(ASKEW)
_STRAIGHT = (Shape.LINE, Shape.POLYLINE)


class Segment(NamedTuple):
    start: complex
    end: complex

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    @property
    def direction(self) -> complex:
        way = self.end - self.start
        return way / abs(way)

    def local(self, point: complex) -> complex:
        """Return how far the point lies along the segment from its start, and how far off it."""
        way = self.end - self.start
        return (point - self.start) * abs(way) / way

    def distance(self, point: complex) -> float:
        seen = self.local(point)
        return abs(seen - min(max(seen.real, 0), self.length))

    def slant(self, direction: complex) -> float:
        """Return the angle between the two lines, up to a right angle."""
        turn = abs(cmath.phase(direction / (self.end - self.start)))
        return min(turn, math.pi - turn)

    def is_along(self, line: "Segment") -> bool:
        return abs(line.local(self.start).imag) < ON_LINE and abs(line.local(self.end).imag) < ON_LINE


class Vicinity:
    """Nothing is decoded until something is asked."""

    def __init__(self, place: Location, surroundings: Surroundings) -> None:
        self.place = place
        self.surroundings = surroundings
        self.height = place.text_height or 1.0
        self.half_width, self.half_height = place.width / 2 / self.height, place.height / 2 / self.height
        self._centre = complex(place.x, place.y)
        self._unit = cmath.rect(self.height, math.radians(place.rotation))

    @cached_property
    def strokes(self) -> list[Stroke]:
        return self.surroundings.linework.near(self.place.layout, self.place.bounds(REACH * self.height))

    @cached_property
    def lines(self) -> list[Segment]:
        centre, unit, shortest = self._centre, self._unit, _SHORTEST_LINE * self.height
        return [
            Segment((complex(*start) - centre) / unit, (complex(*end) - centre) / unit)
            for stroke in self.strokes
            if stroke.shape in _STRAIGHT and not stroke.dashed
            for start, end in pairwise(stroke.points)
            if math.dist(start, end) > shortest
        ]

    @cached_property
    def level_lines(self) -> list[Segment]:
        """Each from left to right."""
        level = (line for line in self.lines if abs((way := line.end - line.start).imag) < _RISE * abs(way.real))
        return [line if line.start.real < line.end.real else Segment(line.end, line.start) for line in level]

    @cached_property
    def leaders(self) -> list[list[Segment]]:
        """The legs of each leader entity, from its tip."""
        near = self.surroundings.leaders.near(self.place.layout, self.place.bounds(REACH * self.height))
        return [legs for leader in near if (legs := self._joining(leader.points))]

    def strokes_at(self, around: complex, reach: complex = 0, margin: float = ON_LINE) -> list[Stroke]:
        """Return those that may cross the way from `around - reach` to `around + reach`."""
        return self.surroundings.linework.near(self.place.layout, self.bounds(around, reach, margin))

    def lines_from(self, corner: complex) -> list[Segment]:
        """Return the straight pieces that end at the point, without those of centre lines and hidden edges."""
        at, near = self.on_sheet(corner), ON_LINE * self.height
        return [
            Segment(self.local(start), self.local(end))
            for stroke in self.strokes_at(corner)
            if not stroke.dashed
            for start, end in pairwise(stroke.points)
            if (math.dist(start, at) < near or math.dist(end, at) < near) and self.local(start) != self.local(end)
        ]

    def bounds(self, around: complex, reach: complex, margin: float) -> tuple[float, float, float, float]:
        (x, y), way = self.on_sheet(around), reach * self._unit
        dx, dy = abs(way.real) + margin * self.height, abs(way.imag) + margin * self.height
        return x - dx, y - dy, x + dx, y + dy

    def segments(self, strokes: Iterable[Stroke]) -> list[Segment]:
        """Return their straight pieces, without those of centre lines and hidden edges."""
        return [line for stroke in strokes if not stroke.dashed for line in self._joining(stroke.points)]

    def local(self, point: Point) -> complex:
        return (complex(*point) - self._centre) / self._unit

    def on_sheet(self, point: complex) -> Point:
        point = self._centre + point * self._unit
        return point.real, point.imag

    def _joining(self, points: Iterable[Point]) -> list[Segment]:
        centre, unit = self._centre, self._unit
        seen = [(complex(x, y) - centre) / unit for x, y in points]
        return [Segment(start, end) for start, end in pairwise(seen) if start != end]
