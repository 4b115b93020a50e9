"""A callout as it is drawn: what it says, what it measures, and where it stands. Points are complex numbers."""

import cmath
import math
import statistics
from collections.abc import Hashable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from dimtol.model.comparison import Numbered
from dimtol.model.sheet import STRAIGHT, Dimension, DimensionType
from dimtol.model.size import Size
from dimtol.revisions.content import Content, content_of

GRAIN = 0.05
"""Text heights within which two points are the same. An export rounds far more finely."""


class Form(Enum):
    TEXT = auto()
    """Nothing says what it measures: a loose text, a frame, a note."""
    STRAIGHT = auto()
    ORDINATE = auto()
    ROUND = auto()
    ANGLE = auto()


class Footprint(NamedTuple):
    content: Content
    layout: str
    handle: str
    text: complex
    """The middle of its text."""
    half_width: complex
    """From there to the text's end."""
    form: Form = Form.TEXT
    points: tuple[complex, ...] = ()
    """On the part. A straight dimension's two are in the order of `axis`."""
    axis: complex = 0j
    """In which a straight or ordinate dimension measures, of length 1."""
    line: complex = 0j
    """On the dimension line."""
    span: float = 0.0
    """How long it is drawn."""

    @property
    def seat(self) -> complex:
        """The point that says best where it is. A new export moves texts, but no feature."""
        return sum(self.points) / len(self.points) if self.points else self.text

    def scaled(self, factor: float) -> "Footprint":
        points = tuple(point * factor for point in self.points)
        return self._replace(text=self.text * factor, points=points, line=self.line * factor, span=self.span * factor)

    def places(self, unit: float) -> list[Hashable]:
        """Return keys of which one stays when its value is edited and it is not moved."""
        level = cell((self.line / self.axis).imag, unit) if self.form is Form.STRAIGHT else None
        return [(self.layout, cell(point, unit), level) for point in (self.seat, *self.points)]

    def shape(self, unit: float) -> Hashable:
        """Return all of its geometry that stays when its view is moved."""
        if not self.points:
            return None
        line = self.line - self.seat
        if self.form is Form.STRAIGHT:  # Programs differ in which point of the line they store.
            line = complex(0, (line / self.axis).imag)
        elif self.form is not Form.ORDINATE:
            line = 0j
        return self.form, cell(self.points[-1] - self.points[0], unit), cell(self.axis, 1), cell(line, unit)


def cell(point: complex, unit: float) -> tuple[int, int]:
    # The odd offset keeps round coordinates, which are the usual ones, off the edges between cells.
    return math.floor(point.real / unit / GRAIN + 0.4871), math.floor(point.imag / unit / GRAIN + 0.4871)


def text_height(items: Sequence[Numbered]) -> float:
    """Return the unit in which distances on a sheet are judged."""
    return statistics.median([item.location.text_height for item in items if item.location.text_height > 0] or [1.0])


def footprint_of(item: Numbered) -> Footprint:
    at = item.location
    half_width = cmath.rect(at.width / 2, math.radians(at.rotation))
    text = Footprint(content_of(item), at.layout, "/".join(at.handles), complex(at.x, at.y), half_width)
    if isinstance(item, Size) and item.dimension:
        drawn = _with_geometry(text, item.dimension)
        if all(map(cmath.isfinite, (*drawn.points, drawn.line, drawn.axis))):
            return drawn
    return text


def _with_geometry(text: Footprint, dimension: Dimension) -> Footprint:
    start, end, line = complex(*dimension.start), complex(*dimension.end), complex(*dimension.line_point)
    axis = cmath.rect(1, math.radians((dimension.direction + 0.4871) % 180 - 0.4871))
    if dimension.type in STRAIGHT:
        length = ((end - start) / axis).real
        points = (start, end) if length >= 0 else (end, start)
        return text._replace(form=Form.STRAIGHT, points=points, axis=axis, line=line, span=abs(length))
    if dimension.type is DimensionType.ORDINATE:
        span = abs(((end - start) / axis).real)
        return text._replace(form=Form.ORDINATE, points=(end,), axis=axis, line=line, span=span)
    if dimension.type is DimensionType.DIAMETER:
        return text._replace(form=Form.ROUND, points=((start + end) / 2,), span=abs(end - start))
    if dimension.type is DimensionType.RADIUS:
        return text._replace(form=Form.ROUND, points=(start, end), span=abs(end - start))
    return text._replace(form=Form.ANGLE, points=(complex(*dimension.vertex) if dimension.vertex else start, line))
