"""Splits a DXF file once into records with byte spans, for the reader and for the writer.

A record is a tag with group code 0 and all tags up to the next one. It is known by its position in the file, an int.
Nothing is decoded until it is asked for.
"""

import codecs
import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import compress
from operator import itemgetter
from typing import NamedTuple

from dimtol.dxf import binary_dxf, conversion
from dimtol.dxf.encoding import code_page, file_encoding
from dimtol.dxf.record_starts import record_openings
from dimtol.dxf.tags import DamagedRecordError, Fields, Tag
from dimtol.model.errors import DrawingError

R12 = "AC1009"
"""The `$ACADVER` of release 12."""
_OPENING = re.compile(rb"(?:\A(?:\xef\xbb\xbf)?|[\r\n])[ \t]*(?P<code>0)[ \t]*(?P<end>\r*\n|\r)[ \t]*SECTION")
_OPENING_WITHIN = 65536  # comments can come first
# The tags before a table entry's name, and that name, as nearly every program writes them.
_USUAL_NAME = re.compile(rb"(?: *+(?:[058]|67|10[025]|3[36]0)\r?\n.*+\n)++ *+2\r?\n([ -~]*+)\r?\n *+[0-9]++\r?\n")
_FIRST_VALUE = re.compile(rb"[ \t]*(?:\r*\n|\r)[ \t]*\d+[ \t]*(?:\r*\n|\r)([^\r\n]*)")
_GROUP_CODE = re.compile(r"\s*-?[0-9]{1,4}\s*")
_TEXT_CODES = (1, 3, 304, 1000)
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"PK\x03\x04": "a ZIP archive",
    b"\x1f\x8b": "a gzip archive",
    b"version https://git-lfs": "a Git LFS pointer",
}


class _Codes(dict[str, int]):
    """The group code that a line holds. A file has few different such lines, and a look-up is quicker than `int`."""

    def __missing__(self, line: str) -> int:
        code = self[line] = int(line)
        return code


class _Types(dict[bytes, str]):
    """The type that a record's second line names."""

    def __missing__(self, line: bytes) -> str:
        name = self[line] = line.decode("latin-1").strip(" \t\x1a\0").upper()
        return name


class Block(NamedTuple):
    name: str
    begin: int
    """The BLOCK record."""
    end: int
    """The ENDBLK record."""

    @property
    def entities(self) -> range:
        return range(self.begin + 1, self.end)


