"""Finds the things nearest to a point, with a k-d tree. Points are complex numbers."""

import math
from collections.abc import Iterable
from heapq import heappop, heappush
from typing import Generic, TypeVar

from dimtol.model.location import Bounds, bounds_of

Thing = TypeVar("Thing")

_LEAF = 16  # points that are quicker to look through than to split


class Nearest(Generic[Thing]):
    def __init__(self, entries: Iterable[tuple[complex, Thing]]) -> None:
        self._entries = list(entries)
        self._boxes: dict[tuple[int, int], Bounds] = {}
        """Round each stretch of the entries that is a branch of the tree."""
        if len(self._entries) > _LEAF:
            self._split(0, len(self._entries))

    def to(self, point: complex, count: int) -> list[tuple[float, Thing]]:
        """Return up to `count` things with their distances, the nearest first."""
        found: list[tuple[float, int]] = []
        entries, reach, x, y = self._entries, math.inf, point.real, point.imag
        pending = [(0.0, 0, len(entries))]
        while pending and pending[0][0] < reach:
            _, start, end = heappop(pending)
            if end - start <= _LEAF:
                found = sorted(found + [(abs(entries[at][0] - point), at) for at in range(start, end)])[:count]
                reach = found[-1][0] if len(found) == count else reach
                continue
            for half in (start, (start + end) // 2), ((start + end) // 2, end):
                left, bottom, right, top = self._boxes[half]
                dx = left - x if x < left else x - right if x > right else 0.0
                dy = bottom - y if y < bottom else y - top if y > top else 0.0
                heappush(pending, (math.hypot(dx, dy), *half))
        return [(distance, entries[at][1]) for distance, at in found]

    def _split(self, start: int, end: int) -> None:
        part = self._entries[start:end]
        left, bottom, right, top = self._boxes[start, end] = bounds_of((at.real, at.imag) for at, _ in part)
        if end - start > _LEAF:
            upright = top - bottom > right - left
            self._entries[start:end] = sorted(part, key=lambda entry: entry[0].imag if upright else entry[0].real)
            self._split(start, (start + end) // 2)
            self._split((start + end) // 2, end)
