"""Keeps what is taken on a layout, and tells how cluttered a place for an addition is."""

import math
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cache, cached_property, partial
from itertools import groupby
from typing import NamedTuple

import numpy as np
import numpy.typing as npt
import shapely

from dimtol.geometry.box_index import BoxIndex
from dimtol.geometry.growing_index import GrowingIndex
from dimtol.geometry.line_lengths import lengths_within, segments_of
from dimtol.geometry.turned_boxes import (
    Numbers,
    Shapes,
    bounds_round,
    corners_of,
    halves_of,
    polygons_of,
    stretched_bounds,
    upright_limits,
)
from dimtol.model.location import Bounds, Location, Point, bounds_of
from dimtol.model.sheet import Geometry, Leader, Shape, Sheet, Stroke

_Ring = tuple[int, shapely.Polygon]
"""Of a hatch, with the number of that."""

_WIDTH_DOUBT = 1.12  # widths are estimates
_EDGE_LENGTH, _EDGE_WIDTH = 0.9, 0.001  # of the sheet
# In text heights.
_TEXT_GAPS, _LINE_GAPS = (0.3, 0.1), (0.15, 0.05)  # the room to leave along and across a text; a mask covers the second
_BRACKET_REACH = 0.75  # from the middle of a line of capitals: brackets hang below it
_TEXT_REACH = _BRACKET_REACH + _TEXT_GAPS[1]
_LARGEST_ARROWHEAD = 2.5
_HATCH_SPACING = 1.0
_PROBES = np.array([(along, across) for along in np.linspace(0, 1, 10) for across in (0.1, 0.9)])
"""The points at which a box is tried for hatching, in its width and height."""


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


