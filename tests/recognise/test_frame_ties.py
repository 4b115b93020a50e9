from decimal import Decimal

import pytest
from drafting import add_dimension, check, new_drawing
from recognise.framing import HEIGHT, ROW, add_frame, add_text, add_tolerance, xy

from dimtol.model.frame import Frame

POSITION = "⌖|Ø0.1 Ⓜ|A"


@pytest.fixture
def layout():
    return new_drawing().modelspace()


def ties(layout):
    items = check(layout.doc).characteristics
    sizes = {item.number: item.text for item in items}
    return [sizes.get(item.tied_to) for item in items if isinstance(item, Frame)]


def add_width(layout, text="Ø<> H7", at=(0, 0)):
    """Upright and 10 long, with its dimension line at x = 20."""
    return add_dimension(layout, 10, text, at, offset=20, angle=90)


def test_under_a_dimension(layout):
    x, y, _ = add_dimension(layout, 10, "4x Ø<> H7").dxf.text_midpoint
    add_tolerance(layout, f"{POSITION}\n⟂|Ø0.05|A", complex(x - 12, y - ROW))
    _, first, second = check(layout.doc).characteristics
    assert (first.tied_to, first.count, first.max_tolerance, first.virtual_size) == (
        1,
        4,
        Decimal("0.115"),
        Decimal("9.9"),
    )
    assert (second.tied_to, second.count, second.max_tolerance) == (1, 4, None)


def test_under_a_hole_note_and_with_its_own_leader(layout):
    add_text(layout, "6x Ø10 H7 ↧20", 1 + 8.75j, 7)
    add_frame(layout, POSITION)
    layout.add_leader([(-30, -30), (-5, HEIGHT), (0, HEIGHT)], "ISO")
    assert ties(layout) == ["6× Ø10 H7"]


def test_a_size_below_counts_only_in_the_frame_s_own_block(layout):
    for target, at in ((layout.doc.blocks.new("any"), 100j), (layout, 0j)):
        add_text(target, "Ø10 H7", at + 1 - 5.5j, 7)
        add_frame(target, POSITION, at)
    layout.add_blockref("any", (0, 0))
    assert ties(layout) == ["Ø10 H7", None]


def test_in_the_text_of_its_dimension(layout):
    add_dimension(layout, 10, rf"Ø<> H7\P{POSITION}")
    assert ties(layout) == ["Ø10 H7"]


@pytest.mark.parametrize("drawn", [False, True])
@pytest.mark.parametrize(("x", "expected"), [(20, "Ø10 H7"), (14, None)])
def test_a_leader_must_continue_the_dimension_line(layout, drawn, x, expected):
    add_width(layout)
    points = [complex(x, 10), complex(x, 40), 50 + 40j]
    if drawn:
        add_frame(layout, POSITION, 50 + (40 - HEIGHT) * 1j, "lines")
        layout.add_line(xy(points[0] + 2.5j), xy(points[1]))
        layout.add_line(xy(points[1]), xy(points[2]))
    else:
        add_tolerance(layout, POSITION, points[-1])
        layout.add_leader(list(map(xy, points)), "ISO")
    assert ties(layout) == [expected]


def test_a_leader_that_continues_a_diameter(layout):
    layout.add_diameter_dim((0, 0), radius=20, angle=45, text="<> H7", dimstyle="ISO").render()
    add_tolerance(layout, POSITION, 50 + 40j)
    layout.add_leader([(14.142, 14.142), (40, 40), (50, 40)], "ISO")
    assert ties(layout) == ["Ø40 H7"]


def test_in_a_chain_the_leader_points_at_the_dimension_beyond_its_tip(layout):
    add_width(layout)
    add_width(layout, "<> h9", (0, 10))
    add_tolerance(layout, POSITION, 50 + 60j)
    layout.add_leader([(20, 10), (20, 60), (50, 60)], "ISO")
    assert ties(layout) == ["Ø10 H7"]


def test_a_frame_that_only_happens_to_stand_under_a_length(layout):
    x, y, _ = add_dimension(layout, 60, "<> h9").dxf.text_midpoint
    add_tolerance(layout, "⏥|0.1", complex(x - 10, y - ROW))
    layout.add_leader([(x - 20, -30), (x - 20, y - ROW), (x - 10, y - ROW)], "ISO")
    assert ties(layout) == [None]


def test_a_frame_that_is_tied_to_nothing_says_so(layout):
    add_dimension(layout, 10, "Ø<> H7")
    add_tolerance(layout, POSITION, -30j)
    frame = check(layout.doc).characteristics[1]
    assert (frame.tied_to, frame.max_tolerance, frame.virtual_size, frame.origin) == (
        None,
        None,
        None,
        "tied to no size",
    )


def test_two_stacks_that_nearly_touch_follow_their_own_leaders(layout):
    add_width(layout)
    add_width(layout, "Ø<> h6", (60, 0))
    add_tolerance(layout, "⌭|0.01", 40 + 49j)
    layout.add_leader([(20, 10), (20, 49), (40, 49)], "ISO")
    add_tolerance(layout, "⌭|0.02", 40 + 40j)
    layout.add_leader([(80, 10), (80, 40), (58, 40)], "ISO")
    for entity in layout.query("TOLERANCE"):
        entity.dxf.dimstyle = "ISO"
    assert ties(layout) == ["Ø10 H7", "Ø10 h6"]


def test_a_size_goes_to_the_stack_whose_leader_meets_it(layout):
    """The second leader ends on the next step of the shaft, just beyond the dimension's arrow."""
    add_width(layout)
    add_tolerance(layout, "⌭|0.01", 50 + 40j)
    layout.add_leader([(20, 10), (20, 40), (50, 40)], "ISO")
    add_tolerance(layout, "⌭|0.02", 50 - 40j)
    layout.add_leader([(20, -4), (20, -40), (50, -40)], "ISO")
    assert ties(layout) == ["Ø10 H7", None]
