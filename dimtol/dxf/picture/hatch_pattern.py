"""Draws a hatch pattern as whole lines that the browser clips, which is small and costs no intersections."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from dimtol.dxf.picture.pens import dashes_and_gaps
from dimtol.dxf.picture.picture_parts import Clipped, Figure, Ink, Part
from dimtol.dxf.tags import Fields, Tag, number
from dimtol.dxf.transform import Transform
from dimtol.model.location import Point, bounds_of

# Past these a pattern looks like a tint anyway, and would slow the browser down.
_MOST_LINES = 1_000
_MOST_DASHES = 20_000


class PatternLine(NamedTuple):
    angle: float
    base: Point
    offset: Point
    lengths: Sequence[float]


def pattern_lines(tags: Sequence[Tag]) -> Iterator[PatternLine]:
    for start, end in pairwise([*(at for at, (code, _) in enumerate(tags) if code == 53), len(tags)]):
        line = Fields.of(tags[start:end])
        lengths = [number(value) for code, value in tags[start:end] if code == 49]
        yield PatternLine(
            line.number(53), (line.number(43), line.number(44)), (line.number(45), line.number(46)), lengths
        )


def hatched(outline: Figure, pattern: Iterable[PatternLine]) -> Part:
    """The outline is in the hatch's own plane, like the pattern."""
    families: list[Figure] = []
    for line in pattern:
        family = _family(outline, line)
        if family is None or len(family.commands) + sum(len(other.commands) for other in families) > 2 * _MOST_LINES:
            return outline._replace(ink=Ink.TINT)
        families.append(family)
    if not families:
        return outline._replace(ink=Ink.TINT)
    return Clipped(outline, [family for family in families if family.points])


def _family(outline: Figure, line: PatternLine) -> Figure | None:
    """None where it is too dense."""
    level = Transform(x=-line.base[0], y=-line.base[1]).then(Transform.placing((0, 0), -line.angle))
    left, bottom, right, top = bounds_of(map(level.point, outline.points))
    shift, pitch = level.vector(line.offset)
    period = sum(map(abs, line.lengths))
    if top - bottom >= abs(pitch) * _MOST_LINES:
        return None
    rows = range(math.ceil(min(bottom / pitch, top / pitch)), math.floor(max(bottom / pitch, top / pitch)) + 1)
    if period and len(rows) * (right - left) / period > _MOST_DASHES:
        return None
    points: list[Point] = []
    for row in rows:
        start = left - (left - row * shift) % period if period else left
        points += [(start, row * pitch), (right, row * pitch)]
    family = Figure("ML" * len(rows), points, Ink.HATCH, dashes_and_gaps(line.lengths) if period else ())
    return family.moved(Transform.placing(line.base, line.angle))