class Space:
    def __init__(self, sheet: Sheet, layout: str, lines: Iterable[DrawnLine], stretch: float = 1.0) -> None:
        """`lines` are those of dimensions and leaders. Texts are taken to be `stretch` times as wide as their boxes."""
        self._sheet, self._layout, self._stretch = sheet, layout, stretch
        self._segments_of_stroke = cache(partial(_segments_of_stroke, sheet.geometry, layout))
        self._stroke_boxes = cache(lambda: BoxIndex(sheet.geometry.extents(layout)))
        places = [
            *(text.location for text in (*sheet.texts, *sheet.own_texts)),
            *(dimension.location for dimension in sheet.dimensions if dimension.text),
            *(frame.location for frame in sheet.tolerances),
        ]
        self._texts: GrowingIndex[tuple[Location, Bounds]] = GrowingIndex()
        self._lines: GrowingIndex[tuple[DrawnLine, bytes]] = GrowingIndex()
        self._overlay: Overlay = lambda boxes, found: found
        self.take(*(place for place in places if place.layout == layout))
        self.draw(list(lines))

    def fork(self, overlay: Overlay) -> "Space":
        """A copy in which more can be taken."""
        other = copy(self)
        other._overlay = overlay
        other._texts, other._lines = GrowingIndex(self._texts.parts), GrowingIndex(self._lines.parts)
        return other

    def take(self, *boxes: Location) -> None:
        bounds = [stretched_bounds(box, self._stretch) for box in boxes]
        self._texts.add(bounds, zip(boxes, bounds, strict=True))

    def draw(self, lines: Sequence[DrawnLine]) -> None:
        segments = (segments_of(line.points, 0.0 if line.is_arrowhead else math.inf) for line in lines)
        self._lines.add([bounds_of(line.points) for line in lines], zip(lines, segments, strict=True))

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
        unit, rotation, stretch = boxes[0].text_height, boxes[0].rotation, self._stretch * _WIDTH_DOUBT
        columns = np.array([(box.x, box.y, box.width, box.height) for box in boxes]).T.copy()
        centres, sides = columns[:2], columns[2:]
        # A growing text keeps the gap that the drafter left to its own line and arrowheads.
        halves = halves_of(sides, unit, stretch, _LINE_GAPS, 0.0 if growing else _BRACKET_REACH)
        bounds = bounds_round(*upright_limits(centres, halves, rotation))
        lengths, is_taken = lengths_within(
            self._segments(bounds, unit, growing), centres, halves, rotation, _LARGEST_ARROWHEAD * unit
        )
        totals, is_hatched = lengths / unit, [False] * len(boxes)
        if rings := self._hatches.meeting(bounds):
            shares = _hatched(corners_of(boxes, stretch, _LINE_GAPS, 0.0 if growing else _BRACKET_REACH), rings)
            hatched = shares * (sides[0] / unit) * (sides[1] / unit)
            totals, is_hatched = totals + hatched / _HATCH_SPACING, (hatched > 0).tolist()
        roomy = upright_limits(centres, halves_of(sides, unit, stretch, _TEXT_GAPS, _TEXT_REACH), rotation)
        is_taken |= self._meet_texts(boxes, *roomy, own)
        return list(map(Clutter, totals.round(6).tolist(), is_hatched, is_taken.tolist()))

    def _segments(self, bounds: Bounds, unit: float, growing: Location | None) -> bytes:
        """Of all the lines that may run through the bounds."""
        found = [packed for line, packed in self._lines.meeting(bounds) if growing is None or line.bears != growing]
        found += map(self._segments_of_stroke, self._stroke_boxes().meeting(bounds).tolist())
        found += (
            segments_of(ring, 0.0) for ring, size in self._solids.meeting(bounds) if size < _LARGEST_ARROWHEAD * unit
        )
        return b"".join(found)

    def _meet_texts(
        self, boxes: Sequence[Location], lows: Numbers, highs: Numbers, own: Sequence[Location]
    ) -> npt.NDArray[np.bool_]:
        """For each box with its room, of which the bounds are given."""
        near = [text for text in self._texts.meeting(bounds_round(lows, highs)) if text[0] not in own]
        others = np.array([bounds for _, bounds in near]).reshape(-1, 4).T[:, None]
        meet = np.logical_and.reduce((lows[..., None] <= others[2:]) & (highs[..., None] >= others[:2]))
        slanted = [at for at, (text, _) in enumerate(near) if text.rotation % 90 or boxes[0].rotation % 90]
        if slanted and meet[:, slanted].any():  # Their bounds are larger than they are.
            roomy = shapely.polygons(corners_of(boxes, self._stretch * _WIDTH_DOUBT, _TEXT_GAPS, _TEXT_REACH))
            texts = polygons_of([near[at][0] for at in slanted], self._stretch)
            meet[:, slanted] = shapely.intersects(np.asarray(roomy)[:, None], texts)
        return np.asarray(meet.any(axis=1))

    def texts_crossed(self, line: Sequence[Point], own: Location) -> int:
        """How many texts a line runs through, other than those of `own`."""
        near = (text for text, _ in self._texts.meeting(bounds_of(line)))
        if others := [text for text in near if not text.handles or text.handles[0] not in own.handles]:
            return int(shapely.intersects(shapely.LineString(line), polygons_of(others, self._stretch)).sum())
        return 0

    def first_empty(self, boxes: Sequence[Location]) -> Location | None:
        """The first box that meets neither a text, a line nor hatching."""
        if not boxes:
            return None
        corners = corners_of(boxes)
        shapes = np.asarray(shapely.polygons(corners))
        taken = _hatched(corners, self._hatches.meeting(_total(shapes))) > 0
        for tree in (shapely.STRtree(self._shapes()), self._strokes):
            left = np.flatnonzero(~taken)
            taken[left[tree.query(shapes[left], predicate="intersects")[0]]] = True
        return None if taken.all() else boxes[int(taken.argmin())]

    def leaders_to(self, text: Location, reach: float) -> list[Leader]:
        """Those that end this near a text."""
        tree, leaders = self._leaders
        return [leaders[at] for at in sorted(tree.query(polygons_of([text])[0], "dwithin", reach).tolist())]

    def extents(self) -> Bounds:
        """Of everything on the layout."""
        return _total([*self._shapes(), *_line_strings(self._outermost_strokes)] or [shapely.Point(0, 0)])

    def _shapes(self) -> list[shapely.Geometry]:
        """Of the texts and of the drawn lines."""
        texts, lines = [text for text, _ in self._texts], [line for line, _ in self._lines]
        return [*polygons_of(texts, self._stretch), *_line_strings(lines)]

    def frame(self, inside: Sequence[Location]) -> Bounds:
        """The sheet that these stand on: all lines that span them from side to side. Else the extents."""
        left, bottom, right, top = _total(polygons_of(inside))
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

    @cached_property
    def _hatches(self) -> GrowingIndex[_Ring]:
        hatches = (hatch for hatch in self._sheet.geometry.hatches(self._layout) if not hatch.solid)
        rings = [(number, ring) for number, hatch in enumerate(hatches) for ring in hatch.rings]
        polygons = [shapely.Polygon(ring) for _, ring in rings]
        shapely.prepare(polygons)
        index: GrowingIndex[_Ring] = GrowingIndex()
        index.add([bounds_of(ring) for _, ring in rings], zip((number for number, _ in rings), polygons, strict=True))
        return index

    @cached_property
    def _solids(self) -> GrowingIndex[tuple[Sequence[Point], float]]:
        """The rings of solid hatches, with their sizes: arrowheads, logos and backgrounds."""
        rings = [ring for hatch in self._sheet.geometry.hatches(self._layout) if hatch.solid for ring in hatch.rings]
        bounds = list(map(bounds_of, rings))
        index: GrowingIndex[tuple[Sequence[Point], float]] = GrowingIndex()
        index.add(bounds, zip(rings, map(_diagonal, bounds), strict=True))
        return index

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
    return _size_as_arrowhead(stroke) < _LARGEST_ARROWHEAD * unit


