"""Finds the texts that stand in one row or column, at any rotation."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray

from dimtol.geometry.axis import Axis
from dimtol.geometry.box_index import BoxIndex
from dimtol.model.location import Location
from dimtol.model.sheet import Dimension, Text

Part = TypeVar("Part", bound=Text | Dimension)

# Lengths are in text heights.
_WORD_GAP = 1.6  # two blanks, and the error of an estimated width
_LINE_GAP = 1.3  # the usual leading is 0.67
_TOUCHING = 0.25
_OFF_LINE = 0.4
_WIDTH_ERROR = 0.1  # share of a text's length by which its end can be misjudged
_SHARED_HEIGHT = 0.25  # share of the smaller text that is level with the other
_RAISED = -0.2  # a small deviation can stand clear above its size
_SMALLEST = 0.35  # the height of the smallest deviation, against its nominal size
_ALIKE = 0.85  # heights in this ratio look the same
_PARALLEL = 2.0  # degrees
_SPLIT_NUMBER = re.compile(r"\d[.,]\n\d|\d\n[.,]\d|\d\n(?!0\b)\d")


@dataclass(frozen=True, slots=True, eq=False)
class Phrase(Generic[Part]):
    """One or more texts that read as one."""

    text: str
    location: Location
    parts: tuple[Part, ...]


Accepts = Callable[[Phrase[Part], Phrase[Part]], bool]
"""Whether the second phrase can follow the first, going by what they say."""


class _Box(NamedTuple):
    """In axes turned to the reading direction."""

    left: float
    bottom: float
    right: float
    top: float
    text_height: float


def rows(phrases: Sequence[Phrase[Part]], accepts: Accepts[Part]) -> list[list[Phrase[Part]]]:
    """Runs of phrases that stand side by side, each from left to right."""
    return _chains(phrases, _distance_along, lambda a, b: "\n" not in a.text + b.text and accepts(a, b))


def columns(phrases: Sequence[Phrase[Part]], accepts: Accepts[Part]) -> list[list[Phrase[Part]]]:
    """Runs of phrases that stand one under the other, each from the top down."""
    return _chains(phrases, _distance_down, accepts)


def merged(phrases: Sequence[Phrase[Part]], text: str) -> Phrase[Part]:
    first, *others = phrases
    if not others and text == first.text:
        return first
    location = first.location.joined(*(other.location for other in others)) if others else first.location
    return Phrase(text, location, tuple(part for phrase in phrases for part in phrase.parts))


def as_line(row: Sequence[Phrase[Part]]) -> Phrase[Part]:
    if len(row) == 1:
        return row[0]
    blanks = ["", *("" if is_split(*pair) else " " for pair in pairwise(row))]
    return merged(row, "".join(blank + phrase.text for blank, phrase in zip(blanks, row, strict=True)))


def is_split(first: Phrase[Part], second: Phrase[Part]) -> bool:
    """Whether two neighbours are one number or word: exploding cuts where a font changes, a plotter at each letter."""
    if not (len(first.text) == len(second.text) == 1 or _SPLIT_NUMBER.search(f"{first.text}\n{second.text}")):
        return False
    a, b = first.location, second.location
    return abs(gap_between(a, b)) < _TOUCHING and is_level(a, b) and same_height(a, b)


def gap_between(first: Location, second: Location) -> float:
    """Along the reading direction, in text heights."""
    return (first.offset((second.x, second.y))[0] - (first.width + second.width) / 2) / first.text_height


def is_level(first: Location, second: Location) -> bool:
    return abs(first.offset((second.x, second.y))[1]) < _OFF_LINE * first.text_height


def same_height(a: Location | _Box, b: Location | _Box) -> bool:
    return min(a.text_height, b.text_height) >= _ALIKE * max(a.text_height, b.text_height)


def neighbours(these: Sequence[Location], those: Sequence[Location], reach: float) -> Iterator[tuple[int, int]]:
    """The indexes of each two places, one from either list, that are within `reach` text heights of the first."""
    if these and those:
        wide, others = _corners(these, reach), _corners(those, 0)
        firsts, seconds = BoxIndex(_bounds(others)).pairs(_bounds(wide))
        if len(firsts):
            meet = shapely.intersects(shapely.polygons(wide[firsts]), shapely.polygons(others[seconds]))
            pairs = sorted(zip(firsts[meet].tolist(), seconds[meet].tolist(), strict=True))
            yield from ((this, that) for this, that in pairs if these[this].layout == those[that].layout)


def _corners(places: Sequence[Location], margin: float) -> NDArray[np.float64]:
    """Of the boxes, each wider all round by a margin in its text heights."""
    sizes = [(at.x, at.y, at.width, at.height, at.rotation, at.text_height) for at in places]
    x, y, width, height, rotation, text_height = np.array(sizes).T[:, :, None]
    along = (width / 2 + margin * text_height) * (-1, 1, 1, -1)
    up = (height / 2 + margin * text_height) * (-1, -1, 1, 1)
    cos, sin = np.cos(np.radians(rotation)), np.sin(np.radians(rotation))
    return np.dstack((x + along * cos - up * sin, y + along * sin + up * cos))


def _bounds(corners: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.hstack((corners.min(axis=1), corners.max(axis=1)))


def _chains(
    phrases: Sequence[Phrase[Part]], distance: Callable[[_Box, _Box], float | None], accepts: Accepts[Part]
) -> list[list[Phrase[Part]]]:
    """Links the nearest pairs first. Each phrase has at most one before it and one after it."""
    links = [
        (apart, first, second)
        for first, second, a, b in _close_pairs([phrase.location for phrase in phrases])
        if (apart := distance(a, b)) is not None and accepts(phrases[first], phrases[second])
    ]
    following: dict[int, int] = {}
    led: set[int] = set()
    for _, first, second in sorted(links):
        if first not in following and second not in led:
            following[first] = second
            led.add(second)
    chains = [[index] for index in range(len(phrases)) if index not in led]
    for run in chains:
        while run[-1] in following:
            run.append(following[run[-1]])
    return [list(map(phrases.__getitem__, run)) for run in chains]


def _close_pairs(places: Sequence[Location]) -> Iterator[tuple[int, int, _Box, _Box]]:
    """Pairs that read in one direction, with the second close to the right of the first or under it."""
    for group in _by_direction(places):
        if len(group) < 2:
            continue
        sides = _boxes([places[index] for index in group])
        left, bottom, right, top, height = sides
        slack = _WIDTH_ERROR * (right - left)
        index = BoxIndex(np.column_stack((left - slack - height, bottom, right, top)))
        reach = np.column_stack((left, bottom - _LINE_GAP * height, right + slack + _WORD_GAP * height, top))
        firsts, seconds = index.pairs(reach)
        differ = firsts != seconds
        pairs = list(zip(firsts[differ].tolist(), seconds[differ].tolist(), strict=True))
        boxes = list(map(_Box._make, sides.T.tolist())) if pairs else []
        for first, second in pairs:
            yield group[first], group[second], boxes[first], boxes[second]


def _by_direction(places: Sequence[Location]) -> Iterator[list[int]]:
    by_layout: defaultdict[str, list[tuple[float, int]]] = defaultdict(list)
    for index, place in enumerate(places):
        if place.text_height > 0:
            by_layout[place.layout].append(((place.rotation + _PARALLEL / 2) % 360, index))
    for directions in by_layout.values():
        group: list[int] = []
        start = 0.0
        for direction, index in sorted(directions):
            if direction - start > _PARALLEL:
                yield group
                group, start = [], direction
            group.append(index)
        yield group


def _boxes(places: Sequence[Location]) -> NDArray[np.float64]:
    """Return a row for each field of `_Box`, in the direction of the first place."""
    x, y, width, height, text_height = np.array([(at.x, at.y, at.width, at.height, at.text_height) for at in places]).T
    axis = Axis.of(places[0].rotation)
    x, y = axis.along((x, y)), axis.across((x, y))
    return np.array((x - width / 2, y - height / 2, x + width / 2, y + height / 2, text_height))


def _distance_along(a: _Box, b: _Box) -> float | None:
    smaller, larger = sorted((a.text_height, b.text_height))
    if b.left <= a.left or b.left + b.right <= a.left + a.right or smaller < _SMALLEST * larger:
        return None
    level = min(a.top, b.top) - max(a.bottom, b.bottom)
    gap, slack = b.left - a.right, _WIDTH_ERROR * (a.right - a.left)
    least_level = _SHARED_HEIGHT if same_height(a, b) or b.text_height == larger else _RAISED
    if level < least_level * smaller or not -larger - 3 * slack < gap < _WORD_GAP * larger + slack:
        return None
    return b.left - a.left + abs(a.bottom - b.bottom)


def _distance_down(a: _Box, b: _Box) -> float | None:
    gap = a.bottom - b.top
    overlap = min(a.right, b.right) - max(a.left, b.left)
    if b.top >= a.top or not same_height(a, b) or not -_TOUCHING < gap / a.text_height < _LINE_GAP:
        return None
    return gap if overlap > min(a.right - a.left, b.right - b.left) / 2 else None
