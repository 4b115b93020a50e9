"""Tells by its place that a tolerance is no general one: it is at a dimension, at a leader or in a table of data."""

import math
from collections.abc import Sequence

from dimtol.model.location import Location
from dimtol.model.sheet import Sheet, Text
from dimtol.notation.notes.lexer import meanings_in

# In text heights.
_CALLOUT_REACH = 2.5
_ROW_REACH = 45.0
_LEVEL = 0.6


def is_for_one_feature(texts: Sequence[Text], sheet: Sheet, understood: bool) -> bool:
    """`texts` are those of what may be a note, in their order."""
    places = [dimension.location for dimension in sheet.dimensions]
    places += (Location((), leader.layout, *leader.points[-1]) for leader in sheet.leaders if leader.points)
    for box in (text.location for text in texts):
        reach = _CALLOUT_REACH * box.text_height
        if any(place.layout == box.layout and gap_between(box, place) < reach for place in places):
            return True
    value = texts[-1]
    if not value.text.startswith(("±", "+")):
        return False
    # In a table of gear data, the row's first cell says what the value is for.
    row = [text for text in sheet.texts if _is_before(text.location, value.location)]
    has_caption = understood and any(text in texts for text in row)
    return not has_caption and any("other_subject" in meanings_in(text.text) for text in row)


def _is_before(box: Location, value: Location) -> bool:
    along, across = value.offset((box.x, box.y))
    is_level = box.layout == value.layout and abs(across) < _LEVEL * value.text_height
    return is_level and -_ROW_REACH * value.text_height < along < 0


def gap_between(a: Location, b: Location) -> float:
    (a_left, a_bottom, a_right, a_top), (b_left, b_bottom, b_right, b_top) = a.bounds(), b.bounds()
    return math.hypot(max(0, a_left - b_right, b_left - a_right), max(0, a_bottom - b_top, b_bottom - a_top))
