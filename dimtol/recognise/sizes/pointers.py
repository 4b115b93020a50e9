"""Finds the drawn dimension lines and leaders that tie a loose text to the part. Lengths are in text heights."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from dimtol.model.sheet import Shape, Stroke
from dimtol.recognise.sizes.terminators import Form, Terminator, are_ends, filled_arrowheads, terminators_at
from dimtol.recognise.sizes.vicinity import ASKEW, ON_LINE, REACH, Segment, Vicinity

_ABOVE_LINE = 1.5  # the widest gap between a text and the line that it stands on
_FAR_ABOVE_LINE = 2.2  # the same for a text that was placed by eye between two arrowheads
_BELOW_LINE = 1.2  # and the line that it hangs under
_HANGING = 0.5  # a line over a text, aslant of it or with its arrows aside counts as this much further off
_AT_TIP = 0.3  # how far a line that is drawn by eye can miss an arrowhead
OVERSHOOT = 1.6  # by which an extension line passes its dimension line
_MOST_CORNERS = 8  # of a polyline without arcs
_MOST_TICKS = 6  # the nearest to the text; hatching can offer hundreds
_SPARE_SHELF = 12.0  # beside the text, where signs can stand
_WIDEST_ANGLE = 7.0  # half the width of a text on a dimension arc; a longer one is a note
_LONGEST_BARB = 2.0
_LONGEST_CHAMFER = 8.0
_SLANTS = (math.radians(10), math.radians(87))  # of a leader against its shelf
_CURVED = (Shape.ARC, Shape.CIRCLE, Shape.CURVE)


class DimensionLine(NamedTuple):
    ends: tuple[Terminator, ...]
    """Two terminators; one for a half dimension."""
    distance: float
    """From the text."""
    curved: bool = False
    hangs: bool = False
    """The text is under the line or well over it, where another text can be by chance."""

    @property
    def course(self) -> Segment:
        return Segment(self.ends[0].at, self.ends[-1].at)


class _Line(NamedTuple):
    """The pieces of a broken line are one."""

    course: Segment
    terminators: list[Terminator]
    adjoins: bool
    """It runs up to the text. One that stops short carries only a text between its terminators."""
    hangs: bool = False
    curved: bool = False


class Pointers(Vicinity):
    @cached_property
    def dimension_lines(self) -> list[DimensionLine]:
        """The lines with a terminator at each end that the text stands on, under or in a gap of, the nearest first."""
        found = sorted(filter(None, map(self._between_terminators, self._marked_lines)), key=lambda line: line.distance)
        if len(found) < 2:
            return found
        # Inventor makes each dimension a block.
        insert = self.place.handles[1:]
        own = self.segments(stroke for stroke in self.strokes if stroke.handles[1:2] and stroke.handles[1] in insert)
        in_block = [line for line in found if any(piece.is_along(line.course) for piece in own)] if own else []
        return in_block or found

    @property
    def dimension_line(self) -> DimensionLine | None:
        return next(iter(self.dimension_lines), None)

    @cached_property
    def half_dimension_line(self) -> DimensionLine | None:
        """A line under the text that ends at an extension line with its only arrowhead, and is free at its tail."""
        for line in self._marked_lines:
            if not line.curved and not line.hangs and any(shelf.is_along(line.course) for shelf in self._shelves):
                tips = [end for end in line.terminators if end.form is Form.ARROW]
                outward = [tip for tip in tips if tip.at.real * tip.direction.real > 0]
                if len(outward) == len(tips) > 0 and not self._from_shelves and self.crossing(tips[0].at, 1):
                    return DimensionLine((tips[0],), abs(tips[0].at.imag))
        return None

    @cached_property
    def tips(self) -> list[complex]:
        """Of the drawn arrowheads whose lines run up to the text."""
        lines = (line for line in self._marked_lines if line.adjoins and not line.hangs)
        return [end.at for line in lines for end in line.terminators if end.form is Form.ARROW]

    def on_shelf(self, shortest: float = 0) -> bool:
        """Tell whether it stands at the shelf of a slanting line, as at a leader with no arrowhead."""
        return any(_SLANTS[0] < line.slant(1) < _SLANTS[1] and line.length > shortest for line in self._from_shelves)

    def crossing(self, tip: complex, direction: complex) -> list[Segment]:
        """Return the lines that meet an arrowhead squarely: extension lines, edges and centre lines."""
        strokes = (stroke._replace(dashed=False) for stroke in self.strokes_at(tip, margin=_AT_TIP))
        square = (line for line in self.segments(strokes) if line.slant(1j * direction) < ASKEW)
        return [line for line in square if line.length > 2 * _AT_TIP and line.distance(tip) < _AT_TIP]

    def is_on_extension_line(self, arrow: Terminator) -> bool:
        """Tell whether the line that it meets ends just past it, which an edge of the part does not."""
        lines = self.crossing(arrow.at, arrow.direction)
        return any(ON_LINE < min(abs(end - arrow.at) for end in line) < OVERSHOOT for line in lines)

    def shows_round_or_bevel(self) -> bool:
        """Tell whether a leader ends on an arc or on a short edge at 45°, as those of R5, M6 and C1 do."""
        for tip in (*self.tips, *(legs[0].start for legs in self.leaders), *(e for s in self._from_shelves for e in s)):
            for stroke in self.strokes_at(tip, margin=_AT_TIP):
                is_round = stroke.shape in _CURVED or (
                    stroke.shape is Shape.POLYLINE and len(stroke.points) > _MOST_CORNERS
                )
                for line in self.segments([stroke._replace(dashed=False)]):
                    is_bevel = line.length < _LONGEST_CHAMFER and abs(line.slant(1) - math.pi / 4) < ASKEW
                    if (is_round or is_bevel) and line.distance(tip) < _AT_TIP and stroke.shape is not Shape.SOLID:
                        return True
        return False

    def _between_terminators(self, line: _Line) -> DimensionLine | None:
        """In a chain the text belongs to the two terminators round it, or else to the nearest two."""
        ranked, has_arrow = [], any(end.form is Form.ARROW for end in line.terminators)
        for one, other in combinations(line.terminators, 2):
            is_between = (
                (one.at * (other.at - one.at).conjugate()).real < 0 < (other.at * (other.at - one.at).conjugate()).real
            )
            if (line.adjoins or is_between) and are_ends(one, other, has_arrow):
                aside = 0 if is_between else min(abs(one.at), abs(other.at))
                ranked.append((round(aside, 1), abs(other.at - one.at), one, other))
        if not ranked:
            return None
        aside, _, one, other = min(ranked, key=lambda entry: entry[:2])
        off = 0 if line.curved else abs(line.course.local(0).imag)
        return DimensionLine(
            (one, other),
            off + _HANGING * (line.hangs + bool(aside) + (line.course.slant(1) > ASKEW)),
            line.curved,
            line.hangs,
        )

    @cached_property
    def _shelves(self) -> list[Segment]:
        return self._level_between(-self.half_height - _ABOVE_LINE, self.half_height, _ABOVE_LINE)

    def _bare_arrowheads(self) -> Iterator[Segment]:
        """Yield the axis of each that is under the text, or in line with it."""
        for arrow in filled_arrowheads(self):
            axis = Segment(arrow.at - arrow.direction, arrow.at)
            is_level = axis.slant(1) < ASKEW and -self.half_height - _ABOVE_LINE < arrow.at.imag < self.half_height
            if is_level and abs(axis.start.real) < self.half_width + _ABOVE_LINE:
                yield axis

    def _level_between(self, bottom: float, top: float, short_by: float) -> list[Segment]:
        half = self.half_width + short_by
        return [
            line
            for line in self.level_lines
            if bottom < line.start.imag < top and line.start.real < half and line.end.real > -half
        ]

    @cached_property
    def _from_shelves(self) -> list[Segment]:
        """The lines that a short shelf turns into."""
        return [
            line
            for shelf in self._shelves
            if shelf.length < 2 * self.half_width + _SPARE_SHELF
            for corner in shelf
            for line in self.lines_from(corner)
            if line.slant(1) > ASKEW and line.length > 1
            # An arrowhead's sides lead back along the shelf.
            if line.length > _LONGEST_BARB or (sum(line) / 2 - corner).real * (sum(shelf) / 2 - corner).real <= 0
        ]

    def _is_beside(self, line: Segment) -> bool:
        """Level text can stand next to an upright dimension line."""
        passes = line.start.imag * line.end.imag < 0 and abs(line.start.real) < self.half_width + _ABOVE_LINE
        return passes and line.slant(1j) < ASKEW

    def _gap_to(self, line: Segment) -> float:
        """Return how far short of the text a line stops that aims at it, and infinity for any other."""
        length = line.length
        direction = (line.end - line.start) / length
        centre, cos, sin = -line.start / direction, abs(direction.real), abs(direction.imag)
        if abs(centre.imag) >= (self.half_width * sin + self.half_height * cos) / 2 + ON_LINE:
            return math.inf
        return max(-centre.real, centre.real - length) - self.half_width * cos - self.half_height * sin

    @cached_property
    def _marked_lines(self) -> list[_Line]:
        return [line for line in (*self._straight_lines(), *self._arcs()) if line.terminators]

    def _straight_lines(self) -> Iterator[_Line]:
        over = self._level_between(self.half_height / 2, self.half_height + _BELOW_LINE, 0)
        far = self._level_between(-self.half_height - _FAR_ABOVE_LINE, -self.half_height - _ABOVE_LINE, 0)
        aimed = [line for line in self.lines if self._gap_to(line) < REACH or self._is_beside(line)]
        pieces = [*self._shelves, *self._from_shelves, *aimed, *over, *far, *self._bare_arrowheads()]
        while pieces:
            longest = max(pieces, key=lambda piece: piece.length)
            line = [piece for piece in pieces if piece.is_along(longest)]
            pieces = [piece for piece in pieces if piece not in line]
            stands, hangs = any(piece in self._shelves for piece in line), longest in over
            adjoins = any(piece in self._from_shelves or self._gap_to(piece) < _ABOVE_LINE for piece in line)
            extremes = self._extremes(line, longest)
            is_round_text = (extremes[0] / longest.direction).real < 0 < (extremes[1] / longest.direction).real
            if not (stands or hangs or adjoins or is_round_text) or not (found := self._terminators(extremes, longest)):
                continue
            ends = [end for end in found if end.form is Form.ARROW]
            # What fills an arrowhead is no tick or dot.
            heads = [Segment(end.at, end.at - end.direction) for end in ends]
            others = [end for end in found if end not in ends and all(h.distance(end.at) > ON_LINE for h in heads)]
            for end in sorted(others, key=lambda end: abs(end.at))[:_MOST_TICKS]:
                if end.form is Form.DOT or (stands and self._is_tick(end, longest)):
                    ends.append(end)
            yield _Line(longest, ends, stands or hangs or adjoins, hangs or longest in far)

    def _is_tick(self, tick: Terminator, course: Segment) -> bool:
        """A tick marks where an extension line crosses, square or, in an isometric view, slanting."""
        straight = (stroke for stroke in self.strokes_at(tick.at) if len(stroke.points) <= _MOST_CORNERS)
        return any(
            line.length > 1
            and line.distance(tick.at) < 2 * ON_LINE
            and min(line.slant(course.direction), line.slant(tick.direction)) > ASKEW
            for line in self.segments(stroke._replace(dashed=False) for stroke in straight)
        )

    def _terminators(self, ends: tuple[complex, complex], course: Segment) -> list[Terminator]:
        """Return those all along the line and its continuation, if there is one at either end."""
        reach = REACH * course.direction
        if not any(found.ends_line(course) for end in ends for found in terminators_at(self, end, reach)):
            return []
        onward = (line for end in ends for line in self.segments(self.strokes_at(end, reach)) if line.is_along(course))
        first, last = self._extremes([Segment(*ends), *onward], course)
        everywhere = terminators_at(self, (first + last) / 2, (last - first) / 2 + reach)
        return [end for end in dict.fromkeys(everywhere) if end.ends_line(course)]

    @staticmethod
    def _extremes(pieces: list[Segment], course: Segment) -> tuple[complex, complex]:
        way = course.end - course.start
        points = sorted((point for piece in pieces for point in piece), key=lambda point: (point / way).real)
        return points[0], points[-1]

    def _passes(self, arc: Stroke) -> bool:
        return any(line.distance(0) < self.half_width + REACH for line in self.segments([arc]))

    def _arcs(self) -> Iterator[_Line]:
        circles: defaultdict[tuple[float, float, float], list[Terminator]] = defaultdict(list)
        for arc in self.strokes:
            if arc.shape is Shape.ARC and arc.centre and arc.radius > self.height:
                centre, radius = self.local(arc.centre), arc.radius / self.height
                is_on_circle = abs(abs(centre) - radius) < max(self.half_width, self.half_height) + _ABOVE_LINE
                if is_on_circle and self.half_width < _WIDEST_ANGLE and self._passes(arc):
                    circles[round(centre.real, 2), round(centre.imag, 2), round(radius, 1)] += [
                        terminator
                        for end in map(self.local, (arc.points[0], arc.points[-1]))
                        for terminator in terminators_at(self, end, REACH * 1j * (end - centre) / radius)
                        if terminator.ends_arc(centre, radius)
                    ]
        return (_Line(Segment(0, 1), ends, adjoins=True, curved=True) for ends in circles.values())
