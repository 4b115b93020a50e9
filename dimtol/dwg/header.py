"""Mends the header that ACadSharp writes, and notes in it that the drawing is converted."""

import re

from dimtol.dxf.reading.lost_entities import OWN_CONVERSION as NOTICE

_CODE_PAGES = {
    b"GB2312": b"ANSI_936",
    b"KCS5601": b"ANSI_949",
    b"KSC5601": b"ANSI_949",
    b"BIG5": b"ANSI_950",
    b"DOS932": b"ANSI_932",
    b"JOHAB": b"ANSI_1361",
}
_FIRST_WITH_PROPERTIES = b"AC1018"
_TIME_OF_WRITING = (b"$TDUCREATE", b"$TDUUPDATE")
"""Left out, so that every run gives the same copy."""
_VARIABLE = re.compile(rb"\n  9\n(?=\$)")


def with_mended_header(dxf: bytes) -> bytes:
    """Its lines end in line feeds on every system."""
    header, end, rest = dxf.replace(b"\r\n", b"\n").partition(b"\n  0\nENDSEC\n")
    opening, *entries = _VARIABLE.split(header)
    named = [entry.partition(b"\n")[::2] for entry in entries]
    values = {name: tags.rpartition(b"\n")[2].strip() for name, tags in named}
    code_page = values.get(b"$DWGCODEPAGE", b"ANSI_1252").upper()
    mended = {
        # CAD programs need these two first, to read the rest.
        b"$ACADVER": b"  1\n" + values[b"$ACADVER"],
        b"$DWGCODEPAGE": b"  3\n" + _CODE_PAGES.get(code_page, code_page),
        b"$MEASUREMENT": b" 70\n0" if values.get(b"$MEASUREMENT") == b"0" else b" 70\n1",  # Metric comes as 256.
    }
    variables = [*mended.items(), *(entry for entry in named if entry[0] not in (*mended, *_TIME_OF_WRITING))]
    if values[b"$ACADVER"] >= _FIRST_WITH_PROPERTIES:
        if b"$LASTSAVEDBY" not in values:  # AutoCAD looks for a drawing's properties only after this.
            variables.append((b"$LASTSAVEDBY", b"  1\ndimtol"))
        variables += [(b"$CUSTOMPROPERTYTAG", b"  1\nOrigin"), (b"$CUSTOMPROPERTY", b"  1\n" + NOTICE)]
    return b"".join([b"999\n", NOTICE, b"\n", opening, *(b"\n  9\n%s\n%s" % entry for entry in variables), end, rest])
