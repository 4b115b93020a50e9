"""Gathers the rows of frames that stand on each other."""

from collections.abc import Sequence
from typing import Protocol, TypeVar

from dimtol.geometry.surroundings import Index
from dimtol.model.location import Location

# In text heights. Inventor leaves over half of one between frames that are stacked.
_WIDEST_GAP = 0.75
_MOST_INDENT = 1.5
_MOST_TURN = 3  # degrees


class Placed(Protocol):
    @property
    def location(self) -> Location: ...


Item = TypeVar("Item", bound=Placed)


def stacked(rows: Sequence[Item]) -> list[list[Item]]:
    """Each stack from the top down."""
    if len(rows) < 2:
        return [[row] for row in rows]
    index = Index.of(range(len(rows)), lambda number: rows[number].location)
    below: dict[int, int] = {}
    hanging: set[int] = set()
    for number, row in enumerate(rows):
        box = row.location
        for other in index.near(box.layout, box.bounds(_WIDEST_GAP * box.text_height)):
            if other not in hanging and _stands_on(box, rows[other].location):
                below[number] = other
                hanging.add(other)
                break
    stacks = [[number] for number in range(len(rows)) if number not in hanging]
    for stack in stacks:
        while stack[-1] in below:
            stack.append(below[stack[-1]])
    return [[rows[number] for number in stack] for stack in stacks]


def reads_alike(one: Location, other: Location) -> bool:
    return abs((one.rotation - other.rotation + 180) % 360 - 180) < _MOST_TURN


def gap_between(upper: Location, lower: Location) -> float:
    return -upper.offset((lower.x, lower.y))[1] - (upper.height + lower.height) / 2


def _stands_on(upper: Location, lower: Location) -> bool:
    along, across = upper.offset((lower.x, lower.y))
    indent = abs(abs(along) - abs(upper.width - lower.width) / 2)  # of the left or the right ends
    is_close = across < 0 and abs(gap_between(upper, lower)) < _WIDEST_GAP * upper.text_height
    return reads_alike(upper, lower) and is_close and indent < _MOST_INDENT * upper.text_height
