"""Drawings that are hard to annotate without harm, and the check that every copy passes before it is written."""

import gc
import io
import weakref

import pytest
from annotating import annotate, block_texts, opened, own_texts, printed, sound_copy, with_dimension
from drafting import add_dimension, add_note, new_drawing, saved, sheet_of

from dimtol.annotate import annotator, verification
from dimtol.dxf.editing.structure import new_faults
from dimtol.dxf.editing.writer import Writer
from dimtol.dxf.reading.sheet_reader import read_sheet
from dimtol.dxf.records import RecordIndex
from dimtol.model.edits import AnnotateOptions
from dimtol.model.errors import DrawingError
from dimtol.model.settings import Settings
from dimtol.pipeline import check_sheet

VALUES = "(⟦+0.021^0⟧)"


def title_block(doc):
    doc.blocks.new("TITLE").add_attdef("NAME")
    doc.paperspace().add_blockref("TITLE", (200, 0)).add_attrib("NAME", "Bush", (200, 0))


def border(doc):
    doc.paperspace().add_polyline2d([(-50, -50), (300, -50), (300, 200), (-50, 200)], close=True)


def layers_on(layout):
    return {entity.dxf.layer for entity in layout}


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
@pytest.mark.parametrize("last", [title_block, border])
def test_new_entities_follow_a_whole_sequence(version, last):
    doc = new_drawing(version)
    add_dimension(doc.paperspace(), 80, "<> H7")
    last(doc)
    copy = opened(sound_copy(doc, balloons=True))
    assert (layers_on(copy.paperspace()), len(copy.modelspace())) == ({"0", "DIMTOL_BALLOONS"}, 0)


def test_balloons_stay_in_model_space_when_paper_comes_first():
    doc = with_dimension("<> H7", 80)
    title_block(doc)
    index = RecordIndex(saved(doc))
    first, *_, last = index.sections["ENTITIES"]
    (start, middle), end = index.span(first), index.span(last)[1]
    data = index.data
    copy = opened(sound_copy(data[:start] + data[middle:end] + data[start:middle] + data[end:], balloons=True))
    assert (layers_on(copy.modelspace()), layers_on(copy.paperspace())) == ({"0", "DIMTOL_BALLOONS"}, {"0"})


def test_carets_of_a_binary_file_get_their_blank():
    doc = with_dimension("<> H7", 80)
    add_note(doc.modelspace(), r"43\S0^-0.2;")
    stream = io.BytesIO()
    doc.write(stream, fmt="bin")
    assert rb"43\S0^ -0.2;" in annotate(stream.getvalue()).data


def with_columns(count):
    doc = new_drawing("R2013")
    pairs = [(1070, 75), (1070, 2), (1070, 76), (1070, count), (1070, 48), (1040, 22.0)]
    info = [(1000, "ACAD_MTEXT_COLUMN_INFO_BEGIN"), *pairs, (1000, "ACAD_MTEXT_COLUMN_INFO_END")]
    add_note(doc.modelspace(), "%%c30 H7", width=22).set_xdata("ACAD", info)
    return doc


def test_column_in_the_extended_data_is_widened_too():
    index = RecordIndex(sound_copy(with_columns(1)))
    fields = index.fields(index.sections["ENTITIES"][0])
    assert fields.number(1040) == fields.number(41) > 40


def test_text_in_several_columns_gets_a_label():
    assert printed(annotate(with_columns(2)).data) == ["Ø30 H7"]


@pytest.mark.parametrize("width", [0, 22])
def test_a_drafters_mask_stays_tight(width):
    doc = new_drawing()
    add_note(doc.modelspace(), "%%c30 H7", width=width).set_bg_color("canvas")
    copy = sound_copy(doc)
    assert printed(copy) == [f"Ø30 H7 {VALUES}"]
    assert 1 < opened(copy).modelspace()[0].dxf.width / sheet_of(copy).texts[0].location.width < 1.3


def field(doc):
    add_note(doc.modelspace(), "%%c30 H7").new_extension_dict().add_dictionary("ACAD_FIELD")


def multiline_attribute(doc):
    doc.blocks.new("TAG")
    attribute = doc.modelspace().add_blockref("TAG", (0, 0)).add_attrib("T", "%%c30 H7", (0, 0), {"height": 3.5})
    attribute.new_extension_dict().add_xrecord("ACAD_MLATT")


def two_scales(doc):
    manager = add_dimension(doc.modelspace(), 30, "%%c<> H7").new_extension_dict()
    scales = manager.add_dictionary("AcDbContextDataManager").add_new_dict("ACDB_ANNOTATIONSCALES")
    scales.add_xrecord("*A1"), scales.add_xrecord("*A2")


def shared_block(doc):
    first, second = (add_dimension(doc.modelspace(), 30, "%%c<> H7", (0, y)) for y in (0, 50))
    second.dxf.geometry, second.dxf.insert = first.dxf.geometry, (0, 50)


@pytest.mark.parametrize("build", [field, multiline_attribute, two_scales, shared_block])
def test_text_that_is_stored_twice_gets_a_label(build):
    doc = new_drawing("R2013")
    build(doc)
    original = saved(doc)
    if build is two_scales:
        original = original.replace(b"\nXRECORD\n", b"\nACDB_ALDIMOBJECTCONTEXTDATA_CLASS\n")
    copy = sound_copy(original)
    assert printed(copy) == printed(original)
    assert [label[-len(VALUES) :] for label in own_texts(copy, "LABELS")] == [VALUES] * len(printed(original))


