import math

import pytest
from drafting import add_dimension, add_note, check, new_drawing, rules_of, saved, sheet_of
from ezdxf.math import Vec2
from ezdxf.render import mleader

from dimtol.dxf.reading.sheet_reader import read_sheet
from dimtol.dxf.records import RecordIndex
from dimtol.model.errors import DrawingError


def texts(doc):
    return [text.text for text in sheet_of(doc).texts]


def test_paper_spaces_go_by_the_names_on_their_tabs():
    doc = new_drawing()
    doc.layouts.rename("Layout1", "Blatt 1")
    add_note(doc.modelspace(), "a")
    add_note(doc.layout("Blatt 1"), "b")
    add_note(doc.layouts.new("Blatt 2"), "c")
    doc.layouts.new("Empty")
    sheet = sheet_of(doc)
    assert sheet.layouts == ("Model", "Blatt 1", "Blatt 2")
    assert [(text.text, text.location.layout) for text in sheet.texts] == list(zip("abc", sheet.layouts, strict=True))


@pytest.mark.parametrize(
    "attributes",
    [{}, {"rotation": 30, "xscale": 2, "yscale": 2}, {"xscale": -1}, {"extrusion": (0, 0, -1), "rotation": 90}],
)
def test_nested_blocks_land_where_ezdxf_puts_them(attributes):
    doc = new_drawing()
    inner, outer = doc.blocks.new("inner", base_point=(1, 2)), doc.blocks.new("outer")
    note = add_note(inner, "25 H7", (5, 6), attachment_point=5)
    inner.add_line((5, 6), (9, 9))
    first = outer.add_blockref("INNER", (10, 0), {"rotation": 45})
    second = doc.modelspace().add_blockref("outer", (100, 50), attributes)
    expected = second.matrix44().transform(first.matrix44().transform((5, 6, 0)))
    sheet = sheet_of(doc)
    (text,) = sheet.texts
    assert (text.location.x, text.location.y) == pytest.approx((expected.x, expected.y))
    assert sheet.geometry.strokes("Model")[0].points[0] == pytest.approx((expected.x, expected.y))
    assert text.location.handles == (note.dxf.handle, first.dxf.handle, second.dxf.handle)


def test_a_dimension_in_a_scaled_block_prints_the_same():
    doc = new_drawing()
    add_dimension(doc.blocks.new("view"), 25)
    doc.modelspace().add_blockref("view", (0, 0), {"xscale": 4, "yscale": 4})
    (dimension,) = sheet_of(doc).dimensions
    assert (dimension.text, dimension.end) == ("25", (100, 0))


def test_what_does_not_plot_is_not_read():
    doc = new_drawing()
    doc.layers.add("frozen").freeze()
    doc.layers.add("off").off()
    doc.layers.add("draft").dxf.plot = 0
    for layer in ("FROZEN", "off", "draft", "Defpoints", "*ADSK_CONSTRAINTS", "DIMTOL_FITS", "old notes"):
        add_note(doc.modelspace(), layer, layer=layer)
    add_note(doc.modelspace(), "invisible", invisible=1)
    add_note(doc.blocks.new("unused"), "stale")
    block = doc.blocks.new("used")
    add_note(block, "inherits")
    add_note(block, "own layer", layer="notes")
    doc.modelspace().add_blockref("used", (0, 0), {"layer": "frozen"})
    doc.modelspace().add_blockref("used", (0, 0), {"layer": "off"})
    assert [text.text for text in read_sheet(RecordIndex(saved(doc)), ["OLD*"]).texts] == ["own layer"]


def test_attributes():
    doc = new_drawing()
    block = doc.blocks.new("title")
    block.add_attdef("CLASS", text="default")
    block.add_attdef("STANDARD", text="ISO 2768", dxfattribs={"flags": 2})
    reference = doc.modelspace().add_blockref("title", (100, 0))
    reference.add_attrib("CLASS", "mK", (120, 0))
    reference.add_attrib("HIDDEN", "f", (120, 0)).is_invisible = True
    reference.add_attrib("LINES", "").set_mtext(add_note(doc.blocks.new("unused"), r"one\Ptwo"))
    found = {text.tag: text for text in sheet_of(doc).texts}
    assert {tag: text.text for tag, text in found.items()} == {
        "CLASS": "mK",
        "STANDARD": "ISO 2768",
        "LINES": "one\ntwo",
    }
    assert found["CLASS"].location.bounds()[0] == pytest.approx(120)


