from decimal import Decimal
from itertools import pairwise

import pytest
from drafting import check, new_drawing, rules_of, sheet_of
from recognise.framing import (
    FONT_LETTERS,
    HEIGHT,
    PENS,
    ROW,
    SIGNS,
    STROKES,
    add_box,
    add_cells,
    add_datum,
    add_frame,
    add_strokes,
    add_text,
    add_tolerance,
    turn,
    xy,
)

from dimtol.geometry.stroke_index import Linework
from dimtol.model.errors import DimtolError
from dimtol.recognise.frames.frame_finder import boxed_sizes, read_frames


@pytest.fixture
def layout():
    return new_drawing().modelspace()


def read(layout):
    sheet = sheet_of(layout.doc)
    return read_frames(sheet, Linework(sheet.geometry))


def texts(layout):
    return [frame.text for frame in read(layout)[0]]


def add_table(layout, rows, widths):
    for number, row in enumerate(rows):
        left = -number * ROW * 1j
        for text, width in zip(row, widths, strict=False):
            add_box(layout, left, width)
            add_text(layout, text, left + width / 2 + HEIGHT * 1j)
            left += width


@pytest.mark.parametrize("pen", ["sign", "font", *PENS])
def test_every_symbol_in_every_form(layout, pen):
    for number, sign in enumerate(SIGNS.values()):
        add_frame(layout, f"{sign}|0.05|A", number * 60j, pen)
    assert [frame.characteristic for frame in read(layout)[0]] == list(SIGNS)


@pytest.mark.parametrize("pen", ["sign", *PENS])
def test_diameter_sign_and_modifiers_as_strokes(layout, pen):
    add_frame(layout, "⌖|Ø0.1 Ⓜ|A|B Ⓛ|C-D", pen=pen)
    assert texts(layout) == ["⌖|Ø0.1 Ⓜ|A|B Ⓛ|C-D"]


@pytest.mark.parametrize("degrees", [30, 90, 180, 270, 333])
def test_turned_lines(layout, degrees):
    add_frame(layout, "∥|Ø0.1|A|B", 20 + 30j, "lines")
    turn(layout, degrees)
    (frame,) = read(layout)[0]
    assert (frame.text, round(frame.location.rotation)) == ("∥|Ø0.1|A|B", degrees)


@pytest.mark.parametrize("sign", ["∠", "↗", "⌰", "⌭", "⏥"])
@pytest.mark.parametrize(("across", "up", "degrees"), [(4, 4, 0), (0.25, 0.25, 90), (-1, 1, 0), (1, -1, 45)])
def test_scaled_turned_and_mirrored_blocks(layout, sign, across, up, degrees):
    add_frame(layout.doc.blocks.new("any"), f"{sign}|0.1|A|B", pen="polylines")
    insert = layout.add_blockref("any", (50, 50), {"xscale": across, "yscale": up, "rotation": degrees})
    (frame,) = read(layout)[0]
    assert frame.text == f"{sign}|0.1|A|B"
    assert insert.dxf.handle in frame.location.handles


def test_a_block_name_says_nothing(layout):
    add_strokes(layout.doc.blocks.new("coaxiality"), STROKES["⌯"], 0j)
    layout.add_blockref("coaxiality", (HEIGHT, HEIGHT))
    add_cells(layout, ["0.02", "A"], 0j)
    assert texts(layout) == ["⌯|0.02|A"]


def test_modifier_as_a_letter_in_a_circle(layout):
    add_text(layout, "⌖", HEIGHT * (1 + 1j))
    for left, width in ((0, 7), (7, 20), (27, 13)):
        add_box(layout, left, width)
    for text, x in (("Ø0.1", 14), ("M", 23), ("A", 30), ("L", 36)):
        add_text(layout, text, x + HEIGHT * 1j)
    for x in (23, 36):
        layout.add_circle((x, HEIGHT), 2.7)
    assert texts(layout) == ["⌖|Ø0.1 Ⓜ|A Ⓛ"]


@pytest.mark.parametrize("draw", ["leader", "polyline"])
def test_run_out_arrow_whose_head_is_not_line_work(layout, draw):
    add_cells(layout, ["0.02", "A"], 0j)
    if draw == "leader":
        layout.add_leader([(5.5, 5.5), (1.5, 1.5)], dimstyle="ISO")
    else:
        layout.add_lwpolyline([(1.5, 1.5, 0, 0), (4, 4, 1, 0), (5.5, 5.5, 0, 0)], format="xyse")
    assert texts(layout) == ["↗|0.02|A"]