def test_deleted_numbers_leave_no_pointer_and_no_orphan():
    doc = new_drawing()
    size = add_note(doc.modelspace(), "%%c30 H7", (0, 0))
    numbers = add_note(doc.modelspace(), r"\S+0.033^ 0;", (19, -1), height=2.5)
    owned = numbers.new_extension_dict().add_xrecord("ANY")
    doc.groups.new("CALLOUT").extend([size, numbers])
    doc.modelspace().set_redraw_order({numbers.dxf.handle: "1"})
    copy = sound_copy(doc, restores=False, correct=True)
    assert [handle for handle in (numbers.dxf.handle, owned.dxf.handle) if f"\n{handle}\n".encode() in copy] == []
    assert len(opened(copy).groups.get("CALLOUT")) == 1


def test_a_balloon_that_a_person_grouped_leaves_the_group():
    doc = opened(sound_copy(with_dimension("<>"), balloons=True))
    doc.groups.new("ALL").extend(doc.modelspace())
    index = RecordIndex(annotate(saved(doc), remove=True).data)
    assert [code for code, _ in index.tags(index.types.index("GROUP"))].count(340) == 1


@pytest.mark.parametrize("mark", [b"44", b","])
def test_comma_of_the_style_outvotes_a_point_in_a_thread(mark):
    doc = with_dimension("<> H7", 80)
    doc.dimstyles.get("ISO").dxf.dimdsep = 44
    add_note(doc.modelspace(), "M10x1.25")
    assert "+0,030" in printed(annotate(saved(doc).replace(b"\n278\n44\n", b"\n278\n%b\n" % mark)).data)[0]


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (b"  0\nSEQEND", b"  0\nPOINT\n  8\n0\n  0\nSEQEND", "parted from its"),
        (b"  0\nENDBLK", b"  0\nPOINT", "not closed"),
        (b"  2\nDIMTOL\n", b"  2\nOTHER\n", "application name"),
        (b"  2\nDIMTOL_BALLOONS\n", b"  2\nOTHER\n", "layer DIMTOL_BALLOONS"),
        (b"  0\nCIRCLE\n", b"  0\nCIRCLE\n  5\n1\n", "used twice"),
        (b"  0\nCIRCLE\n", b"  0\nCIRCLE\n  5\nFFFFF\n", "HANDSEED"),
        (b"AcDbEntity\n  8\nDIMTOL_B", b"AcDbEntity\n 67\n1\n  8\nDIMTOL_B", "another layout"),
        (b"1001\nDIMTOL\n", b"1001\nDIMTOL\n1002\n{\n", "extended data"),
        (b"  0\nLAYOUT\n", b"  0\nLAYOUT\n  5\n0\n", "points to something"),
    ],
)
def test_each_fault_of_structure_is_found(old, new, fault):
    doc = with_dimension("<> H7", 80)
    border(doc)
    original, copy = RecordIndex(saved(doc)), annotate(doc, balloons=True).data
    assert new_faults(original, RecordIndex(copy)) == []
    assert fault in "; ".join(new_faults(original, RecordIndex(copy.replace(old, new, 1))))


def test_a_copy_with_a_fault_is_refused(monkeypatch):
    doc = new_drawing()
    add_dimension(doc.paperspace(), 80)
    title_block(doc)
    sound = Writer._space
    monkeypatch.setattr(Writer, "_space", lambda *given: (sound(*given)[0] - 1, *sound(*given)[1:]))
    with pytest.raises(DrawingError, match="a block reference is parted"):
        annotate(doc, balloons=True)


def test_a_copy_that_was_plotted_first_is_still_verified_before_it_is_written(monkeypatch):
    index = RecordIndex(saved(with_dimension("<> H7", 80)))
    sheet, options = read_sheet(index), AnnotateOptions(balloons=True)
    copies = annotator.Annotator(index, sheet, check_sheet(sheet, Settings()), Settings())
    monkeypatch.setattr(verification, "new_faults", lambda original, copy: ["a handle is used twice"])
    assert copies.copy(options, only_plotted=True).data
    with pytest.raises(DrawingError, match="a handle is used twice"):
        copies.copy(options)


def test_a_drawing_is_freed_without_a_search_for_garbage():
    index = RecordIndex(saved(with_dimension("<> H7", 80)))
    sheet, freed = read_sheet(index), weakref.ref(index)
    gc.disable()
    try:
        result = check_sheet(sheet, Settings())
        annotator.annotate_drawing(index, sheet, result, Settings(), AnnotateOptions(balloons=True))
        del index, sheet
        assert freed() is None
    finally:
        gc.enable()


def test_a_copy_whose_additions_are_on_another_layout_is_refused(monkeypatch):
    doc = new_drawing("R12")
    add_dimension(doc.paperspace(), 80)
    sound = Writer._space
    monkeypatch.setattr(Writer, "_space", lambda *given: (sound(*given)[0], "", []))
    with pytest.raises(DrawingError, match="would not stand on"):
        annotate(doc, balloons=True)


def test_values_that_would_be_read_otherwise_become_a_label(monkeypatch):
    doc = with_dimension("<> H7", 80)
    add_dimension(doc.modelspace(), 90, "<> h6", (0, 50))
    misread = annotator.misread
    monkeypatch.setattr(
        annotator, "misread", lambda copy, *rest: misread(RecordIndex(copy.data.replace(b"80 H7 (", b"81 H7 (")), *rest)
    )
    copy = opened(sound_copy(doc))
    assert ["(" in block_texts(dimension)[0].text for dimension in copy.query("DIMENSION")] == [False, True]
