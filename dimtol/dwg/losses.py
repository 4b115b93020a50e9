"""What a conversion could not carry over. It stays in the DXF, as a reference to an empty block with a telling name.

So a converted copy that is checked later still says what it lacks. The names are a stored format: a new form gets a
new version in the prefix.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from dimtol.dxf.records import RecordIndex
from dimtol.dxf.scene import Scene
from dimtol.model.location import Location
from dimtol.model.sheet import Opaque, Sheet

PREFIX = "NOT_CONVERTED_V1_"
SKIPPED, INVENTOR, TABLE, PROXY = "SKIPPED", "ACIDBLOCKREFERENCE", "ACAD_TABLE", "ACAD_PROXY_ENTITY"
_IN_WORDS = {
    SKIPPED: "part of the DWG that the converter had to skip",
    INVENTOR: "object of Inventor's own DWG",
    TABLE: "table",
    PROXY: "proxy entity",
}


def block_name(kind: str) -> str:
    """`kind` is the lost object's type, as DXF names it."""
    return PREFIX + re.sub(r"[^A-Z0-9_]", "_", kind.upper())[:100]


def with_losses(sheet: Sheet, index: RecordIndex, ignored_layers: Sequence[str]) -> Sheet:
    """Adds the lost objects that a layout would show to what the sheet could not read."""
    kinds = {
        block.begin + 1: name.removeprefix(PREFIX) for name, block in index.blocks.items() if name.startswith(PREFIX)
    }
    if not kinds:
        return sheet
    lost = [
        Opaque(_IN_WORDS.get(kind, f"DWG object of the type {kind}"), Location(placement.handles, placement.layout))
        for placement in Scene(index, ignored_layers).placements
        if isinstance(placement.records, range) and (kind := kinds.get(placement.records.start))
    ]
    return replace(sheet, opaque=(*sheet.opaque, *lost))
