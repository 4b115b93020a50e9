import io
import re
from xml.etree import ElementTree

import pytest
from annotating import annotate
from drafting import add_dimension, add_note, new_drawing, saved, sheet_of
from ezdxf.enums import TextEntityAlignment
from ezdxf.fonts import fonts
from ezdxf.fonts.font_manager import FontManager
from ezdxf.math import Vec2, Vec3
from ezdxf.render.mleader import ConnectionSide
from ezdxf.xclip import XClip

from dimtol.dxf.fonts import as_shown
from dimtol.dxf.picture import painter, svg
from dimtol.dxf.picture.layouts import Plotter, draw_pictures
from dimtol.dxf.picture.signs import SIGNS
from dimtol.dxf.records import RecordIndex

SVG = "{http://www.w3.org/2000/svg}"
SQUARE = [(0, 0), (100, 0), (100, 100), (0, 100)]


def pictures_of(doc_or_bytes):
    data = doc_or_bytes if isinstance(doc_or_bytes, bytes) else saved(doc_or_bytes)
    return draw_pictures(RecordIndex(data), sheet_of(data).layouts)


def elements(picture, name):
    return list(ElementTree.fromstring(picture.svg).iter(SVG + name))


def shown(picture):
    """Its texts and signs."""
    found = (element.text or element.get("aria-label") for element in ElementTree.fromstring(picture.svg).iter())
    return list(filter(None, found))


def text_centre(element):
    xx, xy, yx, yy, x, y = map(float, element.get("transform")[len("matrix(") : -1].split())
    along, up = float(element.get("textLength")) / 2, -50
    return x + along * xx + up * yx, y + along * xy + up * yy


def fills(picture):
    paths = (path for path in elements(picture, "path") if path.get("class") == "fill")
    return ["mask" if path.get("fill") == "#fff" else "tint" if path.get("fill-opacity") else "solid" for path in paths]


@pytest.fixture
def doc():
    return new_drawing()


@pytest.fixture
def model(doc):
    return doc.modelspace()


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        (r"{\fAIGDT|b0|i0;n}125", ["Ø", "125"]),
        (r"{\Fgdt;j}0.1{\Fgdt;m}", ["⌖", "0.1", "Ⓜ"]),
        (r"45\U+00B0", ["45°"]),
        (r"43\S0^-0.2;", ["43", "0", "-0.2"]),
        ("%%c30 %%p0.1", ["Ø30 ±0.1"]),
        ("技术要求 貫通 Допуск", ["技术要求 貫通 Допуск"]),
        ("</text><script>alert(1)</script>&", ["</text><script>alert(1)</script>&"]),
        ("a\x01b", ["a b"]),
    ],
)
def test_text_is_shown_as_it_prints(doc, model, raw, expected):
    add_note(model, raw)
    assert shown(*pictures_of(doc)) == expected


def test_every_sign_of_the_symbol_font_is_drawn_or_is_in_any_font():
    assert set(as_shown("abcdefghijklmnopqrstuvwxyz{@$}", "amgdtans")) - set(SIGNS) == {"Ø"}


def test_a_tolerance_entity_is_a_row_of_boxes(doc, model):
    model.new_entity("TOLERANCE", {"content": r"{\Fgdt;j}%%v{\Fgdt;n}0.1%%v%%vA%%v%%v", "dimstyle": "ISO"})
    (picture,) = pictures_of(doc)
    assert shown(picture) == ["⌖", "Ø0.1", "A"]
    assert elements(picture, "path")[0].get("d").count("m") == 3


def test_a_long_paragraph_wraps_between_words(doc, model):
    add_note(model, "BREAK ALL SHARP EDGES", width=40)
    assert shown(*pictures_of(doc)) == ["BREAK ALL", "SHARP EDGES"]