class RecordIndex:
    data: bytes
    """What the spans point into: the file's own bytes, unless `binary` or `rebuilt` is set."""
    types: list[str]
    """Of each record: `LINE`, `SECTION`, ..."""
    starts: Sequence[int]
    """Of each record in `data`, and then the end of the last."""
    sections: dict[str, range]
    """The records between each SECTION and its ENDSEC, by name."""
    end: int
    """The EOF record; in a file without one, the number of records."""
    newline: bytes
    version: str
    """`$ACADVER`."""
    encoding: str
    repairs: list[str]

    def __init__(self, data: bytes) -> None:
        self.repairs = []
        self._code_of = _Codes().__getitem__
        self.binary = data.startswith(binary_dxf.SIGNATURE)
        """The file is binary DXF, and `data` holds the same tags as text."""
        self.rebuilt = False
        """`data` is a repair of the file, from which tags may be missing."""
        if self.binary:
            data = binary_dxf.from_binary(data)
        elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            data = self._repaired(data.decode("utf-16", "replace").encode("utf-8-sig"), "it was saved as UTF-16")
        self._split(data)
        if not self._find_sections():
            self._split(self._repaired(conversion.recovered(data), "its sections were out of order or not closed"))
            self._find_sections()
        if "ENTITIES" not in self.sections:
            raise DrawingError("the file has no ENTITIES section, so it holds no drawing. Export it again.")
        self.version = self.header("$ACADVER").upper() or R12
        self._code_page = code_page(self.header("$DWGCODEPAGE"))
        self.encoding = file_encoding(self.data, self.version, self._code_page)
        self._named: dict[str, int] = {}
        self._tables: dict[str, dict[str, int]] = {}

    def span(self, record: int) -> tuple[int, int]:
        """From the start of its first line to the start of the next record's."""
        return self.starts[record], self.starts[record + 1]

    def raw(self, record: int) -> bytes:
        return self.data[self.starts[record] : self.starts[record + 1]]

    def tags(self, record: int) -> list[Tag]:
        r"""All of its tags, the first included. Escapes such as `\U+2205` are left as they are."""
        try:
            lines = self._lines(record)
            if len(lines) % 2:
                return list(zip(map(self._code_of, lines[:-1:2]), lines[1::2]))  # noqa: B905 - a keyword is slow
        except ValueError:
            pass
        return list(zip(*self._decoded(record), strict=True))

    def fields(self, record: int) -> Fields:
        try:
            lines = self._lines(record)
            if len(lines) % 2:
                return Fields(zip(map(self._code_of, lines[-3::-2]), lines[-2::-2]))  # noqa: B905 - a keyword is slow
        except ValueError:
            pass
        return Fields.of(self.tags(record))

    def header(self, name: str) -> str:
        """A header variable's first value, or nothing."""
        span = self.header_span(name)
        return self.data[span[0] : span[1]].decode("latin-1").strip() if span else ""

    def header_span(self, name: str) -> tuple[int, int] | None:
        if "HEADER" not in self.sections:
            return None
        # Old releases of dxflib write more variables behind the header's ENDSEC.
        header, wanted = self.sections["HEADER"], name.encode()
        at, end = self.starts[header.start - 1], self.starts[header.stop + 1]
        while at := self.data.find(wanted, at, end) + 1:
            if found := _FIRST_VALUE.match(self.data, at - 1 + len(wanted), end):
                return found.span(1)
        return None

    def of_type(self, name: str, section: str) -> Iterator[int]:
        records = self.sections.get(section, range(0))
        return compress(records, map(name.__eq__, self.types[records.start : records.stop]))

    def search(self, pattern: re.Pattern[bytes], records: range) -> Iterator[int]:
        """The records whose bytes hold the pattern, found without decoding any. It should start with a literal."""
        matches = pattern.finditer(self.data, self.starts[records.start], self.starts[records.stop])
        return iter(dict.fromkeys(bisect_right(self.starts, match.start()) - 1 for match in matches))

    def table(self, name: str) -> dict[str, int]:
        """A table's entries by their names in capitals, as CAD programs ignore the case of names."""
        if name not in self._tables:
            entries = [(self._name(record).upper(), record) for record in self.of_type(name, "TABLES")]
            self._tables[name] = dict(reversed(entries))
        return self._tables[name]

    @cached_property
    def blocks(self) -> dict[str, Block]:
        """By their names in capitals."""
        blocks: dict[str, Block] = {}
        begin = None
        for record in self.sections.get("BLOCKS", ()):
            kind = self.types[record]
            if kind in ("BLOCK", "ENDBLK"):
                if begin is not None:
                    name = self._name(begin)
                    blocks.setdefault(name.upper(), Block(name, begin, record))
                begin = record if kind == "BLOCK" else None
        return blocks

    def handle(self, record: int, fields: Fields) -> str:
        """The name of an annotation entity. One with no handle of its own gets `#` and its position added."""
        handle = fields.get(5, "").strip().upper()
        if not handle or self._named.setdefault(handle, record) != record:
            return f"{handle}#{record}"
        return handle

    def record(self, handle: str) -> int:
        """The reverse of `handle`, for any handle in a Sheet that was read from this index."""
        return self._named[handle] if handle in self._named else int(handle.rpartition("#")[2])

    def _name(self, record: int) -> str:
        if usual := _USUAL_NAME.match(self.data, *self.span(record)):
            return usual[1].decode().strip()
        try:
            return self.fields(record).get(2, "").strip()
        except DamagedRecordError:
            return ""

    def _repaired(self, data: bytes, fault: str) -> bytes:
        self.rebuilt = True
        self.repairs.append(fault)
        return data

    def _split(self, data: bytes) -> None:
        opening = _OPENING.search(data, 0, _OPENING_WITHIN)
        if not opening:
            raise DrawingError(_what_it_is(data))
        self.data = data
        self.newline = opening["end"]
        self._line_end = self.newline[-1:]
        self.starts = starts = array("q", [len(data[: opening.start("code")].rstrip(b" \t"))])
        self.types = ["SECTION"]
        type_of = _Types().__getitem__
        for batch in record_openings(data, opening.end(), self.newline):
            starts.fromlist(list(map(re.Match.start, batch)))
            self.types += map(type_of, map(itemgetter(1), batch))
        starts.append(len(data))

    def _find_sections(self) -> bool:
        """Whether each is opened and closed in turn."""
        self.sections = {}
        self.end = end = self.types.index("EOF") if "EOF" in self.types else len(self.types)
        marks = list(compress(range(end), map({"SECTION", "ENDSEC"}.__contains__, self.types)))
        sound = True
        for record, following in zip(marks, [*marks[1:], end], strict=True):
            if self.types[record] == "ENDSEC":
                sound &= following == record + 1
                continue
            lines = self.data[self.starts[record] : self.starts[record] + 200].split(self._line_end)
            name = lines[3].decode("latin-1").strip().upper() if len(lines) > 3 else ""
            sound &= name not in self.sections and following < end and self.types[following] == "ENDSEC"
            self.sections[name] = range(record + 1, following)
        if end == len(self.types):
            if self.types[-1] != "ENDSEC" or "ENTITIES" not in self.sections:
                raise DrawingError("the file is cut off before its end. Copy or export it again.")
            self.repairs.append("it has no end-of-file mark, so it may be cut off after its entities")
        return sound

    def _lines(self, record: int, encoding: str = "") -> list[str]:
        """And what stands behind the last line end."""
        raw = self.data[self.starts[record] : self.starts[record + 1]]
        if self._line_end == b"\r":
            return raw.decode(encoding or self.encoding).split("\r")
        raw = raw.translate(None, b"\r")
        return (raw.decode() if raw.isascii() else raw.decode(encoding or self.encoding)).split("\n")

    def _decoded(self, record: int) -> tuple[list[int], list[str]]:
        """The slow way, for a record whose lines are out of step or whose bytes are not all in the file's encoding."""
        try:
            lines, whole = self._lines(record)[:-1], True
        except UnicodeDecodeError:
            # Latin-1 keeps every byte, so that each value can be decoded once the lines are paired.
            lines, whole = self._lines(record, "latin-1")[:-1], False
        try:
            codes, values = list(map(self._code_of, lines[::2])), lines[1::2]
        except ValueError:
            codes, values = paired(lines)
        if len(codes) != len(values):
            codes, values = paired(lines)
        return codes, values if whole else self._unicode(codes, values)

    def _unicode(self, codes: list[int], values: list[str]) -> list[str]:
        decoded = []
        rest = b""
        for value, following in zip(values, [*codes[1:], 0], strict=True):
            raw, rest = rest + value.encode("latin-1"), b""
            try:
                decoded.append(raw.decode(self.encoding))
            except UnicodeDecodeError as error:
                if error.end == len(raw) and following in (1, 3) and len(raw) > 200:
                    # Long MTEXT is cut into pieces of 250 bytes, even inside a character.
                    decoded.append(raw[: error.start].decode(self.encoding))
                    rest = raw[error.start :]
                else:
                    decoded.append(raw.decode(self._code_page, "replace"))
        return decoded


def paired(lines: list[str]) -> tuple[list[int], list[str]]:
    """Pairs lines that are out of step by a blank line, or by a line break inside a text."""
    codes: list[int] = []
    values: list[str] = []
    remaining = iter(lines)
    for line in remaining:
        if _GROUP_CODE.fullmatch(line):
            value = next(remaining, None)
            if value is None:
                raise DamagedRecordError("a line is missing")
            codes.append(int(line))
            values.append(value)
        elif line.strip():
            if not codes or codes[-1] not in _TEXT_CODES:
                raise DamagedRecordError(f"{line.strip()[:20]!r} stands where a group code belongs")
            values[-1] += "\n" + line
    return codes, values


def _what_it_is(data: bytes) -> str:
    if not data.strip():
        return "the file is empty. Copy or export it again."
    if re.match(rb"AC(10\d\d|[12]\.\d)", data):
        return "this is a DWG file. Save it as DXF in your CAD program, or convert it with ODA File Converter."
    for signature, name in _OTHER_FORMATS.items():
        if data.startswith(signature):
            return f"this is {name}, not a DXF file. Give the drawing itself, exported as DXF."
    return "this is not a DXF file. Export the drawing as DXF from your CAD program."
