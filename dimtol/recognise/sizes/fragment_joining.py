"""Joins neighbouring texts whose contents make one callout, such as a size and its deviations."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from dimtol.model.location import Location
from dimtol.model.numbers import as_decimal
from dimtol.model.sheet import Dimension, Text
from dimtol.notation.normalise import normalise
from dimtol.notation.words import cached_by_words, glossary
from dimtol.recognise.ledger import has_digit
from dimtol.recognise.sizes.text_neighbours import (
    Phrase,
    as_line,
    columns,
    gap_between,
    is_level,
    is_split,
    merged,
    neighbours,
    rows,
    same_height,
)
from dimtol.resolve.frames.typed_frames import split_text

Candidate = Phrase[Text | Dimension]
"""What may be one callout. It holds at most one dimension."""

# In text heights.
_ONE_BLANK = 1.0  # further apart, a number and a short label are more often two cells of a table
_STACK_PITCH = 1.8
_WIDEST_LIMITS = Decimal("0.8")  # the ratio of a lower limit to its upper one

_DEVIATION = re.compile(r"[+-] ?(?:\d*[.,]\d+|\d+[.,]?)[°'\"\d]*|0?[.,]\d+|0[.,]?°?")
_LIMIT = re.compile(r"[ØR]? ?(\d*[.,](\d+))[°\"]?")
_CLASS = re.compile(r"[A-Za-z]{1,2}(\d{1,2})")
# How a tolerance opens. N7 is also a roughness, M6 a thread and R7 a radius, so those need more evidence.
_TOLERANCE = re.compile(
    r"[(/]? ?(?:[±+-] ?[.,]?\d|±|⟦|0[.,0]* ?/|(?:JS|js|[D-HJKPa-hjkmnprsu])(?:[4-9]|1[0-4])(?![\d.,])"
    r"|N[6-9] ?(?:\(?⟦|\([0+-])|[A-Z]{1,2}\d{1,2}/[a-z]{1,2}\d)"
)
_ONLY_TOLERANCE = re.compile(
    r"(?!⟦0?[.,]\d+\^0?[.,]\d+⟧$)[(⟦/ ]*(?:[A-Za-z]{1,2}\d{1,2}[^\w.,]*){0,2}(?:[±+0-][^A-Za-z]*)?"
)
_BEFORE_SIZE = re.compile(r"(\d+ ?[xX×-] ?)?(?:S?Ø|S?R|[M□(])?")
_STARTS_SIZE = re.compile(r"\(?(?:S?Ø|S?R|[MC□])? ?[.,]?\d")
_STILL_THE_SIZE = re.compile(r"0?[.,]\d+$|0[.,0]*(?:$| ?/)|\d[GHe-h]\b|\d+/\d+\"?$|\d+['\"]$")
_HOLE = re.compile(r"[Ø⌴⌵↧]|M ?\d|\d ?UN")
_SIZE_ENDS = tuple("0123456789⟧°\"')")
_HOLE_SIGNS = ("⌴", "⌵", "↧")
_WORDS_OF_A_REMARK = 2
_FIT_GRADES = range(6, 14)
# Meanings in the section `sizes` of the word files.
_AFTER_SIZE = frozenset({"max", "min", "reference", "through", "diameter", "depth"})
_OF_HOLE_NOTE = frozenset({"through", "depth", "places", "step", "pitch_circle"})


def join_fragments(items: Iterable[Text | Dimension]) -> list[Candidate]:
    """Each item in exactly one candidate."""
    phrases = _with_signs_turned([lone(item) for item in items])
    phrases = [merged(row, "".join(piece.text for piece in row)) for row in rows(phrases, _is_cut)]
    phrases = [phrase for column in columns(phrases, _is_stack) for phrase in _stacks(column)]
    phrases = [_line(row) for row in rows(phrases, _goes_on)]
    return [merged(column, "\n".join(line.text for line in column)) for column in columns(phrases, _goes_on_below)]


def dimension_in(candidate: Candidate) -> Dimension | None:
    return next((part for part in candidate.parts if isinstance(part, Dimension)), None)


def place_of(candidate: Candidate) -> Location:
    """Return its box, with the handles of the dimension, or else of the text that holds the size's number, first."""
    if len(candidate.parts) == 1:
        return candidate.location
    numbers = [part for part in candidate.parts if has_digit(part.text) and not _is_count(part.text)]
    main = dimension_in(candidate) or (numbers or candidate.parts)[0]
    return main.location.joined(*(part.location for part in candidate.parts if part is not main))


def is_tolerance(text: str) -> bool:
    """Whether it is deviations or classes, without a size."""
    return "\n" not in text and bool(_TOLERANCE.match(text) and _ONLY_TOLERANCE.fullmatch(text))


def lone(item: Text | Dimension) -> Candidate:
    """Without the rows of a frame that is typed into it. Two lines of deviations or classes are a stack."""
    words, frame_rows = (item.text, []) if item.text.isascii() and "|" not in item.text else split_text(item.text)
    text = normalise(words if frame_rows else item.text)
    upper, _, lower = text.partition("\n")
    if lower and isinstance(item, Text) and _are_halves(upper, lower):
        text = f"⟦{upper}^{lower}⟧"
    return Phrase(text, item.location, (item,))


