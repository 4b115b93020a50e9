"""Reads the records of a file into a Sheet."""

import re
from collections.abc import Sequence
from functools import cached_property

from dimtol.dxf.editing.marks import Mark, homes, mentions, read_mark
from dimtol.dxf.fonts import text_width
from dimtol.dxf.format_codes import tolerance_rows
from dimtol.dxf.reading.dimension_entities import read_dimension
from dimtol.dxf.reading.lazy_geometry import SceneGeometry
from dimtol.dxf.reading.line_entities import STROKES
from dimtol.dxf.reading.lost_entities import lost_entities
from dimtol.dxf.reading.multileaders import read_multileader
from dimtol.dxf.reading.text_entities import Lettering, read_text, within_bounds
from dimtol.dxf.reading.unplotted import Masks
from dimtol.dxf.records import RecordIndex
from dimtol.dxf.scene import DIMENSIONS, MODEL, MULTILEADERS, REFERENCES, Placement, Scene
from dimtol.dxf.styles import OWN_LAYERS, Dim, Styles
from dimtol.dxf.tags import DamagedRecordError, Fields, Tag, number, points
from dimtol.dxf.transform import angle_of
from dimtol.model.location import Location, Point
from dimtol.model.sheet import Dimension, Leader, Opaque, Sheet, Text, ToleranceEntity, Units, Unplotted

_HOLDS_NO_TEXT = (
    STROKES
    | REFERENCES
    | {"VERTEX", "SEQEND", "POINT", "HATCH", "MPOLYGON", "VIEWPORT", "WIPEOUT", "XLINE", "RAY", "MLINE", "SHAPE"}
    | {"3DFACE", "3DLINE", "3DSOLID", "BODY", "REGION", "MESH", "HELIX", "LIGHT", "SECTIONOBJECT", "DRAWINGVIEW"}
)
_OPAQUE = {
    "IMAGE": "picture",
    "OLEFRAME": "embedded document",
    "OLE2FRAME": "embedded document",
    "PDFUNDERLAY": "underlay",
    "DWFUNDERLAY": "underlay",
    "DGNUNDERLAY": "underlay",
}
_HEADER_UNITS = {"1": Units.INCH, "4": Units.MM}
_MULTILEADER_ARROWHEAD = 342
_INVISIBLE, _CONSTANT = 1, 2  # attribute flags
# nan, inf, NaN, 1.#QNAN and 1e+300, by their first signs. Four such scans are quicker than one for all.
_SUSPECT_NUMBERS = {
    sign: re.compile(re.escape(sign) + rest)
    for sign, rest in {
        b"n": rb"(?:an|f)",
        b"N": rb"(?:aN|AN|F)",
        b"#": rb"(?<=\.#)",
        b"+": rb"(?<=[eE]\+)(?!0+\d?\s)",
    }.items()
}
# A constraint shows its parameter's name and formula. Only a file with constraints has them: gears have `d1=` too.
_CONSTRAINT = re.compile(r"(?:fx: ?)?[^\W\d]\w*=")
_COORDINATES = range(10, 39)


def read_sheet(index: RecordIndex, ignored_layers: Sequence[str] = ()) -> Sheet:
    return _Reader(Scene(index, ignored_layers)).sheet()