def test_each_text_stands_where_the_reader_finds_it(doc, model):
    add_dimension(model, 30, angle=90)
    add_note(model, "note", (40, 70), rotation=30)
    add_note(model, r"\pxqc;centred", (0, 120), width=80)
    model.add_text("right", height=5, rotation=90).set_placement((90, 5), align=TextEntityAlignment.TOP_RIGHT)
    model.add_text("fit", height=5).set_placement((0, 90), (40, 95), align=TextEntityAlignment.FIT)
    model.add_text("mirrored", height=5, dxfattribs={"insert": (30, -30), "extrusion": (0, 0, -1)})
    doc.blocks.new("B", base_point=(3, 4)).add_text("inner", height=2)
    model.add_blockref("B", (-40, 10), {"rotation": 45, "xscale": 3, "yscale": 2}).add_attrib("T", "value", (7, 50))
    sheet, (picture,) = sheet_of(doc), pictures_of(doc)
    drawn = {element.text: text_centre(element) for element in elements(picture, "text")}
    assert set(drawn) == {"30", "note", "centred", "right", "fit", "mirrored", "inner", "value"}
    for item in (*sheet.texts, *sheet.dimensions):
        place = item.location
        assert drawn[item.text] == pytest.approx(picture.window(place).point((place.x, place.y)), abs=3)


def test_dimensions_without_a_block_are_rebuilt(doc, model):
    style = {"dimstyle": "ISO"}
    model.add_linear_dim((0, 10), (0, 0), (30, 0), text="<> H7", **style)
    model.add_diameter_dim((60, 0), radius=10, angle=45, **style)
    model.add_radius_dim((90, 0), radius=5, angle=45, **style)
    model.add_angular_dim_3p((20, -40), (0, -50), (30, -50), (0, -20), **style)
    (picture,) = pictures_of(doc)
    assert shown(picture) == ["30 H7", "Ø20", "R5", "90°"]
    assert fills(picture).count("solid") == 7


def test_block_text_without_a_height_takes_that_of_its_dimension(doc, model):
    add_dimension(model, 30).get_geometry_block().query("MTEXT")[0].dxf.char_height = 0.125
    (picture,) = pictures_of(re.sub(rb"\n0\.125\b", b"\n0", saved(doc)))
    height = float(elements(picture, "text")[0].get("transform").split()[3]) * 100
    assert height / picture.windows[0].matrix[0] == pytest.approx(3.5, rel=0.01)


def test_leaders_are_drawn_whatever_their_style(doc, model):
    model.add_leader([(0, 0), (10, 10)])
    builder = model.add_multileader_mtext("Standard")
    builder.set_content("%%c8 THRU")
    builder.add_leader_line(ConnectionSide.left, [Vec2(0, 0)])
    builder.build(Vec2(20, 20))
    (picture,) = pictures_of(saved(doc).replace(b"AcDbLeader\n  3\nEZDXF", b"AcDbLeader\n  3\nGONE"))
    assert (shown(picture), fills(picture), picture.problem) == (["Ø8 THRU"], ["solid", "solid"], "")


def test_no_font_need_be_installed(doc, model, monkeypatch):
    add_dimension(model, 30)
    model.add_text("Ø8 貫通")
    data = saved(doc)
    usual = pictures_of(data)
    monkeypatch.setattr(fonts, "font_manager", FontManager())
    assert pictures_of(data) == usual
    assert shown(*usual) == ["30", "Ø8 貫通"]


def test_only_what_prints_is_shown(doc, model):
    doc.layers.add("frozen").freeze()
    doc.layers.add("off").off()
    for layer in ("frozen", "off", "Defpoints", "0", "DIMTOL_BALLOONS"):
        add_note(model, layer, layer=layer)
    block = doc.blocks.new("B")
    block.add_attdef("PROMPT", text="default")
    block.add_attdef("FIXED", text="constant").is_const = True
    model.add_blockref("B", (0, -40))
    model.add_blockref("B", (0, -30), {"layer": "frozen"})
    assert shown(*pictures_of(doc)) == ["0", "DIMTOL_BALLOONS", "constant"]


