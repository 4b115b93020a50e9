"""Edits one text entity: a text, a dimension, or a text in a dimension's block."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from dimtol.dxf.editing.coded_strings import CENTRED, Written
from dimtol.dxf.editing.column_widths import COLUMN_SLACK, mask_slack
from dimtol.dxf.editing.edited_record import EMBEDDED_OBJECT, FILLED, MASK, Address, Draft, real
from dimtol.dxf.format_codes import mtext_lines
from dimtol.dxf.reading.dimension_entities import composed_lettering
from dimtol.dxf.reading.multileaders import read_multileader
from dimtol.dxf.reading.text_entities import Lettering, read_text
from dimtol.dxf.scene import DIMENSIONS, MULTILEADERS
from dimtol.dxf.styles import Styles
from dimtol.dxf.tags import number
from dimtol.dxf.transform import IDENTITY, Transform, object_plane
from dimtol.model.edits import Values
from dimtol.model.location import Point

_FORMATTED = frozenset({"MTEXT"}) | MULTILEADERS | DIMENSIONS
_PADDED = re.compile(r"^ {3}| {3}$")  # a mask would cover the blanks too
_MULTILEADER_FILL = 292
_COLUMN_WIDTH, _COLUMN_COUNT = 48, 76


def written_in(draft: Draft, raw: str) -> Written:
    return Written(raw, draft.kind in _FORMATTED)


class Piece:
    def __init__(self, draft: Draft, styles: Styles, transform: Transform = IDENTITY) -> None:
        self.draft = draft
        self.styles = styles
        self.transform = transform
        self.is_formatted = draft.kind in _FORMATTED
        self.added: list[str] = []
        """What was typed into it."""
        self._lettering: Lettering | None = None
        self._free_columns: list[Address] = []
        """The tags of its column's width, unless it wraps there."""

    @property
    def written(self) -> Written:
        return written_in(self.draft, self.draft.text)

    @property
    def lettering(self) -> Lettering:
        if self._lettering is None:
            self._lettering = self._read()
        return self._lettering

    def insert(self, positions: Sequence[int], values: Values, stacks: bool) -> None:
        """A text that fitted its column gets a wider one. One that wrapped before wraps anew."""
        written, raw, is_dimension = self.written, self.draft.text, self.draft.kind in DIMENSIONS
        # A paragraph with an alignment of its own would move with the column's edge.
        widths = {} if "\\p" in raw else self._lift_columns()
        for position in reversed(positions):
            self.added.append(written.addition(position, values, self._base_height(), stacks))
            raw = raw[:position] + self.added[-1] + raw[position:]
        if "\\S" in self.added[-1] and not is_dimension and "\\A" not in raw:
            self.added.append(CENTRED)
            raw = CENTRED + raw
        self.draft.text = raw
        self._lettering = None
        needed = self._needed_width()
        for address, width in widths.items():
            self.draft.set(address, real(needed) if number(width or "0") < needed else width)
        self._free_columns = list(widths)

    @property
    def is_masked(self) -> bool:
        fields = self.draft.fields()
        if self.draft.kind in MULTILEADERS:
            return bool(fields.integer(_MULTILEADER_FILL))
        return self.draft.kind == "MTEXT" and bool(fields.integer(90) & FILLED)

    @property
    def takes_mask(self) -> bool:
        """A tight one: the text must need no column. A frame round it has the same tags as a mask."""
        is_plain = self.draft.kind == "MTEXT" and not self.draft.fields().integer(90)
        return self.is_masked or (is_plain and bool(self._free_columns) and not _PADDED.search(self.written.printed))

    @property
    def has_columns(self) -> bool:
        """More than one. Before R2018 each is an entity of its own."""
        counts = [*self._embedded(72), *self._column_info(_COLUMN_COUNT)] if self.draft.kind == "MTEXT" else []
        return any(number(self.draft.get(address) or "0") > 1 for address in counts)

    def mask(self) -> None:
        if not self.is_masked:
            for code, value in MASK:
                self.draft.set_before_embedded(code, value)
            for address in self._free_columns:
                self.draft.set(address, real(self._needed_width()))

    def move(self, vector: Point) -> None:
        draft, fields = self.draft, self.draft.fields()
        if draft.kind in MULTILEADERS:
            plane, points = IDENTITY, [Address(12)]
        elif draft.kind == "MTEXT":
            # Since R2018 an embedded object repeats the point; programs disagree on its group code.
            repeats = (address for address in self._embedded(10, 11) if self._point(address) == fields.point(10))
            plane, points = IDENTITY, [Address(10), *repeats]
        else:
            plane = object_plane(fields)
            points = [Address(11)] if draft.kind in DIMENSIONS else [Address(10), Address(11)]
        x, y = plane.then(self.transform).local_vector(vector)
        for code, nth in points:
            draft.add(Address(code, nth), x)
            draft.add(Address(code + 10, nth), y)
        if self._lettering:
            box = self._lettering.box
            self._lettering = self._lettering._replace(box=replace(box, x=box.x + vector[0], y=box.y + vector[1]))

    def _read(self) -> Lettering:
        tags, kind = self.draft.tags(), self.draft.kind
        if kind in DIMENSIONS:
            return composed_lettering(self.styles, kind, tags)
        lettering = read_multileader(tags, self.styles)[0] if kind in MULTILEADERS else read_text(tags, self.styles)
        return lettering._replace(box=self.transform.location(lettering.box, (), ""))

    def _needed_width(self) -> float:
        if not self.is_masked:
            return COLUMN_SLACK * self.lettering.box.width / (self.transform.scale or 1.0)
        style, styles = self.draft.fields().get(7, "STANDARD"), self.styles
        lines = mtext_lines(self.draft.text, styles.font(style), self._base_height(), styles.width_factor(style))
        # Blanks round the text take room in the column too.
        return max(sum(run.width * mask_slack(run.font) for run in line) for line in lines)

    def _base_height(self) -> float:
        """Before any format code."""
        if self.draft.kind in DIMENSIONS:
            return self.styles.text_height(self.styles.dimension_style(self.draft.tags(), self.draft.fields()))
        return abs(number(self.draft.get(Address(41 if self.draft.kind in MULTILEADERS else 40)) or "0")) or 1.0

    def _lift_columns(self) -> dict[Address, str | None]:
        """Sets the widths at which it wraps to none, unless it does wrap. Returns what they were."""
        widths = {address: self.draft.get(address) for address in self._columns()}
        limiting = {address: width for address, width in widths.items() if number(width or "0")}
        height = self.lettering.box.height if limiting else 0.0
        for address in limiting:
            self.draft.set(address, "0")
        if not limiting or math.isclose(self._read().box.height, height):
            return widths
        for address, width in limiting.items():
            self.draft.set(address, width)
        return {}

    def _columns(self) -> list[Address]:
        """The tags that hold the width at which the text wraps."""
        if self.draft.kind != "MTEXT":
            return [Address(43)] if self.draft.kind in MULTILEADERS and self.draft.fields().number(43) else []
        return [Address(41), *self._embedded(40, 44), *self._column_info(_COLUMN_WIDTH)]

    def _column_info(self, name: int) -> list[Address]:
        """Before R2018 the columns are in AutoCAD's extended data, each value behind its group code."""
        tags, data = self.draft.tags(), self.draft.extended_data("ACAD")
        start = next((at + 1 for at in data if tags[at][1] == "ACAD_MTEXT_COLUMN_INFO_BEGIN"), data.stop)
        for at in range(start, data.stop - 1, 2):
            if tags[at][0] == 1070 and tags[at][1].strip() == str(name):
                code = tags[at + 1][0]
                return [Address(code, sum(other == code for other, _ in tags[: at + 1]))]
        return []

    def _embedded(self, *wanted: int) -> list[Address]:
        """Those of these tags that its embedded object has."""
        codes = [code for code, _ in self.draft.tags()]
        start = self.draft.first_of(EMBEDDED_OBJECT)
        return [Address(code, codes[:start].count(code)) for code in wanted if code in codes[start:]]

    def _point(self, address: Address) -> Point:
        x, y = (self.draft.get(Address(code, address.nth)) for code in (address.code, address.code + 10))
        return number(x or "0"), number(y or "0")
