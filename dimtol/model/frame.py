"""Feature control frames and datums."""

from dataclasses import dataclass
from decimal import Decimal
from typing import ClassVar

from dimtol.model.callout import Kind
from dimtol.model.location import NOWHERE, Location


@dataclass(frozen=True, slots=True)
class Frame:
    """A characteristic that is one row of a feature control frame."""

    kind: ClassVar[Kind] = Kind.FRAME
    text: str
    characteristic: str | None
    """None where the symbol could not be told."""
    tolerance: Decimal | None
    diameter_zone: bool = False
    """Ø or SØ."""
    modifiers: tuple[str, ...] = ()
    """Of the tolerance, without their circles: `M`, `P`, `CZ`."""
    datums: tuple[str, ...] = ()
    """Primary first, without modifiers: `A`, `B-C`."""
    count: int = 1
    note: str = ""
    tied_to: int | None = None
    """The number of the size that it controls."""
    max_tolerance: Decimal | None = None
    """With the whole bonus of Ⓜ or Ⓛ."""
    virtual_size: Decimal | None = None
    location: Location = NOWHERE
    number: int = 0
    origin: str = "tied to no size"
    """In words: the size that it is tied to, and its bonus or why that is unknown."""
    spherical_zone: bool = False
    per: str = ""
    """The length or area to which the tolerance is restricted: `100`, `25×25`."""
    projected_length: Decimal | None = None
    bonus_cap: Decimal | None = None
    """The value before MAX, which the tolerance and its bonus may not exceed together."""
    datum_modifiers: tuple[tuple[str, ...], ...] = ()
    """One entry for each of `datums`."""
    composite: bool = False
    """A lower row that shares the symbol of the row above."""
    stack: int = 0
    """The same for all rows that stand on each other, and so control one feature."""
    row: int = 0
    """In its stack, from the top."""
    legible: bool = True
    """Every cell was read."""
    fault: str = ""
    """Why the cells, though read, make no frame."""
    joined_to_datum: bool = False
    """A line runs from the frame to a datum triangle, in place of a letter (GOST 2.308, ISO 1101:1983)."""

    @property
    def sure(self) -> bool:
        return self.legible

    @property
    def name(self) -> str:
        """The characteristic, for a sentence."""
        return (self.characteristic or "unknown characteristic").replace("_", " ").replace("runout", "run-out")

    @property
    def datum_letters(self) -> tuple[str, ...]:
        """Each one once, with common datums taken apart."""
        return tuple(dict.fromkeys(letter for datum in self.datums for letter in datum.split("-")))

    @property
    def material_condition(self) -> str | None:
        """`M` or `L`."""
        return next((modifier for modifier in self.modifiers if modifier in ("M", "L")), None)


@dataclass(frozen=True, slots=True)
class Datum:
    text: str
    """Its letter."""
    location: Location = NOWHERE
