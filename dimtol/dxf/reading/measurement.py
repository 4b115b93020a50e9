"""Works out what a dimension's definition points measure."""

import math
from typing import NamedTuple

from dimtol.dxf.tags import Fields
from dimtol.dxf.transform import heading, object_plane
from dimtol.model.location import Point
from dimtol.model.sheet import DimensionType

_TYPES = {
    0: DimensionType.LINEAR,
    1: DimensionType.ALIGNED,
    2: DimensionType.ANGULAR,
    3: DimensionType.DIAMETER,
    4: DimensionType.RADIUS,
    5: DimensionType.ANGULAR,
    6: DimensionType.ORDINATE,
}
_TWO_LINE_ANGLE = 2
_X_ORDINATE = 64
_SAME_ANGLE = 0.01  # degrees


class Measurement(NamedTuple):
    """In the coordinates of the dimension's block or layout; the fields are those of `Dimension`."""

    type: DimensionType
    value: float
    """Without DIMLFAC; degrees for an angle."""
    start: Point
    end: Point
    line_point: Point
    direction: float = 0.0
    vertex: Point | None = None


def measure(entity: str, fields: Fields) -> Measurement:
    """Points 10 and 13 to 15 are in world coordinates; 11, 16 and the angles are in the dimension's own plane."""
    flags = fields.integer(70)
    first, second, point = fields.point(13), fields.point(14), fields.point(10)
    if entity == "ARC_DIMENSION":
        centre = fields.point(15)
        length = math.radians(_sweep(centre, first, second, point)) * math.dist(centre, first)
        return Measurement(DimensionType.ARC_LENGTH, length, first, second, point, vertex=centre)
    kind = DimensionType.RADIUS if entity == "LARGE_RADIAL_DIMENSION" else _TYPES.get(flags & 7, DimensionType.LINEAR)
    if kind in (DimensionType.RADIUS, DimensionType.DIAMETER):
        on_arc = fields.point(15)
        return Measurement(kind, _span(fields, 10, 15), point, on_arc, on_arc, heading(point, on_arc))
    if flags & 7 == _TWO_LINE_ANGLE:
        return _two_line_angle(fields)
    if kind is DimensionType.ANGULAR:
        vertex = fields.point(15)
        return Measurement(kind, _sweep(vertex, first, second, point), first, second, point, vertex=vertex)
    if kind is DimensionType.ALIGNED:
        return Measurement(kind, _span(fields, 13, 14), first, second, point, heading(first, second))
    if kind is DimensionType.ORDINATE:
        # Group 51 is the negative of the angle of the coordinate system in which the dimension was made.
        direction = object_plane(fields).direction((0 if flags & _X_ORDINATE else 90) - fields.number(51))
        return Measurement(kind, _along(point, first, direction), point, first, second, direction)
    direction = object_plane(fields).direction(fields.number(50))
    return Measurement(kind, _along(first, second, direction), first, second, point, direction)


def _span(fields: Fields, start: int, end: int) -> float:
    return math.dist(fields.point(start), fields.point(end))


def _along(start: Point, end: Point, degrees: float) -> float:
    angle = math.radians(degrees)
    return abs((end[0] - start[0]) * math.cos(angle) + (end[1] - start[1]) * math.sin(angle))


def _sweep(vertex: Point, first: Point, second: Point, on_arc: Point) -> float:
    """Of the two angles between the legs, the one that holds the dimension arc."""
    start = heading(vertex, first)
    sweep = (heading(vertex, second) - start) % 360
    return sweep if (heading(vertex, on_arc) - start) % 360 <= sweep else 360 - sweep


def _two_line_angle(fields: Fields) -> Measurement:
    """LibreDWG swaps the second line's end with the arc point. The stored angle tells."""
    end, on_arc = fields.point(10), object_plane(fields).point(fields.point(16))
    regular, swapped = _between_lines(fields, end, on_arc), _between_lines(fields, on_arc, end)
    stored = math.degrees(fields.number(42))
    return (
        swapped if stored > 0 and abs(swapped.value - stored) < _SAME_ANGLE < abs(regular.value - stored) else regular
    )


def _between_lines(fields: Fields, last: Point, on_arc: Point) -> Measurement:
    """Two lines make four sectors. The measured one holds the arc point."""
    (a, b), (c, d) = lines = (fields.point(13), fields.point(14)), (fields.point(15), last)
    cross = (b[0] - a[0]) * (d[1] - c[1]) - (b[1] - a[1]) * (d[0] - c[0])
    if abs(cross) <= 1e-12 * math.dist(a, b) * math.dist(c, d):
        return Measurement(DimensionType.ANGULAR, 0.0, b, d, on_arc)
    share = ((c[0] - a[0]) * (d[1] - c[1]) - (c[1] - a[1]) * (d[0] - c[0])) / cross
    vertex = a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
    sweep = (heading(c, d) - heading(a, b)) % 180
    inside = (heading(vertex, on_arc) - heading(a, b)) % 180 <= sweep
    start, end = (max(line, key=lambda point: math.dist(point, vertex)) for line in lines)
    return Measurement(DimensionType.ANGULAR, sweep if inside else 180 - sweep, start, end, on_arc, vertex=vertex)
