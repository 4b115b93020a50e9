from decimal import Decimal

import pytest
from drafting import add_dimension, add_note, check, new_drawing

from dimtol.model.sheet import Units


@pytest.fixture
def doc():
    doc = new_drawing()
    add_dimension(doc.modelspace(), 30, "<> ±0.1", at=(0, 200))
    return doc


def tick(layout, x=0, y=0):
    layout.add_lwpolyline([(x + 2.9, y + 5), (x - 2.9, y + 5), (x, y), (x + 6.4, y + 11)])


def listed(doc, **settings):
    return [(item.kind, item.text) for item in check(doc, **settings).requirements]


def textures(doc, **settings):
    return [(item.parameter, item.value, item.general) for item in check(doc, **settings).requirements]


@pytest.mark.parametrize(
    ("text", "parameter", "value", "general"),
    [
        ("Ra 1,6", "Ra", "1.6", False),
        ("Rz16", "Rz", "16", False),
        ("Rpk 0,2", "Rpk", "0.2", False),
        ("U Ra max 0.8 µm", "Ra", "0.8", False),
        ("Ra 0.4-0.8", "Ra", "0.8", False),
        ("Ra 0.8 geschliffen", "Ra", "0.8", False),
        ("Ra12.5 ( )", "Ra", "12.5", True),
        ("SURFACE FINISH: Ra 3.2 UNLESS OTHERWISE SPECIFIED", "Ra", "3.2", True),
        ("其余 Ra6.3", "Ra", "6.3", True),
    ],
)
def test_written_textures(doc, text, parameter, value, general):
    add_note(doc.modelspace(), text)
    assert textures(doc) == [(parameter, Decimal(value), general)]
    assert [item.number for item in check(doc).requirements] == [2]


@pytest.mark.parametrize(
    ("text", "units", "value"), [("N7", Units.MM, "1.6"), ("3,2", Units.MM, "3.2"), ("63", Units.INCH, "1.6")]
)
def test_a_grade_or_a_number_needs_its_tick(doc, text, units, value):
    doc.modelspace().add_mtext(text, {"insert": (0, 6), "char_height": 3.5, "attachment_point": 8})
    assert textures(doc, units=units) == []
    tick(doc.modelspace())
    assert textures(doc, units=units) == [("Ra", Decimal(value), False)]


def test_the_number_in_a_weld_symbols_tail_is_no_texture(doc):
    doc.modelspace().add_lwpolyline([(4, 2.3), (0, 0), (8, -4.6)])
    doc.modelspace().add_mtext("2", {"insert": (3, 0), "char_height": 3.5, "attachment_point": 5})
    assert textures(doc) == []


def test_a_parameter_and_its_value_as_two_texts_with_drawn_brackets(doc):
    model = doc.modelspace()
    add_note(model, "Ra", (0, 0)), add_note(model, "6,3", (8, 0))
    assert textures(doc) == [("Ra", Decimal("6.3"), False)]
    model.add_arc((30, 2), 10, 155, 205), model.add_arc((20, 2), 10, -25, 25)
    assert textures(doc) == [("Ra", Decimal("6.3"), True)]


def test_resistors_are_no_textures(doc):
    add_note(doc.modelspace(), "RA1"), add_note(doc.modelspace(), "RT2", (50, 0))
    assert listed(doc) == []


def test_numbered_notes_in_one_text(doc):
    add_note(doc.modelspace(), r"NOTES:\P1. Deburr all edges\Pbefore plating.\P2. H14, h14")
    assert listed(doc) == [("note", "Deburr all edges before plating."), ("note", "H14, h14")]
    first, second = check(doc).requirements
    assert first.location.y > second.location.y


def test_numbered_notes_line_by_line(doc):
    lines = {(0, 0): "1.", (7, 0): "Harden the whole face", (7, -6): "and grind it.", (0, -12): "2. Paint the rest"}
    for at, text in (lines | {(0, -60): "Something else"}).items():
        add_note(doc.modelspace(), text, at)
    assert listed(doc) == [("note", "Harden the whole face and grind it."), ("note", "Paint the rest")]


@pytest.mark.parametrize("text", ["4 HOLES EQUALLY SPACED", "(2) 5/8-11 TAP THRU", "1.5 THICK PLATE STOCK"])
def test_a_count_or_a_size_opens_no_note(doc, text):
    add_note(doc.modelspace(), text)
    assert listed(doc) == []


def test_the_material_in_a_line_of_its_own(doc):
    add_note(doc.modelspace(), r"Cover\PMatl: AlMg3")
    assert listed(doc) == [("material", "AlMg3")]


def test_edges(doc):
    model = doc.modelspace()
    add_note(model, "-0,3", (5, 0))
    assert listed(doc) == []
    model.add_lwpolyline([(0, 3.5), (0, 0), (3.5, 0)])
    add_note(model, "+0,2", (100, 0)), add_note(model, "ISO 13715", (100, 8))
    assert listed(doc) == [("edge", "ISO 13715 -0,3"), ("edge", "ISO 13715 +0,2")]


def test_numbering_view_by_view():
    doc = new_drawing()
    for x, lengths in ((0, (40, 41)), (200, (50, 51))):
        add_dimension(doc.modelspace(), lengths[0], at=(x, 0), offset=60)
        add_dimension(doc.modelspace(), lengths[1], at=(x, 0), offset=-30)
    assert [size.text for size in check(doc).characteristics] == ["40", "50", "41", "51"]
    assert [size.text for size in check(doc, by_view=True).characteristics] == ["40", "41", "50", "51"]


def test_a_note_whose_number_is_repeated_is_a_note_of_its_own(doc):
    add_note(doc.modelspace(), r"1. Deburr all edges\P2. Harden the face\P2. Paint the rest")
    assert [text for _, text in listed(doc)] == ["Deburr all edges", "Harden the face", "Paint the rest"]
