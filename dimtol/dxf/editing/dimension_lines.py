"""Fits the lines in a dimension's block to its longer text, as a CAD program does when it rebuilds the block."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dimtol.dxf.editing.edited_record import Address, Draft
from dimtol.dxf.reading.measurement import Measurement
from dimtol.dxf.transform import Transform
from dimtol.model.location import Location
from dimtol.model.sheet import STRAIGHT, DimensionType

# In text heights.
_PARALLEL = 0.02
_WIDEST_GAP = 1.5  # between a text and the line that it sits on
_BREAK = 0.4  # between a text and the ends of a line that is broken for it


class Line(NamedTuple):
    draft: Draft
    transform: Transform


class _Rail(NamedTuple):
    """A line along the text, as seen from the text's centre."""

    line: Line
    across: float
    ends: dict[int, float]
    """How far along each end is, by its group code."""

    def move(self, code: int, along: float, text: Location) -> None:
        vector = Transform.placing((0.0, 0.0), text.rotation).vector((along - self.ends[code], 0.0))
        x, y = self.line.transform.local_vector(vector)
        self.line.draft.add(Address(code), x)
        self.line.draft.add(Address(code + 10), y)


def lift(lines: Sequence[Line], text: Location, bottom: float, top: float) -> float:
    """How far a text that now reaches from `bottom` to `top` must rise to keep its gap to the dimension line."""
    across = min((rail.across for rail in _rails(lines, text)), key=abs, default=0.0)
    if abs(across) < text.height / 2:
        return -(bottom + top) / 2
    return -text.height / 2 - bottom if across < 0 else text.height / 2 - top


def refit(lines: Sequence[Line], old: Location, new: Location, measured: Measurement) -> None:
    rails = list(_rails(lines, old))
    if not rails or measured.type is DimensionType.ORDINATE:
        return
    nearest = min(rails, key=lambda rail: abs(rail.across)).across
    rails = [rail for rail in rails if abs(rail.across - nearest) < _PARALLEL * old.text_height]
    centre = old.offset((new.x, new.y))[0]
    if abs(nearest) < old.height / 2:
        _widen_break(rails, old, centre, new.width / 2)
        return
    span = [old.offset(point)[0] for point in (measured.start, measured.end)]
    is_straight = measured.type in STRAIGHT
    is_underlined = any(min(rail.ends.values()) < 0 < max(rail.ends.values()) for rail in rails)
    if not is_underlined and not (is_straight and min(span) < 0 < max(span)):
        return
    for side in (-1, 1):
        if not is_straight or all(side * centre > side * end for end in span):
            _extend(rails, old, side, centre + side * new.width / 2)


def _extend(rails: Sequence[_Rail], text: Location, side: int, edge: float) -> None:
    """The line runs on under a text that stands outside its arrows."""
    rail, code = max(((rail, code) for rail in rails for code in rail.ends), key=lambda end: side * end[0].ends[end[1]])
    if side * edge > side * rail.ends[code]:
        rail.move(code, edge, text)


def _widen_break(rails: Sequence[_Rail], old: Location, centre: float, half_width: float) -> None:
    for rail in rails:
        near, far = sorted(rail.ends, key=lambda code: abs(rail.ends[code]))
        side = 1 if rail.ends[far] > 0 else -1
        if 0 < side * rail.ends[near] < old.width / 2 + _WIDEST_GAP * old.text_height:
            edge = side * centre + half_width + _BREAK * old.text_height
            rail.move(near, side * min(edge, side * rail.ends[far]), old)


def _rails(lines: Sequence[Line], text: Location) -> Iterator[_Rail]:
    for line in lines:
        fields = line.draft.fields()
        start, end = (text.offset(line.transform.point(fields.point(code))) for code in (10, 11))
        is_near = abs(start[1]) < text.height / 2 + _WIDEST_GAP * text.text_height
        if is_near and abs(start[1] - end[1]) < _PARALLEL * min(text.text_height, abs(start[0] - end[0])):
            yield _Rail(line, start[1], {10: start[0], 11: end[0]})
