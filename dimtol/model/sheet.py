"""What a plot of the drawing shows, free of fonts, format codes and blocks.

Text is in one canonical form:

- lines are parted by a line feed;
- a stack is `⟦upper^lower⟧`, or `⟦upper/lower⟧` when it has a bar; either half can be empty;
- `%%c`, `%%p`, `%%d` and the letters of symbol fonts are Ø, ±, ° and the Unicode GD&T signs.

What people type (φ, full-width digits, dashes) is left as it is: `notation/` evens that out.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple, Protocol

from dimtol.model.location import Bounds, Location, Point
from dimtol.model.quick_values import quickly_built


class Units(StrEnum):
    MM = "mm"
    INCH = "inch"


@quickly_built
@dataclass(frozen=True, slots=True, eq=False)
class Text:
    """A TEXT, MTEXT, attribute, table cell or multileader text. Each one equals only itself."""

    text: str
    location: Location
    layer: str = ""
    tag: str = ""
    """An attribute's tag, which does not print."""
    underlined: bool = False
    in_table: bool = False


class DimensionType(StrEnum):
    LINEAR = "linear"
    ALIGNED = "aligned"
    ANGULAR = "angular"
    DIAMETER = "diameter"
    RADIUS = "radius"
    ORDINATE = "ordinate"
    ARC_LENGTH = "arc_length"


STRAIGHT = frozenset({DimensionType.LINEAR, DimensionType.ALIGNED})


@quickly_built
@dataclass(frozen=True, slots=True, eq=False)
class Dimension:
    """A dimension entity. Each one equals only itself."""

    text: str
    """All that it prints: prefix, value, tolerance and notes. Dual units stand in square brackets."""
    location: Location
    """Of the text."""
    type: DimensionType
    layer: str = ""
    measurement: Decimal | None = None
    """What the geometry gives, unrounded, times `scale`; degrees for an angle. None where it cannot be told."""
    scale: Decimal = Decimal(1)
    """DIMLFAC."""
    typed: bool = False
    """The value was typed over the measurement."""
    basic: bool = False
    underlined: bool = False
    """The mark of a size that is not to scale."""
    stored_deviations: tuple[Decimal, Decimal] | None = None
    """Upper and lower as the style holds them, before rounding, where the style prints a tolerance or limits."""
    start: Point = (0.0, 0.0)
    """With `end`, what is measured: the two feature points, the ends of a diameter, a radius's centre and its point
    on the arc, an ordinate's origin and feature, or a point on each leg of an angle."""
    end: Point = (0.0, 0.0)
    line_point: Point = (0.0, 0.0)
    """A point on the dimension line or arc."""
    direction: float = 0.0
    """In which a linear, aligned or ordinate dimension measures, in degrees."""
    vertex: Point | None = None
    """Of an angle or an arc."""
    rebuilt_text: str = ""
    """What programs that rebuild the dimension print, where a number typed into it is not in its stored picture."""
    inspected: bool = False
    """Marked for inspection with AutoCAD's DIMINSPECT."""
    one_sided: bool = False
    """One arrow and its extension line are switched off, as on a half view. The point at that end is arbitrary."""
    exploded: bool = False
    """Rebuilt from loose lines and a text. No entity stands behind it, and its scale is unknown."""


@dataclass(frozen=True, slots=True, eq=False)
class ToleranceEntity:
    """A TOLERANCE entity: its rows, each with its cells that are not empty."""

    rows: tuple[tuple[str, ...], ...]
    location: Location
    layer: str = ""


class Leader(NamedTuple):
    """A LEADER, or one line of a multileader."""

    points: tuple[Point, ...]
    """From the arrow's tip to the text."""
    handles: tuple[str, ...]
    layout: str
    datum_triangle: bool = False
    """It has one in place of an arrowhead."""


