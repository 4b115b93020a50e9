"""Millimetres or inches, from the evidence on a sheet. No clue decides alone: templates and headers are often wrong."""

import math
import re
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from dimtol.model.numbers import MM_PER_INCH
from dimtol.model.sheet import Dimension, DimensionType, Sheet, Text, Units
from dimtol.notation.notes.note_lexer import meanings_in, words_of
from dimtol.notation.words import Word

_SUBJECTS = {"size", "general_size", "unit"}
_STATEMENT_REACH = 30  # in characters, from "dimensions" to the name of the units
_METRIC_STANDARD = re.compile(r"ISO ?(?:2768|22081|13920|8062)|DIN ?7168|GB ?/ ?T|JIS ?B")
_METRIC_SCRIPT = re.compile(r"[А-я]{4}|[\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7a3]{2}")
_METRIC_THREAD = re.compile(r"(?:^|[^A-WYZa-wyz])M\d")
_INCH_THREAD = re.compile(r"\d ?-?UN[CFE]?F?\b")
_ISO_CLASS = re.compile(r"\d[ ⟦]?(?:[D-HJKNPd-hjkmnprs]|JS|js)(?:[5-9]|1[0-4])\b")
_FIRST_NUMBER = re.compile(r"(?:\(\d+\) ?|\d+ ?[xX×-] ?[^\d\s.,]|\d+[xX×] )?\D*?(\d*[.,]\d+|\d+)")
_LOOSE_SIZE = re.compile(r"[ØR]?(?:\d*[.,]\d+ *(?:$|[±⟦+-])|\d+ *[±⟦])|Ø ?\d")
_INCH_MARK = re.compile(r"""[^\[°]*?(?:[\d⟧] ?(?:["″']|in\b)|(?:^|[ Ø⟦R-])\d\d?/(?:2|4|8|16|32|64)\b)""")
_MM_MARK = re.compile(r"[^\[]*?\d ?mm")
# Lettering is 0.1 to 0.25 in or 2.5 to 5 mm high, times the scale of the view.
_INCH_LETTERING, _MM_LETTERING = 0.6, 1.7
_USUAL_MM_SIZE = 10  # few parts have most of their sizes above 10 in
_STATED = 10  # the weight of a note that names the units; other clues weigh less
_SLIGHT = 2  # a tie at this weight goes to millimetres without a word
_SERIOUS = 5  # evidence of this weight on the losing side is worth a warning


class _Clue(NamedTuple):
    units: Units
    weight: int
    what: str


def decide_units(sheet: Sheet, chosen: Units | None) -> tuple[Units, str]:
    """The units, and the evidence for each side where it conflicts. Without any evidence they are millimetres."""
    if chosen:
        return chosen, ""
    sizes: Sequence[Dimension | Text] = [
        dimension for dimension in sheet.dimensions if dimension.text and dimension.type is not DimensionType.ANGULAR
    ] or [text for text in sheet.texts if _LOOSE_SIZE.match(text.text)]
    words = "\n".join(text.text for text in sheet.texts)
    clues = [*_statements(sheet.texts), *_habits(words, sizes), *_number_style(sizes), *_drawn_units(sheet, sizes)]
    weight = {units: sum(clue.weight for clue in clues if clue.units is units) for units in Units}
    winner, loser = sorted(Units, key=lambda units: -weight[units])
    close = weight[Units.INCH] > _SLIGHT and weight[Units.INCH] - weight[Units.MM] in (0, 1)
    contested = weight[loser] >= max(_SERIOUS, weight[winner] / 2)
    stated_both_ways = len({clue.units for clue in clues if clue.weight == _STATED}) > 1
    if not (stated_both_ways or (sizes and (close or contested))):
        return winner, ""
    return winner, " ".join(
        f"For {units}: {', '.join(clue.what for clue in clues if clue.units is units)}." for units in (winner, loser)
    )


def _statements(texts: Sequence[Text]) -> Iterator[_Clue]:
    texts = [text for text in texts if not meanings_in(text.text).isdisjoint(Units)]
    stated = dict(statement for text in texts for statement in _stated(text.text))
    for units, statement in stated.items():
        yield _Clue(units, _STATED, f'the note "{" ".join(statement.split())}"')
    # A title block's cell. Both names together are a legend for dual dimensions, or boxes to tick.
    names = ((text.text, words_of(text.text.strip("()[]"))) for text in texts if not any(map(str.isdigit, text.text)))
    lone = {named: text for text, words in names if len(words) == 1 and (named := _named(words[0]))}
    if len(lone) == 1 and not stated:
        yield from (_Clue(units, 6, f'the entry "{name}"') for units, name in lone.items())


