"""Joins neighbouring texts whose contents make one callout, such as a size and its deviations."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from dimtol.model.numbers import as_decimal
from dimtol.model.sheet import Dimension, Text
from dimtol.notation.normalise import normalise
from dimtol.notation.sizes.spelling import respelt
from dimtol.recognise.sizes.text_neighbours import (
    Phrase,
    as_line,
    columns,
    gap_between,
    is_level,
    is_split,
    merged,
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

_NUMBER = r"(?:\d*[.,]\d+|\d+[.,]?)"
_DEVIATION = re.compile(rf"[+-] ?{_NUMBER}[°'\"\d]*|0?[.,]\d+|0[.,]?°?")
_LIMIT = re.compile(r"[ØR]? ?(\d*[.,](\d+))[°\"]?")
_ANY_CLASS = re.compile(r"[A-Za-z]{1,2}\d{1,2}")
# N7 is also a roughness, M6 a thread and R7 a radius.
_RIVALLED_CLASS = re.compile(r"[A-Za-z]{1,2}(?:[6-9]|1[0-3])(?![\d.,])")
_TOLERANCE = re.compile(
    r"[(/]? ?(?:[±+-] ?[.,]?\d|±|⟦|0[.,0]* ?/|(?:JS|js|[D-HJKPa-hjkmnprsu])(?:[4-9]|1[0-4])(?![\d.,])"
    r"|N[6-9] ?(?:\(?⟦|\([0+-])|[A-Z]{1,2}\d{1,2}/[a-z]{1,2}\d)"
)
_STACKED_LIMITS = re.compile(r"⟦0?[.,]\d+\^0?[.,]\d+⟧$")
_ONLY_TOLERANCE = re.compile(r"[(⟦/ ]*(?:[A-Za-z]{1,2}\d{1,2}[^\w.,]*){0,2}(?:[±+0-][^A-Za-z]*)?")
_BEFORE_SIZE = re.compile(r"(?:\d+ ?[xX×-] ?)?(?:S?Ø|S?R|M|□)?|\(")
_AFTER_SIZE = re.compile(r"[)Ⓔ]|[xX×] ?\d+°|(?:MAX|MIN|REF|TYP|THRU|DIA|EQS)\b", re.IGNORECASE)
_ENDS_SIZE = re.compile(r"[\d⟧°\"')]$")
_STARTS_SIZE = re.compile(r"\(?(?:S?Ø|S?R|[MC□])? ?[.,]?\d")
_STILL_THE_SIZE = re.compile(r"0?[.,]\d+$|0[.,0]*(?:$| ?/)|\d[GHe-h]\b|\d+/\d+\"?$|\d+['\"]$")
_COUNT = re.compile(r"\d+ ?[xX×]")
_OPENS_HOLE_NOTE = re.compile(r"[Ø⌴⌵↧]|M ?\d|UN[CF]")
_MORE_OF_HOLE_NOTE = re.compile(
    r"[⌴⌵↧]|(?:\(?\d+\)? )?(?:THRU|TYP|DEEP|EQS|EQUALLY|PLCS|PLACES|HOLES|C'?BORE|C'?SINK|CSK)\b", re.IGNORECASE
)
_UNDER_THE_LINE = re.compile(r"±|\(?⟦?[A-Z]{1,2}\d{1,2}[/^][a-z]{1,2}\d")
_HAS_TOLERANCE = re.compile(r"[±⟦+-] ?[.,]?\d|\d ?[A-Za-z]{1,2}\d")


def join_fragments(items: Iterable[Text | Dimension]) -> list[Candidate]:
    """Each item in exactly one candidate."""
    phrases = [lone(item) for item in items]
    phrases = [merged(row, "".join(piece.text for piece in row)) for row in rows(phrases, _is_cut)]
    phrases = [phrase for column in columns(phrases, _is_stack) for phrase in _stacks(column)]
    phrases = [_line(row) for row in rows(phrases, _goes_on)]
    return [merged(column, "\n".join(line.text for line in column)) for column in columns(phrases, _goes_on_below)]


def dimension_in(candidate: Candidate) -> Dimension | None:
    return next((part for part in candidate.parts if isinstance(part, Dimension)), None)


def is_tolerance(text: str) -> bool:
    """Whether it is deviations or classes, without a size."""
    return bool(_TOLERANCE.match(text) and _ONLY_TOLERANCE.fullmatch(text) and not _STACKED_LIMITS.match(text))


def lone(item: Text | Dimension) -> Candidate:
    """Without the rows of a frame that is typed into it. Two lines of deviations or classes are a stack."""
    words, frame_rows = (item.text, []) if item.text.isascii() and "|" not in item.text else split_text(item.text)
    text = normalise(words if frame_rows else item.text)
    upper, _, lower = text.partition("\n")
    if lower and isinstance(item, Text) and _are_halves(upper, lower):
        text = f"⟦{upper}^{lower}⟧"
    elif lower and _DEVIATION.fullmatch(upper):
        text = respelt(text, None)
    return Phrase(text, item.location, (item,))


def _are_halves(upper: str, lower: str) -> bool:
    return any(form.fullmatch(upper) and form.fullmatch(lower) for form in (_DEVIATION, _ANY_CLASS))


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
    if _ENDS_SIZE.search(first.text) and _ANY_CLASS.fullmatch(second.text):
        if _TOLERANCE.match(second.text):
            return close or bool(dimension_in(first)) or "Ø" in first.text
        is_count = first.text.isdigit() and len(first.text) == 1 and second.text[0] == "M"
        return (
            close
            and is_level(first.location, second.location)
            and (is_count or bool(_RIVALLED_CLASS.match(second.text)))
        )
    if dimension_in(first):
        unsigned = close and _DEVIATION.fullmatch(second.text) and not same_height(first.location, second.location)
        return bool(unsigned or _TOLERANCE.match(second.text) or _AFTER_SIZE.match(second.text))
    if _ENDS_SIZE.search(first.text) and _STARTS_SIZE.match(second.text):
        # The next size of a chain, unless it is an unsigned deviation, a fraction or a thread's class.
        return bool(_STILL_THE_SIZE.match(second.text)) and (close or not same_height(first.location, second.location))
    return close or not (first.text.isdigit() and second.text[:1].isalpha())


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
        return bool(_UNDER_THE_LINE.match(lower.text)) and not _HAS_TOLERANCE.search(upper.text)
    if _COUNT.fullmatch(upper.text):
        return bool(_OPENS_HOLE_NOTE.match(lower.text))
    if not _OPENS_HOLE_NOTE.search(upper.text):
        return False
    # SolidWorks makes each hole note a block.
    inserts = upper.parts[0].location.handles[1:]
    in_one_block = bool(inserts) and inserts == lower.parts[0].location.handles[1:]
    return bool(_MORE_OF_HOLE_NOTE.match(lower.text)) or (
        in_one_block and len(upper.parts) > 1 and len(lower.parts) > 1
    )
