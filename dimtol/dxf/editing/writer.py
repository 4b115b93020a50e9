"""Carries out edits on the bytes of a drawing. Every record that is not edited stays as it is."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from dimtol.dxf.editing import marks
from dimtol.dxf.editing.draw_order import bring_to_front
from dimtol.dxf.editing.edited_record import Draft
from dimtol.dxf.editing.erasure import erase, retype
from dimtol.dxf.editing.handle_references import unlink_deleted
from dimtol.dxf.editing.lengthened_text import Host
from dimtol.dxf.editing.marks import Mark, checksum
from dimtol.dxf.editing.new_entities import COLOURS, Entity, Look, entity_of, first_point
from dimtol.dxf.editing.objects import Objects, owner_of, space_records
from dimtol.dxf.editing.second_texts import SecondTexts
from dimtol.dxf.editing.splice import Splice
from dimtol.dxf.editing.structure import FOLLOWERS, space_of
from dimtol.dxf.reading.dimension_text import decimal_mark
from dimtol.dxf.reading.line_entities import read_strokes
from dimtol.dxf.reading.text_entities import read_text
from dimtol.dxf.records import R12, RecordIndex
from dimtol.dxf.scene import DIMENSIONS, MODEL, MULTILEADERS, Scene
from dimtol.dxf.styles import Dim, Styles
from dimtol.dxf.tags import DamagedRecordError, Fields, Tag
from dimtol.model.drawing import Misprint
from dimtol.model.edits import Caption, Earlier, Erasure, Figure, Growth, Insertions, Lengthening
from dimtol.model.sheet import Dimension, Stroke

_BY_BLOCK, _BY_LAYER = 0, 256
_TEXT_COLOUR = 178  # DIMCLRT
_COLOUR_CODES = (62, 420)
_FIRST_WITH_MASKS = "AC1018"  # R2004


class Writer:
    """The handles are those of a Sheet that was read from the same index."""

    def __init__(self, index: RecordIndex) -> None:
        self.can_mask = index.version >= _FIRST_WITH_MASKS
        self._index = index
        self._objects = Objects(index)
        self._looks: dict[str, Look] = {}
        self._lengthened: dict[str, Host] = {}
        self._edited: dict[Lengthening, list[Draft]] = {}

    def growth(self, handle: str, insertions: Insertions) -> Growth | None:
        """What an entity would become. None where values cannot be typed into it."""
        try:
            if self._index.record(handle) in self._second_texts:
                return None
            self._lengthened[handle] = self._host(handle)
            growth = self._lengthened[handle].lengthen(insertions)
            return growth and growth._replace(takes_mask=growth.takes_mask and self._layout_record(handle) is not None)
        except DamagedRecordError:
            return None

    def drawn(self, dimension: Dimension) -> list[Stroke]:
        """The lines and arrowheads in the block of a dimension. None for one that is in a block itself."""
        handle, *references = dimension.location.handles
        with suppress(DamagedRecordError):
            block = [] if references else self._scene.dimension_block(self._index.fields(self._index.record(handle)))
            return [stroke for placement in block for stroke in read_strokes(self._scene, placement)]
        return []

    def look(self, handle: str) -> Look:
        """Of a dimension or text; for no handle, that of the standard style."""
        if handle not in self._looks:
            self._looks[handle] = Look(font=self._styles.font("STANDARD"), is_r12=self._index.version <= R12)
            if handle:
                with suppress(DamagedRecordError):
                    self._looks[handle] = self._look_of(self._host(handle))
        return self._looks[handle]

    def decimal_mark(self, handle: str) -> str:
        """That of a dimension's style."""
        tags = self._index.tags(self._index.record(handle))
        return decimal_mark(self._styles.dimension_style(tags, Fields.of(tags)))

    def erased(self, erasures: Iterable[Erasure]) -> bytes:
        splice = Splice(self._index)
        for erasure in erasures:
            with suppress(DamagedRecordError):
                if not any(self._index.record(handle) in self._second_texts for handle in erasure.handles):
                    erase(erasure, self._scene, self._styles, splice)
        unlink_deleted(splice)
        return bytes(splice)

    def retyped(self, cells: Mapping[str, Sequence[Misprint]]) -> tuple[bytes, list[str]]:
        """The drawing with the right numbers in these cells, and the handles of those that took them."""
        splice, done = Splice(self._index), []
        for handle, misprints in cells.items():
            with suppress(DamagedRecordError):
                if self._index.record(handle) not in self._second_texts and retype(
                    misprints, self._host(handle), splice
                ):
                    done.append(handle)
        return bytes(splice), done

    def written(
        self,
        lengthenings: Sequence[Lengthening],
        figures: Sequence[Figure],
        earlier: Mapping[str, Earlier],
        *,
        marked: bool = True,
    ) -> bytes:
        """Each lengthening is one that `growth` was last asked about for its entity. `marked` is for the figures."""
        splice = Splice(self._index)
        if lengthenings or figures:
            splice.register(marks.NAME, list(dict.fromkeys(figure.layer.value for figure in figures)))
        masked: defaultdict[int, list[str]] = defaultdict(list)
        for edit in lengthenings:
            for draft in self._carried_out(edit):
                splice.replace(draft.record, bytes(draft))
            if edit.masked and (block := self._layout_record(edit.location.handles[0])) is not None:
                masked[block].append(edit.location.handles[0])
        bring_to_front(splice, self._objects, masked)
        spaces = {layout: self._space(layout) for layout in {figure.location.layout for figure in figures}}
        for figure in figures:
            end, owner, space = spaces[figure.location.layout]
            look = self.look(figure.like)
            colour = [(62, COLOURS[figure.colour])] if figure.colour else look.colour
            common = [(100, "AcDbEntity"), *space, (8, figure.layer.value), *colour]
            for entity, mark in self._entities(figure, earlier.get(figure.key), marked=marked):
                splice.insert(end, entity.kind, owner, [*common, *entity.tags, *mark])
                for follower in entity.followers:
                    splice.insert(end, follower.kind, "", [*common, *follower.tags])
        return bytes(splice)

    def _carried_out(self, edit: Lengthening) -> list[Draft]:
        """Once, for all copies that have it."""
        if edit not in self._edited:
            host = self._lengthened.pop(edit.location.handles[0])
            host.settle(edit.shift)
            if edit.masked:
                host.mask()
            self._edited[edit] = list(host.marked(Mark(edit.key, edit.summary, plan=plan_of(edit), point=edit.home)))
        return self._edited[edit]

    def _layout_record(self, handle: str) -> int | None:
        """The block record of the layout in which an entity can be brought to the front, for a mask."""
        index = self._index
        if not self.can_mask or "#" in handle or "OBJECTS" not in index.sections or "ACAD" not in self._applications:
            return None
        owner = owner_of(index.tags(index.record(handle)))
        return self._objects.record(owner) if owner in self._space_records.values() else None

    def _entities(self, figure: Figure, earlier: Earlier | None, *, marked: bool) -> Iterator[tuple[Entity, list[Tag]]]:
        """Each with the tags of its mark."""
        look = self.look(figure.like)
        planned = [entity_of(part, look, (0.0, 0.0)) for part in figure.parts]
        point = first_point(Fields.of([(0, planned[0].kind), *planned[0].tags]))
        moved = earlier.moved_from(point) if earlier else None
        entities = [entity_of(part, look, moved) for part in figure.parts] if moved else planned
        if not marked:
            yield from ((entity, []) for entity in entities)
            return
        # A handle that is made up from a position in the file means nothing in the next version of it.
        subject = figure.like if "#" not in figure.like else ""
        mark = Mark(figure.key, figure.summary, subject=subject, plan=plan_of(figure), point=point)
        for part, entity in zip(figure.parts, entities, strict=True):
            if isinstance(part, Caption):
                mark = replace(mark, wording=checksum(read_text([(0, entity.kind), *entity.tags], self._styles).text))
            yield entity, mark.tags()
            mark = Mark(figure.key, subject=subject)

    def space_name(self, layout: str) -> str:
        """That of the layout's block."""
        last = self._last_entity(layout)
        return "*MODEL_SPACE" if last is None or layout == MODEL else space_of(self._index, last)

    def _space(self, layout: str) -> tuple[int, str, list[Tag]]:
        """The record before which a layout's new entities go, their owner, and the tags that put them on paper."""
        last = self._last_entity(layout)
        end = self._index.sections["ENTITIES"].stop if last is None else last + 1
        while self._index.types[end] in FOLLOWERS:
            end += 1
        return end, self._space_records.get(self.space_name(layout), ""), [] if layout == MODEL else [(67, "1")]

    def _last_entity(self, layout: str) -> int | None:
        spaces = (space for space in self._scene.spaces if space.layout == layout)
        records = next((space.records for space in spaces if space.records), ())
        return next((record for record in reversed(records) if self._index.types[record] not in FOLLOWERS), None)

    def _look_of(self, host: Host) -> Look:
        piece = max(host.stored, key=lambda piece: piece.lettering.box.width, default=host.entity)
        fields, styles = piece.draft.fields(), self._styles
        colours = [fields, host.entity.draft.fields()]
        if piece.draft.kind in DIMENSIONS:
            variables = styles.dimension_style(piece.draft.tags(), fields)
            style = styles.text_style(variables.get(Dim.TXSTY, "")).get(2, "")
            colours[0] = Fields({62: variables.get(_TEXT_COLOUR, str(_BY_BLOCK))})
        elif piece.draft.kind in MULTILEADERS:
            style = styles.text_style(fields.get(340, "")).get(2, "")
        else:
            style = fields.get(7, "").strip()
        if style.upper() not in self._text_styles:
            style = ""
        written = piece.written
        return Look(
            style,
            styles.font(style or "STANDARD"),
            abs(fields.number(41)) or 1.0 if piece.draft.kind == "TEXT" else styles.width_factor(style or "STANDARD"),
            written.pen_of_digits(),
            self._colour(colours),
            self._index.version <= R12,
        )

    def _colour(self, inside_out: Sequence[Fields]) -> list[Tag]:
        """Spelled out, as the new text is on another layer."""
        source = next((fields for fields in inside_out if fields.integer(62, _BY_LAYER) != _BY_BLOCK), Fields())
        if source and source.integer(62, _BY_LAYER) == _BY_LAYER and 420 not in source:
            names = (fields.get(8, "0").strip().upper() for fields in (source, inside_out[-1]))
            record = self._layers.get(next((name for name in names if name != "0"), "0"))
            source = Fields() if record is None else self._index.fields(record)
        return [(code, str(abs(source.integer(code)))) for code in _COLOUR_CODES if code in source]

    def _host(self, handle: str) -> Host:
        return Host(self._scene, self._styles, self._index.record(handle))

    @cached_property
    def _scene(self) -> Scene:
        return Scene(self._index)

    @cached_property
    def _second_texts(self) -> SecondTexts:
        return SecondTexts(self._scene, self._objects)

    @cached_property
    def _space_records(self) -> dict[str, str]:
        return space_records(self._index)

    @cached_property
    def _applications(self) -> dict[str, int]:
        return self._index.table("APPID")

    @cached_property
    def _styles(self) -> Styles:
        return Styles(self._index)

    @cached_property
    def _layers(self) -> dict[str, int]:
        return self._index.table("LAYER")

    @cached_property
    def _text_styles(self) -> dict[str, int]:
        return self._index.table("STYLE")


def plan_of(edit: Lengthening | Figure) -> str:
    """A checksum of its texts and their places, blind to how a CAD program rounds coordinates."""
    if isinstance(edit, Lengthening):
        return checksum(repr([tuple(values) for _, values in edit.insertions]) + "masked" * edit.masked)
    shapes: list[object] = [
        (part.text, part.values, part.box.x, part.box.y) if isinstance(part, Caption) else part for part in edit.parts
    ]
    shapes += ["masked" for part in edit.parts if isinstance(part, Caption) and part.masked]
    return checksum(re.sub(r"-?\d+\.\d{5,}(e-\d+)?", lambda number: f"{float(number[0]) + 1e-7:.3f}", repr(shapes)))
