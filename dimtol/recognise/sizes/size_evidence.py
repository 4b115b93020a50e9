"""Decides what a loose text's surroundings must show for it to count as a size."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import Decimal
from enum import IntEnum, auto
from itertools import count

from dimtol.model.callout import Kind, Side
from dimtol.model.sheet import Dimension
from dimtol.model.size import Size
from dimtol.recognise.sheet_words import meanings_of, words_of
from dimtol.recognise.sizes.fragment_joining import Candidate
from dimtol.recognise.sizes.text_neighbours import same_height
from dimtol.standards.iso286_preferred import is_usual_class


class Needs(IntEnum):
    """What must be true of a text's place for it to be a callout."""

    NOTHING = auto()
    OPEN_SPACE = auto()
    """It is pointed at, or at least is no entry in a table: `Ø20` is also a size of bar stock."""
    POINTER = auto()
    """A leader or a dimension line: `M10`, `R5` and `C1` are also parts and labels."""
    DIMENSION_LINE = auto()
    """A bare number at a leader is an item number."""


# Words before the first size. With more the text is prose.
_WORDS_OF_A_NAME = 2  # Wall thickness 3 ±0.1
_WORDS_OF_AN_ORDER = 5  # Drill and ream for dowel Ø8 H7
_WORDS_BEFORE_A_TOLERANCE = 10
_CLOSE_LIMITS = 20  # a size that is written as limits is this many times its tolerance
_WIDEST_BAND = Decimal("0.25")  # between limits that have only a leader to show that they are a size
ENOUGH_DIMENSIONS = 5  # to show how the drafter letters them
_SHORTEST_SERIES = 4
_UNSPACED = ("\u3040", "\u9fff")

_FIRST_SIZE = re.compile(r"(?:S?Ø|(?<![A-Za-z])(?:S?R|[MCG]|Tr|Rc|[HS](?=\d+[A-Z]\d)))? ?[.,]?\d")
_BARE = re.compile(r"[(\[]?(?:\d+ ?[xX×] |\(\d+\) ?)?\??(?:[\d.,]{1,9}|[\d ]*⟦\d+/\d+⟧|\d+ \d+/\d+)\"?[)\]]?\*?")
# Only a text with such a sign is worth parsing when nothing points at it.
_SIGN_OF_SIZE = re.compile(
    r"""[Ø±⟦□⌴⌵↧°] | (?<![A-WYZa-wyz]) (?:S?R|M|Tr) \ ?\d | \d-\d+\ ?UN
      | \d\ ? (?:\+|[~/-]\ ?-?[.,]?\d|\.\.) | \d\ ? [A-Za-z]{1,2} \ ?\d""",
    re.VERBOSE,
)
_TOLERANCED = re.compile(
    r"""\d[°'"]?\ ?(?:mm\ ?)?\(? (?: ± | ⟦(?:[\d.,]*\^)?[+-] | \+\ ?\d*[.,]\d )     # 25 ±0.1, 25 +0.1
      | \d\ ? (?:[Hh]|JS|js) (?:[5-9]|1[0-4])\b                                     # 25 h6
      | Ø\ ?[\d.,]+\ ? (?: ⟦ | [+-]\ ?(?:0|\d?[.,]\d) | [A-Za-z](?:[5-9]|1[0-4])\b )  # Ø25 H7""",
    re.VERBOSE,
)
_PLAIN_DEVIATIONS = re.compile(r"[±⟦]|[+-] ?0?[.,]\d|\+\d[.,/]\d|\+\d+ ?/? ?(?:-\d|0)|\b0 ?/ ?-\d")
# It may be a mistake, but it is meant as a class. Ø110 K1 is a drain, Ø110 SN8 its stiffness and Ø10 A2 a steel.
_MEANT_AS_CLASS = re.compile(r"(?:H|JS|[d-hjkmnp]).*|[a-z]+(?:[3-9]|1[0-3])|(?:[A-Z]|Z[ABC]|CD|EF|FG)(?:[5-9]|1[0-4])")


