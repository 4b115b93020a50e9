"""Edits one record. The lines that are not touched keep their bytes."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from dimtol.dxf.records import RecordIndex
from dimtol.dxf.scene import MULTILEADERS
from dimtol.dxf.tags import DamagedRecordError, Fields, Tag, number

EMBEDDED_OBJECT = 101
APPLICATION = 1001
FILLED = 1 | 2  # flags of an MTEXT's background: in a colour of its own, in the window's
MASK = [(90, str(FILLED)), (63, "256"), (45, "1.05")]
"""The tags of an MTEXT's background that make a tight mask."""
_PIECE_LENGTH = 250  # of an MTEXT string
_TAG = {
    b"\n": re.compile(rb"([ \t]*-?\d{1,4}[ \t\r]*\n)([^\r\n]*)(\r*\n)"),
    b"\r": re.compile(rb"([ \t]*-?\d{1,4}[ \t]*\r)([^\r]*)(\r)"),
}
_NOT_ASCII = re.compile(r"[^\0-\x7f]+")
_INDIVISIBLE = re.compile(r"\\U\+[0-9A-Fa-f]{4}|\\M\+[0-9A-Fa-f]{5}|\^.|.", re.DOTALL)


class Address(NamedTuple):
    """A tag, by its group code and by how many with that code come before it."""

    code: int
    nth: int = 0


def encode(text: str, index: RecordIndex) -> bytes:
    """In the file's encoding, with an escape for each character that it lacks."""
    try:
        return text.encode(index.encoding, "surrogateescape")
    except UnicodeEncodeError:
        if len(text) > 1:
            return b"".join(encode(character, index) for character in text)
        return escaped(text).encode("ascii")


def escaped(text: str) -> str:
    r"""In ASCII, with `\U+XXXX` for the rest."""
    return _NOT_ASCII.sub(lambda found: "\\U+" + _utf16(found[0]).replace(" ", "\\U+"), text)


def _utf16(text: str) -> str:
    return text.encode("utf-16-be", "surrogatepass").hex(" ", 2).upper()


def real(value: float) -> str:
    return repr(round(value, 9) + 0.0)


def written(tags: Iterable[Tag], index: RecordIndex) -> bytes:
    end = index.newline.decode()
    return encode("".join([f"{code:3}{end}{value}{end}" for code, value in tags]), index)


