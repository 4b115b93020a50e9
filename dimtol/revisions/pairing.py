"""Pairs the drawings of two folders: by name, by a name without its revision suffix, or by the drawing's number."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import product

from dimtol.model.results import DrawingResult
from dimtol.notation.words import glossary

Drawings = Mapping[int, DrawingResult]
Key = Callable[[DrawingResult], str]

_SEPARATORS = " _.-(["
_LONGEST_INDEX = 8
_INDEX = re.compile(r"\d{1,3}(\.\d+)*[a-z]?|[a-z]{1,2}\d{0,2}")
_BARE_INDEX = re.compile(r"([ _.(\[-]+([vr]?\d{1,2}|[a-z]\d?|v\d+(\.\d+)+)|(?<=\d)([a-z]|[vr]\d{1,2}))$")
_LAST_WORD = re.compile(r"[^\W\d_]+$")


def pair_by_name(old: Drawings, new: Drawings) -> dict[int, int]:
    """Return the key in `old` for each in `new` that has the same name, in the same folder or alone in another."""
    return _paired(old, new, (_path, _path), (_in_any_folder(_path), _in_any_folder(_path)))


def pair_renamed(old: Drawings, new: Drawings) -> dict[int, int]:
    """Return the same for checked drawings whose names differ.

    `plate-1` and `plate-2` can be two parts, so a suffix does not pair drawings whose title blocks say that they are.
    """
    forms: tuple[Key, Key] = _path, _path_without_suffix
    names = list(product(forms, forms))
    by_suffix = _paired(old, new, *names, *((_in_any_folder(was), _in_any_folder(now)) for was, now in names))
    pairs = {b: a for b, a in by_suffix.items() if not are_other_parts(old[a], new[b])}
    taken = set(pairs.values())
    old = {a: result for a, result in old.items() if a not in taken}
    new = {b: result for b, result in new.items() if b not in pairs}
    return pairs | _paired(old, new, (_number, _number), (_bare_number, _bare_number))


def are_other_parts(old: DrawingResult, new: DrawingResult) -> bool:
    """Return whether both title blocks give a number, and those differ in more than a revision."""
    was, now = (re.sub(r"(?<=\d)[_./-]?[a-z]$", "", _bare_number(result)) for result in (old, new))
    return bool(was and now and was != now and _number(old) != _number(new))


def without_suffix(name: str) -> str:
    """Return a name in lower case without its revision: `shaft_revb`, `shaft-b`, `shaft v2`, `shaft (2)`, `101b`."""
    bare = name.rstrip(")]")
    for start in range(max(0, len(bare) - _LONGEST_INDEX), len(bare)):
        head = bare[:start].rstrip(_SEPARATORS)
        if _INDEX.fullmatch(bare, start) and (word := _LAST_WORD.search(head)):
            for first in range(word.start(), word.end()):
                if {"revision", "version"} & glossary("title_block").meanings(head[first:]):
                    return head[:first].rstrip(_SEPARATORS)
    return _BARE_INDEX.sub("", bare) if _BARE_INDEX.search(bare) else name


def _paired(old: Drawings, new: Drawings, *keys: tuple[Key, Key]) -> dict[int, int]:
    """Each two keys in turn, for the old and the new, pair the drawings that are the only ones with their value."""
    pairs: dict[int, int] = {}
    for old_key, new_key in keys:
        groups: defaultdict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, drawings, key, paired in (0, old, old_key, set(pairs.values())), (1, new, new_key, set(pairs)):
            for index, result in drawings.items():
                if index not in paired:
                    groups[key(result)][side].append(index)
        pairs |= {news[0]: olds[0] for name, (olds, news) in groups.items() if name and len(olds) == len(news) == 1}
    return pairs


def _path(result: DrawingResult) -> str:
    return unicodedata.normalize("NFC", result.name).casefold().removesuffix(".dxf")


def _path_without_suffix(result: DrawingResult) -> str:
    return without_suffix(_path(result))


def _in_any_folder(key: Key) -> Key:
    return lambda result: key(result).rpartition("/")[2]


def _number(result: DrawingResult) -> str:
    return "".join((result.title_block.number or "").casefold().split())


def _bare_number(result: DrawingResult) -> str:
    """Some companies end the number in the revision."""
    revision = (result.title_block.revision or "").casefold()
    return re.sub(rf"[_./-]+{re.escape(revision)}$", "", _number(result)) if revision else _number(result)