def _size_as_arrowhead(stroke: Stroke) -> float:
    is_triangle = len(stroke.points) == 4 and stroke.points[0] == stroke.points[-1]
    return _diagonal(bounds_of(stroke.points)) if stroke.shape is Shape.SOLID or is_triangle else math.inf


def _diagonal(bounds: Bounds) -> float:
    return math.dist(bounds[:2], bounds[2:])


def _segments_of_stroke(geometry: Geometry, layout: str, number: int) -> bytes:
    stroke = geometry.stroke(layout, number)
    return segments_of(stroke.points, _size_as_arrowhead(stroke)) if stroke else b""


def _hatched(corners: Numbers, nearby: Iterable[_Ring]) -> Numbers:
    """The share of each box that is hatched."""
    first = corners[:, :1]
    along, across = corners[:, 1:2] - first, corners[:, 3:4] - first
    probes = first + along * _PROBES[:, :1] + across * _PROBES[:, 1:]
    x, y = probes[..., 0], probes[..., 1]
    hatched = np.zeros(x.shape, dtype=bool)
    for _, rings in groupby(nearby, key=lambda ring: ring[0]):
        hatched |= np.logical_xor.reduce([shapely.contains_xy(ring, x, y) for _, ring in rings])
    return np.asarray(hatched.mean(axis=1))


def _line_strings(lines: Sequence[Stroke | DrawnLine]) -> Shapes:
    points = np.array([point for line in lines for point in line.points]).reshape(-1, 2)
    owners = np.repeat(np.arange(len(lines)), [len(line.points) for line in lines])
    return np.asarray(shapely.linestrings(points, indices=owners) if lines else [], dtype=object)


def _total(shapes: Iterable[shapely.Geometry]) -> Bounds:
    left, bottom, right, top = shapely.total_bounds(list(shapes)).tolist()
    return left, bottom, right, top
