"""Keeps what is taken on a layout, and finds the best free place for an addition."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import groupby, pairwise

import numpy as np
import numpy.typing as npt
import shapely

from dimtol.geometry.stroke_index import Linework, line_strings
from dimtol.model.location import Bounds, Location, Point
from dimtol.model.sheet import STRAIGHT, Dimension, DimensionType, Leader, Sheet

Shapes = npt.NDArray[np.object_]
Segment = tuple[Point, Point]

_GAP_ALONG, _GAP_ACROSS = 0.3, 0.1  # the room to leave round a text, in its heights
_WIDTH_DOUBT = 1.12  # widths are estimates
_NO_LENGTH = 1e-12
# In text heights.
_BRACKET_REACH = 0.85  # from the middle of a line of capitals: brackets hang below it
_OVERSHOOT = 0.5  # of an extension line past its dimension line
_ARROW_LENGTH, _ARROW_HALF_WIDTH = 1.0, 0.15
_HATCH_SPACING = 1.0
_PROBES = np.array([(along, across) for along in np.linspace(0.05, 0.95, 10) for across in (0.25, 0.75)])
"""The points at which a box is tried for hatching, in its width and height."""


class Space:
    def __init__(self, sheet: Sheet, layout: str, stretch: float = 1.0) -> None:
        """Texts are taken to be `stretch` times as wide as their boxes."""
        self._sheet, self._layout, self._stretch = sheet, layout, stretch
        self._linework = Linework(sheet.geometry)
        places = [
            *(text.location for text in (*sheet.texts, *sheet.own_texts)),
            *(dimension.location for dimension in sheet.dimensions if dimension.text),
            *(frame.location for frame in sheet.tolerances),
        ]
        self._texts = [place for place in places if place.layout == layout]
        # A tree cannot grow, so there are several, and those of like size are merged.
        self._trees = [(shapely.STRtree(_polygons(self._texts, stretch)), self._texts)]

    def take(self, box: Location) -> None:
        boxes = [box]
        while len(self._trees) > 1 and len(self._trees[-1][1]) <= len(boxes):
            boxes += self._trees.pop()[1]
        self._trees.append((shapely.STRtree(_polygons(boxes, self._stretch)), boxes))

    def slack(self, first: float, second: float) -> float:
        """What to add to the gap between two texts of these widths, for all that is not known about their fonts."""
        return (self._stretch * _WIDTH_DOUBT - 1) * (first + second) / 2

    def clutter(self, boxes: Sequence[Location], growing: Location | None = None) -> npt.NDArray[np.float64]:
        """For each box, the length of the lines and the hatching in it, in text heights. All have one rotation.

        The line of the dimension whose text is `growing` makes way for it, and does not count.
        """
        shapes, unit = _polygons(boxes), boxes[0].text_height
        bounds, (tree, bearing) = _total([shapes]), self._annotation_lines
        nearby = [at for at in sorted(tree.query(shapely.box(*bounds)).tolist()) if bearing.get(growing) != at]
        lines = [*tree.geometries[nearby], *line_strings(self._linework.near(self._layout, bounds))]
        hatched = self._hatched(shapes) * shapely.area(shapes) / (_HATCH_SPACING * unit)
        return np.asarray((_lengths_within(boxes, lines) + hatched) / unit).round(6)

    def costs(
        self, boxes: Sequence[Location], own: Sequence[Location] = (), growing: Location | None = None
    ) -> list[float]:
        """The clutter in each box; infinite where it comes too near a text other than those in `own`."""
        roomy = _polygons(boxes, self._stretch * _WIDTH_DOUBT, gaps=True)
        costs = self.clutter(boxes, growing)
        for tree, locations in self._trees:
            hit_boxes, hit_texts = tree.query(roomy, predicate="intersects")
            for text in set(hit_texts.tolist()):
                if locations[text] not in own:
                    costs[hit_boxes[hit_texts == text]] = np.inf
        return list(costs.tolist())

    def texts_crossed(self, line: Sequence[Point], own: Location) -> int:
        """How many texts a line runs through, other than those of `own`."""
        shape = shapely.LineString(line)
        crossed = (texts[at] for tree, texts in self._trees for at in tree.query(shape, "intersects").tolist())
        return sum(not text.handles or text.handles[0] not in own.handles for text in crossed)

    def first_empty(self, boxes: Sequence[Location]) -> Location | None:
        """The first box that meets neither a text, a line nor hatching."""
        if not boxes:
            return None
        shapes = _polygons(boxes)
        taken = self._hatched(shapes) > 0
        for tree in (*(tree for tree, _ in self._trees), self._all_lines):
            left = np.flatnonzero(~taken)
            taken[left[tree.query(shapes[left], predicate="intersects")[0]]] = True
        return None if taken.all() else boxes[int(taken.argmin())]

    def leaders_to(self, text: Location, reach: float) -> list[Leader]:
        """Those that end this near a text."""
        tree, leaders = self._leaders
        return [leaders[at] for at in sorted(tree.query(_polygons([text])[0], "dwithin", reach).tolist())]

    def extents(self) -> Bounds:
        """Of everything on the layout."""
        return _total([self._all_lines.geometries, *(tree.geometries for tree, _ in self._trees)])

    def frame(self, inside: Sequence[Location]) -> Bounds:
        """The sheet that these stand on: all lines that span them from side to side. Else the extents."""
        left, bottom, right, top = _total([_polygons(inside)])
        lines = self._all_lines.geometries
        x0, y0, x1, y1 = shapely.bounds(lines).T
        spanning = lines[((x0 <= left) & (x1 >= right)) | ((y0 <= bottom) & (y1 >= top))]
        frame = _total([spanning]) if len(spanning) else (left, bottom, right, top)
        is_round_them = frame[0] < left and frame[1] < bottom and frame[2] > right and frame[3] > top
        return frame if is_round_them else self.extents()

    def _hatched(self, shapes: Shapes) -> npt.NDArray[np.float64]:
        """The share of each box that is hatched."""
        tree, owners = self._hatch_rings
        corners = shapely.get_coordinates(shapes).reshape(-1, 5, 1, 2)
        first, along, across = corners[:, 0], corners[:, 1] - corners[:, 0], corners[:, 3] - corners[:, 0]
        x, y = np.moveaxis(first + along * _PROBES[:, :1] + across * _PROBES[:, 1:], -1, 0)
        hatched = np.zeros(x.shape, dtype=bool)
        nearby = sorted(tree.query(shapely.box(*shapely.total_bounds(shapes))).tolist())
        for _, rings in groupby(nearby, key=owners.__getitem__):
            hatched |= np.logical_xor.reduce([shapely.contains_xy(tree.geometries[ring], x, y) for ring in rings])
        return np.asarray(hatched.mean(axis=1))

    @cached_property
    def _hatch_rings(self) -> tuple[shapely.STRtree, list[int]]:
        """With the number of each one's hatch. Solid ones are left out: they are arrowheads, logos and backgrounds."""
        hatches = (hatch for hatch in self._sheet.geometry.hatches(self._layout) if not hatch.solid)
        rings = [(number, ring) for number, hatch in enumerate(hatches) for ring in hatch.rings]
        return shapely.STRtree([shapely.Polygon(ring) for _, ring in rings]), [number for number, _ in rings]

    @cached_property
    def _leaders(self) -> tuple[shapely.STRtree, list[Leader]]:
        leaders = [leader for leader in self._sheet.leaders if leader.layout == self._layout]
        return shapely.STRtree([shapely.Point(leader.points[-1]) for leader in leaders]), leaders

    @cached_property
    def _annotation_lines(self) -> tuple[shapely.STRtree, dict[Location | None, int]]:
        """Of leaders and dimensions, which the sheet's strokes leave out; and the one that bears each text."""
        segments = [line for leader in self._leaders[1] for line in pairwise(leader.points)]
        bearing: dict[Location | None, int] = {}
        for dimension in self._sheet.dimensions:
            if dimension.location.layout == self._layout:
                bearing[dimension.location] = len(segments)
                segments += _dimension_lines(dimension)
        return shapely.STRtree(np.asarray(shapely.linestrings(np.array(segments).reshape(-1, 2, 2)))), bearing

    @cached_property
    def _all_lines(self) -> shapely.STRtree:
        """This decodes every stroke, which only a fits table and a legend need."""
        strokes = line_strings(self._sheet.geometry.strokes(self._layout))
        return shapely.STRtree([*self._annotation_lines[0].geometries, *strokes])


