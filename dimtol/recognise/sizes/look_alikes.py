"""Tells by its form and words what a text with a digit is, where it is plainly no size."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import count, groupby, takewhile

from dimtol.model.sheet import Dimension
from dimtol.notation.words import Word, cached_by_words
from dimtol.recognise.ledger import has_digit
from dimtol.recognise.other_trades import CHAINAGE, LEVEL
from dimtol.recognise.sheet_words import words_of
from dimtol.recognise.sizes.fragment_joining import Candidate
from dimtol.recognise.sizes.size_evidence import ENOUGH_DIMENSIONS


class Reason(StrEnum):
    """Why a text is passed over, as the user reads it."""

    BOUGHT_PART = "standard part or stock"
    CHAINAGE = "chainage"
    DATE = "date"
    ITEM = "item number"
    LABEL = "label"
    LEVEL = "level"
    LONE_DEVIATION = "class or signed number with no size beside it"
    LONE_NUMBER = "number with no dimension line"
    MATERIAL = "material"
    NAME = "name or code"
    NOTE = "note"
    OTHER_TRADE = "label of another trade"
    PARTS_LIST = "parts list"
    PIPE_SIZE = "pipe size"
    QUANTITY = "no length or angle"
    REFERENCE = "reference to a sheet, view or item"
    SCALE = "scale or ratio"
    STANDARD = "number of a standard"
    TABLE = "table or title block"
    TEXTURE = "surface texture"
    TYPED_FRAME = "geometric tolerance outside a frame"
    UNPOINTED = "no leader or dimension line"
    VARIABLE = "variable of a table"
    VIEW = "label of a view"
    WELD = "weld symbol"


_FORMS = {
    Reason.DATE: re.compile(r"(?:\d\d){1,2}([-./])\d\d?\1\d\d?|\d\d?([-./])(?:\d\d?|[^\W\d]{3})\2(?:\d\d){1,2}"),
    Reason.SCALE: re.compile(r"[^\dØ⌲⌳]*(?:1 ?: ?[\d.,]+|[\d.,]+ ?: ?1)[ )]*"),
    Reason.TEXTURE: re.compile(r"R(?:[azqtp]|max|pk|vk) ?[\d.,]+[^\dØ]*|N(?:[1-9]|1[0-2])"),
    Reason.NOTE: re.compile(r"(?s:.*\n)?\d{1,2}(?:、|[.)] ?[^\W\d_Ø]{2}|\. (?!Ø))(?s:.*)"),
    Reason.LEVEL: LEVEL,
    # An aluminium alloy and its temper.
    Reason.MATERIAL: re.compile(
        r"[^\dØ]*(?:[2-7][01]\d\d[ -]?T|(?:10[5-7]0|1100|3[01]0[345]|5[0-7]\d[2-6])[ -]?H[123])\d.*"
    ),
}
_MACHINED = re.compile(r"[Ø⌴⌵↧]|(?<![A-WYZa-wyz])(?:M|G|Tr)\d|\d-\d+ ?UN")
_LONG_NUMBER = re.compile(r"(?<![.,\d])\d{6}")
_LABEL = re.compile(r"([A-Za-z]{1,3})([1-9]\d{0,2})")
_SIZE_LETTERS = ("R", "C", "M", "G", "SR", "t")
_LONGEST_RUN = 6  # a part can well have R1 to R6
_ITEM_LETTERING = 1.2
_MOST_CHAMFERS = 3
_FEWEST_OTHERS = 3
_LEAST_GRADE = 100  # Q235 and HT200 are materials


@cached_by_words
def look_alike(text: str) -> Reason | None:
    for reason, form in _FORMS.items():
        if form.fullmatch(text):
            has_view_letter = any(word.end - word.start == 1 and text[word.start].isupper() for word in words_of(text))
            return Reason.VIEW if reason is Reason.SCALE and has_view_letter else reason
    if _LONG_NUMBER.search(text) and not _MACHINED.search(text) and "±" not in text:
        return Reason.NAME
    words = words_of(text)
    numbered = [word for word in words if text[word.end :].lstrip(" .:#№+-")[:1].isdigit()]
    if any("standard" in word.meanings for word in numbered):
        if any("bought_part" in word.meanings and not has_digit(text[: word.start]) for word in words):
            return Reason.BOUGHT_PART
        first = next(word for word in numbered if "standard" in word.meanings)
        if not has_digit(text[: first.start]):
            return Reason.STANDARD
    if not _MACHINED.search(text) and any(_is_other_quantity(text, word, words) for word in words):
        return Reason.QUANTITY
    opening = numbered[0].meanings if numbered and not numbered[0].start else ()
    for meaning, reason in (("scale", Reason.SCALE), ("pipe_size", Reason.PIPE_SIZE), ("level", Reason.LEVEL)):
        if meaning in opening:
            return reason
    if (found := CHAINAGE.search(text)) and "+0" in found[0]:
        return Reason.CHAINAGE
    referring = sum("reference" in word.meanings for word in numbered)
    numbers = sum(is_number for is_number, _ in groupby(text, lambda sign: sign.isdigit() or sign in ".-") if is_number)
    return Reason.REFERENCE if referring and referring >= numbers - text.count(". ") else None


def names_bought_part(text: str) -> bool:
    return any("bought_part" in word.meanings and not text[: word.start].strip() for word in words_of(text)[:1])


def _is_other_quantity(text: str, word: Word, words: tuple[Word, ...]) -> bool:
    meanings = word.meanings
    if "other_quantity" in meanings:
        return True
    before = text[: word.start].rstrip(" ")
    if not meanings & {"other_unit", "unit_letter"} or not (before[-1:].isdigit() or before.endswith(("⟧", ")"))):
        return False
    if "other_unit" not in meanings:
        is_code = before.rstrip("0123456789")[-1:].isalpha() or before[:-1].endswith("-")
        return text[word.end :][:1] in ("", ",", ";", ")") and not is_code
    # The temperature at which a size holds is no further quantity.
    return not any("condition" in other.meanings and text[other.end : word.start].strip().isdigit() for other in words)


def label_runs(candidates: Iterable[Candidate]) -> Iterator[Candidate]:
    """Yield the labels of a long run, such as R1 to R58, and the others in their lettering."""
    for families in _families(candidates):
        if any(_longest_run(set(numbers.values())) > _LONGEST_RUN for numbers in families.values()):
            for letters, numbers in families.items():
                if letters not in _SIZE_LETTERS or _longest_run(set(numbers.values())) > _LONGEST_RUN:
                    yield from numbers


def item_runs(candidates: Iterable[Candidate], dimensions: Sequence[Dimension]) -> Iterator[Candidate]:
    """Yield the numbers of a long run from 1 that are larger than every dimension's, as ISO 6433 has items."""
    heights = sorted(dimension.location.text_height for dimension in dimensions)
    if len(heights) < ENOUGH_DIMENSIONS:
        return
    alike: defaultdict[float, defaultdict[str, list[Candidate]]] = defaultdict(lambda: defaultdict(list))
    for found in candidates:
        if found.text.isdecimal() and found.location.text_height > _ITEM_LETTERING * heights[-1]:
            alike[round(found.location.text_height, 3)][found.text].append(found)
    for by_text in alike.values():
        run = list(takewhile(by_text.__contains__, map(str, count(1))))
        yield from (found for number in run if len(run) > _LONGEST_RUN for found in by_text[number])


