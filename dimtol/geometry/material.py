"""On which side of a dimension's faces the material is, from section hatching or from a view's silhouette."""

import math
from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from dimtol.geometry.axis import ROUND, Axis, Span, circle_of, distance_to, snap, span_of
from dimtol.geometry.stroke_index import Linework, line_strings
from dimtol.geometry.surroundings import holds
from dimtol.geometry.view_extent import Figures, view_at
from dimtol.model.callout import Side
from dimtol.model.location import Bounds, Point, bounds_of
from dimtol.model.sheet import STRAIGHT, Dimension, DimensionType, Hatch, Shape, Sheet, Stroke

_DEPTH = 0.012  # of the size or the radius: how far a probe goes in. Flattened arcs stray by half of this.
_REACH = 1.5  # text heights from a dimension's point to its face: room for a chamfer
_ON_FACE = 5  # snaps: a hatch's boundary is often a little off the edge
_STATIONS = 12  # round a circle
_LEAST_FILL = 3  # text heights, squared
_ROUND_FILL = 0.9  # of the circle round it
_LEAST_EDGE, _DEEPEST = 0.2, 0.1  # text heights: the shortest face, and the furthest that a probe goes into one
_SAME_ANGLE, _SAME_SPACING = 1.0, 0.05  # of two hatch patterns: in degrees, and as a share
_SAME_AREA = 0.01  # as a share
_CONTOUR = 0.7  # of a view: one blank region as large as this leaves room for no more than a chamfer
_ROUNDISH = 0.6  # of the circle round it: a square fills 0.64
_ROUND = 0.95
_CONVEX = 0.99  # of its hull
_MOST_MEETINGS = 40_000  # pairs of lines in one view whose boxes meet
_BATCH = 200  # lines whose meetings are counted at once
_OVERRUN = 0.1  # text heights by which lines are lengthened, to close gaps and to reach flattened arcs
_FINEST_GRID = 1e-12  # GEOS divides by it
_LEAST_SHEET = 35  # text heights: the frame of an A4 sheet is wider


class Probe(NamedTuple):
    """Two points, just to each side of a face."""

    within: Point
    """Between the dimension's ends."""
    beyond: Point


Sounding = tuple[int | None, int | None]
"""The areas of material in which a probe's two points lie."""


def _unanimous(sides: Sequence[Side]) -> Side:
    known = set(sides) - {Side.UNKNOWN}
    return known.pop() if len(known) == 1 else Side.UNKNOWN


def _probes(dimension: Dimension, faces: Callable[[Axis, float, Span], list[Span]]) -> list[list[Probe]]:
    """A list for each of the two faces, or one for a circle. `faces` finds the straight edges at a position."""
    if dimension.type in ROUND:
        centre, radius = circle_of(dimension)
        first = math.degrees(math.atan2(dimension.end[1] - centre[1], dimension.end[0] - centre[0]))
        stations = _STATIONS if dimension.type is DimensionType.DIAMETER else 1
        axes = [Axis.of(first + 360 * step / stations) for step in range(stations)]
        return [[_probe(axis, axis.along(centre) + radius, axis.across(centre), _DEPTH * radius) for axis in axes]]
    axis = Axis.of(dimension.direction)
    ends = sorted((dimension.start, dimension.end), key=axis.along)
    depth = _DEPTH * (axis.along(ends[1]) - axis.along(ends[0])) / 2
    height = dimension.location.text_height
    probes = []
    for point, outward in zip(ends, (-1, 1), strict=True):
        position, across = axis.along(point), axis.across(point)
        edges = faces(axis, position, (across - _REACH * height, across + _REACH * height))
        edges = [edge for edge in edges if edge[1] - edge[0] > _LEAST_EDGE * height]
        nearest = min((distance_to(edge, across) for edge in edges), default=math.inf)
        if nearest <= _REACH * height:
            middles = [sum(edge) / 2 for edge in edges if distance_to(edge, across) <= nearest + snap(dimension)]
            probes.append(
                [_probe(axis, position, middle, outward * min(depth, _DEEPEST * height)) for middle in middles]
            )
        else:  # On the crown of an arc, or on nothing.
            probes.append([_probe(axis, position, across + shift, outward * depth) for shift in (-depth, depth)])
    return probes


