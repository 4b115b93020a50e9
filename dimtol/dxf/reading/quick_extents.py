"""Takes a box round each line entity from its bytes, at a fraction of the cost of decoding it."""

import math
import re
from array import array
from collections.abc import Iterable
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from dimtol.dxf.polylines import vertex_records
from dimtol.dxf.read_limits import MAX_COORDINATE
from dimtol.dxf.records import RecordIndex
from dimtol.model.location import Bounds, bounds_of

Boxes = NDArray[np.float64]
"""A row for each: left, bottom, right and top."""

_UNKNOWN = (math.nan,) * 4
# A value can look like a group code. That adds a point, and so only makes the box larger.
_POINT = re.compile(rb"\n *+1[0-3]\r?\n(?=(.*+)\n *+2[0-3]\r?\n(.*+))")
# A spline stays among its control points. Its groups 12 and 13 are directions.
_SPLINE_POINT = re.compile(rb"\n *+1[01]\r?\n(?=(.*+)\n *+2[01]\r?\n(.*+))")
# Lines and arcs as nearly every program writes them. A pattern that starts with a longer literal is found sooner.
_USUAL_LINE = re.compile(rb"\n 10\r?\n(.*+)\n 20\r?\n(.*+)\n(?: 30\r?\n.*+\n)? 11\r?\n(.*+)\n 21\r?\n(.*+)")
_USUAL_ARC = re.compile(rb"\n 10\r?\n(.*+)\n 20\r?\n(.*+)\n(?: 30\r?\n.*+\n)? 40\r?\n(.*+)")
_RADIUS = re.compile(rb"\n *40\r?\n(?=(.*+))")
_BULGED_OR_TURNED = re.compile(rb"\n *+(?:42\r?\n(?![-+ 0.]*+\r?\n)|230\r?\n(?! *1[.0]*\r?\n))")
_FEWEST_POINTS = {"LWPOLYLINE": 2, "POLYLINE": 2, "SOLID": 3, "TRACE": 3, "ARC": 1, "CIRCLE": 1, "SPLINE": 2}


def quick_extents(index: RecordIndex, records: Iterable[int]) -> Boxes:
    """Never too small, and in each block's coordinates. NaN where the entity must be decoded to tell."""
    data, types, starts, corners = index.data, index.types, index.starts, array("d")
    for record in records:
        try:
            if types[record] == "LINE" and (usual := _USUAL_LINE.search(data, starts[record], starts[record + 1])):
                corners.fromlist([float(usual[1]), float(usual[2]), float(usual[3]), float(usual[4])])
            else:
                corners.extend(_corners(index, record))
        except ValueError:
            corners.extend(_UNKNOWN)
    boxes = np.frombuffer(corners).reshape(-1, 4)
    boxes[:, :2], boxes[:, 2:] = np.minimum(boxes[:, :2], boxes[:, 2:]), np.maximum(boxes[:, :2], boxes[:, 2:])
    boxes[~(np.abs(boxes) < MAX_COORDINATE / 4).all(axis=1)] = math.nan
    return boxes


def _corners(index: RecordIndex, record: int) -> Bounds:
    """Return two opposite corners of its box."""
    kind, (start, end) = index.types[record], index.span(record)
    if kind == "LINE":
        x, y, other_x, other_y = map(float, chain(*_POINT.findall(index.data, start, end)))
        return x, y, other_x, other_y
    is_flat_arc = kind in ("ARC", "CIRCLE") and index.data.find(b"\n230", start, end) < 0
    if is_flat_arc and (usual := _USUAL_ARC.search(index.data, start, end)):
        x, y, radius = float(usual[1]), float(usual[2]), abs(float(usual[3]))
        return x - radius, y - radius, x + radius, y + radius
    if kind == "ELLIPSE":
        (a, b), (c, d) = _POINT.findall(index.data, start, end)
        x, y, radius = float(a), float(b), math.hypot(float(c), float(d))
        return x - radius, y - radius, x + radius, y + radius
    first_point = start
    if kind == "POLYLINE":  # Its own point is a dummy.
        first_point, end = end, index.starts[vertex_records(index, record).stop]
    points = (_SPLINE_POINT if kind == "SPLINE" else _POINT).findall(index.data, first_point, end)
    if kind not in _FEWEST_POINTS or len(points) < _FEWEST_POINTS[kind]:
        return _UNKNOWN
    if kind != "SPLINE" and _BULGED_OR_TURNED.search(index.data, start, end):
        return _UNKNOWN
    radius = max(map(abs, map(float, _RADIUS.findall(index.data, start, end)))) if kind in ("ARC", "CIRCLE") else 0.0
    return bounds_of([(float(x), float(y)) for x, y in points], radius)
