"""Finds the cells that the rules of a form make. Lengths are in heights of a caption."""

from dimtol.geometry.surroundings import View, centre, holds
from dimtol.model.location import Bounds, Point
from dimtol.model.sheet import Text

_STRAIGHT = 0.05  # how far a rule may be off level or upright
_SHORTEST_RULE = 0.9  # strokes of letters and logos are shorter
_STEP = 0.3  # over a rule, into the next cell
_HIGHEST_CELL = 30


class Form:
    """The rules and texts within a box."""

    def __init__(self, view: View, box: Bounds) -> None:
        self._view = view
        self._box = box
        self._cells: dict[Point, Bounds | None] = {}
        self.boxes = {text: view.box(text.location) for text in view.texts(box)}

    def cell_at(self, point: Point) -> Bounds | None:
        if point not in self._cells:
            x, y = point
            down = self._rules_round(point, (x, y - _HIGHEST_CELL, x, y + _HIGHEST_CELL), axis=1)
            is_low = down and down[1] - down[0] <= _HIGHEST_CELL
            across = self._rules_round(point, (self._box[0], y, self._box[2], y), axis=0) if is_low else None
            self._cells[point] = (across[0], down[0], across[1], down[1]) if across and down else None
        return self._cells[point]

    def _rules_round(self, point: Point, line: Bounds, axis: int) -> tuple[float, float] | None:
        """Where the line through the point crosses the nearest rule on each side. Only those strokes are decoded."""
        at, along = point[axis], point[1 - axis]
        crossed = [
            start[axis]
            for mark in self._view.strokes(line)
            for start, end in mark.segments()
            if abs(start[axis] - end[axis]) < _STRAIGHT and abs(start[1 - axis] - end[1 - axis]) > _SHORTEST_RULE
            if (start[1 - axis] - along) * (end[1 - axis] - along) <= 0
        ]
        before, after = [each for each in crossed if each <= at], [each for each in crossed if each > at]
        return (max(before), min(after)) if before and after else None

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