def test_a_table_is_read_from_its_block():
    doc = new_drawing()
    add_note(doc.blocks.new("*T1"), "Ø8 H7", (0, 0))
    doc.modelspace().add_blockref("*T1", (50, 0))
    (text,) = sheet_of(saved(doc).replace(b"\nINSERT\n", b"\nACAD_TABLE\n")).texts
    assert (text.text, text.in_table, text.location.bounds()[0]) == ("Ø8 H7", True, pytest.approx(50))


def test_leaders_and_multileaders():
    doc = new_drawing()
    doc.modelspace().add_leader([(0, 0), (5, 5), (8, 5)])
    builder = doc.modelspace().add_multileader_mtext("Standard")
    builder.set_content("%%c6 H7")
    builder.add_leader_line(mleader.ConnectionSide.left, [Vec2(20, 0)])
    builder.build(insert=Vec2(40, 20))
    sheet = sheet_of(doc)
    assert [leader.points[0] for leader in sheet.leaders] == [(0, 0), (20, 0)]
    assert [(text.text, text.location.bounds()[0]) for text in sheet.texts] == [("Ø6 H7", pytest.approx(40))]


def test_a_symbol_font_that_is_named_only_in_extended_data():
    doc = new_drawing()
    doc.styles.add("Textstil7", font="").set_extended_font_data("AIGDT")
    add_note(doc.modelspace(), "j", style="Textstil7")
    assert texts(doc) == ["⌖"]


@pytest.mark.parametrize(("attachment", "corner"), [(1, 3), (3, 2), (7, 0), (9, 1)])
def test_a_text_box_hangs_on_its_attachment_point(attachment, corner):
    doc = new_drawing()
    add_note(doc.modelspace(), r"first line\Psecond", (10, 20), 3, attachment_point=attachment, rotation=30)
    box = sheet_of(doc).texts[0].location
    assert (box.corners()[corner], box.height) == (pytest.approx((10, 20)), pytest.approx(8))


