from shapes import Board

from dimtol.geometry.box_index import BoxIndex
from dimtol.geometry.view_extent import MOST_STROKES, view_at

PLATE = [(0, 0, 100, 0), (100, 0, 100, 60), (0, 60, 100, 60), (0, 0, 0, 60)]
HOLE, OTHER_VIEW = (40, 20, 50, 30), (150, 0, 170, 60)


def test_a_view_has_its_own_lines_and_the_outline_round_it():
    index = BoxIndex([*PLATE, HOLE, OTHER_VIEW])
    assert view_at(index, (38, 25, 52, 25), 0.5, {}) == ((38, 20, 52, 30), [0, 1, 2, 3, 4])
    assert view_at(index, (150, 0, 170, 0), 0.5, {}) == (OTHER_VIEW, [5])


def test_a_view_with_too_many_lines_is_given_up():
    index = BoxIndex([(0, y / 100, 100, y / 100) for y in range(3 * MOST_STROKES)])
    assert view_at(index, (0, 0, 100, 120), 0.5, {}).numbers == []


def test_a_dense_pattern_elsewhere_does_not_hide_a_side():
    board = Board().outline([(0, -10), (50, -10), (50, -15), (120, -15), (120, 15), (50, 15), (50, 10), (0, 10)])
    for step in range(300):
        board.line((300 + step / 10, 0), (330 - step / 10, 30))
    board.height(-10, 10, "Ø<> h7").height(0, 30, "Ø<> h7", x=300)
    assert {size.nominal: size.drawn_side for size in board.check().characteristics} == {20: "outer", 30: "unknown"}


def test_the_views_of_a_sheet_follow_each_outline_once(monkeypatch):
    index, figures = BoxIndex([(0, 0, 100, 100), (20, 40, 30, 50), (60, 40, 70, 50)]), {}
    assert view_at(index, (20, 40, 30, 50), 0.5, figures).numbers == [0, 1]
    monkeypatch.setattr("dimtol.geometry.view_extent._connected", None)
    assert view_at(index, (60, 40, 70, 50), 0.5, figures).numbers == [0, 2]
