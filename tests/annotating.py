"""Annotates small drawings for the tests, and looks at the copies."""

import io
from collections import Counter

import ezdxf
import shapely
from drafting import add_dimension, check, new_drawing, saved, sheet_of

from dimtol.annotate.annotator import annotate_drawing
from dimtol.dxf.reading.sheet_reader import read_sheet
from dimtol.dxf.records import RecordIndex
from dimtol.model.edits import AnnotateOptions
from dimtol.model.settings import Settings
from dimtol.pipeline import check_sheet


def with_dimension(text, length=30, version="R2018", **override):
    doc = new_drawing(version)
    add_dimension(doc.modelspace(), length, text, **override)
    return doc


def hemmed_in(version="R2018"):
    doc = new_drawing(version)
    doc.layers.add("SIZES", color=3)
    doc.styles.add("ISO", font="isocp.shx")
    for x, text in ((-20, "BORE"), (0, "%%c30 H7"), (26, "REAMED")):
        doc.modelspace().add_text(text, height=3.5, dxfattribs={"insert": (x, 0), "layer": "SIZES", "style": "ISO"})
    return doc


def annotate(doc_or_bytes, **options):
    index = RecordIndex(doc_or_bytes if isinstance(doc_or_bytes, bytes) else saved(doc_or_bytes))
    sheet = read_sheet(index)
    return annotate_drawing(index, sheet, check_sheet(sheet, Settings()), Settings(), AnnotateOptions(**options))


def sound_copy(doc_or_bytes, restores=True, **options):
    """The annotated bytes, once they have been held to all that every copy promises."""
    original = doc_or_bytes if isinstance(doc_or_bytes, bytes) else saved(doc_or_bytes)
    copy = annotate(original, **options).data
    assert limits(copy) == limits(original)
    assert annotate(copy, **options).data is None
    assert faults(copy) <= faults(original)
    assert "stale-annotation" not in [finding.rule for finding in check(copy).findings]
    if restores:
        assert annotate(copy, remove=True).data == original
    return copy


def limits(data):
    return Counter((size.nominal, size.lower_limit, size.upper_limit, size.fit) for size in check(data).characteristics)


def faults(data):
    auditor = opened(data).audit()
    return Counter(entry.code for entry in auditor.errors + auditor.fixes)


def opened(data):
    return ezdxf.read(io.StringIO(data.decode(RecordIndex(data).encoding), newline=None))


def printed(data):
    sheet = sheet_of(data)
    return [item.text for item in (*sheet.dimensions, *sheet.texts)]


def own_texts(data, layer):
    return [text.text for text in sheet_of(data).own_texts if text.layer == f"DIMTOL_{layer}"]


def overlaps(data):
    sheet = sheet_of(data)
    boxes = [shapely.Polygon(item.location.corners()) for item in (*sheet.dimensions, *sheet.texts, *sheet.own_texts)]
    return sum(first.intersects(second) for at, first in enumerate(boxes) for second in boxes[:at])


def listed(annotated):
    return [f"{change.action} {change.text}" for change in annotated.changes]


def block_texts(dimension):
    return [entity for entity in dimension.get_geometry_block() if entity.dxftype() in ("TEXT", "MTEXT")]
