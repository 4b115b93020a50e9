"""A drawing once it is read and resolved: what the rules look at."""

from dataclasses import dataclass, field

from dimtol.model.frame import Datum, Frame
from dimtol.model.general import GeneralTolerances
from dimtol.model.location import NOWHERE, Location
from dimtol.model.requirement import Requirement, TitleBlock
from dimtol.model.sheet import Sheet, StrokeIndex, Units
from dimtol.model.size import Size


@dataclass(frozen=True, slots=True)
class Unread:
    """What looks like a callout and could not be read."""

    text: str
    reason: str
    location: Location = NOWHERE
    position: int | None = None
    """The index in `text` at which reading stopped."""


@dataclass(frozen=True, slots=True)
class PassedOver:
    """A text with a digit that is taken for no callout."""

    text: str
    reason: str
    location: Location = NOWHERE


@dataclass(frozen=True, slots=True)
class Drawing:
    sheet: Sheet | None = None
    """None for a typed callout."""
    units: Units = Units.MM
    units_doubt: str = ""
    """The evidence that conflicts, if any."""
    general: GeneralTolerances = field(default_factory=GeneralTolerances)
    sizes: tuple[Size, ...] = ()
    frames: tuple[Frame, ...] = ()
    datums: tuple[Datum, ...] = ()
    unread: tuple[Unread, ...] = ()
    assembly: bool = False
    linework: StrokeIndex | None = None
    """None for a typed callout."""
    requirements: tuple[Requirement, ...] = ()
    title_block: TitleBlock = field(default_factory=TitleBlock)
    passed_over: tuple[PassedOver, ...] = ()
