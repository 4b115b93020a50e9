"""Tells a mechanical drawing from one of building, roads, piping or wiring, whose labels only look like sizes."""

import re
from collections.abc import Iterator

from dimtol.model.callout import Kind
from dimtol.model.drawing import Drawing
from dimtol.model.sheet import Sheet
from dimtol.recognise.sheet_words import words_of

CHAINAGE = re.compile(r"(?<![\d.,Ø])\d{1,4}\+(?:\d{2,3}(?:[.,]\d+)?)(?![\d/])")
"""A distance along a road: 1+33.52, K4+200."""
LEVEL = re.compile(r"± ?0[.,]000?|[+-] ?(?:[2-9]|[1-9]\d{1,2})[.,]\d{2}[05]")
"""A height in metres: ±0.00, +3.600."""
_FEET_AND_INCHES = re.compile(r"""\d'\s*-?\s*\d.*\"""")
_FEWEST_CHAINAGES = 5
_FEWEST_SIGNS = 3
"""A machine's drawing can speak of a door or a pipe, but hardly of three such things."""


def is_mechanical(drawing: Drawing) -> bool:
    """Return True unless the drawing has nothing of machining and shows another trade."""
    if drawing.sheet is None or drawing.frames:
        return True
    if any(size.callout.toleranced or size.kind is Kind.CHAMFER for size in drawing.sizes):
        return True
    return not shows_other_trade(drawing.sheet)


def shows_other_trade(sheet: Sheet, tolerances: int = 0) -> bool:
    """Weigh its words, layers, chainages and feet and inches against the number of its tolerances."""
    texts = {text.text for text in sheet.texts}
    chainages = sum("+" in text and bool(CHAINAGE.search(text)) for text in texts)
    is_plain = chainages >= _FEWEST_CHAINAGES or any(_FEET_AND_INCHES.search(each.text) for each in sheet.dimensions)
    layers = {item.layer for items in (sheet.texts, sheet.dimensions) for item in items}
    signs = len({sign for text in layers | texts for sign in _signs(text)}) + _FEWEST_SIGNS * is_plain
    return signs >= _FEWEST_SIGNS * (1 + tolerances)


def _signs(text: str) -> Iterator[str]:
    if LEVEL.fullmatch(text):
        yield text[0]
    for word in words_of(text):
        meanings, is_numbered = word.meanings, text[word.end :].lstrip(" +-=")[:1].isdigit()
        if "other_trade" in meanings or (is_numbered and meanings & {"pipe_size", "level"}):
            yield text[word.start : word.end].lower()
