"""Notes that are set as many texts: fragments, attributes and tables."""

import math

import pytest
from drafting import add_dimension, add_note, check, new_drawing, sheet_of

from dimtol.model.general import Flaw, GeneralSettings
from dimtol.model.sheet import Units
from dimtol.recognise.notes.note_finder import find_notes

HEIGHT = 2


def drawing(sizes):
    doc = new_drawing()
    for index, text in enumerate(sizes):
        add_dimension(doc.modelspace(), 45, text, at=(1000 + 300 * index, 1000 + 200 * index))
    return doc


def add_grid(layout, rows, column=22, pitch=6, rotation=0):
    """One centred MTEXT for each cell that is not empty."""
    cos, sin = math.cos(math.radians(rotation)), math.sin(math.radians(rotation))
    for down, row in enumerate(rows):
        for across, cell in enumerate(row.split("|")):
            x, y = across * column, -down * pitch
            if cell:
                add_note(
                    layout, cell, (x * cos - y * sin, x * sin + y * cos), HEIGHT, attachment_point=5, rotation=rotation
                )


def plus(doc):
    sizes = [size for size in reversed(check(doc, units=Units.MM).characteristics) if size.location.x > 900]
    return [None if size.upper_limit is None else float(size.upper_limit - size.nominal) for size in sizes]


RANGES = {"3": 0.1, "6": 0.1, "30": 0.2, "31": 0.3, "121": None}
ISO_BY_ROWS = ["Size|f|m|c", "0.5 to 6|±0.05|±0.1|", "over 6 to 30|±0.1|±0.2|±0.5", "over 30 to 120|±0.15|±0.3|±0.8"]
ISO_BY_COLUMNS = ["Class|0.5-6|>6-30|>30-120", "f (fine)|±0.05|±0.1|±0.15", "m (medium)|±0.1|±0.2|±0.3", "v|-|±1|±1.5"]
TABLES = {
    "rows": (["TOLERANCES", "0.5 - 6|±0.1", "6 - 30|±0.2", "30 - 120|±0.3"], RANGES),
    "rows without a heading": (["0.5 - 6|±0.1", "6 - 30|±0.2", "30 - 120|±0.3"], RANGES),
    "rows without the sign": (
        ["TOLERANCE ARE:", "6mm BELOW :|0.1", "30  X  6 :|0.2", "120  X  30 :|0.3"],
        RANGES | {"6": 0.2},
    ),
    "rows of bare numbers": (["General tolerances", "over|up to|tol. ±", "0|6|0.1", "6|30|0.2", "30|120|0.3"], RANGES),
    "rows with an open start": (
        ["Allgemeintoleranzen", "über|bis|Abmaß", "-|6|±0,1", "6|30|±0,2", "30|120|±0,3"],
        RANGES,
    ),
    "rows in Japanese": (["普通公差", "を超え|以下|許容差", "|6|±0.1", "6|30|±0.2", "30|120|±0.3"], RANGES),
    "two pairs of columns": (["TOLERANCES", "0-6|±0.1|30-120|±0.3", "6-30|±0.2|ANGLES|±1°"], RANGES | {"30°": 1}),
    "columns": (["Size|0.5-6|6-30|30-120", "Tolerance|±0.1|±0.2|±0.3"], RANGES),
    "columns without the sign": (["Size|≤6|>6≤30|>30≤120", "Tolerance ±|0.1|0.2|0.3"], RANGES),
    "columns with two rows of heads": (["over||6|30", "up to|6|30|120", "Tolerance|±0.1|±0.2|±0.3"], RANGES),
    "columns with heads of two lines": (
        ["Nennmaß|bis 6|über 6\\Pbis 30|über 30\\Pbis 120", "Toleranz|±0,1|±0,2|±0,3"],
        RANGES,
    ),
    "columns and a row for angles": (
        ["尺寸|0~6|6~30|30~120", "公差|±0.1|±0.2|±0.3", "角度|±1°"],
        RANGES | {"30°": 1},
    ),
    "columns by process": (
        ["Tolerances|0-6|6-30|30-120", "Welded|±1|±2|±3", "Machined|±0.1|±0.2|±0.3"],
        RANGES,
    ),
    "patterns in columns": (["TOLERANCES|X|X.X|X.XX", "mm|±0.5|±0.2|±0.1"], {"45": 0.5, "4.5": 0.2, "4.50": 0.1}),
    "patterns by process": (
        ["TOLERANCES|WELDED|MACHINED", "X.X|±1|±0.2", "X.XX|±0.5|±0.1"],
        {"4.5": 0.2, "4.50": 0.1},
    ),
    "patterns by kind": (
        ["TOLERANCES|LINEAR|ANGULAR", "X.X|±0.2|±0.5", "X.XX|±0.1|"],
        {"4.5": 0.2, "4.50": 0.1, "30.5°": 0.5},
    ),
    "fractions, decimals and angles": (
        ["|TOLERANCES ARE:", "FRACTIONS|DECIMALS|ANGLES", "±1/64|.XX ±.01|±1°", "|.XXX ±.005|"],
        {"1 1/2": 1 / 64, "1.50": 0.01, "1.500": 0.005, "30°": 1},
    ),
    "a label that is not for sizes": (["TOLERANCES", "LINEAR|±0.1", "SPLINE|±0.02", "WEIGHT|±5"], {"45": 0.1}),
    "a copy of the standard by rows": (["ISO 2768-c", *ISO_BY_ROWS], {"45": 0.8, "200": 1.2}),
    "a copy of the standard by columns": (["ISO 2768-f", *ISO_BY_COLUMNS], {"45": 0.15, "200": 0.2}),
    "one class of the standard": (["ISO 2768", ISO_BY_COLUMNS[0], ISO_BY_COLUMNS[2]], {"6": 0.1, "45": 0.3}),
    "classes by rows, one named": (["Tolerance class c", *ISO_BY_ROWS], {"3": None, "30": 0.5, "45": 0.8}),
    "classes by columns, one named": (["Tolerance class m", *ISO_BY_COLUMNS], RANGES),
    "the class in the next cell": (["Tolerances|ISO 2768|m"], {"45": 0.3}),
    "the class in the cell below": (["ISO 2768", "mK"], {"45": 0.3}),
    "a revision in the next cell": (["ISO 2768-m|F"], {"45": 0.3}),
    "standards under their processes": (["Welding|Machining", "ISO 2768-c|ISO 2768-m"], {"45": 0.3}),
    "standards beside their processes": (["Cut blanks|ISO 2768-c", "Machining|ISO 2768-m"], {"45": 0.3}),
}


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize(("rows", "expected"), TABLES.values(), ids=TABLES)
def test_a_table_of_separate_texts(rows, expected, rotation):
    doc = drawing(expected)
    add_grid(doc.modelspace(), rows, rotation=rotation)
    assert dict(zip(expected, plus(doc), strict=True)) == expected
    assert not {"general-note-invalid", "general-notes-conflict"} & {found.rule for found in check(doc).findings}


