"""A review reads each drawing once, and writes what it would write after a second reading."""

from pathlib import Path

import pytest
from drafting import add_dimension, new_drawing
from running import in_empty_folder  # noqa: F401

from dimtol import review_drawings
from dimtol.batch import jobs, run


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_drawing_is_read_again_only_where_there_is_no_room_to_keep_it(monkeypatch, form):
    doc = new_drawing()
    add_dimension(doc.modelspace(), 30, "<> H7")
    doc.modelspace().add_line((0, -20), (30, 20))
    doc.saveas("a.dxf", fmt=form)
    readings, read_sheet = [], jobs.read_sheet
    monkeypatch.setattr(jobs, "read_sheet", lambda *given: readings.append(given) or read_sheet(*given))
    review_drawings("a.dxf", "kept", jobs=1, time_limit=0)
    assert len(readings) == 1
    monkeypatch.setattr(run, "_KEPT_READINGS", 0)
    review_drawings("a.dxf", "anew", jobs=1, time_limit=0)
    assert len(readings) == 3
    assert files_in("kept") == files_in("anew")
    assert b"+0.021" in Path("kept/annotated/a.dxf").read_bytes()
