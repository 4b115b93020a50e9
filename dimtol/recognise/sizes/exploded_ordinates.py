"""Finds exploded ordinate dimensions. They have no arrowheads, but their values go with where their lines lead."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from dimtol.geometry.axis import Axis
from dimtol.geometry.stroke_index import Linework
from dimtol.geometry.surroundings import Surroundings
from dimtol.model.location import Location, Point, bounds_of
from dimtol.model.sheet import Shape
from dimtol.recognise.sizes.enclosures import is_in_balloon, is_in_cell
from dimtol.recognise.sizes.fragment_joining import Candidate
from dimtol.recognise.sizes.vicinity import Vicinity

_ORDINATE = re.compile(r"-?(?:\d{0,6}[.,])?\d{1,6}")
# In text heights.
_GAP = 2.0  # between the text and its line
_ASIDE = 1.3  # from the text's middle to a line that it stands on
_JOINED = 0.01
_ROW_GAP = 6.0  # by which the texts of one row can be staggered
_MOST_PIECES = 3  # of a line with a jog
_FEWEST = 3
_DENSE = 1.5
_AGREEMENT = 0.005


class Number(NamedTuple):
    value: float
    step: float
    """Of its last decimal place."""
    found: Candidate

    @property
    def location(self) -> Location:
        return self.found.location


class _Ordinate(NamedTuple):
    position: float
    """Of its line's far end, across the text."""
    number: Number


def find_ordinates(candidates: Iterable[Candidate], surroundings: Surroundings) -> Iterator[Candidate]:
    for axis, row in _rows(_number(found) for found in candidates if _ORDINATE.fullmatch(found.text)):
        ends = ((_far_end(number.location, surroundings.linework), number) for number in row)
        led = sorted((_Ordinate(axis.across(end), number) for end, number in ends if end), key=lambda found: found[0])
        triples = [triple for triple in zip(led, led[1:], led[2:], strict=False) if _are_to_scale(*triple)]
        # Pin and zone numbers are to scale as well, but evenly spaced.
        is_uneven = any(not math.isclose(b[0] - a[0], c[0] - b[0], rel_tol=0.05) for a, b, c in triples)
        agreeing = {found.number for triple in _on_one_scale(triples) for found in triple}
        # Any three numbers can be to scale by chance. Ordinates have an origin.
        is_enough = len(agreeing) > _FEWEST or any(found.number.value == 0 for found in led)
        if is_uneven and is_enough and 2 * len(agreeing) > len(led) and not _are_enclosed(agreeing, surroundings):
            yield from (found.number.found for found in led)


def _number(found: Candidate) -> Number:
    text = found.text.replace(",", ".")
    return Number(float(text), 10.0 ** -len(text.partition(".")[2]), found)


def _on_one_scale(triples: Sequence[tuple[_Ordinate, ...]]) -> list[tuple[_Ordinate, ...]]:
    scales = [abs((last.number.value - first.number.value) / (last[0] - first[0])) for first, *_, last in triples]
    usual = median_low(scales) if scales else 0
    return [triple for triple, scale in zip(triples, scales, strict=True) if math.isclose(scale, usual, rel_tol=0.1)]


def _are_enclosed(numbers: Collection[Number], surroundings: Surroundings) -> bool:
    """Items in balloons, and numbers in the cells of a table, stand at lines too."""
    vicinities = [Vicinity(number.location, surroundings) for number in numbers]
    return 2 * sum(is_in_balloon(each) or is_in_cell(each) for each in vicinities) > len(numbers)


def _rows(numbers: Iterable[Number]) -> Iterator[tuple[Axis, list[Number]]]:
    """Those with one lettering that stand side by side."""
    alike: defaultdict[tuple[str, int, float], list[Number]] = defaultdict(list)
    for number in numbers:
        place = number.location
        alike[place.layout, round(place.rotation) % 180, float(f"{place.text_height:.2g}")].append(number)
    for (_, _, height), group in alike.items():
        axis = Axis.of(group[0].location.rotation)
        placed = sorted(((axis.along((n.location.x, n.location.y)), n) for n in group), key=lambda entry: entry[0])
        rows = [[placed[0][1]]]
        for (before, _), (along, number) in pairwise(placed):
            if along - before > _ROW_GAP * height:
                rows.append([])
            rows[-1].append(number)
        yield from ((axis, row) for row in rows if _may_be_ordinates({number.value for number in row}))


def _may_be_ordinates(values: set[float]) -> bool:
    """Whole numbers with hardly a gap count rows, pins or items."""
    is_dense = all(value.is_integer() for value in values) and max(values) - min(values) < _DENSE * len(values)
    return len(values) >= _FEWEST and not is_dense


def _far_end(text: Location, linework: Linework) -> Point | None:
    """Of the line that runs up to the text, or under it, in its reading direction."""
    height, half = text.text_height, text.width / 2
    lines = []
    for near, far in _pieces(text.layout, text.corners(_GAP * height), linework):
        (start, off), (end, end_off) = text.offset(near), text.offset(far)
        is_in_line = abs(off - end_off) < _JOINED * height and -_ASIDE * height < off < height / 2
        if is_in_line and abs(start) < min(abs(end), half + _GAP * height) and abs(end) > half:
            lines.append((abs(off), near, far))
    if not lines:
        return None
    _, near, far = min(lines)
    # A jog is a slanting or crosswise piece, and then one in the old direction.
    for _, bend in _onward(text, near, far, linework):
        for _, last in _onward(text, far, bend, linework):
            if abs(text.offset(last)[1] - text.offset(bend)[1]) < _JOINED * height:
                return last
    return far


def _onward(text: Location, before: Point, at: Point, linework: Linework) -> Iterator[tuple[Point, Point]]:
    """The pieces that start at a point and do not lead back."""
    reach = _JOINED * text.text_height
    for start, end in _pieces(text.layout, [(at[0] - reach, at[1] - reach), (at[0] + reach, at[1] + reach)], linework):
        is_away = abs(text.offset(end)[0]) > abs(text.offset(at)[0]) - reach
        if math.dist(start, at) < reach < math.dist(end, before) and is_away:
            yield start, end


def _pieces(layout: str, around: Sequence[Point], linework: Linework) -> Iterator[tuple[Point, Point]]:
    """Each in both directions."""
    for stroke in linework.near(layout, bounds_of(around)):
        if stroke.shape in (Shape.LINE, Shape.POLYLINE) and len(stroke.points) <= _MOST_PIECES + 1:
            for start, end in pairwise(stroke.points):
                yield from ((start, end), (end, start))


def _are_to_scale(a: _Ordinate, b: _Ordinate, c: _Ordinate) -> bool:
    first, second = b.number.value - a.number.value, c.number.value - b.number.value
    if first * second <= 0 or c.position == a.position:
        return False
    expected = (first + second) * (b.position - a.position) / (c.position - a.position)
    rounding = max(found.number.step for found in (a, b, c))
    return abs(first - expected) <= min(rounding + _AGREEMENT * abs(first + second), abs(first + second) / 20)