def _polygons(boxes: Sequence[Location], stretch: float = 1.0, *, gaps: bool = False) -> Shapes:
    numbers = [(box.x, box.y, box.width / 2, box.height / 2, box.rotation, box.text_height) for box in boxes]
    x, y, along, across, rotation, unit = np.array(numbers).reshape(-1, 6).T[:, :, None]
    along = along * stretch
    if gaps:
        along, across = along + _GAP_ALONG * unit, np.maximum(across + _GAP_ACROSS * unit, _BRACKET_REACH * unit)
    # Closed here, so that a box with no size has five points too.
    along, across = along * np.array([-1, 1, 1, -1, -1]), across * np.array([-1, -1, 1, 1, -1])
    cos, sin = np.cos(np.radians(rotation)), np.sin(np.radians(rotation))
    corners = np.stack([x + along * cos - across * sin, y + along * sin + across * cos], axis=-1)
    return np.asarray(shapely.polygons(corners), dtype=object)


def _lengths_within(boxes: Sequence[Location], lines: Sequence[shapely.LineString]) -> npt.NDArray[np.float64]:
    """Clips each segment to each box (Liang and Barsky), which is many times faster than shapely's overlay."""
    turn = np.radians(boxes[0].rotation)
    axes = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]])
    points, owners = shapely.get_coordinates(lines, return_index=True)
    points, is_segment = points @ axes, owners[1:] == owners[:-1]
    starts, steps = points[:-1][is_segment], np.diff(points, axis=0)[is_segment]
    centres = (np.array([(box.x, box.y) for box in boxes]) @ axes)[:, None]
    halves = np.array([(box.width / 2, box.height / 2) for box in boxes])[:, None]
    rates = 1 / np.where(np.abs(steps) < _NO_LENGTH, _NO_LENGTH, steps)
    first, second = (centres - halves - starts) * rates, (centres + halves - starts) * rates
    enters, leaves = np.minimum(first, second).max(axis=2).clip(0, 1), np.maximum(first, second).min(axis=2).clip(0, 1)
    return np.asarray(((leaves - enters).clip(0) * np.hypot(*steps.T)).sum(axis=1), dtype=np.float64)


