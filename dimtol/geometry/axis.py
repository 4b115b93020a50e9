"""Coordinates along and across the direction in which a dimension measures."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dimtol.model.location import Bounds, Point, bounds_of
from dimtol.model.sheet import Dimension, DimensionType

Span = tuple[float, float]
"""Least and greatest."""

ROUND = frozenset({DimensionType.DIAMETER, DimensionType.RADIUS})

_SNAP = 0.003  # of the text height: a hundredth of a millimetre on the paper


class Axis(NamedTuple):
    cos: float
    sin: float

    @classmethod
    def of(cls, degrees: float) -> "Axis":
        return cls(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))

    def along(self, point: Point) -> float:
        return point[0] * self.cos + point[1] * self.sin

    def across(self, point: Point) -> float:
        return point[1] * self.cos - point[0] * self.sin

    def point(self, along: float, across: float) -> Point:
        return along * self.cos - across * self.sin, along * self.sin + across * self.cos

    def bounds(self, along: Span, across: Span) -> Bounds:
        return bounds_of(self.point(a, b) for a in along for b in across)

    def crosswise(self, points: Iterable[Point], position: float, tolerance: float) -> Iterator[Span]:
        """The pieces of a line that cross the axis squarely at `position`, each as the stretch that it covers."""
        (cos, sin), before = self, None
        for point in points:
            is_there = abs(point[0] * cos + point[1] * sin - position) <= tolerance
            if is_there and before:
                yield span_of((self.across(before), self.across(point)))
            before = point if is_there else None


def snap(dimension: Dimension) -> float:
    """The distance under which two points are one. Only the text tells how large the paper's millimetre is."""
    return _SNAP * dimension.location.text_height


def circle_of(dimension: Dimension) -> tuple[Point, float]:
    """The centre and the radius, for a diameter or a radius dimension."""
    start, end = dimension.start, dimension.end
    if dimension.type is DimensionType.RADIUS:
        return start, math.dist(start, end)
    return ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), math.dist(start, end) / 2


def span_of(values: Iterable[float]) -> Span:
    ordered = sorted(values)
    return ordered[0], ordered[-1]


def merged(spans: Iterable[Span], gap: float = 0.0) -> list[Span]:
    """In order, with those joined that overlap or are no more than `gap` apart."""
    runs: list[Span] = []
    for low, high in sorted(spans):
        if runs and low <= runs[-1][1] + gap:
            runs[-1] = runs[-1][0], max(runs[-1][1], high)
        else:
            runs.append((low, high))
    return runs


def distance_to(span: Span, value: float) -> float:
    return max(span[0] - value, value - span[1], 0.0)
