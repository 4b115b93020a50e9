"""Decides what a loose text's surroundings must show for it to count as a size."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import Decimal
from enum import Enum, auto
from itertools import count

from dimtol.model.callout import Kind, Side
from dimtol.model.sheet import Dimension
from dimtol.model.size import Size
from dimtol.notation.sizes.words import is_usual_class
from dimtol.recognise.sizes.fragment_joining import Candidate
from dimtol.recognise.sizes.text_neighbours import same_height


class Needs(Enum):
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
_MOST_THREADS = 10  # 2 M8 is two of them, 35 M7 a fit
_ENOUGH_DIMENSIONS = 5  # to show how the drafter letters them
_SHORTEST_SERIES = 4

_FIRST_SIZE = re.compile(r"(?:S?Ø|(?<![A-Za-z])(?:S?R|[MCG]|Tr|Rc|[HS](?=\d+[A-Z]\d)))? ?[.,]?\d")
# Chinese and Japanese have about two signs to a word. A comparison opens a row of a tolerance table.
_WORD = re.compile(r"[\u3040-\u9fff]{1,2}|[^\W\d_Ø\u3040-\u9fff]+|[<>≤≥]")
_LONG_WORD = re.compile(r"[^\W\d_]{3}")

# What sizes look like.
_BARE = re.compile(r"[(\[]?(?:\d+ ?[xX×] |\(\d+\) ?)?\??(?:[\d.,]{1,9}|[\d ]*⟦\d+/\d+⟧|\d+ \d+/\d+)\"?[)\]]?")
_SIGN_OF_SIZE = re.compile(
    r"""[Ø±⟦□⌴⌵↧°] | [.,]\d
      | (?<![A-WYZa-wyz]) (?:S?R|[MCG]|Tr|Rc) \ ?\d     # R5, 4xM6
      | \d\ ? (?:[+~/-]|\.\.) \ ?-?\d                   # 25+1, 1/4-20
      | \d\ ? [A-Za-z]{1,2} \ ?\d                       # 25 H7, 2x45
      | UN[CFE] | NPT | BSP
      | (?i: \b(?:dia|m[ií]n|m[aá]x|mm|typ|ref|thru|deep)\b | \dmm )""",
    re.VERBOSE,
)
_TOLERANCED = re.compile(
    r"""\d[°'"]?\ ?(?:mm\ ?)?\(? (?: ± | ⟦(?:[\d.,]*\^)?[+-] | \+\ ?\d*[.,]\d )     # 25 ±0.1, 25 +0.1
      | \d\ ? (?:[Hh]|JS|js) (?:[5-9]|1[0-4])\b                                     # 25 h6
      | Ø\ ?[\d.,]+\ ? (?: [⟦+-] | [A-Za-z]\d )                                     # Ø25 H7""",
    re.VERBOSE,
)
_OPENING = re.compile(r"(?:\d+ ?[xX×-] ?)?(?:S?Ø|S?R|[M□])? ?[\d.,]*")
_PLAIN_DEVIATIONS = re.compile(r"[±⟦]|[+-] ?0?[.,]\d|\+\d[.,/]\d|\+\d+ ?/? ?(?:-\d|0)|\b0 ?/ ?-\d")
# It may be a mistake, but it is meant as a class. Ø110 K1 is a drain, Ø110 SN8 its stiffness and Ø10 A2 a steel.
_MEANT_AS_CLASS = re.compile(r"(?:H|JS|[d-hjkmnp]).*|[a-z]+(?:[3-9]|1[0-3])|(?:[A-Z]|Z[ABC]|CD|EF|FG)(?:[5-9]|1[0-4])")
_HOLE_WORDS = re.compile(r"[⌴⌵↧]|\b(?:THRU|DEEP|DP|TAP|DRILL|C'?BORE|CSK|EQS|tief|durch)\b|貫通|通孔|深", re.IGNORECASE)

# What other things look like.
_NUMBERED_LINE = re.compile(r"^\d{1,2}(?:、|[.)] ?[^\W\d_Ø]{2}|\. (?!Ø))", re.MULTILINE)
_RANGE_OF_SIZES = re.compile(
    r"[<>≤≥]|\b(?:over|above|under|below|from|to|über|bis|ab|do|od|nad|до|св)\b", re.IGNORECASE
)
# A bought part or a standard feature: Screw ISO 4762 - M6×20 - 8.8.
_DESIGNATION = re.compile(r"\D*\b(?:ISO|DIN|EN|GB|JB|JIS|BS|ANSI|ASME|GOST|ГОСТ|UNI|NF|PN|ČSN)(?:/[TZ]Q?| [A-Z])? ?\d")
# An aluminium alloy and its temper.
_ALLOY = re.compile(r"(?<![\dØ.,])(?:[2-7][01]\d\d[ -]?T\d|(?:10[5-7]0|1100|3[01]0[345]|5[0-7]\d[2-6])[ -]?H[123]\d)")
_TAGGED_DIAMETER = re.compile(r"Ø ?[\d.,x×]+ [A-GI-Z][1-4]\b")
_DIAMETER_OR_THREAD = re.compile(r"Ø|\bM\d[\d.,xX× ]*(?:-?\dH/)?[4-8]g")
_OTHER_QUANTITY = re.compile(
    r"""(?:\b|(?<=\d)) (?: HR[ABC] | H[BV][WS]?\d* | k?V(?:AC|DC)? | k?Hz | kg | k?N[·.]?m | [Mk]Pa|bar|psi | rpm
                         | r/min | (?i:shore|Sh[AD] | (?:ft|in)[-.\ ]?lbs?) )\b
      | [\d⟧]\ ? (?: [%Ω] | (?<!at\ 20)(?<!at\ 20\ )(?:℃|°[CF]\b) )
      | [\d⟧] (?:\ |(?<!-\d)) (?: m?A | k?W | k?N | g | s | sec | h ) (?:$|[,;)])""",
    re.VERBOSE,
)