def among_labels(candidates: Iterable[Candidate]) -> Iterator[Candidate]:
    """Yield those such as C4 that are lettered as B1, B2, P1 and P2 are, which can be no sizes."""
    for families in _families(candidates):
        others = [
            {number for number in numbers.values() if number < _LEAST_GRADE}
            for letters, numbers in families.items()
            if letters not in _SIZE_LETTERS
        ]
        runs = {letters: _longest_run(set(numbers.values())) for letters, numbers in families.items()}
        is_labelled = max(runs.values()) > _LONGEST_RUN or sum(map(len, others)) >= _FEWEST_OTHERS
        for letters, numbers in families.items():
            # Hardly any part has an M1, or four chamfers in a run.
            is_thread = letters == "M" and 1 not in numbers.values()
            is_run = letters in ("C", "M") and runs[letters] > _MOST_CHAMFERS
            if (is_labelled or is_run) and not is_thread and letters != "t":
                yield from numbers


def _families(candidates: Iterable[Candidate]) -> Iterable[dict[str, dict[Candidate, int]]]:
    """For each layer and height, the number of each label by its letters."""
    alike: defaultdict[tuple[str, str], dict[str, dict[Candidate, int]]] = defaultdict(dict)
    for found in candidates:
        if (label := _LABEL.fullmatch(found.text)) and look_alike(found.text) is None:
            lettering = found.parts[0].layer, f"{found.location.text_height:.2g}"
            alike[lettering].setdefault(label[1], {})[found] = int(label[2])
    return alike.values()


def _longest_run(numbers: set[int]) -> int:
    runs = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    return max(len(list(run)) for _, run in runs)
