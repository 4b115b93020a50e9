"""Keeps what is taken on a layout, and tells how cluttered a place for an addition is."""

import math
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cached_property
from itertools import chain, groupby
from typing import Generic, NamedTuple, TypeVar

import numpy as np
import numpy.typing as npt
import shapely

from dimtol.geometry.stroke_index import Linework
from dimtol.model.location import Bounds, Location, Point, bounds_of
from dimtol.model.sheet import Leader, Shape, Sheet, Stroke

Shapes = npt.NDArray[np.object_]
Numbers = npt.NDArray[np.float64]
Item = TypeVar("Item")

_WIDTH_DOUBT = 1.12  # widths are estimates
_EDGE_LENGTH, _EDGE_WIDTH = 0.9, 0.001  # of the sheet
_SMALL_TREE = 64  # to build one anew costs less than to ask one more
_NO_LENGTH = 1e-12
# In text heights.
_TEXT_GAPS, _LINE_GAPS = (0.3, 0.1), (0.15, 0.05)  # the room to leave along and across a text; a mask covers the second
_BRACKET_REACH = 0.75  # from the middle of a line of capitals: brackets hang below it
_LARGEST_ARROWHEAD = 2.5
_HATCH_SPACING = 1.0
_PROBES = np.array([(along, across) for along in np.linspace(0, 1, 10) for across in (0.1, 0.9)])
"""The points at which a box is tried for hatching, in its width and height."""
_CORNERS = np.array([(1.0, -1, -1), (1, 1, -1), (1, 1, 1), (1, -1, 1), (1, -1, -1)])  # centre, along, across


class DrawnLine(NamedTuple):
    points: Sequence[Point]
    is_arrowhead: bool = False
    bears: Location | None = None
    """The text for which it makes way."""


class Clutter(NamedTuple):
    lines: float
    """The length of the lines and the hatching in a box, in text heights."""
    is_hatched: bool = False
    is_taken: bool = False
    """By another text or an arrowhead."""


Overlay = Callable[[Sequence[Location], list[Clutter]], list[Clutter]]
"""Adds to the clutter in boxes what another layout shows at their places."""


class _Index(Generic[Item]):
    """A tree cannot grow, so there are several, and those of like size are merged."""

    def __init__(self, trees: Sequence[tuple[shapely.STRtree, list[Item]]] = ()) -> None:
        self.trees = list(trees)

    def add(self, shapes: Iterable[shapely.Geometry], items: Iterable[Item]) -> None:
        all_shapes, all_items = list(shapes), list(items)
        while len(self.trees) > 1 and len(self.trees[-1][1]) <= max(len(all_items), _SMALL_TREE):
            tree, others = self.trees.pop()
            all_shapes, all_items = [*tree.geometries, *all_shapes], others + all_items
        self.trees.append((shapely.STRtree(all_shapes), all_items))

    def meeting(self, shape: shapely.Geometry, *, exactly: bool = False) -> list[Item]:
        found = ((items, tree.query(shape, "intersects" if exactly else None)) for tree, items in self.trees if items)
        return [items[at] for items, positions in found for at in sorted(positions.tolist())]


