"""A size as it is written, before any table is consulted."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum

from dimtol.model.numbers import MM_PER_INCH
from dimtol.model.quick_values import quickly_built

MM_PER_UNIT = {"µm": Decimal("0.001"), "mm": Decimal(1), "cm": Decimal(10), "m": Decimal(1000), "in": MM_PER_INCH}


class Kind(StrEnum):
    LINEAR = "linear"
    DIAMETER = "diameter"
    RADIUS = "radius"
    ANGLE = "angle"
    CHAMFER = "chamfer"
    THREAD = "thread"
    FRAME = "frame"


class Side(StrEnum):
    """Where the material is: outside a hole or slot (inner), or inside a shaft or block (outer)."""

    INNER = "inner"
    OUTER = "outer"
    BOTH = "both"
    """Two parts meet here, as on an assembly."""
    NEITHER = "neither"
    """A step or a distance between centres."""
    UNKNOWN = "unknown"


class Layout(StrEnum):
    """How a pair of deviations or limits is set out."""

    INLINE = "inline"
    STACK = "stack"
    RANGE = "range"
    """From one limit to the other, in either order."""


@dataclass(frozen=True, slots=True)
class ThreadCallout:
    designation: str
    """Without its classes: `M10×1.5`, `1/4-20 UNC-2B`, `G1/2`."""
    metric: bool = False
    pitch: Decimal | None = None
    classes: tuple[str, ...] = ()
    """ISO 965 classes, such as `6H` or `5g6g`."""
    depth: Decimal | None = field(default=None, compare=False)
    hole_depth: Decimal | None = field(default=None, compare=False)
    """Of the drilled hole, where the callout gives both depths."""


@quickly_built
@dataclass(frozen=True, slots=True)
class Callout:
    text: str
    """The requirement on one line, without its note. It parses back to this callout."""
    kind: Kind = Kind.LINEAR
    nominal: Decimal | None = None
    """With the decimals that were written: 12.50 is not 12.5."""
    count: int = 1
    classes: tuple[str, ...] = ()
    """ISO 286 classes in the written order."""
    deviations: tuple[Decimal, Decimal] | None = None
    """In the written order: upper or first, then lower or second. In a fit, those of the first class."""
    limits: tuple[Decimal | None, Decimal | None] | None = None
    """In the written order; `(None, 5)` is 5 min and `(5, None)` is 5 max."""
    basic: bool = False
    reference: bool = False
    envelope: bool = False
    note: str = ""
    symbol: str = ""
    """Ø, R, SØ, SR, CR, □, ⌒, ↧ (a depth), C (a chamfer), or none."""
    unit: str = ""
    """Of all its numbers, where one is written: a key of MM_PER_UNIT."""
    fraction: bool = False
    """The nominal size is written as a common fraction."""
    decimal_comma: bool = False
    layout: Layout = field(default=Layout.INLINE, compare=False)
    grade: str = ""
    """The 14 of `±IT14/2`."""
    chamfer_angle: Decimal | None = None
    thread: ThreadCallout | None = None
    telex: bool = False
    side: Side = Side.UNKNOWN
    """As a word such as `hole` or `shaft` gives it."""
    drilled: bool = field(default=False, compare=False)
    """Its note shows that it is a hole: THRU, ⌴ or a depth."""
    item: str = ""
    """The item number of the part that it belongs to, on an assembly."""
    mate: "Callout | None" = None
    """The second member of a fit, with its own size, class and deviations."""
    footnote: str = ""
    """The mark by which a note singles it out: the `*` of `80*`, or `**`."""
    designation: str = ""
    """A name whose limits are in a standard that dimtol does not hold: the `RC4` of `1.000 RC4`."""
    stock: bool = field(default=False, compare=False)
    """It is a size of the raw material, which is not machined and gets no general limits."""
    doubt: str = field(default="", compare=False)
    """The words and numbers beside it that are not understood."""

    @property
    def toleranced(self) -> bool:
        """Whether it has a tolerance of its own."""
        written = self.classes or self.deviations or self.limits or self.grade or self.designation
        return bool(written or (self.thread and self.thread.classes))

    @property
    def members(self) -> tuple["Callout", ...]:
        """Itself, or the two members of a fit with one class each."""
        if self.mate is None:
            return (self,)
        return replace(self, classes=self.classes[: len(self.classes) - len(self.mate.classes)], mate=None), self.mate
