"""Where a longer text goes, and where a label goes."""

import math
from collections.abc import Sequence
from dataclasses import replace

from dimtol.geometry.free_space import Space
from dimtol.model.edits import Growth, Outline
from dimtol.model.location import Location, Point
from dimtol.model.sheet import STRAIGHT, Dimension

# Lengths are in text heights. A cost is the length of the lines through a text, plus these.
_STEP = 0.5
_MOST_STEPS = 40
_COST_OF_MOVING = 0.3  # a text height: a text moves up to five of them to get clear of a line across it
_COST_OF_DISTANCE = 1.0  # a text height between a label and its size
_COST_OF_CROSSING = 4.0  # a text that a leader runs through
_COST_OF_LABEL = 6.0  # as it does not follow its size in CAD: about four more lines across the text
_FARTHEST_SLIDE = 12
_GAP, _CLOSE = 0.6, 0.35
_ARROW = 1.5  # an arrowhead with some line behind it
_MOST_ARROWS = 4  # between an extension line and a text outside it
_NEEDS_NO_LEADER = 1.5
_ONE_LINE = 1.1  # times its height: the length of line that may cross a label right behind its size
_ROW_GAP, _WIDEST_TABLE = 2.0, 50
_DIRECTIONS = ((1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1), (-1, 0))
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
        return _along([0.0, *(inside or _steps(-spread, spread)), *outside])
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


def best_shift(
    shifts: Sequence[Point],
    growth: Growth,
    copies: Sequence[tuple[Space, Location]],
    own: Sequence[Location],
    label: Location,
) -> Point | None:
    """For a text with all its copies, where it is in a block.

    None where each shift runs into other text, or under so many lines that the label is better read.
    """
    totals = [_COST_OF_MOVING * math.dist(shift, shifts[0]) for shift in shifts]
    for space, location in copies:
        costs = space.costs([grown(location, growth, shift) for shift in shifts], [location, *own], location)
        totals = [total + cost for total, cost in zip(totals, costs, strict=True)]
    least = min(totals)
    if least == math.inf or (least > _COST_OF_LABEL and least > sum(_label_cost(*copy, label) for copy in copies)):
        return None
    return shifts[totals.index(least)]


def _label_cost(space: Space, text: Location, label: Location) -> float:
    """The short text stays where it is, with the lines that run through it."""
    return _COST_OF_LABEL + _best_beside(text, label, space)[0] + float(space.clutter([text], text)[0])


def behind(anchor: Location, label: Location, space: Space) -> Location | None:
    """The label where the text would go on, unless a text or more than one line is in its way."""
    box = _at(anchor, label, (1, 0), _CLOSE, space)
    return box if space.costs([box], [anchor])[0] <= _ONE_LINE * label.height / label.text_height else None


def in_row(anchor: Location, label: Location, space: Space) -> Location | None:
    """For a text in a table or a list: the first empty place on its level, as anywhere else is another row's."""
    reach = anchor.height / 2 + _ROW_GAP * anchor.text_height
    if not space.texts_crossed([anchor.point(0.0, -reach), anchor.point(0.0, reach)], anchor):
        return None
    boxes = [_at(anchor, label, (side, 0), gap, space) for side in (1, -1) for gap in _steps(_GAP, _WIDEST_TABLE)]
    return next((box for box, cost in zip(boxes, space.costs(boxes), strict=True) if not cost), None)


def beside(anchor: Location, label: Location, space: Space, *, upright: bool = False) -> Location:
    """The label at the best free place near the anchor, farther and farther out until there is one."""
    if upright:
        left, bottom, right, top = anchor.bounds()
        anchor = replace(anchor, width=right - left, height=top - bottom, rotation=0.0)
    return _best_beside(anchor, label, space)[1]


def _best_beside(anchor: Location, label: Location, space: Space) -> tuple[float, Location]:
    least, best, gap = math.inf, label, _GAP
    while _COST_OF_DISTANCE * gap < least:
        boxes = [_at(anchor, label, way, gap, space) for way in _DIRECTIONS]
        for box, clutter in zip(boxes, space.costs(boxes), strict=True):
            cost = clutter + _COST_OF_DISTANCE * gap
            if cost < least:
                cost += _COST_OF_CROSSING * sum(
                    space.texts_crossed(line.points, anchor) for line in leader(anchor, box)
                )
            if cost < least:
                least, best = cost, box
        gap = _WIDENING * gap + _STEP
    return least, best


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
