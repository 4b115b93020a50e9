import io

import pytest
from drafting import add_dimension, add_note, check, new_drawing, saved, sheet_of
from hypothesis import given
from hypothesis import strategies as st

from dimtol.dxf.records import RecordIndex
from dimtol.model.errors import DrawingError

VERSIONS = ["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]
WORDS = {"cp1250": "čep", "cp1251": "вал", "cp1252": "Maß", "gbk": "轴颈", "cp932": "表面"}


def part(version="R2018", encoding="cp1252", word="Maß"):
    doc = new_drawing(version)
    doc.encoding = encoding
    add_dimension(doc.modelspace(), 25, "Ø<> H7")
    add_dimension(doc.modelspace(), 45, "45°±1°", at=(0, 40))
    doc.modelspace().add_text(word, dxfattribs={"insert": (0, -40)})
    return doc


def binary(doc):
    stream = io.BytesIO()
    doc.write(stream, fmt="bin")
    return stream.getvalue()


def limits(data):
    return [(float(size.lower_limit), float(size.upper_limit)) for size in check(data).characteristics]


@pytest.mark.parametrize("save", [saved, binary])
@pytest.mark.parametrize("encoding", WORDS)
@pytest.mark.parametrize("version", VERSIONS)
def test_one_drawing_saved_in_every_way_gives_one_result(version, encoding, save):
    data = save(part(version, encoding, WORDS[encoding]))
    assert limits(data) == [(44, 46), (25, 25.021)]
    assert [text.text for text in sheet_of(data).texts] == [WORDS[encoding]]


@pytest.mark.parametrize(
    "resave",
    [
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: data.replace(b"\n", b"\r"),
        lambda data: data.replace(b"\n", b"\r\r\n"),
        lambda data: data.replace(b"\n", b"\r\n", 500),
        lambda data: b"\xef\xbb\xbf" + data,
        lambda data: b"\n999\nwritten by a script\n" + data.rstrip() + b"\x1a",
        lambda data: data.replace(b"\n  0\n", b"\n0\n"),
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.replace(b"AC1032", b"AC1014"),
        lambda data: data.decode().encode("cp1252"),
    ],
    ids=["crlf", "cr", "crcrlf", "mixed", "bom", "comment", "unpadded", "utf-16", "utf-8 in R14", "ansi in R2018"],
)
def test_line_ends_marks_and_wrong_encodings(resave):
    assert limits(resave(saved(part()))) == [(44, 46), (25, 25.021)]


def test_spans_tile_the_file():
    data = saved(part())
    index = RecordIndex(data)
    assert b"".join(map(index.raw, range(len(index.types)))) == data


def test_a_value_of_zero_opens_no_record():
    doc = new_drawing()
    doc.modelspace().add_text("0", dxfattribs={"layer": "0"})
    index = RecordIndex(saved(doc))
    assert [index.types[record] for record in index.sections["ENTITIES"]] == ["TEXT"]


def test_long_text_cut_inside_a_character():
    doc = new_drawing()
    add_note(doc.modelspace(), "PLACE")
    text = ("x" * 249 + "Ø20").encode()
    data = saved(doc).replace(b"  1\nPLACE", b"  3\n" + text[:250] + b"\n  1\n" + text[250:])
    assert sheet_of(data).texts[0].text == text.decode()


def test_a_raw_line_break_in_a_text():
    doc = new_drawing()
    add_note(doc.modelspace(), "PLACE")
    assert sheet_of(saved(doc).replace(b"PLACE", b"first\nsecond")).texts[0].text == "first\nsecond"


def test_entities_without_or_with_repeated_handles_are_told_apart():
    text = "0\nTEXT\n{}8\n0\n10\n0\n20\n0\n40\n1\n1\n{}\n"
    body = text.format("", "a") + text.format("5\n2F\n", "b") + text.format("5\n2F\n", "c")
    index = RecordIndex(f"0\nSECTION\n2\nENTITIES\n{body}0\nENDSEC\n0\nEOF\n".encode())
    handles = [index.handle(record, index.fields(record)) for record in index.sections["ENTITIES"]]
    assert handles == ["#1", "2F", "2F#3"]
    assert [index.fields(index.record(handle))[1] for handle in handles] == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"AC1032\0\0\0", "DWG"),
        (b"%PDF-1.7", "a PDF"),
        (b"part;count\n", "not a DXF"),
        (b"0\nSECTION\n2\nHEADER\n0\nENDSEC\n0\nEOF\n", "no ENTITIES"),
    ],
)
def test_what_is_no_drawing_is_named(content, cause):
    with pytest.raises(DrawingError, match=cause):
        RecordIndex(content)


WHOLE = {"text": saved(part()), "binary": binary(part())}


@given(st.sampled_from(list(WHOLE)), st.floats(0.01, 0.999))
def test_a_cut_off_file_never_passes_as_whole(form, share):
    data = WHOLE[form][: int(len(WHOLE[form]) * share)]
    try:
        outcome = " ".join(RecordIndex(data).repairs)
    except DrawingError as error:
        outcome = str(error)
    assert "cut off" in outcome


def test_a_section_that_is_not_closed_is_repaired_and_reported():
    data = saved(part()).replace(b"  0\nENDSEC\n  0\nSECTION\n  2\nENTITIES", b"  0\nSECTION\n  2\nENTITIES")
    assert RecordIndex(data).rebuilt
    assert limits(data) == [(44, 46), (25, 25.021)]
    assert "file-repaired" in [finding.rule for finding in check(data).findings]
