"""Gives a scene's strokes and hatches, decoding each entity when it is first asked for."""

from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, islice

from dimtol.dxf.reading.hatch_entities import read_hatch
from dimtol.dxf.reading.line_entities import STROKES, read_stroke
from dimtol.dxf.reading.quick_extents import quick_extent
from dimtol.dxf.scene import Placement, Scene
from dimtol.dxf.tags import DamagedRecordError, Fields
from dimtol.dxf.transform import IDENTITY, object_plane
from dimtol.model.location import Bounds, bounds_of
from dimtol.model.sheet import Hatch, Stroke


class _Layout:
    def __init__(self, scene: Scene, layout: str) -> None:
        self._scene = scene
        self._layout = layout
        self._decoded: dict[int, Stroke | None] = {}

    def strokes(self, most: int | None = None) -> list[Stroke]:
        return list(islice(filter(None, map(self.stroke, range(self._firsts[-1]))), most))

    def stroke(self, number: int) -> Stroke | None:
        if number not in self._decoded:
            at = bisect_right(self._firsts, number) - 1
            placement, records = self._entities[at]
            self._decoded[number] = read_stroke(self._scene, placement, records[number - self._firsts[at]])
        return self._decoded[number]

    @cached_property
    def extents(self) -> Sequence[float]:
        index, extents = self._scene.index, array("d")
        in_blocks: dict[int, Bounds | None] = {}
        for first, (placement, records) in zip(self._firsts, self._entities, strict=False):
            for number, record in enumerate(records, first):
                if not placement.handles:
                    box = quick_extent(index, record)
                elif (box := in_blocks.get(record)) is None:
                    box = in_blocks[record] = quick_extent(index, record)
                if box is None:
                    stroke = self.stroke(number)
                    box = bounds_of(stroke.points) if stroke else (0.0, 0.0, 0.0, 0.0)
                elif placement.transform is not IDENTITY:
                    box = placement.transform.bounds(box)
                extents.extend(box)
        return extents

    @cached_property
    def hatches(self) -> list[Hatch]:
        return [hatch for placement in self._placements for hatch in _read_hatches(self._scene, placement)]

    @property
    def _placements(self) -> Iterator[Placement]:
        return (placement for placement in self._scene.placements if placement.layout == self._layout)

    @cached_property
    def _entities(self) -> list[tuple[Placement, Sequence[int]]]:
        return [(placed, array("q", self._scene.records(placed, STROKES))) for placed in self._placements]

    @cached_property
    def _firsts(self) -> list[int]:
        """The number of each placement's first entity, and then the count of all."""
        return list(accumulate((len(records) for _, records in self._entities), initial=0))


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

    def _of(self, layout: str) -> _Layout:
        if layout not in self._layouts:
            self._layouts[layout] = _Layout(self._scene, layout)
        return self._layouts[layout]


def _read_hatches(scene: Scene, placement: Placement) -> Iterator[Hatch]:
    for record in scene.records(placement, ("HATCH",)):
        try:
            tags = scene.index.tags(record)
            fields = Fields.of(tags)
            if scene.shows(fields, placement):
                handles = (fields.get(5, "").strip().upper() or f"#{record}", *placement.handles)
                hatch = read_hatch(tags, object_plane(fields).then(placement.transform), handles)
                if hatch.rings:
                    yield hatch
        except DamagedRecordError:
            continue
