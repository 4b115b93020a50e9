"""Indexes a sheet's strokes by place, for each layout when it is first asked for."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
import shapely

from dimtol.geometry.box_index import BoxIndex
from dimtol.model.location import Bounds, bounds_of
from dimtol.model.sheet import Geometry, Stroke


class Linework:
    def __init__(self, geometry: Geometry) -> None:
        self.geometry = geometry
        self._layouts: dict[str, tuple[BoxIndex, dict[int, tuple[Stroke, Bounds] | None]]] = {}

    def near(self, layout: str, bounds: Bounds) -> list[Stroke]:
        """Return the strokes whose bounding boxes meet the bounds, in the file's order."""
        index, decoded = self._layout(layout)
        left, bottom, right, top = bounds
        found = []
        for number in index.meeting(bounds).tolist():
            if number not in decoded:
                stroke = self.geometry.stroke(layout, number)
                decoded[number] = stroke and (stroke, bounds_of(stroke.points))
            if entry := decoded[number]:
                box = entry[1]
                if box[0] <= right and left <= box[2] and box[1] <= top and bottom <= box[3]:
                    found.append(entry[0])
        return found

    def boxes(self, layout: str) -> BoxIndex:
        """Return a box, which may be too large, for each number that `geometry.stroke` takes. Nothing is decoded."""
        return self._layout(layout)[0]

    def _layout(self, layout: str) -> tuple[BoxIndex, dict[int, tuple[Stroke, Bounds] | None]]:
        if layout not in self._layouts:
            self._layouts[layout] = BoxIndex(self.geometry.extents(layout)), {}
        return self._layouts[layout]


def line_strings(strokes: Sequence[Stroke]) -> list[shapely.LineString]:
    if not strokes:
        return []
    flat = chain.from_iterable(chain.from_iterable(stroke.points for stroke in strokes))
    points = np.fromiter(flat, float).reshape(-1, 2)
    owners = np.repeat(np.arange(len(strokes)), [len(stroke.points) for stroke in strokes])
    return list(np.atleast_1d(np.asarray(shapely.linestrings(points, indices=owners))))
