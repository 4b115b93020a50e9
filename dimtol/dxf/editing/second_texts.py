"""Tells where a CAD program stores a text twice. Values typed into one of the two would be missing from the other."""

from collections import Counter
from contextlib import suppress
from functools import cached_property

from dimtol.dxf.editing.objects import Objects
from dimtol.dxf.scene import DIMENSIONS, MULTILEADERS, Scene
from dimtol.dxf.tags import DamagedRecordError

_HOLDS_THE_TEXT = ("ACAD_FIELD", "ACAD_MLATT")  # a field's code, and a multi-line attribute before R2018
_CONTEXT = "OBJECTCONTEXTDATA"  # in the type of what an annotative object holds for each of its scales


class SecondTexts:
    def __init__(self, scene: Scene, objects: Objects) -> None:
        self._scene, self._index, self._objects = scene, scene.index, objects

    def __contains__(self, record: int) -> bool:
        kind, owned = self._index.types[record], self._objects.owned(record)
        scales = sum(_CONTEXT in self._index.types[child] for _, child in owned)
        if any(name in _HOLDS_THE_TEXT for name, _ in owned):
            return True
        if kind in DIMENSIONS:
            return scales > 1 or self._shares_its_text(record)
        return kind in MULTILEADERS and scales > 0

    def _shares_its_text(self, dimension: int) -> bool:
        return any(
            self._references[placement.records[0]] > 1
            for placement in self._scene.dimension_block(self._index.fields(dimension))
            if self._scene.records(placement, ("TEXT", "MTEXT"))
        )

    @cached_property
    def _references(self) -> Counter[int]:
        """How many dimensions and block references show each block, by its first entity."""
        counts: Counter[int] = Counter()
        for record, kind in enumerate(self._index.types):
            if kind in DIMENSIONS or kind == "INSERT":
                with suppress(DamagedRecordError):
                    if block := self._scene.block_of(self._index.fields(record)):
                        counts[block.entities.start] += 1
        return counts
