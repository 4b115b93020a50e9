"""Pairs the drawings of two folders: by name, by a name without its revision suffix, or by the drawing's number."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping
from pathlib import PurePosixPath

from dimtol.model.results import DrawingResult

Drawings = Mapping[int, DrawingResult]

_REVISION_SUFFIX = re.compile(
    r"""(?x)
    (?: (?: [\s_.-]+ | [\s_.-]* [(\[] | (?<=\d) ) (?: rev(?:ision)? | ver(?:sion)? | [rv] ) [\s_.-]* \d{1,3} (?:\.\d+)* [a-z]?
      | [\s_.(\[-]* rev(?:ision)? [\s_.-]* (?: [a-z]{1,2} | [a-z]?\d{1,3} )
      | (?: [\s_.-]+ | [\s_.-]* [(\[] ) (?P<bare> [a-z]\d? | \d{1,2} )
      | (?<=\d) [a-z]
    ) [)\]]? $"""
)


def pair_by_name(old: Drawings, new: Drawings) -> dict[int, int]:
    """Return the key in `old` for each in `new` that has the same name, in the same folder or alone in another."""
    return _paired(old, new, _path, lambda result: PurePosixPath(_path(result)).name)


def pair_renamed(old: Drawings, new: Drawings) -> dict[int, int]:
    """The same for checked drawings whose names differ.

    `plate-1` and `plate-2` can be two parts, so a suffix does not pair drawings whose title blocks say that they are.
    """
    by_suffix = _paired(old, new, _without_suffix, lambda result: PurePosixPath(_without_suffix(result)).name)
    pairs = {b: a for b, a in by_suffix.items() if not _numbers_differ(old[a], new[b])}
    taken = set(pairs.values())
    old = {a: result for a, result in old.items() if a not in taken}
    return pairs | _paired(old, {b: result for b, result in new.items() if b not in pairs}, _number, _bare_number)


def _paired(old: Drawings, new: Drawings, *keys: Callable[[DrawingResult], str]) -> dict[int, int]:
    """Each key pairs the drawings that are the only ones with it on both sides."""
    pairs: dict[int, int] = {}
    for key in keys:
        groups: defaultdict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, drawings, paired in (0, old, set(pairs.values())), (1, new, set(pairs)):
            for index, result in drawings.items():
                if index not in paired:
                    groups[key(result)][side].append(index)
        pairs |= {news[0]: olds[0] for name, (olds, news) in groups.items() if name and len(olds) == len(news) == 1}
    return pairs


def _path(result: DrawingResult) -> str:
    return unicodedata.normalize("NFC", result.name).casefold().removesuffix(".dxf").removesuffix(".dwg")


def _without_suffix(result: DrawingResult) -> str:
    return _REVISION_SUFFIX.sub("", _path(result))


def _number(result: DrawingResult) -> str:
    return "".join((result.title_block.number or "").casefold().split())


def _bare_number(result: DrawingResult) -> str:
    """Some companies end the number in the revision."""
    revision = (result.title_block.revision or "").casefold()
    return re.sub(rf"[_./-]+(rev)?{re.escape(revision)}$", "", _number(result)) if revision else _number(result)


def _numbers_differ(old: DrawingResult, new: DrawingResult) -> bool:
    was, now = (_REVISION_SUFFIX.sub(_only_letters, _bare_number(result)) for result in (old, new))
    return bool(was and now and was != now and _number(old) != _number(new))


def _only_letters(suffix: re.Match[str]) -> str:
    """In a drawing's number, bare digits at the end name another part."""
    return suffix[0] if (suffix["bare"] or "").isdigit() else ""
