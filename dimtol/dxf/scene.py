"""What the layouts reach: their own entities, and each block wherever it is inserted."""

import re
from array import array
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, filterfalse
from typing import NamedTuple

from dimtol.dxf.clipping import Boundary, read_clips
from dimtol.dxf.encoding import unescape
from dimtol.dxf.read_limits import MAX_ANNOTATIONS, MAX_BLOCK_DEPTH, MAX_ENTITIES
from dimtol.dxf.records import Block, RecordIndex
from dimtol.dxf.styles import Layers
from dimtol.dxf.tags import DamagedRecordError, Fields
from dimtol.dxf.transform import IDENTITY, Transform, angle_of, object_plane
from dimtol.dxf.viewports import read_viewports
from dimtol.model.errors import DrawingError
from dimtol.model.sheet import Viewport

MODEL = "Model"
REFERENCES = frozenset({"INSERT", "ACAD_TABLE"})
DIMENSIONS = frozenset({"DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION"})
MULTILEADERS = frozenset({"MULTILEADER", "MLEADER"})
_ANNOTATIONS = frozenset({"TEXT", "MTEXT", "ATTRIB", "ATTDEF", "TOLERANCE", "LEADER"}) | DIMENSIONS | MULTILEADERS
_FOLLOWERS = frozenset({"VERTEX", "ATTRIB", "SEQEND"})
_IN_PAPER_SPACE = re.compile(rb"67[ \t]*[\r\n]+[ \t]*1[ \t]*[\r\n]")
_SURELY_IN_PAPER_SPACE = re.compile(rb"67(?<= 67)\r?\n     1\r?\n *(?:8|410)\r?\n")  # padded as AutoCAD does
_PAPER_SPACE_NAME = re.compile(rb"\*(?i:paper_space)")


class Placement(NamedTuple):
    """Entities that share one way into a layout."""

    records: Sequence[int]
    layout: str
    transform: Transform = IDENTITY
    handles: tuple[str, ...] = ()
    """The enclosing references, from the inside out."""
    layer: str = "0"
    """What an entity on layer 0 inherits."""
    line_type: str = "BYLAYER"
    in_table: bool = False
    attributes: bool = False
    """The records are one reference's attributes. Among other records, attributes are to be passed over."""
    clips: tuple[Boundary, ...] = ()
    """In the layout's coordinates. Only what is inside all of them shows."""

    def layer_of(self, fields: Fields) -> str:
        layer = fields.get(8, "0").strip()
        return self.layer if layer == "0" else layer

    def line_type_of(self, fields: Fields) -> str:
        line_type = fields.get(6, "BYLAYER").upper()
        return self.line_type if line_type == "BYBLOCK" else line_type


class _Load(NamedTuple):
    entities: int
    annotations: int
    depth: int


@dataclass(slots=True)
class _Decoding:
    damaged: dict[int, tuple[str, str]]
    record: int
    layout: str

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if is_damage := isinstance(error, DamagedRecordError):
            self.damaged.setdefault(self.record, (self.layout, str(error)))
        return is_damage


