"""Finds the lines that tie a loose text to the part, or box it in: dimension lines, leaders and table rules.

Points are complex numbers in the text's own axes: from its centre, along its reading direction, in text heights.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

from dimtol.geometry.surroundings import Surroundings
from dimtol.model.location import Location, Point
from dimtol.model.sheet import Leader, Shape, Stroke
from dimtol.recognise.sizes.text_neighbours import neighbours
from dimtol.recognise.stroked_text import outlines

_ABOVE_LINE = 1.5  # the widest gap between a text and the line that it stands on
_BEFORE_LINE = 4.0  # and between a text and a line that aims at it: arrowheads can lie between them
_BEYOND_TIP = 4.0  # how far a dimension line runs on past an arrowhead that stands outside
_SHORTEST_LINE = 0.5  # less is a piece of a curve or of a stroked letter
_LEADER_REACH = 2.0
_ON_LINE = 0.08
_BARB_LENGTHS = (0.15, 3.0)
_ARROW_POINTS = 5  # of its outline; a letter that is drawn as strokes has more
_ARROW_ANGLES = (math.radians(6), math.radians(95))  # ISO 129 allows 15° to 90°
_SLANTS = (math.radians(10), math.radians(82))  # of a leader against its shelf
_TICK_SLANTS = (math.radians(30), math.radians(65))
_ASKEW = math.radians(4)
_LARGEST_DOT = 0.6
_BOX_MARGIN = 1.3
_ROW_MARGIN = 2.5
_OFF_CENTRE = 0.4
_SIGN_ROOM = 2.2  # for a drawn sign and the blank after it
_SIGN_HEIGHT = 0.7  # above and below the middle of the text


class _Segment(NamedTuple):
    start: complex
    end: complex

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    def local(self, point: complex) -> complex:
        """How far the point lies along the segment from its start, and how far off it."""
        return (point - self.start) * self.length / (self.end - self.start)

    def slant(self, direction: complex) -> float:
        """The angle between the two lines, up to a right angle."""
        turn = abs(cmath.phase(direction / (self.end - self.start)))
        return min(turn, math.pi - turn)


class _Terminator(Enum):
    ARROW = auto()
    TICK = auto()
    DOT = auto()


class _Mark(NamedTuple):
    kind: _Terminator
    at: complex
    direction: complex = 0
    """As long as the mark."""


class _MarkedLine(NamedTuple):
    marks: list[_Mark]
    adjoins: bool
    """It runs up to the text. One that stops short carries only a text between its terminators."""
    curved: bool = False

    @property
    def is_dimension_line(self) -> bool:
        return any(
            _are_ends(one, other) and (self.adjoins or (one.at * other.at.conjugate()).real < 0)
            for one, other in combinations(self.marks, 2)
        )


def led_by(leaders: Sequence[Leader], places: Sequence[Location]) -> set[Location]:
    """The places at which a leader entity ends."""
    ends = [_last_leg(leader) for leader in leaders]
    multileaders = {leader.handles for leader in leaders}
    near = {places[index] for index, _ in neighbours(places, ends, _LEADER_REACH)}
    return near | {place for place in places if place.handles in multileaders}


def _last_leg(leader: Leader) -> Location:
    start, end = (complex(*point) for point in leader.points[-2:])
    middle, leg = (start + end) / 2, end - start
    return Location((), leader.layout, middle.real, middle.imag, abs(leg), 0.0, math.degrees(cmath.phase(leg)))


class Pointers:
    """The line work round one text. Nothing is decoded until something is asked."""

    def __init__(self, place: Location, surroundings: Surroundings) -> None:
        self._place = place
        self._linework = surroundings.linework
        self._fills = surroundings.fills
        self._centre = complex(place.x, place.y)
        self._unit = cmath.rect(place.text_height or 1.0, math.radians(place.rotation))
        self._half_width, self._half_height = (side / 2 / abs(self._unit) for side in (place.width, place.height))

    @cached_property
    def on_dimension_line(self) -> bool:
        """Whether it stands on, or in a gap of, a line with a terminator at each end."""
        return any(line.is_dimension_line for line in self._lines)

    @property
    def on_dimension_arc(self) -> bool:
        """Whether every such line is an arc, as that of an angle is."""
        return self.on_dimension_line and all(line.curved for line in self._lines if line.is_dimension_line)

    @cached_property
    def on_leader(self) -> bool:
        """Whether it stands at a line with an arrowhead, or at the shelf of a slanting line."""
        arrow = any(mark.kind is _Terminator.ARROW for line in self._lines if line.adjoins for mark in line.marks)
        return arrow or any(_SLANTS[0] < line.slant(1) < _SLANTS[1] for line in self._from_shelves)

    @cached_property
    def boxed(self) -> bool:
        """Whether it stands in the middle of a box of its own, as a basic dimension does."""
        reach = self._half_width + _BOX_MARGIN
        short = [line for line in self._rules(_BOX_MARGIN) if all(abs(end.real) < reach for end in line)]
        return any(
            _both_sides(pair) and abs(sum(pair[0]) + sum(pair[1])) / 4 < _OFF_CENTRE and _are_alike(*pair)
            for pair in combinations(short, 2)
        )

    def with_plus_minus(self) -> Location | None:
        """The box round the text and a ± that is drawn in front of it as strokes, which is how Creo exports one."""
        start = -self._half_width
        strokes = [
            points
            for stroke in self._close_strokes
            for points in [list(map(self._local, stroke.points))]
            if all(
                start - _SIGN_ROOM < point.real < start + _OFF_CENTRE and abs(point.imag) < _SIGN_HEIGHT
                for point in points
            )
        ]
        # From the text backward, since a drawn ° can stand before the sign.
        corners: list[complex] = []
        for points in sorted(strokes, key=lambda points: -max(point.real for point in points)):
            if corners and max(point.real for point in points) < min(point.real for point in corners) - _ON_LINE:
                break
            corners += points
        if not corners or not _is_plus_minus(corners):
            return None
        x, y = self._place.point(min(point.real for point in corners) * abs(self._unit), 0)
        return self._place.joined(replace(self._place, x=x, y=y, width=0.0))

    @cached_property
    def in_row(self) -> bool:
        """Whether it stands between two rules, as in a table or a title block."""
        return _both_sides(self._rules(_ROW_MARGIN))

    def _rules(self, margin: float) -> Iterator[_Segment]:
        """The lines that pass over or under the whole text."""
        for line in self._close_segments:
            left, right = sorted((line.start.real, line.end.real))
            spans = left < -self._half_width / 2 and right > self._half_width / 2
            if spans and line.slant(1) < _ASKEW and abs(line.start.imag) < self._half_height + margin:
                yield line

    @cached_property
    def _close_strokes(self) -> list[Stroke]:
        return self._linework.near(self._place.layout, self._place.bounds(_BEFORE_LINE * abs(self._unit)))

    @cached_property
    def _close_segments(self) -> list[_Segment]:
        straight = (Shape.LINE, Shape.POLYLINE)
        segments = self._segments(stroke for stroke in self._close_strokes if stroke.shape in straight)
        return [line for line in segments if line.length > _SHORTEST_LINE]

    @cached_property
    def _shelves(self) -> list[_Segment]:
        return list(filter(self._stands_on, self._close_segments))

    @cached_property
    def _from_shelves(self) -> list[_Segment]:
        """The lines that a short shelf turns into."""
        return [
            line
            for shelf in self._shelves
            if shelf.length < 2 * (self._half_width + _BEYOND_TIP)
            for corner in shelf
            for line in self._segments(self._strokes(corner))
            if min(abs(end - corner) for end in line) < _ON_LINE and line.slant(1) > _ASKEW
        ]

    def _is_beside(self, line: _Segment) -> bool:
        """Level text can stand next to an upright dimension line."""
        return (
            line.slant(1j) < _ASKEW
            and line.start.imag * line.end.imag < 0
            and abs(line.start.real) < self._half_width + _ABOVE_LINE
        )

    def _stands_on(self, line: _Segment) -> bool:
        left, right = sorted((line.start.real, line.end.real))
        reaches = left < self._half_width + _ABOVE_LINE and right > -self._half_width - _ABOVE_LINE
        under = -self._half_height - _ABOVE_LINE < line.start.imag < self._half_height
        return reaches and under and line.slant(1) < _ASKEW

    def _is_aimed_at(self, line: _Segment, gap: float) -> bool:
        centre, direction = line.local(0), (line.end - line.start) / line.length
        along = self._half_width * abs(direction.real) + self._half_height * abs(direction.imag)
        across = self._half_width * abs(direction.imag) + self._half_height * abs(direction.real)
        reach = along + gap
        return abs(centre.imag) < across / 2 + _ON_LINE and -reach < centre.real < line.length + reach

    @cached_property
    def _lines(self) -> list[_MarkedLine]:
        return [*self._straight_lines(), *self._arcs()]

    def _straight_lines(self) -> Iterator[_MarkedLine]:
        """Those that the text stands on or in line with. The pieces of a broken line are one."""
        aimed = [
            line for line in self._close_segments if self._is_aimed_at(line, _BEFORE_LINE) or self._is_beside(line)
        ]
        pieces = [*self._shelves, *self._from_shelves, *aimed]
        while pieces:
            longest = max(pieces, key=lambda piece: piece.length)
            line = [piece for piece in pieces if all(abs(longest.local(end).imag) < _ON_LINE for end in piece)]
            pieces = [piece for piece in pieces if piece not in line]
            # Every terminator touches the line.
            reach = _BEYOND_TIP * (longest.end - longest.start) / longest.length
            strokes = {stroke for piece in line for end in piece for stroke in self._small_strokes(end, reach)}
            marks = [mark for mark in self._marks(strokes) if _ends_line(mark, longest)]
            stands = any(piece in self._shelves for piece in line)
            adjoins = any(piece in self._from_shelves or self._is_aimed_at(piece, _ABOVE_LINE) for piece in line)
            yield _MarkedLine(
                [mark for mark in marks if stands or mark.kind is not _Terminator.TICK],
                stands or adjoins,
            )

    def _arcs(self) -> Iterator[_MarkedLine]:
        circles: defaultdict[tuple[Point, float], list[_Mark]] = defaultdict(list)
        for arc in self._close_strokes:
            if arc.shape is Shape.ARC and arc.centre and arc.radius > abs(self._unit):
                centre, radius = self._local(arc.centre), arc.radius / abs(self._unit)
                if abs(abs(centre) - radius) < max(self._half_width, self._half_height) + _ABOVE_LINE:
                    circles[_rounded(centre), round(radius, 1)] += [
                        mark
                        for end in map(self._local, (arc.points[0], arc.points[-1]))
                        for mark in self._marks(self._small_strokes(end, _BEYOND_TIP * 1j * (end - centre) / radius))
                        if _ends_arc(mark, centre, radius)
                    ]
        return (_MarkedLine(marks, adjoins=True, curved=True) for marks in circles.values())

    def _marks(self, strokes: Iterable[Stroke]) -> Iterator[_Mark]:
        """What could be a terminator."""
        barbs = []
        for stroke in strokes:
            if stroke.centre:
                yield _Mark(_Terminator.DOT, self._local(stroke.centre))
                continue
            short = [line for line in self._segments([stroke]) if _BARB_LENGTHS[0] < line.length < _BARB_LENGTHS[1]]
            barbs += short
            if short and len(stroke.points) == 2:
                yield _Mark(_Terminator.TICK, sum(short[0]) / 2, short[0].end - short[0].start)
        yield from _arrowheads(barbs)

    def _small_strokes(self, around: complex, reach: complex) -> Iterator[Stroke]:
        for stroke in self._strokes(around, reach):
            if stroke.centre:
                if stroke.shape is Shape.CIRCLE and stroke.radius < _LARGEST_DOT * abs(self._unit):
                    yield stroke
            elif len(stroke.points) <= 2 * _ARROW_POINTS and len(set(stroke.points)) <= _ARROW_POINTS:
                yield stroke

    def _strokes(self, around: complex, reach: complex = 0) -> list[Stroke]:
        """Those, and the outlines of the fills, that may cross the way from `around - reach` to `around + reach`."""
        centre, way, margin = self._centre + around * self._unit, reach * self._unit, _ON_LINE * abs(self._unit)
        dx, dy = abs(way.real) + margin, abs(way.imag) + margin
        where = self._place.layout, (centre.real - dx, centre.imag - dy, centre.real + dx, centre.imag + dy)
        return [*self._linework.near(*where), *outlines(self._fills.near(*where))]

    def _segments(self, strokes: Iterable[Stroke]) -> list[_Segment]:
        return [
            _Segment(start, end)
            for stroke in strokes
            if not stroke.dashed
            for start, end in pairwise(map(self._local, stroke.points))
            if start != end
        ]

    def _local(self, point: Point) -> complex:
        return (complex(*point) - self._centre) / self._unit


def _arrowheads(barbs: Sequence[_Segment]) -> Iterator[_Mark]:
    """Two short lines of one length that meet at a sharp angle, whether the head is open, closed or filled."""
    meeting = defaultdict(list)
    for start, end in barbs:
        meeting[_rounded(start)].append((start, start - end))
        meeting[_rounded(end)].append((end, end - start))
    for lines in meeting.values():
        for (tip, one), (_, other) in combinations(lines, 2):
            opening = abs(cmath.phase(one / other))
            if math.isclose(abs(one), abs(other), rel_tol=0.1) and _ARROW_ANGLES[0] < opening < _ARROW_ANGLES[1]:
                yield _Mark(_Terminator.ARROW, tip, (one + other) / 2)


def _ends_line(mark: _Mark, line: _Segment) -> bool:
    if abs(line.local(mark.at).imag) > _ON_LINE:
        return False
    if mark.kind is _Terminator.TICK:
        return _TICK_SLANTS[0] < line.slant(mark.direction) < _TICK_SLANTS[1]
    return mark.kind is _Terminator.DOT or line.slant(mark.direction) < _ASKEW


def _ends_arc(mark: _Mark, centre: complex, radius: float) -> bool:
    spoke = mark.at - centre
    if mark.kind is not _Terminator.ARROW or abs(abs(spoke) - radius) > _ON_LINE or not spoke:
        return False
    return _Segment(centre, mark.at).slant(mark.direction) > math.pi / 4


def _are_ends(one: _Mark, other: _Mark) -> bool:
    """Arrows in one direction show a flow, and a line between two dots is a wire."""
    kinds, apart = {one.kind, other.kind}, other.at - one.at
    if abs(apart) < _ON_LINE / 2:
        return False
    if kinds != {_Terminator.ARROW}:
        return kinds in ({_Terminator.TICK}, {_Terminator.ARROW, _Terminator.DOT})
    inward = [(mark.direction * way.conjugate()).real > 0 for mark, way in ((one, apart), (other, -apart))]
    # Arrowheads stand inside only where both fit. Less than that is the zigzag that fills a single one.
    return all(inward) or (not any(inward) and abs(apart) > abs(one.direction) + abs(other.direction))


def _is_plus_minus(corners: Sequence[complex]) -> bool:
    """By where the corners lie in a grid of three by three, so that bars of any thickness pass."""
    left, bottom = min(point.real for point in corners), min(point.imag for point in corners)
    width, height = max(point.real for point in corners) - left, max(point.imag for point in corners) - bottom
    if min(width, height) < _OFF_CENTRE:
        return False
    cells = {
        (min(2, int(3 * (point.real - left) / width)), min(2, int(4 * (point.imag - bottom) / height + 1) // 2))
        for point in corners
    }
    return cells - {(1, 0), (1, 1)} == {(0, 0), (2, 0), (0, 1), (2, 1), (1, 2)}


def _are_alike(one: _Segment, other: _Segment) -> bool:
    return math.isclose(one.length, other.length, abs_tol=_ON_LINE)


def _both_sides(rules: Iterable[_Segment]) -> bool:
    return len({line.start.imag > 0 for line in rules}) == 2


def _rounded(point: complex) -> Point:
    return round(point.real, 2), round(point.imag, 2)