@pytest.mark.parametrize(
    "lines",
    [
        STROKES["⚡"],
        [],
        [[-0.6 - 0.6j, 0.6 + 0.6j]],
        [[-0.6 - 0.6j, 0.6 + 0.6j], [-0.6 + 0.6j, 0.6 - 0.6j]],
        [[-0.6, 0.6], [-0.6j, 0.6j]],
        [[-0.6 - 0.5j, 0.6 - 0.5j, 0.6j, -0.6 - 0.5j]],
        [[-0.6 - 0.6j, 0.6 - 0.6j, 0.6 + 0.6j, -0.6 + 0.6j, -0.6 - 0.6j]],
        [[-0.6 + 0.6j, 0.6 + 0.6j, -0.6 - 0.6j, 0.6 - 0.6j]],
        [[-0.6 + 0.6j, 0.6 + 0.6j], [0.6j, -0.6j]],
        [[-0.6 + 0.1j, -0.2 - 0.6j, 0.6 + 0.6j]],
        [[-0.6 + 0.2j, 0.6 + 0.2j], [-0.6 - 0.2j, 0.6 - 0.2j]],
    ],
)
def test_a_symbol_that_cannot_be_told_keeps_its_value_and_datums(layout, lines):
    add_strokes(layout, lines, HEIGHT * (1 + 1j))
    add_cells(layout, ["0.05", "A"], 0j)
    add_datum(layout, "A", 100)
    result = check(layout.doc)
    (frame,) = result.characteristics
    assert (frame.characteristic, frame.tolerance, frame.datums) == (None, Decimal("0.05"), ("A",))
    assert rules_of(result) == ["unreadable-callout"]


@pytest.mark.parametrize("text", ["∥|0.05|#?", "∥|0.05|⚡", "⌖|0 ⚡|A", "⟂|0.O5|A"])
def test_a_cell_that_cannot_be_read_causes_no_error(layout, text):
    add_frame(layout, text, pen="lines")
    add_datum(layout, "A", 100)
    assert rules_of(check(layout.doc)) == ["unreadable-callout"]


def test_composite_frame(layout):
    add_strokes(layout, STROKES["⌖"], HEIGHT)
    add_cells(layout, ["Ø0.5", "A", "B"], 0j, symbol_rows=2)
    add_cells(layout, ["Ø0.1", "A"], -ROW * 1j, symbol_rows=0)
    rows = [(frame.text, frame.composite, frame.stack, frame.row) for frame in read(layout)[0]]
    assert rows == [("⌖|Ø0.5|A|B", False, 0, 0), ("⌖|Ø0.1|A", True, 0, 1)]


def test_lines_that_cross_a_frame_or_do_not_quite_meet(layout):
    for start, end in ((0.3, 27.8), (7j, 28.4 + 7.05j), (0.2j, 7j), (7, 7 + 6.8j), (21, 21 + 7.3j), (28, 28 + 7j)):
        layout.add_line(xy(start), xy(end))
    for start, end in ((10 - 60j, 10 + 60j), (-50 + 3j, 90 + 3j), (-20 - 20j, 30 + 30j), (2 - 60j, 2 + 60j)):
        layout.add_line(xy(start), xy(end))
    add_strokes(layout, STROKES["⟂"], HEIGHT * (1 + 1j))
    add_text(layout, "0.05", 14 + 3.5j)
    add_text(layout, "A", 24.5 + 3.5j)
    assert texts(layout) == ["⟂|0.05|A"]


def test_a_symbol_that_reaches_the_sides_of_its_cell(layout):
    add_strokes(layout, [STROKES["⌖"][0], [-1, 1], [-1j, 1j]], HEIGHT * (1 + 1j))
    add_cells(layout, ["0.1", "A"], 0j)
    assert texts(layout) == ["⌖|0.1|A"]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ([("∥", 1), ("0.05     A", 8)], "∥|0.05|A"),
        ([("∥    0.05    A", 1)], "∥|0.05|A"),
        ([("⏥    0.05", 1)], "⏥|0.05"),
        ([("//", 2), ("0.", 8), ("05", 12), ("A", 23)], "∥|0.05|A"),
        ([("⊥", 1), ("0,05", 8), ("0,05", 8), ("A", 23)], "⟂|0,05|A"),
        ([("—", 1), ("φ0.05", 8)], "⏤|Ø0.05"),
        ([("⌓", 1), ("2", 12)], "⌓|2"),
    ],
)
def test_texts_as_drafters_type_them(layout, written, expected):
    for left, width in ((0, 7), (7, 14), (21, 7)):
        add_box(layout, left, width)
    for text, x in written:
        add_text(layout, text, x + 3.5j, attachment=4)
    assert texts(layout) == [expected]