class Scene:
    def __init__(self, index: RecordIndex, ignored_layers: Sequence[str] = ()) -> None:
        self.index = index
        self.layers = Layers(index, ignored_layers)
        self.damaged: dict[int, tuple[str, str]] = {}
        """Records that could not be decoded, each with its layout and the cause."""
        self.missing: dict[int, Placement] = {}
        """References to a block that is not in the file, or that is in another drawing."""
        self._pens: dict[tuple[str | None, ...], bool | None] = {}
        self._kept: dict[int, Fields] = {}
        self._loads: dict[str, _Load] = {}
        self.spaces = spaces = list(self._spaces())
        """The layouts' own entities."""
        self._refuse_past_bounds([self._load(space.records, ()) for space in spaces])
        self.viewports = [view for space in spaces if space.layout != MODEL for view in self._viewports(space)]
        frozen = [viewport.frozen for viewport in self.viewports]
        self._frozen_in_viewports = frozenset.intersection(*frozen) if frozen else frozenset()
        self._clips = read_clips(index)

    @cached_property
    def placements(self) -> list[Placement]:
        """The spaces and every block in them. Working them out adds to `damaged` and `missing`."""
        placements = [placement for space in self.spaces for placement in self.expanded(space)]
        self._kept.clear()
        return placements

    def shows(self, fields: Fields, placement: Placement) -> bool:
        layer = placement.layer_of(fields).upper()
        return not (self.layers.hides(layer) or self._no_viewport_shows(layer, placement) or fields.integer(60))

    def is_dashed(self, fields: Fields, placement: Placement) -> bool | None:
        """Return whether a line has gaps, or None if it does not show. Thousands of lines share each answer."""
        pen = fields.get(8), fields.get(6), fields.get(60), placement.layer, placement.line_type, placement.layout
        if pen not in self._pens:
            is_dashed = self.layers.is_dashed(placement.line_type_of(fields), placement.layer_of(fields).upper())
            self._pens[pen] = is_dashed if self.shows(fields, placement) else None
        return self._pens[pen]

    def records(self, placement: Placement, kinds: Container[str]) -> list[int]:
        types = self.index.types
        return [record for record in placement.records if types[record] in kinds]

    def decoding(self, record: int, layout: str) -> "_Decoding":
        """For a `with` statement: a damaged record is noted, and does not stop the others."""
        return _Decoding(self.damaged, record, layout)

    def block_of(self, fields: Fields) -> Block | None:
        return self.index.blocks.get(fields.get(2, "").strip().upper())

    def dimension_block(self, fields: Fields) -> list[Placement]:
        """The stored picture of a dimension, in the dimension's own coordinates. CAXA nests a block in it."""
        block = self.block_of(fields)
        if block is None:
            return []
        shift = Transform.placing(fields.point(12)) if any(fields.point(12)) else IDENTITY
        placement, types = Placement(block.entities, "", shift), self.index.types[block.begin : block.end]
        if len(types) <= MAX_ANNOTATIONS and REFERENCES.isdisjoint(types):
            return [placement]
        self._refuse_past_bounds([self._block_load(block, ())])
        return list(self.expanded(placement))

    def expanded(self, placement: Placement) -> Iterator[Placement]:
        """The placement itself, then those of the blocks in it."""
        yield placement
        for record in self.records(placement, REFERENCES):
            inner: list[Placement] = []
            with self.decoding(record, placement.layout):
                inner = self._inserted(record, placement)
            for child in inner:
                yield from self.expanded(child)

    def _no_viewport_shows(self, layer: str, placement: Placement) -> bool:
        return layer in self._frozen_in_viewports and placement.layout == MODEL

    def _viewports(self, space: Placement) -> list[Viewport]:
        """None for a layout that was never set up: a viewport on all of the model, and nothing else."""
        records = self.records(space, ("VIEWPORT",))
        viewports = list(read_viewports(self.index, space.layout, records))
        return viewports if len(records) < len(space.records) or any(view.frozen for view in viewports) else []

    def _inserted(self, record: int, outer: Placement) -> list[Placement]:
        fields = self._fields(record)
        layer = outer.layer_of(fields)
        if (
            self.layers.hides_block(layer.upper())
            or self._no_viewport_shows(layer.upper(), outer)
            or fields.integer(60)
        ):
            return []
        handles = (self.index.handle(record, fields), *outer.handles)
        # A converter puts a table back as a reference to its block.
        is_table = self.index.types[record] != "INSERT" or fields.get(2, "").strip().upper().startswith("*T")
        # Attributes follow their reference, and are in the same coordinates as it is.
        end = record + 1
        while end < len(self.index.types) and self.index.types[end] == "ATTRIB":
            end += 1
        attributes = outer._replace(records=range(record + 1, end), handles=handles, layer=layer, attributes=True)
        placements = [attributes] if attributes.records else []
        block = self.block_of(fields)
        header = self._fields(block.begin) if block else Fields()
        if block is None or (header.integer(70) & 4 and not block.entities):
            self.missing[record] = attributes
            return placements
        base = Transform(x=-header.number(10), y=-header.number(20))
        state = handles, layer, outer.line_type_of(fields), is_table or outer.in_table
        clip = self._clips.get(fields.get(360, "").strip().upper())
        for copy in reference_transforms(self.index.types[record], fields):
            transform = base.then(copy).then(outer.transform)
            clips = (*outer.clips, tuple(map(transform.point, clip))) if clip else outer.clips
            placements.append(Placement(block.entities, outer.layout, transform, *state, clips=clips))
        return placements

    def _types(self, records: Sequence[int]) -> list[str]:
        types = self.index.types
        return types[records.start : records.stop] if isinstance(records, range) else [types[at] for at in records]

    def _fields(self, record: int) -> Fields:
        """Of a reference or a block's header, which are looked at for each copy of the block that they are in."""
        if record not in self._kept:
            self._kept[record] = self.index.fields(record)
        return self._kept[record]

    def _spaces(self) -> Iterator[Placement]:
        index = self.index
        names = _layout_names(index)
        model, paper = self._model_and_paper()
        yield Placement(model, MODEL)
        if paper:
            yield Placement(paper, names.get("*PAPER_SPACE", "Layout1"))
        for key, block in index.blocks.items():
            space = key.replace("$", "*")
            if block.entities and space.startswith(("*MODEL_SPACE", "*PAPER_SPACE")):
                unnamed = "Layout1" if space == "*PAPER_SPACE" else block.name.lstrip("*$")
                yield Placement(block.entities, MODEL if space == "*MODEL_SPACE" else names.get(space, unnamed))

    def _model_and_paper(self) -> tuple[Sequence[int], Sequence[int]]:
        """The ENTITIES section holds model space, and the active paper space marked with group 67."""
        index, section = self.index, self.index.sections["ENTITIES"]
        marked = list(index.search(_IN_PAPER_SPACE, section))
        paper = set(index.search(_SURELY_IN_PAPER_SPACE, range(marked[0], marked[-1] + 1))) if marked else set()
        for record in marked:
            if record not in paper:
                with self.decoding(record, MODEL):
                    paper.update([record] if index.fields(record).integer(67) == 1 else [])
        paper = {record for record in paper if index.types[record] not in _FOLLOWERS}
        for record in list(paper):
            while index.types[record := record + 1] in _FOLLOWERS:
                paper.add(record)
        if not paper:
            return section, ()
        return array("q", filterfalse(paper.__contains__, section)), sorted(paper)

    def _load(self, records: Sequence[int], path: tuple[str, ...]) -> _Load:
        """What expanding these records would give, counted without doing it."""
        types, kinds = self.index.types, self._types(records)
        entities, annotations, depth = len(records), sum(map(_ANNOTATIONS.__contains__, kinds)), 0
        for record in compress(records, map(REFERENCES.__contains__, kinds)):
            with self.decoding(record, MODEL):
                fields = self._fields(record)
                if block := self.block_of(fields):
                    inner = self._block_load(block, path)
                    copies = _columns(fields) * _rows(fields) if types[record] == "INSERT" else 1
                    entities += copies * inner.entities
                    annotations += copies * (inner.annotations + 1)
                    depth = max(depth, inner.depth + 1)
        return _Load(entities, annotations, depth)

    def _block_load(self, block: Block, path: tuple[str, ...]) -> _Load:
        if block.name in path:
            name = unescape(block.name)
            raise DrawingError(f"the block {name} inserts itself. Run AUDIT in your CAD program and export again.")
        if len(path) > MAX_BLOCK_DEPTH:
            self._refuse_past_bounds([_Load(0, 0, len(path))])
        if block.name not in self._loads:
            self._loads[block.name] = self._load(block.entities, (*path, block.name))
        return self._loads[block.name]

    @staticmethod
    def _refuse_past_bounds(loads: Sequence[_Load]) -> None:
        advice = "Export only the sheets to be checked."
        if max(load.depth for load in loads) > MAX_BLOCK_DEPTH:
            raise DrawingError(f"blocks are nested more than {MAX_BLOCK_DEPTH} deep. Explode some and export again.")
        if sum(load.entities for load in loads) > MAX_ENTITIES:
            raise DrawingError(f"with its blocks expanded it has over {MAX_ENTITIES:,} entities. {advice}")
        if sum(load.annotations for load in loads) > MAX_ANNOTATIONS:
            raise DrawingError(f"it has over {MAX_ANNOTATIONS:,} texts, dimensions and block references. {advice}")


