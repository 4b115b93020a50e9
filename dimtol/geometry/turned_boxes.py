"""The corners, bounds and polygons of text boxes at any rotation, with room round them."""

import math
from collections.abc import Sequence

import numpy as np
import numpy.typing as npt
import shapely

from dimtol.model.location import Bounds, Location, Point

Numbers = npt.NDArray[np.float64]
Shapes = npt.NDArray[np.object_]

_CORNERS = np.array([(1.0, -1, -1), (1, 1, -1), (1, 1, 1), (1, -1, 1), (1, -1, -1)])  # centre, along, across


def halves_of(sides: Numbers, unit: float, stretch: float, gaps: Point, reach: float) -> Numbers:
    """Half the widths and half the heights of boxes with their room."""
    return np.array([sides[0] / 2 * stretch + gaps[0] * unit, np.maximum(sides[1] / 2 + gaps[1] * unit, reach * unit)])


def upright_limits(centres: Numbers, halves: Numbers, rotation: float) -> tuple[Numbers, Numbers]:
    """The least and the greatest coordinates of turned boxes."""
    if rotation:
        cos, sin = abs(math.cos(math.radians(rotation))), abs(math.sin(math.radians(rotation)))
        halves = np.array([[cos, sin], [sin, cos]]) @ halves
    return centres - halves, centres + halves


def bounds_round(lows: Numbers, highs: Numbers) -> Bounds:
    (left, bottom), (right, top) = map(min, lows.tolist()), map(max, highs.tolist())
    return left, bottom, right, top


def stretched_bounds(box: Location, stretch: float) -> Bounds:
    along, across = box.width / 2 * stretch, box.height / 2
    cos, sin = abs(math.cos(math.radians(box.rotation))), abs(math.sin(math.radians(box.rotation)))
    wide, high = along * cos + across * sin, along * sin + across * cos
    return box.x - wide, box.y - high, box.x + wide, box.y + high


def corners_of(
    boxes: Sequence[Location], stretch: float = 1.0, gaps: Point = (0.0, 0.0), reach: float = 0.0
) -> Numbers:
    """Five for each box, the first repeated."""
    rows = []
    for box in boxes:
        cos, sin, unit = math.cos(math.radians(box.rotation)), math.sin(math.radians(box.rotation)), box.text_height
        along, across = box.width / 2 * stretch + gaps[0] * unit, max(box.height / 2 + gaps[1] * unit, reach * unit)
        rows.append((box.x, box.y, along * cos, along * sin, -across * sin, across * cos))
    return np.asarray(_CORNERS @ np.array(rows).reshape(-1, 3, 2))


def polygons_of(boxes: Sequence[Location], stretch: float = 1.0) -> Shapes:
    return np.asarray(shapely.polygons(corners_of(boxes, stretch)), dtype=object)
