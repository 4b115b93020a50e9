"""Mends a copy's faults of syntax, and notes in comments what stood there. Their format is in docs/stored-formats.md.

Every reader passes over comments, and a CAD program drops them when it saves. The mends then stay, as they should.
"""

import re
import zlib
from collections.abc import Iterable, Sequence
from itertools import takewhile
from operator import eq

from dimtol.dxf.editing.syntax_faults import Fault
from dimtol.dxf.records import RecordIndex

_VERSION = 1
_LONGEST = 100  # bytes in one comment, which AutoCAD takes up to 255 characters of
_COMMENTS = re.compile(
    rb"999[\r\n]+DIMTOL mended (\d+) ([0-9A-F]{8})[\r\n]+(?:999[\r\n]+DIMTOL was [ 0-9A-F]+[\r\n]+)*"
)
_WAS = re.compile(rb"DIMTOL was (\d{1,12}) (\d{1,12}) ?((?:[0-9A-F]{2})*)")
_Change = tuple[int, int, bytes]
"""Where, how many bytes, and what takes their place."""


def mended(index: RecordIndex, faults: Sequence[Fault]) -> bytes:
    """Return the file with each fault mended that can be."""
    changes = [
        _trimmed(index.data, fault.start, fault.end, fault.mended) for fault in faults if fault.mended is not None
    ]
    if not changes:
        return index.data
    data, shift = _changed(index.data, changes), 0
    comments = [b"DIMTOL mended %d %08X" % (_VERSION, zlib.crc32(data))]
    for at, length, new in changes:
        old = index.data[at : at + length]
        for done in range(0, max(length, 1), _LONGEST):
            place, count = (at + shift + len(new), 0) if done else (at + shift, len(new))
            comments.append(f"DIMTOL was {place} {count} {old[done : done + _LONGEST].hex().upper()}".rstrip().encode())
        shift += len(new) - length
    whole = RecordIndex(data)
    end = whole.starts[whole.end]
    return b"".join([data[:end], *(index.newline.join([b"999", text, b""]) for text in comments), data[end:]])


def unmended(index: RecordIndex) -> bytes | None:
    """Return the file as it was before `mended`, or None if it was not. One that was edited as text stays mended."""
    found = _COMMENTS.search(index.data, *index.span(index.end - 1)) if index.end < len(index.types) else None
    if not found or found[1] != b"%d" % _VERSION:
        return None
    data = index.data[: found.start()] + index.data[found.end() :]
    if zlib.crc32(data) != int(found[2], 16):
        return data
    changes = [(int(at), int(count), bytes.fromhex(old.decode())) for at, count, old in _WAS.findall(found[0])]
    return _changed(data, changes)


def _trimmed(data: bytes, start: int, end: int, new: bytes) -> _Change:
    old = data[start:end]
    head = sum(takewhile(bool, map(eq, old, new)))
    tail = sum(takewhile(bool, map(eq, reversed(old[head:]), reversed(new[head:]))))
    return start + head, len(old) - head - tail, new[head : len(new) - tail]


def _changed(data: bytes, changes: Iterable[_Change]) -> bytes:
    parts, position = [], 0
    for at, length, new in changes:
        parts += [data[position:at], new]
        position = at + length
    return b"".join([*parts, data[position:]])