class Space:
    def __init__(self, sheet: Sheet, layout: str, lines: Iterable[DrawnLine], stretch: float = 1.0) -> None:
        """`lines` are those of dimensions and leaders. Texts are taken to be `stretch` times as wide as their boxes."""
        self._sheet, self._layout, self._stretch = sheet, layout, stretch
        self._linework = Linework(sheet.geometry)
        places = [
            *(text.location for text in (*sheet.texts, *sheet.own_texts)),
            *(dimension.location for dimension in sheet.dimensions if dimension.text),
            *(frame.location for frame in sheet.tolerances),
        ]
        texts = [place for place in places if place.layout == layout]
        self._texts: _Index[Location] = _Index()
        self._texts.add(_polygons(texts, stretch), texts)
        self._lines: _Index[DrawnLine] = _Index()
        self._overlay: Overlay = lambda boxes, found: found
        self.draw(list(lines))

    def fork(self, overlay: Overlay) -> "Space":
        """A copy in which more can be taken."""
        other = copy(self)
        other._overlay = overlay
        other._texts, other._lines = _Index(self._texts.trees), _Index(self._lines.trees)
        return other

    def take(self, box: Location) -> None:
        self._texts.add(_polygons([box], self._stretch), [box])

    def draw(self, lines: Sequence[DrawnLine]) -> None:
        self._lines.add(_line_strings(lines), lines)

    def slack(self, first: float, second: float) -> float:
        """What to add to the gap between two texts of these widths, for all that is not known about their fonts."""
        return (self._stretch * _WIDTH_DOUBT - 1) * (first + second) / 2

    def clutter(
        self, boxes: Sequence[Location], own: Sequence[Location] = (), growing: Location | None = None
    ) -> list[Clutter]:
        """For boxes of one rotation and text height.

        The texts in `own` are in nobody's way, nor is the line of the dimension whose text is `growing`.
        """
        return self._overlay(boxes, self.own_clutter(boxes, own, growing))

    def own_clutter(
        self, boxes: Sequence[Location], own: Sequence[Location] = (), growing: Location | None = None
    ) -> list[Clutter]:
        """Without what viewports lay over or under the layout."""
        unit, stretch = boxes[0].text_height, self._stretch * _WIDTH_DOUBT
        # A growing text keeps the gap that the drafter left to its own line and arrowheads.
        corners = _corners(boxes, stretch, _LINE_GAPS, 0.0 if growing else _BRACKET_REACH)
        bounds: Bounds = (*corners.min(axis=(0, 1)).tolist(), *corners.max(axis=(0, 1)).tolist())
        region = shapely.box(*bounds)
        lines = [line for line in self._lines.meeting(region) if growing is None or line.bears != growing]
        lines += (DrawnLine(it.points, is_arrowhead(it, unit)) for it in self._linework.near(self._layout, bounds))
        lines += (DrawnLine(ring, True) for ring in self._solids.meeting(region) if _is_small(ring, unit))
        lengths, is_taken = _lengths_within(corners, boxes[0].rotation, lines)
        hatched = self._hatched(corners, region) * [box.width * box.height / unit**2 for box in boxes]
        roomy = shapely.polygons(_corners(boxes, stretch, _TEXT_GAPS, _BRACKET_REACH + _TEXT_GAPS[1]))
        for tree, locations in self._texts.trees:
            hit_boxes, hit_texts = tree.query(roomy, predicate="intersects")
            if own:
                hit_boxes = hit_boxes[[locations[text] not in own for text in hit_texts.tolist()]]
            is_taken[hit_boxes] = True
        totals = (lengths / unit + hatched / _HATCH_SPACING).round(6)
        return list(map(Clutter, totals.tolist(), (hatched > 0).tolist(), is_taken.tolist()))

    def texts_crossed(self, line: Sequence[Point], own: Location) -> int:
        """How many texts a line runs through, other than those of `own`."""
        crossed = self._texts.meeting(shapely.LineString(line), exactly=True)
        return sum(not text.handles or text.handles[0] not in own.handles for text in crossed)

    def first_empty(self, boxes: Sequence[Location]) -> Location | None:
        """The first box that meets neither a text, a line nor hatching."""
        if not boxes:
            return None
        corners = _corners(boxes)
        shapes = np.asarray(shapely.polygons(corners))
        taken = self._hatched(corners, shapely.box(*shapely.total_bounds(shapes))) > 0
        for tree in (*(tree for tree, _ in (*self._texts.trees, *self._lines.trees)), self._strokes):
            left = np.flatnonzero(~taken)
            taken[left[tree.query(shapes[left], predicate="intersects")[0]]] = True
        return None if taken.all() else boxes[int(taken.argmin())]

    def leaders_to(self, text: Location, reach: float) -> list[Leader]:
        """Those that end this near a text."""
        tree, leaders = self._leaders
        return [leaders[at] for at in sorted(tree.query(_polygons([text])[0], "dwithin", reach).tolist())]

    def extents(self) -> Bounds:
        """Of everything on the layout."""
        shapes = [shape for tree, _ in (*self._texts.trees, *self._lines.trees) for shape in tree.geometries]
        return _total([*shapes, *_line_strings(self._outermost_strokes)] or [shapely.Point(0, 0)])

    def frame(self, inside: Sequence[Location]) -> Bounds:
        """The sheet that these stand on: all lines that span them from side to side. Else the extents."""
        left, bottom, right, top = _total(_polygons(inside))
        lines = self._strokes.geometries
        x0, y0, x1, y1 = shapely.bounds(lines).reshape(-1, 4).T
        spanning = lines[((x0 <= left) & (x1 >= right)) | ((y0 <= bottom) & (y1 >= top))]
        frame = _total(spanning) if len(spanning) else (left, bottom, right, top)
        is_round_them = frame[0] < left and frame[1] < bottom and frame[2] > right and frame[3] > top
        return frame if is_round_them else self.extents()

    def is_off_sheet(self, box: Location) -> bool:
        """Whether it reaches past the outermost lines, where those are the edge of a sheet."""
        if self._edge is None:
            return False
        (left, bottom, right, top), edge = box.bounds(), self._edge
        return left < edge[0] or bottom < edge[1] or right > edge[2] or top > edge[3]

    @cached_property
    def _edge(self) -> Bounds | None:
        """The extents of the line work, if long lines run along at least three of their sides."""
        boxes = np.asarray(self._sheet.geometry.extents(self._layout)).reshape(-1, 4)
        if not self._outermost_strokes:
            return None
        edge = _total(_line_strings(self._outermost_strokes))
        size = np.subtract(edge[2:], edge[:2])
        is_long = boxes[:, 2:] - boxes[:, :2] > _EDGE_LENGTH * size
        is_outermost = np.abs(boxes - edge) < _EDGE_WIDTH * size.max()
        return edge if (is_outermost & is_long[:, [1, 0, 1, 0]]).any(axis=0).sum() >= 3 else None

    def _hatched(self, corners: Numbers, region: shapely.Geometry) -> Numbers:
        """The share of each box that is hatched."""
        nearby = self._hatches.meeting(region)
        if not nearby:
            return np.zeros(len(corners))
        first = corners[:, :1]
        along, across = corners[:, 1:2] - first, corners[:, 3:4] - first
        x, y = np.moveaxis(first + along * _PROBES[:, :1] + across * _PROBES[:, 1:], -1, 0)
        hatched = np.zeros(x.shape, dtype=bool)
        for _, rings in groupby(nearby, key=lambda ring: ring[0]):
            hatched |= np.logical_xor.reduce([shapely.contains_xy(ring, x, y) for _, ring in rings])
        return np.asarray(hatched.mean(axis=1))

    @cached_property
    def _hatches(self) -> _Index[tuple[int, shapely.Polygon]]:
        """Each ring, with the number of its hatch."""
        hatches = (hatch for hatch in self._sheet.geometry.hatches(self._layout) if not hatch.solid)
        rings = [(number, shapely.Polygon(ring)) for number, hatch in enumerate(hatches) for ring in hatch.rings]
        return _Index([(shapely.STRtree([ring for _, ring in rings]), rings)])

    @cached_property
    def _solids(self) -> _Index[Sequence[Point]]:
        """The rings of solid hatches: arrowheads, logos and backgrounds."""
        hatches = (hatch for hatch in self._sheet.geometry.hatches(self._layout) if hatch.solid)
        rings = [DrawnLine(ring) for hatch in hatches for ring in hatch.rings]
        return _Index([(shapely.STRtree(_line_strings(rings)), [ring.points for ring in rings])])

    @cached_property
    def _leaders(self) -> tuple[shapely.STRtree, list[Leader]]:
        leaders = [leader for leader in self._sheet.leaders if leader.layout == self._layout]
        return shapely.STRtree([shapely.Point(leader.points[-1]) for leader in leaders]), leaders

    @cached_property
    def _strokes(self) -> shapely.STRtree:
        """This decodes every stroke, which only a fits table needs."""
        return shapely.STRtree(_line_strings(self._sheet.geometry.strokes(self._layout)))

    @cached_property
    def _outermost_strokes(self) -> list[Stroke]:
        """On each side, strokes are decoded from the outside in until no box of one reaches farther."""
        geometry, found = self._sheet.geometry, []
        boxes = np.asarray(geometry.extents(self._layout)).reshape(-1, 4)
        for side, sign in enumerate((1, 1, -1, -1)):
            edges, outermost = sign * boxes[:, side], math.inf
            for number in np.argsort(edges).tolist():
                if edges[number] >= outermost:
                    break
                if stroke := geometry.stroke(self._layout, number):
                    found.append(stroke)
                    outermost = min(outermost, sign * bounds_of(stroke.points)[side])
        return found


