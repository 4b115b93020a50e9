"""Title blocks as companies fill them in: choices, fields, fragments, and signs that are drawn."""

import pytest
from drafting import add_dimension, add_note, check, new_drawing, rules_of, sheet_of

from dimtol.dxf.fonts import text_width
from dimtol.model.general import GeneralSettings
from dimtol.model.sheet import Units

HEIGHT = 2.5


def drawing(*sizes):
    doc = new_drawing()
    doc.styles.get("Standard").dxf.font = "arial.ttf"
    for index, text in enumerate(sizes or ["45"]):
        add_dimension(doc.modelspace(), 45, text, at=(1000, 5000 - 200 * index))
    return doc


def plus(doc):
    sizes = [size for size in check(doc, units=Units.MM).characteristics if size.location.x > 900]
    return [None if size.upper_limit is None else float(size.upper_limit - size.nominal) for size in sizes]


def with_table(doc, table, column=24):
    """A text for each cell; `|` parts the cells."""
    for down, row in enumerate(table.split("\n")):
        for across, cell in enumerate(row.split("|")):
            if cell:
                add_note(doc.modelspace(), cell, (across * column, -5 * down), HEIGHT, attachment_point=5)
    return doc


WORDINGS = {
    "Tol. 2768-m": 0.3,
    "2768-fH": 0.15,
    "General tolerance:\n2768-f": 0.15,
    "PART NO. 2768-M": None,
    "ISO_2768_mK": 0.3,
    "ＪＩＳ　Ｂ　０４０５－ｍ": 0.3,
    "ISO 2768 MEDIUM CLASS, SURFACE FINISH FINE": 0.3,
    "ISO 2768, SURFACE FINISH FINE": None,
    "DIN 7168 M 1:2": None,
    "THIRD ANGLE\nISO 2768-m": 0.3,
    "RADII AND CHAMFERS PER ISO 2768-c": None,
    "Radien und Fasen ISO 2768-c\nLängenmaße ISO 2768-f": 0.15,
    "Unbemaßte Fasen 1x45° ISO 2768-m": 0.3,
    "ALL FILLETS AND RADII\nISO 2768-m": 0.3,
    "ISO 2768-m\nREV B: CHANGED FROM ISO 2768-f": 0.3,
    "ISO 2768\n☐ fine\n☐ medium\n☒ coarse": 0.8,
    "ISO 2768 [ ] f [X] m [ ] c": 0.3,
    "ISO 2768: fine ☒ medium ☐ coarse ☐": 0.15,
    "☐ ISO 2768-f\n☑ ISO 2768-m": 0.3,
    "ISO 2768 ☐ f ☐ m ☐ c": None,
    "ISO 2768\nClass\nfine\nmedium\ncoarse": None,
    "ISO 2768-mK\nfor machined surfaces\nISO 2768-cL\nfor flame cut edges": 0.3,
    "MACHINED DIMENSIONS ISO 2768-f\nNON-MACHINED DIMENSIONS ISO 2768-c": 0.15,
    "加工面未注公差按GB/T1804-m\n非加工面未注公差按GB/T1804-c": 0.3,
    "Unbearbeitete Flächen ISO 2768-c": None,
    "Dimensions in mm. Tolerance ±0.1 mm. Deburr all edges.": 0.1,
    "Tolerance where not shown ±0.2": 0.2,
    "3. ±IT14/2.": 0.31,
    "Неуказ. пред. откл. размеров по 14 квалитету": 0.31,
    "Afastamentos gerais ±0,2": 0.2,
    "Alle Maße ±0,2": 0.2,
    "所有尺寸公差为±0.1mm": 0.1,
    "指示外公差 ±0.2": 0.2,
    "Толеранције слободних мера ±0,2": 0.2,
    "ALL DIMS +/-0.25 U.N.O.": 0.25,
    "TOLERANCE: PLUS OR MINUS 0.5 MM UNLESS NOTED": 0.5,
    "GENERAL TOLERANCE ±0.2 REMOVE ALL BURRS": 0.2,
    "GENERAL TOLERANCE ±0.2 OR ±0.5% WHICHEVER IS GREATER": None,
    "GENERAL TOLERANCE ±0.3% (MIN ±0.3 MM)": None,
    "GENERAL TOLERANCE ±0.1 PER 100 MM": None,
    "GENERAL TOLERANCE ±0.2 EXCEPT HOLES ±0.05": 0.2,
    "TOLERANCES\nUP TO 50 ±0.2\nOTHERS ±0.5": 0.2,
    "NO DECIMAL ±0.5\nONE DECIMAL ±0.2\nTWO DECIMALS ±0.1": 0.5,
    "Tolerancias no indicadas ±0.2": 0.2,
    "Toleranzen\nbis 1.000 mm ±1\nüber 1.000 mm ±2": None,
}


@pytest.mark.parametrize(("note", "deviation"), WORDINGS.items())
def test_a_wording(note, deviation):
    doc = drawing()
    add_note(doc.modelspace(), note.replace("\n", r"\P"))
    assert plus(doc) == [deviation]


@pytest.mark.parametrize(
    ("size", "note", "deviations"),
    [
        ("45*", "* TOLERANCE ±0.02", [None, 0.02]),
        ("45", "* TOLERANCE ±0.02", [0.02, 0.02]),
        ("45*", "* GENERAL TOLERANCE ±0.2", [0.2, 0.2]),
    ],
)
def test_a_footnote_for_starred_sizes_is_not_general(size, note, deviations):
    doc = drawing("45", size)
    add_note(doc.modelspace(), note)
    assert plus(doc) == deviations


