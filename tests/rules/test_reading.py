from dataclasses import replace

import pytest
from drafting import add_dimension, add_note, new_drawing, saved, sheet_of

from dimtol.model.location import Location
from dimtol.model.settings import Settings
from dimtol.model.sheet import Opaque
from dimtol.pipeline import check_sheet
from dimtol.rules.reading_rules import RULES
from dimtol.typed_callouts import resolve_typed

READING = Settings(select=frozenset(rule.name for rule in RULES) - {"nothing-read"})
LETTERS = {
    "L": [(0, 4), (0, 0), (2, 0)],
    "U": [(0, 4), (0, 0), (2, 0), (2, 4)],
    "Z": [(0, 4), (2, 4), (0, 0), (2, 0)],
    "I": [(1, 0), (1, 4)],
    "M": [(0, 0), (0, 4), (1, 1), (2, 4), (2, 0)],
}


def messages(sheet):
    return [finding.message for finding in check_sheet(sheet, READING).findings]


def test_a_typed_callout_gets_a_caret():
    (result,) = resolve_typed(["25 ±"], READING)
    assert [finding.message for finding in result.findings] == [
        "Cannot read this:\n25 ±\n    ^ a number is expected after ±"
    ]


def test_an_unread_dimension_is_quoted_and_counted():
    doc = new_drawing()
    add_dimension(doc.modelspace(), 25, "<> ±")
    add_dimension(doc.modelspace(), 30, at=(0, 50))
    result = check_sheet(sheet_of(doc), READING)
    assert [finding.message for finding in result.findings] == ['Cannot read "25 ±": a number is expected after ±.']
    assert (result.callouts_read, result.callouts_found) == (1, 2)


@pytest.mark.parametrize(
    ("what", "has_sizes", "warned"),
    [
        ("proxy entity", False, True),
        ("proxy entity", True, True),
        ("underlay", True, True),
        ("picture", False, True),
        ("picture", True, False),
        ("embedded document", True, False),
    ],
)
def test_opaque_objects(what, has_sizes, warned):
    doc = new_drawing()
    if has_sizes:
        add_dimension(doc.modelspace(), 25)
    objects = tuple(Opaque(what, Location((handle,), "Model")) for handle in ("A", "B"))
    findings = check_sheet(replace(sheet_of(doc), opaque=objects), READING).findings
    assert [(finding.rule, finding.handles) for finding in findings] == [("unreadable-object", ("A", "B"))] * warned


def plate(words):
    doc = new_drawing()
    doc.modelspace().add_lwpolyline([(0, 0), (200, 0), (200, 150), (0, 150)], close=True)
    for row, word in enumerate(words):
        for column, letter in enumerate(word):
            doc.modelspace().add_lwpolyline([(10 + 3 * column + x, 10 + 10 * row + y) for x, y in LETTERS[letter]])
    return doc


def test_text_drawn_as_strokes():
    assert messages(sheet_of(plate(["MULZI", "ZULUM", "LIMUZ", "UZILM"]))) == [
        "Text is drawn as strokes, so its sizes and notes are not checked. Export with text as text."
    ]


@pytest.mark.parametrize("words", [[], ["UUUUUUUU"] * 6, ["MULZI", "U" * 20]])
def test_a_cutting_contour_with_slots_or_an_engraved_mark_is_clean(words):
    assert messages(sheet_of(plate(words))) == []


@pytest.mark.parametrize(("right", "count"), [(40, 0), (180, 1)])
def test_a_pasted_spreadsheet_is_no_logo(right, count):
    doc = new_drawing()
    add_dimension(doc.modelspace(), 25)
    pasted = f"  0\nOLE2FRAME\n  8\n0\n 10\n0\n 20\n60\n 11\n{right}\n 21\n20\n".encode()
    assert len(messages(sheet_of(saved(doc).replace(b"ENTITIES\n", b"ENTITIES\n" + pasted)))) == count


def test_a_stroked_logo_on_a_sheet_with_text_is_clean():
    doc = plate(["MULZI", "ZULUM", "LIMUZ", "UZILM"])
    add_dimension(doc.modelspace(), 200, at=(0, 150))
    for row, text in enumerate(["Title", "Scale", "Date", "Sheet", "Material"]):
        add_note(doc.modelspace(), text, (150, 10 * row))
    assert messages(sheet_of(doc)) == []


def test_teeth_between_two_edges_are_no_letters():
    doc = plate([])
    for row in range(5):
        y = 10 + 20 * row
        for edge in (y, y + 4):
            doc.modelspace().add_line((5, edge), (90, edge))
        for column, letter in enumerate("MULZI"):
            doc.modelspace().add_lwpolyline([(10 + 3 * column + x, y + up) for x, up in LETTERS[letter]])
    assert messages(sheet_of(doc)) == []
