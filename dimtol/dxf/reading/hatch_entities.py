"""Reads a HATCH's boundary paths."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import itemgetter

from dimtol.dxf import curves
from dimtol.dxf.tags import Fields, Tag, number, points
from dimtol.dxf.transform import Transform
from dimtol.model.location import Point
from dimtol.model.sheet import Hatch

_POLYLINE_PATH = 2
_LINE, _ARC, _ELLIPSE = 1, 2, 3
_USUAL_LINE = [72, 10, 20, 11, 21]
_JOINED = 1e-6
_MOST_UNORDERED_EDGES = 200  # keeps the search linear


def read_hatch(tags: Sequence[Tag], transform: Transform, handles: tuple[str, ...]) -> Hatch:
    codes = list(map(itemgetter(0), tags))
    end = codes.index(75) if 75 in codes else len(tags)
    is_solid = 70 in codes and bool(int(number(tags[codes.index(70)][1])))
    outlines = (_outline(path) for path in _groups(tags[:end], 92))
    rings = tuple(tuple(transform.points([*ring, ring[0]])) for ring in outlines if len(ring) > 2)
    pattern = Fields.of(tags[end:])
    angle = math.radians(pattern.number(53))
    spacing = abs(pattern.number(46) * math.cos(angle) - pattern.number(45) * math.sin(angle)) * transform.scale
    direction = transform.direction(pattern.number(53, pattern.number(52))) % 180
    return Hatch(rings, handles, is_solid, direction, spacing)


def vertices(tags: Sequence[Tag]) -> list[tuple[Point, float]]:
    """Of a lightweight polyline or a polyline path, each with its bulge."""
    found: list[tuple[Point, float]] = []
    x = 0.0
    for code, value in tags:
        if code == 10:
            x = number(value)
        elif code == 20:
            found.append(((x, number(value)), 0.0))
        elif code == 42 and found:
            found[-1] = found[-1][0], number(value)
    return found


def _groups(tags: Sequence[Tag], code: int) -> Iterator[Sequence[Tag]]:
    starts = [at for at, tag in enumerate(tags) if tag[0] == code]
    return (tags[start:end] for start, end in pairwise([*starts, len(tags)]))


def _outline(path: Sequence[Tag]) -> list[Point]:
    if int(number(path[0][1])) & _POLYLINE_PATH:
        return curves.bulged(vertices(path), closed=True)[:-1]
    edges = [edge for edge in map(_edge, _groups(path, 72)) if edge]
    # Not every program stores the edges head to tail, or in order.
    outline = edges.pop(0) if edges else []
    while edges:
        if outline[-1] == edges[0][0]:
            outline += edges.pop(0)
            continue
        gaps = [_gap(outline[-1], edges[0])]
        if gaps[0] > _JOINED:
            gaps = [_gap(outline[-1], edge) for edge in edges[:_MOST_UNORDERED_EDGES]]
        edge = edges.pop(gaps.index(min(gaps)))
        outline += reversed(edge) if math.dist(outline[-1], edge[-1]) < math.dist(outline[-1], edge[0]) else edge
    return outline


def _gap(point: Point, edge: Sequence[Point]) -> float:
    return min(math.dist(point, edge[0]), math.dist(point, edge[-1]))


def _edge(tags: Sequence[Tag]) -> list[Point]:
    if [code for code, _ in tags] == _USUAL_LINE:
        return [(number(tags[1][1]), number(tags[2][1])), (number(tags[3][1]), number(tags[4][1]))]
    fields = Fields.of(tags)
    kind = fields.integer(72)
    if kind == _LINE:
        return [fields.point(10), fields.point(11)]
    if kind in (_ARC, _ELLIPSE):
        start, end = math.radians(fields.number(50)), math.radians(fields.number(51))
        major, ratio = ((fields.number(40), 0.0), 1.0) if kind == _ARC else (fields.point(11), fields.number(40))
        # An elliptic edge stores true angles, not parameters; a clockwise edge stores them negated.
        start, end = (math.atan2(math.sin(angle), math.cos(angle) * ratio) for angle in (start, end))
        turn = 1 if fields.integer(73, 1) else -1
        return curves.ellipse(fields.point(10), major, ratio, turn * start, turn * curves.sweep_between(start, end))
    knots, weights = ([number(value) for code, value in tags if code == wanted] for wanted in (40, 42))
    return curves.spline(list(points(tags, 10)), knots, weights, fields.integer(94)) or list(points(tags, 11))
