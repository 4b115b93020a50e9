"""Each short cut through a file's bytes gives what the plain way gives."""

import re

import pytest
from drafting import new_drawing, saved
from hypothesis import given, seed
from hypothesis import strategies as st

from dimtol.dxf import record_starts
from dimtol.dxf.polylines import Vertex, polyline_vertices
from dimtol.dxf.records import RecordIndex

CODES = ["  0", "0", "     0", "0 ", "  8", "10", " 70", "370", "3"]
VALUES = ["LINE", "3DFACE", " 3DFACE", "_X", "0", "     0", "0.0", "10", "3", "", "a 0 b", " 0 LINE"]


@seed(286)
@given(
    st.lists(st.tuples(st.sampled_from(CODES), st.sampled_from(VALUES)), max_size=30),
    st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    st.integers(1, 40),
)
def test_records_start_at_each_line_0_before_a_name(tags, newline, chunk):
    data = newline.join(["SECTION", *(line for tag in tags for line in tag), ""]).encode()
    plain = re.compile(rb"(?<=%b) *0[ \t]*[\r\n]\s*(3?[A-Za-z_][^\r\n]*)" % newline[-1].encode())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(record_starts, "_CHUNK", chunk)
        found = [opening for batch in record_starts.record_openings(data, 7, newline.encode()) for opening in batch]
    assert [(it.start(), it[1]) for it in found] == [(it.start(), it[1]) for it in plain.finditer(data)]


@pytest.mark.parametrize(
    "respell",
    [
        lambda data: data,
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: data.replace(b"\n", b"\r"),
        lambda data: data.replace(b" 42\n0.5\n", b"").replace(b" 10\n7.0\n", b" 42\n0.5\n 10\n7.0\n"),
    ],
)
def test_vertices_in_any_order_of_tags(respell):
    doc = new_drawing()
    line = doc.modelspace().add_polyline2d([(1, 2), (7, 8), (9, 9), (3, 4)], dxfattribs={"default_end_width": 2})
    line[1].dxf.bulge, line[2].dxf.flags, line[3].dxf.start_width = 0.5, 16, 1
    index = RecordIndex(respell(saved(doc)))
    (record,) = index.of_type("POLYLINE", "ENTITIES")
    expected = [Vertex((1, 2), 0, 0, 2), Vertex((7, 8), 0.5, 0, 2), Vertex((3, 4), 0, 1, 2)]
    assert polyline_vertices(index, record, index.fields(record)) == expected
