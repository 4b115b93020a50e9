"""Draws lines, arcs, polylines and splines, with their curves as Bézier curves that stay smooth at any zoom."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ezdxf.math import BSpline

from dimtol.dxf import curves
from dimtol.dxf.picture.picture_parts import Figure, Ink
from dimtol.dxf.polylines import Vertex
from dimtol.dxf.tags import Fields, Tag, number, points
from dimtol.model.location import Point

_LONGEST_ARC = math.pi / 2 + 1e-9  # of one Bézier curve
_CUBIC, _HIGHEST_DEGREE = 3, 11
_STEPS = 2  # for each control point of a spline of a higher degree


def arc(fields: Fields) -> Figure:
    """Or a circle."""
    start = math.radians(fields.number(50))
    sweep = curves.sweep_between(start, math.radians(fields.number(51)))
    return _elliptic(fields.point(10), (abs(fields.number(40)), 0.0), 1.0, start, sweep)


def ellipse(fields: Fields) -> Figure:
    start, ratio = fields.number(41), math.copysign(fields.number(40), fields.number(230, 1))
    return _elliptic(fields.point(10), fields.point(11), ratio, start, curves.sweep_between(start, fields.number(42)))


def spline(tags: Sequence[Tag], fields: Fields) -> Figure | None:
    """None for one that has only the points that it is fitted through."""
    controls, degree = list(points(tags, 10)), fields.integer(71)
    knots, weights = ([number(value) for code, value in tags if code == wanted] for wanted in (40, 41))
    is_plain = degree == _CUBIC and len(knots) == len(controls) + _CUBIC + 1 and len(set(weights)) < 2
    if is_plain and (path := _cubics([complex(*control) for control in controls], knots)):
        return Figure("M" + "C" * (len(path) // _CUBIC), [(point.real, point.imag) for point in path])
    if _CUBIC < degree < min(len(controls), _HIGHEST_DEGREE) and len(knots) == len(controls) + degree + 1:
        curve = BSpline(controls, degree + 1, knots, weights or None)  # compiled, and so many times quicker
        return Figure.through([(x, y) for x, y, _ in curve.approximate(_STEPS * len(controls))])
    return Figure.through(curves.spline(controls, knots, weights, degree)) if controls else None


def light_vertices(tags: Sequence[Tag], fields: Fields) -> list[Vertex]:
    """Of an LWPOLYLINE."""
    found: list[list[float]] = []
    width, columns = fields.number(43), {20: 1, 42: 2, 40: 3, 41: 4}
    for code, value in tags:
        if code == 10:
            found.append([number(value), 0.0, 0.0, width, width])
        elif code in columns and found and (amount := number(value)):
            found[-1][columns[code]] = amount
    return [Vertex((x, y), bulge, start, end) for x, y, bulge, start, end in found]


def polyline(vertices: Sequence[Vertex], closed: bool) -> Iterator[Figure]:
    """One line, or an area for each segment that has a width."""
    segments = list(pairwise([*vertices, *vertices[:closed]]))
    if any(start.start_width or start.end_width for start, _ in segments):
        yield from (_band(start, end.point) for start, end in segments if start.point != end.point)
    elif segments:
        commands, path = ["M"], [vertices[0].point]
        for start, end in segments:
            if abs(start.bulge) > 1e-6 and start.point != end.point:
                bow = _bow(start.point, end.point, start.bulge)
                commands.append(bow.commands[1:])
                path += bow.points[1:]
            else:
                commands.append("L")
                path.append(end.point)
        yield Figure("".join(commands), path)


def _band(start: Vertex, end: Point) -> Figure:
    line = [complex(*point) for point in curves.bulged([(start.point, start.bulge), (end, 0.0)], closed=False)]
    if not (start.start_width or start.end_width):
        return Figure.through([(point.real, point.imag) for point in line])
    left, right = [], []
    for at, point in enumerate(line):
        along = line[min(at + 1, len(line) - 1)] - line[max(at - 1, 0)]
        width = start.start_width + (start.end_width - start.start_width) * at / (len(line) - 1)
        aside = 0.5j * width * along / (abs(along) or 1.0)
        left.append(point + aside)
        right.append(point - aside)
    return Figure.through([(point.real, point.imag) for point in (*left, *reversed(right))], Ink.SOLID)


def _bow(start: Point, end: Point, bulge: float) -> Figure:
    lift = (1 - bulge * bulge) / (4 * bulge)
    x = (start[0] + end[0]) / 2 - (end[1] - start[1]) * lift
    y = (start[1] + end[1]) / 2 + (end[0] - start[0]) * lift
    return _elliptic((x, y), (start[0] - x, start[1] - y), 1.0, 0.0, 4 * math.atan(bulge))


def _elliptic(centre: Point, major: Point, ratio: float, start: float, sweep: float) -> Figure:
    count = math.ceil(abs(sweep) / _LONGEST_ARC)
    (x, y), (dx, dy), step = centre, major, sweep / count
    handle = 4 / 3 * math.tan(step / 4)
    unit: list[Point] = []
    for at in range(count + 1):
        cos, sin = math.cos(start + at * step), math.sin(start + at * step)
        unit += (cos + handle * sin, sin - handle * cos), (cos, sin), (cos - handle * sin, sin + handle * cos)
    return Figure(
        "M" + "C" * count, [(x + dx * u - dy * ratio * v, y + dy * u + dx * ratio * v) for u, v in unit[1:-1]]
    )


def _cubics(controls: Sequence[complex], knots: Sequence[float]) -> list[complex]:
    """The Bézier points of each span of a cubic spline, by Böhm's construction."""
    path: list[complex] = []
    for span in range(_CUBIC, len(controls)):
        (a, b, c, d, e, f), (first, second, third, fourth) = knots[span - 2 : span + 4], controls[span - 3 : span + 1]
        if not a <= b <= c < d <= e <= f:
            continue
        near, far = (second + (third - second) * (knot - b) / (e - b) for knot in (c, d))
        if not path:
            before = first + (second - first) * (c - a) / (d - a)
            path.append(before + (near - before) * (c - b) / (d - b))
        after = third + (fourth - third) * (d - c) / (f - c)
        path += near, far, far + (after - far) * (d - c) / (e - c)
    return path
