"""Finds the things nearest to a point, with a k-d tree. Points are complex numbers."""

import math
from bisect import insort
from collections.abc import Iterable
from typing import Generic, TypeVar

Thing = TypeVar("Thing")

_LEAF = 8  # points that are quicker to look through than to split


class Nearest(Generic[Thing]):
    def __init__(self, entries: Iterable[tuple[complex, Thing]]) -> None:
        self._entries = list(entries)
        self._upright: dict[int, bool] = {}
        """By the index of each splitting point: whether it splits by y."""
        self._split(0, len(self._entries))

    def to(self, point: complex, count: int) -> list[tuple[float, Thing]]:
        """Return up to `count` things with their distances, the nearest first."""
        found: list[tuple[float, int]] = []
        entries, reach = self._entries, math.inf
        pending = [(0.0, 0, len(entries))]
        while pending:
            gap, start, end = pending.pop()
            if gap >= reach:
                continue
            middle = (start + end) // 2
            is_leaf = end - start <= _LEAF
            for index in range(start, end) if is_leaf else (middle,):
                if (distance := abs(entries[index][0] - point)) < reach:
                    insort(found, (distance, index))
                    if len(found) >= count:
                        del found[count:]
                        reach = found[-1][0]
            if not is_leaf:
                offset = point - entries[middle][0]
                side = offset.imag if self._upright[middle] else offset.real
                low, high = (start, middle), (middle + 1, end)
                pending += [(max(gap, abs(side)), *(high if side < 0 else low)), (gap, *(low if side < 0 else high))]
        return [(distance, entries[index][1]) for distance, index in found]

    def _split(self, start: int, end: int) -> None:
        if end - start > _LEAF:
            part = self._entries[start:end]
            xs, ys = [point.real for point, _ in part], [point.imag for point, _ in part]
            middle = (start + end) // 2
            upright = self._upright[middle] = max(ys) - min(ys) > max(xs) - min(xs)
            self._entries[start:end] = sorted(part, key=lambda entry: entry[0].imag if upright else entry[0].real)
            self._split(start, middle)
            self._split(middle + 1, end)