def _probe(axis: Axis, position: float, across: float, outward: float) -> Probe:
    return Probe(axis.point(position - outward, across), axis.point(position + outward, across))


def _sound(ends: Sequence[Sequence[Probe]], areas_at: Callable[[list[Point]], dict[int, int]]) -> list[list[Sounding]]:
    """`areas_at` gives, by their place in the list, the area that holds each point. It is asked once, for speed."""
    found = areas_at([point for probes in ends for probe in probes for point in probe])
    places = count()
    return [[(found.get(next(places)), found.get(next(places))) for _ in probes] for probes in ends]


def _sides(soundings: Sequence[Sounding]) -> list[Side]:
    sides = {(True, False): Side.OUTER, (False, True): Side.INNER}
    return [sides.get((within is not None, beyond is not None), Side.UNKNOWN) for within, beyond in soundings]


def _verdict(ends: Sequence[Side], one_is_enough: bool) -> Side:
    if Side.UNKNOWN in ends:
        return _unanimous(ends) if one_is_enough else Side.UNKNOWN
    return ends[0] if ends[0] is ends[-1] else Side.NEITHER


def _is_cut_face(hatch: Hatch, text_height: float) -> bool:
    """A solid fill that is small or round is an arrowhead, a letter or the mark of a hole."""
    if not hatch.solid:
        return True
    (left, bottom, right, top), least = bounds_of(hatch.rings[0]), (_LEAST_FILL * text_height) ** 2
    if (right - left) * (top - bottom) <= least:
        return False
    shape = shapely.Polygon(hatch.rings[0])
    return least < shape.area < _ROUND_FILL * shapely.minimum_bounding_circle(shape).area