def test_one_text_for_a_column(layout):
    for row, sign in enumerate("⌭○"):
        add_frame(layout, f"{sign}|", -row * ROW * 1j, "lines")
    add_text(layout, r".4\P.2", 10.5, line_spacing_factor=1.2)
    assert texts(layout) == ["⌭|.4", "○|.2"]


def test_a_frame_typed_into_one_text(layout):
    add_text(layout, r"4x\P⌖|Ø0.1 Ⓜ|A\P⟂|Ø0.05|A", 0j)
    frames, _, unread, taken = read(layout)
    assert [(frame.text, frame.count) for frame in frames] == [("⌖|Ø0.1 Ⓜ|A", 4), ("⟂|Ø0.05|A", 4)]
    assert (unread, len(taken)) == ((), 1)


@pytest.mark.parametrize(
    ("rows", "widths"),
    [
        ([("Module", "m", "2.5"), ("Teeth", "z", "24"), ("Run-out", "↗", "0.036")], (30, 8, 16)),
        ([("TOLERANCES",), ("∥", "0.05"), ("⟂", "0.1"), ("◎", "0.1")], (8, 16)),
        ([("⏥", "0.05", "0.1", "0.2"), ("⌯", "0.5", "0.5", "0.6")], (8, 14, 14, 14)),
        ([("1", "0.5", "A"), ("2", "0.25", "B")], (8, 14, 8)),
        ([("", "0.5", "A"), ("", "Mass", "Rev")], (8, 14, 12)),
        ([("-", "0.5"), ("Item", "Mass")], (12, 14)),
        ([("0.5",)], (12,)),
        ([("R", "0.5")], (7, 12)),
        ([("", "2")], (7, 7)),
    ],
)
def test_tables_and_boxes_are_no_frames(layout, rows, widths):
    add_table(layout, rows, widths)
    assert read(layout) == ((), (), (), frozenset())


def test_a_general_tolerance_in_a_note_is_no_frame(layout):
    add_text(layout, "⏥ 0.10", 0j)
    add_text(layout, "PARALLELISM ∥ 0.05", 20j)
    assert texts(layout) == []


def test_line_work_is_not_decoded_without_a_reason(layout):
    class Untouchable:
        def near(self, *_):
            raise DimtolError

    for x in range(300):
        layout.add_line((x, 0), (x, 1))
    for number, text in enumerate(["1", "2", "Ø30 H7", "40Cr", "±0.1", "A", "A", "1:2"]):
        add_text(layout, text, number * 50j)
    assert read_frames(sheet_of(layout.doc), Untouchable()) == ((), (), (), frozenset())


def add_inventor_frame(doc):
    """Two rows with shared columns, a count above, a between note below, and a leader in line with the divider."""
    style = doc.styles.new("Textstil7", dxfattribs={"font": ""})
    style.set_xdata("ACAD", [(1000, "AIGDT"), (1071, 514)])
    block = doc.blocks.new("&Symbol2")
    block.add_polyline2d([(179.7, 32.5), (180, 30), (180.3, 32.5), (179.7, 32.5)])
    block.add_solid([(179.7, 32.5), (180, 30), (180.3, 32.5)])
    for sign, at in (("⌓", 201.2 + 88.6j), ("⏥", 201.1 + 81.7j)):
        add_text(block, FONT_LETTERS[sign], at, 7, style="Textstil7")
    add_text(block, "#", 203.7 + 75.6j, 7, style="Textstil7")
    for text, at in {
        "3x": 201.2 + 95.75j,
        "0,25 CZ": 210.2 + 88.05j,
        "K": 229.3 + 88.75j,
        "R-S": 234.5 + 88.7j,
        "0,04": 213.6 + 81.05j,
        "U": 201.2 + 74.5j,
        "V": 215 + 74.5j,
    }.items():
        add_text(block, text, at, 7)
    uprights = [(209, 87), (228, 87), (233.3, 87), (243.7, 87), (209, 80), (228, 80)]
    for start, end in [
        *((x + (y + 7) * 1j, x + y * 1j) for x, y in uprights),
        (200 + 87j, 243.7 + 87j),
        (200 + 80j, 228 + 80j),
        (200 + 94j, 243.7 + 94j),
        (200 + 94j, 200 + 80j),
        (180 + 32.5j, 180 + 87j),
        (180 + 87j, 200 + 87j),
    ]:
        block.add_line(xy(start), xy(end))
    return block


