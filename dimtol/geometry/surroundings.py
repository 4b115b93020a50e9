"""What is drawn round a text, seen from the text: its centre is the origin, it reads along x, and it is 1 high."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import chain, pairwise
from typing import Generic, NamedTuple, TypeVar

import shapely
from shapely.geometry.base import BaseGeometry

from dimtol.geometry.box_index import BoxIndex
from dimtol.geometry.stroke_index import Linework
from dimtol.model.location import Bounds, Location, Point, bounds_of, overlap
from dimtol.model.sheet import Hatch, Leader, Shape, Sheet, Text

Item = TypeVar("Item")
GAP = 0.1
"""Lines that come within twice this of each other meet."""
_FEW_ITEMS = 80  # up to here a plain loop finds them sooner than numpy does
_SMALLEST_RING = 4  # points: a triangle, closed


class Mark(NamedTuple):
    """A stroke, a leader or a filled area."""

    lines: tuple[Sequence[Point], ...]
    handles: tuple[str, ...]
    filled: bool = False
    is_leader: bool = False

    @property
    def bounds(self) -> Bounds:
        return bounds_of(chain.from_iterable(self.lines))

    def segments(self) -> Iterator[tuple[Point, Point]]:
        return chain.from_iterable(map(pairwise, self.lines))

    def ink(self) -> BaseGeometry:
        rings: list[BaseGeometry] = [
            shapely.buffer(shapely.polygons(line), 0)
            for line in self.lines
            if self.filled and len(line) >= _SMALLEST_RING
        ]
        area = reduce(BaseGeometry.symmetric_difference, rings) if rings else None
        return area or shapely.MultiLineString([line for line in self.lines if len(line) > 1])


class Index(Generic[Item]):
    """Finds items by their bounds. A layout is indexed when it is first asked for."""

    def __init__(self, items: Callable[[str], Iterable[Item]], bounds: Callable[[Item], Bounds]) -> None:
        self._items = items
        self._bounds = bounds
        self._layouts: dict[str, tuple[list[Item], list[Bounds] | BoxIndex]] = {}

    @classmethod
    def of(cls, items: Iterable[Item], location: Callable[[Item], Location]) -> "Index[Item]":
        layouts: defaultdict[str, list[Item]] = defaultdict(list)
        for item in items:
            layouts[location(item).layout].append(item)
        return cls(layouts.__getitem__, lambda item: location(item).bounds())

    def near(self, layout: str, bounds: Bounds) -> list[Item]:
        if layout not in self._layouts:
            items = list(self._items(layout))
            boxes = list(map(self._bounds, items))
            self._layouts[layout] = items, BoxIndex(boxes) if len(boxes) > _FEW_ITEMS else boxes
        items, index = self._layouts[layout]
        if isinstance(index, BoxIndex):
            return [items[number] for number in index.meeting(bounds).tolist()]
        left, bottom, right, top = bounds
        return [
            items[number]
            for number, box in enumerate(index)
            if box[0] <= right and left <= box[2] and box[1] <= top and bottom <= box[3]
        ]


class Surroundings:
    """A sheet's texts, leaders and line work, to be looked at from one text after another."""

    def __init__(self, sheet: Sheet, linework: Linework) -> None:
        self.linework = linework
        self.texts = Index.of(sheet.texts, lambda text: text.location)
        self.leaders: Index[Leader] = Index(
            lambda layout: (leader for leader in sheet.leaders if leader.layout == layout),
            lambda leader: bounds_of(leader.points),
        )
        self.fills: Index[Hatch] = Index(
            lambda layout: sheet.geometry.fills(layout),
            lambda hatch: bounds_of(chain.from_iterable(hatch.rings)),
        )


class View:
    def __init__(self, surroundings: Surroundings, origin: Location) -> None:
        self._surroundings = surroundings
        self.origin = origin
        self._unit = origin.text_height or 1.0
        angle = math.radians(origin.rotation)
        self._cos, self._sin = math.cos(angle) / self._unit, math.sin(angle) / self._unit

    def seen(self, points: Iterable[Point]) -> list[Point]:
        cos, sin, left, bottom = self._cos, self._sin, self.origin.x, self.origin.y
        return [((x - left) * cos + (y - bottom) * sin, (y - bottom) * cos - (x - left) * sin) for x, y in points]

    def box(self, location: Location) -> Bounds:
        return bounds_of(self.seen(location.corners()))

    def location(self, box: Bounds, handles: Iterable[str] = ()) -> Location:
        """On the sheet."""
        left, bottom, right, top = (side * self._unit for side in box)
        x, y = self.origin.point((left + right) / 2, (bottom + top) / 2)
        handles = tuple(dict.fromkeys(handles))
        return replace(self.origin, handles=handles, x=x, y=y, width=right - left, height=top - bottom)

    def texts(self, box: Bounds) -> list[Text]:
        near = self._surroundings.texts.near(*self._on_sheet(box))
        # The index knows only upright boxes, which are far larger than slanted ones.
        return [text for text in near if overlap(self.box(text.location), box)] if self.origin.rotation % 90 else near

    def strokes(self, box: Bounds) -> list[Mark]:
        """Without centre lines and hidden edges."""
        return [
            Mark((self.seen(stroke.points),), stroke.handles, stroke.shape is Shape.SOLID)
            for stroke in self._surroundings.linework.near(*self._on_sheet(box))
            if not stroke.dashed
        ]

    def leaders(self, box: Bounds) -> list[Mark]:
        leaders = self.leader_entities(box)
        return [Mark((self.seen(leader.points),), leader.handles, is_leader=True) for leader in leaders]

    def leader_entities(self, box: Bounds) -> list[Leader]:
        return self._surroundings.leaders.near(*self._on_sheet(box))

    def fills(self, box: Bounds) -> list[Mark]:
        fills = self._surroundings.fills.near(*self._on_sheet(box))
        return [Mark(tuple(map(self.seen, hatch.rings)), hatch.handles, filled=True) for hatch in fills]

    def _on_sheet(self, box: Bounds) -> tuple[str, Bounds]:
        left, bottom, right, top = box
        cos, sin, x, y = self._cos * self._unit**2, self._sin * self._unit**2, self.origin.x, self.origin.y
        corners = (left, bottom), (left, top), (right, bottom), (right, top)
        return self.origin.layout, bounds_of([(x + u * cos - v * sin, y + u * sin + v * cos) for u, v in corners])


def grown(box: Bounds, margin: float) -> Bounds:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def centre(box: Bounds) -> Point:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def holds(box: Bounds, *points: Point) -> bool:
    for x, y in points:  # noqa: SIM110 - mostly one point, for which `all` takes twice as long
        if not (box[0] <= x <= box[2] and box[1] <= y <= box[3]):
            return False
    return True