@pytest.mark.parametrize("gap", ["^I", "    "])
def test_a_table_in_one_text(gap):
    doc = drawing(RANGES)
    add_note(doc.modelspace(), "TOLERANCES\\PSIZE|0.5-6|6-30|30-120\\PDEVIATION|±0.1|±0.2|±0.3".replace("|", gap))
    assert plus(doc) == list(RANGES.values())


@pytest.mark.parametrize("rows", [ISO_BY_ROWS, ISO_BY_COLUMNS])
@pytest.mark.parametrize("heading", ["ISO 2768", "General tolerances"])
def test_no_class_is_guessed_from_a_table_of_several(heading, rows):
    doc = drawing(["45"])
    add_grid(doc.modelspace(), [heading, *rows])
    assert [note.flaw for note in check(doc).general.notes] == [Flaw.NO_CLASS]
    assert plus(doc) == [None]
    add_note(doc.modelspace(), "ISO 2768-c", (400, 0))
    assert [note.text for note in check(doc).general.notes] == ["ISO 2768-c"]
    assert plus(doc) == [0.8]


@pytest.mark.parametrize("rows", [["Tolerances|ISO 2768|C"], ["ISO 2768", "C"]])
def test_a_capital_in_another_cell_is_no_class(rows):
    doc = drawing(["45"])
    add_grid(doc.modelspace(), rows)
    assert plus(doc) == [None]


@pytest.mark.parametrize(
    "rows",
    [
        ["HOLE|X|Y|DIA|TOLERANCE", "A1|10|20|5|±0.1", "A2|30|20|6|±0.1"],
        ["SIZE|TOLERANCE", "Ø20|±0.1"],
        ["Passmaß|Abmaße|Toleranz", "20 H7|+0.021/-0|0.021", "30 js7|±0.0105|0.021"],
        ["项目|代号|公差", "中心距|a|±0.027", "齿距偏差|fpt|±0.017"],
        ["检验项目|代号|公差或极限偏差", "切向综合总偏差|Fi|0.07", "单个齿距偏差|±fpt|±0.016"],
        ["Passung|Abmaß", "H7|+0,021/0", "h6|0/-0,013"],
        ["GEAR DATA|TOLERANCE", "MODULE|2", "PRESSURE ANGLE|20°", "LEAD ERROR|±0.01"],
        ["REV|DESCRIPTION", "B|TOLERANCE ±0.1 WAS ±0.2"],
        ["ITEM|LENGTH|TOLERANCE", "1|250|±1", "2|400|±1"],
    ],
)
def test_other_tables_give_no_limits(rows):
    doc = drawing(["45", "Ø45"])
    add_grid(doc.modelspace(), rows)
    assert (check(doc).general.notes, plus(doc)) == ((), [None, None])


