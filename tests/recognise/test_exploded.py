"""Dimensions and hole callouts that an export has broken into lines and texts."""

import pytest
from drafting import add_dimension, add_note, check, new_drawing, rules_of


@pytest.fixture
def doc():
    return new_drawing()


def sizes(doc):
    return sorted(size.text for size in check(doc).characteristics)


def arrow(layout, tip, towards):
    x, y = tip
    layout.add_solid([tip, (x - 2.5 * towards, y + 0.4), (x - 2.5 * towards, y - 0.4)])


def drawn(doc, start, end, text, at, outside=False, height=3.5):
    """A level dimension line at y = 10, with extension lines from y = 0."""
    layout, way = doc.modelspace(), -1 if outside else 1
    layout.add_line((start - 12 * outside, 10), (end + 12 * outside, 10))
    for x, towards in ((start, -way), (end, way)):
        layout.add_line((x, 0), (x, 12))
        arrow(layout, (x, 10), towards)
    add_note(layout, text, at, height, layer="by hand")


def with_real_dimensions(doc):
    for row in range(5):
        add_dimension(doc.modelspace(), 61 + row, at=(300, 100 * row))
    return ["61", "62", "63", "64", "65"]


@pytest.mark.parametrize(
    ("end", "at", "outside"), [(40, (17, 11), False), (40, (17, 6.5), False), (3, (8, 11), True), (3, (0, 6.5), True)]
)
def test_among_real_dimensions_in_other_lettering(doc, end, at, outside):
    real = with_real_dimensions(doc)
    drawn(doc, 0, end, str(end), at, outside, height=2.5)
    (size,) = (size for size in check(doc).characteristics if size.text not in real)
    assert (size.nominal, size.dimension.measurement, size.dimension.exploded) == (end, end, True)
    assert {size.dimension.start, size.dimension.end} == {(0, 0), (end, 0)}


def test_an_item_number_under_a_dimension_line_is_not_its_value(doc):
    drawn(doc, 0, 40, "40", (17, 11))
    add_note(doc.modelspace(), "12", (5, 5))
    assert sizes(doc) == ["40"]


@pytest.mark.parametrize(("edge_to", "expected"), [(12, ["47"]), (60, [])])
def test_a_half_dimension_ends_on_an_extension_line(doc, edge_to, expected):
    real = with_real_dimensions(doc)
    layout = doc.modelspace()
    layout.add_line((0, 10), (25, 10))
    layout.add_line((25, -20), (25, edge_to))
    arrow(layout, (25, 10), 1)
    add_note(layout, "47", (8, 11), 2.5)
    assert sizes(doc) == expected + real


def test_two_arrowheads_that_leave_no_room_for_a_line(doc):
    layout = doc.modelspace()
    for x, towards in ((0, -1), (6, 1)):
        layout.add_line((x, 0), (x, 12))
        arrow(layout, (x, 10), towards)
    add_note(layout, "6", (2, 11))
    assert sizes(doc) == ["6"]


def test_exploded_dimensions_close_a_chain(doc):
    doc.modelspace().add_lwpolyline([(0, 0), (150, 0), (150, -30), (0, -30)], close=True)
    for start, length, offset in ((0, 50, 10), (50, 30, 10), (80, 70, 10), (0, 150, 22)):
        add_dimension(doc.modelspace(), length, at=(start, 0), offset=offset).explode()
    (chain,) = (finding for finding in check(doc).findings if finding.rule == "closed-chain")
    assert sorted(chain.subjects) == ["150", "30", "50", "70"]


@pytest.mark.parametrize(("length", "expected"), [(3, "3×45°"), (45, "3× 45")])
def test_a_chamfer_that_lost_its_degree_sign(doc, length, expected):
    for start, size in ((100, 20), (200, 30), (300, 40)):
        drawn(doc, start, start + size, str(size), (start + 7, 11))
    drawn(doc, 0, length, "3x45", (5, 11), outside=length < 10)
    assert expected in sizes(doc)


SIGNS = {
    "BORE": [[(0, 3.5), (0, 0), (4, 0), (4, 3.5)]],
    "SINK": [[(0, 3.5), (2, 0)], [(2, 0), (4, 3.5)]],
    "DEPTH": [[(0, 3.5), (3, 3.5)], [(1.5, 3.5), (1.5, 0)], [(0.3, 1.5), (1.5, 0), (2.7, 1.5)]],
    "DIAMETER": [[(0.2, -0.2), (3.3, 3.7)]],
}


def hole_note(doc, *lines):
    """As SolidWorks exports one: a block of fragments, with each sign a block of lines within it."""
    for name, strokes in SIGNS.items():
        block = doc.blocks.new(name)
        for points in strokes:
            block.add_lwpolyline(points)
    doc.blocks["DIAMETER"].add_circle((1.75, 1.75), 1.5)
    note = doc.blocks.new("NOTE")
    for row, line in enumerate(lines):
        x = 0
        for piece in line:
            if piece in SIGNS:
                note.add_blockref(piece, (x, -6 * row))
            else:
                add_note(note, piece, (x, -6 * row))
            x += 5.5 if piece in SIGNS else 2.7 * len(piece) + 2
    doc.modelspace().add_blockref("NOTE", (50, 50), {"rotation": 90})
    return [(size.count, size.callout.symbol, str(size.nominal)) for size in check(doc).characteristics]


@pytest.mark.parametrize("diameter", ["Ø", "DIAMETER"])
def test_a_hole_callout_whose_signs_are_blocks(doc, diameter):
    found = hole_note(doc, ["4X", diameter, "6.6", "THRU"], ["BORE", diameter, "11", "DEPTH", "6.5"])
    assert sorted(found) == [(4, "Ø", "11"), (4, "Ø", "6.6"), (4, "↧", "6.5")]
    assert "unreadable-callout" not in rules_of(check(doc))


def test_a_drawn_countersink_sign(doc):
    assert (1, "Ø", "9") in hole_note(doc, ["Ø", "4.5", "DEPTH", "12"], ["SINK", "Ø", "9", "X 90°"])


def test_a_count_over_a_frame_belongs_to_the_hole_under_it(doc):
    layout = doc.modelspace()
    content = r"{\Fgdt;j}%%v{\Fgdt;n}0.1%%vA"
    layout.new_entity("TOLERANCE", {"dimstyle": "ISO", "insert": (0, 0), "content": content})
    add_note(layout, "6x", (1, 4.5))
    add_note(layout, "M10", (1, -9))
    assert [item.count for item in check(doc).characteristics] == [6, 6]


@pytest.mark.parametrize("dots", [True, False])
def test_a_narrow_chain_has_dots_or_ticks_between_its_arrowheads(doc, dots):
    layout = doc.modelspace()
    layout.add_line((-10, 10), (34, 10))
    arrow(layout, (0, 10), 1)
    arrow(layout, (24, 10), -1)
    for x in (0, 7, 15, 24):
        layout.add_line((x, 0), (x, 12))
    for x in (7, 15):
        layout.add_circle((x, 10), 0.5) if dots else layout.add_line((x - 1, 9), (x + 1, 11))
    for text, x in (("7", 2), ("8", 10), ("9", 18)):
        add_note(layout, text, (x, 11))
    assert [(size.nominal, size.dimension.measurement) for size in check(doc).characteristics] == [
        (7, 7),
        (8, 8),
        (9, 9),
    ]
