"""Sorts characteristics into the order in which they are numbered."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import median
from typing import Protocol, TypeVar

from dimtol.model.frame import Frame
from dimtol.model.location import Location, Point

_BAND = 6  # text heights: about as much as the eye takes in on one sweep across the sheet
_DECIMALS = 6  # of coordinates, so that rounding noise in a file decides nothing
_FARTHEST_HOME = 40  # text heights: from farther off, the whole view has been moved since


class _Placed(Protocol):
    @property
    def location(self) -> Location: ...


Item = TypeVar("Item", bound=_Placed)


def reading_order(items: Iterable[Item], layouts: Sequence[str], homes: Mapping[str, Point] = {}) -> list[Item]:
    """Layout by layout, from the top down in bands, and from left to right in each band.

    The sizes of one note and the rows of one frame stay together, in the order given. A size whose text
    dimtol has lengthened counts at its home, so that a copy is numbered as its original is.
    """
    by_layout: dict[str, dict[Hashable, list[Item]]] = {layout: {} for layout in layouts}
    for item in items:
        together = item.stack if isinstance(item, Frame) else item.location
        by_layout.setdefault(item.location.layout, {}).setdefault(together, []).append(item)
    return [
        item
        for groups in by_layout.values()
        for band in _bands([(_at_home(group[0].location, homes), group) for group in groups.values()])
        for _, group in sorted(band, key=lambda placed: round(placed[0].x, _DECIMALS))
        for item in group
    ]


def _at_home(location: Location, homes: Mapping[str, Point]) -> Location:
    home = next((homes[handle] for handle in location.handles if handle in homes), None)
    if home is None or math.dist(home, (location.x, location.y)) > _FARTHEST_HOME * location.text_height:
        return location
    return replace(location, x=home[0], y=home[1])


def _bands(groups: list[tuple[Location, list[Item]]]) -> list[list[tuple[Location, list[Item]]]]:
    if not groups:
        return []
    depth = _BAND * median(location.text_height for location, _ in groups)
    bands: list[list[tuple[Location, list[Item]]]] = []
    for location, group in sorted(groups, key=lambda placed: -round(placed[0].y, _DECIMALS)):
        if not bands or round(bands[-1][0][0].y - location.y - depth, _DECIMALS) > 0:
            bands.append([])
        bands[-1].append((location, group))
    return bands
