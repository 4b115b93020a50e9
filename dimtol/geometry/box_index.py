"""Finds, among many upright boxes, those that meet a given one."""

from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from dimtol.model.location import Bounds

Numbers = NDArray[np.intp]

_MOST_COMPARED = 8000  # boxes: up to here, comparing with all of them is quicker than asking a tree
_MOST_PAIRS_COMPARED = 250_000


class BoxIndex:
    """A box is known by its number, which is its place in the order given."""

    def __init__(self, boxes: ArrayLike) -> None:
        self.boxes = np.asarray(boxes, dtype=float).reshape(-1, 4)

    def meeting(self, bounds: Bounds) -> Numbers:
        """Return the numbers of the boxes that touch or overlap the bounds, in order."""
        left, bottom, right, top = bounds
        if len(self.boxes) > _MOST_COMPARED:
            return np.sort(self._tree.query(shapely.linestrings([(left, bottom), (right, top)])))
        meets = self._sides <= np.array((right, top, -left, -bottom)).reshape(4, 1)
        numbers: Numbers = np.logical_and.reduce(meets).nonzero()[0]
        return numbers

    def pairs(self, boxes: NDArray[np.float64]) -> tuple[Numbers, Numbers]:
        """Return, for each two boxes that meet, the place of one among `boxes` and the number of the other."""
        if len(boxes) * len(self.boxes) <= _MOST_PAIRS_COMPARED:
            limits = (boxes[:, (2, 3, 0, 1)] * (1, 1, -1, -1)).T
            places, numbers = np.logical_and.reduce(self._sides[:, None, :] <= limits[:, :, None]).nonzero()
        else:
            places, numbers = self._tree.query(shapely.linestrings(boxes.reshape(-1, 2, 2)))
        return places, numbers

    @cached_property
    def _sides(self) -> NDArray[np.float64]:
        """With two sides negated, one comparison tests all four."""
        return np.ascontiguousarray((self.boxes * (1, 1, -1, -1)).T)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.linestrings(self.boxes.reshape(-1, 2, 2))))
