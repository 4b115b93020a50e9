"""Builds small drawings for the tests, and checks them."""

import io

import ezdxf

from dimtol.dxf.reading.sheet_reader import read_sheet
from dimtol.dxf.records import RecordIndex
from dimtol.model.settings import Settings
from dimtol.pipeline import check_sheet

STYLE = {"dimtxt": 3.5, "dimasz": 2.5, "dimgap": 1, "dimtad": 1, "dimdec": 3, "dimzin": 8, "dimdsep": ord(".")}


def new_drawing(version="R2018"):
    """A metric drawing whose dimension style `ISO` prints 30 as `30`."""
    doc = ezdxf.new(version)
    if version != "R12":
        doc.units = ezdxf.units.MM
    doc.dimstyles.new("ISO", dxfattribs=STYLE)
    return doc


def add_dimension(layout, length, text="<>", at=(0, 0), offset=10, angle=0, **override):
    """A linear dimension from `at`, to the right or (angle 90) upward. Returns the entity."""
    x, y = at
    end, base = ((x, y + length), (x + offset, y)) if angle else ((x + length, y), (x, y + offset))
    style = layout.add_linear_dim(base, at, end, angle=angle, text=text, dimstyle="ISO", override=override)
    style.render()
    return style.dimension


def add_note(layout, text, at=(0, -50), height=3.5, **attributes):
    """An MTEXT with its bottom left corner at `at`."""
    return layout.add_mtext(text, {"insert": at, "char_height": height, "attachment_point": 7, **attributes})


def saved(doc):
    stream = io.StringIO()
    doc.write(stream)
    return doc.encode(stream.getvalue())


def sheet_of(doc_or_bytes):
    return read_sheet(RecordIndex(doc_or_bytes if isinstance(doc_or_bytes, bytes) else saved(doc_or_bytes)))


def check(doc_or_bytes, **settings):
    return check_sheet(sheet_of(doc_or_bytes), Settings(**settings), "drawing.dxf")


def rules_of(result):
    return [finding.rule for finding in result.findings]
