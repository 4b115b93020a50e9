"""A copy with masks, whose marks have version 2. Later releases must refresh it and take them off."""

from pathlib import Path

from annotating import annotate, limits, opened, printed

FOLDER = Path(__file__).parent / "marks-v2"
ORIGINAL, ANNOTATED = ((FOLDER / name).read_bytes() for name in ("original.dxf", "annotated.dxf"))


def test_it_has_masks_and_the_same_limits():
    assert all(name in ANNOTATED for name in (b"fill=style", b"fill=kept", b"rank=", b"made="))
    assert limits(ANNOTATED) == limits(ORIGINAL)


def test_they_are_removed_to_the_byte():
    assert annotate(ANNOTATED, remove=True).data == ORIGINAL


def test_they_are_refreshed_after_a_class_changed():
    fresh = annotate(ANNOTATED.replace(b"80 H7 (", b"80 H8 (").replace(b"<> H7 (", b"<> H8 (")).data
    assert "80 H8 (⟦+0.046^0⟧)" in printed(fresh)
    assert opened(fresh).modelspace()[0].override().get("dimtfill") == 1
