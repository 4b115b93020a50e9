"""Recognises the conventions under which a dimension is rightly drawn shorter than its value."""

from itertools import pairwise

from dimtol.geometry.axis import Axis, Span, merged, span_of
from dimtol.model.sheet import Dimension, Shape, Stroke, StrokeIndex

_REACH = 8.0  # text heights to each side of a dimension's points in which its view is looked for
_CENTRED = 0.002  # of the size: how exactly a centre line must halve it
_LEAST_GAP = 0.3  # text heights between the two pieces of a broken view
_ZIGZAG_TURNS = 2
_FLAT_ARC = 2.5  # chord over height: more than the half circle at the end of a keyway


def is_half_drawn(dimension: Dimension, length: float, linework: StrokeIndex) -> bool:
    """Whether the dimension runs from one face only to or past the axis of a feature that is `length` across."""
    axis, along, _ = _frame(dimension)
    if not length / 2 * (1 - _CENTRED) <= along[1] - along[0] < length * (1 - 10 * _CENTRED):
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
    axis, (low, high), _ = _frame(dimension)
    height = dimension.location.text_height
    strokes = [(stroke, span_of(map(axis.along, stroke.points))) for stroke in _between(dimension, linework)]
    if any(low < first and last < high and _is_break_line(stroke, axis, height) for stroke, (first, last) in strokes):
        return True
    outline = [span for stroke, span in strokes if not stroke.dashed and stroke.shape is not Shape.CIRCLE]
    pieces = merged((span for span in outline if span[1] - span[0] > height), _LEAST_GAP * height)
    return any(low < left[1] and right[0] < high for left, right in pairwise(pieces))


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
    steps = [step for first, second in pairwise(along) if abs(step := second - first) > height / 1000]
    turns = sum(first * second < 0 for first, second in pairwise(steps))
    return stroke.shape is Shape.CURVE or turns >= _ZIGZAG_TURNS
