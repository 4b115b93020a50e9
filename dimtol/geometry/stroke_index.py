"""Indexes a sheet's strokes by place, for each layout when it is first asked for."""

from collections.abc import Sequence

import numpy as np
import shapely

from dimtol.model.location import Bounds, bounds_of, overlap
from dimtol.model.sheet import Geometry, Stroke


class Linework:
    def __init__(self, geometry: Geometry) -> None:
        self.geometry = geometry
        self._trees: dict[str, shapely.STRtree] = {}
        self._strokes: dict[tuple[str, int], tuple[Stroke, Bounds] | None] = {}

    def near(self, layout: str, bounds: Bounds) -> list[Stroke]:
        """The strokes whose bounding boxes meet the bounds, in the file's order."""
        if layout not in self._trees:
            diagonals = np.asarray(self.geometry.extents(layout), dtype=float).reshape(-1, 2, 2)
            self._trees[layout] = shapely.STRtree(np.asarray(shapely.linestrings(diagonals)))
        numbers = sorted(self._trees[layout].query(shapely.linestrings([bounds[:2], bounds[2:]])).tolist())
        found = (self._decoded(layout, number) for number in numbers)
        return [stroke for stroke, box in filter(None, found) if overlap(box, bounds)]

    def _decoded(self, layout: str, number: int) -> tuple[Stroke, Bounds] | None:
        if (layout, number) not in self._strokes:
            stroke = self.geometry.stroke(layout, number)
            self._strokes[layout, number] = stroke and (stroke, bounds_of(stroke.points))
        return self._strokes[layout, number]


def line_strings(strokes: Sequence[Stroke]) -> list[shapely.LineString]:
    if not strokes:
        return []
    points = np.array([point for stroke in strokes for point in stroke.points])
    owners = np.repeat(np.arange(len(strokes)), [len(stroke.points) for stroke in strokes])
    return list(np.atleast_1d(np.asarray(shapely.linestrings(points, indices=owners))))