def reference_transforms(kind: str, fields: Fields) -> Iterable[Transform]:
    """Return where a block reference or a table puts its block: one for each copy, without the block's base point."""
    if kind == "INSERT":
        return _insert_transforms(fields)
    return [Transform.placing(fields.point(10), angle_of(fields.point(11)))]


def _columns(insert: Fields) -> int:
    return max(1, insert.integer(70))


def _rows(insert: Fields) -> int:
    return max(1, insert.integer(71))


def _insert_transforms(insert: Fields) -> Iterator[Transform]:
    """One for each copy: a reference can be an array."""
    turned = Transform.placing(insert.point(10), insert.number(50)).then(object_plane(insert))
    x_scale, y_scale = insert.number(41) or 1.0, insert.number(42) or 1.0
    for row in range(_rows(insert) if insert.number(45) else 1):
        for column in range(_columns(insert) if insert.number(44) else 1):
            yield Transform(x_scale, 0.0, 0.0, y_scale, column * insert.number(44), row * insert.number(45)).then(
                turned
            )


def _layout_names(index: RecordIndex) -> dict[str, str]:
    """The name on each layout's tab, by the name of its block."""
    blocks = {}
    for record in index.search(_PAPER_SPACE_NAME, index.sections.get("TABLES", range(0))):
        with suppress(DamagedRecordError):
            fields = index.fields(record)
            blocks[fields.get(5, "").strip().upper()] = fields.get(2, "").strip().upper()
    names = {}
    for record in index.of_type("LAYOUT", "OBJECTS"):
        last: dict[int, str] = {}
        with suppress(DamagedRecordError):
            last = dict(index.tags(record))
        if block := blocks.get(last.get(330, "").strip().upper()):
            names[block] = unescape(last.get(1, "")).strip() or block
    return names
