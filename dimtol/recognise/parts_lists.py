"""Finds parts lists by their heads, and by the whole numbers that follow each other under or over them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dimtol.geometry.axis import Axis
from dimtol.model.sheet import Text
from dimtol.recognise.sheet_words import meanings_of

_LONGEST_HEAD = 20  # characters
_HEADS = frozenset({"item", "quantity", "column"})
# In heights of the head's letters.
_HEAD_ROW = 2.0  # how far one head can stand over another
_WIDEST_COLUMN = 45
_ROW_PITCH = 7.0  # the most from one number to the next: a row can be empty, or have several lines
_FEWEST_ROWS = 2


class PartsList(NamedTuple):
    texts: list[Text]
    items: set[int]
    """Its item numbers."""


class _Cell(NamedTuple):
    text: Text
    along: float
    across: float


def find_parts_lists(texts: Sequence[Text]) -> Iterator[PartsList]:
    heads = {text: kinds for text in texts if len(text.text) <= _LONGEST_HEAD and (kinds := _head_kinds(text.text))}
    sheets: defaultdict[tuple[str, int], list[Text]] = defaultdict(list)
    for text in texts if any("quantity" in kinds for kinds in heads.values()) else ():
        sheets[text.location.layout, round(text.location.rotation) % 360].append(text)
    for (_, rotation), alike in sheets.items():
        axis = Axis.of(rotation)
        centres = ((text, (text.location.x, text.location.y)) for text in alike)
        cells = sorted((_Cell(text, axis.along(at), axis.across(at)) for text, at in centres), key=lambda c: c.along)
        head_cells = [cell for cell in cells if cell.text in heads]
        for quantity in (cell for cell in head_cells if "quantity" in heads[cell.text]):
            row = _head_row(quantity, head_cells)
            items = [cell for cell in row if "item" in heads[cell.text]]
            if len(row) > 2 or items:
                yield from _lists(
                    row,
                    min(items, key=lambda cell: abs(cell.along - quantity.along), default=None) or quantity,
                    bool(items),
                    cells,
                )


def _head_kinds(text: str) -> frozenset[str]:
    return frozenset() if any(map(str.isdigit, text)) else meanings_of(text.partition("(")[0]) & _HEADS


def _head_row(quantity: _Cell, heads: Sequence[_Cell]) -> list[_Cell]:
    height = quantity.text.location.text_height
    level = [cell for cell in heads if abs(cell.across - quantity.across) <= _HEAD_ROW * height]
    first = last = level.index(quantity)
    while first and level[first].along - level[first - 1].along < _WIDEST_COLUMN * height:
        first -= 1
    while last + 1 < len(level) and level[last + 1].along - level[last].along < _WIDEST_COLUMN * height:
        last += 1
    return level[first : last + 1]


def _lists(row: Sequence[_Cell], head: _Cell, has_items: bool, cells: Sequence[_Cell]) -> Iterator[PartsList]:
    """Follow the whole numbers in the column of one head, upward and downward."""
    height = head.text.location.text_height
    half = head.text.location.width / 2 + height
    column = [cell for cell in cells if abs(cell.along - head.along) < half and cell.text.text.rstrip(".").isdecimal()]
    left, right = row[0].along - _half(row[0]) - 2 * height, row[-1].along + _half(row[-1]) + 2 * height
    for way in (1, -1):
        numbers, reached = [], 0.0
        for away, cell in sorted(((way * (cell.across - head.across), cell) for cell in column), key=lambda c: c[0]):
            if height / 2 < away < reached + _ROW_PITCH * height:
                numbers.append(int(cell.text.text.rstrip(".")))
                reached = away
        if len(numbers) >= _FEWEST_ROWS:
            inside = [
                cell.text
                for cell in cells
                if left < cell.along < right and 0 < way * (cell.across - head.across) < reached + height
            ]
            yield PartsList(inside, set(numbers) if has_items else set())


def _half(cell: _Cell) -> float:
    return cell.text.location.width / 2
