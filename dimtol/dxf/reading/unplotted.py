"""Tells why something on a visible layer does not reach the paper all the same."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dimtol.dxf.clipping import Boundary, encloses, polygon
from dimtol.dxf.scene import MODEL, Placement, Scene
from dimtol.dxf.tags import DamagedRecordError, Fields, points
from dimtol.dxf.transform import Transform
from dimtol.model.location import Location, bounds_of

_BODY = 0.4  # of a text's box, each way from its centre: the box is an estimate


class _Wipeout(NamedTuple):
    boundary: Boundary
    handles: tuple[str, ...]


class Masks:
    """A drawing's clipped blocks, viewports and wipeouts."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._freezes = any(viewport.frozen for viewport in scene.viewports)
        self._wipeouts: dict[str, list[_Wipeout]] = {}
        for placement in scene.placements if "WIPEOUT" in scene.index.types else ():
            self._wipeouts.setdefault(placement.layout, []).extend(self._read_wipeouts(placement))
        # With two sides negated, one comparison tests all four.
        self._sides = {
            layout: (np.array([bounds_of(wipeout.boundary) for wipeout in wipeouts]) * (1, 1, -1, -1)).T
            for layout, wipeouts in self._wipeouts.items()
            if wipeouts
        }

    def reason(self, box: Location, layer: str, placement: Placement) -> str:
        """Return why the text in this box does not plot, or nothing if it does."""
        centre = box.x, box.y
        if placement.clips and not all(encloses(clip, centre) for clip in placement.clips):
            return "clipped from its block"
        if self._freezes and box.layout == MODEL:
            # What no viewport looks at may be plotted from model space.
            over_it = [view for view in self._scene.viewports if not view.turn or view.paper_point(centre)]
            if over_it and all(layer.upper() in view.frozen for view in over_it):
                return "frozen in its viewport"
        if wipeouts := self._wipeouts.get(box.layout):
            is_past = self._sides[box.layout] < np.array((box.x, box.y, -box.x, -box.y)).reshape(4, 1)
            over_centre = np.logical_and.reduce(is_past).nonzero()[0].tolist()
            if any(self._covers(wipeouts[at], box) for at in over_centre):
                return "under a wipeout"
        return ""

    def _covers(self, wipeout: _Wipeout, box: Location) -> bool:
        body = (box.point(x * box.width, y * box.height) for x in (-_BODY, _BODY) for y in (-_BODY, _BODY))
        return all(encloses(wipeout.boundary, point) for point in body) and self._is_later(wipeout.handles, box.handles)

    def _is_later(self, one: tuple[str, ...], other: tuple[str, ...]) -> bool:
        """In the draw order of the innermost block that holds both. Attributes are drawn after their block."""
        first, second = next(pair for pair in zip(one[::-1], other[::-1], strict=False) if pair[0] != pair[1])
        index, order = self._scene.index, self._draw_order
        if index.types[index.record(second)] == "ATTRIB":
            return False
        if first in order or second in order:
            with suppress(ValueError):
                return int(order.get(first, first), 16) > int(order.get(second, second), 16)
        return index.record(first) > index.record(second)

    @cached_property
    def _draw_order(self) -> dict[str, str]:
        """The handle by which an entity is sorted, where it is not its own."""
        index, order = self._scene.index, dict[str, str]()
        for record in index.of_type("SORTENTSTABLE", "OBJECTS"):
            with suppress(DamagedRecordError):
                tags = [(code, value.strip().upper()) for code, value in index.tags(record)]
                order |= {own: sort for (code, own), (_, sort) in pairwise(tags) if code == 331}
        return order

    def _read_wipeouts(self, placement: Placement) -> Iterator[_Wipeout]:
        scene = self._scene
        for record in scene.records(placement, ("WIPEOUT",)):
            with suppress(DamagedRecordError):
                tags = scene.index.tags(record)
                fields = Fields.of(tags)
                # Corners are in pixels, from the centre of the top left one. Group 290 turns the mask inside out.
                place = Transform(*fields.point(11), *fields.point(12), *fields.point(10)).then(placement.transform)
                top = fields.number(23, 1) - 0.5
                boundary = tuple(place.point((x + 0.5, top - y)) for x, y in polygon(list(points(tags, 14))))
                if boundary and scene.shows(fields, placement) and not (fields.integer(290) or placement.clips):
                    handles = (scene.index.handle(record, fields), *placement.handles)
                    yield _Wipeout(boundary, handles)
