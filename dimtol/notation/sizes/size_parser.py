"""Parses a text to the sizes that it states."""

import re
from decimal import Decimal
from functools import lru_cache

from lark import UnexpectedInput, UnexpectedToken

from dimtol.model.callout import Callout, Kind
from dimtol.model.errors import NotationError
from dimtol.notation.normalise import normalise
from dimtol.notation.parsers import parser
from dimtol.notation.sizes import counts, limits, notes
from dimtol.notation.sizes.callout_builder import callout_of
from dimtol.notation.sizes.parts import Draft, MisreadError
from dimtol.notation.sizes.phrase import Evidence, Phrase
from dimtol.notation.sizes.spelling import respelt
from dimtol.notation.sizes.tree import parts_of
from dimtol.notation.sizes.words import Meaning

# The longest hole notes have about 200 characters. More than this is prose.
_LONGEST_TEXT = 600
# ISO 286 tabulates these classes, but no designer uses them: on a sheet they are counts, radii and threads.
_UNUSED_CLASS = re.compile(r" (?=(?:x[2-59]|X[2-9]|[RM][3459]|[xXRM]1[01])(?![0-9/]| ?[(⟦]))")
_RADIUS_TIMES = re.compile(r"(R ?[0-9.,]+) (?=[xX][0-9])")
_FLAT_STACK = str.maketrans("^", "/", "⟦⟧")
_EXPECTATIONS = (
    ("GRADE", "a number is expected after ±"),
    ("CLOSE", "a closing bracket is expected"),
    ("NUMBER", "a number is expected"),
    ("CLASS", "a tolerance class is expected"),
)


@lru_cache(maxsize=4096)
def parse_sizes(
    text: str, *, on_sheet: bool = False, measured: Decimal | None = None, kind: Kind = Kind.LINEAR
) -> tuple[Callout, ...]:
    """Every size in the text, in the written order. Raises NotationError if there is none, or on any doubt.

    What a dimension `measured`, and its `kind`, settle what the text leaves open:
    whether `3×Ø20` has a count or a width.
    """
    text = respelt(normalise(text), measured)
    shown = text.replace("\n", " ")
    if len(text) > _LONGEST_TEXT:
        raise NotationError("too long for a size", shown[:_LONGEST_TEXT], _LONGEST_TEXT)
    # No class starts a line with these letters, so a line feed for the blank settles the matter and moves nothing.
    text = _RADIUS_TIMES.sub("\\1\n", text)
    if on_sheet:
        text = _UNUSED_CLASS.sub("\n", text)
    try:
        parts = parts_of(parser("sizes").parse(text), text)
        drafts = _sizes(Phrase(text, parts, Evidence(measured, kind)))
        return tuple(callout_of(draft, _note(draft, shown)) for draft in drafts)
    except MisreadError as error:
        raise NotationError(error.reason, shown, error.position) from None
    except UnexpectedInput as error:
        raise _explained(error, shown) from None


def _sizes(phrase: Phrase) -> list[Draft]:
    """The order matters: each step takes the numbers that it understands away from the later ones."""
    phrase.fold(counts.fold_places)
    phrase.fold(counts.fold_items)
    phrase.fold(counts.fold_products)
    phrase.fold(counts.fold_totals)
    phrase.fold(counts.fold_brackets)
    phrase.fold(limits.fold_dashed_depths)
    phrase.fold(limits.fold_dashes)
    limits.apply_modifiers(phrase)
    phrase.fold(limits.fold_loose_tolerances)
    phrase.fold(limits.fold_split_limits)
    phrase.fold(notes.fold_bare_numbers)
    drafts = phrase.drafts()
    if not drafts:
        raise MisreadError("no size found", 0)
    notes.check_leftovers(phrase, drafts)
    notes.share_words(phrase, drafts)
    return drafts


def _note(draft: Draft, text: str) -> str:
    note, end = "", 0
    for word in draft.words:
        if not word.spent:
            note += " " * (word.start > end) + text[word.start : word.end]
            end = word.end
    note = " ".join(note.replace("( ", "(").replace(" )", ")").replace("()", "").split())
    has_words = any(not word.spent and word.meaning is not Meaning.PUNCTUATION for word in draft.words)
    return note.translate(_FLAT_STACK).lstrip(" ,;:-/").rstrip(" ,;:-=/") if has_words else ""


def _explained(error: UnexpectedInput, text: str) -> NotationError:
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    position = len(text) if at_end else error.pos_in_stream or 0
    if not text:
        return NotationError("no size found", text, 0)
    expected = error.expected if isinstance(error, UnexpectedToken) else getattr(error, "allowed", set())
    if text.count("⟦", 0, position) > text.count("⟧", 0, position):
        reason = "a stack holds two deviations, two limits or two classes"
    elif "WORD" not in expected:
        reason = next((words for terminal, words in _EXPECTATIONS if terminal in expected), "the size is not complete")
    elif text[position : position + 1].isdigit():
        reason = "this is not a number"
    elif text[position : position + 1] == "+":
        reason = "a number is expected after this sign"
    else:
        reason = "this does not belong to the size before it"
    return NotationError(reason, text, position)
