"""Texts that only look like sizes, and the ledger that says why each is passed over."""

import pytest
from drafting import add_dimension, add_note, check, new_drawing, rules_of, sheet_of
from hypothesis import given, settings
from hypothesis import strategies as st

from dimtol.notation.words import shipped_words


@pytest.fixture
def doc():
    return new_drawing()


def sizes(doc):
    return sorted(size.text for size in check(doc).characteristics)


def reasons(doc):
    return {entry.text: entry.reason for entry in check(doc).passed_over}


def at_leader(doc, text, row=0):
    y = 40 * row
    add_note(doc.modelspace(), text, (11, y + 11))
    doc.modelspace().add_leader([(0, y), (10, y + 10), (20, y + 10)], dimstyle="ISO")


def table(doc, rows, ruled=True):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            add_note(doc.modelspace(), cell, (2 + 45 * column, -100 - 8 * row))
    for row in range(len(rows) + 1) if ruled else ():
        doc.modelspace().add_line((0, -94 - 8 * row), (45 * len(rows[0]), -94 - 8 * row))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("2017-05-17", "date"),
        ("A-A (2:1)", "label of a view"),
        ("SCALE 1:2", "scale or ratio"),
        ("DN100", "pipe size"),
        ("EL +3004", "level"),
        ("K4+020", "chainage"),
        ("230 ±10 V", "no length or angle"),
        ("Schraube M10x40", "standard part or stock"),
        ("Болт М6-8g×20 ГОСТ 7798-70", "standard part or stock"),
        ("GB/T5782-2016", "number of a standard"),
        ("SEE SHEET 2", "reference to a sheet, view or item"),
        ("R5", "no leader or dimension line"),
        ("12", "number with no dimension line"),
        ("AB-12/C", "name or code"),
    ],
)
def test_reasons(doc, text, reason):
    add_note(doc.modelspace(), text)
    assert reasons(doc) == {text: reason}


def test_a_run_of_component_labels_is_no_set_of_radii(doc):
    for row, text in enumerate([*(f"R{number}" for number in range(1, 12)), "R58", "C4", "VT1"]):
        at_leader(doc, text, row)
    assert set(reasons(doc).values()) == {"label"}
    assert sizes(doc) == []


def test_a_few_radii_in_a_row_are_sizes(doc):
    for number in range(1, 6):
        at_leader(doc, f"R{number}", number)
    assert sizes(doc) == ["R1", "R2", "R3", "R4", "R5"]


def test_among_piece_marks_a_radius_must_point_at_an_arc(doc):
    for row, text in enumerate(["R5", "C4", "B1", "B2", "P3", "R18"]):
        at_leader(doc, text, row)
    doc.modelspace().add_arc((-5, 0), 5, 315, 45)
    assert sizes(doc) == ["R5"]
    assert "unreadable-callout" not in rules_of(check(doc))


def test_items_in_balloons_are_no_ordinates(doc):
    for number in (10, 14, 20, 21):
        add_note(doc.modelspace(), str(number), (50, 12 * number), attachment_point=5)
        doc.modelspace().add_circle((50, 12 * number), 5)
        doc.modelspace().add_line((0, 12 * number), (45, 12 * number))
    assert reasons(doc) == dict.fromkeys(("10", "14", "20", "21"), "item number")


@pytest.mark.parametrize("ruled", [True, False])
def test_a_cut_list(doc, ruled):
    rows = [["ITEM", "QTY", "DESCRIPTION", "LENGTH"], ["1", "2", "Ø20 h9", "350 ±1"], ["2", "4", "Ø12", "2x45°"]]
    table(doc, rows, ruled)
    at_leader(doc, "Ø8 H7")
    assert sizes(doc) == ["Ø8 H7"]
    assert set(reasons(doc).values()) == {"parts list"}


@pytest.mark.parametrize("drawn", [True, False])
def test_a_weld_symbol(doc, drawn):
    layout = doc.modelspace()
    points = [(0, 0), (10, 15), (30, 15)]
    layout.add_lwpolyline(points) if drawn else layout.add_leader(points, dimstyle="ISO")
    layout.add_lwpolyline([(20, 11), (20, 19), (24, 15), (20, 11)])
    layout.add_lwpolyline([(34, 11), (30, 15), (34, 19)])
    for text, at in (("6", (15, 16)), ("135", (35, 13)), ("45°", (19, 21))):
        add_note(layout, text, at)
    assert reasons(doc) == dict.fromkeys(("6", "135", "45°"), "weld symbol")


def test_pipe_sizes_along_a_riser(doc):
    for row, text in enumerate(["Ø110", "Ø50", "Ø110", "Ø75", "Ø50", "Ø32", "Ø110"]):
        add_note(doc.modelspace(), text, (0, 30 * row))
    assert set(reasons(doc).values()) == {"pipe size"}


@pytest.mark.parametrize(("machined", "expected"), [("Ø30", []), ("Ø30 H7", ["M12", "Ø30 H7"])])
def test_a_sheet_of_another_trade_has_no_loose_sizes_unless_it_shows_machining(doc, machined, expected):
    for row, text in enumerate(["KÜCHE", "Treppe", "Estrich", "M12", machined]):
        at_leader(doc, text, row)
    assert sizes(doc) == expected


def test_chainages(doc):
    for row, text in enumerate(["0+16.79", "1+33.52", "2+77.04", "3+81.28", "5+26.29", "PK 4+00"]):
        at_leader(doc, text, row)
    assert set(reasons(doc).values()) == {"chainage"}


