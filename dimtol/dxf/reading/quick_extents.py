"""Takes a box round a line entity from its bytes, at a fraction of the cost of decoding it."""

import math
import re
from itertools import chain

from dimtol.dxf.read_limits import MAX_COORDINATE
from dimtol.dxf.records import RecordIndex
from dimtol.model.location import Bounds

# A value can look like a group code. That adds a point, and so only makes the box larger.
_POINT = re.compile(rb"\n *1[0-3]\r?\n(?=(.*)\n *2[0-3]\r?\n(.*))")
# A spline stays among its control points. Its groups 12 and 13 are directions.
_SPLINE_POINT = re.compile(rb"\n *1[01]\r?\n(?=(.*)\n *2[01]\r?\n(.*))")
# Lines and arcs as nearly every program writes them. A pattern that starts with a longer literal is found sooner.
_USUAL_LINE = re.compile(rb"\n 10\r?\n(.*)\n 20\r?\n(.*)\n(?: 30\r?\n.*\n)? 11\r?\n(.*)\n 21\r?\n(.*)")
_USUAL_ARC = re.compile(rb"\n 10\r?\n(.*)\n 20\r?\n(.*)\n(?: 30\r?\n.*\n)? 40\r?\n(.*)")
_RADIUS = re.compile(rb"\n *40\r?\n(?=(.*))")
_BULGED_OR_TURNED = re.compile(rb"\n *(?:42\r?\n(?![-+ 0.]*\r?\n)|230\r?\n(?! *1[.0]*\r?\n))")
_FEWEST_POINTS = {"LWPOLYLINE": 2, "POLYLINE": 2, "SOLID": 3, "TRACE": 3, "ARC": 1, "CIRCLE": 1, "SPLINE": 2}


def quick_extent(index: RecordIndex, record: int) -> Bounds | None:
    """Never too small, and in its block's coordinates. None where the entity must be decoded to tell."""
    try:
        box = _extent(index, record)
    except ValueError:
        return None
    # NaN fails the comparison.
    return box if box and abs(box[0]) + abs(box[1]) + abs(box[2]) + abs(box[3]) < MAX_COORDINATE else None


def _extent(index: RecordIndex, record: int) -> Bounds | None:
    kind, (start, end) = index.types[record], index.span(record)
    if kind == "LINE":
        usual = _USUAL_LINE.search(index.data, start, end)
        x, y, other_x, other_y = map(float, usual.groups() if usual else chain(*_POINT.findall(index.data, start, end)))
        left, right = (x, other_x) if x < other_x else (other_x, x)
        return (left, y, right, other_y) if y < other_y else (left, other_y, right, y)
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
        while index.types[record + 1] == "VERTEX":
            record += 1
        first_point, end = end, index.span(record)[1]
    points = (_SPLINE_POINT if kind == "SPLINE" else _POINT).findall(index.data, first_point, end)
    if kind not in _FEWEST_POINTS or len(points) < _FEWEST_POINTS[kind]:
        return None
    if kind != "SPLINE" and _BULGED_OR_TURNED.search(index.data, start, end):
        return None
    xs, ys = [float(x) for x, _ in points], [float(y) for _, y in points]
    radii = _RADIUS.findall(index.data, start, end) if kind in ("ARC", "CIRCLE") else [b"0"]
    radius = max(abs(float(radius)) for radius in radii)
    return min(xs) - radius, min(ys) - radius, max(xs) + radius, max(ys) + radius
