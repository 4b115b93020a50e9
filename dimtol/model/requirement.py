"""What a sheet asks for beside its sizes and frames, and how it names itself."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from dimtol.model.location import NOWHERE, Location


class RequirementKind(StrEnum):
    TEXTURE = "texture"
    NOTE = "note"
    MATERIAL = "material"
    DESIGNATION = "designation"
    EDGE = "edge"


@dataclass(frozen=True, slots=True)
class Requirement:
    kind: RequirementKind
    text: str
    location: Location = NOWHERE
    number: int = 0
    """The balloon number, which goes on from the last characteristic."""
    parameter: str | None = None
    """Of a texture: `Ra`, `Rz`."""
    value: Decimal | None = None
    """Of a texture, in µm."""
    general: bool = False
    """A texture or an edge that holds wherever no other is given."""


@dataclass(frozen=True, slots=True)
class TitleBlock:
    """A field that the sheet does not give is None."""

    number: str | None = None
    title: str | None = None
    revision: str | None = None
    material: str | None = None
    scale: str | None = None
