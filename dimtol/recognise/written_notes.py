"""Finds the written notes that an inspector must tick off: each numbered one, and each line under a heading."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from dimtol.geometry.surroundings import Surroundings, View
from dimtol.model.location import Location
from dimtol.model.requirement import Requirement, RequirementKind
from dimtol.model.sheet import Text
from dimtol.notation.words import glossary

_NUMBER = re.compile(r"(\d{1,2})(?:\s*[)、．]|\.(?!\d)| (?=\*|[^\W\d_]{3}))\s*")
_PROSE = re.compile(r"[^\W\d_]{3}|[\u3040-\u9fff]{2}")
_LONGEST_HEADING = 30
# In text heights.
_LEADING = 2.2  # the most paper between two lines of a list
_INDENT = 4
_FEWEST_ITEMS = 2  # of a list that has no heading


class _Line(NamedTuple):
    text: str
    location: Location
    sources: tuple[Text, ...]


def find_written_notes(texts: Sequence[Text], surroundings: Surroundings) -> Iterator[tuple[Requirement, list[Text]]]:
    free = set(texts)
    for text in sorted(filter(_may_open_list, texts), key=lambda text: -text.location.bounds()[3]):
        if text not in free:
            continue
        lines = list(_column(text, free, surroundings))
        for item in _items(lines):
            sources = list(dict.fromkeys(source for line in item for source in line.sources))
            free.difference_update(sources)
            written = " ".join(word for line in item for word in line.text.split())
            number = _NUMBER.match(written)
            place = item[0].location.joined(*(line.location for line in item[1:]))
            yield Requirement(RequirementKind.NOTE, written[number.end() if number else 0 :], place), sources


def _is_heading(line: str) -> bool:
    if len(line) > _LONGEST_HEADING or not line[:1].isalpha() or any(map(str.isdigit, line)):
        return False
    return "heading" in glossary("requirements").meanings(line.rstrip(" :："))


def _may_open_list(text: Text) -> bool:
    lines = text.text.split("\n")
    return not text.in_table and (_is_heading(lines[0]) or any(_NUMBER.match(line.lstrip()) for line in lines))


def _column(first: Text, free: set[Text], surroundings: Surroundings) -> Iterator[_Line]:
    """Yield the lines of the text, and of those that follow under it."""
    text: Text | None = first
    seen = set()
    while text:
        seen.add(text)
        view = View(surroundings, text.location)
        left, bottom, right, top = view.box(text.location)
        lines = _lines(text)
        if _NUMBER.fullmatch(text.text):
            beside = [other for other in view.texts((right, top - 0.7, right + _INDENT, top - 0.3)) if other in free]
            for other in [other for other in beside if other not in seen and not _NUMBER.fullmatch(other.text)][:1]:
                seen.add(other)
                head, *rest = _lines(other)
                lines = [_Line(f"{text.text} {head.text}", text.location.joined(head.location), (text, other)), *rest]
                bottom = view.box(other.location)[1]
        yield from lines
        below = {
            other: box
            for other in view.texts((left - _INDENT, bottom - _LEADING, left + _INDENT, bottom))
            if other in free and other not in seen and (box := view.box(other.location))[3] < bottom + 0.5
            if _NUMBER.match(other.text) or (_PROSE.search(other.text) and _goes_on(text, other, box[0] - left))
        }
        text = min(below, key=lambda other: (-round(below[other][3]), below[other][0]), default=None)


def _goes_on(text: Text, other: Text, indent: float) -> bool:
    one, two = text.location, other.location
    same_lettering = abs(one.text_height - two.text_height) < 0.1 * one.text_height or _is_heading(text.text)
    return same_lettering and abs(indent) < _INDENT and abs(one.rotation - two.rotation) < 1


def _lines(text: Text) -> list[_Line]:
    """Each line gets an equal share of the text's box."""
    lines, box = text.text.split("\n"), text.location
    height = box.height / len(lines)
    centres = (box.point(0, box.height / 2 - (index + 0.5) * height) for index in range(len(lines)))
    places = (replace(box, x=x, y=y, height=height) for x, y in centres)
    return [_Line(line.strip(), place, (text,)) for line, place in zip(lines, places, strict=True) if line.strip()]


def _items(lines: Sequence[_Line]) -> list[list[_Line]]:
    """A line without a number belongs to the item before it."""
    headed = _is_heading(lines[0].text)
    items: list[list[_Line]] = []
    last = 0
    for line in lines[headed:]:
        number = _NUMBER.match(line.text)
        if number and int(number[1]) >= last:  # Drafters repeat a number, too.
            last = int(number[1])
            items.append([line])
        elif items:
            items[-1].append(line)
    if headed and not items:
        # Each paragraph of the heading's own text is a note. Texts under it are the lines of one note, unless the
        # heading has no colon, as the caption of a cell has none.
        items = [[line] for line in lines[1:] if line.sources == lines[0].sources]
        if not items and lines[0].text.endswith((":", "：")):
            items = [list(lines[1:])]
    items = [item for item in items if any(sign.isalpha() for line in item for sign in line.text)]
    is_sentence = any(len(_PROSE.findall(line.text)) > _FEWEST_ITEMS for item in items for line in item)
    has_mark = all(line.text.lstrip("0123456789")[:1] != " " for line, *_ in items)
    return items if headed or (is_sentence and (has_mark or len(items) >= _FEWEST_ITEMS)) else []