def is_arrowhead(stroke: Stroke, unit: float) -> bool:
    """A small solid or triangle."""
    is_triangle = len(stroke.points) == 4 and stroke.points[0] == stroke.points[-1]
    return (stroke.shape is Shape.SOLID or is_triangle) and _is_small(stroke.points, unit)


def _is_small(points: Sequence[Point], unit: float) -> bool:
    left, bottom, right, top = bounds_of(points)
    return math.hypot(right - left, top - bottom) < _LARGEST_ARROWHEAD * unit


def _corners(boxes: Sequence[Location], stretch: float = 1.0, gaps: Point = (0.0, 0.0), reach: float = 0.0) -> Numbers:
    """Five for each box, the first repeated."""
    rows = []
    for box in boxes:
        cos, sin, unit = math.cos(math.radians(box.rotation)), math.sin(math.radians(box.rotation)), box.text_height
        along, across = box.width / 2 * stretch + gaps[0] * unit, max(box.height / 2 + gaps[1] * unit, reach * unit)
        rows.append((box.x, box.y, along * cos, along * sin, -across * sin, across * cos))
    return np.asarray(_CORNERS @ np.array(rows).reshape(-1, 3, 2))


def _line_strings(lines: Sequence[Stroke | DrawnLine]) -> Shapes:
    points = np.array([point for line in lines for point in line.points]).reshape(-1, 2)
    owners = np.repeat(np.arange(len(lines)), [len(line.points) for line in lines])
    return np.asarray(shapely.linestrings(points, indices=owners) if lines else [], dtype=object)