def test_what_is_excepted_does_not_get_the_value():
    doc = drawing("Ø8 THRU")
    add_note(doc.modelspace(), "GENERAL TOLERANCE ±0.2 EXCEPT HOLES")
    assert plus(doc) == [None]


@pytest.mark.parametrize("note", ["ISO 2768-xx", "Blechdickentoleranz nach EN 10029 Klasse A"])
def test_a_placeholder_or_a_plate_standard_leaves_room_for_the_default(note):
    doc = drawing()
    add_note(doc.modelspace(), note)
    result = check(doc, general=GeneralSettings(default="ISO 2768-m"))
    assert [size.source for size in result.characteristics] == ["general"]


@pytest.mark.parametrize(
    ("note", "deviation"),
    [
        ("Maße ohne Toleranzangabe nach DIN 7168 m", 0.3),
        ("Tolérances générales d'usinage NF EN 22768 classe mK", 0.3),
        ("Allgemeintoleranzen DIN ISO 2768 - 1 ( fein )", 0.15),
        ("未注尺寸公差按 GB/T 1804-m 执行", 0.3),
        ("TOLERANCE ± 0.1 FOR DIMENSIONS UNDER 30, ± 0.3 FOR DIMENSIONS OVER 30", 0.3),
        ("THICKNESS TOLERANCE ± 0.1", None),
    ],
)
def test_a_text_for_each_word(note, deviation):
    doc, x = drawing(), 0
    for word in note.split():
        add_note(doc.modelspace(), word, (x, 0), HEIGHT)
        x += text_width(f"{word} ") * HEIGHT
    assert plus(doc) == [deviation]


@pytest.mark.parametrize(
    ("table", "deviation"),
    [
        ("über|0,5|6|30\nbis|6|30|120\nAbmaß|±0,1|±0,2|±0,3", 0.3),
        ("Material|Gen. tolerance|Scale\nS235|±0.2|1:1", 0.2),
        ("ISO 2768-m\nfor machined parts\nISO 2768-c\nfor flame cut edges", 0.3),
        ("Feature|Tolerance\nBore|±0.2", None),
        ("Feature|Gen. tolerance\nThickness|±0.2", None),
        ("ISO 2768|☐ f|☒ m\n6-30|±0.1|±0.2\n30-120|±0.15|±0.3", 0.3),
    ],
)
def test_a_table(table, deviation):
    assert plus(with_table(drawing(), table)) == [deviation]


FORMS = [
    "ISO 2768|f|m|c",
    "ISO 2768|f\n|m\n|c",
    "TOL.|f|m|c\n0.5-6|±0.05|±0.1|±0.2\n6-30|±0.1|±0.2|±0.5\n30-120|±0.15|±0.3|±0.8",
]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("ringed", "deviation"), [("c", 0.8), ("m", 0.3), ("", None), ("fc", None)])
def test_a_class_is_taken_only_where_it_alone_is_ringed(form, ringed, deviation):
    doc = with_table(drawing(), form, column=14)
    for text in sheet_of(doc).texts:
        if text.text in set(ringed):
            doc.modelspace().add_circle((text.location.x, text.location.y), 2.3)
    assert plus(doc) == [deviation]
    assert ("general-note-invalid" in rules_of(check(doc))) == (deviation is None)


@pytest.mark.parametrize(
    ("value", "at", "height", "tag", "deviation"),
    [
        ("c k", (14, 0), 1.5, "A", 0.8),
        ("m", (3, -7), 5, "A", 0.3),
        ("C", (24, 0), 1.5, "TOL_CLASS", 0.8),
        ("C", (24, 0), 1.5, "REV", None),
    ],
)
def test_a_class_in_an_attribute(value, at, height, tag, deviation):
    doc = drawing()
    doc.blocks.new("TITLE").add_text("ISO 2768 -", height=1.5)
    doc.modelspace().add_blockref("TITLE", (0, 0)).add_attrib(tag, value, at, {"height": height})
    assert plus(doc) == [deviation]


def test_a_grade_that_is_set_over_its_2():
    doc = drawing()
    for text, at in (("H14, h14, ±", (0, 0)), ("IT14", (20, 1.8)), ("2", (22, -1.8))):
        add_note(doc.modelspace(), text, at, HEIGHT)
    assert plus(doc) == [0.31]


def test_the_caption_of_the_next_cell_is_not_quoted():
    doc = with_table(drawing(), "TOLERANCE ±0.2|SIZE", column=30)
    assert [note.text for note in check(doc).general.notes] == ["TOLERANCE ±0.2"]


def test_signs_that_are_strokes_decide_the_edges():
    doc = drawing("20", "50", "150")
    layout = doc.modelspace()
    with_table(doc, "TOLERANCES\n150 ABOVE :|±0.3\n150    X    50 :|±0.2\n50    X    20 :|±0.1\n20 BELOW :|±0.05")
    for x, y, has_bar in ((-5, -10, True), (1, -10, True), (-5, -15, False), (1, -15, True)):
        layout.add_lwpolyline([(x, y + 1.1), (x + 2, y + 0.3), (x, y - 0.5)])
        if has_bar:
            layout.add_line((x, y - 1.1), (x + 2, y - 1.1))
    assert plus(doc) == [0.1, 0.2, 0.2]
