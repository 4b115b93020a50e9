"""Verifies the structure of a copy: its sequences, handles, pointers, owners and tables."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from dimtol.dxf.editing import marks
from dimtol.dxf.editing.edited_record import APPLICATION
from dimtol.dxf.editing.objects import POINTERS, handles_of, hexadecimal, owner_of, pointing_to, space_records
from dimtol.dxf.records import RecordIndex
from dimtol.dxf.styles import OWN_LAYERS
from dimtol.dxf.tags import DamagedRecordError, Fields, Tag

FOLLOWERS = ("VERTEX", "ATTRIB", "SEQEND")
_LETTERS = {"POLYLINE": "P", "VERTEX": "v", "INSERT": "I", "ATTRIB": "a", "SEQEND": "e", "BLOCK": "B", "ENDBLK": "b"}
_LETTERS |= {"TABLE": "T", "ENDTAB": "t"}
_BROKEN = {
    "a polyline is parted from its vertices": re.compile(r"P(?!v*+e)|(?<![Pv])v"),
    "a block reference is parted from its attributes": re.compile(r"(?<![Ia])a|a(?![ae])|(?<![PvIa])e"),
    "a block or a table is not closed": re.compile(r"B(?![^Bb]*+b)|T(?![^Tt]*+t)"),
}
_MOST_EXTENDED_DATA = 16_383  # bytes, past which AutoCAD drops the entity


def new_faults(original: RecordIndex, copy: RecordIndex) -> list[str]:
    """What is wrong with the copy, and was not with the original. That is looked at only if the copy has a fault."""
    faults = Counter(_faults(copy))
    if faults:
        faults -= Counter(_faults(original))
    if copy.rebuilt or copy.sections.keys() < original.sections.keys() - {"TABLES"}:
        faults["its sections are not whole"] += 1
    before, after = set(handles_of(original)), set(handles_of(copy))
    if copy.header("$HANDSEED") and max(after - before, default=-1) >= hexadecimal(copy.header("$HANDSEED")):
        faults["a new handle is not below $HANDSEED"] += 1
    return [*faults, *_dangling(copy, before - after)]


def _faults(index: RecordIndex) -> Iterator[str]:
    letter = {kind: _LETTERS.get(kind, ".") for kind in set(index.types)}
    letters = "".join(map(letter.__getitem__, index.types))
    for fault, pattern in _BROKEN.items():
        yield from (fault for _ in pattern.findall(letters))
    handles = handles_of(index)
    yield from ["a handle is used twice"] * (len(handles) - len(set(handles)))
    tables = _Tables(index)
    for record in marks.mentions(index):
        try:
            yield from tables.faults_of(record)
        except DamagedRecordError:
            yield f"a {index.types[record]} cannot be read"


class _Tables:
    def __init__(self, index: RecordIndex) -> None:
        self._index = index
        self._layers = index.table("LAYER")
        self._is_registered = marks.NAME in index.table("APPID")
        self._spaces = {hexadecimal(handle): name for name, handle in space_records(index).items()}
        self._handles = set(handles_of(index))

    def faults_of(self, record: int) -> Iterator[str]:
        """Of an entity that dimtol added or edited."""
        tags = self._index.tags(record)
        fields, kind = Fields.of(tags), self._index.types[record]
        layer, owner = fields.get(8, "").strip().upper(), hexadecimal(owner_of(tags))
        if (APPLICATION, marks.NAME) in tags and not self._is_registered:
            yield "dimtol's application name is not in its table"
        if not _is_sound(tags[[code for code, _ in tags].index(APPLICATION) :] if APPLICATION in fields else []):
            yield f"the extended data of a {kind} is too long or not closed"
        if layer not in OWN_LAYERS:
            return
        if layer not in self._layers:
            yield f"the layer {layer} is not in its table"
        if kind not in FOLLOWERS and self._spaces.get(owner) not in (None, space_of(self._index, record, fields)):
            yield f"a new {kind} is owned by another layout than it stands on"
        if owner and self._spaces and owner not in self._handles:
            yield f"a new {kind} has no owner"


def _is_sound(data: Sequence[Tag]) -> bool:
    braces = Counter(value.strip() for code, value in data if code == 1002)
    return braces["{"] == braces["}"] and sum(len(value) for _, value in data) <= _MOST_EXTENDED_DATA


def _dangling(index: RecordIndex, gone: set[int]) -> Iterator[str]:
    for record in pointing_to(index, gone):
        with suppress(DamagedRecordError):
            if any(code in POINTERS and hexadecimal(value) in gone for code, value in index.tags(record)):
                yield f"a {index.types[record]} points to something that was deleted"


def figure_spaces(index: RecordIndex) -> dict[str, set[str]]:
    """The spaces in which the entities of each of dimtol's figures stand, by its key."""
    found = defaultdict(set)
    for record in marks.mentions(index):
        with suppress(DamagedRecordError):
            tags = index.tags(record)
            if (mark := marks.read_mark(tags)) and mark.is_own_entity:
                found[mark.key].add(space_of(index, record, Fields.of(tags)))
    return found


def space_of(index: RecordIndex, entity: int, fields: Fields | None = None) -> str:
    """The name of the block that holds it. The ENTITIES section holds model space and the active paper space."""
    if entity in index.sections["ENTITIES"]:
        return "*PAPER_SPACE" if (fields or index.fields(entity)).integer(67) == 1 else "*MODEL_SPACE"
    name = next((name for name, block in index.blocks.items() if block.begin < entity < block.end), "")
    return name.replace("$", "*")