def test_curves_and_hatches():
    doc = new_drawing()
    doc.linetypes.add("CENTER", [2, 1, -1])
    space = doc.modelspace()
    space.add_circle((5, 0), 2, {"extrusion": (0, 0, -1), "linetype": "CENTER"})
    space.add_lwpolyline([(0, 0, 1), (4, 0, 0)], format="xyb")
    spline = space.add_open_spline([(0, 0), (1, 3), (3, 3), (4, 0), (6, 1)])
    hatch = space.add_hatch()
    hatch.set_pattern_fill("ANSI31")
    edges = hatch.paths.add_edge_path()
    edges.add_line((0, 0), (4, 0))
    edges.add_arc((2, 0), 2, 180, 360, ccw=False)
    geometry = sheet_of(doc).geometry
    circle, bulge, curve = geometry.strokes("Model")
    assert (circle.centre, circle.radius, circle.dashed, bulge.dashed) == ((-5, 0), 2, True, False)
    assert min(y for _, y in bulge.points) == pytest.approx(-2)
    tool = spline.construction_tool()
    assert math.dist(curve.points[len(curve.points) // 2], tool.point(tool.max_t / 2).vec2) < 1e-9
    (section,) = geometry.hatches("Model")
    assert (section.angle, min(y for _, y in section.rings[0])) == (45, pytest.approx(-2))


def test_only_proxies_is_no_clean_pass():
    doc = new_drawing()
    doc.modelspace().add_point((0, 0))
    assert rules_of(check(saved(doc).replace(b"\nPOINT\n", b"\nACAD_PROXY_ENTITY\n"))) == [
        "unreadable-object",
        "nothing-read",
    ]


@pytest.mark.parametrize("value", [b"nan", b"-inf", b"1e+300", b"1.#QNAN"])
def test_unusable_coordinates_are_reported_and_the_rest_is_read(value):
    doc = new_drawing()
    doc.modelspace().add_line((0, 0), (777.25, 0))
    add_note(doc.modelspace(), "lost", (777.25, 0))
    add_note(doc.modelspace(), "kept")
    sheet = sheet_of(saved(doc).replace(b"777.25", value))
    assert ([text.text for text in sheet.texts], sheet.geometry.strokes("Model")) == (["kept"], [])
    assert "LINE" in sheet.repairs[0]
    assert "MTEXT" in sheet.opaque[0].what


def test_a_damaged_line_spacing_does_not_lose_the_text():
    doc = new_drawing()
    add_note(doc.modelspace(), "kept", line_spacing_factor=1.125)
    assert texts(saved(doc).replace(b"1.125", b"1.0f")) == ["kept"]


def nest(levels, copies):
    doc = new_drawing()
    doc.blocks.new("B0").add_line((0, 0), (1, 1))
    for level in range(1, levels + 1):
        block = doc.blocks.new(f"B{level}")
        for _ in range(copies):
            block.add_blockref(f"B{level - 1}", (0, 0))
    doc.modelspace().add_blockref(f"B{levels}", (0, 0))
    return doc


@pytest.mark.parametrize(("levels", "copies", "cause"), [(12, 10, "entities"), (2000, 1, "nested")])
def test_past_a_bound_the_file_is_refused(levels, copies, cause):
    with pytest.raises(DrawingError, match=cause):
        sheet_of(nest(levels, copies))


def test_a_block_that_inserts_itself():
    doc = nest(2, 1)
    doc.blocks.get("B0").add_blockref("B2", (0, 0))
    with pytest.raises(DrawingError, match="B2 inserts itself"):
        sheet_of(doc)


def test_an_array_counts_every_copy():
    doc = nest(0, 0)
    doc.modelspace()[0].grid((3, 2), (10, 10))
    assert len(sheet_of(doc).geometry.strokes("Model")) == 6
    doc.modelspace()[0].grid((30000, 30000), (10, 10))
    with pytest.raises(DrawingError, match="entities"):
        sheet_of(doc)


def test_an_endless_text():
    doc = new_drawing()
    add_note(doc.modelspace(), "x" * 100_001)
    with pytest.raises(DrawingError, match="characters"):
        sheet_of(doc)


def test_hatch_edges_in_no_order():
    doc = new_drawing()
    edges = doc.modelspace().add_hatch().paths.add_edge_path()
    for edge in [((0, 0), (4, 0)), ((0, 3), (4, 3)), ((0, 0), (0, 3)), ((4, 3), (4, 0))]:
        edges.add_line(*edge)
    (ring,) = sheet_of(doc).geometry.hatches("Model")[0].rings
    assert list(dict.fromkeys(ring)) == [(0, 0), (4, 0), (4, 3), (0, 3)]


def test_a_centred_paragraph_stands_in_the_middle_of_its_column():
    doc = new_drawing()
    add_note(doc.modelspace(), r"\pxqc;mK", (10, 0), width=60)
    assert sheet_of(doc).texts[0].location.x == pytest.approx(40)


def test_a_text_takes_no_direction_from_its_embedded_columns():
    doc = new_drawing()
    add_note(doc.modelspace(), "PLACE")
    data = saved(doc).replace(b"PLACE\n", b"A\n101\nEmbedded Object\n 11\n5.0\n 21\n9.0\n")
    assert sheet_of(data).texts[0].location.rotation == 0


def test_a_drafters_layer_may_be_named_after_the_dimtol_variable():
    doc = new_drawing()
    add_dimension(doc.modelspace(), 30).dxf.layer = "DIMTOL"
    assert [dimension.text for dimension in sheet_of(doc).dimensions] == ["30"]


@pytest.mark.parametrize(("width", "is_one_line"), [(4, True), (25, False)])
def test_a_column_that_is_too_narrow_for_a_word_does_not_wrap(width, is_one_line):
    doc = new_drawing()
    add_note(doc.modelspace(), "ISO 2768 - medium", width=width)
    assert (sheet_of(doc).texts[0].location.height == pytest.approx(3.5)) is is_one_line


def test_a_damaged_text_is_named_by_its_handle():
    doc = new_drawing()
    handle = add_note(doc.modelspace(), "25 H7", (1234.5, 0)).dxf.handle
    (opaque,) = sheet_of(saved(doc).replace(b"1234.5", b"nan")).opaque
    assert opaque.location.handles == (handle,)


def test_a_text_whose_lines_are_out_of_step_is_named_by_its_place():
    doc = new_drawing()
    add_note(doc.modelspace(), "25 H7", (1234.5, 0))
    (opaque,) = sheet_of(saved(doc).replace(b"1234.5\n", b"1234.5\nrubbish\n")).opaque
    assert opaque.location.handles[0].startswith("#")
