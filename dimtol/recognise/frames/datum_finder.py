"""Finds the datum symbols, and tells them from the letters of sections, details, views and the border."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence, Set

from dimtol.geometry.surroundings import Surroundings, View
from dimtol.model.frame import Datum
from dimtol.model.sheet import Sheet, Text
from dimtol.recognise.frames.datum_shapes import Enclosure, enclosure, is_in_circle, meets_dimension
from dimtol.resolve.frames.frame_rows import label_of

_LABEL = re.compile(r"[-–—] ?[^\W\d_]{1,2} ?[-–—]|[^\W\d_]{1,2}[0-9]?'?")
FEW_STROKES = 200  # line work that costs next to nothing to decode
_MOST_STROKES = 1000  # where no frame names a datum, more line work than this is not decoded just to find one
_FEWEST_ZONES = 4  # so many different letters in one line are a border's, or a list's


def find_datums(
    sheet: Sheet, surroundings: Surroundings, named: Set[str], taken: Set[Text]
) -> Iterator[tuple[Datum, Text | None]]:
    """Each with its text. A letter that a frame names needs less of its symbol to be believed than another does."""
    if not named and sheet.stroke_count > _MOST_STROKES:
        return
    texts = [text for text in sheet.texts if text not in taken and not text.in_table and _LABEL.fullmatch(text.text)]
    # A multileader draws its own box and triangle.
    led = {leader.handles for leader in sheet.leaders}
    for text in texts if named else _worth_a_look(texts, sheet.stroke_count):
        letter = _letter(text.text, named)
        if letter is None:
            continue
        if letter != label_of(text.text):
            if is_in_circle(View(surroundings, text.location)):
                yield Datum(letter, text.location), text
        elif letter in named and (_has_dashes(text) or text.location.handles in led):
            yield Datum(letter, text.location), text
        elif letter in named or (len(letter) == 1 and letter.isupper()):
            view = View(surroundings, text.location)
            found = enclosure(view)
            if found and (_is_whole(found, text) or (letter in named and _is_on_stem(found, view, sheet))):
                yield Datum(letter, view.location(found.box, text.location.handles)), text
    for dimension in sheet.dimensions:
        letter = label_of(dimension.text) if dimension.basic and _LABEL.fullmatch(dimension.text) else None
        if letter and (letter in named or letter.isalpha()):  # C2 is a chamfer
            yield Datum(letter, dimension.location), None


def _has_dashes(text: Text) -> bool:
    """`-A-`, as ANSI Y14.5M-1982 has it."""
    return not text.text[0].isalpha()


def _is_whole(found: Enclosure, text: Text) -> bool:
    return found.has_foot or (_has_dashes(text) and not found.is_round)


def _is_on_stem(found: Enclosure, view: View, sheet: Sheet) -> bool:
    """The triangle can be the arrowhead of a leader or a dimension, and so not be line work."""
    dimensions = (dimension for dimension in sheet.dimensions if meets_dimension(view, found.box, dimension))
    return not found.is_round and (found.has_stem or any(dimensions))


def _letter(text: str, named: Set[str]) -> str | None:
    """The target A1 stands for datum A."""
    label = label_of(text)
    return label[:-1] if label and label not in named and label[-1].isdigit() and label[:-1] in named else label


def _worth_a_look(texts: Sequence[Text], stroke_count: int) -> list[Text]:
    """Where no frame names a datum. Datums start at A, so without one other letters are not worth the line work."""
    unlikely = _unlikely(texts)
    likely = [text for text in texts if text not in unlikely]
    return likely if stroke_count < FEW_STROKES or any(label_of(text.text) == "A" for text in likely) else []


def _unlikely(texts: Sequence[Text]) -> set[Text]:
    """The zones of the border, which stand in a line, and section and detail letters, which come in pairs."""
    lines: defaultdict[tuple[str, int, int], list[Text]] = defaultdict(list)
    for text in texts:
        box = text.location
        for axis, place in enumerate(box.offset((0, 0))):
            lines[box.layout, axis, round(place / (2 * box.text_height or 1))].append(text)
    zones = {text for line in lines.values() if len({text.text for text in line}) >= _FEWEST_ZONES for text in line}
    times = Counter(text.text for text in texts if text not in zones)
    return zones | {text for text in texts if times[text.text] > 1}
