import pytest
from shapes import Board


@pytest.mark.parametrize("title", ["Gearbox assembly", "HINGE ASSY", "Zusammenbau", "减速器装配图", "Сборочный чертеж"])
def test_a_title_makes_an_assembly(title):
    assert Board().text(title).check().assembly


@pytest.mark.parametrize("text", ["NEXT ASSY", "Drill at assembly", "Assembly no.", "Assembly:", "Chassy", "Shaft"])
def test_a_mention_does_not(text):
    assert not Board().text(text).check().assembly


def test_a_fit_makes_an_assembly_and_a_class_does_not():
    assert Board().length(0, 30, "Ø<> H7/g6").check().assembly
    assert not Board().length(0, 30, "Ø<> H7").check().assembly


@pytest.mark.parametrize(
    ("item", "quantity", "rows", "expected"),
    [("ITEM NO.", "QTY.", 3, True), ("序号", "数 量", 3, True), ("Pos.", "Menge", 1, False), ("No.", "Date", 3, False)],
)
def test_a_parts_list(item, quantity, rows, expected):
    board = Board().text(item, (0, 0)).text(quantity, (60, 0))
    for row in range(1, rows + 1):
        board.text(str(row), (0, 7 * row))
    assert board.check().assembly is expected