@pytest.mark.parametrize(("text", "nominal"), [("t8", 8), ("t=10", 10), ("S=3", 3), ("6 THK", 6), ("T8", None)])
def test_a_plate_thickness(doc, text, nominal):
    doc.modelspace().add_lwpolyline([(-50, -55), (50, -55), (50, -42), (-50, -42)], close=True)
    add_note(doc.modelspace(), text)
    assert [size.nominal for size in check(doc).characteristics] == [nominal] * bool(nominal)


@pytest.mark.parametrize("text", ["45~50", "1.20/1.20", "0.75", "QZ 12/7"])
def test_what_a_leader_points_at_is_reported(doc, text):
    at_leader(doc, text)
    result = check(doc)
    assert ("unreadable-callout" in rules_of(result), result.passed_over) == (True, ())


@pytest.mark.parametrize(
    "text", ["58-62 HRC", "58±2 HRC", "TAPER 1:10", "Bolt M10x40 ISO 4014", "SEE SHEET 2 FOR HOLE CHART"]
)
def test_a_note_at_a_leader_is_a_requirement(doc, text):
    at_leader(doc, text)
    result = check(doc)
    assert ([item.text for item in result.requirements], result.characteristics, result.passed_over) == ([text], (), ())


@pytest.mark.parametrize("text", ["%%c", "%%p"])
def test_a_dimension_with_a_sign_and_no_value_is_reported(doc, text):
    add_dimension(doc.modelspace(), 25, text)
    assert rules_of(check(doc)) == ["unreadable-callout"]


def test_a_sheet_on_which_nothing_is_read_does_not_pass(doc):
    doc.modelspace().add_circle((0, 0), 20)
    assert rules_of(check(doc)) == ["nothing-read"]


PIECES = st.sampled_from([*"Ø±+-x/°RMt(", " ", " ", "25", "0.1", "4", "H7", "THRU", "ISO 2768-m", "Ra", "zork", "\\P"])
PLACES = st.tuples(st.integers(0, 4), st.integers(0, 3))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.lists(PIECES, min_size=1, max_size=4).map("".join), PLACES), max_size=8), st.booleans())
def test_no_text_with_a_digit_is_missing_from_the_ledger(texts, with_leader):
    doc = new_drawing()
    add_dimension(doc.modelspace(), 25)
    if with_leader:
        doc.modelspace().add_leader([(-20, -20), (-5, 0), (0, 0)], dimstyle="ISO")
    for text, (column, row) in texts:
        add_note(doc.modelspace(), text, (8 * column, 5 * row))
    result = check(doc)
    listed = (*result.characteristics, *result.requirements, *result.datums, *result.general.notes, *result.passed_over)
    handles = {handle for item in listed for handle in item.location.handles}
    handles |= {handle for finding in result.findings for handle in finding.handles}
    assert {text.location.handles[0] for text in sheet_of(doc).texts if any(map(str.isdigit, text.text))} <= handles


def test_every_language_has_the_words_of_a_sheet():
    languages = shipped_words()["sheet"]
    assert len(languages) == 19
    for meanings in languages.values():
        assert {"other_trade", "assembly", "item", "quantity"} <= meanings.keys() <= languages["en"].keys()


def test_the_spacing_of_reinforcing_bars_shows_no_machining(doc):
    for row, text in enumerate(["SLAB", "FOOTING", "CONCRETE C25/30", "Ø8-200", "4Ø12+2Ø10", "+3.600"]):
        at_leader(doc, text, row)
    assert rules_of(check(doc)) == ["nothing-read"]


@pytest.mark.parametrize("letter", "CM")
def test_a_short_run_of_piece_marks(doc, letter):
    for number in range(1, 5):
        at_leader(doc, f"{letter}{number}", number)
    assert sizes(doc) == []


@pytest.mark.parametrize("led", [True, False])
def test_a_designation_is_a_requirement_with_or_without_a_leader(doc, led):
    text = "DIN 509-E0.6x0.3"
    at_leader(doc, text) if led else add_note(doc.modelspace(), text)
    result = check(doc)
    assert ([(item.kind, item.text) for item in result.requirements], result.characteristics) == (
        [("designation", text)],
        (),
    )


def test_a_leader_that_stops_short_of_its_text(doc):
    add_note(doc.modelspace(), "M10", (32, 8))
    doc.modelspace().add_leader([(0, 0), (10, 10), (20, 10)], dimstyle="ISO")
    assert sizes(doc) == ["M10"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("GROOVE 3 ±0.1 WIDE, 58 HRC", "3 ±0.1"), ("4X M6 FOR SCREW ISO 4762", "4× M6"), ("NB: Ø8 H7", "Ø8 H7")],
)
def test_a_size_beside_something_else_is_still_read(doc, text, expected):
    at_leader(doc, text)
    assert sizes(doc) == [expected]


def test_a_deviation_in_a_cell_of_gear_data_is_not_meant_for_the_size_under_it(doc):
    table(doc, [["fpt", "±0.018"], ["W", "78.305 -0.092/-0.215"]])
    add_note(doc.modelspace(), "µ", (30, -100))
    for x in (0, 45, 90):
        doc.modelspace().add_line((x, -94), (x, -110))
    assert reasons(doc) == {"±0.018": "table or title block"}


def test_a_run_of_large_numbers_among_dimensions_are_items(doc):
    for row in range(5):
        add_dimension(doc.modelspace(), 61 + row, at=(300, 100 * row))
    for number in range(1, 9):
        add_note(doc.modelspace(), str(number), (0, 30 * number), height=7)
    assert reasons(doc) == dict.fromkeys("12345678", "item number")
