"""Tells by its place that a tolerance is no general one: it is at a dimension, at a leader or in a table of data."""

import math
from collections.abc import Sequence

from dimtol.model.location import Location
from dimtol.model.sheet import Sheet, Text
from dimtol.notation.notes.note_lexer import meanings_in
from dimtol.notation.notes.note_parser import note_terms
from dimtol.notation.notes.terms import Mark, Value, WrittenGrade

_MOST_LONE = 3  # more are a column of some table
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


def lone_tolerances(texts: Sequence[Text], sheet: Sheet) -> list[Text]:
    """Return the texts that are only a ± or a grade, with no size, dimension or leader that they could belong to."""
    lone = [text for text in texts if text.text[:1] in "±+IJj" and _is_tolerance(text.text)]
    if len(lone) > _MOST_LONE:
        return []
    numbers = [text.location for text in sheet.texts if lone and text not in lone and any(map(str.isdigit, text.text))]

    def has_size(box: Location) -> bool:
        reach = _CALLOUT_REACH * box.text_height
        return any(other.layout == box.layout and gap_between(box, other) < reach for other in numbers)

    return [text for text in lone if not has_size(text.location) and not is_for_one_feature([text], sheet, False)]


def _is_tolerance(text: str) -> bool:
    terms = [term for term in note_terms(text) if not isinstance(term, Mark)]
    is_length = any(isinstance(term, WrittenGrade) or (isinstance(term, Value) and not term.angular) for term in terms)
    return is_length and all(isinstance(t, WrittenGrade) or (isinstance(t, Value) and t.is_unmistakable) for t in terms)


def _is_before(box: Location, value: Location) -> bool:
    along, across = value.offset((box.x, box.y))
    is_level = box.layout == value.layout and abs(across) < _LEVEL * value.text_height
    return is_level and -_ROW_REACH * value.text_height < along < 0


def gap_between(a: Location, b: Location) -> float:
    (a_left, a_bottom, a_right, a_top), (b_left, b_bottom, b_right, b_top) = a.bounds(), b.bounds()
    return math.hypot(max(0, a_left - b_right, b_left - a_right), max(0, a_bottom - b_top, b_bottom - a_top))
