"""Finds the cells that the rules of a form make. Lengths are in heights of a caption."""

from collections.abc import Iterable
from typing import NamedTuple

from dimtol.geometry.surroundings import View, centre, holds
from dimtol.model.location import Bounds, Point
from dimtol.model.sheet import Text

_STRAIGHT = 0.05  # how far a rule may be off level or upright
_SHORTEST_RULE = 0.9  # strokes of letters and logos are shorter
_STEP = 0.3  # over a rule, into the next cell
_HIGHEST_CELL = 30


class _Rule(NamedTuple):
    at: float
    start: float
    end: float


class Form:
    """The rules and texts within a box."""

    def __init__(self, view: View, box: Bounds) -> None:
        self._level: list[_Rule] = []
        self._upright: list[_Rule] = []
        for (x1, y1), (x2, y2) in (segment for mark in view.strokes(box) for segment in mark.segments()):
            if abs(y2 - y1) < _STRAIGHT and abs(x2 - x1) > _SHORTEST_RULE:
                self._level.append(_Rule(y1, min(x1, x2), max(x1, x2)))
            elif abs(x2 - x1) < _STRAIGHT and abs(y2 - y1) > _SHORTEST_RULE:
                self._upright.append(_Rule(x1, min(y1, y2), max(y1, y2)))
        self.boxes = {text: view.box(text.location) for text in view.texts(box)}

    def cell_at(self, point: Point) -> Bounds | None:
        x, y = point
        across, down = _between(self._upright, x, y), _between(self._level, y, x)
        if not (across and down) or down[1] - down[0] > _HIGHEST_CELL:
            return None
        return across[0], down[0], across[1], down[1]

    def cell_of(self, text: Text) -> Bounds | None:
        return self.cell_at(centre(self.boxes[text]))

    def beside(self, cell: Bounds, right: int = 0, up: int = 0) -> Bounds | None:
        """Return the next cell to the right (1) or left (-1), or above (1) or below (-1)."""
        x, y = centre(cell)
        return self.cell_at((x + right * (x - cell[0] + _STEP), y + up * (y - cell[1] + _STEP)))

    def texts_in(self, cell: Bounds | None) -> list[Text]:
        """Return them from the top down."""
        inside = [text for text, box in self.boxes.items() if cell and holds(cell, centre(box))]
        return sorted(inside, key=lambda text: (-round(centre(self.boxes[text])[1]), self.boxes[text][0]))


def level_with(one: Bounds, other: Bounds) -> bool:
    return abs(one[1] - other[1]) + abs(one[3] - other[3]) < 2 * _STEP


def in_column_with(one: Bounds, other: Bounds) -> bool:
    return abs(one[0] - other[0]) + abs(one[2] - other[2]) < 2 * _STEP


def _between(rules: Iterable[_Rule], at: float, along: float) -> tuple[float, float] | None:
    crossed = [rule.at for rule in rules if rule.start <= along <= rule.end]
    before, after = [each for each in crossed if each <= at], [each for each in crossed if each > at]
    return (max(before), min(after)) if before and after else None
