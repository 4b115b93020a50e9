"""Frames that are drawn oddly, things that only look like frames, and when line work is asked for."""

from dataclasses import replace

import pytest
from drafting import check, new_drawing, rules_of, sheet_of
from recognise.framing import ROW, add_box, add_datum, add_frame, add_text, add_tolerance, turn

from dimtol.geometry.stroke_index import Linework
from dimtol.model.frame import Frame
from dimtol.model.results import Severity
from dimtol.recognise.frames.frame_finder import read_frames


def frames(doc):
    return [item.text for item in check(doc).characteristics if isinstance(item, Frame)]


def errors(doc):
    return [finding.rule for finding in check(doc).findings if finding.severity is Severity.ERROR]


def test_rows_share_a_tall_datum_cell():
    doc = new_drawing()
    layout = doc.modelspace()
    width = add_frame(layout, "⟂|0.05", ROW * 1j)
    add_frame(layout, "↗|0.02")
    add_box(layout, width, ROW, 2 * ROW)
    add_text(layout, "A", width + ROW * (0.5 + 1j))
    assert frames(doc) == ["⟂|0.05|A", "↗|0.02|A"]


def test_a_datum_letter_whose_cell_is_broken_is_not_called_missing():
    doc = new_drawing()
    width = add_frame(doc.modelspace(), "⟂|0.05")
    add_text(doc.modelspace(), "A", width + ROW * (0.5 + 0.5j))
    assert rules_of(check(doc)) == ["unreadable-callout"]


@pytest.mark.parametrize("cells", ["-|1|A", "-|1", "∠|1:10"])
def test_cells_of_a_title_block_are_no_frame(cells):
    doc = new_drawing()
    add_frame(doc.modelspace(), cells)
    assert frames(doc) == []


def test_a_list_of_drills_is_no_frame():
    doc = new_drawing()
    add_frame(doc.modelspace(), "○|0.8|A|PLATED", ROW * 1j)
    add_frame(doc.modelspace(), "⌖|1.0|B|PLAIN")
    assert frames(doc) == []


@pytest.mark.parametrize("text", ["○1 A", "⌒ 45 R", "∠ 30 C"])
def test_a_mark_before_a_size_is_no_frame(text):
    doc = new_drawing()
    add_text(doc.modelspace(), text, 0)
    assert frames(doc) == []


@pytest.mark.parametrize(
    ("stored", "rows"),
    [
        (r"{\Fgdt;c}%%v0.05%%vCZ", ["⏥|0.05 CZ"]),
        (r"{\Fgdt;h}%%v0.02%%vA%%v-%%vB", ["↗|0.02|A-B"]),
        (r"{\Fgdt;f}%%v0.05%%v-A-", ["∥|0.05|A"]),
        (r"{\Fgdt;c}%%v0.05%%v0.01/25", ["⏥|0.05|0.01/25"]),
        (r"{\Fgdt;f}%%v0.1%%vA^J%%v0.02/100", ["∥|0.1|A", "∥|0.02/100"]),
    ],
)
def test_cells_that_are_filled_in_freely_get_no_error(stored, rows):
    doc = new_drawing()
    add_tolerance(doc.modelspace(), stored)
    assert (frames(doc), errors(doc)) == (rows, [])


def test_a_slanted_frame_keeps_its_count():
    doc = new_drawing()
    add_frame(doc.modelspace(), "⌖|Ø0.1|A|B|C")
    add_text(doc.modelspace(), "4x", 4 + 10j)
    turn(doc.modelspace(), 37)
    assert [item.count for item in check(doc).characteristics] == [4]


class Untouchable:
    def __getattr__(self, name):
        pytest.fail("line work was asked for")


@pytest.mark.parametrize("texts", [["1440", "0.83"], ["FLATNESS :", "⏥ 0.1"], ["X", "Y"]])
def test_line_work_is_not_asked_for(texts):
    doc = new_drawing()
    for index, text in enumerate(texts):
        add_text(doc.modelspace(), text, 0 if index else -4, attachment=4 if index else 6)
    sheet = replace(sheet_of(doc), geometry=Untouchable(), stroke_count=500)
    assert read_frames(sheet, Linework(sheet.geometry))[:2] == ((), ())


def test_datum_a_is_found_on_a_busy_sheet_without_frames():
    doc = new_drawing()
    add_datum(doc.modelspace(), "A")
    sheet = replace(sheet_of(doc), stroke_count=500)
    assert [datum.text for datum in read_frames(sheet, Linework(sheet.geometry))[1]] == ["A"]
