import pytest

from dimtol.model.location import Location
from dimtol.model.sheet import Text
from dimtol.recognise.sizes.text_neighbours import Phrase, as_line, columns, merged, rows


def lines(texts):
    return [
        as_line(row) for row in rows([Phrase(text.text, text.location, (text,)) for text in texts], lambda *_: True)
    ]


def paragraphs(phrases):
    return [merged(column, "\n".join(line.text for line in column)) for column in columns(phrases, lambda *_: True)]


def placed(pieces, rotation=0, layout="Model"):
    """Each piece is a text, its left end and its baseline. A letter is one unit high and wide."""
    origin = Location(x=500, y=-300, rotation=rotation)
    return [
        Text(text, Location((text,), layout, *origin.point(x + len(text) / 2, y + 0.5), len(text), 1, rotation, 1))
        for text, x, y in pieces
    ]


@pytest.mark.parametrize("rotation", [0, 30, 90, 180, 270, 359.5])
@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        ([("2768-m", 4, 0), ("ISO", 0, 0)], ["ISO 2768-m"]),
        ([("ISO", 0, 0), ("2768-m", 7, 0)], ["2768-m", "ISO"]),
        ([("ISO", 0, 0), ("2768-m", 4, -1.7)], ["2768-m", "ISO"]),
        ([("12.", 0, 0), ("5", 3, 0)], ["12.5"]),
        ([("H", 0, 0), ("1", 1, 0), ("1", 2, 0)], ["H11"]),
        ([("25", 0, 0), ("0", 2, 0)], ["25 0"]),
        ([("a\nb", 0, 0), ("c", 3.5, 0)], ["a\nb", "c"]),
    ],
)
def test_lines(pieces, expected, rotation):
    assert sorted(line.text for line in lines(placed(pieces, rotation))) == expected


def test_a_line_holds_its_texts_in_reading_order():
    second, first = placed([("b", 2, 0), ("a", 0, 0)])
    (line,) = lines([second, first])
    assert (line.parts, line.location.handles, line.location.width) == ((first, second), ("a", "b"), 3)


@pytest.mark.parametrize("other", [{"rotation": 10}, {"layout": "Sheet"}])
def test_other_directions_and_layouts_stay_apart(other):
    assert len(lines(placed([("a", 0, 0)]) + placed([("b", 2, 0)], **other))) == 2


def test_paragraphs():
    texts = placed([("far below", 0, -8), ("two", 0, -1.7), ("line", 0, 0), ("one", 5, 0), ("aside", 20, -1.7)])
    assert sorted(found.text for found in paragraphs(lines(texts))) == ["aside", "far below", "line one\ntwo"]
