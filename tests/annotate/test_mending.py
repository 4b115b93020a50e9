"""Drawings that a strict program refuses give copies that it opens."""

import codecs

import ezdxf
import pytest
from annotating import annotate, limits, printed, with_dimension
from drafting import add_note, saved
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from dimtol.dxf.records import RecordIndex

MENDED = "the copy is mended, so that strict programs open it: "
END = b"  0\nENDSEC\n"


def drawing(text="<> H7"):
    doc = with_dimension(text, 80)
    doc.modelspace().add_line((1.25, 2.25), (3.25, 4.25))
    add_note(doc.modelspace(), "Deburr " + "and wash " * 20 + "all parts").dxf.line_spacing_factor = 1.75
    return saved(doc)


def apart(data):
    line = b" 10\n1.25\n 20\n2.25\n 30\n0.0\n 11\n3.25\n 21\n4.25\n 31\n0.0\n"
    return data.replace(line, b" 10\n1.25\n 11\n3.25\n 20\n2.25\n 21\n4.25\n 30\n0.0\n 31\n0.0\n")


FAULTS = {
    "a number is written '1.75f'": lambda data: data.replace(b" 44\n1.75\n", b" 44\n1.75f\n"),
    "a number is written '80,0'": lambda data: data.replace(b" 14\n80.0\n", b" 14\n80,0\n"),
    "a section is closed twice": lambda data: data.replace(b"  9\n$INSUNITS\n", END + b"  9\n$INSUNITS\n"),
    "a section is closed twice ": lambda data: data.replace(b"  0\nSECTION\n  2\nOBJ", END + b"  0\nSECTION\n  2\nOBJ"),
    "it has no end-of-file mark": lambda data: data.removesuffix(b"  0\nEOF\n"),
    "it has no end-of-file mark,": lambda data: data.removesuffix(b"\n  0\nEOF\n"),
    "a blank line": lambda data: data.replace(b"AcDbLine\n", b"AcDbLine\n\n"),
    "a blank line or a line break in a text": lambda data: data.replace(b"Deburr ", b"Deburr\n").replace(
        b" all", b"\nall"
    ),
    "the coordinates of a point are apart": apart,
    "it starts with a byte order mark": lambda data: codecs.BOM_UTF8 + data,
}


def loaded(data, folder):
    (folder / "copy.dxf").write_bytes(data)
    return ezdxf.readfile(folder / "copy.dxf")


@pytest.mark.parametrize("newline", [b"\n", b"\r\n", b"\r"])
@pytest.mark.parametrize("cause", FAULTS)
def test_the_copy_loads_strictly_and_gives_the_original_back(cause, newline, tmp_path):
    original = FAULTS[cause](drawing()).replace(b"\n", newline)
    with pytest.raises((ezdxf.DXFStructureError, OSError)):
        loaded(original, tmp_path)
    copy = annotate(original, balloons=True)
    (notice,) = copy.notices
    assert notice.startswith(MENDED + cause.strip())
    doc = loaded(copy.data, tmp_path)
    assert (doc.units, doc.modelspace().query("LINE")[0].dxf.end) == (4, (3.25, 4.25))
    assert limits(copy.data) == limits(original) == limits(drawing())
    assert annotate(copy.data).data is None
    assert annotate(copy.data, remove=True).data == original


@seed(286)
@settings(max_examples=15, deadline=None, database=None)
@given(st.lists(st.sampled_from(list(FAULTS)), min_size=2, unique=True))
def test_several_faults_at_once(tmp_path_factory, causes):
    original = drawing()
    for cause in causes:
        original = FAULTS[cause](original)
    copy = annotate(original, markup=True).data
    assert len(loaded(copy, tmp_path_factory.mktemp("several")).modelspace().query("DIMENSION")) == 1
    assert annotate(copy, remove=True).data == original


@pytest.mark.parametrize("line_break", [b"\n", b"\r"])
def test_a_text_with_a_line_break_reads_as_before(line_break, tmp_path):
    doc = with_dimension("<> H7", 80)
    doc.modelspace().add_text("REAM AFTER", height=3.5).set_placement((0, 90))
    add_note(doc.modelspace(), "WASH AFTER")
    original = saved(doc).replace(b" AFTER", line_break + b"AFTER")
    copy = annotate(original).data
    assert (printed(copy)[1:], len(loaded(copy, tmp_path).modelspace())) == (printed(original)[1:], 3)


def test_a_copy_without_values_is_mended_too(tmp_path):
    original = apart(drawing("<>"))
    copy = annotate(original)
    assert (copy.changes, len(loaded(copy.data, tmp_path).modelspace())) == ((), 3)
    assert annotate(copy.data, remove=True).data == original


def test_a_sound_drawing_gets_no_comment():
    assert (annotate(drawing("<>")).data, b"DIMTOL mended" in annotate(drawing()).data) == (None, False)


def test_variables_behind_the_end_of_the_header_count():
    original = FAULTS["a section is closed twice"](drawing())
    assert RecordIndex(original).header("$INSUNITS") == RecordIndex(annotate(original).data).header("$INSUNITS") == "4"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"\n3.25\n", b"\n1.#QNAN\n", "'1.#QNAN' is not a number"),
        (b"\n3.25\n", b"\nnan\n", "'nan' is not a number"),
        (b"\n3.25\n", b"\n3,250\n", "'3,250' is not a number"),
        (b" 21\n4.25\n", b"", "a point lacks a coordinate"),
        (b"\n", b"\r\r\n", "its lines end in more than one carriage return"),
    ],
)
def test_a_fault_of_unknown_meaning_stays_and_is_named(old, new, cause):
    original = drawing().replace(old, new)
    copy = annotate(original)
    assert copy.notices == (f"the copy has the drawing's fault, for which some programs refuse both: {cause}",)
    assert "80 H7 (⟦+0.030^0⟧)" in printed(copy.data)
    assert annotate(copy.data, remove=True).data == original


def test_a_copy_that_was_edited_as_text_stays_mended():
    copy = annotate(apart(drawing())).data
    bare = annotate(copy.replace(b"Deburr", b"Debur"), remove=True).data
    assert (b"\nDIMTOL" in bare, apart(bare) != bare) == (False, True)
