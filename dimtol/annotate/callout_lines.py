"""The lines and arrowheads of a layout's dimensions and leaders, which its strokes leave out."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise

from dimtol.geometry.free_space import DrawnLine, is_arrowhead
from dimtol.model.location import Location, Point
from dimtol.model.sheet import STRAIGHT, Dimension, DimensionType, Sheet, Stroke

# In text heights.
_OVERSHOOT = 0.5  # of an extension line past its dimension line
_ARROW_LENGTH, _ARROW_HALF_WIDTH = 1.0, 0.15
_LONGEST_BARB = 1.5  # a shorter line in a dimension's block is a part of an open arrowhead, or a tick
_PARALLEL = 0.02


def callout_lines(
    sheet: Sheet, layout: str, drawn: Callable[[Dimension], Sequence[Stroke]], unit: float
) -> Iterator[DrawnLine]:
    """`drawn` gives what is in a dimension's block, and `unit` is the usual text height."""
    texts = {text.location.handles: text.location for text in sheet.texts}
    for leader in (leader for leader in sheet.leaders if leader.layout == layout):
        yield DrawnLine(leader.points, bears=texts.get(leader.handles))  # a multileader's own
        yield _arrow(leader.points[0], leader.points[1], unit)
    for dimension in (dimension for dimension in sheet.dimensions if dimension.location.layout == layout):
        strokes = drawn(dimension)
        yield from (_in_block(stroke, dimension.location) for stroke in strokes) if strokes else _rebuilt(dimension)


def _in_block(stroke: Stroke, text: Location) -> DrawnLine:
    unit = text.text_height
    if len(stroke.points) != 2:
        return DrawnLine(stroke.points, is_arrowhead(stroke, unit))
    start, end = map(text.offset, stroke.points)
    if abs(start[1] - end[1]) < _PARALLEL * unit:
        # A line that is broken for the text is broken further. One that runs through it stays.
        runs_through = abs(start[1]) < text.height / 2 - _PARALLEL * unit and start[0] * end[0] < 0
        return DrawnLine(stroke.points, bears=None if runs_through else text)
    return DrawnLine(stroke.points, math.dist(start, end) < _LONGEST_BARB * unit)


def _rebuilt(dimension: Dimension) -> Iterator[DrawnLine]:
    """Where a program that rebuilds the dimension draws them."""
    text, unit = dimension.location, dimension.location.text_height
    if dimension.type not in STRAIGHT:
        centre = text.x, text.y
        if dimension.type not in (DimensionType.ANGULAR, DimensionType.ARC_LENGTH):
            yield DrawnLine((min(dimension.start, dimension.end, key=partial(math.dist, centre)), centre), bears=text)
        return
    line = Location(x=dimension.line_point[0], y=dimension.line_point[1], rotation=dimension.direction)
    ends = [line.offset(dimension.start), line.offset(dimension.end)]
    alongs = [ends[0][0], ends[1][0], line.offset((text.x, text.y))[0]]
    yield DrawnLine((line.point(min(alongs), 0.0), line.point(max(alongs), 0.0)), bears=text)
    for point, (along, off) in zip((dimension.start, dimension.end), ends, strict=True):
        yield DrawnLine((point, line.point(along, -math.copysign(_OVERSHOOT * unit, off))))
    tips = [line.point(along, 0.0) for along, _ in ends]
    yield from (_arrow(tip, other, unit) for tip, other in pairwise([*tips, tips[0]]))


def _arrow(tip: Point, toward: Point, unit: float) -> DrawnLine:
    shaft = Location(x=tip[0], y=tip[1], rotation=math.degrees(math.atan2(toward[1] - tip[1], toward[0] - tip[0])))
    barbs = (shaft.point(_ARROW_LENGTH * unit, side * _ARROW_HALF_WIDTH * unit) for side in (-1, 1))
    return DrawnLine((tip, *barbs, tip), is_arrowhead=True)