@pytest.mark.parametrize(("lines_turned", "insert_turned"), [(0, 0), (90, 0), (0, 90)])
def test_inventor_frame(layout, lines_turned, insert_turned):
    block = add_inventor_frame(layout.doc)
    turn(block, lines_turned)
    layout.add_blockref(block.name, (0, 0), {"xscale": 4, "yscale": 4, "rotation": insert_turned})
    frames, datums, unread, _ = read(layout)
    assert [(frame.text, frame.count) for frame in frames] == [("⌓|0,25 CZ|K|R-S", 3), ("⏥|0,04", 3)]
    assert (datums, unread) == ((), ())


def test_frames_stacked_with_a_gap_are_one_stack(layout):
    add_frame(layout, "∥|0.1|A")
    add_frame(layout, "⏥|0.05", -8.8j)
    add_frame(layout, "○|0.05", -40j)
    assert [(frame.stack, frame.row) for frame in read(layout)[0]] == [(0, 0), (0, 1), (1, 0)]


@pytest.mark.parametrize(
    ("content", "frames", "datums", "unread"),
    [
        (r"{\Fgdt;j}|{\Fgdt;n}0.1{\Fgdt;m}||A|B{\Fgdt;m}|", ["⌖|Ø0.1 Ⓜ|A|B Ⓜ"], [], 0),
        ("⌖|Ø|0.1|Ⓜ|A", ["⌖|Ø0.1 Ⓜ|A"], [], 0),
        ("⌖|Ø0.5|A|B\n|Ø0.1|A", ["⌖|Ø0.5|A|B", "⌖|Ø0.1|A"], [], 0),
        ("⏥|0.1\n|0.05/100\n||||", ["⏥|0.1", "⏥|0.05/100"], [], 0),
        ("⌖|Ø0.5|A\n25Ⓟ\nD", ["⌖|Ø0.5|A"], ["D"], 0),
        ("|A||", [], ["A"], 0),
        ("-B-", [], ["B"], 0),
        ("|0.1|A", ["0.1|A"], [], 0),
        ("|25", [], [], 0),
        ("|SEE NOTE", [], [], 0),
    ],
)
def test_tolerance_entities(layout, content, frames, datums, unread):
    add_tolerance(layout, content)
    found = read(layout)
    assert ([frame.text for frame in found[0]], [datum.text for datum in found[1]]) == (frames, datums)
    assert len(found[2]) == unread


def test_a_frame_without_a_symbol_is_malformed(layout):
    add_tolerance(layout, "Ø0.012|A")
    assert [frame.fault for frame in read(layout)[0]] == ["has no symbol"]


def test_a_size_modifier_does_not_spoil_a_frame(layout):
    add_tolerance(layout, r"⌭|0.01{\fAIGDT;É}")
    assert [(frame.text, frame.legible) for frame in read(layout)[0]] == [("⌭|0.01", True)]


def test_a_tolerance_entity_round_a_size_is_handed_on(layout):
    for number, content in enumerate(["|Ø40", "|30°", "|A", "⏥|0.1"]):
        add_tolerance(layout, content, number * 50j)
    assert [text.text for text in boxed_sizes(sheet_of(layout.doc))] == ["Ø40", "30°"]


@pytest.mark.parametrize(("text", "count"), [("6x", 6), ("4 X", 4), ("2 PLCS", 2), ("两处", 2), ("Ra 1.6", 1)])
def test_count_above(layout, text, count):
    add_frame(layout, "⏥|0.1")
    add_text(layout, text, 1 + 8.5j, 7)
    assert [frame.count for frame in read(layout)[0]] == [count]


def test_lines_without_length_in_a_cell(layout):
    add_frame(layout, "⏥|0.1", pen="lines")
    for y in (1, 6):
        layout.add_line((8, y), (8, y))
    assert texts(layout) == ["⏥|0.1"]


def test_other_lines_that_close_areas_beside_a_frame(layout):
    width = add_frame(layout, "⌭|0.1", pen="lines")
    add_box(layout, -14, 14)
    add_box(layout, ROW * 1j, width, 10)
    add_box(layout, -25j, 60, 25)
    add_text(layout, "SECTION", 30 - 12j)
    assert texts(layout) == ["⌭|0.1"]


def test_sides_in_many_pieces(layout):
    corners = [0, 7, 7 + 7j, 7j, 0, 21, 21 + 7j, 7j]
    for start, end in pairwise(corners):
        for step in range(4):
            layout.add_line(xy(start + (end - start) * step / 4), xy(start + (end - start) * (step + 1) / 4))
    add_text(layout, "○", 3.5 + 3.5j)
    add_text(layout, "0.1", 14 + 3.5j)
    assert texts(layout) == ["○|0.1"]
