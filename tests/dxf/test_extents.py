import pytest
from drafting import new_drawing, saved, sheet_of
from hypothesis import given, settings
from hypothesis import strategies as st

from dimtol.geometry.stroke_index import Linework
from dimtol.model.location import bounds_of, overlap


def everything():
    doc = new_drawing()
    block = doc.blocks.new("PART")
    for layout in (doc.modelspace(), block):
        for extra in ({}, {"extrusion": (0, 0, -1)}, {"layer": "10", "color": 10}):
            layout.add_line((20, 5), (10, -7), extra)
            layout.add_arc((30, 30), 8, 10, 80, dxfattribs=extra)
            layout.add_circle((5, 40), 3, extra)
            layout.add_solid([(40, 0), (44, 0), (42, 9)], extra)
            layout.add_ellipse((50, 50), (9, 2), 0.4, dxfattribs=extra)
            layout.add_spline([(0, 60), (9, 70), (20, 55)], dxfattribs=extra)
            for bulge in (0, 0.05, -2):
                corners = [(60, 10, bulge), (70, 12, 0), (75, 30, 0)]
                layout.add_lwpolyline(corners, "xyb", dxfattribs=extra)
                layout.add_polyline2d(corners, "xyb", dxfattribs=extra)
    doc.modelspace().add_blockref("PART", (-20, 10), {"rotation": 130, "xscale": -0.5, "yscale": 1.5})
    return saved(doc)


EVERYTHING = everything()
PLACES = st.floats(-120, 100)


@pytest.mark.parametrize("newline", [b"\n", b"\r\n", b"\r"])
@settings(max_examples=25)
@given(PLACES, PLACES, st.floats(0, 40))
def test_the_strokes_at_a_place_are_those_that_decoding_all_would_find(newline, x, y, side):
    data, bounds = EVERYTHING.replace(b"\n", newline), (x, y, x + side, y + side)
    strokes = sheet_of(data).geometry.strokes("Model")
    expected = [stroke for stroke in strokes if overlap(bounds_of(stroke.points), bounds)]
    assert Linework(sheet_of(data).geometry).near("Model", bounds) == expected


def test_no_box_is_too_small():
    geometry = sheet_of(EVERYTHING).geometry
    extents = iter(geometry.extents("Model"))
    for stroke, box in zip(geometry.strokes("Model"), zip(*[extents] * 4, strict=True), strict=True):
        assert bounds_of([box[:2], box[2:], *stroke.points]) == pytest.approx(box)


def test_a_layout_with_no_line_work():
    assert Linework(sheet_of(new_drawing()).geometry).near("Model", (0, 0, 1, 1)) == []
