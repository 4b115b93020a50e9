import pytest
from drafting import add_dimension, check, new_drawing

from dimtol.model.requirement import TitleBlock


def cells(layout, *boxes):
    """Each is left, bottom, right, top, and its texts with their heights, from the top down."""
    for left, bottom, right, top, *texts in boxes:
        layout.add_lwpolyline([(left, bottom), (right, bottom), (right, top), (left, top)], close=True)
        for index, (text, height) in enumerate(texts):
            layout.add_text(text, height=height).set_placement((left + 1, top - 1 - height - 4 * index))


def block(*boxes, **settings):
    doc = new_drawing()
    cells(doc.modelspace(), *boxes)
    return check(doc, **settings).title_block


def row(y, *texts, width=30):
    return [(width * n, y, width * (n + 1), y + 5, *[(text, 2.5)] * bool(text)) for n, text in enumerate(texts)]


@pytest.mark.parametrize(
    "captions",
    [
        ("DWG NO.", "TITLE:", "REV", "MATERIAL", "SCALE"),
        ("Zeichnungs-Nr.", "Benennung", "Index", "Werkstoff", "Maßstab"),
        ("Numer rysunku/Drawing no.", "Nazwa części/Title", "Wydanie", "Materiał/Material", "Podz./Scale"),
        ("图 号", "名称", "版本", "材  料", "比例"),
    ],
)
def test_values_under_their_captions(captions):
    values = ("A-17", "Lever", "B", "C45", "1:2")
    boxes = [(50 * n, 0, 50 * n + 50, 12, (captions[n], 1.8), (values[n], 3.5)) for n in range(5)]
    assert block(*boxes) == TitleBlock(*values)


def test_values_in_the_next_cell_and_in_the_same_text():
    found = block(*row(0, "Material", "S235", "Scale 2:1"), *row(5, "Drawing no.", "77-1", "Rev: C"))
    assert found == TitleBlock("77-1", None, "C", "S235", "2:1")


def test_an_empty_field_takes_nothing_from_its_neighbour():
    boxes = [(0, 0, 40, 12, ("Material", 1.8)), (40, 0, 80, 12, ("Weight", 1.8), ("2 kg", 3.5))]
    assert block(*boxes, (80, 0, 120, 12, ("Scale", 1.8), ("1:1", 3.5))) == TitleBlock(scale="1:1")


def test_the_heads_of_a_parts_list_are_no_captions():
    assert block(*row(5, "Item", "Part name", "Material", "Xyz"), *row(0, "1", "Bolt", "8.8", "4")) == TitleBlock()


def test_the_scale_of_a_view_is_not_the_sheets():
    doc = new_drawing()
    cells(doc.modelspace(), *row(0, "Title", "Lever", "Scale", ""), *row(5, "Date", ""))
    doc.modelspace().add_text("SCALE 5:1", height=2.5).set_placement((20, 30))
    assert check(doc).title_block == TitleBlock(title="Lever")


def test_gost_places_its_fields_without_captions():
    heads = [(70 + 17 * n, 35, 87 + 17 * n, 40, (text, 2.5)) for n, text in enumerate(("Лит.", "Масса", "Масштаб"))]
    fields = (0, 40, 121, 55, ("АБВ.001", 5)), (0, 15, 70, 40, ("Вал", 5)), (0, 0, 70, 15, ("Сталь 45", 5))
    assert block(*heads, *fields, (104, 20, 121, 35, ("1:2", 4))) == TitleBlock(
        "АБВ.001", "Вал", None, "Сталь 45", "1:2"
    )


def test_a_company_adds_its_caption():
    boxes = row(0, "Zeko", "4711", "Date", "", "Scale", "1:1") + row(5, "Drawn", "")
    assert block(*boxes).number is None
    assert block(*boxes, words=(("title_block", "number", ("Zeko",)),)).number == "4711"


def border(layout, columns="123456", rows="DCBA"):
    """The zones at the corners are narrower."""
    for y in (5, 205):
        for x, label in zip((30, 73.5, 123.5, 173.5, 223.5, 267), columns, strict=True):
            layout.add_mtext(label, {"insert": (x, y), "char_height": 3.5, "attachment_point": 5})
    for x in (7, 292):
        for y, label in zip((32, 80, 130, 178), rows, strict=True):
            layout.add_mtext(label, {"insert": (x, y), "char_height": 3.5, "attachment_point": 5})


@pytest.mark.parametrize(
    ("columns", "rows", "x", "zone"),
    [
        ("123456", "DCBA", 110, "B3"),
        ("654321", "ABCD", 110, "C4"),
        ("ABCDEF", "1234", 40, "B3"),
        ("123456", "DCBA", 400, None),
    ],
)
def test_zones(columns, rows, x, zone):
    doc = new_drawing()
    border(doc.modelspace(), columns, rows)
    add_dimension(doc.modelspace(), 20, "20 ±", at=(x, 115))
    add_dimension(doc.modelspace(), 20, at=(x, 125))
    result = check(doc)
    assert [size.location.zone for size in result.characteristics] == [zone]
    assert result.findings[0].locations[0].zone == zone
    assert {entry.reason for entry in result.passed_over} == {"zone of the border"}


def test_model_space_is_in_the_zone_of_its_viewport():
    doc = new_drawing()
    paper = doc.layout("Layout1")
    border(paper)
    paper.add_viewport((220, 80), (40, 40), (1010, 1010), 80)
    add_dimension(doc.modelspace(), 20, at=(1000, 1000))
    assert check(doc).characteristics[0].location.zone == "C5"
