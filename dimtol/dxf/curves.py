"""Arcs, ellipses and splines as points."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import itemgetter, truediv

from dimtol.model.location import Point

_STEP = math.tau / 32  # a chord then strays from its arc by half a per cent of the radius
_SPLINE_STEPS = 4  # for each control point
_CUBIC, _HIGHEST_DEGREE = 3, 11


def ellipse(centre: Point, major: Point, ratio: float, start: float, sweep: float) -> list[Point]:
    """`major` is the major half axis; angles are in radians, and a negative sweep runs clockwise."""
    (x, y), (dx, dy) = centre, major
    steps = max(2, math.ceil(abs(sweep) / _STEP - 1e-9))
    minor_x, minor_y, points = dy * ratio, dx * ratio, []
    for step in range(steps + 1):
        angle = start + sweep * step / steps
        cos, sin = math.cos(angle), math.sin(angle)
        points.append((x + dx * cos - minor_x * sin, y + dy * cos + minor_y * sin))
    if abs(sweep) > math.tau - 1e-9:
        points[-1] = points[0]
    return points


def arc(centre: Point, radius: float, start: float, sweep: float) -> list[Point]:
    return ellipse(centre, (radius, 0.0), 1.0, start, sweep)


def sweep_between(start: float, end: float) -> float:
    """Anticlockwise; the whole turn where both are the same."""
    sweep = (end - start) % math.tau
    return sweep if sweep > 1e-9 else math.tau


def bulged(vertices: Sequence[tuple[Point, float]], closed: bool) -> list[Point]:
    """A polyline. A vertex's bulge is the tangent of a quarter of the angle of the arc that leaves it."""
    if not any(map(itemgetter(1), vertices)):
        return [vertex for vertex, _ in (*vertices, *vertices[:closed])]
    points = [vertex for vertex, _ in vertices[:1]]
    for (start, bulge), (end, _) in pairwise([*vertices, *vertices[:closed]]):
        if abs(bulge) > 1e-9 and start != end:
            lift = (1 - bulge * bulge) / (4 * bulge)
            x = (start[0] + end[0]) / 2 - (end[1] - start[1]) * lift
            y = (start[1] + end[1]) / 2 + (end[0] - start[0]) * lift
            points += ellipse((x, y), (start[0] - x, start[1] - y), 1.0, 0.0, 4 * math.atan(bulge))[1:-1]
        points.append(end)
    return points


def spline(controls: Sequence[Point], knots: Sequence[float], weights: Sequence[float], degree: int) -> list[Point]:
    """By de Boor's algorithm. With knots that do not fit, the control points stand in for the curve."""
    count = len(controls)
    if not 1 < degree < min(count, _HIGHEST_DEGREE + 1) or len(knots) != count + degree + 1:
        return list(controls)
    is_weighted = len(weights) == count and 0 < min(weights) < max(weights)
    steps = _SPLINE_STEPS * (count - degree) + _SPLINE_STEPS
    times = [knots[degree] + (knots[count] - knots[degree]) * step / steps for step in range(steps + 1)]
    places = [complex(*control) for control in controls]
    if is_weighted:
        weighted = _de_boor([place * weight for place, weight in zip(places, weights, strict=True)], knots, times)
        points = map(truediv, weighted, _de_boor(weights, knots, times))
        return [(point.real, point.imag) for point in points]
    return [(point.real, point.imag) for point in _de_boor(places, knots, times)]


def _de_boor(values: Sequence[complex], knots: Sequence[float], times: Sequence[float]) -> Iterator[complex]:
    last, degree = len(values) - 1, len(knots) - len(values) - 1
    for t in times:
        span = bisect_right(knots, t, degree + 1, last + 1) - 1
        near = knots[span - degree + 1 : span + degree + 1]
        if (
            degree == _CUBIC
            and near[1] <= near[2] <= t <= near[3] <= near[4]
            and near[0] <= near[2] < near[3] <= near[5]
        ):
            # Nearly every spline, and written out it is three times as quick.
            (k0, k1, k2, k3, k4, k5), (a, b, c, d) = near, values[span - degree : span + 1]
            a += (b - a) * ((t - k0) / (k3 - k0))
            b += (c - b) * ((t - k1) / (k4 - k1))
            c += (d - c) * ((t - k2) / (k5 - k2))
            a += (b - a) * ((t - k1) / (k3 - k1))
            b += (c - b) * ((t - k2) / (k4 - k2))
            yield a + (b - a) * ((t - k2) / (k3 - k2))
            continue
        row = list(values[span - degree : span + 1])
        for level in range(degree, 0, -1):
            for at in range(level):
                low, high = near[degree - level + at], near[degree + at]
                share = min(max((t - low) / (high - low), 0.0), 1.0) if high > low else 0.0
                row[at] += (row[at + 1] - row[at]) * share
        yield row[0]
