"""Draws a hatch pattern as whole lines that the browser clips, which is small and costs no intersections."""

import math
from collections.abc import Iterable

from ezdxf.entities.pattern import PatternLine

from dimtol.dxf.picture.picture_parts import Clipped, Figure, Ink, Part
from dimtol.dxf.transform import Transform
from dimtol.model.location import Point, bounds_of

# Past these a pattern looks like a tint anyway, and would slow the browser down.
_MOST_LINES = 1_000
_MOST_DASHES = 20_000


def hatched(outline: Figure, pattern: Iterable[PatternLine]) -> Part:
    """The outline is in the hatch's own plane, like the pattern."""
    families: list[Figure] = []
    for line in pattern:
        family = _family(outline, line)
        if family is None or len(family.commands) + sum(len(other.commands) for other in families) > 2 * _MOST_LINES:
            return outline._replace(ink=Ink.TINT)
        families.append(family)
    return Clipped(outline, [family for family in families if family.points])


def _family(outline: Figure, line: PatternLine) -> Figure | None:
    """None where it is too dense."""
    level = Transform(x=-line.base_point.x, y=-line.base_point.y).then(Transform.placing((0, 0), -line.angle))
    left, bottom, right, top = bounds_of(map(level.point, outline.points))
    shift, pitch = level.vector((line.offset.x, line.offset.y))
    period = sum(map(abs, line.dash_length_items))
    if top - bottom >= abs(pitch) * _MOST_LINES:
        return None
    rows = range(math.ceil(min(bottom / pitch, top / pitch)), math.floor(max(bottom / pitch, top / pitch)) + 1)
    if period and len(rows) * (right - left) / period > _MOST_DASHES:
        return None
    points: list[Point] = []
    for row in rows:
        start = left - (left - row * shift) % period if period else left
        points += [(start, row * pitch), (right, row * pitch)]
    family = Figure("ML" * len(rows), points, Ink.HATCH, _dashes(line.dash_length_items) if period else ())
    return family.moved(Transform.placing((line.base_point.x, line.base_point.y), line.angle))


def _dashes(items: Iterable[float]) -> tuple[float, ...]:
    """DXF gives a gap as a negative length; SVG wants dashes and gaps in turn."""
    lengths = [0.0]
    for item in items:
        if (item < 0) == (len(lengths) % 2 == 0):
            lengths[-1] += abs(item)
        else:
            lengths.append(abs(item))
    return (*lengths, 0.0) if len(lengths) % 2 else tuple(lengths)
