"""Recognises the signs <, ≤, > and ≥, and a ring round a word, in strokes. Lengths are in text heights."""

import math
from itertools import combinations

from dimtol.geometry.surroundings import View, grown, holds
from dimtol.model.location import Bounds, Point

Segment = tuple[Point, Point]

_SHORTEST, _LONGEST = 0.4, 1.8
_JOINT = 0.15
_SLANT = 0.1
_OVERHANG = 0.5  # of a sign, beyond its line of text
_FEWEST_POINTS = 8  # of a curve; a table's cell has five
_WIDEST_MARGIN = 2.0


def is_ringed(view: View) -> bool:
    """Whether a circle, an ellipse or a loop closely surrounds the text."""
    most = grown(view.box(view.origin), _WIDEST_MARGIN)
    for mark in view.strokes(most):
        line, box = mark.lines[0], mark.bounds
        is_loop = len(line) > _FEWEST_POINTS and math.dist(line[0], line[-1]) < _SHORTEST
        if is_loop and holds(most, box[:2], box[2:]) and holds(box, (-0.3, -0.3), (0.3, 0.3)):
            return True
    return False


def comparison_signs(view: View, line: Bounds) -> list[str]:
    """Those in one line of text, from left to right."""
    box = grown(line, _OVERHANG)
    short = {
        (min(segment), max(segment))
        for mark in view.strokes(box)
        for segment in mark.segments()
        if holds(box, *segment) and _SHORTEST < abs(segment[0][0] - segment[1][0]) < _LONGEST
    }
    signs = []
    for one, other in combinations(short, 2):
        if min(_slope(one), _slope(other)) < -_SLANT and max(_slope(one), _slope(other)) > _SLANT:
            for end, plain, barred in ((0, "<", "≤"), (1, ">", "≥")):
                if math.dist(one[end], other[end]) < _JOINT:
                    has_bar = any(_is_bar(bar, one, other) for bar in short - {one, other})
                    signs.append((one[end][0], barred if has_bar else plain))
    return [sign for _, sign in sorted(signs)]


def _slope(segment: Segment) -> float:
    (left, start), (right, end) = segment
    return (end - start) / (right - left)


def _is_bar(bar: Segment, one: Segment, other: Segment) -> bool:
    """Level, or along the lower leg."""
    is_under = bar[0][1] + bar[1][1] < min(leg[0][1] + leg[1][1] for leg in (one, other))
    return is_under and all(abs(bar[end][0] - one[end][0]) < _SHORTEST for end in (0, 1))
