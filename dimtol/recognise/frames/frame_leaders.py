"""Follows the leaders of frames and datum symbols, drawn as entities or as lines. Lengths are in text heights."""

import cmath
import math
from collections.abc import Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from dimtol.geometry.surroundings import View, grown, holds
from dimtol.model.location import Bounds, Point
from dimtol.model.sheet import STRAIGHT, Dimension, DimensionType, Leader

Path = list[Point]

_TOUCH = 0.25
_JOINT = 0.05
_LEADER_GAP = 1.0  # a leader entity can stop short of its frame, and the box of a TOLERANCE entity is an estimate
_MOST_LINES = 4  # Inventor draws a leader in as many
_MOST_BRANCHES = 4  # more lines at one joint are a part's outline, or a glyph
_OFF_LINE = 0.3
_OFF_END = 1.5  # a leader's line can stop at the base of its arrowhead
_PARALLEL = 0.05


def paths_from(view: View, outline: BaseGeometry) -> list[Path]:
    """From the outline outward, to each point at which a leader could end."""
    paths = []
    for leader in view.leaders(grown(outline.bounds, _LEADER_GAP)):
        for points in (leader.lines[0][::-1], leader.lines[0]):
            if outline.dwithin(shapely.Point(points[0]), _LEADER_GAP):
                paths.append(_distinct(list(points)))
                break
    rim = outline.boundary
    for line in _lines(view, grown(outline.bounds, _TOUCH)):
        leaves = not outline.dwithin(shapely.Point(line[1]), _TOUCH)
        if leaves and rim.dwithin(shapely.Point(line[0]), _TOUCH):
            paths += _followed(view, line, _MOST_LINES - 1)
    return [path for path in paths if len(path) > 1]


def leader_paths(view: View, box: Bounds) -> list[Path]:
    return paths_from(view, shapely.box(*box))


def leaders_at(view: View, box: Bounds) -> list[Leader]:
    """Return the leader entities whose tails are at the box."""
    reach = grown(box, _LEADER_GAP)
    return [leader for leader in view.leader_entities(reach) if holds(reach, *view.seen(leader.points[-1:]))]


def misfit(view: View, path: Path, dimension: Dimension) -> float | None:
    """How far the leader is from continuing the dimension's line at one of its arrows. None where it does not."""
    line = dimension_line(dimension)
    if line is None:
        return None
    start, end = (complex(*point) for point in view.seen(line))
    if start == end:
        return None
    length, heading = abs(end - start), (end - start) / abs(end - start)
    before, tip = ((complex(*point) - start) / heading for point in path[-2:])
    if abs(tip.imag) > _OFF_LINE or abs((tip - before).imag) > _PARALLEL * abs(tip - before):
        return None
    distance = min(abs(tip.real), abs(tip.real - length))
    # Where two dimensions of a chain meet, the leader lies over one and points at the other.
    overlap = min(max(before.real, tip.real), length) - max(min(before.real, tip.real), 0)
    return distance + (_OFF_END if overlap > _OFF_LINE else 0) if distance < _OFF_END else None


def dimension_line(dimension: Dimension) -> tuple[Point, Point] | None:
    """From one arrow to the other."""
    if dimension.type is DimensionType.DIAMETER:
        return dimension.start, dimension.end
    if dimension.type not in STRAIGHT:
        return None
    on_line, heading = complex(*dimension.line_point), cmath.rect(1, math.radians(dimension.direction))
    start, end = (
        on_line + ((complex(*point) - on_line) / heading).real * heading for point in (dimension.start, dimension.end)
    )
    return (start.real, start.imag), (end.real, end.imag)


def _followed(view: View, path: Path, lines_left: int) -> Iterator[Path]:
    yield path
    if not lines_left:
        return
    onward = [
        line
        for line in _lines(view, grown((*path[-1], *path[-1]), _JOINT))
        if math.dist(line[0], path[-1]) < _JOINT and all(math.dist(line[-1], point) > _JOINT for point in path)
    ]
    for line in onward[:_MOST_BRANCHES]:
        yield from _followed(view, path + line[1:], lines_left - 1)


def _lines(view: View, box: Bounds) -> Iterator[Path]:
    """The open lines with few bends, each from both of its ends."""
    for mark in view.strokes(box):
        if not mark.filled and len(mark.lines[0]) <= _MOST_LINES + 1:
            line = _distinct(list(mark.lines[0]))
            if math.dist(line[0], line[-1]) > _JOINT:
                yield from (line, line[::-1])


def _distinct(points: Path) -> Path:
    kept = points[:1]
    for point in points[1:]:
        if math.dist(point, kept[-1]) > _JOINT:
            kept.append(point)
    return kept
