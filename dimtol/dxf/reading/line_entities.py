"""Reads lines, arcs, polylines, curves and solids as strokes through points."""

import math
from collections.abc import Iterator, Sequence

from dimtol.dxf import curves
from dimtol.dxf.polylines import CLOSED, MESH, THREE_DIMENSIONAL, polyline_vertices
from dimtol.dxf.reading.hatch_entities import vertices
from dimtol.dxf.records import RecordIndex
from dimtol.dxf.scene import Placement, Scene
from dimtol.dxf.tags import DamagedRecordError, Fields, Tag, number, points
from dimtol.dxf.transform import IDENTITY, Transform, object_plane
from dimtol.model.location import Point, bounds_of, overlap
from dimtol.model.sheet import Shape, Stroke

STROKES = frozenset({"LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE", "SOLID", "TRACE"})
_WITH_MANY_POINTS = frozenset({"LWPOLYLINE", "SPLINE"})


_Figure = tuple[Sequence[Point], Shape, Transform, Point | None, float]
"""The points, their shape and their plane, and an arc's centre and radius."""


def read_strokes(scene: Scene, placement: Placement) -> Iterator[Stroke]:
    return filter(None, (read_stroke(scene, placement, record) for record in scene.records(placement, STROKES)))


def read_stroke(scene: Scene, placement: Placement, record: int) -> Stroke | None:
    """None for one that is hidden, damaged or a mere point."""
    index = scene.index
    try:
        tags = index.tags(record) if index.types[record] in _WITH_MANY_POINTS else ()
        fields = Fields.of(tags) if tags else index.fields(record)
        dashed = scene.is_dashed(fields, placement)
        if dashed is None:
            return None
        points, shape, plane, centre, radius = _figure(index, record, fields, tags)
    except DamagedRecordError:
        return None
    if len(points) < 2:
        return None
    transform = placement.transform if plane is IDENTITY else plane.then(placement.transform)
    if transform is not IDENTITY:
        points = transform.points(points)
        centre, radius = centre and transform.point(centre), radius * transform.scale
    if placement.clips and not all(overlap(bounds_of(points), bounds_of(clip)) for clip in placement.clips):
        return None
    handles = (fields.get(5, "").strip().upper() or f"#{record}", *placement.handles)
    return Stroke(tuple(points), shape, handles, dashed, centre, radius)


def _figure(index: RecordIndex, record: int, fields: Fields, tags: Sequence[Tag]) -> _Figure:
    kind = index.types[record]
    if kind == "LINE":
        return (fields.point(10), fields.point(11)), Shape.LINE, IDENTITY, None, 0.0
    if kind in ("CIRCLE", "ARC"):
        centre, radius = fields.point(10), abs(fields.number(40))
        start = math.radians(fields.number(50))
        line = curves.arc(centre, radius, start, curves.sweep_between(start, math.radians(fields.number(51))))
        return line, Shape.CIRCLE if kind == "CIRCLE" else Shape.ARC, object_plane(fields), centre, radius
    if kind == "LWPOLYLINE":
        line = curves.bulged(vertices(tags), bool(fields.integer(70) & CLOSED))
        return line, Shape.POLYLINE, object_plane(fields), None, 0.0
    if kind == "POLYLINE":
        return _polyline(index, record, fields)
    if kind == "ELLIPSE":
        start, ratio = fields.number(41), math.copysign(fields.number(40), fields.number(230, 1))
        sweep = curves.sweep_between(start, fields.number(42))
        return curves.ellipse(fields.point(10), fields.point(11), ratio, start, sweep), Shape.CURVE, IDENTITY, None, 0.0
    if kind == "SPLINE":
        knots, weights = ([number(value) for code, value in tags if code == wanted] for wanted in (40, 41))
        line = curves.spline(list(points(tags, 10)), knots, weights, fields.integer(71)) or list(points(tags, 11))
        return line, Shape.CURVE, IDENTITY, None, 0.0
    # A solid's corners are stored in a Z; a triangle repeats the third or leaves out the fourth.
    corners = list(dict.fromkeys(fields.point(code) for code in (10, 11, 13, 12) if code in fields))
    return corners + corners[:1], Shape.SOLID, object_plane(fields), None, 0.0


def _polyline(index: RecordIndex, record: int, fields: Fields) -> _Figure:
    flags = fields.integer(70)
    corners = [] if flags & MESH else [vertex[:2] for vertex in polyline_vertices(index, record, fields)]
    plane = IDENTITY if flags & THREE_DIMENSIONAL else object_plane(fields)
    return curves.bulged(corners, bool(flags & CLOSED)), Shape.POLYLINE, plane, None, 0.0
