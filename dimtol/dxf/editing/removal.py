"""Takes dimtol's own additions out of a drawing. What a person has edited since is theirs, and stays."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from dimtol.dxf.editing import marks
from dimtol.dxf.editing.coded_strings import CENTRED
from dimtol.dxf.editing.draw_order import restore_order
from dimtol.dxf.editing.edited_record import Draft
from dimtol.dxf.editing.edited_text import written_in
from dimtol.dxf.editing.handle_references import unlink_deleted
from dimtol.dxf.editing.lengthened_text import DIMENSION_FILL
from dimtol.dxf.editing.marks import Mark, checksum, read_mark
from dimtol.dxf.editing.new_entities import first_point
from dimtol.dxf.editing.splice import Splice
from dimtol.dxf.editing.style_overrides import change_back
from dimtol.dxf.reading.text_entities import read_text
from dimtol.dxf.records import RecordIndex
from dimtol.dxf.scene import DIMENSIONS, Scene
from dimtol.dxf.styles import OWN_LAYERS, Styles
from dimtol.dxf.tags import DamagedRecordError, Fields, Tag
from dimtol.model.edits import Earlier
from dimtol.model.errors import DrawingError
from dimtol.model.location import Location

_FOLLOWERS = ("VERTEX", "SEQEND")  # of dimtol's own entities
_PLACE = frozenset([*range(10, 40), 70])  # coordinates, and the flag of a dimension whose text was moved


class _Found(NamedTuple):
    record: int
    tags: list[Tag]
    fields: Fields
    mark: Mark | None

    @property
    def layer(self) -> str:
        return self.fields.get(8, "").strip().upper()

    @property
    def location(self) -> Location:
        x, y = self.fields.point(11 if self.fields[0].strip() in DIMENSIONS else 10)
        return Location(tuple(self.fields.get(5, "").upper().split()), "", x, y)


class Removal:
    earlier: dict[str, Earlier]
    """What earlier runs added, by its key."""

    def __init__(self, index: RecordIndex) -> None:
        self.earlier = {}
        self._index = index
        self._splice = Splice(index)
        self._staying: list[_Found] = []
        found = list(_mentioned(index))
        if any(entity.mark and entity.mark.version > marks.VERSION for entity in found):
            raise DrawingError("a newer dimtol annotated it. Update dimtol to annotate it again.")
        self._restore_texts(
            {entity.record: entity for entity in found if entity.mark and not entity.mark.is_own_entity}
        )
        self._delete_figures(found)
        restore_order(self._splice)
        unlink_deleted(self._splice)

    def data(self, *, with_tables: bool) -> bytes | None:
        """None where there is nothing to take out. The layers hold a person's settings, so a refresh keeps them."""
        if with_tables:
            used = {entity.layer for entity in self._staying} | {self._index.header("$CLAYER").upper()}
            self._splice.unregister("LAYER", [name for name in self._unreferenced_layers() if name not in used])
            if not any(entity.mark for entity in self._staying):
                self._splice.unregister("APPID", [marks.NAME])
        return bytes(self._splice) if self._splice else None

    def _restore_texts(self, marked: dict[int, _Found]) -> None:
        done = set()
        for host in [entity for entity in marked.values() if entity.mark and entity.mark.key]:
            block = self._block_records(host)
            self._restore(host, [marked[record] for record in block if record in marked], block)
            done |= {host.record, *block}
        for orphan in (entity for record, entity in marked.items() if record not in done):
            self._restore(orphan, [], [])

    def _restore(self, host: _Found, parts: Sequence[_Found], block: Sequence[int]) -> None:
        """`parts` are the marked records of a dimension's block. One that a CAD program rebuilt has none."""
        mark = host.mark or Mark()
        drafts = {entity.record: Draft(self._index, entity.record) for entity in (host, *parts)}
        is_ours = _take_out(drafts[host.record], mark.added)
        if mark.key:
            self.earlier[mark.key] = Earlier(mark.summary, host.location, not is_ours, mark.plan)
        if is_ours and block and not parts:
            self._take_out_of_rebuilt(block, mark.added)
        elif is_ours:
            for part in parts:
                _take_out(drafts[part.record], part.mark.added if part.mark else ())
            _change_back([(drafts[entity.record], entity.mark) for entity in (host, *parts) if entity.mark])
        if is_ours and mark.fill:
            change_back(drafts[host.record], *DIMENSION_FILL, mark.fill)
        for record, draft in drafts.items():
            draft.remove(draft.extended_data(marks.NAME))
            self._splice.replace(record, bytes(draft))

    def _take_out_of_rebuilt(self, block: Sequence[int], added: Sequence[str]) -> None:
        for record in block:
            if self._index.types[record] in ("TEXT", "MTEXT"):
                draft = Draft(self._index, record)
                if _take_out(draft, added):
                    self._splice.replace(record, bytes(draft))

    def _block_records(self, host: _Found) -> list[int]:
        is_dimension = self._index.types[host.record] in DIMENSIONS
        block = self._scene.dimension_block(host.fields) if is_dimension else []
        return [record for placement in block for record in placement.records]

    def _delete_figures(self, found: Sequence[_Found]) -> None:
        # LibreCAD drops extended data when it saves. Then only the layers tell what is dimtol's.
        marks_are_lost = not any(entity.mark for entity in found)
        figures: defaultdict[str, list[_Found]] = defaultdict(list)
        for entity in found:
            if entity.mark and entity.mark.is_own_entity:
                figures[entity.mark.key].append(entity)
            elif marks_are_lost and entity.layer in OWN_LAYERS:
                figures[entity.layer].append(entity)
            elif not entity.mark:
                self._staying.append(entity)
        for key, entities in figures.items():
            first, edited = entities[0], any(map(self._is_edited, entities))
            mark = first.mark or Mark(summary=f"everything on the layer {key}")
            x, y = first_point(first.fields)
            moved = mark.point and (x - mark.point[0], y - mark.point[1])
            self.earlier[key] = Earlier(mark.summary, first.location, edited, mark.plan, first.layer, mark.point, moved)
            if edited:
                self._staying += entities
            else:
                for entity in entities:
                    self._delete(entity.record)

    def _is_edited(self, entity: _Found) -> bool:
        wording = entity.mark.wording if entity.mark else ""
        return bool(wording) and wording != checksum(read_text(entity.tags, self._styles).text)

    def _delete(self, record: int) -> None:
        self._splice.delete(record)
        while self._index.types[record := record + 1] in _FOLLOWERS:
            self._splice.delete(record)

    def _unreferenced_layers(self) -> Iterator[str]:
        """A viewport in which a layer is frozen points to it."""
        index = self._index
        for name, record in index.table("LAYER").items():
            if name in OWN_LAYERS:
                handle = re.escape(index.fields(record).get(5, "").strip().encode())
                if not handle or not re.search(rb"[\r\n]3[3-6]\d\r?[\r\n]%b[\r\n]" % handle, index.data):
                    yield name

    @cached_property
    def _scene(self) -> Scene:
        return Scene(self._index)

    @cached_property
    def _styles(self) -> Styles:
        return Styles(self._index)


