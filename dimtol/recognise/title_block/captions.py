"""Tells the captions of a title block from other texts."""

from typing import NamedTuple

from dimtol.notation.words import cached_by_words, glossary

FIELDS = ("number", "part_number", "title", "description", "revision", "version", "material", "scale")
STAGES = ("gost_stage", "gb_stage")
OTHER, LIST_HEAD = "other", "list_head"
_CAPTIONS = (*FIELDS, *STAGES, OTHER, LIST_HEAD)
_COLONS = (":", "：")
_LONGEST = 120  # characters of a line that holds a caption and its value


class Caption(NamedTuple):
    meaning: str
    value: str = ""
    """What follows it in the same text."""
    colon: bool = False


@cached_by_words
def caption_of(line: str) -> Caption | None:
    """Return the caption that a text is, or starts with. One in two languages says the same in both."""
    line = line.strip()
    if len(line) > _LONGEST or not line.lstrip("(（№")[:1].isalpha():
        return None
    named: list[frozenset[str]] = []
    end = 0
    for word in glossary("title_block").scan(line):
        gap, written = line[end : word.start], line[word.start : word.end]
        if any(map(str.isdigit, gap)) or written in _COLONS:
            break
        if meanings := word.meanings.intersection(_CAPTIONS):
            named.append(meanings)
        elif written not in "()（）,":
            break
        end = word.end
    rest = line[end:].lstrip(" .")
    if not named:
        return Caption(OTHER) if line.endswith(_COLONS) else None
    colon = rest.startswith(_COLONS)
    value = rest[colon:].strip()
    if value and not colon and not line[end:].lstrip(".")[:1].isspace():
        return None  # the start of a longer word or code
    return Caption(_common(named), value, colon)


def has_meaning(text: str, meaning: str) -> bool:
    return any(meaning in word.meanings for word in glossary("title_block").scan(text))


def _common(named: list[frozenset[str]]) -> str:
    """`REVISION DATE` names no revision."""
    shared = frozenset.intersection(*named)
    if not shared and all(meanings & {"title", "description"} for meanings in named):
        return "title"
    return next((meaning for meaning in _CAPTIONS if meaning in shared), OTHER)
