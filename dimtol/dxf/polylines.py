"""Reads the vertices of a POLYLINE, each of which is a record of its own."""

import re
from functools import lru_cache
from typing import NamedTuple

from dimtol.dxf.records import RecordIndex
from dimtol.dxf.tags import Fields, number
from dimtol.model.location import Point

CLOSED, THREE_DIMENSIONAL, MESH = 1, 8, 16 | 64  # a polyline's flags
_SPLINE_FRAME = 16  # a vertex that steers the curve and is not on it
# As nearly every program writes it: the names, the point, and then what else shapes it.
_USUAL_VERTEX = re.compile(
    rb"VERTEX\r?\n(?: *+(?:[568]|6[27]|100|3[37]0)\r?\n.*+\n)*+ *+10\r?\n(.*+)\n *+20\r?\n(.*+)\n(?: *+30\r?\n.*+\n)?+"
    rb"((?: *+[4-9][0-9]\r?\n[ -~]*+\r?\n)*+)(?= *+0\r?\n)"
)


class Vertex(NamedTuple):
    point: Point
    bulge: float = 0.0
    start_width: float = 0.0
    end_width: float = 0.0


def vertex_records(index: RecordIndex, polyline: int) -> range:
    end = polyline + 1
    while index.types[end] == "VERTEX":
        end += 1
    return range(polyline + 1, end)


def polyline_vertices(index: RecordIndex, polyline: int, fields: Fields) -> list[Vertex]:
    records, widths = vertex_records(index, polyline), (fields.cosmetic(40, 0.0), fields.cosmetic(41, 0.0))
    usual = _USUAL_VERTEX.findall(index.data, index.starts[records.start], index.starts[records.stop + 1])
    if len(usual) == len(records):
        found = [
            ((number(x.decode("latin-1")), number(y.decode("latin-1"))), _usual_shape(rest, widths))
            for x, y, rest in usual
        ]
    else:
        found = [(vertex.point(10), _shape(vertex, widths)) for vertex in map(index.fields, records)]
    return [Vertex(point, *shape) for point, shape in found if shape]


@lru_cache(maxsize=256)
def _usual_shape(tags: bytes, widths: Point) -> tuple[float, float, float] | None:
    lines = tags.decode().splitlines()
    return _shape(Fields.of(list(zip(map(int, lines[::2]), lines[1::2], strict=True))), widths)


def _shape(vertex: Fields, widths: Point) -> tuple[float, float, float] | None:
    """Return its bulge and its widths, or None for one that is not drawn."""
    if vertex.integer(70) & _SPLINE_FRAME:
        return None
    start, end = (vertex.cosmetic(code, 0.0) if code in vertex else usual for code, usual in enumerate(widths, 40))
    return vertex.number(42), start, end
