"""Tells what a text stands in: a box, a table's cell, a balloon or a weld symbol. Lengths are in text heights."""

import math
from collections.abc import Iterator
from itertools import chain, combinations, permutations
from typing import NamedTuple

from dimtol.model.sheet import Shape
from dimtol.recognise.sizes.vicinity import ASKEW, ON_LINE, REACH, Segment, Vicinity

_BOX_MARGIN = 1.3
_ROW_MARGIN = 2.5
_OFF_CENTRE = 0.4
_TALLEST_CELL = 14.0
_WIDEST_CELL = 30.0
_ROW_MATES = 12.0
_BALLOON_RADII = (0.6, 3.5)
_IN_BALLOON = 0.7  # of its radius
_REFERENCE_LENGTHS = (1.5, 30.0)  # of a weld symbol's reference line
_WELD_REACH = 2.8  # an angle stands over the sign, and so well clear of the line
_WELD_SIGN = (0.6, 4.0)  # the length of its slanting lines
_WELD_SLANTS = (math.radians(25), math.radians(70))


class Cell(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


def is_boxed(vicinity: Vicinity) -> bool:
    """Tell whether the text stands in the middle of a box of its own, as a basic dimension does."""
    reach = vicinity.half_width + _BOX_MARGIN
    short = [line for line in _rules(vicinity, _BOX_MARGIN) if all(abs(end.real) < reach for end in line)]
    return any(
        one.start.imag * other.start.imag < 0
        and abs(sum(one) + sum(other)) / 4 < _OFF_CENTRE
        and all(_are_joined(*corners, vicinity.lines) for corners in zip(one, other, strict=True))
        for one, other in combinations(short, 2)
    )


def _are_joined(one: complex, other: complex, lines: list[Segment]) -> bool:
    return any(abs(start - one) + abs(end - other) < 2 * ON_LINE for line in lines for start, end in (line, line[::-1]))


def is_in_row(vicinity: Vicinity) -> bool:
    """Tell whether the text stands between two rules, as in a table or a title block."""
    return len({line.start.imag > 0 for line in _rules(vicinity, _ROW_MARGIN)}) == 2


def is_in_ruled_row(vicinity: Vicinity) -> bool:
    """Tell whether the rules over and under the text share an end, as a shelf and an edge of the part do not."""
    rules = _rules(vicinity, _ROW_MARGIN)
    return any(
        under.start.imag < 0 < over.start.imag
        and min(abs(one.real - other.real) for one, other in zip(under, over, strict=True)) < ON_LINE
        for under, over in permutations(rules, 2)
    )


def is_in_cell(vicinity: Vicinity) -> bool:
    return is_in_row(vicinity) and cell_round(vicinity) is not None


def has_row_mates(vicinity: Vicinity) -> bool:
    """Tell a table's row from the outline of a plate with its thickness in it."""
    rules = _rules(vicinity, _ROW_MARGIN)
    left = max(-_ROW_MATES, min((rule.start.real for rule in rules), default=0))
    right = min(_ROW_MATES, max((rule.end.real for rule in rules), default=0))
    row = vicinity.bounds((left + right) / 2, (right - left) / 2, ON_LINE)
    return len(vicinity.surroundings.texts.near(vicinity.place.layout, row)) > 1


def cell_round(vicinity: Vicinity) -> Cell | None:
    """Return the nearest rules on all four sides, if the upright ones span the level ones."""
    rules = [
        line.start.imag
        for line in vicinity.segments(vicinity.strokes_at(0, _TALLEST_CELL * 1j))
        if line.slant(1) < ASKEW and line.start.real * line.end.real < 0
    ]
    bottom = max((y for y in rules if y < 0), default=-math.inf)
    top = min((y for y in rules if y > 0), default=math.inf)
    if top - bottom > _TALLEST_CELL:
        return None
    walls = [
        line.start.real
        for line in vicinity.segments(vicinity.strokes_at(0, _WIDEST_CELL))
        if line.slant(1j) < ASKEW and all(line.distance(complex(line.start.real, y)) < ON_LINE for y in (bottom, top))
    ]
    left, right = max((x for x in walls if x < 0), default=None), min((x for x in walls if x > 0), default=None)
    return None if left is None or right is None else Cell(left, bottom, right, top)


def is_in_balloon(vicinity: Vicinity) -> bool:
    """A size can stand inside a circle too, but then its dimension line crosses that."""
    for stroke in vicinity.strokes_at(0):
        if stroke.shape is Shape.CIRCLE and stroke.centre and not stroke.dashed:
            centre, radius = vicinity.local(stroke.centre), stroke.radius / vicinity.height
            if _BALLOON_RADII[0] < radius < _BALLOON_RADII[1] and abs(centre) < _IN_BALLOON * radius:
                lines = vicinity.segments(vicinity.strokes_at(centre))
                return not any(line.distance(centre) < ON_LINE and line.length > radius for line in lines)
    return False


def is_in_weld_symbol(vicinity: Vicinity) -> bool:
    """Tell whether the text is at the level leg of a leader that carries a weld's sign or ends in a fork (ISO 2553)."""
    shelves = [(legs[-1], legs[-1].start) for legs in vicinity.leaders if len(legs) > 1 and legs[-1].slant(1) < ASKEW]
    for shelf, corner in chain(shelves, _drawn_shelves(vicinity)):
        if _is_near(vicinity, shelf):
            near = vicinity.segments(vicinity.strokes_at(sum(shelf) / 2, (shelf.end - shelf.start) / 2, 0.5))
            if any(_is_weld_sign(line, shelf, corner) for line in near):
                return True
    return False


def _drawn_shelves(vicinity: Vicinity) -> Iterator[tuple[Segment, complex]]:
    for line in vicinity.level_lines:
        if _is_near(vicinity, line):
            yield from ((line, corner) for corner in line if _turns_at(vicinity, corner))


def _is_near(vicinity: Vicinity, shelf: Segment) -> bool:
    is_short = _REFERENCE_LENGTHS[0] < shelf.length < _REFERENCE_LENGTHS[1]
    return is_short and abs(shelf.start.imag) < _WELD_REACH and shelf.distance(0) < vicinity.half_width + _WELD_REACH


def _turns_at(vicinity: Vicinity, corner: complex) -> bool:
    return any(
        line.length > REACH / 2 and 2 * ASKEW < line.slant(1) < math.pi / 2 - ASKEW
        for line in vicinity.lines_from(corner)
    )


def _is_weld_sign(line: Segment, shelf: Segment, corner: complex) -> bool:
    """A short line that starts on the shelf, but not where the leader does. At the far end it is the fork."""
    foot = min(line, key=shelf.distance)
    if not (_WELD_SIGN[0] < line.length < _WELD_SIGN[1] and line.slant(1) > _WELD_SLANTS[0]):
        return False
    is_inside = min(abs(foot - end) for end in shelf) > _OFF_CENTRE
    return (
        shelf.distance(foot) < _OFF_CENTRE and abs(foot - corner) > 1 and (is_inside or line.slant(1) < _WELD_SLANTS[1])
    )


def _rules(vicinity: Vicinity, margin: float) -> list[Segment]:
    """Return the lines that pass over or under the whole text."""
    half = vicinity.half_width / 2
    return [
        line
        for line in vicinity.level_lines
        if line.start.real < -half and line.end.real > half and abs(line.start.imag) < vicinity.half_height + margin
    ]