def is_bare(text: str) -> bool:
    return bool(_BARE.fullmatch(text))


def looks_toleranced(text: str) -> bool:
    return bool(_TOLERANCED.search(text))


def has_sign_of_size(text: str) -> bool:
    return bool(_SIGN_OF_SIZE.search(text)) or is_thickness(text)


def may_be_callout(text: str) -> bool:
    """Tell whether it opens as a size does, or has a tolerance. Few names and codes do."""
    return looks_toleranced(text) or (bool(_FIRST_SIZE.match(text)) and word_count(text) <= _WORDS_OF_AN_ORDER)


def is_thickness(text: str) -> bool:
    """Tell `t8`, `S=8` and `8 THK` from the labels `T8` and `S8`."""
    words = [word for word in words_of(text) if text[word.start : word.end] not in ("=", ":", ",", "mm")]
    if len(words) != 1 or not words[0].entries:
        return False
    word, rest = text[words[0].start : words[0].end], text[words[0].end :]
    is_letter = "thickness_letter" in meanings_of(word) and words[0].start == 0
    return "thickness" in meanings_of(word) or (is_letter and ("=" in rest or word in "tδ"))


def word_count(text: str, end: int | None = None) -> int:
    """Chinese and Japanese have about two signs to a word. A comparison opens a row of a tolerance table."""
    words = [text[word.start : word.end] for word in words_of(text) if end is None or word.start < end]
    unspaced = sum(len(word) for word in words if _UNSPACED[0] <= word[0] <= _UNSPACED[1])
    spaced = (word for word in words if word != "Ø" and not _UNSPACED[0] <= word[0] <= _UNSPACED[1])
    return (unspaced + 1) // 2 + sum(len(word.split()) for word in spaced if word[0].isalpha() or word in "<>≤≥")


def is_prose(text: str) -> bool:
    before = _words_before(text)
    if looks_toleranced(text):
        return before > _WORDS_BEFORE_A_TOLERANCE
    return before > _WORDS_OF_AN_ORDER or bool(before and word_count(text) > _WORDS_BEFORE_A_TOLERANCE)


def like_dimensions(candidates: Collection[Candidate], dimensions: Sequence[Dimension]) -> set[Candidate]:
    """Return those that have a real dimension's lettering and layer, and are not the 1, 2, 3 of items or zones."""
    if len(dimensions) < ENOUGH_DIMENSIONS:
        return set(candidates)
    layers = {dimension.layer for dimension in dimensions} | {"0"}
    lettering = {round(dimension.location.text_height, 3): dimension.location for dimension in dimensions}.values()
    series: defaultdict[tuple[str, float], defaultdict[str, list[Candidate]]] = defaultdict(lambda: defaultdict(list))
    for found in candidates:
        if found.parts[0].layer in layers and any(same_height(found.location, place) for place in lettering):
            series[found.parts[0].layer, round(found.location.text_height, 3)][found.text].append(found)
    for by_text in series.values():
        missing = next(number for number in count(1) if str(number) not in by_text)
        for number in range(1, missing if missing > _SHORTEST_SERIES else 0):
            del by_text[str(number)]
    return {found for by_text in series.values() for same in by_text.values() for found in same}


def needs_when_unread(text: str) -> Needs:
    """Return what makes a text that does not parse worth a warning."""
    if looks_toleranced(text) and not _words_before(text):
        return Needs.NOTHING if "Ø" in text else Needs.OPEN_SPACE
    return Needs.POINTER


