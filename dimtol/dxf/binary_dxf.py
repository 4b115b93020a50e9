"""Rewrites a binary DXF as text DXF. ezdxf can, but takes longer to load than a drawing takes to check."""

import re
from collections.abc import Iterator
from struct import Struct, error

from dimtol.dxf.encoding import FIRST_UTF8_VERSION, code_page
from dimtol.model.errors import DrawingError

SIGNATURE = b"AutoCAD Binary DXF"
_FIRST_TAG = 22
_WIDE_CODE = 255  # before R13 a group code is one byte, or this one and two more
# The first and last group codes of each kind of number, from the DXF reference.
_RANGES = {
    "d": ((10, 59), (110, 149), (210, 239), (460, 469), (1010, 1059)),
    "h": ((60, 79), (170, 179), (270, 289), (370, 389), (400, 409), (1060, 1070)),
    "i": ((90, 99), (420, 429), (440, 459), (1071, 1071)),
    "q": ((160, 169),),
    "B": ((290, 299),),
}
_NUMBERS = {
    code: (number.unpack_from, number.size, b"%3d\r\n%%r\r\n" % code)
    for kind, ranges in _RANGES.items()
    for number in [Struct("<" + kind)]
    for first, last in ranges
    for code in range(first, last + 1)
}
"""For each code, what reads its number, the number's size, and its two lines of text with a place for it."""
NUMBER_CODES = frozenset(_NUMBERS)
_CHUNKS = frozenset({*range(310, 320), 1004})
_NEEDS_ESCAPES = re.compile(rb"[\^\r\n]")
_CARETS = re.compile(r"\\S[^;]*;|\^(?![IJM])")  # ezdxf writes ^J into binary files too; in a stack a caret is a caret
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\0\x03\0?([^\0]*)")
_VERSION = re.compile(rb"\$ACADVER\0\x01\0?([^\0]*)")
_HEADER_WITHIN = 1024


def from_binary(data: bytes) -> bytes:
    """Return the same tags as text, in the same encoding."""
    try:
        return b"".join(_lines(data))
    except (error, IndexError, ValueError):
        raise DrawingError("the binary DXF is cut off or damaged. Copy or export it again.") from None


def _lines(data: bytes) -> Iterator[bytes]:
    at, end = _FIRST_TAG, len(data)
    has_short_codes = data[at + 1] != 0  # the first code is 0, and `SECTION` follows it
    while at < end:
        if has_short_codes and data[at] != _WIDE_CODE:
            code, at = data[at], at + 1
        else:
            at += has_short_codes
            code, at = data[at] | data[at + 1] << 8, at + 2
        if number := _NUMBERS.get(code):
            unpack, size, lines = number
            yield lines % unpack(data, at)
            at += size
        elif code in _CHUNKS:
            start, at = at + 1, at + 1 + data[at]
            yield b"%3d\r\n%s\r\n" % (code, data[start:at].hex().upper().encode())
        else:
            text = data[at : data.index(0, at)]
            at += len(text) + 1
            yield b"%3d\r\n%s\r\n" % (code, _escaped(text, _encoding(data)) if _NEEDS_ESCAPES.search(text) else text)


def _escaped(raw: bytes, encoding: str) -> bytes:
    """Text DXF has a blank after each caret that is no control character. A caret's byte can be half a Chinese sign."""
    text = _CARETS.sub(lambda found: found[0].replace("^", "^ "), raw.decode(encoding, "surrogateescape"))
    return text.replace("\r", "^M").replace("\n", "^J").encode(encoding, "surrogateescape")


def _encoding(data: bytes) -> str:
    version, page = (pattern.search(data, 0, _HEADER_WITHIN) for pattern in (_VERSION, _CODE_PAGE))
    if version and version[1].decode("latin-1") >= FIRST_UTF8_VERSION:
        return "utf-8"
    return code_page(page[1].decode("latin-1") if page else "")