class Section:
    """The hatched faces of a layout."""

    def __init__(self, hatches: Sequence[Hatch], text_height: float) -> None:
        self._hatches = [hatch for hatch in hatches if hatch.rings and _is_cut_face(hatch, text_height)]
        self._rings = [[shapely.polygons(ring) for ring in hatch.rings] for hatch in self._hatches]
        self._tree = shapely.STRtree([shapely.multipolygons(rings) for rings in self._rings])
        self._reliable: dict[int, bool] = {}

    def side(self, dimension: Dimension, symmetric: bool) -> Side:
        """One face is enough for a `symmetric` feature, of which a half section shows only one."""
        if not self._hatches:
            return Side.UNKNOWN
        tolerance = _ON_FACE * snap(dimension)

        def faces(axis: Axis, position: float, across: Span) -> list[Span]:
            box = shapely.box(*axis.bounds((position - tolerance, position + tolerance), across))
            rings = [ring for index in self._tree.query(box) for ring in self._hatches[index].rings]
            return [edge for ring in rings for edge in axis.crosswise(ring, position, tolerance)]

        ends = _sound(_probes(dimension, faces), self._cuts_at)
        cuts = [cut for end in ends for cut in end]
        if any(self._differ(*cut) for cut in cuts):
            return Side.BOTH
        if not all(self._is_reliable(index, tolerance) for cut in cuts for index in cut if index is not None):
            return Side.UNKNOWN
        sides = [_sides(end) for end in ends]
        if dimension.type in ROUND:  # A keyway or a cross hole interrupts a circle.
            return _unanimous(sides[0])
        return _verdict([end[0] if len(set(end)) == 1 else Side.UNKNOWN for end in sides], symmetric)

    def is_run_through(self, dimension: Dimension, linework: Linework) -> bool:
        """Whether the edges of a bore go on past the section at both faces: they are those of a shaft inside it."""
        if dimension.type not in STRAIGHT:
            return False
        axis, height = Axis.of(dimension.direction), dimension.location.text_height
        tolerance = _ON_FACE * snap(dimension)
        for point in (dimension.start, dimension.end):
            position = axis.along(point)
            near = self._tree.query(shapely.Point(point), predicate="dwithin", distance=_REACH * height)
            corners = [corner for index in near for ring in self._hatches[index].rings for corner in ring]
            low, high = span_of(map(axis.across, corners or [point]))
            bounds = axis.bounds((position - tolerance, position + tolerance), (low, high))
            strokes = [stroke for stroke in linework.near(dimension.location.layout, bounds) if not stroke.dashed]
            edges = [edge for stroke in strokes for edge in axis.crosswise(stroke.points, position, tolerance)]
            if not any(first < low - height or last > high + height for first, last in edges):
                return False
        return True

    def _cuts_at(self, points: list[Point]) -> dict[int, int]:
        found: dict[int, int] = {}
        for place, index in self._tree.query(shapely.points(points)).T.tolist():
            if np.count_nonzero(shapely.contains_xy(self._rings[index], *points[place])) % 2:
                found.setdefault(place, index)
        return found

    def _differ(self, first: int | None, second: int | None) -> bool:
        """Whether they are cuts through two parts: one part is hatched the same everywhere."""
        if first is None or second is None:
            return False
        one, other = self._hatches[first], self._hatches[second]
        return abs(one.angle - other.angle) > _SAME_ANGLE or not math.isclose(
            one.spacing, other.spacing, rel_tol=_SAME_SPACING
        )

    def _is_reliable(self, index: int, tolerance: float) -> bool:
        """Not if its boundary crosses itself, or it touches another part: what looks empty may then be a shaft."""
        if index not in self._reliable:
            near = self._tree.query(self._tree.geometries[index], predicate="dwithin", distance=tolerance)
            is_sound = all(
                math.isclose(r.area, shapely.make_valid(r).area, rel_tol=_SAME_AREA) for r in self._rings[index]
            )
            self._reliable[index] = is_sound and not any(self._differ(index, other) for other in near)
        return self._reliable[index]


def _lengthened(stroke: Stroke, overrun: float) -> Stroke:
    def past(end: Point, before: Point) -> Point:
        share = overrun / (math.dist(end, before) or math.inf)
        return end[0] + (end[0] - before[0]) * share, end[1] + (end[1] - before[1]) * share

    points = stroke.points
    if points[0] == points[-1]:
        return stroke
    return stroke._replace(points=(past(points[0], points[1]), *points, past(points[-1], points[-2])))


class _Regions(NamedTuple):
    """What the visible lines of one view enclose, without the bare paper inside the sheet's frame."""

    bounds: Bounds
    bodies: shapely.STRtree

    def bodies_at(self, points: list[Point]) -> dict[int, int]:
        return dict(self.bodies.query(shapely.points(points), predicate="within").T.tolist())


