from decimal import Decimal

from dimtol.geometry.reading_order import reading_order
from dimtol.model.frame import Frame
from dimtol.model.location import Location
from dimtol.model.sheet import Text


def at(x, y, layout="Model"):
    return Location((), layout, x, y, 10, 3.5, 0, 3.5)


def ordered(*items):
    return "".join(item.text for item in reading_order(items, ("Model", "Sheet 2", "Sheet 1")))


def test_bands_from_the_top_and_each_from_the_left():
    assert ordered(Text("d", at(50, 0)), Text("b", at(90, 100)), Text("c", at(0, -5)), Text("a", at(0, 90))) == "abcd"


def test_layouts_in_the_order_given():
    assert ordered(Text("c", at(0, 9, "Sheet 1")), Text("b", at(0, 5, "Sheet 2")), Text("a", at(0, 0))) == "abc"


def test_the_sizes_of_one_note_keep_their_order():
    assert ordered(Text("b", at(20, 0)), Text("a", at(0, 0)), Text("c", at(20, 0))) == "abc"


def test_the_rows_of_a_frame_stay_together_across_the_edge_of_a_band():
    upper, lower = (
        Frame(text, "position", Decimal(1), location=at(50, y), stack=1) for text, y in (("b", 80), ("c", 73))
    )
    assert ordered(upper, lower, Text("a", at(0, 100)), Text("d", at(0, 70))) == "abcd"