class Shape(StrEnum):
    LINE = "line"
    POLYLINE = "polyline"
    CIRCLE = "circle"
    ARC = "arc"
    CURVE = "curve"
    SOLID = "solid"


class Stroke(NamedTuple):
    """A drawn line, with curves flattened. A closed one repeats its first point."""

    points: tuple[Point, ...]
    shape: Shape
    handles: tuple[str, ...]
    dashed: bool = False
    """Any line type with gaps: centre lines and hidden edges."""
    centre: Point | None = None
    radius: float = 0.0


class Hatch(NamedTuple):
    rings: tuple[tuple[Point, ...], ...]
    """Boundaries and islands: a point inside an odd number of them is filled."""
    handles: tuple[str, ...]
    solid: bool
    angle: float = 0.0
    """Of the first family of pattern lines, in degrees."""
    spacing: float = 0.0


class Geometry(Protocol):
    """A sheet's line work, decoded on first use. The insides of dimensions are not part of it."""

    def strokes(self, layout: str, most: int | None = None) -> Sequence[Stroke]: ...

    def extents(self, layout: str) -> Sequence[float]:
        """Left, bottom, right and top of each entity in turn, cheaply: a box may be too large."""

    def stroke(self, layout: str, number: int) -> Stroke | None:
        """The entity that has this place in `extents`, if it shows."""

    def hatches(self, layout: str) -> Sequence[Hatch]: ...

    def fills(self, layout: str) -> Sequence[Hatch]:
        """The solid hatches alone."""


class StrokeIndex(Protocol):
    """Finds the strokes at a place, so that a rule need not import the library that does it."""

    def near(self, layout: str, bounds: Bounds) -> list[Stroke]: ...


class Opaque(NamedTuple):
    """An object that may show text which the file does not give: a proxy, an embedded document, a picture."""

    what: str
    location: Location


class Unplotted(NamedTuple):
    """A text or dimension on a visible layer that does not reach the paper."""

    text: str
    reason: str
    location: Location


class Viewport(NamedTuple):
    """A window in a paper space, through which model space shows."""

    layout: str
    bounds: Bounds
    """On the paper."""
    origin: complex
    """Where model space has its origin on the paper."""
    turn: complex
    """The scale and the twist. Zero for a view that is not from above."""
    frozen: frozenset[str] = frozenset()
    """The layers that it leaves out, in capitals."""

    def paper_point(self, model_point: Point) -> Point | None:
        """Return where the point shows on the paper, or None if it is outside the window."""
        place, (left, bottom, right, top) = self.origin + complex(*model_point) * self.turn, self.bounds
        is_shown = self.turn and left <= place.real <= right and bottom <= place.imag <= top
        return (place.real, place.imag) if is_shown else None


@dataclass(frozen=True, slots=True)
class Sheet:
    """Everything visible in a drawing, from all of its layouts, with blocks expanded."""

    layouts: tuple[str, ...]
    """`Model` first, then the paper spaces that hold anything."""
    texts: tuple[Text, ...]
    dimensions: tuple[Dimension, ...]
    tolerances: tuple[ToleranceEntity, ...]
    leaders: tuple[Leader, ...]
    geometry: Geometry
    opaque: tuple[Opaque, ...] = ()
    header_units: Units | None = None
    """`$INSUNITS`, which is often wrong."""
    stroke_count: int = 0
    """How many line work entities there are, known without decoding them."""
    repairs: tuple[str, ...] = ()
    """What was wrong with the file and was mended to read it."""
    own_texts: tuple[Text, ...] = ()
    """dimtol's labels and tables, which are no callouts. A label's `tag` is the handle of what it stands for."""
    homes: Mapping[str, Point] = field(default_factory=dict)
    """Where the sizes stood before dimtol lengthened their texts, by handle. They are numbered as from there."""
    viewports: tuple[Viewport, ...] = ()
    """Of the layouts that are set up for plotting."""
    unplotted: tuple[Unplotted, ...] = ()