def _mentioned(index: RecordIndex) -> Iterator[_Found]:
    for record in marks.mentions(index):
        if index.types[record] not in _FOLLOWERS:
            with suppress(DamagedRecordError):
                tags = index.tags(record)
                yield _Found(record, tags, Fields.of(tags), read_mark(tags))


def _take_out(draft: Draft, added: Sequence[str]) -> bool:
    """All of the values, or none of them."""
    raw = draft.text
    for addition in (text for text in added if text != CENTRED):
        shorter = written_in(draft, raw).without(addition)
        if shorter is None:
            return False
        raw = shorter
    if added:
        draft.text = raw.removeprefix(CENTRED) if CENTRED in added else raw
    return True


def _change_back(edited: Sequence[tuple[Draft, Mark]]) -> None:
    """Unless a person has moved the text since: then it stays where they put it."""
    changes = [(draft, address, *values) for draft, mark in edited for address, values in mark.changed.items()]
    are_ours = [_is_same(draft.get(address) or "", new) for draft, address, new, _ in changes]
    is_unmoved = all(is_ours for change, is_ours in zip(changes, are_ours, strict=True) if change[1].code in _PLACE)
    for (draft, address, _, old), is_ours in zip(changes, are_ours, strict=True):
        if is_ours and (is_unmoved or address.code not in _PLACE):
            draft.set(address, old)


def _is_same(value: str, written: str) -> bool:
    try:
        return math.isclose(float(value), float(written), rel_tol=1e-12, abs_tol=1e-6)
    except ValueError:
        return value == written
