"""Measures how much line runs through each of many boxes, which is many times faster than shapely's overlay."""

import math
from array import array
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import numpy.typing as npt

from dimtol.geometry.turned_boxes import Numbers
from dimtol.model.location import Point

_NO_LENGTH = 1e-12


def segments_of(points: Sequence[Point], size: float = math.inf) -> bytes:
    """Return a line packed for `lengths_within`. Those of many lines are joined as bytes, which costs next to nothing.

    `size` is for a line that may be an arrowhead.
    """
    return array("d", [number for start, end in pairwise(points) for number in (*start, *end, size)]).tobytes()


def lengths_within(
    segments: bytes, centres: Numbers, halves: Numbers, rotation: float, largest_arrowhead: float
) -> tuple[Numbers, npt.NDArray[np.bool_]]:
    """Return for each box the length of the lines in it, and whether one is of an arrowhead.

    The boxes' `centres` and half sides are given as two rows. Each segment is clipped to each box (Liang and Barsky).
    """
    columns = np.frombuffer(segments).reshape(-1, 5).T
    starts, ends, sizes = columns[:2], columns[2:4], columns[4]
    if rotation:
        cos, sin = math.cos(math.radians(rotation)), math.sin(math.radians(rotation))
        axes = np.array([[cos, sin], [-sin, cos]])
        starts, ends, centres = axes @ starts, axes @ ends, axes @ centres
    lows, highs = centres - halves, centres + halves
    reaches = np.maximum(starts, ends, order="C") >= lows.min(axis=1, keepdims=True)
    reaches &= np.minimum(starts, ends, order="C") <= highs.max(axis=1, keepdims=True)
    near = (reaches[0] & reaches[1]).nonzero()[0]
    starts = starts.take(near, axis=1)
    steps = ends.take(near, axis=1) - starts
    rates = 1 / np.where(np.abs(steps) < _NO_LENGTH, _NO_LENGTH, steps)[:, None]
    first, second = (lows[..., None] - starts[:, None]) * rates, (highs[..., None] - starts[:, None]) * rates
    enters, leaves = np.minimum(first, second).max(axis=0, initial=0), np.maximum(first, second).min(axis=0, initial=1)
    lengths = np.maximum(leaves - enters, 0) * np.hypot(*steps)
    return lengths.sum(axis=1), lengths @ (sizes[near] < largest_arrowhead) > 0
