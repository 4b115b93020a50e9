"""Where a longer text goes, and where a label goes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from dimtol.geometry.free_space import Clutter, Space
from dimtol.model.edits import Growth, Outline
from dimtol.model.location import Location, Point
from dimtol.model.sheet import STRAIGHT, Dimension

# Lengths are in text heights. A place on clear paper costs nothing.
_STEP = 0.5
_MOST_STEPS = 40
_COST_OF_MASK, _COST_OF_HIDING = 3.0, 0.3  # the latter for each text height of line that the mask hides
_COST_OF_STRIKING = 40.0  # lines through values without a mask; their length comes on top
_COST_OF_MOVING, _COST_OF_STRAYING = 0.3, 0.7  # a text height: to clear paper, and to a place that is not clear either
_COST_OF_DISTANCE = 1.0  # a text height between a label and its size
_COST_OF_CROSSING = 12.0  # a text that a leader runs through
_COST_OF_LEAVING = 50.0  # the sheet: what stands outside is not plotted
_COST_OF_LABEL = 6.0  # as it does not follow its size in CAD
_WEIGHT_FOR_NUMBERS = 0.5  # of the lines under a balloon or a cloud's number, which had better stay near
_RINGS_AT_ONCE = 3
_FARTHEST_SLIDE = 12
_GAP, _CLOSE = 0.6, 0.35
_ARROW = 1.5  # an arrowhead with some line behind it
_OVER_ARROWS = 0.2  # by which a text that sits close on its line may rise, to clear the arrowheads
_MOST_ARROWS = 4  # between an extension line and a text outside it
_NEEDS_NO_LEADER = 1.5
_ROW_GAP, _WIDEST_TABLE = 2.0, 50
_DIRECTIONS = ((1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1), (-1, 0))
_CLEAR = Clutter(0.0)
_WIDENING = 1.3  # from one ring of places round a size to the next


def grown(old: Location, growth: Growth, shift: Point) -> Location:
    left, bottom, right, top = (edge * old.text_height for edge in growth.box)
    x, y = old.point((left + right) / 2 + shift[0] * old.text_height, (bottom + top) / 2 + shift[1] * old.text_height)
    return Location(old.handles, old.layout, x, y, right - left, top - bottom, old.rotation, old.text_height)


def dimension_shifts(dimension: Dimension, growth: Growth) -> list[Point]:
    """A dimension's text slides along its line: on a straight one also past the extension lines."""
    text = dimension.location
    unit, half = text.text_height, (growth.box[2] - growth.box[0]) / 2
    spread = half - text.width / 2 / unit
    if not growth.movable:
        return [(0.0, 0.0)]
    ends = sorted(text.offset(point)[0] / unit for point in (dimension.start, dimension.end))
    is_along = abs(math.sin(math.radians(text.rotation - dimension.direction))) < 0.01
    if is_along and dimension.type in STRAIGHT and ends[0] < 0 < ends[1]:
        reach = _FARTHEST_SLIDE + half
        inside = _steps(max(ends[0] + half + _GAP, -reach), min(ends[1] - half - _GAP, reach))
        beyond = (half + _ARROW * arrows for arrows in range(1, _MOST_ARROWS + 1))
        outside = [along for off in beyond for along in (ends[0] - off, ends[1] + off) if abs(along) < reach]
        between = [0.0, *(inside or _steps(-spread, spread))]
        is_above_line = text.offset(dimension.line_point)[1] < -text.height / 2
        return [*_along([*between, *outside]), *((along, _OVER_ARROWS) for along in between if is_above_line)]
    if ends[0] < 0 < ends[1]:
        return _along([0.0, *_steps(-spread, spread)])
    # Beside what it measures, it grows away from that unless there is room between.
    outward, distance = (1, -ends[1]) if ends[1] <= 0 else (-1, ends[0])
    slides = _steps(min(spread, half + _ARROW - distance), spread + half) if is_along else []
    is_clear = distance - half > _ARROW and is_along
    return _along([*([0.0] if is_clear else []), *(outward * along for along in (spread, *slides))])


