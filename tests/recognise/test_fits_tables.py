"""Tables of fits that are drawn as lines and texts."""

import pytest
from drafting import add_dimension, add_note, check, new_drawing, sheet_of

from dimtol.model.settings import Settings
from dimtol.pipeline import resolve_sheet


def drawing(*rows, dimension="%%c<> h6"):
    """A pair is a cell that is parted into an upper and a lower one."""
    doc = new_drawing()
    layout = doc.modelspace()
    add_dimension(layout, 28, dimension, at=(0, 100))
    width = 35 * len(rows[0])
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            x, y = 35 * column, -20 * row
            if isinstance(cell, tuple):
                layout.add_line((x, y - 10), (x + 35, y - 10))
            for text, down in zip(cell, (7, 17), strict=True) if isinstance(cell, tuple) else [(cell, 12)]:
                add_note(layout, text, (x + 4, y - down))
    for row in range(len(rows) + 1):
        layout.add_line((0, -20 * row), (width, -20 * row))
    for x in range(0, width + 1, 35):
        layout.add_line((x, 0), (x, -20 * len(rows)))
    return doc


def misprints(doc):
    rows = resolve_sheet(sheet_of(doc), Settings()).fit_rows
    assert rows
    return [(misprint.printed, misprint.right) for row in rows for misprint in row.misprints]


def mismatches(doc):
    return [finding for finding in check(doc).findings if finding.rule == "class-deviation-mismatch"]


@pytest.mark.parametrize(
    "row",
    [
        ["Ø28 h6", "0", "-0.013"],
        ["Ø28 h6", "-0.013", "0"],
        ["28h6", ("0", "- 0,013")],
        ["Ø28", "h6", "0", "-13"],
        ["Ø28 h6", "28.000", "27.987"],
        ["Ø28 h6", ("0", "-0.013"), ("28", "27.987")],
        ["Ø28 h6", r"0\P-0.013"],
    ],
)
def test_a_right_row_is_no_further_size(row):
    doc = drawing(row)
    result = check(doc)
    assert ([size.text for size in result.characteristics], result.passed_over) == (["Ø28 h6"], ())
    assert (misprints(doc), mismatches(doc)) == ([], [])


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (["Ø28 h6", ("0", "- 0,025")], [("- 0,025", "-0,013")]),
        (["Ø28", "h6", "0", "-16"], [("-16", "-13")]),
        (["Ø28 h6", "28.000", "27.984"], [("27.984", "27.987")]),
        (["Ø28 h6", r"\S+0.002^ -0.011;"], [("+0.002", "0"), ("-0.011", "-0.013")]),
    ],
)
def test_wrong_numbers(row, expected):
    doc = drawing(row)
    assert (misprints(doc), len(mismatches(doc))) == (expected, 1)


@pytest.mark.parametrize("cells", [[("+0.021", "0"), ("0", "-0.016")], [("+0.021", "0"), "0/-0.016"]])
def test_a_fit_with_the_numbers_of_both_members(cells):
    doc = drawing(["Ø28 H7/h6", *cells], dimension="%%c<> H7/h6")
    assert misprints(doc) == [("-0.016", "-0.013")]


def test_a_row_that_no_dimension_repeats_is_a_size():
    doc = drawing(["Ø28 h6", "0", "-0.013"], ["Ø40 H7", "+0.021", "0"])
    assert sorted(size.nominal for size in check(doc).characteristics) == [28, 40]
    assert (misprints(doc), len(mismatches(doc))) == ([("+0.021", "+0.025")], 1)


def test_the_coordinates_of_a_hole_table_are_no_deviations():
    doc = drawing(["Ø8 H7", "20", "35"], ["Ø8 H7", "-20", "-35"], ["Ø8 H7", "0", "0"])
    assert (resolve_sheet(sheet_of(doc), Settings()).fit_rows, mismatches(doc)) == ((), [])
