"""Gives a scene's strokes and hatches, decoding each entity when it is first asked for."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import compress, islice

import numpy as np

from dimtol.dxf.reading.hatch_entities import read_hatch
from dimtol.dxf.reading.line_entities import STROKES, read_stroke
from dimtol.dxf.reading.quick_extents import Boxes, quick_extents
from dimtol.dxf.scene import Placement, Scene
from dimtol.dxf.tags import DamagedRecordError, Fields
from dimtol.dxf.transform import IDENTITY, Transform, object_plane
from dimtol.model.location import bounds_of
from dimtol.model.sheet import Hatch, Stroke

_PATTERNED = re.compile(rb"\n 70\r?\n *0\r?\n")


class _Layout:
    def __init__(self, scene: Scene, layout: str) -> None:
        self._scene = scene
        self._placements = [placement for placement in scene.placements if placement.layout == layout]
        self._records = array("q")
        self._firsts = [0]
        """The number of each placement's first entity, and then the count of all."""
        for placement in self._placements:
            self._records.fromlist(scene.records(placement, STROKES))
            self._firsts.append(len(self._records))
        self._decoded: dict[int, Stroke | None] = {}
        self._hatches: dict[int, Hatch | None] = {}

    def strokes(self, most: int | None = None) -> list[Stroke]:
        return list(islice(filter(None, map(self.stroke, range(self._firsts[-1]))), most))

    def stroke(self, number: int) -> Stroke | None:
        if number not in self._decoded:
            placement = self._placements[bisect_right(self._firsts, number) - 1]
            self._decoded[number] = read_stroke(self._scene, placement, self._records[number])
        return self._decoded[number]

    @cached_property
    def extents(self) -> Sequence[float]:
        records, places = np.unique(np.frombuffer(self._records, np.int64), return_inverse=True)
        boxes = quick_extents(self._scene.index, records.data)[places]  # Once for all the copies of a block.
        unknown = np.flatnonzero(np.isnan(boxes[:, 0]))
        self._move_into_layout(boxes)
        for number in unknown.tolist():
            stroke = self.stroke(number)
            boxes[number] = bounds_of(stroke.points) if stroke else 0.0
        return array("d", boxes.tobytes())

    def _move_into_layout(self, boxes: Boxes) -> None:
        """All at once, by a transform whose every number is an array with an entry for each box."""
        counts = np.diff(self._firsts)
        is_moved = np.array([placement.transform is not IDENTITY for placement in self._placements], bool)
        if is_moved.any():
            transforms = np.array([placement.transform for placement in compress(self._placements, is_moved)])
            each, moved = Transform(*np.repeat(transforms, counts[is_moved], axis=0).T), np.repeat(is_moved, counts)
            with np.errstate(all="ignore"):  # Nested blocks can scale past all bounds.
                boxes[moved] = np.column_stack(each.bounds(tuple(boxes[moved].T)))

    @cached_property
    def hatches(self) -> list[Hatch]:
        return list(filter(None, map(self._hatch, range(len(self._hatch_entities)))))

    @cached_property
    def fills(self) -> list[Hatch]:
        index = self._scene.index
        spans = enumerate(index.span(record) for _, record in self._hatch_entities)
        hatches = (self._hatch(number) for number, span in spans if not _PATTERNED.search(index.data, *span))
        return [hatch for hatch in hatches if hatch and hatch.solid]

    def _hatch(self, number: int) -> Hatch | None:
        if number not in self._hatches:
            self._hatches[number] = _read_hatch(self._scene, *self._hatch_entities[number])
        return self._hatches[number]

    @cached_property
    def _hatch_entities(self) -> list[tuple[Placement, int]]:
        return [(each, record) for each in self._placements for record in self._scene.records(each, ("HATCH",))]


class SceneGeometry:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._layouts: dict[str, _Layout] = {}

    def strokes(self, layout: str, most: int | None = None) -> Sequence[Stroke]:
        return self._of(layout).strokes(most)

    def extents(self, layout: str) -> Sequence[float]:
        return self._of(layout).extents

    def stroke(self, layout: str, number: int) -> Stroke | None:
        return self._of(layout).stroke(number)

    def hatches(self, layout: str) -> Sequence[Hatch]:
        return self._of(layout).hatches

    def fills(self, layout: str) -> Sequence[Hatch]:
        return self._of(layout).fills

    def _of(self, layout: str) -> _Layout:
        if layout not in self._layouts:
            self._layouts[layout] = _Layout(self._scene, layout)
        return self._layouts[layout]


def _read_hatch(scene: Scene, placement: Placement, record: int) -> Hatch | None:
    """None for one that is hidden, damaged or empty."""
    try:
        tags = scene.index.tags(record)
        fields = Fields.of(tags)
        if not scene.shows(fields, placement):
            return None
        handles = (fields.get(5, "").strip().upper() or f"#{record}", *placement.handles)
        hatch = read_hatch(tags, object_plane(fields).then(placement.transform), handles)
    except DamagedRecordError:
        return None
    return hatch if hatch.rings else None
