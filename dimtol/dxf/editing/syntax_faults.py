"""Finds the faults of syntax for which a strict program refuses a whole file, and the mend for each that has one.

A fault is mended only where its meaning is certain, so the mended file reads as the faulty one does.
"""

import codecs
import math
import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from dimtol.dxf.binary_dxf import NUMBER_CODES
from dimtol.dxf.encoding import FIRST_UTF8_VERSION
from dimtol.dxf.records import RecordIndex, paired
from dimtol.dxf.tags import DamagedRecordError, Tag, respelled

_POINTS = frozenset([*range(10, 19), *range(110, 113), *range(210, 214), *range(1010, 1014)])
"""The group codes of an x, which its y must follow."""
_ON_ONE_LINE = ("TEXT", "ATTRIB", "ATTDEF")
_NUMBER = r" *+-?+[0-9]++\.?+[0-9]*+(?:[eE][-+]?+[0-9]++)?+"
_TEXT_CODES = "[0-9]|10[0-9]|3[0-69][0-9]|100[0-9]|4[138][0-9]|47[0-9]|999"
_OTHER_NUMBER_CODES = "[2-79][0-9]|1[2-7][0-9]|2[2-9][0-9]|3[78][0-9]|4[02456][0-9]|10[2-7][0-9]"


class Fault(NamedTuple):
    start: int
    end: int
    mended: bytes | None
    """What belongs in place of these bytes. None where that is not known."""
    cause: str


def syntax_faults(index: RecordIndex) -> list[Fault]:
    """Return them in the order of the file."""
    if len(index.newline) > len(b"\r\n"):
        return [Fault(0, 0, None, "its lines end in more than one carriage return")]
    faults = [*_before_sections(index), *_in_records(index), *_stray_ends(index)]
    if index.end == len(index.types):
        end, line_end = len(index.data), b"" if index.data.endswith(index.newline[-1:]) else index.newline
        mark = line_end + index.newline.join([b"  0", b"EOF", b""])
        faults.append(Fault(end, end, mark, "it has no end-of-file mark, so it may be cut off after its entities"))
    return sorted(faults, key=lambda fault: fault.start)


def _before_sections(index: RecordIndex) -> Iterator[Fault]:
    start = len(codecs.BOM_UTF8) if index.data.startswith(codecs.BOM_UTF8) else 0
    if start:
        # In an older version, the mark alone tells a CAD program that the text is UTF-8.
        is_needless = index.version >= FIRST_UTF8_VERSION or index.data[start:].isascii()
        yield Fault(0, start, b"" if is_needless else None, "it starts with a byte order mark")
    yield from _in_span(index, start, max(start, index.starts[0]))


def _in_records(index: RecordIndex) -> Iterator[Fault]:
    usual, at, end = _usual_tags(index.newline), index.starts[0], index.starts[index.end]
    while (found := usual.match(index.data, at, end)) and found.end() < end:
        record = bisect_right(index.starts, found.end()) - 1
        start, at = index.span(record)
        yield from _in_span(index, _end_of_type(index, record) if index.types[record] == "ENDSEC" else start, at)


@cache
def _usual_tags(newline: bytes) -> re.Pattern[bytes]:
    """What nearly all tags look like. A record with any other is looked at tag by tag."""
    end = newline.decode()
    text, number = rf"{end}[^\r\n]*+{end}", f"{end}{_NUMBER}{end}"
    most_frequent = [
        f"[0-9]{text}",
        f"[3-7][0-9]{number}",
        f"1(?:00{text}|0{number} *+20{number}|1{number} *+21{number})",
    ]
    others = [f"(?:{_TEXT_CODES}){text}", f"(?:{_OTHER_NUMBER_CODES}){number}"]
    points = [f"{x}{number} *+{x + 10}{number}" for x in sorted(_POINTS)]
    return re.compile(f"(?: *+(?:{'|'.join([*most_frequent, *others, *points])}))*+".encode())


def _in_span(index: RecordIndex, start: int, end: int) -> Iterator[Fault]:
    raw = index.data[start:end]
    lines = [
        line.decode("latin-1") for line in (raw if index.newline == b"\r" else raw.replace(b"\r", b"")).splitlines()
    ]
    try:
        tags = list(zip(*paired(lines), strict=True))
        numbers = [(code, _as_number(value) if code in NUMBER_CODES else value) for code, value in tags]
        ordered = _with_whole_points(numbers)
    except DamagedRecordError as error:
        yield Fault(start, end, None, str(error))
        return
    if len(raw.splitlines()) != 2 * len(tags):
        cause = "a blank line or a line break in a text puts its lines out of step"
    elif numbers != tags:
        misspelled = next(old[1] for old, new in zip(tags, numbers, strict=True) if old != new)
        cause = f"a number is written {misspelled.strip()[:20]!r}"
    elif ordered != tags:
        cause = "the coordinates of a point are apart"
    else:
        return
    line_break = " " if tags and tags[0][1].strip() in _ON_ONE_LINE else "^J"
    parts = (part for code, value in ordered for part in (f"{code:3}", value.replace("\n", line_break)))
    yield Fault(start, end, b"".join(part.encode("latin-1") + index.newline for part in parts), cause)


def _as_number(value: str) -> str:
    with suppress(ValueError):
        if math.isfinite(float(value)):
            return value
    return respelled(value)


def _with_whole_points(tags: list[Tag]) -> list[Tag]:
    """Old releases of QCAD write a line as x1, x2, y1, y2."""
    codes = [code for code, _ in tags]
    apart = [code for code, after in pairwise([*codes, 0]) if code in _POINTS and after != code + 10]
    if not apart:
        return tags
    if any(codes.count(x) != 1 or codes.count(x + 10) != 1 or codes.count(x + 20) > 1 for x in apart):
        raise DamagedRecordError("a point lacks a coordinate")
    points = [x for x in _POINTS if codes.count(x) == 1]
    places = {x + 10 * axis: (codes.index(x), axis) for x in points for axis in range(3)}
    return [tag for at, tag in sorted(enumerate(tags), key=lambda each: places.get(each[1][0], (each[0], 0)))]


def _stray_ends(index: RecordIndex) -> Iterator[Fault]:
    """Old releases of dxflib close the header, write more variables, and close it again."""
    header_end = index.sections["HEADER"].stop if "HEADER" in index.sections else None
    for section in index.sections.values():
        record = section.stop
        while record + 1 < index.end and index.types[record + 1] == "ENDSEC":
            stray = record if section.stop == header_end else record + 1
            yield Fault(index.starts[stray], _end_of_type(index, stray), b"", "a section is closed twice")
            record += 1


def _end_of_type(index: RecordIndex, record: int) -> int:
    return index.starts[record] + sum(map(len, index.raw(record).splitlines(keepends=True)[:2]))
