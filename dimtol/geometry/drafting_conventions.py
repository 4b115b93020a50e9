"""Recognises the conventions under which a dimension is rightly drawn shorter than its value."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from dimtol.geometry.axis import Axis, Span, distance_to, merged, snap, span_of
from dimtol.model.location import bounds_of
from dimtol.model.sheet import STRAIGHT, Dimension, Shape, Stroke, StrokeIndex

_REACH = 8.0  # text heights to each side of a dimension's points in which its view is looked for
_CENTRED = 0.002  # of the size: how exactly a centre line must halve it
_NEARLY_WHOLE = 0.02  # of the size: a dimension that lacks less is no half one
_LEAST_STEP = 0.001  # text heights: less is no turn of a zigzag
_LEAST_GAP = 0.3  # text heights between the two pieces of a broken view
_WIDEST_GAP = 3.0  # text heights between two straight break lines
_EDGE_REACH = 2.0  # text heights from a dimension's point to an edge of its view
_STRAIGHT = 0.02  # text heights by which a line may be off its direction
_ARC_REACH = 1.0  # text heights from a radius to its arc
_ZIGZAG_TURNS = 2
_FLAT_ARC = 2.5  # chord over height: more than the half circle at the end of a keyway


def is_half_drawn(dimension: Dimension, length: float, linework: StrokeIndex) -> bool:
    """Whether the dimension runs from one face only to or past the axis of a feature that is `length` across."""
    axis, along, _ = _frame(dimension)
    if not length / 2 * (1 - _CENTRED) <= along[1] - along[0] < length * (1 - _NEARLY_WHOLE):
        return False
    tolerance = _CENTRED * length
    # Where the dimension ends at the middle, a plain line there is only an edge.
    overshoots = along[1] - along[0] > length / 2 + tolerance

    def marks(stroke: Stroke, middle: float) -> bool:
        if stroke.centre:
            return abs(axis.along(stroke.centre) - middle) + abs(stroke.radius - length / 2) <= tolerance
        return (stroke.dashed or overshoots) and any(axis.crosswise(stroke.points, middle, tolerance))

    middles = (along[0] + length / 2, along[1] - length / 2)
    return any(marks(stroke, middle) for stroke in _between(dimension, linework) for middle in middles)


def is_broken(dimension: Dimension, linework: StrokeIndex) -> bool:
    """Whether a piece is left out of the view between the dimension's ends: there is a break line, or a gap."""
    axis, (low, high), (near, far) = _frame(dimension)
    height = dimension.location.text_height
    strokes = [(stroke, span_of(map(axis.along, stroke.points))) for stroke in _between(dimension, linework)]
    within = [stroke for stroke, (first, last) in strokes if low < first and last < high]
    if any(_is_break_line(stroke, axis, height) for stroke in (*within, *_joined_slants(within, axis))):
        return True
    outline = [span for stroke, span in strokes if not stroke.dashed and stroke.shape is not Shape.CIRCLE]
    pieces = merged((span for span in outline if span[1] - span[0] > height), _LEAST_GAP * height)
    if any(low < left[1] and right[0] < high for left, right in pairwise(pieces)):
        return True
    # A centre line, or the next view, can bridge the gap. Then the edges near the dimension's points tell.
    lines = [[(axis.along(p), axis.across(p)) for p in stroke.points] for stroke, _ in strokes]
    edges = [sorted(edge) for line in lines for edge in pairwise(line)]
    return any(low < first and last < high for first, last in _cuts(edges, (near, far), height))


def spans(outer: Dimension, inner: Dimension) -> bool:
    """Whether a straight dimension reaches over all that another measures."""
    axis, (low, high), _ = _frame(inner)
    first, last = span_of(map(axis.along, (outer.start, outer.end)))
    is_parallel = outer.type in STRAIGHT and round(outer.direction - inner.direction) % 180 == 0
    return is_parallel and first < low + snap(inner) and high - snap(inner) < last


def has_true_centre(dimension: Dimension, linework: StrokeIndex) -> bool:
    """Whether a radius starts from the centre of a drawn arc. A foreshortened one starts from anywhere."""
    reach = _ARC_REACH * dimension.location.text_height
    strokes = linework.near(dimension.location.layout, bounds_of((dimension.start, dimension.end), reach))
    return any(stroke.centre and math.dist(stroke.centre, dimension.start) <= snap(dimension) for stroke in strokes)


def _cuts(edges: Sequence[Sequence[tuple[float, float]]], across: Span, height: float) -> Iterator[Span]:
    """The narrow gaps in a lengthwise edge, at both sides of which a crosswise line runs through the edge."""
    exact = _STRAIGHT * height
    levels: defaultdict[int, list[Span]] = defaultdict(list)
    crosswise = []
    for (x, y), (to_x, to_y) in edges:
        if abs(to_y - y) < exact < to_x - x and distance_to(across, y) < _EDGE_REACH * height:
            levels[round(y / exact)].append((x, to_x))
        elif to_x - x < exact:
            crosswise.append((x, *span_of((y, to_y))))
    for level, pieces in levels.items():
        for (_, first), (last, _) in pairwise(merged(pieces, exact)):
            through = (x for x, below, above in crosswise if below + 2 * exact < level * exact < above - 2 * exact)
            sides = {end for x in through for end in (first, last) if abs(x - end) < exact}
            if last - first < _WIDEST_GAP * height and len(sides) == 2:
                yield first, last


def _joined_slants(strokes: Sequence[Stroke], axis: Axis) -> Iterator[Stroke]:
    """The figures that single lines make, end to end, without the lengthwise ones: a zigzag is often exploded."""
    from shapely import MultiLineString, get_parts, line_merge  # which a typed callout must not wait for

    lines = [s.points for s in strokes if s.shape is Shape.LINE and not math.isclose(*map(axis.across, s.points))]
    for figure in get_parts(line_merge(MultiLineString(lines))) if len(lines) > _ZIGZAG_TURNS else ():
        yield Stroke(tuple(figure.coords), Shape.POLYLINE, ())


def _frame(dimension: Dimension) -> tuple[Axis, Span, Span]:
    axis, ends = Axis.of(dimension.direction), (dimension.start, dimension.end)
    return axis, span_of(map(axis.along, ends)), span_of(map(axis.across, ends))


def _between(dimension: Dimension, linework: StrokeIndex) -> list[Stroke]:
    axis, (low, high), (near, far) = _frame(dimension)
    reach, margin = _REACH * dimension.location.text_height, _CENTRED * (high - low)
    bounds = axis.bounds((low - margin, high + margin), (near - reach, far + reach))
    return linework.near(dimension.location.layout, bounds)


def _is_break_line(stroke: Stroke, axis: Axis, height: float) -> bool:
    """A freehand or zigzag line that runs across the part (ISO 128), or a flat arc of a round bar's break."""
    along = [axis.along(point) for point in stroke.points]
    near, far = span_of(map(axis.across, stroke.points))
    if stroke.points[0] == stroke.points[-1] or far - near < max(height, max(along) - min(along)):
        return False
    if stroke.shape is Shape.ARC:
        return far - near > _FLAT_ARC * (max(along) - min(along))
    steps = [step for first, second in pairwise(along) if abs(step := second - first) > _LEAST_STEP * height]
    turns = sum(first * second < 0 for first, second in pairwise(steps))
    return stroke.shape is Shape.CURVE or turns >= _ZIGZAG_TURNS
