"""A drawing once it is read and resolved: what the rules look at."""

from dataclasses import dataclass, field
from typing import NamedTuple

from dimtol.model.frame import Datum, Frame
from dimtol.model.general import GeneralTolerances
from dimtol.model.location import NOWHERE, Location
from dimtol.model.requirement import Requirement, TitleBlock
from dimtol.model.sheet import Sheet, StrokeIndex, Text, Units
from dimtol.model.size import Size


@dataclass(frozen=True, slots=True)
class Unread:
    """What looks like a callout and could not be read."""

    text: str
    reason: str
    location: Location = NOWHERE
    position: int | None = None
    """The index in `text` at which reading stopped."""
    is_pointed_at: bool = False
    """Only a leader or a dimension line shows that it matters."""


@dataclass(frozen=True, slots=True)
class PassedOver:
    """A text with a digit that is taken for no callout."""

    text: str
    reason: str
    location: Location = NOWHERE


class Misprint(NamedTuple):
    """A number in a table's cell that is not the one of the class."""

    cell: Text
    printed: str
    right: str
    """In the cell's own style: its sign, decimal comma and unit."""


@dataclass(frozen=True, slots=True)
class FitRow:
    """A row of a drawn table of fits. It repeats a size, so it is no characteristic."""

    size: Size
    """The row read as one callout: a class with its written deviations."""
    misprints: tuple[Misprint, ...] = ()
    """Those of one cell are in the printed order."""
    is_size: bool = False
    """No dimension gives its class, so it is among the sizes as well."""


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
    fit_rows: tuple[FitRow, ...] = ()
