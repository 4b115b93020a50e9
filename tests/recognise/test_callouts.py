"""Which texts of a sheet are sizes, and what belongs together."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest
from drafting import add_dimension, add_note, new_drawing, sheet_of
from ezdxf.math import Vec2
from ezdxf.render.mleader import ConnectionSide

from dimtol.dxf.fonts import text_width
from dimtol.geometry.stroke_index import Linework
from dimtol.geometry.surroundings import Surroundings
from dimtol.model.numbers import plain
from dimtol.model.sheet import Units
from dimtol.recognise.ledger import Ledger
from dimtol.recognise.sizes.size_finder import SizesFound, read_sizes

HEIGHT, SMALL = 3.5, 2.2


def read(doc_or_sheet):
    sheet = sheet_of(doc_or_sheet) if hasattr(doc_or_sheet, "modelspace") else doc_or_sheet
    found = read_sizes(sheet, Surroundings(sheet, Linework(sheet.geometry)), Units.MM, Ledger(sheet))
    return found.sizes, found.unread


def summary(doc_or_sheet):
    """Each size as `nominal` or `lower..upper`, and `?` for each unread text."""
    sizes, unread = read(doc_or_sheet)
    return [*sorted(map(_summary, sizes)), *"?" * len(unread)]


def _summary(size):
    if size.source in ("fit", "basic"):
        return f"{size.nominal} {size.source}"
    return str(size.nominal) if size.lower_limit is None else f"{plain(size.lower_limit)}..{plain(size.upper_limit)}"


def write(layout, columns, start=(0, 0), rotation=0):
    """Texts from left to right. A pair is a small stack, and `|` cuts a text into pieces."""
    x, entities = 0, []
    for column in columns:
        halves = zip(column, (2.9, -0.2), strict=True) if isinstance(column, tuple) else [(column, 0)]
        height, right = SMALL if isinstance(column, tuple) else HEIGHT, x
        for half, y in halves:
            left = x
            for text in half.split("|") if half else ():
                insert = Vec2(start) + Vec2(left, y).rotate_deg(rotation)
                entities.append(layout.add_text(text, height=height, rotation=rotation, dxfattribs={"insert": insert}))
                left += text_width(text, "txt") * height + 0.3
            right = max(right, left)
        x = right + 1
    return entities


@pytest.fixture
def doc():
    return new_drawing()


@pytest.mark.parametrize("rotation", [0, 37, 90, 270])
@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        (["25", ("+0.2", "-0.1")], ["24.9..25.2"]),
        (["25", ("0", "-0.1")], ["24.9..25"]),
        (["Ø", "25", ("+|0,2", "+|0,1")], ["25.1..25.2"]),
        (["25", ("-|0.1", "-|0.2")], ["24.8..24.9"]),
        (["Ø25", ("0.059", "0.034")], ["25.034..25.059"]),
        (["25", ("+0.1", "")], ["25..25.1"]),
        (["25", ("", "-0.1")], ["24.9..25"]),
        (["25", "±", "0.1"], ["24.9..25.1"]),
        (["12.|5", "±0.1"], ["12.4..12.6"]),
        (["Ø25", "H7"], ["25..25.021"]),
        (["Ø25", "H7", "(", ("+0.021", "0"), ")"], ["25..25.021"]),
        (["Ø25", ("H7", "g6")], ["25 fit"]),
        (["Ø25", "H7", "/", "g6"], ["25 fit"]),
        (["30°", ("+1°", "-2°")], ["28..31"]),
        (["10±0.1", "12±0.2"], ["11.8..12.2", "9.9..10.1"]),
        (["Ø25", ("+0.2", "-0.1"), "Ø30", "H7"], ["24.9..25.2", "30..30.021"]),
    ],
)
def test_fragments(doc, columns, expected, rotation):
    write(doc.modelspace(), columns, (100, 50), rotation)
    assert summary(doc) == expected


def test_a_size_has_the_handles_of_all_its_fragments_with_its_number_first(doc):
    count, sign, nominal, upper, lower = (
        text.dxf.handle for text in write(doc.modelspace(), ["4x", "Ø", "25", ("+0.2", "-0.1")])
    )
    (size,), _ = read(doc)
    assert (size.location.handles, size.count) == ((nominal, count, sign, upper, lower), 4)


def test_a_hole_note_as_a_block_of_fragments(doc):
    block = doc.blocks.new("NOTE")
    write(block, ["⌴", "Ø", "11", "±0.1", "↧", "6.5"], (0, -6))
    write(block, ["4X", "Ø", "6.6", "THRU ALL"])
    insert = doc.modelspace().add_blockref("NOTE", (50, 50), {"rotation": 90})
    sizes, _ = read(doc)
    assert [(size.count, str(size.nominal)) for size in sizes] == [(4, "6.6"), (4, "11"), (4, "6.5")]
    assert insert.dxf.handle in sizes[0].location.handles


@pytest.mark.parametrize("degree_sign", [False, True])
def test_a_plus_minus_sign_drawn_as_lines(doc, degree_sign):
    layout = doc.modelspace()
    if degree_sign:
        layout.add_circle((6.8, 3), 0.5)
    write(layout, ["25"])
    write(layout, ["0.05"], (13, 0))
    for ends in ((8, 0), (11, 0)), ((8, 2), (11, 2)), ((9.5, 0.5), (9.5, 3.5)):
        layout.add_line(*ends)
    assert summary(doc) == ["24.95..25.05"]


def beside_dimension(doc, text, columns, shift=(1, 0)):
    dimension = add_dimension(doc.modelspace(), 25, text)
    x, y = sheet_of(doc).dimensions[0].location.corners()[1]
    write(doc.modelspace(), columns, (x + shift[0], y + shift[1]))
    return dimension


@pytest.mark.parametrize(
    ("text", "columns", "shift", "expected"),
    [
        ("<>", [("+0.2", "-0.1")], (1, 0), ["24.9..25.2"]),
        ("<>", ["±0.1"], (1, 0), ["24.9..25.1"]),
        ("<>", ["±0.1"], (-8, -6), ["24.9..25.1"]),
        ("Ø<>", ["H7"], (1, 0), ["25..25.021"]),
        ("Ø<>", ["N7"], (1, 0), ["24.972..24.993"]),
        ("Ø<>", ["H7/g6"], (1, 0), ["25 fit"]),
        ("Ø<>", [("H7", "g6")], (1, 0), ["25 fit"]),
        ("<> -0.2", [("0", "-0.2")], (1, 0), ["24.8..25"]),
        ("<>", ["N9(0/-0.052)"], (1, 0), ["24.948..25"]),
        ("<>", [("+0.2", "")], (1, 0.4), ["25..25.2"]),
        ("Ø<>", ["H7/k6"], (-8, -6), ["25 fit"]),
        ("<>", [("+0.2", "-0.1")], (7, 0), ["25", "?"]),
        ("<> -0.2", ["-0.2"], (1, 0), ["24.8..25"]),
        ("<> ±0.1", ["±0.2"], (1, 0), ["?"]),
        ("<>", [("0.2", "")], (1, 0), ["?"]),
        ("<>", [("+0.2", "-0.1")], (1, 5), ["25", "?"]),
        ("<>", ["N7"], (4, 2), ["25"]),
        ("<>", ["Ra 1.6"], (1, 0), ["25"]),
        ("<>", ["12"], (2, 0), ["25"]),
        ("<>", ["±0.1"], (40, 0), ["25"]),
    ],
)
def test_loose_text_beside_a_dimension(doc, text, columns, shift, expected):
    beside_dimension(doc, text, columns, shift)
    assert summary(doc) == expected


@pytest.mark.parametrize(
    ("lines", "expected"), [(r"+0.2\P-0.1", "24.9..25.2"), (r" 0\P-0.1", "24.9..25"), (r"H7\Pk6", "25 fit")]
)
def test_two_lines_of_one_text_beside_a_dimension(doc, lines, expected):
    add_dimension(doc.modelspace(), 25)
    x, y = sheet_of(doc).dimensions[0].location.corners()[1]
    add_note(doc.modelspace(), lines, (x + 1, y), SMALL)
    assert summary(doc) == [expected]


def test_a_dimension_stays_the_main_entity(doc):
    dimension = beside_dimension(doc, "<>", ["Ø"], (-12, 0))
    (size,), _ = read(doc)
    assert (size.kind, size.location.handles[0], len(size.location.handles)) == ("diameter", dimension.dxf.handle, 2)
    assert size.dimension


def test_two_dimensions_side_by_side_stay_two(doc):
    add_dimension(doc.modelspace(), 5)
    add_dimension(doc.modelspace(), 4, at=(5, 0))
    assert summary(doc) == ["4", "5"]


def test_a_number_written_over_a_blank_dimension(doc):
    add_dimension(doc.modelspace(), 40, " ")
    write(doc.modelspace(), ["42"], (17, 11))
    assert summary(doc) == ["42"]


@pytest.mark.parametrize(
    ("text", "expected"), [("25 ±", ["?"]), ("Ø25А3", ["?"]), ("L", []), ("<>\\P⌖|Ø0.1|A", ["25"])]
)
def test_a_dimension_with_a_digit_is_read_or_reported(doc, text, expected):
    add_dimension(doc.modelspace(), 25, text)
    assert summary(doc) == expected


def test_a_dimension_that_programs_show_differently_is_reported(doc):
    add_dimension(doc.modelspace(), 25)
    sheet = sheet_of(doc)
    _, (unread,) = read(replace(sheet, dimensions=(replace(sheet.dimensions[0], rebuilt_text="26"),)))
    assert (unread.text, '"26"' in unread.reason) == ("25", True)


@pytest.mark.parametrize(
    "style",
    [
        {},
        {"dimtad": 0},
        {"dimblk": "OPEN30"},
        {"dimblk": "CLOSEDBLANK"},
        {"dimtsz": 1.5},
        {"angle": 90},
        {"angle": 90, "dimtad": 0, "dimtih": 1},
    ],
)
@pytest.mark.parametrize("length", [40, 4])
def test_an_exploded_dimension_of_a_bare_number(doc, length, style):
    for entity in add_dimension(doc.modelspace(), length, **style).explode().query("INSERT"):
        entity.explode()
    assert summary(doc) == [str(length)]


@pytest.mark.parametrize(("text", "expected"), [("<>", "60"), ("60", "?")])
def test_an_exploded_angle_needs_its_degree_sign(doc, text, expected):
    angle = doc.modelspace().add_angular_dim_cra((0, 0), 30, 0, 60, 10, dimstyle="ISO", text=text)
    angle.render()
    angle.dimension.explode()
    assert summary(doc) == [expected]


def ordinates(doc, values, rotation=0, jog=0, scale=1):
    for number, (position, text) in enumerate(values.items()):
        y, shifted = position / scale, position / scale + jog * number
        for piece in pairwise([(0, y), (10, y), (14, shifted), (20, shifted)]):
            doc.modelspace().add_line(*piece).rotate_z(math.radians(rotation))
        add_note(doc.modelspace(), text, (21, shifted), attachment_point=4).rotate_z(math.radians(rotation))
    return doc


@pytest.mark.parametrize(("rotation", "jog", "scale"), [(0, 0, 1), (90, 4, 1), (30, 0, 0.5)])
def test_exploded_ordinates(doc, rotation, jog, scale):
    ordinates(doc, {-20: "-20", 0: "0", 12.52: "12.5", 48: "48"}, rotation, jog, scale)
    assert sorted(size.nominal for size in read(doc)[0]) == [-20, 0, 12.5, 48]


@pytest.mark.parametrize("labels", [{0: "11", 10: "12", 20: "13", 30: "14"}, {0: "7", 12: "8", 45: "9", 60: "31"}])
def test_numbered_wires_are_no_ordinates(doc, labels):
    assert summary(ordinates(doc, labels)) == []


def test_an_exploded_dimension_in_a_box_is_basic(doc):
    add_dimension(doc.modelspace(), 40).explode()
    doc.modelspace().add_lwpolyline(sheet_of(doc).texts[0].location.corners(0.8), close=True)
    assert summary(doc) == ["40 basic"]


def test_exploded_limits(doc):
    add_dimension(doc.modelspace(), 40).explode().query("MTEXT").first.destroy()
    write(doc.modelspace(), [("40.05", "39.95")], (15, 11))
    assert summary(doc) == ["39.95..40.05"]


def test_an_exploded_dimension_among_real_ones(doc):
    dimensions = [add_dimension(doc.modelspace(), 40 + row, at=(0, 30 * row)) for row in range(6)]
    dimensions[0].explode()
    assert summary(doc) == ["40", "41", "42", "43", "44", "45"]


def test_a_number_on_a_pipe_with_flow_arrows_is_no_size(doc):
    layout = doc.modelspace()
    layout.add_line((0, 0), (40, 0))
    for x in (3, 40):
        layout.add_solid([(x, 0), (x - 3, 0.6), (x - 3, -0.6)])
    write(layout, ["150"], (15, 1))
    assert summary(doc) == []


LABELS = [
    *("12", "0.5", "1:2", "1 / 1", "2017-05-17", "2018.5.5", "A4", "1.4021", "45#", "40Cr", "5P10", "CLASS 5P10"),
    *("Bolt M10x40", "M10", "ISO 4762 - M6×20 - 8.8", "GB/T5782-2016", "N6", "Ra 1.6", "R5", "C1", "D7", "H13"),
    *("F9 G12 B14", "NH S10 8/18", "±0.00", "+5.36", "-0,2", "20°", "170~217", "8-8-1J", "100-PSA-0290002A-E2RF3"),
    *("Hardened to 48 HRC +2/-0", "58±2 HRC", "230 ±10 V", "80±5 °C", "0.00 ±0.05", ">6 ±0.1", ".XX ±.01"),
    *("1. Ream to Ø25 H7 after welding.", "All sharp edges are to be rounded to R0.5", "Rev 2 ±", "2 B1"),
    *("2 M8", "up to 30 ±0.2", "250 ±5 g", "10±1A", "6061 T6", "AL 1050 H14", "70±5 Shore A", "15±2 ft-lb"),
    *("Ø110 SN8", "Ø200 K1", "Ø25 В1", "Ø57x3,5 T1", "Ø20 E27", "Ø10 A2", "12 H16", "120 J4", "2x18 T5", "Ø12 c15"),
    "Ø20x350",
]


@pytest.mark.parametrize("text", LABELS)
def test_labels_are_no_sizes(doc, text):
    add_note(doc.modelspace(), text)
    assert summary(doc) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("35 M7", ["34.975..35"]),
        ("Ø20 R7", ["19.959..19.98"]),
        ("25 p6", ["25.022..25.035"]),
        ("25 -0.007/-0.020", ["24.98..24.993"]),
        ("32-0,2", ["31.8..32"]),
        ("45°±1°", ["44..46"]),
        (r"\S25.02^ 24.98;", ["24.98..25.02"]),
        ("Bohrung Ø25 H7", ["25..25.021"]),
        ("hole Ø30 H7\\Pshaft Ø30 g6", ["30 fit"]),
        ("Drill and ream for dowel Ø8 H7", ["8..8.015"]),
        ("t=3±0.1", ["2.9..3.1"]),
        ("100 0/-1", ["99..100"]),
        ("50 ±0.1 at 20 °C", ["49.9..50.1"]),
        ("M10x1.5-6g", ["9.732..9.968"]),
        (r"+0.1\P20 -0.2", ["19.8..20.1"]),
        ("Ø25 k66", ["25"]),
        ("M10 6g", ["9.732..9.968"]),
        ("M10-6H/6g", ["8.376..8.676", "9.732..9.968"]),
        ("R5±0.1", ["4.9..5.1"]),
        (r"R5\S+0.1^ 0;", ["5..5.1"]),
        ("2x45°", ["2"]),
        ("25 H7/", ["?"]),
        ("Ø20", ["20"]),
        ("4xM6", ["6"]),
        ("M8 ↧12", ["12", "8"]),
        ("Ø25 ±", ["?"]),
        ("25 ±0.1.2", ["?"]),
    ],
)
def test_callouts_that_need_no_leader(doc, text, expected):
    add_note(doc.modelspace(), text)
    assert summary(doc) == expected


def leader(layout, text):
    add_note(layout, text, (11, 11))
    layout.add_leader([(0, 0), (10, 10), (20, 10)], dimstyle="ISO")


def drawn_leader(layout, text):
    add_note(layout, text, (11, 11))
    layout.add_line((0, 0), (10, 10))
    layout.add_line((10, 10), (20, 10))


def multileader(layout, text):
    builder = layout.add_multileader_mtext("Standard")
    builder.set_content(text, char_height=HEIGHT)
    builder.add_leader_line(ConnectionSide.left, [Vec2(0, 0)])
    builder.build(Vec2(30, 20))


@pytest.mark.parametrize("point", [leader, drawn_leader, multileader])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("M10", ["10"]),
        (".125/.127 WIDE", ["0.125..0.127"]),
        ("SW17-0,2", ["16.8..17"]),
        ("EL 100+000", []),
        ("R5", ["5"]),
        ("C1", ["1"]),
        ("thread M3", ["3"]),
        ("7", []),
        ("N6", []),
        ("Ra 1.6", []),
    ],
)
def test_texts_at_a_leader(doc, point, text, expected):
    point(doc.modelspace(), text)
    assert summary(doc) == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [(["Ø20"], []), (["30", "±0.2"], []), (["Ø20 H7"], ["20..20.021"]), (["Ø6.6 THRU"], ["6.6"])],
)
def test_a_row_of_a_drawn_table(doc, cells, expected):
    write(doc.modelspace(), cells)
    for y in (-2, 6):
        doc.modelspace().add_line((-20, y), (80, y))
    assert summary(doc) == expected


@pytest.mark.parametrize(("text", "expected"), [("Ø20 H7", ["20..20.021"]), ("Ø20", []), ("M10", [])])
def test_a_cell_of_a_table_entity(doc, text, expected):
    add_note(doc.modelspace(), text)
    sheet = sheet_of(doc)
    assert summary(replace(sheet, texts=(replace(sheet.texts[0], in_table=True),))) == expected


def test_an_attribute(doc):
    doc.blocks.new("CALLOUT")
    doc.modelspace().add_blockref("CALLOUT", (0, 0)).add_attrib("SIZE", "Ø20 H7")
    assert summary(doc) == ["20..20.021"]


def test_a_text_pasted_over_itself_is_one_size(doc):
    for _ in range(2):
        add_note(doc.modelspace(), "Ø20 H7")
    assert summary(doc) == ["20..20.021"]


def test_a_text_that_is_taken_is_left_alone(doc):
    add_note(doc.modelspace(), "30 ±0.2")
    sheet = sheet_of(doc)
    ledger = Ledger(sheet)
    ledger.take(sheet.texts, "note")
    assert read_sizes(sheet, Surroundings(sheet, Linework(sheet.geometry)), Units.MM, ledger) == SizesFound()


@pytest.mark.parametrize(
    ("length", "text", "sizes"), [(30, "L1", []), (30, "%%cD2", []), (2, "L2", ["2"]), (2, "R2", ["2"])]
)
def test_a_variable_of_a_table_drawing_is_no_size(length, text, sizes):
    doc = new_drawing()
    add_dimension(doc.modelspace(), length, text)
    assert summary(doc) == sizes