def test_a_viewport_shows_its_part_of_model_space(doc, model):
    add_note(model, "inside", (0, 0))
    add_note(model, "outside", (80, 0))
    doc.layers.add("Detail")
    add_note(model, "frozen here", (0, 5), layer="DETAIL")
    paper = doc.paperspace()
    paper.add_viewport((100, 100), (200, 200), (100, 100), 200, status=1).dxf.id = 1
    paper.add_viewport((100, 100), (80, 80), (0, 0), 40, status=0).freeze("Detail")
    add_note(paper, "title", (20, 20))
    _, picture = pictures_of(doc)
    inside, outside, *_ = (text.location for text in sheet_of(doc).texts)
    assert shown(picture) == ["inside", "title"]
    centre = text_centre(elements(picture, "text")[0])
    assert picture.window(inside).point((inside.x, inside.y)) == pytest.approx(centre, abs=3)
    assert picture.window(outside) is None


def test_a_clipped_block_is_clipped(doc, model):
    doc.blocks.new("B").add_circle((0, 0), 50)
    XClip(model.add_blockref("B", (0, 0))).set_block_clipping_path([(0, 0), (60, 30)])
    (picture,) = pictures_of(doc)
    assert len(elements(picture, "clipPath")) == 1
    assert picture.width > picture.height


@pytest.mark.parametrize(
    ("colour", "corners", "expected"),
    [
        (7, [(0, 0), (3, 0), (0, 3)], "solid"),
        (255, [(0, 0), (5, 0), (0, 4)], "solid"),
        (2, [(0, 0), (5, 0), (0, 4)], "solid"),
        (255, [(0, 0), (9, 0), (0, 5), (9, 5)], "mask"),
        (254, [(0, 0), (9, 0), (0, 5), (9, 5)], "tint"),
        (7, [(0, 0), (90, 0), (0, 50), (90, 50)], "tint"),
    ],
)
def test_arrow_heads_show_in_any_colour_and_areas_hide_no_text(doc, model, colour, corners, expected):
    add_note(model, "A", (0, 0))
    model.add_solid(corners, {"color": colour})
    assert fills(*pictures_of(doc)) == [expected]


def test_lines_of_every_colour_are_drawn_in_one_ink(doc, model):
    for colour in (2, 7, 255):
        model.add_line((0, colour), (100, colour), {"color": colour})
    (path,) = elements(*pictures_of(doc), "path")
    assert (path.get("d").count("l"), path.get("stroke")) == (3, None)


def test_a_text_with_a_background_hides_the_line_under_it(doc, model):
    model.add_line((0, 1), (100, 1))
    add_note(model, "30", (50, 0)).set_bg_color("canvas")
    assert fills(*pictures_of(doc)) == ["mask"]


def test_a_wipeout_hides_only_what_was_drawn_before_it(doc, model):
    model.add_line((0, 0), (100, 100))
    model.add_wipeout(SQUARE)
    model.add_line((0, 100), (100, 0))
    assert [path.get("class") for path in elements(*pictures_of(doc), "path")] == ["thin", "fill", "thin"]


@pytest.mark.parametrize(("scale", "lines", "expected"), [(1, 45, []), (0.0001, 0, ["tint"])])
def test_a_hatch_is_lines_until_it_is_too_dense(doc, model, scale, lines, expected):
    hatch = model.add_hatch()
    hatch.set_pattern_fill("ANSI31", scale=scale)
    hatch.paths.add_polyline_path(SQUARE)
    (picture,) = pictures_of(doc)
    drawn = sum(path.get("d").count("l") for path in elements(picture, "path") if path.get("class") == "hatch")
    assert (drawn, fills(picture)) == (lines, expected)


def test_a_stray_does_not_shrink_the_sheet(doc, model):
    for step in range(20):
        model.add_line((0, step * 5), (200, step * 5))
    (without,) = pictures_of(doc)
    model.add_line((1e9, 1e9), (1e9, 1e9 + 1))
    (picture,) = pictures_of(doc)
    assert picture.svg == without.svg
    assert "Far off the sheet" in picture.problem


def test_what_cannot_be_drawn_is_named(doc, model):
    add_note(model, "A")
    model.add_image(doc.add_image_def("logo.png", (10, 10)), (0, -50), (5, 5))
    model.add_blockref("GONE", (0, 0))
    (picture,) = pictures_of(doc)
    assert picture.problem == "Not in the picture: 1 × raster image, 1 × external or missing block."