def _along(slides: Sequence[float]) -> list[Point]:
    return [(along, 0.0) for along in slides]


def text_shifts(text: Location, growth: Growth, held: int) -> list[Point]:
    """The longer text still covers its old place. `held` is -1 or 1 where its start or end must stay."""
    left, bottom, right, top = growth.box
    half_width, half_height = text.width / 2 / text.text_height, text.height / 2 / text.text_height
    to_the_right, to_the_left = -half_width - left, half_width - right
    slides = {-1: [to_the_right], 1: [to_the_left]}.get(held) or [0.0, *_steps(to_the_left, to_the_right)]
    lifts = [-(bottom + top) / 2, -half_height - bottom, half_height - top]
    return list(dict.fromkeys((along, across) for across in lifts for along in slides))


class Place(NamedTuple):
    """For a label."""

    box: Location
    masked: bool = False
    cost: float = 0.0


def best_shift(
    shifts: Sequence[Point],
    growth: Growth,
    copies: Sequence[tuple[Space, Location]],
    own: Sequence[Location],
    label: Location,
    *,
    masks: bool,
) -> tuple[Point, bool] | None:
    """For a text with all its copies, where it is in a block; and whether it needs a mask there.

    None where each shift runs into other text or from clear paper onto hatching, or where the label is better read.
    """
    distances = [math.dist(shift, shifts[0]) for shift in shifts]
    totals = [0.0] * len(shifts)
    label_cost = 0.0
    for space, location in copies:
        (now,) = space.clutter([location], [location], location)
        drift = _drift(location, growth, space)
        boxes = [grown(location, growth, (along + drift, across)) for along, across in shifts]
        found = space.clutter(boxes, [location, *own], location)
        costs = (math.inf if it.is_hatched and not now.is_hatched else _cost(it, growth.takes_mask) for it in found)
        totals = [total + cost for total, cost in zip(totals, costs, strict=True)]
        # Beside a label the short text stays where it is, with the lines that run through it.
        label_cost += _COST_OF_LABEL + _COST_OF_HIDING * now.lines
    rates = (_COST_OF_STRAYING if total else _COST_OF_MOVING for total in totals)
    totals = [total + rate * distance for total, rate, distance in zip(totals, rates, distances, strict=True)]
    least = min(totals)
    if least == math.inf or (
        least > label_cost
        and least > label_cost + sum(beside(text, label, space, masks=masks).cost for space, text in copies)
    ):
        return None
    best = totals.index(least)
    return shifts[best], growth.takes_mask and found[best].lines > 0


def _drift(text: Location, growth: Growth, space: Space) -> float:
    """How far its middle moves in a wider font, which grows from the text's anchor as the values do."""
    left, _, right, _ = growth.box
    more = right - left - text.width / text.text_height
    return space.slack(right - left, right - left) * max(-0.5, min((left + right) / 2 / more, 0.5)) if more > 0 else 0.0


def _cost(clutter: Clutter, masks: bool) -> float:
    if clutter.is_taken:
        return math.inf
    if not clutter.lines:
        return 0.0
    return _COST_OF_MASK + _COST_OF_HIDING * clutter.lines if masks else _COST_OF_STRIKING + clutter.lines


def behind(anchor: Location, label: Location, space: Space) -> Location | None:
    """The label where the text would go on, if that is clear paper."""
    box = _at(anchor, label, (1, 0), _CLOSE, space)
    return box if space.clutter([box], [anchor]) == [_CLEAR] else None


