"""Finds the dimensions of one feature whose limits exclude each other."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from dimtol.geometry.axis import ROUND, Axis, circle_of, snap
from dimtol.geometry.dimension_chains import between_same_faces, graphs, part_faces
from dimtol.geometry.views import Measured
from dimtol.model.callout import Kind, Side
from dimtol.model.sheet import STRAIGHT, Dimension, DimensionType, StrokeIndex
from dimtol.model.size import Size, Source

_INFINITY = Decimal("Infinity")
_SAME_LENGTH = 1e-5
_OTHER_MEANING = 1.9  # a value that is twice the other, or more, is a half dimension or in another unit


class Conflict(NamedTuple):
    lower: Size
    upper: Size
    certain: bool


def find_conflicts(items: Sequence[Measured], linework: StrokeIndex) -> Iterator[Conflict]:
    limited = [item for item in items if item.is_length and _bounds(item.size) != (-_INFINITY, _INFINITY)]
    for graph in graphs(limited):
        same_place = (group for group in between_same_faces(graph.links) if len(group) > 1)
        suspects = [link for group in same_place if _furthest_apart([link.item for link in group]) for link in group]
        part_faces(graph, suspects, linework)
        for group in between_same_faces(suspects):
            yield from _conflict([link.item for link in group])
    circles: defaultdict[Hashable, list[Measured]] = defaultdict(list)
    for item in limited:
        if item.dimension.type in ROUND:
            (x, y), radius = circle_of(item.dimension)
            place = (round(x, 4), round(y, 4), round(radius, 4))
            circles[item.dimension.location.layout, item.size.kind, place].append(item)
    for same_circle in circles.values():
        yield from _conflict(same_circle)


def _bounds(size: Size) -> tuple[Decimal, Decimal]:
    lower, upper = size.lower_limit, size.upper_limit
    return -_INFINITY if lower is None else lower, _INFINITY if upper is None else upper


def _furthest_apart(items: Sequence[Measured]) -> tuple[Measured, Measured] | None:
    """The lowest zone and the highest, if there is room between them."""
    # A plain value that repeats a toleranced one asks for nothing of its own.
    own = {item.written for item in items if item.size.source is not Source.GENERAL}
    binding = [item for item in items if item.size.source is not Source.GENERAL or item.written not in own]
    lowest = min(binding, key=lambda item: _bounds(item.size)[1])
    highest = max(binding, key=lambda item: _bounds(item.size)[0])
    return (lowest, highest) if _bounds(lowest.size)[1] < _bounds(highest.size)[0] else None


def _conflict(items: Sequence[Measured]) -> Iterator[Conflict]:
    pair = _furthest_apart(items)
    if pair and _are_rivals(*pair):
        yield Conflict(pair[0].size, pair[1].size, _is_certain(*pair))


def _are_rivals(low: Measured, high: Measured) -> bool:
    """Whether both can be meant as the size of one feature."""
    sources = (low.size.source, high.size.source)
    is_rounding = Source.GENERAL in sources and not (low.dimension.typed or high.dimension.typed)
    is_signed = (low.size.nominal or 0) < 0  # Ordinates from the two ends of a part.
    if is_rounding or is_signed or high.written >= _OTHER_MEANING * low.written:
        return False
    # One drawn cylinder can have zones with different tolerances, each with a dimension of its own.
    is_cylinder = Kind.DIAMETER in (low.size.kind, high.size.kind)
    same_length = math.isclose(low.drawn, high.drawn, rel_tol=_SAME_LENGTH)
    return same_length and (not is_cylinder or _same_points(low.dimension, high.dimension))


def _is_certain(low: Measured, high: Measured) -> bool:
    """Not where they may be for two zones, for two mating parts, or for two stages that a note names."""
    sizes = (low.size, high.size)
    same_value = low.written == high.written
    free = [size for size in sizes if size.source is Source.GENERAL]
    if (same_value or free) and not _same_points(low.dimension, high.dimension):
        return False
    if same_value and low.size.kind is Kind.DIAMETER and _point_apart(low.dimension, high.dimension):
        return False
    are_mates = same_value and {size.side for size in sizes} == {Side.INNER, Side.OUTER}
    is_qualified = any(size.note or size.callout.item or size.count > 1 for size in sizes)
    is_open = any(size.general and (size.general.assumed or not size.general.confirmed) for size in free)
    return not (are_mates or is_qualified or is_open)


def _same_points(one: Dimension, other: Dimension) -> bool:
    if one.type is DimensionType.DIAMETER:
        return True
    ends = (other.start, other.end)
    return all(any(math.dist(point, end) <= snap(one) for end in ends) for point in (one.start, one.end))


def _point_apart(one: Dimension, other: Dimension) -> bool:
    """Whether their extension lines leave the shared points in opposite directions."""
    axis = Axis.of(one.direction)
    offsets = [axis.across(dimension.line_point) - axis.across(one.start) for dimension in (one, other)]
    return one.type in STRAIGHT and offsets[0] * offsets[1] < 0