class Draft:
    def __init__(self, index: RecordIndex, record: int, raw: bytes | None = None) -> None:
        """`raw` is the record as an earlier edit left it."""
        self.record = record
        self.kind = index.types[record]
        self.changes: dict[Address, tuple[str, str | None]] = {}
        """The new and the first value of each tag that `set` changed; None for one that was not there."""
        self._index = index
        self._codes: list[int] = []
        self._values: list[str] = []
        self._lines: list[tuple[bytes, bytes, bytes]] = []
        """Of each tag: the line of its code, its value, and the end of that line."""
        raw = raw or index.raw(record)
        self._insert_raw(0, raw)
        if bytes(self) != raw:
            raise DamagedRecordError("its lines are out of step")

    def __bytes__(self) -> bytes:
        return b"".join(map(b"".join, self._lines))

    def tags(self) -> list[Tag]:
        return list(zip(self._codes, self._values, strict=True))

    def fields(self) -> Fields:
        return Fields(zip(reversed(self._codes), reversed(self._values), strict=True))

    def get(self, address: Address) -> str | None:
        at = self._find(address)
        return None if at is None else self._values[at]

    def set(self, address: Address, value: str | None) -> None:
        """None takes the tag out."""
        _, first = self.changes.pop(address, ("", self.get(address)))
        if value != first:
            self.changes[address] = value or "", first
        at = self._find(address)
        if at is None:
            if value is not None:
                self.insert(self._place_for_more(), [(address.code, value)])
        elif value is None:
            self.remove(range(at, at + 1))
        else:
            self.set_at(at, value)

    def set_before_embedded(self, code: int, value: str) -> None:
        """A missing tag goes at the end of the entity's own, as an embedded object uses the same group codes."""
        end = self.first_of(EMBEDDED_OBJECT, APPLICATION)
        if self.first_of(code) < end:
            self.set(Address(code), value)
        else:
            self.insert(end, [(code, value)])
            self.changes[Address(code)] = value, None

    def set_at(self, at: int, value: str) -> None:
        head, _, end = self._lines[at]
        self._lines[at], self._values[at] = (head, encode(value, self._index), end), value

    def first_of(self, *codes: int) -> int:
        """The position of the first tag with one of these codes, or the end."""
        return next((at for at, code in enumerate(self._codes) if code in codes), len(self._codes))

    def add(self, address: Address, amount: float) -> None:
        """To a number, if the tag is there."""
        value = self.get(address)
        if value is not None and abs(amount) > 1e-7:
            self.set(address, real(number(value) + amount))

    def insert(self, at: int, tags: Iterable[Tag]) -> None:
        self._insert_raw(at, written(tags, self._index))

    def append(self, tags: Iterable[Tag]) -> None:
        self.insert(len(self._codes), tags)

    def remove(self, positions: range) -> None:
        for column in (self._codes, self._values, self._lines):
            del column[positions.start : positions.stop]

    def extended_data(self, application: str) -> range:
        """The positions of one application's extended data, its name included. Empty where it has none."""
        starts = [at for at, code in enumerate(self._codes) if code == APPLICATION]
        for start, end in pairwise([*starts, len(self._codes)]):
            if self._values[start].strip().upper() == application:
                return range(start, end)
        return range(0)

    @property
    def text(self) -> str:
        """With its format codes. A long MTEXT can be cut inside a character, so the bytes are joined first."""
        raw = b"".join(self._lines[at][1] for at in self._text_positions())
        return raw.decode(self._index.encoding, "surrogateescape")

    @text.setter
    def text(self, text: str) -> None:
        positions = self._text_positions()
        if not positions:
            self.set(Address(1), text)
            return
        *first, last = self._pieces(text) if self.kind == "MTEXT" else [text]
        self.set_at(positions[-1], last)
        self.insert(positions[-1], [(3, piece) for piece in first])
        for at in reversed(positions[:-1]):
            self.remove(range(at, at + 1))

    def _text_positions(self) -> list[int]:
        codes = self._codes
        if self.kind in MULTILEADERS:
            texts = [at for at, code in enumerate(codes) if code == 304]
            return [at for at in texts if not self._values[at].startswith("LEADER_LINE{")][:1]
        wanted = (1, 3) if self.kind == "MTEXT" else (1,)
        return [at for at in range(self.first_of(EMBEDDED_OBJECT)) if codes[at] in wanted]

    def _pieces(self, text: str) -> list[str]:
        if len(encode(text, self._index)) <= _PIECE_LENGTH:
            return [text]
        pieces, length = [""], 0
        for unit in _INDIVISIBLE.findall(text):
            size = len(encode(unit, self._index))
            if length + size > _PIECE_LENGTH:
                pieces.append("")
                length = 0
            pieces[-1] += unit
            length += size
        return pieces

    def _place_for_more(self) -> int:
        """Before the text of an MTEXT or the first point of a dimension, which are within the right subclass."""
        return self._text_positions()[0] if self.kind == "MTEXT" else self._find(Address(10)) or 1

    def _find(self, address: Address) -> int | None:
        at = -1
        try:
            for _ in range(address.nth + 1):
                at = self._codes.index(address.code, at + 1)
        except ValueError:
            return None
        return at

    def _insert_raw(self, at: int, raw: bytes) -> None:
        lines, encoding = _TAG[self._index.newline[-1:]].findall(raw), self._index.encoding
        self._lines[at:at] = lines
        self._codes[at:at] = [int(line[0]) for line in lines]
        self._values[at:at] = [line[1].decode(encoding, "surrogateescape") for line in lines]
