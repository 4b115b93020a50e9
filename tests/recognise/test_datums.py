import pytest
from drafting import add_dimension, check, new_drawing, rules_of, sheet_of
from ezdxf.math import Vec2
from recognise.framing import HEIGHT, ROW, add_box, add_datum, add_frame, add_text, add_tolerance, turn

from dimtol.geometry.stroke_index import Linework
from dimtol.recognise.frames.frame_finder import read_frames


@pytest.fixture
def layout():
    """With a frame that names A and no other datum."""
    layout = new_drawing().modelspace()
    add_tolerance(layout, "∥|0.1|A", 500j)
    return layout


def letters(layout):
    sheet = sheet_of(layout.doc)
    return [datum.text for datum in read_frames(sheet, Linework(sheet.geometry))[1]]


@pytest.mark.parametrize("box", ["square", "circle"])
@pytest.mark.parametrize("foot", ["solid", "hatch", "open", "bar"])
def test_a_whole_symbol_is_a_datum_whether_it_is_named_or_not(layout, box, foot):
    for number, letter in enumerate("ABCD"):
        add_datum(layout, letter, number * (100 + 30j), box, foot, heading=90 * number)
    assert letters(layout) == list("ABCD")


def test_datums_in_a_line_along_a_shaft(layout):
    for number, letter in enumerate("ABCD"):
        add_datum(layout, letter, number * 50)
    assert letters(layout) == list("ABCD")


def test_a_turned_block(layout):
    block = layout.doc.blocks.new("any")
    add_datum(block, "B", 40 + 40j)
    turn(block, 35)
    layout.add_blockref("any", (0, 0), {"xscale": 0.25, "yscale": 0.25})
    assert letters(layout) == ["B"]


def test_a_box_that_is_turned_round_an_upright_letter(layout):
    add_datum(layout, "B")
    turn(layout.query("LINE LWPOLYLINE SOLID"), 30)
    assert letters(layout) == ["B"]


def test_a_triangle_right_on_the_box(layout):
    add_datum(layout, "B", foot=None)
    layout.add_solid([(0, -HEIGHT), (-2, -6.5), (2, -6.5)])
    assert letters(layout) == ["B"]


def test_a_named_letter_needs_only_a_box_and_a_stem(layout):
    for number, letter in enumerate("AB"):
        add_datum(layout, letter, number * 100, foot=None)
        layout.add_leader([(number * 100 + 20, -20), (number * 100 + 10, 0), (number * 100 + HEIGHT, 0)], "ISO")
    assert letters(layout) == ["A"]


def test_a_box_on_a_dimension_line(layout):
    add_dimension(layout, 30, offset=0)
    add_datum(layout, "A", 30 + HEIGHT + 2, foot=None)
    assert letters(layout) == ["A"]


def test_older_and_other_forms(layout):
    add_text(layout, "-B-", 0j)
    add_box(layout, -5 - 3.5j, 10)
    add_datum(layout, "A1", 100, "circle", None)
    add_dimension(layout, 30, "C", (200, 0), dimgap=-1)
    add_datum(layout, "Е", 300 + 50j)
    assert letters(layout) == ["B", "A", "E", "C"]


def test_section_letters(layout):
    for y in (0, 60):
        add_text(layout, "A", 6 + (y + 4) * 1j)
        layout.add_lwpolyline([(0, y + 5), (0, y), (8, y)])
        layout.add_solid([(8, y - 0.6), (8, y + 0.6), (11, y)])
    add_text(layout, "A-A", 100)
    assert letters(layout) == []


@pytest.mark.parametrize(("box", "foot"), [(None, None), ("circle", None), ("circle", "arrow"), ("square", None)])
def test_view_letters_and_balloons(layout, box, foot):
    add_datum(layout, "A", box=box, foot=foot)
    assert letters(layout) == []


def test_a_revision_letter(layout):
    add_text(layout, "A", 0j)
    layout.add_lwpolyline([(-5, -3), (5, -3), (0, 5.5)], close=True)
    layout.add_line((0, -3), (0, -20))
    add_text(layout, "A", 103.5 + 3.5j)
    for corner, width in ((100, ROW), (107, 40), (100 + 7j, ROW), (107 + 7j, 40)):
        add_box(layout, corner, width)
    assert letters(layout) == []


def test_the_datum_cell_of_a_frame_with_a_leader_defines_nothing(layout):
    width = add_frame(layout, "⟂|0.1|A")
    layout.add_line((width, HEIGHT), (width + 20, HEIGHT))
    assert letters(layout) == []


def test_a_datum_that_hangs_from_a_frame(layout):
    add_frame(layout, "⏥|0.1", pen="lines")
    add_datum(layout, "B", 10 - 12j, heading=90)
    sheet = sheet_of(layout.doc)
    frames, datums, *_ = read_frames(sheet, Linework(sheet.geometry))
    assert ([frame.text for frame in frames], [datum.text for datum in datums]) == (["∥|0.1|A", "⏥|0.1"], ["B"])


def test_a_target_in_the_lower_half_of_its_circle(layout):
    layout.add_circle((0, 0), 7)
    layout.add_line((-7, 0), (7, 0))
    add_text(layout, "Ø6", 3j)
    add_text(layout, "A1", -3j)
    assert letters(layout) == ["A"]


def test_a_datum_on_a_drawing_without_frames():
    layout = new_drawing().modelspace()
    add_datum(layout, "A")
    assert letters(layout) == ["A"]


def test_a_multileader_is_a_datum_only_with_the_bare_letter(layout):
    for number, text in enumerate(["A", "A1"]):
        builder = layout.add_multileader_mtext("Standard")
        builder.quick_leader(text, Vec2(number * 100, 0), Vec2(10, 10))
    assert letters(layout) == ["A"]


@pytest.mark.parametrize("form", ["dimension", "tolerance"])
def test_a_boxed_radius_is_no_datum(form):
    layout = new_drawing().modelspace()
    if form == "dimension":
        layout.add_radius_dim((0, 0), radius=2, angle=45, dimstyle="ISO", override={"dimgap": -1}).render()
    else:
        add_tolerance(layout, "R2")
    result = check(layout.doc)
    assert ([item.text for item in result.characteristics], result.datums) == (["[R2]"], ())


@pytest.mark.parametrize(("end", "is_missing"), [("triangle", False), ("block", False), ("arrowhead", True)])
def test_a_frame_that_is_joined_to_a_datum_triangle_needs_no_letter(end, is_missing):
    layout = new_drawing().modelspace()
    width = add_frame(layout, "∥|0.05")
    points = [(60, -30), (60, 3.5), (width, 3.5)]
    if end == "block":
        layout.add_leader(points, "ISO", override={"dimldrblk": "DATUMFILLED"})
    else:
        half = 2 if end == "triangle" else 0.5
        layout.add_lwpolyline(points)
        layout.add_solid([(60, -30), (60 - half, -33.5), (60 + half, -33.5)])
    assert ("datum-missing" in rules_of(check(layout.doc))) is is_missing


def test_a_letter_that_fills_its_box():
    layout = new_drawing().modelspace()
    add_tolerance(layout, "∥|0.05|C", 50j)
    layout.add_text("C", height=5, dxfattribs={"insert": (1.2, 0)})
    layout.add_lwpolyline([(0, 0), (5.2, 0), (5.2, 5), (0, 5)], close=True)
    layout.add_line((2.6, 0), (2.6, -6))
    assert [datum.text for datum in check(layout.doc).datums] == ["C"]
