"""The extended data by which dimtol knows its own additions. Its format is in docs/stored-formats.md."""

import re
import zlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from dimtol.dxf.editing.edited_record import APPLICATION, Address, escaped
from dimtol.dxf.encoding import unescape
from dimtol.dxf.records import RecordIndex
from dimtol.dxf.tags import DamagedRecordError, Tag, xdata
from dimtol.model.location import Point

NAME = "DIMTOL"
VERSION = 2
"""Only the marks of a mask have it. The others have version 1, so that the first release can still take them out."""
_LONGEST_STRING = 255  # of extended data
_MORE = "+"  # starts a string that goes on with the one before
_MENTION = re.compile(rb"DIMTOL")
_mentions: WeakKeyDictionary[RecordIndex, list[int]] = WeakKeyDictionary()
_CHANGED = re.compile(r"(\d{1,4})/(\d{1,4})\|([^|]*)(?:\|(.*))?")


@dataclass(frozen=True, slots=True)
class Mark:
    key: str = ""
    """Shared by the entities of one addition."""
    summary: str = ""
    added: Sequence[str] = ()
    """What was typed into a person's text, with its format codes."""
    changed: Mapping[Address, tuple[str, str | None]] = field(default_factory=dict)
    """The new and the old value of other tags. The old one is None where the tag was missing."""
    subject: str = ""
    """The handle of the entity that a label stands for."""
    plan: str = ""
    """A checksum of the edit, by which a later run tells that it would do the same."""
    wording: str = ""
    """A checksum of what a text of dimtol's own printed."""
    point: Point | None = None
    """Where an entity of dimtol's own was put, or where a person's text stood before it grew."""
    fill: str = ""
    """Of a text that dimtol masked: what DIMTFILL was."""
    front: str = ""
    """Of a table of the draw order: the handle by which masked texts sort."""
    ranks: Mapping[str, str] = field(default_factory=dict)
    """The handles by which they sorted before, where the table had them."""
    made: Sequence[str] = ()
    """What dimtol added for the draw order: `table`, `dictionary`, `class`."""
    version: int = 1

    @property
    def is_own_entity(self) -> bool:
        """Otherwise the entity is a person's, or a part of their dimension."""
        return bool(self.key) and not self.added

    def tags(self) -> list[Tag]:
        entries = [
            ("key", self.key),
            ("summary", self.summary.replace("^", " ").replace("\n", " ")[:_LONGEST_STRING]),
            *(("added", text) for text in self.added),
            *(
                ("changed", f"{code}/{nth}|{new}" + ("" if old is None else f"|{old}"))
                for (code, nth), (new, old) in self.changed.items()
            ),
            ("subject", self.subject),
            ("plan", self.plan),
            ("wording", self.wording),
            ("point", "{:.6f} {:.6f}".format(*self.point) if self.point else ""),
            ("fill", self.fill),
            ("front", self.front),
            *(("rank", f"{handle}|{old}") for handle, old in self.ranks.items()),
            ("made", " ".join(self.made)),
        ]
        strings = (string for name, value in entries if value for string in _strings(f"{name}={value}"))
        return [
            (APPLICATION, NAME),
            (1070, str(VERSION if self.fill or self.front else 1)),
            *((1000, string) for string in strings),
        ]


def _strings(entry: str) -> list[str]:
    if len(whole := escaped(entry)) <= _LONGEST_STRING:
        return [whole]
    strings = [""]
    for character in map(escaped, entry):
        if len(strings[-1]) + len(character) > _LONGEST_STRING:
            strings.append(_MORE)
        strings[-1] += character
    return strings


def read_mark(tags: Sequence[Tag]) -> Mark | None:
    data = xdata(tags, NAME)
    if not data or data[0][0] != 1070 or not data[0][1].strip().isdecimal():
        return None
    strings = "\n".join(value for code, value in data if code == 1000).replace(f"\n{_MORE}", "")
    entries = [unescape(string).partition("=")[::2] for string in strings.split("\n")]
    last = dict(entries)
    changes = (_CHANGED.fullmatch(value) for name, value in entries if name == "changed")
    point = None
    with suppress(ValueError):
        x, y = map(float, last.get("point", "").split())
        point = x, y
    return Mark(
        last.get("key", ""),
        last.get("summary", ""),
        [value for name, value in entries if name == "added" and value],
        {Address(int(found[1]), int(found[2])): (found[3], found[4]) for found in changes if found},
        last.get("subject", ""),
        last.get("plan", ""),
        last.get("wording", ""),
        point,
        last.get("fill", ""),
        last.get("front", ""),
        dict(value.partition("|")[::2] for name, value in entries if name == "rank"),
        last.get("made", "").split(),
        int(data[0][1]),
    )


def mentions(index: RecordIndex) -> list[int]:
    """The entities that may be marked or on a layer of dimtol's, found without decoding any."""
    if index not in _mentions:
        sections = filter(None, (index.sections.get("BLOCKS"), index.sections["ENTITIES"]))
        _mentions[index] = [record for section in sections for record in index.search(_MENTION, section)]
    return _mentions[index]


def homes(index: RecordIndex) -> dict[str, Point]:
    """Where each size stood before it got its values, by its entity's handle."""
    found = {}
    for record in mentions(index):
        with suppress(DamagedRecordError):
            mark = read_mark(index.tags(record))
            if mark and mark.added and mark.point and mark.version <= VERSION:
                found[index.handle(record, index.fields(record))] = mark.point
    return found


def checksum(text: str) -> str:
    """Blanks are left out, as CAD programs respell them."""
    return f"{zlib.crc32(''.join(text.split()).encode('utf-8', 'replace')):08X}"
