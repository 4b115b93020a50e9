"""Finds records by their handles: what an entity owns in the OBJECTS section, and what points to it."""

import re
from collections.abc import Iterator, Sequence, Set
from functools import cached_property
from itertools import islice, pairwise, repeat
from weakref import WeakKeyDictionary

from dimtol.dxf.records import RecordIndex
from dimtol.dxf.tags import Tag

OWNER, GROUP = 330, 102
EXTENSION = (GROUP, "{ACAD_XDICTIONARY")
POINTERS = range(330, 370)
_ENTRY_NAME, _ENTRY_POINTERS = 3, (350, 360)
_OWN_HANDLE = rb"(?:[^\n]*+\n[^\n]*+\n){0,8}? *(?:5|105) *\r*\n *([0-9A-Fa-f]++)"
_HANDLE = re.compile(rb" *+0\r*+\n3?[A-Z][^\n]*+\n" + _OWN_HANDLE)
_POINTER = re.compile(rb"[\r\n]3[3-6]\d *\r?[\r\n] *([0-9A-Fa-f]++)")
_SPACE_NAME = re.compile(rb"\*(?i:(?:model|paper)_space)")
_handles: WeakKeyDictionary[RecordIndex, list[int]] = WeakKeyDictionary()


def handles_of(index: RecordIndex) -> list[int]:
    """Of all records, found without decoding any."""
    if index not in _handles:
        starts = index.starts[index.sections["HEADER"].stop + 1 if "HEADER" in index.sections else 0 :]
        data = index.data.replace(b"\r", b"\n") if index.newline == b"\r" else index.data
        found = map(_HANDLE.match, repeat(data), starts, islice(starts, 1, None))
        _handles[index] = [int(handle[1], 16) for handle in found if handle]
    return _handles[index]


def hexadecimal(value: str) -> int:
    """0 for what is no handle."""
    return int(value, 16) if re.fullmatch(r"\s*[0-9A-Fa-f]+\s*", value) else 0


def pointing_to(index: RecordIndex, handles: Set[int]) -> Iterator[int]:
    """The records that may hold a pointer to one of these."""
    for name in ("TABLES", "BLOCKS", "ENTITIES", "OBJECTS") if handles else ():
        if not (section := index.sections.get(name)):
            continue
        found = _POINTER.findall(index.data, index.span(section.start)[0], index.span(section.stop)[0])
        if spelled := {handle for handle in set(found) if int(handle, 16) in handles}:
            yield from index.search(re.compile(rb"[\r\n] *(?:%b) *[\r\n]" % b"|".join(sorted(spelled))), section)


def space_records(index: RecordIndex) -> dict[str, str]:
    """The handle of each layout's block record, by its name in capitals."""
    found = index.search(_SPACE_NAME, index.sections.get("TABLES", range(0)))
    records = (index.fields(record) for record in found if index.types[record] == "BLOCK_RECORD")
    return {fields.get(2, "").strip().upper(): fields.get(5, "").strip() for fields in records}


def owner_of(tags: Sequence[Tag]) -> str:
    """Reactors have the same group code, but stand in a group."""
    in_group = False
    for code, value in tags:
        if code == GROUP:
            in_group = value.startswith("{")
        elif code == OWNER and not in_group:
            return value.strip()
        elif code in (8, 100):
            break
    return ""


class Objects:
    def __init__(self, index: RecordIndex) -> None:
        self._index = index

    def record(self, handle: str) -> int | None:
        """Of an object or a block record."""
        return self._records.get(hexadecimal(handle))

    def extension(self, record: int) -> int | None:
        """A record's extension dictionary."""
        tags = self._index.tags(record)
        return self.record(tags[tags.index(EXTENSION) + 1][1]) if EXTENSION in tags[:-1] else None

    def entries(self, dictionary: int) -> dict[str, int]:
        """By their names in capitals."""
        tags = self._index.tags(dictionary) if "DICTIONARY" in self._index.types[dictionary] else []
        return {
            name.strip().upper(): record
            for (first, name), (second, handle) in pairwise(tags)
            if first == _ENTRY_NAME and second in _ENTRY_POINTERS and (record := self.record(handle)) is not None
        }

    def owned(self, record: int) -> list[tuple[str, int]]:
        """All that hangs from a record's extension dictionary, each with its name there."""
        dictionary = self.extension(record)
        found = [] if dictionary is None else [("", dictionary)]
        seen = {dictionary}
        for _, parent in found:  # grows on the way
            for name, child in self.entries(parent).items():
                if child not in seen:
                    seen.add(child)
                    found.append((name, child))
        return found

    @cached_property
    def _records(self) -> dict[int, int]:
        index, pattern = self._index, re.compile(_OWN_HANDLE)
        data = index.data.replace(b"\r", b"\n") if index.newline == b"\r" else index.data
        records = (*index.of_type("BLOCK_RECORD", "TABLES"), *index.sections.get("OBJECTS", ()))
        return {int(found[1], 16): record for record in records if (found := pattern.match(data, *index.span(record)))}