def is_bare(text: str) -> bool:
    return bool(_BARE.fullmatch(text))


def like_dimensions(candidates: Collection[Candidate], dimensions: Sequence[Dimension]) -> set[Candidate]:
    """Those that could be exploded dimensions, going by the real ones on the sheet.

    They have a real one's lettering and layer, and are not among the numbers 1, 2, 3 of items or zones.
    """
    if len(dimensions) < _ENOUGH_DIMENSIONS:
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


def could_be_size(text: str) -> bool:
    """A quick test, before parsing, that passes over names, dates, prose, hardness and the like."""
    if (
        not (_SIGN_OF_SIZE.search(text) and _FIRST_SIZE.search(text))
        or _NUMBERED_LINE.search(text)
        or _DESIGNATION.match(text)
        or _ALLOY.search(text)
    ):
        return False
    if not _DIAMETER_OR_THREAD.search(text) and _OTHER_QUANTITY.search(text):
        return False
    before = _words_before(text)
    if _TOLERANCED.search(text):
        return before <= _WORDS_BEFORE_A_TOLERANCE
    return not before or (before <= _WORDS_OF_AN_ORDER and len(_WORD.findall(text)) <= _WORDS_BEFORE_A_TOLERANCE)


def needs_when_unread(text: str) -> Needs | None:
    """What makes a text that does not parse worth a warning. None if nothing does."""
    if _TAGGED_DIAMETER.search(text):
        return Needs.DIMENSION_LINE
    tolerance = _TOLERANCED.search(text)
    if tolerance and _OPENING.fullmatch(text, 0, tolerance.start()):
        return Needs.NOTHING if "Ø" in text else Needs.OPEN_SPACE
    if tolerance or ("Ø" in text and not _words_before(text)):
        return Needs.POINTER
    return None if _words_before(text) or _LONG_WORD.search(text) else Needs.DIMENSION_LINE


def needs(text: str, sizes: Sequence[Size], in_one_piece: bool) -> Needs:
    """Of a text that parses to these sizes."""
    if any(size.callout.classes and not any(map(_MEANT_AS_CLASS.fullmatch, size.callout.classes)) for size in sizes):
        return Needs.DIMENSION_LINE
    words = _words_before(text)
    marked = any(size.callout.symbol == "Ø" or size.callout.thread for size in sizes)
    if any(_has_evident_tolerance(size, text, in_one_piece) for size in sizes):
        if (marked and words <= _WORDS_OF_AN_ORDER) or (in_one_piece and not words):
            return Needs.NOTHING
        is_name = words <= _WORDS_OF_A_NAME and _TOLERANCED.search(text) and not _RANGE_OF_SIZES.search(text)
        return Needs.OPEN_SPACE if not words or is_name or sizes[0].callout.side is not Side.UNKNOWN else Needs.POINTER
    if marked and not words and _HOLE_WORDS.search(text):
        return Needs.NOTHING
    if not words and _is_evident_kind(sizes[0]):
        return Needs.OPEN_SPACE
    return Needs.POINTER if any(map(_is_named, sizes)) else Needs.DIMENSION_LINE


def _words_before(text: str) -> int:
    first = _FIRST_SIZE.search(text)
    return len(_WORD.findall(text, 0, first.start() if first else len(text)))


def _has_evident_tolerance(size: Size, text: str, in_one_piece: bool) -> bool:
    """Not `2018-05`, `170~217`, `5P10` or `0.00 ±0.05`."""
    callout = size.callout
    if callout.thread:
        return callout.toleranced or callout.thread.designation.endswith(("2A", "2B", "3A", "3B"))
    if callout.symbol == "Ø":
        return callout.toleranced
    if callout.classes:
        plain_note = len(_WORD.findall(size.note)) <= _WORDS_OF_A_NAME and not any(map(str.isdigit, size.note))
        counted_threads = callout.classes[0][0] == "M" and (callout.nominal or 0) < _MOST_THREADS
        # 2×18 T5 is a lamp, and 150×120 J5 a window.
        is_tag = callout.classes[0][0] in "JT" and size.lower_limit is None and size.fit is None
        usual = all(map(is_usual_class, callout.classes)) and not (counted_threads or is_tag)
        return plain_note and bool(callout.nominal) and usual
    if callout.deviations and callout.nominal:
        small = max(map(abs, callout.deviations)) < abs(callout.nominal)
        return small and bool(_PLAIN_DEVIATIONS.search(text))
    least, most = size.lower_limit, size.upper_limit
    if least is None or most is None or not in_one_piece or size.note:
        return False
    return 0 < most - least < min(Decimal(1), most / _CLOSE_LIMITS)


def _is_evident_kind(size: Size) -> bool:
    """Unlike `M6`, `R5` and `C1`, which also label motors, resistors and grid squares."""
    callout = size.callout
    if callout.thread:
        return size.count > 1 or "UN" in callout.thread.designation
    return callout.symbol in ("Ø", "SØ") or "×45°" in size.text or (callout.symbol == "R" and callout.toleranced)


def _is_named(size: Size) -> bool:
    """Whether more than its number says that it is a size."""
    callout = size.callout
    # 45~50 is as often a hardness, and 0.90/2.10 a door.
    limited = callout.limits is not None and (
        size.lower_limit is None or size.upper_limit is None or 0 < size.upper_limit - size.lower_limit < _WIDEST_BAND
    )
    terse = len(_WORD.findall(size.note)) <= _WORDS_OF_A_NAME
    return bool(size.kind is not Kind.LINEAR or callout.symbol or (terse and (callout.unit == "mm" or limited)))