def needs(text: str, sizes: Sequence[Size], in_one_piece: bool) -> Needs:
    """Return what a text that parses to these sizes needs."""
    if any(size.callout.classes and not any(map(_MEANT_AS_CLASS.fullmatch, size.callout.classes)) for size in sizes):
        return Needs.DIMENSION_LINE
    words, sure = _words_before(text), all(size.sure for size in sizes)
    marked = any(size.callout.symbol == "Ø" or size.callout.thread for size in sizes)
    if any(_has_evident_tolerance(size, text, in_one_piece) for size in sizes):
        if (marked and words <= _WORDS_OF_AN_ORDER) or (in_one_piece and not words):
            return Needs.NOTHING
        is_range = any("size_range" in word.meanings for word in words_of(text))
        is_name = words <= _WORDS_OF_A_NAME and looks_toleranced(text) and not is_range
        return Needs.OPEN_SPACE if not words or is_name or sizes[0].callout.side is not Side.UNKNOWN else Needs.POINTER
    if sure and not words and any((marked and size.callout.drilled) or size.callout.symbol == "↧" for size in sizes):
        return Needs.NOTHING
    # Ø57×3.5 is as often a pipe, and Ø20×350 a cut length.
    is_stock = sizes[0].kind is Kind.DIAMETER and any(size.kind is Kind.LINEAR for size in sizes)
    if is_thickness(text) or (sure and not words and not is_stock and _is_evident_kind(sizes[0], text)):
        return Needs.OPEN_SPACE
    is_worded = sure and bool(words or sizes[0].note) and all(size.callout.limits is None for size in sizes)
    return Needs.POINTER if is_worded or any(map(_is_named, sizes)) else Needs.DIMENSION_LINE


def _words_before(text: str) -> int:
    first = _FIRST_SIZE.search(text)
    return word_count(text, first.start() if first else None)


def _has_evident_tolerance(size: Size, text: str, in_one_piece: bool) -> bool:
    """Not `2018-05`, `170~217`, `5P10`, `0.00 ±0.05` or the two pipes of `Ø19.1/9.5`."""
    callout = size.callout
    if callout.thread:
        return callout.toleranced or callout.thread.designation.endswith(("2A", "2B", "3A", "3B"))
    if callout.symbol == "Ø" and not callout.limits:  # Ø8-200 is a reinforcing bar and its spacing.
        return callout.toleranced and max(map(abs, callout.deviations or [0])) < (callout.nominal or 1)
    if callout.classes:
        plain_note = word_count(size.note) <= _WORDS_OF_A_NAME and not any(map(str.isdigit, size.note))
        # 2×18 T5 is a lamp, and 150×120 J5 a window.
        is_tag = callout.classes[0][0] in "JT" and size.lower_limit is None and size.fit is None
        usual = all(map(is_usual_class, callout.classes)) and not is_tag
        return plain_note and bool(callout.nominal) and usual
    if callout.deviations and callout.nominal:
        small = max(map(abs, callout.deviations)) < abs(callout.nominal)
        return small and bool(_PLAIN_DEVIATIONS.search(text))
    least, most = size.lower_limit, size.upper_limit
    if least is None or most is None or (callout.symbol != "Ø" and (size.note or not in_one_piece)):
        return False
    return 0 < most - least < min(Decimal(1), most / _CLOSE_LIMITS)


def _is_evident_kind(size: Size, text: str) -> bool:
    """Unlike `M6`, `R5` and `C1`, which also label motors, resistors and grid squares."""
    callout = size.callout
    if callout.thread:
        return (size.count > 1 and any(sign in text for sign in "xX×-")) or "UN" in callout.thread.designation
    return callout.symbol in ("Ø", "SØ") or "×45°" in size.text or (callout.symbol == "R" and callout.toleranced)


def _is_named(size: Size) -> bool:
    """Tell whether more than its number says that it is a size."""
    callout = size.callout
    # 45~50 is as often a hardness, and 0.90/2.10 a door.
    limited = callout.limits is not None and (
        size.lower_limit is None or size.upper_limit is None or 0 < size.upper_limit - size.lower_limit < _WIDEST_BAND
    )
    terse = word_count(size.note) <= _WORDS_OF_A_NAME
    return bool(size.kind is not Kind.LINEAR or callout.symbol or (terse and (callout.unit == "mm" or limited)))
