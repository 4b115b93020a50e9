"""Tells whether a drawing shows one part or an assembly."""

from collections.abc import Sequence

from dimtol.model.callout import Side
from dimtol.model.sheet import Sheet
from dimtol.model.size import Size, Source
from dimtol.recognise.parts_lists import find_parts_lists
from dimtol.recognise.sheet_words import meanings_of, words_of

_LONGEST_TITLE = 40  # characters: a longer text is a note
_SHORTEST_ENDING = 9  # letters, of a word for an assembly that ends a compound
_LEAST_ITEMS = {1, 2, 3}


def is_assembly(sheet: Sheet, sizes: Sequence[Size]) -> bool:
    """Go by a fit, by two cut parts that meet at a size, by its title, or by a parts list."""
    if any(size.source is Source.FIT or size.drawn_side is Side.BOTH for size in sizes):
        return True
    if any(map(_is_title, {text.text.strip(" .") for text in sheet.texts if len(text.text) <= _LONGEST_TITLE})):
        return True
    return any(found.items >= _LEAST_ITEMS for found in find_parts_lists(sheet.texts))


def _is_title(text: str) -> bool:
    """`Pump assembly`, but not `Next assy`, `Drill at assembly` or the caption `Assembly:`."""
    words = words_of(text)
    if not words or words[-1].end < len(text) or text.endswith(":"):
        return False
    endings = (text[start:] for start in range(words[-1].start + 1, len(text) - _SHORTEST_ENDING))
    named = (
        "assembly" in words[-1].meanings
        or ("assembly_first" in words[0].meanings and len(words) > 1)
        or any("assembly" in meanings_of(ending) for ending in endings)
    )
    return named and not any("other_drawing" in word.meanings for word in words)
