"""Finds the traces of entities that a converter dropped on the way from DWG."""

import re
from collections.abc import Iterator
from contextlib import suppress

from dimtol.dxf.scene import MODEL, Scene
from dimtol.dxf.tags import DamagedRecordError
from dimtol.model.location import Location
from dimtol.model.sheet import Opaque

LOST = "lost entity"
# The counts in CLASSES include what was erased, so they prove nothing alone. These leave their blocks behind.
_BLOCKS_OF = {"ACAD_TABLE": "*T", "ACIDBLOCKREFERENCE": "*I"}
# AutoCAD Mechanical's frames, datums, textures, hole charts, notes and parts lists leave nothing.
_MECHANICAL = re.compile(r"ACM(?:FCFRAME|DATUMID|SURFSYM|HOLECHART|NOTE|PARTLIST)")
_CLASS_OF_INTEREST = re.compile(rb"AC(?:AD_TABLE|IDBLOCKREFERENCE|M[FDSHNP])", re.IGNORECASE)
_IS_ENTITY = 281
_CONVERTERS_COMMENT = re.compile(rb"\s*999\s")  # AutoCAD writes none
OWN_CONVERSION = b"Converted from DWG by dimtol. A review copy, not a new master."
"""The comment that opens a DXF which dimtol made of a DWG."""
MARKER = "NOT_CONVERTED_V1_"
"""With an object's type, the name of the empty block that stands for it in such a DXF. It is a stored format."""
SKIPPED, INVENTOR, PROXY = "SKIPPED", "ACIDBLOCKREFERENCE", "ACAD_PROXY_ENTITY"
_IN_WORDS = {
    SKIPPED: "part of the DWG that the converter had to skip",
    INVENTOR: "object of Inventor's own DWG",
    PROXY: "proxy entity",
    "ACAD_TABLE": "table",
}


def lost_entities(scene: Scene) -> Iterator[Opaque]:
    """Yield what dimtol's own conversion marked as lost. Other converters mark nothing, and leave only traces."""
    yield from _marked(scene)
    if OWN_CONVERSION not in scene.index.data[:100]:
        yield from _traced(scene)


def _marked(scene: Scene) -> Iterator[Opaque]:
    blocks = scene.index.blocks.items()
    kinds = {block.entities.start: name.removeprefix(MARKER) for name, block in blocks if name.startswith(MARKER)}
    for placement in scene.placements if kinds else ():
        if isinstance(placement.records, range) and (kind := kinds.get(placement.records.start)):
            what = _IN_WORDS.get(kind, f"DWG object of the type {kind}")
            yield Opaque(what, Location(placement.handles, placement.layout))


def _traced(scene: Scene) -> Iterator[Opaque]:
    """Yield one for each entity of which the file has the class or the block, and nothing that places it."""
    index = scene.index
    is_converted = bool(_CONVERTERS_COMMENT.match(index.data))
    for record in index.search(_CLASS_OF_INTEREST, index.sections.get("CLASSES", range(0))):
        with suppress(DamagedRecordError):
            fields = index.fields(record)
            name, count = fields.get(1, "").strip().upper(), 0
            if name == "ACIDBLOCKREFERENCE" or (is_converted and name in _BLOCKS_OF and name not in index.types):
                count = _unplaced_blocks(scene, _BLOCKS_OF[name])
            elif is_converted and _MECHANICAL.fullmatch(name) and {name, "ACAD_PROXY_ENTITY"}.isdisjoint(index.types):
                count = int(fields.integer(91) > 0 and fields.integer(_IS_ENTITY) == 1)
            yield from [Opaque(LOST, Location((), MODEL))] * count


def _unplaced_blocks(scene: Scene, prefix: str) -> int:
    """Those that hold text."""
    index = scene.index
    placed = {placement.records[0] for placement in scene.placements if placement.records}
    unplaced = (
        block for key, block in index.blocks.items() if key.startswith(prefix) and block.begin + 1 not in placed
    )
    return sum(not {"TEXT", "MTEXT"}.isdisjoint(index.types[block.begin : block.end]) for block in unplaced)
