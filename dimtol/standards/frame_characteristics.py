"""What ISO 1101 and ASME Y14.5 allow in the frame of each geometric characteristic."""

from collections.abc import Mapping
from typing import NamedTuple

from dimtol.standards.table import rows


class Characteristic(NamedTuple):
    name: str
    sign: str
    datum: str
    """`required`, `usual`, `optional` or `forbidden`."""
    diameter_zone: bool
    material_iso: bool
    """Whether the tolerance can have Ⓜ or Ⓛ."""
    material_asme: bool
    unconfirmed: str
    """The column, if any, on which the sources are weak or disagree."""


CHARACTERISTICS: Mapping[str, Characteristic] = {
    row["characteristic"]: Characteristic(
        row["characteristic"],
        row["sign"],
        row["datum"],
        row["diameter_zone"] == "allowed",
        row["material_iso"] == "allowed",
        row["material_asme"] == "allowed",
        row["unconfirmed"],
    )
    for row in rows("frame_rules")
}
BY_SIGN: Mapping[str, Characteristic] = {entry.sign: entry for entry in CHARACTERISTICS.values()}
BARRED_DATUM_LETTERS = frozenset("IOQ")

_FORM_OF_PLANE = ("flatness", "straightness")
_ORIENTATION = ("parallelism", "perpendicularity", "angularity")
REFINEMENTS: Mapping[str, tuple[str, ...]] = {
    "flatness": ("straightness",),
    "cylindricity": ("circularity", "straightness"),
    **dict.fromkeys(_ORIENTATION, _FORM_OF_PLANE),
    "position": (*_ORIENTATION, *_FORM_OF_PLANE),
    "coaxiality": ("straightness",),
    "surface_profile": ("line_profile", *_ORIENTATION, *_FORM_OF_PLANE),
    "circular_runout": ("circularity",),
    "total_runout": ("circular_runout", "cylindricity", "circularity", *_FORM_OF_PLANE),
}
"""For each characteristic, those whose deviations its zone limits as well."""
