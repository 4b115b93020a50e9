from decimal import Decimal

import pytest
from shapes import Board, rectangle

from dimtol.model.callout import Side

SIZE, DIAMETER = r"<>\S+0.1^ 0;", r"Ø<>\S+0.1^ 0;"
CHANNEL = [(0, 0), (90, 0), (90, 20), (60, 20), (60, 8), (30, 8), (30, 20), (0, 20)]
STEPPED = [(0, -10), (50, -10), (50, -15), (120, -15), (120, 15), (50, 15), (50, 10), (0, 10)]
KEYED_BORE = [(-4, 14.5), (-4, 18), (4, 18), (4, 14.5), (11, 11), (15, 0), (11, -11), (0, -15), (-11, -11), (-15, 0)]
ROUNDED = [(0, 0), (40, 0), (40, 30), (37.07, 37.07), (30, 40), (0, 40)]


def framed():
    return Board().box(-100, -100, 300, 180).text("Scale 1:1", (250, -90))


def wall():
    return Board().cut([(1, 15), (40, 15), (40, 25), (0, 25), (0, 16)])


CASES = {
    "cut slot": (lambda: Board().cut(CHANNEL).length(30, 60, SIZE, y=20, line=30), Side.INNER),
    "cut width": (lambda: Board().cut(CHANNEL).length(0, 90, SIZE), Side.OUTER),
    "cut step": (lambda: Board().cut(CHANNEL).length(0, 60, SIZE, y=20, line=30), Side.NEITHER),
    "filled slot": (lambda: Board().cut(CHANNEL, solid=True).box(0, 0, 90, 20).length(30, 60, SIZE, y=20), Side.INNER),
    "half section": (lambda: wall().height(-15, 15, DIAMETER, x=1), Side.INNER),
    "one face of a length": (lambda: wall().height(-15, 15, SIZE, x=1), Side.UNKNOWN),
    "bore of a cut ring": (lambda: Board().cut_ring(30, 20).diameter(20, SIZE), Side.INNER),
    "rim of a cut ring": (lambda: Board().cut_ring(30, 20).diameter(30, SIZE), Side.OUTER),
    "across a cut ring": (lambda: Board().cut_ring(30, 20).length(-20, 20, DIAMETER, line=-50), Side.INNER),
    "two cut parts": (lambda: wall().cut(rectangle(0, -15, 40, 15), 90).height(-15, 15, DIAMETER, x=40), Side.BOTH),
    "crossed boundary": (
        lambda: Board().cut([(0, 0), (9, 9), (9, 0), (0, 9)]).box(-5, -5, 20, 20).length(0, 9, SIZE),
        Side.UNKNOWN,
    ),
    "outline of a shaft": (lambda: framed().outline(STEPPED).height(-10, 10, DIAMETER), Side.OUTER),
    "outline with a gap": (lambda: framed().line(*STEPPED, (0, -9.8)).height(-10, 10, DIAMETER), Side.OUTER),
    "outline of a pin": (lambda: framed().box(0, -5, 60, 5).axis((-5, 0), (65, 0)).height(-5, 5, DIAMETER), Side.OUTER),
    "outline of a notch": (lambda: framed().outline(CHANNEL).length(30, 60, SIZE, y=20, line=30), Side.INNER),
    "washer or counterbore": (lambda: framed().circle((0, 0), 30).circle((0, 0), 10).diameter(30, SIZE), Side.UNKNOWN),
    "hole or boss": (lambda: framed().box(-40, -40, 40, 40).circle((0, 0), 10).diameter(10, SIZE), Side.UNKNOWN),
    "lone circle": (lambda: framed().circle((0, 0), 10).diameter(10, SIZE), Side.UNKNOWN),
    "lone rectangle": (lambda: framed().box(0, 0, 60, 10).height(0, 10, SIZE), Side.UNKNOWN),
    "contour of a bore": (lambda: framed().outline(KEYED_BORE).length(-4, 4, SIZE, y=18, line=30), Side.UNKNOWN),
    "window in a plate": (
        lambda: framed().box(-50, -70, 200, 90).length(-50, 200, y=-70).outline(STEPPED).height(-10, 10, SIZE),
        Side.UNKNOWN,
    ),
    "nothing drawn": (lambda: Board().length(0, 30, SIZE), Side.UNKNOWN),
}


@pytest.mark.parametrize(("build", "side"), CASES.values(), ids=CASES)
def test_the_side_of_a_size(build, side):
    assert [size.drawn_side for size in build().check().characteristics if size.callout.toleranced] == [side]


def test_a_free_size_is_only_looked_at_when_its_note_asks():
    def slot(note):
        (size,) = Board().cut(CHANNEL).text(note).length(30, 60, y=20, line=30).check().characteristics
        return size.drawn_side, size.lower_limit, size.upper_limit

    assert slot("ISO 2768-m") == (Side.UNKNOWN, Decimal("29.8"), Decimal("30.2"))
    assert slot("H14, h14, ±IT14/2") == (Side.INNER, 30, Decimal("30.52"))


def test_a_rounded_edge_is_outer():
    (size,) = Board().cut(ROUNDED).text("ISO 2768-m").radius((30, 30), 10).check().characteristics
    assert size.drawn_side is Side.OUTER


def wedge():
    return Board().text("ISO 2768-m").angle((100, 0), (30, 40))


@pytest.mark.parametrize(
    ("build", "leg"),
    [
        (lambda: wedge().line((100, 0), (0, 0), (30, 40)), 50),
        (lambda: wedge().line((100, 0), (0, 0), (30, 40)).length(0, 100, dimlfac=2), 100),
        (lambda: wedge().line((100, 0), (0, 0)).axis((0, 0), (30, 40)), 100),
        (lambda: wedge().line((100, 0), (0, 0)), None),
    ],
)
def test_the_shorter_leg_of_an_angle(build, leg):
    assert [size.shorter_leg for size in build().check().characteristics if size.kind == "angle"] == [leg]
