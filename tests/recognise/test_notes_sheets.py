"""Notes among the other things on a sheet: title block cells, printed tables, and the sheets of other parts."""

from itertools import pairwise

import pytest
from drafting import add_dimension, add_note, check, new_drawing, rules_of


def plus(result):
    sizes = sorted(result.characteristics, key=lambda size: (size.location.x, size.location.layout))
    return [None if size.upper_limit is None else float(size.upper_deviation) for size in sizes]


def drawing(*texts):
    doc = new_drawing()
    add_dimension(doc.modelspace(), 45, at=(0, 300))
    for text, x, y in texts:
        add_note(doc.modelspace(), text, (x, y), 2.5)
    return doc


def test_a_grade_in_fragments_with_a_drawn_slash():
    doc = drawing(("H12, h12,", 0, 0), ("±", 18, 0), ("IT", 20.5, 0), ("12", 24, 2), ("2", 27.5, -1.2), (".", 30, 0))
    assert plus(check(doc)) == [0.125]


@pytest.mark.parametrize("edges", [["-0,2", "+0,1"], ["±0,2"], ["-0,3"]])
@pytest.mark.parametrize("level", [0, 4])
def test_the_values_for_edges_in_the_next_cell_are_no_part_of_the_note(edges, level):
    values = [(text, 36 + 9 * index, level) for index, text in enumerate(edges)]
    result = check(drawing(("Allgemeintoleranz", 0, 4), ("ISO 2768-m", 0, 0), ("ISO 13715", 36, 9), *values))
    assert ([note.text for note in result.general.notes], plus(result)) == (["ISO 2768-m"], [0.3])


def printed_table(name, values, *more):
    heads = [(text, 30 + 20 * index, 6) for index, text in enumerate(["0.5-3", ">3-6", ">6-30", ">30-120"])]
    cells = [(f"±{value}", 30 + 20 * index, 0) for index, value in enumerate(values)]
    return drawing((name, 0, 0), *heads, *cells, *more)


def test_a_printed_table_that_differs_from_its_standard():
    result = check(printed_table("ISO 2768-f", [0.05, 0.1, 0.15, 0.2]))
    assert [found.message for found in result.findings] == [
        "The printed table differs from ISO 2768-f: over 3 up to 6 it has ±0.1, not ±0.05."
    ]
    assert plus(result) == [None]


def test_a_printed_table_that_agrees_with_its_standard():
    result = check(printed_table("ISO 2768-f", [0.05, 0.05, 0.1, 0.15]))
    assert (rules_of(result), plus(result)) == ([], [0.15])


def test_a_table_keeps_its_last_column_beside_another_cell():
    assert plus(check(printed_table("Tolerance", [0.05, 0.1, 0.15, 0.25], ("Approved by", 105, 6)))) == [0.25]


def test_a_value_whose_head_is_not_understood_is_reported():
    result = check(printed_table("Tolerance", [0.05, 0.1, 0.15, 0.25, 0.4]))
    assert (rules_of(result), plus(result)) == (["unread-note"], [None])


def add_sheet(layout, left, name, note, of_lines=False):
    corners = [(left, 0), (left + 420, 0), (left + 420, 297), (left, 297), (left, 0)]
    for line in pairwise(corners) if of_lines else [corners]:
        layout.add_lwpolyline(line)
    for index, text in enumerate(["Drawn", "Checked", "Material", name, f"Sheet {left // 500 + 1}"]):
        add_note(layout, text, (left + 250 + 30 * index, 10), 2.5)
    add_dimension(layout, 45, at=(left + 100, 200))
    if note:
        add_note(layout, note, (left + 30, 100))


@pytest.mark.parametrize("of_lines", [False, True])
@pytest.mark.parametrize(
    ("name", "note", "expected", "rules"),
    [
        ("Lever", "ISO 2768-c", [0.3, 0.8], []),
        ("Lever", "", [0.3, None], ["no-general-tolerance"]),
        ("Lever", "Blorf zug ±0.1", [0.3, None], ["unread-note"]),
        ("Shaft", "", [0.3, 0.3], []),
    ],
)
def test_a_note_counts_for_the_sheets_of_its_own_part(name, note, expected, rules, of_lines):
    doc = new_drawing()
    add_sheet(doc.modelspace(), 0, "Shaft", "ISO 2768-m", of_lines)
    add_sheet(doc.modelspace(), 500, name, note, of_lines)
    result = check(doc)
    assert (plus(result), rules_of(result)) == (expected, rules)


def test_each_paper_space_has_its_own_note():
    doc = new_drawing()
    add_sheet(doc.layouts.new("A"), 0, "Shaft", "ISO 2768-m")
    add_sheet(doc.layouts.new("B"), 0, "Lever", "ISO 2768-c")
    result = check(doc)
    assert (plus(result), rules_of(result)) == ([0.3, 0.8], [])


def test_a_note_in_a_paper_space_counts_for_what_its_viewport_shows():
    doc = new_drawing()
    for left, name, note in (0, "Shaft", "ISO 2768-m"), (900, "Lever", "ISO 2768-c"):
        add_dimension(doc.modelspace(), 45, at=(left, 0))
        paper = doc.layouts.new(name)
        paper.add_viewport((200, 150), (300, 200), (left, 0), 200)
        add_note(paper, note, (250, 10))
    assert plus(check(doc)) == [0.3, 0.8]
