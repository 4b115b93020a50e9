"""What does not plot is not read, and what a converter lost is said."""

import pytest
from drafting import add_dimension, add_note, new_drawing, saved, sheet_of
from ezdxf import xclip


def read(sheet):
    return sorted(item.text for item in (*sheet.texts, *sheet.dimensions))


def with_viewports(*windows):
    """Dimensions of 30 at the origin and 40 far to the right. Each window is its centre and its frozen layers."""
    doc = new_drawing()
    doc.layers.add("Sizes")
    for length, x in ((30, 0), (40, 500)):
        add_dimension(doc.modelspace(), length, at=(x, 0)).dxf.layer = "Sizes"
    paper = doc.layout("Layout1")
    paper.reset_main_viewport()
    paper.add_line((0, 0), (297, 0))
    for centre, frozen in windows:
        paper.add_viewport((100, 100), (100, 100), centre, 200).frozen_layers = frozen
    return sheet_of(doc)


@pytest.mark.parametrize(
    ("windows", "expected"),
    [
        ([((0, 0), [])], ["30", "40"]),
        ([((0, 0), ["Sizes"])], []),
        ([((0, 0), ["Sizes"]), ((0, 0), [])], ["30", "40"]),
        ([((0, 0), ["Sizes"]), ((500, 0), [])], ["40"]),
    ],
)
def test_a_layer_is_read_where_some_viewport_shows_it(windows, expected):
    assert read(with_viewports(*windows)) == expected


def test_a_viewport_tells_where_model_space_shows():
    (viewport,) = with_viewports(((500, 0), [])).viewports
    assert viewport.paper_point((540, 20)) == pytest.approx((120, 110))
    assert viewport.paper_point((0, 0)) is None


@pytest.mark.parametrize(("enabled", "expected"), [(True, ["30"]), (False, ["30", "40", "R5"])])
def test_what_is_clipped_from_a_block_is_not_read(enabled, expected):
    doc = new_drawing()
    block = doc.blocks.new("Part", base_point=(5, 5))
    add_dimension(block, 30)
    add_dimension(block, 40, at=(100, 0))
    add_note(block, "R5", at=(100, 30))
    block.add_line((100, 0), (140, 0))
    clip = xclip.XClip(doc.modelspace().add_blockref("Part", (200, 300), {"rotation": 90, "xscale": 2, "yscale": 2}))
    clip.set_wcs_clipping_path([(100, 250), (250, 400)])
    if not enabled:
        clip.disable_clipping()
    sheet = sheet_of(doc)
    assert read(sheet) == expected
    assert len(sheet.geometry.strokes("Model")) == (not enabled)


def test_a_wipeout_hides_only_what_is_wholly_under_it():
    doc = new_drawing()
    model = doc.modelspace()
    add_note(model, "20 H7", at=(0, 0))
    add_note(model, "PARTLY COVERED", at=(20, 5))
    model.add_wipeout([(-5, -5), (30, 10)])
    add_note(model, "20 H8", at=(0, 0))
    sheet = sheet_of(doc)
    assert read(sheet) == ["20 H8", "PARTLY COVERED"]
    assert [(item.text, item.reason) for item in sheet.unplotted] == [("20 H7", "under a wipeout")]


def test_a_text_that_was_brought_to_the_front_shows():
    doc = new_drawing()
    model = doc.modelspace()
    text = add_note(model, "20 H7", at=(0, 0))
    mask = model.add_wipeout([(-5, -5), (30, 10)])
    model.set_redraw_order({text.dxf.handle: mask.dxf.handle, mask.dxf.handle: text.dxf.handle})
    assert read(sheet_of(doc)) == ["20 H7"]


def test_a_block_does_not_mask_its_own_attributes():
    doc = new_drawing()
    doc.blocks.new("Tag").add_wipeout([(-5, -5), (30, 10)])
    add_note(doc.modelspace(), "OLD", at=(0, 0))
    doc.modelspace().add_blockref("Tag", (0, 0)).add_attrib("VALUE", "Ra 1.6", (0, 0))
    assert read(sheet_of(doc)) == ["Ra 1.6"]


def test_attributes_on_paper_are_not_in_model_space():
    doc = new_drawing()
    doc.blocks.new("Tag")
    doc.layout("Layout1").add_blockref("Tag", (0, 0)).add_attrib("VALUE", "A3", (0, 0))
    assert [text.location.layout for text in sheet_of(doc).texts] == ["Layout1"]


def with_class(doc, name, count=1, converted=True):
    record = f"CLASSES\n  0\nCLASS\n  1\n{name}\n 91\n{count}\n281\n1\n".encode()
    return b"999\nconverter\n" * converted + saved(doc).replace(b"CLASSES\n", record, 1)


def test_a_named_value_is_a_constraint_only_in_a_file_that_has_constraints():
    doc = new_drawing()
    add_dimension(doc.modelspace(), 30, "d1=30")
    assert read(sheet_of(doc)) == ["d1=30"]
    assert read(sheet_of(with_class(doc, "ASSOCDIMDEPENDENCYBODY"))) == []


@pytest.mark.parametrize(
    ("name", "block", "converted", "lost"),
    [
        ("ACIDBLOCKREFERENCE", "*I1", False, 1),
        ("ACAD_TABLE", "*T1", True, 1),
        ("ACAD_TABLE", "*T1", False, 0),
        ("ACAD_TABLE", "Spare", True, 0),
        ("ACMFCFRAME", "Spare", True, 1),
        ("MULTILEADER", "Spare", True, 0),
    ],
)
def test_entities_that_a_converter_dropped_are_reported(name, block, converted, lost):
    doc = new_drawing()
    add_note(doc.blocks.new("UNPLACED"), "20 H7")
    data = with_class(doc, name, converted=converted).replace(b"UNPLACED", block.encode())
    assert [item.what for item in sheet_of(data).opaque] == ["lost entity"] * lost
