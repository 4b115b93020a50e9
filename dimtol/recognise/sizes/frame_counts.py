"""Gives the count that stands over a frame to the hole callout under it, as Inventor sets them out."""

from collections.abc import Sequence
from dataclasses import replace

from dimtol.model.callout import Kind
from dimtol.model.frame import Frame
from dimtol.model.location import Location
from dimtol.model.size import Size
from dimtol.recognise.sizes.text_neighbours import neighbours

_UNDER_FRAME = 1.5  # text heights


def with_frame_counts(sizes: Sequence[Size], frames: Sequence[Frame]) -> list[Size]:
    counted = [frame for frame in frames if frame.count > 1]
    holes = [
        size for size in sizes if size.count == 1 and not size.dimension and size.kind in (Kind.DIAMETER, Kind.THREAD)
    ]
    counts = {
        holes[hole].location: counted[frame].count
        for hole, frame in neighbours([size.location for size in holes], [f.location for f in counted], _UNDER_FRAME)
        if _is_under(holes[hole].location, counted[frame].location)
    }
    return [
        replace(size, count=count, callout=replace(size.callout, count=count))
        if size.count == 1 and (count := counts.get(size.location))
        else size
        for size in sizes
    ]


def _is_under(text: Location, frame: Location) -> bool:
    along, across = frame.offset((text.x, text.y))
    return across < 0 and abs(along) < max(text.width, frame.width) / 2
