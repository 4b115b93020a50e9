"""A copy whose faults of syntax were mended. Later releases must refresh it and give the original back."""

from pathlib import Path

from annotating import annotate, opened

FOLDER = Path(__file__).parent / "mended-v1"
ORIGINAL, ANNOTATED = ((FOLDER / name).read_bytes() for name in ("original.dxf", "annotated.dxf"))


def test_the_original_comes_back_to_the_byte():
    assert b"DIMTOL mended 1 " in ANNOTATED
    assert annotate(ANNOTATED, remove=True).data == ORIGINAL


def test_it_takes_further_additions():
    ballooned = annotate(ANNOTATED, balloons=True).data
    assert len(opened(ballooned).modelspace().query("CIRCLE")) == 1
    assert annotate(ballooned, remove=True).data == ORIGINAL