def _polygons(boxes: Sequence[Location], stretch: float = 1.0) -> Shapes:
    return np.asarray(shapely.polygons(_corners(boxes, stretch)), dtype=object)


def _lengths_within(
    corners: Numbers, rotation: float, lines: Sequence[DrawnLine]
) -> tuple[Numbers, npt.NDArray[np.bool_]]:
    """For each box, the length of the lines in it, and whether one is of an arrowhead.

    Each segment is clipped to each box (Liang and Barsky), which is many times faster than shapely's overlay.
    """
    if not lines:
        return np.zeros(len(corners)), np.zeros(len(corners), dtype=bool)
    counts = [len(line.points) for line in lines]
    points = np.fromiter(chain.from_iterable(chain.from_iterable(line.points for line in lines)), float).reshape(-1, 2)
    cos, sin = math.cos(math.radians(rotation)), math.sin(math.radians(rotation))
    axes = np.array([[cos, -sin], [sin, cos]])
    points, lows, highs = points @ axes, corners[:, 0] @ axes, corners[:, 2] @ axes
    starts, ends = points[:-1], points[1:]
    is_near = ((np.maximum(starts, ends) >= lows.min(axis=0)) & (np.minimum(starts, ends) <= highs.max(axis=0))).all(1)
    is_near[np.cumsum(counts)[:-1] - 1] = False  # from the end of one line to the start of the next
    starts, steps = starts[is_near], (ends - starts)[is_near]
    rates = 1 / np.where(np.abs(steps) < _NO_LENGTH, _NO_LENGTH, steps)
    first, second = (lows[:, None] - starts) * rates, (highs[:, None] - starts) * rates
    near, far = np.minimum(first, second), np.maximum(first, second)
    enters, leaves = np.maximum(near[..., 0], near[..., 1]), np.minimum(far[..., 0], far[..., 1])
    lengths = np.maximum(np.minimum(leaves, 1) - np.maximum(enters, 0), 0) * np.hypot(*steps.T)
    return lengths.sum(axis=1), lengths @ np.repeat([line.is_arrowhead for line in lines], counts)[:-1][is_near] > 0


def _total(shapes: Iterable[shapely.Geometry]) -> Bounds:
    left, bottom, right, top = shapely.total_bounds(list(shapes)).tolist()
    return left, bottom, right, top