def _with_signs_turned(phrases: list[Candidate]) -> list[Candidate]:
    """Ø looks the same upside down, so a drafter can have turned it either way."""
    signs = [index for index, phrase in enumerate(phrases) if phrase.text == "Ø"]
    places = [phrase.location for phrase in phrases]
    for sign, other in neighbours([places[index] for index in signs], places, _ONE_BLANK):
        place, number = places[signs[sign]], places[other]
        if round(place.rotation - number.rotation) % 360 == 180 and phrases[other].text[:1].isdigit():
            phrases[signs[sign]] = replace(phrases[signs[sign]], location=replace(place, rotation=number.rotation))
    return phrases


def _are_halves(upper: str, lower: str) -> bool:
    return any(form.fullmatch(upper) and form.fullmatch(lower) for form in (_DEVIATION, _CLASS))


def _is_cut(first: Candidate, second: Candidate) -> bool:
    """A sign and its number, or the pieces of one number or word."""
    if dimension_in(first) or dimension_in(second):
        return False
    if first.text in ("+", "-", "±") and second.text[:1] in tuple("0123456789.,"):
        return is_level(first.location, second.location)
    return is_split(first, second)


def _is_stack(upper: Candidate, lower: Candidate) -> bool:
    if dimension_in(upper) or dimension_in(lower):
        return False
    if _are_halves(upper.text, lower.text):
        return True
    one, other = _LIMIT.fullmatch(upper.text), _LIMIT.fullmatch(lower.text)
    if not (one and other and len(one[2]) == len(other[2])):
        return False
    least, most = sorted((as_decimal(one[1]), as_decimal(other[1])))
    pitch = -upper.location.offset((lower.location.x, lower.location.y))[1] / upper.location.text_height
    # Two dimensions, one above the other, leave room for a dimension line between their texts.
    return _WIDEST_LIMITS * most < least < most and pitch < _STACK_PITCH


def _stacks(column: Sequence[Candidate]) -> Sequence[Candidate]:
    """Of an odd number of values it cannot be told which two belong together."""
    if len(column) % 2:
        return column
    return [merged(pair, f"⟦{pair[0].text}^{pair[1].text}⟧") for pair in zip(column[::2], column[1::2], strict=True)]


def _goes_on(first: Candidate, second: Candidate) -> bool:
    if dimension_in(second):
        return not dimension_in(first) and bool(_BEFORE_SIZE.fullmatch(first.text))
    close = gap_between(first.location, second.location) < _ONE_BLANK
    ends_size = first.text.endswith(_SIZE_ENDS)
    if ends_size and (written := _CLASS.fullmatch(second.text)):
        if _TOLERANCE.match(second.text):
            return close or bool(dimension_in(first)) or "Ø" in first.text
        is_count = first.text.isdigit() and len(first.text) == 1 and second.text[0] == "M"
        return close and is_level(first.location, second.location) and (is_count or int(written[1]) in _FIT_GRADES)
    if dimension_in(first):
        unsigned = close and _DEVIATION.fullmatch(second.text) and not same_height(first.location, second.location)
        is_angle = second.text[:1] in "xX×" and second.text.endswith("°")
        is_more = second.text.startswith((")", "Ⓔ")) or is_angle or _opens_with(second.text, _AFTER_SIZE)
        return bool(unsigned or is_more or _TOLERANCE.match(second.text))
    if ends_size and _STARTS_SIZE.match(second.text):
        # The next size of a chain, unless it is an unsigned deviation, a fraction or a thread's class.
        return bool(_STILL_THE_SIZE.match(second.text)) and (close or not same_height(first.location, second.location))
    return close or not (first.text.isdigit() and second.text[:1].isalpha())


@cached_by_words
def _opens_with(text: str, meanings: frozenset[str]) -> bool:
    """Tell whether its first word has one of the meanings, or it says no more than `TYP` or `EQUALLY SPACED`."""
    words = [word for word in glossary("sizes").scan(text) if text[word.start].isalpha()]
    if not words or text[: words[0].start].strip("0123456789() "):
        return False
    is_remark = all("harmless" in word.meanings for word in words) and len(words) <= _WORDS_OF_A_REMARK
    return bool(words[0].meanings & meanings) or (is_remark and not words[0].start)


def _line(row: Sequence[Candidate]) -> Candidate:
    """Converted sheets repeat a dimension's one deviation as loose text. Joined, the two would read as a pair."""
    *before, last = row
    if before and dimension_in(before[-1]) and last.text[0] in "+-" and before[-1].text.endswith(last.text):
        return merged(row, as_line(before).text)
    return as_line(row)


def _goes_on_below(upper: Candidate, lower: Candidate) -> bool:
    if dimension_in(lower):
        return False
    if dimension_in(upper):
        is_fit = len(_CLASS.findall(lower.text)) == 2 and is_tolerance(lower.text)
        is_plain = not _CLASS.search(upper.text) and not any(sign in upper.text for sign in "±⟦+-")
        return is_plain and (is_fit or lower.text.startswith("±"))
    if _is_count(upper.text):
        return bool(_HOLE.match(lower.text))
    if not _HOLE.search(upper.text):
        return False
    # SolidWorks makes each hole note a block.
    inserts = upper.parts[0].location.handles[1:]
    in_one_block = bool(inserts) and inserts == lower.parts[0].location.handles[1:]
    is_more = lower.text.startswith(_HOLE_SIGNS) or _opens_with(lower.text, _OF_HOLE_NOTE)
    return is_more or (in_one_block and len(upper.parts) > 1 and len(lower.parts) > 1)


def _is_count(text: str) -> bool:
    return bool((written := _BEFORE_SIZE.fullmatch(text)) and written[1])
