"""Finds the legs of a dimensioned angle."""

import math

from dimtol.geometry.axis import Axis, Span, distance_to, merged, snap
from dimtol.geometry.stroke_index import Linework
from dimtol.model.location import Point, bounds_of
from dimtol.model.sheet import Dimension

_ON_LEG = 5  # snaps
_REACHES = (10, 40, 200)  # text heights from the dimension's point: no leg is longer than an A1 sheet


def shorter_leg(dimension: Dimension, linework: Linework) -> float | None:
    """As drawn. A centre line has no length of its own, so the other leg counts."""
    if dimension.vertex is None:
        return None
    legs = [_leg(dimension, dimension.vertex, point, linework) for point in (dimension.start, dimension.end)]
    return min(legs) if 0 < min(legs) < math.inf else None


def _leg(dimension: Dimension, vertex: Point, point: Point, linework: Linework) -> float:
    """The length of the edge on which `point` lies: infinite for a centre line, 0 where nothing is drawn."""
    axis = Axis.of(math.degrees(math.atan2(point[1] - vertex[1], point[0] - vertex[0])) - 90)
    position, here = axis.along(point), axis.across(point)
    tolerance = _ON_LEG * snap(dimension)

    def run(reach: float, dashed: bool) -> Span | None:
        bounds = bounds_of((axis.point(position, here - reach), axis.point(position, here + reach)), tolerance)
        strokes = [stroke for stroke in linework.near(dimension.location.layout, bounds) if stroke.dashed is dashed]
        runs = merged((p for s in strokes for p in axis.crosswise(s.points, position, tolerance)), tolerance)
        return next((r for r in runs if r[1] - r[0] > 2 * tolerance and distance_to(r, here) <= tolerance), None)

    # The box round a slanted leg holds much of the sheet, so it grows only while the edge runs out of it.
    for reach in (heights * dimension.location.text_height for heights in _REACHES):
        edge = run(reach, dashed=False)
        if edge is None:
            return math.inf if run(reach, dashed=True) else 0.0
        length = edge[1] - edge[0]
        if here - reach < edge[0] and edge[1] < here + reach:
            break
    return length
