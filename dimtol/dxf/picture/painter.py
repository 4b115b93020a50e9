"""Draws layouts straight from their records: each block once, and of a copy only the entities that differ."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from dimtol.dxf.clipping import read_clips
from dimtol.dxf.editing.objects import Objects, hexadecimal
from dimtol.dxf.editing.structure import FOLLOWERS
from dimtol.dxf.picture import leader_figures
from dimtol.dxf.picture.entity_figures import OUTLINED, entity_parts
from dimtol.dxf.picture.pens import Pen, Pens
from dimtol.dxf.picture.picture_parts import Clipped, Figure, Ink, Part, Plot, TooLargeError
from dimtol.dxf.picture.rebuilt_entities import rebuilt_dimension, tolerance_frame
from dimtol.dxf.records import Block
from dimtol.dxf.scene import DIMENSIONS, MULTILEADERS, REFERENCES, Scene, reference_transforms
from dimtol.dxf.styles import OWN_LAYERS, Styles
from dimtol.dxf.tags import DamagedRecordError, Fields
from dimtol.dxf.transform import IDENTITY, Transform, object_plane

MOST_POINTS = 3_000_000  # about 20 MB of SVG, which a browser still pans
_SHOWS_A_BLOCK = REFERENCES | DIMENSIONS
_BUILT = _SHOWS_A_BLOCK | MULTILEADERS | {"LEADER", "TOLERANCE"}
_ARROW = Figure.through([(0.0, 0.0), (-1.0, 0.165), (-1.0, -0.165)], Ink.SOLID)
_EXTERNAL = 4  # a block's flag
_RANK = re.compile(rb"[\r\n]331\s+([0-9A-Fa-f]+)\s+5\s+([0-9A-Fa-f]+)")


class Drawn(NamedTuple):
    """One entity."""

    handle: str
    parts: Sequence[Part] = ()
    layers: Sequence[frozenset[str]] = ()
    left_out: Sequence[str] = ()
    points: int = 0


@dataclass
class Memory:
    """What the painters of a drawing and of its copies share."""

    entities: dict[Pen, dict[bytes, Drawn]] = field(default_factory=dict)
    """By the pen that it inherits, and by its bytes with the number of its block."""
    blocks: dict[tuple[bytes, tuple[int, ...]], int] = field(default_factory=dict)
    """A number for each block, by its bytes and the numbers of the blocks in it."""
    block_names: dict[bytes, str] = field(default_factory=dict)
    """Of the block that a record shows."""


class Painter:
    def __init__(self, scene: Scene, memory: Memory) -> None:
        self._scene, self._index, self._memory = scene, scene.index, memory
        self._styles, self._pens = Styles(scene.index), Pens(scene)
        self._blocks: dict[tuple[str, Pen], Plot] = {}
        self._numbers: dict[str, int] = {}
        self._layers: dict[str, frozenset[str]] = {}

    def entities(self, records: Iterable[int], pen: Pen) -> list[Drawn]:
        """In their draw order. `pen` is what they inherit."""
        data, starts, types = self._index.data, self._index.starts, self._index.types
        known, found, points = self._memory.entities.setdefault(pen, {}), [], 0
        for record in records:
            if (kind := types[record]) in FOLLOWERS:
                continue
            end = record + 1
            while types[end] in FOLLOWERS:
                end += 1
            key = data[starts[record] : starts[end]]
            if kind in _SHOWS_A_BLOCK:
                key += b"%d" % self._block_number(record)
            if (drawn := known.get(key)) is None:
                drawn = known[key] = self._drawn(record, pen)
            found.append(drawn)
            if (points := points + drawn.points) > MOST_POINTS:
                raise TooLargeError
        ranks = self._ranks
        if ranks and any(drawn.handle in ranks for drawn in found):
            found.sort(key=lambda drawn: (len(rank := ranks.get(drawn.handle, drawn.handle)), rank))
        return found

    def _drawn(self, record: int, outer: Pen) -> Drawn:
        kind = self._index.types[record]
        try:
            fields = self._index.fields(record)
            handle, pen = fields.get(5, "").strip().upper(), self._pens.of(fields, outer)
            if kind in _BUILT:
                plot = self._built(record, fields, pen)
                return Drawn(handle, plot.parts, plot.layers, plot.left_out, sum(map(_points, plot.parts)))
            parts = entity_parts(self._index, record, fields, pen, self._styles) if pen.shows else []
        except TooLargeError:
            raise
        except Exception:  # one odd entity must not cost the whole picture
            return Drawn("", left_out=[kind])
        if parts is None:
            return Drawn(handle, left_out=[kind])
        layers = self._layers.get(pen.layer) or self._layers.setdefault(pen.layer, frozenset([pen.layer]))
        left_out = [kind] if kind in OUTLINED and parts else ()
        return Drawn(handle, parts, [layers] * len(parts), left_out, sum(map(_points, parts)))

    def _built(self, record: int, fields: Fields, pen: Pen) -> Plot:
        """An entity that shows blocks, or that a CAD program builds when it opens the file."""
        kind, plot = self._index.types[record], Plot()
        if kind in REFERENCES:
            # On a layer that is only switched off, it still shows what its block has on other layers.
            if not fields.integer(60) and (pen.layer in OWN_LAYERS or not self._scene.layers.hides_block(pen.layer)):
                self._add_reference(plot, record, fields, pen)
        elif pen.shows and kind in DIMENSIONS:
            self._add_dimension(plot, record, fields, pen)
        elif pen.shows and kind == "TOLERANCE":
            plot.add(tolerance_frame(self._scene, self._styles, record), pen.layer)
        elif pen.shows:
            self._add_leader(plot, record, fields, pen)
        return plot

    def _add_reference(self, plot: Plot, record: int, fields: Fields, pen: Pen) -> None:
        kind, block = self._index.types[record], self._scene.block_of(fields)
        header = self._index.fields(block.begin) if block else Fields()
        if block is None or (header.integer(70) & _EXTERNAL and not block.entities):
            plot.left_out.append(kind)
        else:
            content, base = self._block(block, pen), Transform(x=-header.number(10), y=-header.number(20))
            if clip := self._clips.get(fields.get(360, "").strip().upper()):
                content = Plot([Clipped(Figure.through(clip), content.parts)], [frozenset()], [], content.left_out)
            copies = list(reference_transforms(kind, fields))
            if len(copies) * sum(map(_points, content.parts)) > MOST_POINTS:
                raise TooLargeError
            for copy in copies:
                plot.insert(content, base.then(copy), pen.layer)
        while self._index.types[record := record + 1] == "ATTRIB":
            plot.insert(joined([self._drawn(record, pen)]), IDENTITY, pen.layer)

    def _add_dimension(self, plot: Plot, record: int, fields: Fields, pen: Pen) -> None:
        block = self._scene.block_of(fields)
        if block is None or not block.entities:
            plot.add(rebuilt_dimension(self._scene, self._styles, record, pen.layout), pen.layer)
            return
        height = self._styles.text_height(self._styles.dimension_style(self._index.tags(record), fields))
        shift = Transform.placing(object_plane(fields).point(fields.point(12))) if any(fields.point(12)) else IDENTITY
        plot.insert(self._block(block, pen._replace(text_height=height)), shift, pen.layer)

    def _add_leader(self, plot: Plot, record: int, fields: Fields, pen: Pen) -> None:
        tags = self._index.tags(record)
        if self._index.types[record] == "LEADER":
            parts, symbols = leader_figures.leader(tags, fields, self._styles)
        else:
            parts, symbols = leader_figures.multileader(tags, self._styles)
        for handle, place in symbols:
            entry = self._objects.record(handle) if hexadecimal(handle) else None
            if block := entry and self._scene.block_of(self._index.fields(entry)):
                plot.insert(self._block(block, pen), place, pen.layer)
            else:
                plot.add([_ARROW.moved(place)], pen.layer)
        plot.add(parts, pen.layer)

    def _block(self, block: Block, pen: Pen) -> Plot:
        if (block.name, pen) not in self._blocks:
            self._blocks[block.name, pen] = Plot()  # for a block that comes back to itself
            self._blocks[block.name, pen] = joined(self.entities(block.entities, pen))
        return self._blocks[block.name, pen]

    def _block_number(self, record: int) -> int:
        """The same in a drawing and its copy, as long as the block and those in it are."""
        index, raw, names = self._index, self._index.raw(record), self._memory.block_names
        if raw not in names:
            try:
                names[raw] = index.fields(record).get(2, "").strip().upper()
            except DamagedRecordError:
                names[raw] = ""
        name = names[raw]
        if name not in self._numbers and (block := index.blocks.get(name)):
            self._numbers[name] = 0  # for a block that comes back to itself
            inner = tuple(self._block_number(at) for at in block.entities if index.types[at] in _SHOWS_A_BLOCK)
            content = index.data[index.span(block.begin)[0] : index.span(block.end)[0]]
            self._numbers[name] = self._memory.blocks.setdefault((content, inner), len(self._memory.blocks) + 1)
        return self._numbers.get(name, 0)

    @cached_property
    def _ranks(self) -> dict[str, str]:
        """The handle by which an entity is sorted, where it is not its own."""
        tables = b"".join(map(self._index.raw, self._index.of_type("SORTENTSTABLE", "OBJECTS"))).upper()
        return {own.decode(): rank.decode() for own, rank in _RANK.findall(tables)}

    @cached_property
    def _clips(self) -> dict[str, tuple[tuple[float, float], ...]]:
        return read_clips(self._index)

    @cached_property
    def _objects(self) -> Objects:
        return Objects(self._index)


def joined(entities: Sequence[Drawn]) -> Plot:
    return Plot(
        [part for drawn in entities for part in drawn.parts],
        [layers for drawn in entities for layers in drawn.layers],
        left_out=[kind for drawn in entities for kind in drawn.left_out],
    )


def _points(part: Part) -> int:
    if isinstance(part, Figure):
        return len(part.points)
    return len(part.points) + sum(map(_points, part.parts)) if isinstance(part, Clipped) else 4