def in_row(anchor: Location, label: Location, space: Space) -> Location | None:
    """For a text in a table or a list: the first empty place on its level, as anywhere else is another row's."""
    reach = anchor.height / 2 + _ROW_GAP * anchor.text_height
    if not space.texts_crossed([anchor.point(0.0, -reach), anchor.point(0.0, reach)], anchor):
        return None
    boxes = [_at(anchor, label, (side, 0), gap, space) for side in (1, -1) for gap in _steps(_GAP, _WIDEST_TABLE)]
    return next((box for box, clutter in zip(boxes, space.clutter(boxes), strict=True) if clutter == _CLEAR), None)


def beside(anchor: Location, label: Location, space: Space, *, masks: bool, upright: bool = False) -> Place:
    """The label at the best free place near the anchor, farther and farther out until there is one."""
    if upright:
        left, bottom, right, top = anchor.bounds()
        anchor = replace(anchor, width=right - left, height=top - bottom, rotation=0.0)
    weight = _WEIGHT_FOR_NUMBERS if upright else 1.0
    best, gaps = Place(label, cost=math.inf), [_GAP]
    while _COST_OF_DISTANCE * gaps[0] < best.cost:
        near = (gap for gap in gaps if _COST_OF_DISTANCE * gap < best.cost)
        places = [(gap, _at(anchor, label, way, gap, space)) for gap in near for way in _DIRECTIONS]
        found = space.clutter([box for _, box in places])
        costs = [
            weight * _cost(it, masks) + _COST_OF_DISTANCE * gap for it, (gap, _) in zip(found, places, strict=True)
        ]
        for at in sorted(range(len(costs)), key=costs.__getitem__):
            if costs[at] >= best.cost:
                break
            box = places[at][1]
            cost = costs[at] + _COST_OF_CROSSING * sum(
                space.texts_crossed(it.points, anchor) for it in leader(anchor, box)
            )
            cost += _COST_OF_LEAVING * (space.is_off_sheet(box) and not space.is_off_sheet(anchor))
            if cost < best.cost:
                best = Place(box, masks and found[at].lines > 0, cost)
        gaps = list(accumulate(range(_RINGS_AT_ONCE), lambda gap, _: _WIDENING * gap + _STEP, initial=gaps[-1]))[1:]
    return best


def leader(anchor: Location, label: Location, *, is_round: bool = False) -> list[Outline]:
    """A line between a label and its size, unless they stand side by side. A balloon always has one."""
    start = _nearest(anchor, (label.x, label.y))
    end = _nearest(label, start)
    if is_round:
        turn = math.atan2(start[1] - label.y, start[0] - label.x)
        end = label.x + math.cos(turn) * label.width / 2, label.y + math.sin(turn) * label.width / 2
    along, across = anchor.offset((label.x, label.y))
    is_diagonal = 2 * abs(along) > anchor.width + label.width and 2 * abs(across) > anchor.height + label.height
    is_far = math.dist(start, end) > _NEEDS_NO_LEADER * anchor.text_height
    return [Outline((start, end))] if is_round or is_diagonal or is_far else []


def _nearest(box: Location, point: Point) -> Point:
    along, across = box.offset(point)
    width, height = (box.width + box.text_height / 2) / 2, (box.height + box.text_height / 2) / 2
    return box.point(min(max(along, -width), width), min(max(across, -height), height))


def _at(anchor: Location, label: Location, way: tuple[int, int], gap: float, space: Space) -> Location:
    along = (anchor.width + label.width) / 2 + gap * anchor.text_height + space.slack(anchor.width, label.width)
    across = (anchor.height + label.height) / 2 + gap * anchor.text_height
    x, y = anchor.point(way[0] * along, way[1] * across)
    return Location(anchor.handles, anchor.layout, x, y, label.width, label.height, anchor.rotation, label.text_height)


def _steps(start: float, end: float) -> list[float]:
    """From one to the other, both included. None where the end is before the start."""
    count = min(math.ceil((end - start) / _STEP), _MOST_STEPS)
    return [start + (end - start) * step / (count or 1) for step in range(count + 1)] if end >= start else []
