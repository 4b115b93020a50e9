"""Which dimensions belong to one view, and at what scale that view is drawn."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple

from dimtol.geometry.axis import Axis, circle_of
from dimtol.model.callout import Kind
from dimtol.model.location import Bounds, bounds_of
from dimtol.model.sheet import STRAIGHT, Dimension, DimensionType
from dimtol.model.size import Size

LENGTHS = frozenset({Kind.LINEAR, Kind.DIAMETER, Kind.RADIUS})

_USUAL = (1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15, 20, 25, 25.4, 30, 40, 50, 75, 100, 200, 250, 500, 1000)
_USUAL_SCALES = (1.0, *_USUAL, *(1 / scale for scale in _USUAL))
"""Those of ISO 5455, the further ones of GB/T 14690 and GOST 2.302, and inches for millimetres."""

_MARGIN = 1.0  # text heights round a dimension: views stand further apart than twice this
_AGREEMENT = 0.004  # two values agree on a scale when their ratios are this close
_LEAST_STEP = 0.05  # a ratio nearer than this to a known scale is an inexact drawing, not another scale
_ROUGHLY, _FEWEST_ROUGH = 0.03, 3
_ROUNDING = 0.5  # of a value that is printed without decimals


class Measured(NamedTuple):
    """A size and the dimension that it was read from."""

    size: Size
    dimension: Dimension

    @property
    def drawn(self) -> float:
        """The length in the file's own coordinates; degrees for an angle."""
        return abs(float(self.dimension.measurement or 0) / float(self.dimension.scale))

    @property
    def written(self) -> float:
        """The nominal size, or the middle of limits that have none."""
        callout = self.size.callout
        if callout.nominal is not None:
            return abs(float(callout.nominal))
        given = [abs(float(value)) for value in callout.limits or () if value is not None]
        return sum(given) / len(given) if given else 0.0

    @property
    def is_length(self) -> bool:
        return self.size.kind in LENGTHS and self.dimension.type is not DimensionType.ANGULAR


def measured(sizes: Iterable[Size]) -> list[Measured]:
    return [Measured(size, size.dimension) for size in sizes if size.dimension and size.dimension.measurement]


def measured_entities(sizes: Iterable[Size]) -> list[Measured]:
    """Without exploded dimensions: where one of them seems wrong, its text was more likely put with the wrong line."""
    return [item for item in measured(sizes) if not item.dimension.exploded]


def views(items: Iterable[Measured]) -> Iterator[list[Measured]]:
    """Cuts each layout along the empty strips between its dimensions, again and again, until none is left."""
    layouts: defaultdict[str, list[tuple[Bounds, Measured]]] = defaultdict(list)
    for item in items:
        layouts[item.dimension.location.layout].append((_extent(item.dimension), item))
    pending = list(layouts.values())
    while pending:
        group = pending.pop()
        pieces = _cut(group, 0)
        if len(pieces) == 1:
            pieces = _cut(group, 1)
        if len(pieces) == 1:
            yield [item for _, item in group]
        else:
            pending += pieces


def view_scales(view: Sequence[Measured]) -> list[float]:
    """The true lengths of one drawn unit that the view's own dimensions vouch for, the best supported first.

    A value that the CAD program measured vouches for its own factor. Typed values must agree with each other: two
    different sizes on a usual scale, or most of the view on any other.
    """
    lengths = [item for item in view if item.is_length and item.written]
    sizes: defaultdict[float, set[float]] = defaultdict(set)
    typed = set()
    for item in lengths:
        factor = float(f"{item.dimension.scale:.9g}")  # SolidWorks stores 1 as 0.9999999999999966
        ratio = item.written / item.drawn
        if agree(ratio, factor) or (not item.dimension.typed and abs(item.written - item.drawn * factor) <= _ROUNDING):
            sizes[factor].add(item.written)
        elif item.dimension.typed:
            typed.add((ratio, item.written))
        else:  # Measured through a viewport, whose scale the dimension does not store.
            sizes[usual_scale(ratio) or float(f"{ratio:.3g}")].add(item.written)
    support = {scale: len(values) for scale, values in sizes.items()}
    different = len({item.written for item in lengths})
    for ratio, count in _agreed_ratios(sorted(typed)):
        usual = usual_scale(ratio)
        is_new = all(abs(ratio / known - 1) > _LEAST_STEP for known in support)
        if is_new and (usual or 2 * count > different):
            support[usual or ratio] = count
    return sorted(support, key=lambda scale: -support[scale]) or _rough_scale(typed)


def _rough_scale(typed: Set[tuple[float, float]]) -> list[float]:
    """The usual scale that most values of a view which was drawn by eye come near to, if there is one."""
    if len(typed) < _FEWEST_ROUGH:
        return []
    near = {scale: sum(abs(ratio / scale - 1) < _ROUGHLY for ratio, _ in typed) for scale in _USUAL_SCALES}
    best = max(near, key=near.__getitem__)
    return [best] if near[best] >= _FEWEST_ROUGH and 2 * near[best] > len(typed) else []


def usual_scale(ratio: float) -> float | None:
    return next((scale for scale in _USUAL_SCALES if agree(ratio, scale)), None)


def agree(ratio: float, scale: float) -> bool:
    return math.isclose(ratio, scale, rel_tol=_AGREEMENT)


def _agreed_ratios(typed: Sequence[tuple[float, float]]) -> list[tuple[float, int]]:
    """Each ratio that two or more different sizes share, with their number, the commonest first."""
    ratios = [ratio for ratio, _ in typed]
    agreed = []
    start = 0
    while start < len(ratios):
        end = bisect_right(ratios, ratios[start] * (1 + 2 * _AGREEMENT))
        middle = ratios[(start + end) // 2]
        near = typed[bisect_left(ratios, middle * (1 - _AGREEMENT)) : bisect_right(ratios, middle * (1 + _AGREEMENT))]
        agreed.append((middle, len({written for _, written in near})))
        start = end
    return sorted((pair for pair in agreed if pair[1] > 1), key=lambda pair: -pair[1])


def _extent(dimension: Dimension) -> Bounds:
    """What the dimension measures, with its extension lines."""
    points = [dimension.start, dimension.end]
    if dimension.type in STRAIGHT:
        axis = Axis.of(dimension.direction)
        points += [axis.point(axis.along(point), axis.across(dimension.line_point)) for point in points]
    elif dimension.type is DimensionType.DIAMETER:
        (x, y), radius = circle_of(dimension)
        points = [(x - radius, y - radius), (x + radius, y + radius)]
    elif dimension.type is DimensionType.RADIUS:
        points = [dimension.end]  # The centre of a large radius can lie in another view.
    return bounds_of(points, _MARGIN * dimension.location.text_height)


def _cut(group: list[tuple[Bounds, Measured]], axis: int) -> list[list[tuple[Bounds, Measured]]]:
    pieces: list[list[tuple[Bounds, Measured]]] = []
    reach = -math.inf
    for entry in sorted(group, key=lambda entry: entry[0][axis]):
        if not pieces or entry[0][axis] > reach:
            pieces.append([])
        pieces[-1].append(entry)
        reach = max(reach, entry[0][axis + 2])
    return pieces