def test_binary_old_and_damaged_files_are_drawn(doc, model):
    model.add_line((0, 0), (123.25, 0))
    model.add_text("Ø30")
    binary = io.BytesIO()
    doc.write(binary, fmt="bin")
    bare = "0\nSECTION\n2\nENTITIES\n0\nTEXT\n10\n0\n20\n0\n40\n2\n1\n%%c30\n0\nENDSEC\n0\nEOF\n"
    damaged = [saved(doc).replace(b"123.25", bad) for bad in (b"nan", b"12x", b"1e300")]
    for data in (binary.getvalue(), bare.encode(), *damaged):
        assert shown(*pictures_of(data)) == ["Ø30"]


def test_a_sheet_with_too_many_lines_says_so(doc, model, monkeypatch):
    monkeypatch.setattr(painter, "MOST_POINTS", 1000)
    doc.blocks.new("B").add_circle((0, 0), 1)
    model.add_blockref("B", (0, 0)).grid((30, 30), (5, 5))
    (picture,) = pictures_of(doc)
    assert (picture.svg, "too many lines" in picture.problem) == ("", True)


def test_a_picture_holds_what_differs_in_the_annotated_copy(doc, model):
    add_dimension(model, 80, "<> H7")
    add_note(model, "unchanged")
    (picture,) = draw_pictures(RecordIndex(saved(doc)), ["Model"], annotate(doc).data)
    groups = {group.get("class"): group for group in elements(picture, "g")}
    texts = {name: [text.text for text in groups[name].iter(SVG + "text")] for name in ("replaced", "added")}
    assert texts == {"replaced": ["80 H7"], "added": ["80 H7 (", "+0.030", "0", ")"]}
    assert (picture.has_copy, groups["added"].get("display"), shown(picture).count("unchanged")) == (True, "none", 1)
    assert len(picture.text_boxes) == 6


@pytest.mark.parametrize("degree", [2, 3, 5])
def test_a_spline_is_drawn_through_its_own_points(doc, model, degree):
    spline = model.add_open_spline([(0, 0), (10, 30), (30, -10), (50, 40), (60, 0), (80, 20), (90, 0)], degree=degree)
    (figure,) = Plotter(RecordIndex(saved(doc))).plot("Model").parts
    exact = list(spline.construction_tool().approximate(4000))
    on_curve = figure.points[::3] if "C" in figure.commands else figure.points
    assert max(min(point.distance(other) for other in exact) for point in map(Vec3, on_curve)) < 0.1
    assert [*on_curve[0], *on_curve[-1]] == pytest.approx([0, 0, 90, 0])


def test_a_copy_shares_the_parts_that_did_not_change(doc, model):
    add_dimension(model, 80, "<> H7")
    model.add_circle((0, -50), 5)
    plotter = Plotter(RecordIndex(saved(doc)))
    assert plotter.of_copy(annotate(doc).data).plot("Model").parts[-1] is plotter.plot("Model").parts[-1]


def test_wide_polylines_and_meshes_are_drawn(doc, model):
    add_note(model, "A")
    model.add_lwpolyline([(0, 0, 0, 1), (3, 0, 0, 0), (20, 0, 0, 0)], format="xyse")
    model.add_polyface().append_face([(0, 10, 0), (10, 10, 0), (10, 20, 5)])
    (picture,) = pictures_of(doc)
    (lines,) = (path.get("d") for path in elements(picture, "path") if path.get("class") == "thin")
    assert (fills(picture), lines.count("l"), picture.problem) == (["solid"], 4, "")


def test_a_figure_has_the_same_path_with_arrays_and_without(monkeypatch):
    doc = new_drawing()
    doc.modelspace().add_lwpolyline([(0, 0, 0.5), (-40, 10, 0), (30, 70, -1)], format="xyb", close=True)
    doc.modelspace().add_solid([(0, 0), (5, 0), (0, 5)])
    (short,) = pictures_of(doc)
    monkeypatch.setattr(svg, "_FEW_POINTS", 0)
    assert pictures_of(doc) == (short,)
    assert len(elements(short, "path")) == 2
