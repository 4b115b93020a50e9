"""Finds things by their bounds, while more of them are added."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Generic, TypeVar

import numpy as np

from dimtol.geometry.box_index import BoxIndex
from dimtol.model.location import Bounds

Item = TypeVar("Item")

_SMALL_INDEX = 256  # to build one anew costs less than to ask one more


class GrowingIndex(Generic[Item]):
    """A BoxIndex cannot grow, so there are several, and those of like size are merged."""

    def __init__(self, parts: Sequence[tuple[BoxIndex, list[Item]]] = ()) -> None:
        self.parts = list(parts)

    def __iter__(self) -> Iterator[Item]:
        return (item for _, items in self.parts for item in items)

    def add(self, bounds: Sequence[Bounds], items: Iterable[Item]) -> None:
        boxes, all_items = np.array(bounds, float).reshape(-1, 4), list(items)
        while self.parts and len(self.parts[-1][1]) <= max(len(all_items), _SMALL_INDEX):
            index, others = self.parts.pop()
            boxes, all_items = np.concatenate([index.boxes, boxes]), others + all_items
        self.parts.append((BoxIndex(boxes), all_items))

    def meeting(self, bounds: Bounds) -> list[Item]:
        return [items[at] for index, items in self.parts if items for at in index.meeting(bounds).tolist()]