class Silhouettes:
    """The outlines of a layout's views. Each view is worked out when a dimension on it is first asked about."""

    def __init__(self, sheet: Sheet, layout: str, linework: Linework) -> None:
        self._layout, self._linework = layout, linework
        self._dimensions = [dimension for dimension in sheet.dimensions if dimension.location.layout == layout]
        self._texts = [(text.location.x, text.location.y) for text in sheet.texts if text.location.layout == layout]
        self._views: list[_Regions] = []
        self._figures: Figures = {}
        self._finest = sorted(self._dimensions, key=snap)[:1]

    def side(self, dimension: Dimension, symmetric: bool) -> Side:
        tolerance = _ON_FACE * snap(dimension)

        def faces(axis: Axis, position: float, across: Span) -> list[Span]:
            near = self._linework.near(self._layout, axis.bounds((position - tolerance, position + tolerance), across))
            return [edge for s in near if not s.dashed for edge in axis.crosswise(s.points, position, tolerance)]

        view = self._view_of(dimension)
        soundings = _sound(_probes(dimension, faces), view.bodies_at)
        side = _verdict([_unanimous(_sides(end)) for end in soundings], one_is_enough=False)
        bodies = [body for end in soundings for sounding in end for body in sounding if body is not None]
        is_pin = symmetric and dimension.type in STRAIGHT
        return Side.UNKNOWN if side is Side.UNKNOWN or self._may_be_opening(view.bodies, bodies, is_pin) else side

    def _view_of(self, dimension: Dimension) -> _Regions:
        for view in self._views:
            if holds(view.bounds, dimension.start, dimension.end):
                return view
        start = bounds_of((dimension.start, dimension.end), _REACH * dimension.location.text_height)
        finest = min((dimension, *self._finest), key=snap)
        extent = view_at(
            self._linework.boxes(self._layout), start, _OVERRUN * finest.location.text_height, self._figures
        )
        strokes = filter(None, (self._linework.geometry.stroke(self._layout, number) for number in extent.numbers))
        regions = _enclosed([s for s in strokes if not s.dashed and s.shape is not Shape.SOLID], finest)
        height = dimension.location.text_height
        is_large = (np.diff(shapely.bounds(regions).reshape(-1, 2, 2), axis=1) >= _LEAST_SHEET * height).all((1, 2))
        paper = [at for at in np.flatnonzero(is_large) if self._is_paper(regions[at], dimension)]
        self._views.append(_Regions(extent.bounds, shapely.STRtree(np.delete(regions, paper))))
        return self._views[-1]

    def _is_paper(self, region: shapely.Polygon, asked: Dimension) -> bool:
        """The inside of a sheet's frame holds views and texts, and nothing is measured from its border."""
        if not region.interiors or not any(holds(region.bounds, text) for text in self._texts):
            return False
        ends = shapely.multipoints([end for item in (asked, *self._dimensions) for end in (item.start, item.end)])
        return not shapely.dwithin(region.exterior, ends, _OVERRUN * asked.location.text_height)

    def _may_be_opening(self, regions: shapely.STRtree, bodies: list[int], may_be_pin: bool) -> bool:
        """A partial view shows a counterbore, a keyed bore or a slot by itself, and it then looks like a body."""
        touching = regions.query(regions.geometries[sorted(set(bodies))], predicate="intersects")[1]
        pieces = regions.geometries[np.unique(touching)]
        areas, hull = shapely.area(pieces), shapely.convex_hull(shapely.multipolygons(pieces))
        area = areas.sum()
        is_blank = bool(((areas >= _CONTOUR * area) & (shapely.get_num_interior_rings(pieces) == 0)).any())
        if area / shapely.minimum_bounding_circle(hull).area > (_ROUNDISH if is_blank else _ROUND):
            return True
        if not is_blank or area <= _CONVEX * hull.area:
            return False
        return not (may_be_pin and any(stroke.dashed for stroke in self._linework.near(self._layout, hull.bounds)))


def _enclosed(strokes: Sequence[Stroke], finest: Dimension) -> NDArray[np.object_]:
    """The regions between the lines. None where so many lines cross that they are a pattern and no outline."""
    lines = line_strings([_lengthened(stroke, _OVERRUN * finest.location.text_height) for stroke in strokes])
    tree, meetings = shapely.STRtree(lines), 0
    for first in range(0, len(lines), _BATCH):
        meetings += tree.query(lines[first : first + _BATCH]).shape[1]
        if meetings > _MOST_MEETINGS:
            return np.empty(0, dtype=object)
    with np.errstate(all="ignore"):  # GEOS overflows on a stray point very far out, and goes on.
        noded = shapely.union_all(lines, grid_size=snap(finest) if snap(finest) > _FINEST_GRID else None)
    return np.asarray(shapely.get_parts(shapely.polygonize(shapely.get_parts(noded))))
