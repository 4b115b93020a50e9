"""The copy is the same file, with every record that was not annotated the same byte for byte."""

import io
import re

import pytest
from annotating import annotate, opened, printed, sound_copy
from drafting import add_dimension, add_note, new_drawing, saved
from hypothesis import given
from hypothesis import strategies as st

from dimtol.dxf.records import RecordIndex
from dimtol.model.errors import DrawingError

BARE = b"0\nSECTION\n2\nENTITIES\n0\nTEXT\n8\n0\n10\n0\n20\n0\n40\n3.5\n1\n%%c30 H7\n0\nENDSEC\n0\nEOF\n"


def drawing(version="R2018"):
    doc = new_drawing(version)
    add_dimension(doc.modelspace(), 80, "<> H7")
    add_dimension(doc.modelspace(), 50, at=(0, 50))
    return doc


def records(data):
    index = RecordIndex(data)
    return {index.raw(record): kind for record, kind in enumerate(index.types)}


@pytest.mark.parametrize("newline", [b"\n", b"\r\n", b"\r"])
@pytest.mark.parametrize(("version", "text"), [("R12", "TEXT"), ("R2000", "MTEXT"), ("R2018", "MTEXT")])
def test_only_annotated_records_differ(version, text, newline):
    original = saved(drawing(version)).replace(b"\n", newline)
    copy = sound_copy(original)
    before, after = records(original), records(copy)
    assert [kind for raw, kind in after.items() if raw not in before] == ["SECTION", "APPID", text, "DIMENSION"]
    assert set(re.findall(rb"\r\n|\r|\n", copy)) == {newline}


@pytest.mark.parametrize("encoding", ["cp1251", "gbk"])
def test_code_page_is_kept(encoding):
    doc = new_drawing("R2000")
    doc.encoding = encoding
    add_note(doc.modelspace(), "%%c30 H7/js6 отв.")
    copy = sound_copy(doc)
    assert "±0.0065;}) отв.".encode(encoding) in copy


def test_long_mtext_is_cut_into_pieces_again():
    doc = new_drawing()
    add_note(doc.modelspace(), r"\C1;" * 60 + "%%c30 H7")
    copy = sound_copy(doc)
    assert printed(copy) == ["Ø30 H7 (⟦+0.021^0⟧)"]
    assert max(map(len, copy.splitlines())) <= 250


def test_addition_that_is_longer_than_a_string_of_extended_data():
    doc = new_drawing()
    add_note(doc.modelspace(), r"{\fHG丸ゴシックＭ－ＰＲＯ|b0|i0|c128|p50;\W0.8;\T1.1;%%c30 H7/g6}")
    copy = sound_copy(doc)
    assert max(len(tag.value) for tag in opened(copy).modelspace()[0].get_xdata("DIMTOL")[1:]) <= 255


def test_file_without_header_tables_or_handles():
    copy = sound_copy(BARE, fits_table=True, balloons=True)
    doc = opened(copy)
    assert "DIMTOL" in doc.appids
    assert "DIMTOL_FITS" in doc.layers
    assert b"\n  5\n" not in copy


def test_new_handles_are_free_though_the_seed_is_wrong():
    original = re.sub(rb"(\$HANDSEED\n *5\n)\w+", rb"\g<1>20", saved(drawing()))
    index = RecordIndex(annotate(original, balloons=True).data)
    fields = [index.fields(record) for record in range(1, len(index.types))]
    handles = [int(tags[5], 16) for tags in fields if 5 in tags]
    assert len(set(handles)) == len(handles)
    assert int(index.header("$HANDSEED"), 16) > max(handles)


def test_mtext_with_an_embedded_object_keeps_both_points_together():
    doc = new_drawing()
    add_note(doc.modelspace(), "%%c30 H7", (7, 9))
    add_note(doc.modelspace(), "BEHIND", (42, 9))
    embedded = b"101\nEmbedded Object\n 70\n1\n 10\n1.0\n 20\n0.0\n 11\n7.0\n 21\n9.0\n 40\n0.0\n 71\n0\n"
    copy = sound_copy(re.sub(rb"(%%c30 H7\n(?:.*\n.*\n)*?)(  0\n)", rb"\g<1>" + embedded + rb"\2", saved(doc), count=1))
    index = RecordIndex(copy)
    fields = index.fields(index.sections["ENTITIES"][0])
    assert fields.point(10) == fields.point(11) != (7, 9)


def test_binary_comes_out_as_text_with_a_notice():
    stream = io.BytesIO()
    drawing().write(stream, fmt="bin")
    annotated = annotate(stream.getvalue())
    assert printed(annotated.data) == ["80 H7 (⟦+0.030^0⟧)", "50"]
    assert "binary" in annotated.notices[0]


def test_drawing_that_had_to_be_rebuilt_is_refused():
    damaged = saved(drawing()).replace(b"  0\nENDSEC\n", b"", 1)
    with pytest.raises(DrawingError, match="not annotated, because its sections"):
        annotate(damaged)


_CODES = st.sampled_from(["", r"\C1;", r"\fArial|b1;", r"\H2.5;", r"\W0.8;", r"\A1;", r"\L", r"\T1.1;"])


@given(_CODES, _CODES, st.sampled_from(["", " ", r"\~"]), st.booleans(), st.sampled_from(["", " THRU", r"\PREAM"]))
def test_any_formatting_comes_back(first, second, gap, braces, rest):
    name = f"{{{second}H7}}" if braces else f"{second}H7"
    text = f"{first}%%c30{gap}{name}{rest}".encode()
    original = b"0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n0\nENDSEC\n" + BARE.replace(b"TEXT", b"MTEXT")
    original = original.replace(b"%%c30 H7", text)
    copy = annotate(original).data
    assert "H7 (⟦+0.021^0⟧)" in printed(copy)[0]
    assert annotate(copy, remove=True).data == original