class _Reader:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.index = scene.index
        self.styles = Styles(scene.index)
        self.texts: list[Text] = []
        self.own_texts: list[Text] = []
        self.dimensions: list[Dimension] = []
        self.tolerances: list[ToleranceEntity] = []
        self.leaders: list[Leader] = []
        self.opaque: list[Opaque] = list(lost_entities(scene))
        self.unplotted: list[Unplotted] = []
        self.masks = Masks(scene)

    def sheet(self) -> Sheet:
        types = self.index.types
        layouts = {MODEL: None}
        stroke_count, own = 0, set(mentions(self.index))
        may_hold_text = {kind for kind in set(types) - _HOLDS_NO_TEXT if not kind.endswith("SURFACE")}
        for placement in self.scene.placements:
            strokes = self.scene.records(placement, STROKES)
            stroke_count += len(strokes) - len(own.intersection(strokes))
            for record in self.scene.records(placement, may_hold_text):
                with self.scene.decoding(record, placement.layout):
                    self._read(record, placement)
            # Every paper space has one viewport, which is the paper itself.
            if len(placement.records) > 1 or any(types[record] != "VIEWPORT" for record in placement.records):
                layouts[placement.layout] = None
        repairs = [*self.index.repairs, *self._account_for_the_rest()]
        return Sheet(
            tuple(layouts),
            tuple(self.texts),
            tuple(self.dimensions),
            tuple(self.tolerances),
            tuple(self.leaders),
            SceneGeometry(self.scene),
            tuple(self.opaque),
            _HEADER_UNITS.get(self.index.header("$INSUNITS")),
            stroke_count,
            tuple(repairs),
            tuple(self.own_texts),
            homes(self.index),
            tuple(self.scene.viewports),
            tuple(self.unplotted),
        )

    def _read(self, record: int, placement: Placement) -> None:
        kind = self.index.types[record]
        if kind == "ATTRIB" and not placement.attributes:
            return
        tags = self.index.tags(record)
        fields = Fields.of(tags)
        if not self.scene.shows(fields, placement):
            if kind in ("TEXT", "MTEXT") and fields.get(8, "").strip().upper() in OWN_LAYERS:
                self._add_own_text(record, tags, placement)
            return
        handles = (self.index.handle(record, fields), *placement.handles)
        if kind in DIMENSIONS:
            self._add_dimension(
                read_dimension(self.scene, self.styles, record, tags, fields, placement), fields, placement
            )
        elif kind in ("TEXT", "MTEXT"):
            self._add_text(read_text(tags, self.styles, fields=fields), fields, handles, placement)
        elif kind in ("ATTRIB", "ATTDEF"):
            # A definition prints only when it is constant; otherwise the reference carries the value.
            if not fields.integer(70) & _INVISIBLE and (kind == "ATTRIB" or fields.integer(70) & _CONSTANT):
                self._add_text(
                    read_text(tags, self.styles, fields=fields), fields, handles, placement, fields.get(2, "").strip()
                )
        elif kind == "TOLERANCE":
            self._add_tolerance(tags, fields, handles, placement)
        elif kind == "LEADER":
            arrowhead = self.styles.dimension_style(tags, fields).get(Dim.LDRBLK, "")
            self._add_leaders([list(points(tags, 10))], arrowhead, handles, placement)
        elif kind in MULTILEADERS:
            lettering, lines = read_multileader(tags, self.styles)
            self._add_text(lettering, fields, handles, placement)
            self._add_leaders(lines, fields.get(_MULTILEADER_ARROWHEAD, ""), handles, placement)
        else:
            location = Location(handles, placement.layout)
            if kind == "OLE2FRAME":
                (left, top), (right, bottom) = fields.point(10), fields.point(11)
                box = Location((), "", (left + right) / 2, (top + bottom) / 2, abs(right - left), abs(top - bottom))
                location = placement.transform.location(box, handles, placement.layout)
            self.opaque.append(Opaque(_OPAQUE.get(kind, "proxy entity"), location))

    def _add_text(
        self, lettering: Lettering, fields: Fields, handles: tuple[str, ...], placement: Placement, tag: str = ""
    ) -> None:
        if lettering.text:
            location = placement.transform.location(lettering.box, handles, placement.layout)
            layer = placement.layer_of(fields)
            if self._plots(lettering.text, location, layer, placement):
                self.texts.append(Text(lettering.text, location, layer, tag, lettering.underlined, placement.in_table))

    def _add_dimension(self, dimension: Dimension, fields: Fields, placement: Placement) -> None:
        if _CONSTRAINT.match(fields.get(1, "")) and self._has_constraints:
            self.unplotted.append(Unplotted(dimension.text, "dimensional constraint", dimension.location))
        elif self._plots(dimension.text, dimension.location, dimension.layer, placement):
            self.dimensions.append(dimension)

    @cached_property
    def _has_constraints(self) -> bool:
        return b"ASSOCDIMDEPENDENCYBODY" in self.index.data

    def _plots(self, text: str, location: Location, layer: str, placement: Placement) -> bool:
        if reason := self.masks.reason(location, layer, placement):
            self.unplotted.append(Unplotted(text, reason, location))
        return not reason

    def _add_own_text(self, record: int, tags: list[Tag], placement: Placement) -> None:
        fields, (text, box, _) = Fields.of(tags), read_text(tags, self.styles)
        location = placement.transform.location(box, (self.index.handle(record, fields),), placement.layout)
        self.own_texts.append(Text(text, location, fields[8].strip().upper(), (read_mark(tags) or Mark()).subject))

    def _add_leaders(
        self, lines: list[list[Point]], arrowhead: str, handles: tuple[str, ...], placement: Placement
    ) -> None:
        is_datum = bool(arrowhead) and arrowhead.strip().upper() in self.styles.datum_arrowheads
        self.leaders += (
            Leader(tuple(map(placement.transform.point, line)), handles, placement.layout, is_datum)
            for line in lines
            if len(line) > 1
        )

    def _add_tolerance(self, tags: list[Tag], fields: Fields, handles: tuple[str, ...], placement: Placement) -> None:
        style = self.styles.dimension_style(tags, fields)
        rows = tolerance_rows(within_bounds(fields.get(1, "")), self.styles.dimension_font(style))
        if not rows:
            return
        # The point is the middle of the first row's left edge. A row is two text heights high.
        unit = self.styles.text_height(style)
        width = unit * max(sum(text_width(cell) + 1 for cell in row) for row in rows)
        corner = Location((), "", *fields.point(10), rotation=angle_of(fields.point(11)))
        centre = corner.point(width / 2, unit * (1 - len(rows)))
        box = Location((), "", *centre, width, 2 * unit * len(rows), corner.rotation, unit)
        location = placement.transform.location(box, handles, placement.layout)
        if self._plots("\n".join(map("|".join, rows)), location, placement.layer_of(fields), placement):
            self.tolerances.append(ToleranceEntity(rows, location, placement.layer_of(fields)))

    def _account_for_the_rest(self) -> list[str]:
        """Lists as opaque what could not be read and may hold text. Returns a line on the line work left out."""
        index, scene = self.index, self.scene
        for record, placement in scene.missing.items():
            what = "external reference or missing block" if index.types[record] == "INSERT" else "table"
            self.opaque.append(Opaque(what, Location(placement.handles, placement.layout)))
        self._find_unusable_numbers()
        left_out = []
        for record, (layout, cause) in scene.damaged.items():
            kind = index.types[record]
            if kind in _HOLDS_NO_TEXT - REFERENCES:
                left_out.append(f"a {kind}, where {cause}")
            else:
                self.opaque.append(Opaque(f"damaged {kind} ({cause})", Location((self._name(record),), layout)))
        if len(left_out) > 1:
            return [f"{len(left_out)} damaged entities were left out, the first {left_out[0]}"]
        return [f"a damaged entity was left out: {what}" for what in left_out]

    def _name(self, damaged: int) -> str:
        try:
            return self.index.handle(damaged, self.index.fields(damaged))
        except DamagedRecordError:
            return f"#{damaged}"

    def _find_unusable_numbers(self) -> None:
        """In line work, which may never be decoded."""
        index = self.index
        for section in filter(None, (index.sections.get("BLOCKS"), index.sections["ENTITIES"])):
            start, end = index.starts[section.start], index.starts[section.stop]
            patterns = [pattern for sign, pattern in _SUSPECT_NUMBERS.items() if index.data.find(sign, start, end) >= 0]
            for record in sorted({record for pattern in patterns for record in index.search(pattern, section)}):
                if index.types[record] in STROKES or index.types[record] == "VERTEX":
                    with self.scene.decoding(record, MODEL):
                        for code, value in index.tags(record):
                            if code in _COORDINATES:
                                number(value)
