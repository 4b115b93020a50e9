"""Finds room for numbered pins on a picture, where they cover no text and no other pin."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from dimtol.model.location import Bounds, Point, bounds_of, overlap

_CELLS = 40  # along the sheet's longer side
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
        self._side = max(sheet[2] - sheet[0], sheet[3] - sheet[1], 1)
        self._size = self._side / _CELLS
        self._cells: defaultdict[tuple[int, int], list[Bounds]] = defaultdict(list)
        self._last_met = bounds_of(())  # It is likely to be in the way of the next try as well.
        for box in boxes:
            self.add(box)

    def add(self, box: Bounds) -> None:
        for cell in self._cells_of(box):
            self._cells[cell].append(box)

    def is_met(self, box: Bounds, apart_from: Point | None = None) -> bool:
        """Whether it meets any of them, other than those that hold a point."""
        (left, top, right, bottom), last = box, self._last_met
        if not apart_from and left <= last[2] and last[0] <= right and top <= last[3] and last[1] <= bottom:
            return True
        for cell in self._cells_of(box):
            for other in self._cells.get(cell, ()):
                is_met = left <= other[2] and other[0] <= right and top <= other[3] and other[1] <= bottom
                if is_met and not (apart_from and overlap(other, (*apart_from, *apart_from))):
                    self._last_met = other
                    return True
        return False

    def _cells_of(self, box: Bounds) -> Iterable[tuple[int, int]]:
        (left, top, right, bottom), size, side = box, self._size, self._side
        if not (left >= 0 and top >= 0 and right <= side and bottom <= side):
            left, top, right, bottom = (min(max(value, 0), side) for value in box)
        return product(range(int(left / size), int(right / size) + 1), range(int(top / size), int(bottom / size) + 1))


class PinPlacer:
    """All is in the picture's coordinates."""

    def __init__(self, sheet: Bounds, texts: Iterable[Bounds]) -> None:
        self._taken = _Boxes(sheet, texts)

    def place(self, corners: Sequence[Point], radius: float, gap: float, room: Bounds, *, behind: bool) -> Pin | None:
        """Return a pin near a text's box, by choice `behind` the text or else before it. None if there is no room."""
        ways = [(start, way, way / max(abs(way.real), abs(way.imag))) for start, way in _ways_out(corners, behind)]
        left, top, right, bottom = room
        for share, leader, (start, direction, outward) in product(_SHRINKING, _LEADERS, ways):
            size = radius * share
            foot = start + direction * (size * (leader + 0.1) + gap)
            centre, reach = foot + outward * size, size * _CLEARANCE
            box = centre.real - reach, centre.imag - reach, centre.real + reach, centre.imag + reach
            is_inside = left <= box[0] and top <= box[1] and box[2] <= right and box[3] <= bottom
            if is_inside and not self._taken.is_met(box) and not (leader and self._is_crossed(start, foot)):
                self._taken.add(box)
                return Pin(_point(start), _point(foot), _point(outward), size)
        return None

    def _is_crossed(self, start: complex, end: complex) -> bool:
        """The upright box round a slanted text holds the leader's start, and does not count."""
        return self._taken.is_met(bounds_of([_point(start), _point(end)]), apart_from=_point(start))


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
