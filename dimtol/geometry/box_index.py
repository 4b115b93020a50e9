"""Finds, among many upright boxes, those that meet a given one."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dimtol.model.location import Bounds

Numbers = NDArray[np.intp]

# Up to these counts, comparing with every box is quicker than going by bundles.
_MOST_COMPARED = 12_000
_MOST_PAIRS_COMPARED = 250_000
_BUNDLE = 16  # boxes
_FAR_SIDES_NEGATED = (1, 1, -1, -1)  # so that one comparison tests all four


class BoxIndex:
    """A box is known by its number, which is its place in the order given."""

    def __init__(self, boxes: ArrayLike) -> None:
        self.boxes = np.asarray(boxes, dtype=float).reshape(-1, 4)

    def meeting(self, bounds: Bounds) -> Numbers:
        """Return the numbers of the boxes that touch or overlap the bounds, in order."""
        left, bottom, right, top = bounds
        limits = np.array((right, top, -left, -bottom)).reshape(4, 1)
        if len(self.boxes) <= _MOST_COMPARED:
            numbers: Numbers = np.logical_and.reduce(self._sides <= limits).nonzero()[0]
            return numbers
        near = self._bundles[self._coarse.meeting(bounds)].ravel()
        near = near[near >= 0]
        return np.sort(near[np.logical_and.reduce(self._sides.take(near, axis=1) <= limits)])

    def pairs(self, boxes: NDArray[np.float64]) -> tuple[Numbers, Numbers]:
        """Return, for each two boxes that meet, the place of one among `boxes` and the number of the other."""
        limits = (boxes[:, (2, 3, 0, 1)] * _FAR_SIDES_NEGATED).T
        is_few = len(self.boxes) <= _MOST_COMPARED and len(boxes) * len(self.boxes) <= _MOST_PAIRS_COMPARED
        if is_few or len(self.boxes) <= _BUNDLE:
            places, numbers = np.logical_and.reduce(self._sides[:, None, :] <= limits[:, :, None]).nonzero()
            return places, numbers
        places, bundles = self._coarse.pairs(boxes)
        near = self._bundles[bundles]
        meets = near >= 0
        for side, limit in zip(self._sides, limits, strict=True):
            meets &= side[near] <= limit[places, None]
        return places[meets.nonzero()[0]], near[meets]

    @cached_property
    def _sides(self) -> NDArray[np.float64]:
        return np.ascontiguousarray((self.boxes * _FAR_SIDES_NEGATED).T)

    @cached_property
    def _bundles(self) -> Numbers:
        """A row of numbers for each few neighbouring boxes, taken strip by strip. The last row is filled up with -1."""
        count = len(self.boxes)
        strips = np.empty(count, np.intp)
        strips[self.boxes[:, 0].argsort()] = np.arange(count) // (_BUNDLE * (math.isqrt(count // _BUNDLE) + 1))
        order = np.lexsort((self.boxes[:, 1], strips))
        return np.pad(order, (0, -count % _BUNDLE), constant_values=-1).reshape(-1, _BUNDLE)

    @cached_property
    def _coarse(self) -> "BoxIndex":
        """Of the boxes round the bundles."""
        sides = np.column_stack([np.fmin.reduce(side[self._bundles], axis=1) for side in self._sides])
        return BoxIndex(sides * _FAR_SIDES_NEGATED)
