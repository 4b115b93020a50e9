"""Layers, line types, text styles and dimension styles."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import IntEnum
from fnmatch import fnmatchcase
from functools import cached_property

from dimtol.dxf.encoding import unescape
from dimtol.dxf.fonts import font_name, is_symbol_font
from dimtol.dxf.records import R12, RecordIndex
from dimtol.dxf.tags import DamagedRecordError, Fields, Tag, xdata
from dimtol.model.edits import Layer

OWN_LAYERS = frozenset(Layer)
_DATUM_ARROWHEAD = re.compile(rb"_(?i:datum(?:filled|blank))\s")
_NEVER_PLOTTED = ("DEFPOINTS", "*ADSK_CONSTRAINTS", "_ADSK_CONSTRAINTS", "ADSK_CONSTRAINTS")  # exports drop the star


class Dim(IntEnum):
    """Dimension variables by their group codes, which are the same in a style and in an override."""

    POST = 3
    APOST = 4
    SCALE = 40
    RND = 45
    TP = 47
    TM = 48
    TOL = 71
    LIM = 72
    SE1 = 75
    SE2 = 76
    ZIN = 78
    AZIN = 79
    TXT = 140
    ALTF = 143
    LFAC = 144
    GAP = 147
    ALTRND = 148
    ALT = 170
    ALTD = 171
    ADEC = 179
    UNIT = 270
    DEC = 271
    TDEC = 272
    ALTU = 273
    ALTTD = 274
    AUNIT = 275
    LUNIT = 277
    DSEP = 278
    SD1 = 281
    SD2 = 282
    TZIN = 284
    ALTZ = 285
    ALTTZ = 286
    TXSTY = 340
    LDRBLK = 341


# A value that a style leaves out has the imperial default. Those not listed are zero.
_DEFAULTS: dict[int, str] = {
    Dim.SCALE: "1",
    Dim.TXT: "0.18",
    Dim.ALTF: "25.4",
    Dim.LFAC: "1",
    Dim.GAP: "0.09",
    Dim.ALTD: "2",
    Dim.DEC: "4",
    Dim.TDEC: "4",
    Dim.ALTU: "2",
    Dim.ALTTD: "2",
    Dim.DSEP: "46",
}
# R12 has no such variables and follows the drawing's units.
_DRAWING_UNITS = {Dim.DEC: "$LUPREC", Dim.TDEC: "$LUPREC", Dim.LUNIT: "$LUNITS", Dim.ADEC: "$AUPREC"}


def _entries(index: RecordIndex, table: str) -> Iterator[tuple[str, list[Tag], Fields]]:
    for name, record in index.table(table).items():
        if name:  # a damaged entry has none
            tags = index.tags(record)
            yield name, tags, Fields.of(tags)


class Layers:
    """All names are in capitals."""

    def __init__(self, index: RecordIndex, ignored: Sequence[str] = ()) -> None:
        self._ignored = [pattern.upper() for pattern in ignored]
        self._frozen: set[str] = set()
        self._off: set[str] = set(_NEVER_PLOTTED)
        self._line_types: dict[str, str] = {}
        self._dashed = {name for name, _, fields in _entries(index, "LTYPE") if 49 in fields}
        self._hidden: dict[str, bool] = {}
        plotted = {}
        for name, _, fields in _entries(index, "LAYER"):
            self._line_types[name] = fields.get(6, "").upper()
            with suppress(DamagedRecordError):
                if fields.integer(70) & 1:
                    self._frozen.add(name)
                if fields.integer(62) < 0:
                    self._off.add(name)
                plotted[name] = fields.integer(290, 1)
        if any(plotted.values()):  # a file in which nothing plots has the flag by mistake
            self._off.update(name for name, plots in plotted.items() if not plots)

    def hides_block(self, name: str) -> bool:
        """A reference on a layer that is only switched off still shows what its block has on other layers."""
        if name in self._frozen or name in OWN_LAYERS:
            return True
        if not self._ignored:
            return False
        shown = unescape(name).upper()
        return any(shown == pattern or fnmatchcase(shown, pattern) for pattern in self._ignored)

    def hides(self, name: str) -> bool:
        if name not in self._hidden:
            self._hidden[name] = name in self._off or self.hides_block(name)
        return self._hidden[name]

    def is_dashed(self, line_type: str, layer: str) -> bool:
        return (self._line_types.get(layer) if line_type == "BYLAYER" else line_type) in self._dashed


class Styles:
    def __init__(self, index: RecordIndex) -> None:
        self._index = index
        self._fonts: dict[str, str] = {}
        self._width_factors: dict[str, float] = {}
        self._by_handle: dict[str, Fields] = {}
        for name, tags, fields in _entries(index, "STYLE"):
            # Inventor names the font only in the extended data.
            family = font_name(Fields.of(xdata(tags, "ACAD")).get(1000, ""))
            self._fonts[name] = family if is_symbol_font(family) else font_name(fields.get(3, "")) or family
            self._width_factors[name] = fields.cosmetic(41, 1.0)
            self._by_handle[fields.get(5, "").strip().upper()] = fields
        self._dimension_styles: dict[str, Fields] = {}

    def font(self, style: str) -> str:
        """Of a text style. QCAD and LibreCAD write the font's name where the style's belongs."""
        return self._fonts.get(style.strip().upper()) or font_name(style)

    def width_factor(self, style: str) -> float:
        return self._width_factors.get(style.strip().upper(), 1.0)

    def text_style(self, handle: str) -> Fields:
        return self._by_handle.get(handle.strip().upper()) or Fields()

    def dimension_style(self, tags: Sequence[Tag], fields: Fields) -> Fields:
        """The variables in force for a DIMENSION or TOLERANCE, by `Dim`: defaults, style, then overrides."""
        name = fields.get(3, "STANDARD").strip().upper()
        if name not in self._dimension_styles:
            record = self._dimension_records.get(name)
            stored = self._current_style if record is None else self._index.fields(record)
            self._dimension_styles[name] = Fields({**self._defaults, **stored})
        style = self._dimension_styles[name]
        return Fields({**style, **dict(_overrides(tags))}) if 1001 in fields else style

    def text_height(self, dimension_style: Fields) -> float:
        """A text style with a fixed height wins over DIMTXT."""
        fixed = self.text_style(dimension_style.get(Dim.TXSTY, "")).number(40)
        return fixed or dimension_style.number(Dim.TXT) * (dimension_style.number(Dim.SCALE) or 1.0) or 1.0

    def dimension_font(self, dimension_style: Fields) -> str:
        return self.font(self.text_style(dimension_style.get(Dim.TXSTY, "")).get(2, "STANDARD"))

    @cached_property
    def datum_arrowheads(self) -> frozenset[str]:
        """The handles of AutoCAD's two arrowhead blocks that are datum triangles."""
        records = self._index.search(_DATUM_ARROWHEAD, self._index.sections.get("TABLES", range(0)))
        return frozenset(self._index.fields(record).get(5, "").strip().upper() for record in records) - {""}

    @cached_property
    def _dimension_records(self) -> dict[str, int]:
        return self._index.table("DIMSTYLE")

    @cached_property
    def _defaults(self) -> dict[int, str]:
        defaults = dict(_DEFAULTS)
        if self._index.version <= R12:
            defaults |= {code: value for code, name in _DRAWING_UNITS.items() if (value := self._index.header(name))}
        return defaults

    @cached_property
    def _current_style(self) -> Fields:
        """The header's variables, for a dimension whose style is missing."""
        return Fields({code: value for code in Dim if (value := self._index.header(f"$DIM{code.name}"))})


def _overrides(tags: Sequence[Tag]) -> Iterator[Tag]:
    """They stand in pairs, the variable's code and then its value, between braces after `DSTYLE`."""
    data = xdata(tags, "ACAD")
    start = next((at for at, tag in enumerate(data) if tag[0] == 1000 and tag[1].strip() == "DSTYLE"), len(data))
    for (code, variable), (_, value) in zip(data[start + 2 :: 2], data[start + 3 :: 2], strict=False):
        if code != 1070 or not variable.strip().isdecimal():
            return
        yield int(variable), value
