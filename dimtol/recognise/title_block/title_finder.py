"""Reads a title block by its printed captions. Attribute tags mislead, and an empty field beats a wrong one."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dimtol.geometry.surroundings import Surroundings, View, centre, grown
from dimtol.model.location import Bounds, Location, bounds_of
from dimtol.model.requirement import TitleBlock
from dimtol.model.sheet import Sheet, Text
from dimtol.notation.words import glossary
from dimtol.recognise.title_block.captions import FIELDS, LIST_HEAD, OTHER, STAGES, Caption, caption_of, has_meaning
from dimtol.recognise.title_block.ruled_cells import Form, in_column_with, level_with

# In heights of a caption.
_REACH = 110  # across a block of 180 mm, with captions of 1.5 mm
_MARGIN = 30  # round the captions, for cells that have none
_WIDEST_GAP = 12  # between a caption and its value, where no rules are drawn
_FEWEST_CAPTIONS = 3
_MOST_CAPTIONS = 300  # that are weighed as a block's middle
_SAME_LETTERING = 0.85
_SMALLEST_VALUE = 0.6
_LONGEST_VALUE = 80  # characters
_RATIO = re.compile(r"\d+([.,]\d+)?( ?[:：/=] ?\d+([.,]\d+)?|X)|\d+[.,]\d+|1")
_REVISION = re.compile(r"[^\W\d_]{1,2}[.-]?\d{0,2}|\d{1,3}(\.\d{1,2})?[A-Za-z]?")


class Value(NamedTuple):
    text: str
    sources: tuple[Text, ...]

    @property
    def location(self) -> Location:
        return self.sources[0].location.joined(*(source.location for source in self.sources[1:]))


def read_title_block(sheet: Sheet, surroundings: Surroundings) -> tuple[TitleBlock, Mapping[str, Value]]:
    """Return the fields of the fullest title block, and for each the texts that it was read from."""
    captions = {text: found for text in sheet.texts if (found := caption_of(text.text))}
    values: dict[str, Value] = {}
    if block := _fullest_block(captions):
        values = _Block(block, captions, surroundings).values()
    if "material" not in values and (stated := _stated_material(sheet.texts)):
        values["material"] = stated
    for field, stand_in in (("number", "part_number"), ("title", "description"), ("revision", "version")):
        if other := values.pop(stand_in, None):
            values.setdefault(field, other)
    return TitleBlock(**{field: value.text for field, value in values.items()}), values


def _fullest_block(captions: Mapping[Text, Caption]) -> list[Text]:
    """Return the captions round the one that has most unlike others close by, that one first."""
    texts = list(captions)[:_MOST_CAPTIONS]
    best: tuple[float, list[Text]] = (0, [])
    for text in (text for text in texts if captions[text].meaning in (*FIELDS, *STAGES)):
        near = {other: away for other in texts if (away := _distance(text.location, other.location)) < _REACH}
        nearest = {other.text: near[other] for other in sorted(near, key=near.__getitem__, reverse=True)}
        weight = sum(1 - away / _REACH for away in nearest.values())
        if len(nearest) >= _FEWEST_CAPTIONS and weight > best[0]:
            best = weight, sorted(near, key=near.__getitem__)
    return best[1]


def _distance(one: Location, other: Location) -> float:
    """A title block is wide and low, so a step up counts double."""
    if one.layout != other.layout or not one.text_height or abs(math.remainder(one.rotation - other.rotation, 360)) > 1:
        return math.inf
    along, across = one.offset((other.x, other.y))
    return math.hypot(along, 2 * across) / one.text_height


def _stated_material(texts: Sequence[Text]) -> Value | None:
    """Of a line such as `Material: C45` anywhere on the sheet, unless there are several."""
    stated = {
        found.value: text
        for text in texts
        if ":" in text.text or "：" in text.text
        for line in text.text.split("\n")
        if (found := caption_of(line)) and found.meaning == "material" and found.colon and found.value
    }
    return next((Value(value, (text,)) for value, text in stated.items()), None) if len(stated) == 1 else None


def _fits(field: str, value: str) -> bool:
    if field == "scale":
        return bool(_RATIO.fullmatch(value)) or "no_scale" in glossary("title_block").meanings(value)
    if field in ("revision", "version"):
        return bool(_REVISION.fullmatch(value))
    wanted = str.isdigit if field in ("number", "part_number") else str.isalnum
    return any(map(wanted, value)) and len(value) <= _LONGEST_VALUE


class _Block:
    def __init__(self, block: Sequence[Text], captions: Mapping[Text, Caption], surroundings: Surroundings) -> None:
        view = View(surroundings, block[0].location)
        box = bounds_of(view.seen(corner for text in block for corner in text.location.corners()))
        self._form = Form(view, grown(box, _MARGIN))
        self._block = block
        # Without a colon, `Scale bar` may be a title: it is a caption only if its value is one.
        self._captions = {text: found for text, found in captions.items() if self._is_caption(found)}

    def values(self) -> dict[str, Value]:
        values: dict[str, Value] = {}
        for field, value in (*self._captioned(), *self._by_standard(), *self._uncaptioned()):
            is_free = not any(set(value.sources) & set(other.sources) for other in values.values())
            if field not in values and is_free and _fits(field, value.text):
                values[field] = value
        return values

    @staticmethod
    def _is_caption(found: Caption) -> bool:
        if found.colon or not found.value:
            return True
        return any(map(str.isdigit, found.value)) or (found.meaning == "revision" and _fits("revision", found.value))

    def _with_meaning(self, *meanings: str) -> list[Text]:
        return [text for text in self._block if text in self._captions and self._captions[text].meaning in meanings]

    def _captioned(self) -> Iterator[tuple[str, Value]]:
        is_ruled = any(map(self._form.cell_of, self._block))
        for text in self._with_meaning(*FIELDS):
            field, written, _ = self._captions[text]
            cell = self._form.cell_of(text)
            if written:
                value = Value(" ".join(written.split()), (text,)) if cell or not is_ruled else None
            else:
                value = self._by_cell(field, text, cell) if cell else None if is_ruled else self._on_line(text)
            if value:
                yield field, value

    def _by_cell(self, field: str, caption: Text, cell: Bounds) -> Value | None:
        """In the caption's own cell, else in one to its right or below it that has no caption."""
        form, box = self._form, self._form.boxes[caption]
        inside = form.texts_in(cell)
        if len(rivals := [text for text in inside if text in self._captions]) > 1:
            return self._value([text for text in inside if self._caption_before(text, rivals) is caption], caption)
        if len(inside) > 1:
            return self._value([text for text in inside if text is not caption], caption)
        left, right, below = form.beside(cell, right=-1), form.beside(cell, right=1), form.beside(cell, up=-1)
        after_head = bool(left and level_with(left, cell) and self._head_in(left) not in (None, OTHER))
        if right and level_with(right, cell) and not after_head and (value := self._free(right, caption)):
            return value
        row = [text for text in self._with_meaning(LIST_HEAD) if abs(centre(form.boxes[text])[1] - centre(box)[1]) < 1]
        may_head_list = field != "scale" and (row or after_head)
        return self._free(below, caption) if below and in_column_with(below, cell) and not may_head_list else None

    def _caption_before(self, text: Text, captions: Sequence[Text]) -> Text | None:
        """Of the captions that share a cell, the closest one to the left of the text or above it."""
        left, bottom, right, top = self._form.boxes[text]
        boxes = {caption: self._form.boxes[caption] for caption in captions if text not in captions}
        before = [caption for caption, box in boxes.items() if box[0] < right and box[3] > bottom]
        return min(before, key=lambda each: abs(boxes[each][0] - left) + 4 * abs(boxes[each][3] - top), default=None)

    def _head_in(self, cell: Bounds) -> str | None:
        """The meaning of a caption that has the cell to itself."""
        texts = self._form.texts_in(cell)
        found = self._captions.get(texts[0]) if len(texts) == 1 else None
        return found.meaning if found and not found.value else None

    def _free(self, cell: Bounds | None, caption: Text) -> Value | None:
        """The contents of a cell that has no caption."""
        texts = self._form.texts_in(cell)
        return None if any(text in self._captions for text in texts) else self._value(texts, caption)

    def _on_line(self, caption: Text) -> Value | None:
        _, bottom, right, top = self._form.boxes[caption]
        boxes = self._form.boxes
        after = [text for text, box in boxes.items() if box[1] < top and box[3] > bottom and box[0] > right - 1]
        first = min(after, key=lambda text: boxes[text][0], default=None)
        if first is None or first in self._captions or boxes[first][0] - right > _WIDEST_GAP:
            return None
        return self._value([first], caption)

    def _value(self, texts: Sequence[Text], caption: Text) -> Value | None:
        """The lines in the largest lettering."""
        height = max((text.location.text_height for text in texts), default=0)
        if not texts or height < _SMALLEST_VALUE * caption.location.text_height:
            return None
        lines = tuple(text for text in texts if text.location.text_height >= _SAME_LETTERING * height)
        return Value(" ".join(word for line in lines for word in line.text.split()), lines)

    def _by_standard(self) -> Iterator[tuple[str, Value]]:
        """GOST 2.104 and GB/T 10609.1 give number, title and material no caption, but a place by that of the stage."""
        form = self._form
        for stage in self._with_meaning(*STAGES)[:1]:
            if not (cell := form.cell_of(stage)):
                continue
            above = form.beside(cell, up=1)
            if self._captions[stage].meaning == "gost_stage":
                title = form.beside(cell, right=-1)
                cells = {"number": above, "title": title, "material": title and form.beside(title, up=-1)}
            else:
                scale = next(map(form.cell_of, self._with_meaning("scale")), None)
                title = scale and form.beside(scale, right=1)
                cells = {"material": above, "title": title, "number": title and form.beside(title, up=-1)}
            for field, place in cells.items():
                texts = [text for text in form.texts_in(place) if text not in self._captions]
                if (value := self._value(texts, stage)) and not has_meaning(value.text, "firm"):
                    yield field, value

    def _uncaptioned(self) -> Iterator[tuple[str, Value]]:
        form = self._form
        loose = [text for text in form.boxes if text not in self._captions]
        ratios = [text for text in loose if _fits("scale", text.text) and set(text.text) & {":", "："}]
        if len(ratios := [text for text in ratios if form.cell_of(text)]) == 1:
            yield "scale", Value(ratios[0].text, (ratios[0],))
        if any(self._heads_no_list(text) for text in self._with_meaning("title", "description")):
            return
        cells = [form.cell_of(text) for text in loose if caption_of(text.tag) == Caption("title")]
        # A small block starts with the title, in a cell that is higher than the captioned row to its right.
        for cell in filter(None, map(form.cell_of, self._with_meaning("number", "scale"))):
            first = form.beside(cell, right=-1)
            if first and level_with((0, cell[1], 0, first[3]), cell) and not level_with(first, cell):
                before = form.beside(first, right=-1)
                cells += [] if before and self._head_in(before) else [first]
        for value in filter(None, (self._free(cell, self._block[0]) for cell in cells)):
            if any(map(str.isalpha, value.text)) and not has_meaning(value.text, "firm"):
                yield "title", value

    def _heads_no_list(self, caption: Text) -> bool:
        middle = centre(self._form.boxes[caption])[1]
        return all(abs(centre(self._form.boxes[head])[1] - middle) >= 1 for head in self._with_meaning(LIST_HEAD))