def test_the_class_is_an_attribute():
    doc = drawing(["45"])
    doc.blocks.new("TITLE").add_text("ISO 2768 -", height=HEIGHT)
    insert = doc.modelspace().add_blockref("TITLE", (0, 0))
    attribute = insert.add_attrib("TOLERANCE", "mH", (15, 0), {"height": HEIGHT})
    (note,) = check(doc).general.notes
    assert note.text == "ISO 2768-mH"
    assert {insert.dxf.handle, attribute.dxf.handle} <= set(note.location.handles)


def add_fragments(layout, rows):
    for down, row in enumerate(rows):
        for x, text in row.items():
            add_note(layout, text, (x, -2.7 * down), 1.65)


FORM = [
    {0: "UNLESS OTHERWISE SPECIFIED:", 45: "NAME", 56: "DATE"},
    {0: "DIMENSIONS ARE IN INCHES", 36: "DRAWN", 56: "12"},
    {0: "TOLERANCES:", 36: "CHECKED"},
    {0: "ANGULAR: MACH", 19: "%%p", 24: "BEND", 31: "%%p"},
    {0: "TWO PLACE DECIMAL", 25: "%%p", 44: "1"},
    {0: "THREE PLACE DECIMAL", 27: "%%p", 40: "SIZE", 50: "2"},
]


def test_a_form_in_fragments_that_is_left_blank():
    doc = drawing(["1.50", "1.500"])
    add_fragments(doc.modelspace(), FORM)
    general = check(doc).general
    assert (general.notes, general.blank_form.flaw, plus(doc)) == ((), Flaw.BLANK, [None, None])


def test_a_blank_form_leaves_room_for_the_default():
    doc = drawing(["45"])
    add_fragments(doc.modelspace(), FORM)
    assert [size.source for size in check(doc, general=GeneralSettings("ISO 2768-m")).characteristics] == ["general"]


def test_a_form_in_fragments_that_is_filled_in():
    doc = drawing(["1.50", "1.500", "30°"])
    add_fragments(doc.modelspace(), FORM)
    add_fragments(doc.modelspace(), [{}, {}, {}, {20.5: "1°", 33: "2°"}, {27: ".01"}, {29: ".005"}])
    assert plus(doc) == [0.01, 0.005, 1]


def test_values_are_typed_beside_the_lines_of_one_text():
    doc = drawing(["45", "30°"])
    form = "DIMENSIONS ARE IN MILLIMETERS\\PSURFACE FINISH:\\PTOLERANCES:\\P   LINEAR:\\P   ANGULAR:"
    add_note(doc.modelspace(), form, (0, 0), HEIGHT)
    for text, at in {"Ra 3.2": (28, 10), "±0.2": (20, 3.3), "±0.5°": (22, 0)}.items():
        add_note(doc.modelspace(), text, at, HEIGHT)
    assert plus(doc) == [0.2, 0.5]


def test_only_the_notes_own_texts_are_taken():
    doc = new_drawing()
    add_grid(doc.modelspace(), ["TOLERANCES|Ø8 H7", "0-6|±0.1|25", "6-30|±0.2|12 ±0.1", "40 ±0.3|18"])
    _, taken = find_notes(sheet_of(doc), None, (), Units.MM, GeneralSettings())
    assert sorted(text.text for text in taken) == ["0-6", "6-30", "TOLERANCES", "±0.1", "±0.2"]


@pytest.mark.parametrize("rows", [ISO_BY_ROWS, ISO_BY_COLUMNS])
def test_a_printed_table_is_not_read_as_sizes(rows):
    doc = drawing(["45"])
    add_grid(doc.modelspace(), ["ISO 2768-m", *rows])
    result = check(doc)
    assert ([size.text for size in result.characteristics], result.findings) == (["45"], ())


def test_the_general_profile_of_iso_22081():
    doc = drawing(["Ø45"])
    layout = doc.modelspace()
    add_note(layout, "General tolerances ISO 22081", (0, 0))
    layout.new_entity("TOLERANCE", {"dimstyle": "ISO", "insert": (0, -6), "content": "{\\Fgdt;d}%%v0.5%%vA%%vB"})
    add_note(layout, "Linear sizes: ±0.1", (0, -14))
    general = check(doc).general
    assert (float(general.profile), plus(doc), len(general.geometric)) == (0.5, [0.1], 1)