def _stated(text: str) -> Iterator[tuple[Units, str]]:
    """What stands in brackets is the second unit of a dual dimension, and a number makes it a remark on one size."""
    subject = None
    words = words_of(text)
    for before, word in zip([None, *words], words, strict=False):
        if subject and (word.start - subject.end > _STATEMENT_REACH or "other_subject" in word.meanings):
            subject = None
        if subject and any(sign.isdigit() or sign in "[(" for sign in text[subject.end : word.end]):
            subject = None
        is_entry = bool(before and text[before.start] in ":=" and word is words[-1])
        if subject and (units := _named(word, is_entry)):
            yield units, text[subject.start : word.end]
            subject = None
        elif not subject and word.meanings & _SUBJECTS and not (before and "other_subject" in before.meanings):
            subject = word


def _named(word: Word, is_entry: bool = False) -> Units | None:
    """`in` names the inch only as an entry: `Units: in`."""
    is_plain = is_entry or "filler" not in word.meanings
    return next((units for units in Units if units.value in word.meanings and is_plain), None)


def _habits(words: str, sizes: Sequence[Dimension | Text]) -> Iterator[_Clue]:
    callouts = "\n".join(size.text for size in sizes)
    if standard := _METRIC_STANDARD.search(words):
        yield _Clue(Units.MM, 5, f"the reference to {standard[0]}")
    elif any("gost" in meanings_in(text) for text in words.split("\n") if not text.isascii()):
        yield _Clue(Units.MM, 5, "the reference to GOST")
    elif _METRIC_SCRIPT.search(words):
        yield _Clue(Units.MM, 3, "the language")
    if _ISO_CLASS.search(callouts):
        yield _Clue(Units.MM, 3, "ISO tolerance classes")
    if _METRIC_THREAD.search(callouts):
        yield _Clue(Units.MM, 1, "metric threads")
    if _INCH_THREAD.search(callouts + words):
        yield _Clue(Units.INCH, 1, "unified threads")


def _number_style(sizes: Sequence[Dimension | Text]) -> Iterator[_Clue]:
    texts = [size.text for size in sizes]
    numbers = [found[1] for text in texts if (found := _FIRST_NUMBER.match(text)) and found[1].strip("0.,")]
    if not numbers:
        return
    if in_inches := _most(_INCH_MARK, texts):
        yield _Clue(Units.INCH, 9, "inch marks or fractions on most sizes")
    if _most(_MM_MARK, texts):
        yield _Clue(Units.MM, 9, "mm after most sizes")
    # ASME Y14.5 drops the zero before the point in inches, and trailing zeros in millimetres.
    below_one = re.findall(r"(?:^|[^\w.,])[RØ]?(0?)\.\d", "\n".join(texts))
    if below_one.count("") > below_one.count("0"):
        yield _Clue(Units.INCH, 6, "no zero before the decimal point")
    if _most(r"\d*,", [number for number in numbers if not number.isdigit()]):
        yield _Clue(Units.MM, 4, "decimal commas")
    if _most(r"\d+(?:[.,]\d)?$", numbers) and not in_inches:
        yield _Clue(Units.MM, 2, "sizes with one decimal or none")
    if median(float(number.replace(",", ".")) for number in numbers) > _USUAL_MM_SIZE:
        yield _Clue(Units.MM, 1, "large numbers")
    elif _most(r"\d*\.\d{3}", numbers):
        yield _Clue(Units.INCH, 3, "small sizes with three decimals or more")


def _most(pattern: str | re.Pattern[str], texts: Sequence[str]) -> bool:
    return 2 * sum(map(bool, map(re.compile(pattern).match, texts))) > len(texts)


def _drawn_units(sheet: Sheet, sizes: Sequence[Dimension | Text]) -> Iterator[_Clue]:
    """The units of the coordinates, which are those of the sizes unless the dimensions convert them."""
    scale = median([abs(float(size.scale)) for size in sizes if isinstance(size, Dimension)] or [1])
    for units, factor in (Units.MM, MM_PER_INCH), (Units.INCH, 1 / MM_PER_INCH):
        if math.isclose(scale, factor, rel_tol=0.002):
            yield _Clue(units, 8, f"dimensions that convert to {units}")
            return
    if sheet.header_units:
        # Programs that know nothing of units write millimetres.
        yield _Clue(sheet.header_units, 3 if sheet.header_units is Units.INCH else 2, "the file's header")
    if sizes:
        height = median(size.location.text_height for size in sizes)
        if not _INCH_LETTERING < height < _MM_LETTERING:
            yield _Clue(Units.INCH if height <= _INCH_LETTERING else Units.MM, 2, f"lettering {height:.2g} high")
