"""Finds room for numbered pins on a picture, where they cover no text and no other pin."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from dimtol.model.location import Bounds, Point, bounds_of, overlap

_CELLS = 80  # along the sheet's longer side
_LEADERS = (0, 1, 2.2, 4, 7)  # the lengths that are tried, in radii
_SHRINKING = (1, 0.75, 0.5, 0.3, 0.15)  # of the wanted radius, where there is no room for it
_CLEARANCE = 1.08  # radii from a pin's centre that stay free


class Pin(NamedTuple):
    start: Point
    """Of its leader, on the box of its text."""
    foot: Point
    """Where the leader meets the pin. In a close view the pin shrinks towards this point."""
    outward: Point
    """From the foot to the centre, in radii."""
    radius: float


class _Boxes:
    """Boxes in a grid, to find those at a place quickly."""

    def __init__(self, sheet: Bounds, boxes: Iterable[Bounds] = ()) -> None:
        self._size = max(sheet[2] - sheet[0], sheet[3] - sheet[1], 1) / _CELLS
        self._cells: defaultdict[tuple[int, int], list[Bounds]] = defaultdict(list)
        for box in boxes:
            self.add(box)

    def add(self, box: Bounds) -> None:
        for cell in self._cells_of(box):
            self._cells[cell].append(box)

    def meeting(self, box: Bounds) -> Iterator[Bounds]:
        return (other for cell in self._cells_of(box) for other in self._cells.get(cell, ()) if overlap(box, other))

    def _cells_of(self, box: Bounds) -> Iterable[tuple[int, int]]:
        left, top, right, bottom = (int(min(max(value / self._size, 0), _CELLS)) for value in box)
        return product(range(left, right + 1), range(top, bottom + 1))


class PinPlacer:
    """All is in the picture's coordinates."""

    def __init__(self, sheet: Bounds, texts: Iterable[Bounds]) -> None:
        self._taken = _Boxes(sheet, texts)

    def place(self, corners: Sequence[Point], radius: float, gap: float, room: Bounds, *, behind: bool) -> Pin | None:
        """Return a pin near a text's box, by choice `behind` the text or else before it. None if there is no room."""
        ways = _ways_out(corners, behind)
        for share, leader, (start, direction) in product(_SHRINKING, _LEADERS, ways):
            size = radius * share
            outward = direction / max(abs(direction.real), abs(direction.imag))
            foot = start + direction * (size * (leader + 0.1) + gap)
            box = bounds_of([_point(foot + outward * size)], size * _CLEARANCE)
            if self._is_free(box, room) and not (leader and self._is_crossed(_point(start), _point(foot))):
                self._taken.add(box)
                return Pin(_point(start), _point(foot), _point(outward), size)
        return None

    def _is_free(self, box: Bounds, room: Bounds) -> bool:
        left, top, right, bottom = room
        is_inside = left <= box[0] and top <= box[1] and box[2] <= right and box[3] <= bottom
        return is_inside and not any(self._taken.meeting(box))

    def _is_crossed(self, start: Point, end: Point) -> bool:
        """The upright box round a slanted text holds the leader's start, and does not count."""
        return any(not overlap(box, (*start, *start)) for box in self._taken.meeting(bounds_of([start, end])))


def _ways_out(corners: Sequence[Point], behind: bool) -> list[tuple[complex, complex]]:
    """Return the middles of the box's sides, then its corners, each with the direction away from it."""
    bottom_left, bottom_right, top_right, top_left = (complex(*corner) for corner in corners)
    along = (bottom_right - bottom_left) / (abs(bottom_right - bottom_left) or 1) or 1
    up = along * -1j
    ends = [((bottom_left + top_left) / 2, -along), ((bottom_right + top_right) / 2, along)]
    return [
        *(reversed(ends) if behind else ends),
        ((top_left + top_right) / 2, up),
        ((bottom_left + bottom_right) / 2, -up),
        *((top_right, up + along), (top_left, up - along), (bottom_right, along - up), (bottom_left, -along - up)),
    ]


def _point(value: complex) -> Point:
    return value.real, value.imag
