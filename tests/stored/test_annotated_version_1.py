"""A copy that the first release annotated, with every overlay. Later ones must know, refresh and remove its marks."""

from pathlib import Path

import pytest
from annotating import annotate, limits, own_texts, printed
from drafting import check, rules_of, sheet_of
from running import dimtol, in_empty_folder, put, tree  # noqa: F401

from dimtol.model.edits import Layer

ORIGINAL, ANNOTATED = ((Path(__file__).parent / "v1" / name).read_bytes() for name in ("original.dxf", "annotated.dxf"))


def test_its_additions_are_no_callouts():
    assert {text.layer for text in sheet_of(ANNOTATED).own_texts} == set(Layer) - {Layer.NOTICE}
    assert limits(ANNOTATED) == limits(ORIGINAL)
    assert rules_of(check(ANNOTATED)) == rules_of(check(ORIGINAL))


def test_they_are_removed_to_the_byte():
    assert annotate(ANNOTATED, remove=True).data == ORIGINAL


def test_they_are_refreshed_after_the_sizes_changed():
    stale = ANNOTATED.replace(b"%%c20 H8/f7", b"%%c40 H8/f7").replace(b"%%c30 H7\n", b"%%c60 H7\n")
    assert "stale-annotation" in rules_of(check(stale))
    fresh = annotate(stale).data
    assert "Ø40 H8/f7 (⟦H8 +0.039  0^f7 -0.025  -0.050⟧)" in printed(fresh)
    assert ["+0.021" in label for label in own_texts(fresh, "LABELS") if "+0.030^" in label] == [False]
    assert own_texts(fresh, "FITS").count("Size") == 1
    assert rules_of(check(fresh)) == rules_of(check(ORIGINAL))


@pytest.mark.parametrize("flag", ["--balloons", "--correct", "--remove"])
def test_a_drawing_with_one_mark_of_a_newer_version_is_checked_but_not_changed(flag):
    newer = ANNOTATED.replace(b"DIMTOL\n1070\n1\n", b"DIMTOL\n1070\n3\n1040\n0.5\n", 1)
    outcome = dimtol("annotate", put("part.dxf", newer), "-o", "copies", flag)
    assert outcome.status == 2
    assert "newer dimtol" in outcome.out + outcome.err
    assert tree(".") == {"part.dxf": newer}
    assert limits(newer) == limits(ORIGINAL)
