"""A size with its limits."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from dimtol.model.callout import Callout, Kind, Side
from dimtol.model.general import GeneralLimits
from dimtol.model.location import NOWHERE, Location
from dimtol.model.quick_values import quickly_built
from dimtol.model.sheet import Dimension


class Source(StrEnum):
    CLASS = "class"
    FIT = "fit"
    DEVIATIONS = "deviations"
    LIMITS = "limits"
    GENERAL = "general"
    BASIC = "basic"
    REFERENCE = "reference"
    NONE = "none"


class FitKind(StrEnum):
    CLEARANCE = "clearance"
    TRANSITION = "transition"
    INTERFERENCE = "interference"


@quickly_built
@dataclass(frozen=True, slots=True)
class Zone:
    """The tolerance zone of one hole or shaft."""

    tolerance_class: str | None
    nominal: Decimal
    upper_deviation: Decimal
    lower_deviation: Decimal

    @property
    def upper_limit(self) -> Decimal:
        return self.nominal + self.upper_deviation

    @property
    def lower_limit(self) -> Decimal:
        return self.nominal + self.lower_deviation

    @property
    def tolerance(self) -> Decimal:
        return self.upper_deviation - self.lower_deviation


@dataclass(frozen=True, slots=True)
class Fit:
    """A hole and its shaft. Interference is negative clearance."""

    hole: Zone
    shaft: Zone
    kind: FitKind
    min_clearance: Decimal
    max_clearance: Decimal
    mean_clearance: Decimal
    tolerance: Decimal
    basis: str | None
    """`hole`, `shaft`, or None for a mixed fit."""
    preferred: bool


@dataclass(frozen=True, slots=True)
class Thread:
    designation: str
    pitch: Decimal | None = None
    pitch_diameter_limits: tuple[Decimal, Decimal] | None = None
    """Lower and upper."""
    tolerance_class: str | None = None
    """Of ISO 965. The size's limits are those of a bolt's major diameter or a nut's minor diameter."""


@quickly_built
@dataclass(frozen=True, slots=True)
class Size:
    """A characteristic that is a size. Limits are absolute, in the drawing's units or in degrees."""

    text: str
    """The requirement as printed, on one line."""
    kind: Kind
    source: Source
    callout: Callout
    nominal: Decimal | None = None
    lower_limit: Decimal | None = None
    upper_limit: Decimal | None = None
    origin: str = ""
    """Where the limits came from, in words: `ISO 286-2 H7`, `ISO 2768-m, over 30 up to 120`."""
    count: int = 1
    tolerance_class: str | None = None
    fit: Fit | None = None
    thread: Thread | None = None
    note: str = ""
    drawn_side: Side = Side.UNKNOWN
    """As the geometry shows it."""
    shorter_leg: Decimal | None = None
    """Of an angle, where the geometry shows it."""
    general: GeneralLimits | None = None
    """What the general tolerance gives this size, whether or not it has a tolerance of its own."""
    dimension: Dimension | None = None
    """The entity whose measured value this size is. None for loose text and for a dimension's further sizes."""
    location: Location = NOWHERE
    number: int = 0
    """The balloon number, in reading order."""
    equal_class: str | None = None
    """The ISO 286 class that written deviations or limits equal, for a size that names no class."""
    doubt: str = ""
    """What is not understood, in its callout or in a note that could change its limits."""

    @property
    def sure(self) -> bool:
        return not self.doubt

    @property
    def upper_deviation(self) -> Decimal | None:
        return self._deviation(self.upper_limit)

    @property
    def lower_deviation(self) -> Decimal | None:
        return self._deviation(self.lower_limit)

    def _deviation(self, limit: Decimal | None) -> Decimal | None:
        """A thread has none: a nut's limits are those of another diameter than its nominal one."""
        return None if limit is None or self.nominal is None or self.thread else limit - self.nominal

    @property
    def side(self) -> Side:
        """Hole or shaft: by the letter case of the class, else by a word beside the size, else by the geometry."""
        if self.source is Source.FIT:
            return Side.BOTH
        if written := self.tolerance_class or (self.thread and self.thread.tolerance_class):
            return Side.INNER if written.isupper() else Side.OUTER
        if self.callout.drilled:
            return Side.INNER
        return self.drawn_side if self.callout.side is Side.UNKNOWN else self.callout.side

    @property
    def maximum_material_size(self) -> Decimal | None:
        """A hole's lower limit or a shaft's upper one. None where it is not known which of them the size is."""
        return {Side.INNER: self.lower_limit, Side.OUTER: self.upper_limit}.get(self.side)

    @property
    def least_material_size(self) -> Decimal | None:
        return {Side.INNER: self.upper_limit, Side.OUTER: self.lower_limit}.get(self.side)