def _total(groups: Iterable[Shapes]) -> Bounds:
    left, bottom, right, top = shapely.total_bounds(np.concatenate(list(groups))).tolist()
    return left, bottom, right, top


def _dimension_lines(dimension: Dimension) -> Iterator[Segment]:
    """First the line that bears the text; then a straight dimension's extension lines and arrowheads."""
    text, unit = dimension.location, dimension.location.text_height
    if dimension.type not in STRAIGHT:
        centre = text.x, text.y
        is_arc = dimension.type in (DimensionType.ANGULAR, DimensionType.ARC_LENGTH)
        yield centre if is_arc else min(dimension.start, dimension.end, key=partial(math.dist, centre)), centre
        return
    line = Location(x=dimension.line_point[0], y=dimension.line_point[1], rotation=dimension.direction)
    ends = [line.offset(dimension.start), line.offset(dimension.end)]
    alongs = [ends[0][0], ends[1][0], line.offset((text.x, text.y))[0]]
    yield line.point(min(alongs), 0.0), line.point(max(alongs), 0.0)
    for point, (along, off), (other, _) in zip((dimension.start, dimension.end), ends, reversed(ends), strict=True):
        yield point, line.point(along, -math.copysign(_OVERSHOOT * unit, off))
        tail = along + math.copysign(_ARROW_LENGTH * unit, other - along)
        yield from ((line.point(along, 0.0), line.point(tail, side * _ARROW_HALF_WIDTH * unit)) for side in (-1, 0, 1))
