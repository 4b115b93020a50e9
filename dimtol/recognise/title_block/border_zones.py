"""Finds the grid of letters and numbers in a sheet's border (ISO 5457), and the zone in which a point lies."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from dimtol.model.location import Location, Point
from dimtol.model.sheet import Sheet, Text

# In text heights.
_IN_LINE = 0.6
_NARROWEST_ZONE = 5
_MOST_ZONES = 40
_UNEVEN = 2.2  # the widest step between labels over the narrowest: the zones at the corners take what is left
_CORNER_REACH = 1.3  # steps, from the last label to the other side of the border
_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_LEFT_OUT = "IO"  # by ISO 5457, and not by everyone
_FEWEST_ALONE = 3  # labels of a side that the opposite side does not repeat


@dataclass(frozen=True)
class _Side:
    """The labels along one edge."""

    labels: tuple[Text, ...]
    along: tuple[float, ...]
    """Rising."""
    across: float

    @cached_property
    def step(self) -> float:
        steps = [after - before for before, after in pairwise(self.along)]
        return median(steps[1:-1] or steps)

    @cached_property
    def _edges(self) -> list[float]:
        """The zones at the corners differ in width, so their labels do not tell where they end."""
        edges, inner = [(before + after) / 2 for before, after in pairwise(self.along)], self.along[1:-1]
        if len(inner) > 1:
            edges[0], edges[-1] = inner[0] - self.step / 2, inner[-1] + self.step / 2
        return edges

    def label_at(self, along: float) -> str | None:
        is_inside = self.along[0] - self.step < along < self.along[-1] + self.step
        return self.labels[bisect(self._edges, along)].text if is_inside else None

    def ends_at(self, other: "_Side") -> bool:
        gap = max(self.along[0] - other.across, other.across - self.along[-1])
        return 0 < gap < _CORNER_REACH * self.step


class Border(NamedTuple):
    layout: str
    columns: _Side
    rows: _Side

    def zone_at(self, point: Point) -> str | None:
        column, row = self.columns.label_at(point[0]), self.rows.label_at(point[1])
        return "".join(sorted((column, row), key=str.isdigit)) if column and row else None


def find_borders(sheet: Sheet) -> tuple[list[Border], set[Text]]:
    """Return the borders, and the texts that label their zones."""
    kinds: defaultdict[tuple[str, bool], list[Text]] = defaultdict(list)
    for text in sheet.texts:
        if len(text.text) <= 2 and _rank(text):
            kinds[text.location.layout, text.text.isdigit()].append(text)
    borders: list[Border] = []
    labels: set[Text] = set()
    for (layout, numbered), texts in kinds.items():
        others = kinds.get((layout, not numbered), [])
        level = list(_sides(texts, upright=False)) if len(others) > 1 else []
        upright = list(_sides(others, upright=True)) if level else []
        for columns in _credible(level):
            for rows in _credible(upright):
                if columns.ends_at(rows) and rows.ends_at(columns):
                    borders.append(Border(layout, columns, rows))
                    labels.update(columns.labels, rows.labels)
    return sorted(borders, key=lambda border: -len(border.columns.labels) - len(border.rows.labels)), labels


def zone_of(location: Location, borders: Sequence[Border], sheet: Sheet) -> str | None:
    """Model space is in the zone in which a viewport shows it."""
    if not (borders and location.placed):
        return None
    point = location.x, location.y
    places: list[tuple[str, Point | None]] = [(location.layout, point)]
    if location.layout == sheet.layouts[0]:
        places += [(viewport.layout, viewport.paper_point(point)) for viewport in sheet.viewports]
    zones = (border.zone_at(at) for layout, at in places for border in borders if at and border.layout == layout)
    return next(filter(None, zones), None)


def _rank(text: Text) -> int:
    """1 for `1` and `A`, and 0 for what labels no zone."""
    if text.text.isdecimal():
        return int(text.text) if int(text.text) <= _MOST_ZONES else 0
    return _LETTERS.find(text.text) + 1 if len(text.text) == 1 else 0


def _sides(texts: Sequence[Text], *, upright: bool) -> Iterator[_Side]:
    def place(text: Text) -> Point:
        return (text.location.y, text.location.x) if upright else (text.location.x, text.location.y)

    lines: list[list[Text]] = []
    for text in sorted(texts, key=lambda text: place(text)[1]):
        if not lines or place(text)[1] - place(lines[-1][-1])[1] > _IN_LINE * text.location.text_height:
            lines.append([])
        lines[-1].append(text)
    for line in lines:
        for run in _runs(sorted(line, key=place)):
            along = tuple(place(text)[0] for text in run)
            steps = [after - before for before, after in pairwise(along)]
            if min(steps) > _NARROWEST_ZONE * run[0].location.text_height and max(steps) < _UNEVEN * min(steps):
                yield _Side(tuple(run), along, place(run[0])[1])


def _runs(line: Sequence[Text]) -> Iterator[list[Text]]:
    """Yield the labels that count on from 1 or A, in either direction and in one lettering."""
    for index in (index for index, text in enumerate(line) if _rank(text) == 1):
        for direction in (1, -1):
            run = [line[index]]
            height = run[0].location.text_height
            for text in (
                text for text in line[index::direction][1:] if abs(text.location.text_height - height) < 0.1 * height
            ):
                step = _rank(text) - _rank(run[-1])
                if step == 1 or (step == 2 and not text.text.isdigit() and _LETTERS[_rank(text) - 2] in _LEFT_OUT):
                    run.append(text)
                elif step:
                    break
            if len(run) > 1:
                yield run[::direction]


def _credible(sides: Sequence[_Side]) -> list[_Side]:
    def is_repeated(side: _Side) -> bool:
        return any(other is not side and abs(other.along[0] - side.along[0]) < side.step / 4 for other in sides)

    return [side for side in sides if len(side.labels) >= _FEWEST_ALONE or is_repeated(side)]
