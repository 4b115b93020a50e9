"""Reads the boundaries to which block references are clipped (XCLIP), and tests points against boundaries."""

from collections.abc import Sequence
from contextlib import suppress

from dimtol.dxf.records import RecordIndex
from dimtol.dxf.tags import DamagedRecordError, Fields, number, points
from dimtol.dxf.transform import Transform
from dimtol.model.location import Point

Boundary = tuple[Point, ...]
"""The corners of a polygon."""

_MATRICES = 24  # numbers: two matrices of 4 by 3, of which the first leads into the block


def read_clips(index: RecordIndex) -> dict[str, Boundary]:
    """Return each boundary in its block's coordinates, by the handle of its reference's extension dictionary."""
    filters = list(index.of_type("SPATIAL_FILTER", "OBJECTS"))
    owners: dict[str, str] = {}
    for record in index.of_type("DICTIONARY", "OBJECTS") if filters else ():
        with suppress(DamagedRecordError):
            fields = index.fields(record)
            owners[fields.get(5, "").strip().upper()] = fields.get(330, "").strip().upper()
    clips = {}
    for record in filters:
        with suppress(DamagedRecordError):
            tags = index.tags(record)
            fields, matrix = Fields.of(tags), [number(value) for code, value in tags if code == 40][-_MATRICES:]
            owner = owners.get(fields.get(330, "").strip().upper())
            # An inverted clip has a dictionary of its own, and a boundary that programs store in different ways.
            if owner and fields.integer(71, 1) and len(matrix) == _MATRICES and 360 not in fields:
                into_block = Transform(matrix[0], matrix[4], matrix[1], matrix[5], matrix[3], matrix[7])
                clips[owner] = tuple(map(into_block.point, polygon(list(points(tags, 10)))))
    return {owner: boundary for owner, boundary in clips.items() if boundary}


def polygon(corners: Sequence[Point]) -> Boundary:
    """Return the corners of a stored boundary, in which two points stand for a rectangle."""
    if len(corners) == 2:
        (left, bottom), (right, top) = corners
        return (left, bottom), (right, bottom), (right, top), (left, top)
    return tuple(corners) if len(corners) > 2 else ()


def encloses(boundary: Boundary, point: Point) -> bool:
    x, y = point
    edges = zip(boundary, (*boundary[1:], *boundary[:1]), strict=True)
    return (
        sum((y1 > y) != (y2 > y) and x < x1 + (x2 - x1) * (y - y1) / (y2 - y1) for (x1, y1), (x2, y2) in edges) % 2 == 1
    )
