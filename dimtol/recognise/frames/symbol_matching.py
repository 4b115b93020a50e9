"""Tells which frame symbol some strokes show, by matching them against the known shapes.

Ink is lines and filled polygons, upright. How it is divided into entities plays no part.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from dimtol.recognise.frames import symbol_shapes
from dimtol.recognise.frames.symbol_shapes import Figure

Ink = Sequence[BaseGeometry]
Spots = NDArray[np.intp]
"""Places on a square grid over a box, numbered column by column."""
Shapes = Callable[[], Iterator[tuple[str, Figure]]]
RING = "○"

# Distances are shares of the ink's box.
_STEPS = 40  # the fineness with which lines are sampled
_MOST_MEAN = 0.06
_MOST_STRAY = 0.19  # of any one point: a shape with a line more or less is another shape
_CLEAR_LEAD = 1.25  # how much farther the next sign must be
_FLAT = 0.18  # height over width, up to which ink is one level line
_HEAVIEST = 0.1  # half the width of a filled line; more is a blot
_BAR = 0.85  # how much of its box a part's hull fills when it has no arrowhead
_INSIDE_RING = 0.84
_FORK = 0.6
_SHORT_LIST = 30
_ASPECTS = {"⌭": (0.6, 1.8), "○": (0.75, 1.35), "◎": (0.75, 1.35), "⌖": (0.65, 1.5), "⌒": (0.18, 0.8), "⌓": (0.18, 0.8)}
_ANY_ASPECT = (0.18, 6.0)


def characteristic_sign(ink: Ink) -> str | None:
    """The sign of one of the 14 characteristics, also where left and right are mirrored."""
    whole = shapely.union_all(ink)
    left, bottom, right, top = whole.bounds
    if top - bottom < _FLAT * (right - left):
        is_one_line = _are_bars(whole) and len(_parts(whole)) == 1
        return "⏤" if is_one_line else None
    sign = _nearest(whole, symbol_shapes.characteristics)
    return _slanted_sign(sign, whole, ink) if sign in ("↗", "∥") else sign


def _slanted_sign(nearest: str, whole: BaseGeometry, ink: Ink) -> str | None:
    bars = len(_parts(whole)) if _are_bars(whole) else 0
    # A polyline's arrowhead is made by its widths, and leaves only a vertex on the line.
    has_vertex = not whole.area and len(np.unique(shapely.get_coordinates(ink), axis=0)) > 2 * bars
    if bars > 1:
        return "∥" if bars == 2 and not has_vertex else None
    if nearest == "∥":
        return "⌰"
    return "↗" if has_vertex or not bars else None


def mark_sign(ink: Ink) -> str | None:
    """Of ink beside a value or a datum: Ø, the letter of a circled modifier, or `RING` for a circle alone."""
    whole = shapely.union_all(ink)
    left, bottom, right, top = whole.bounds
    disc = shapely.Point((left + right) / 2, (bottom + top) / 2).buffer(_INSIDE_RING * (top - bottom) / 2)
    inner, outer = whole.intersection(disc), whole.difference(disc)
    if _nearest(outer, symbol_shapes.characteristics) == RING:
        if inner.is_empty:
            return RING
        if letter := _nearest(inner, symbol_shapes.letters):
            return letter
    return _nearest(whole, symbol_shapes.diameters)


def _nearest(ink: BaseGeometry, shapes: Shapes) -> str | None:
    if not ink.length:
        return None
    reach = 2 * float(shapely.minimum_bounding_radius(ink))
    if ink.area > _HEAVIEST * reach * ink.length:
        return None
    points = np.concatenate([_middle_line(part, reach / _STEPS / 2) for part in shapely.get_parts(ink)])
    if not len(points) or (size := np.ptp(points, axis=0)).min() < _FLAT * size.max() / 2:
        return None
    points = (points - points.min(axis=0)) / size
    for seen in (points, points * (-1, 1) + (1, 0)):
        if (name := _best(_spots(seen).tobytes(), round(float(size[1] / size[0]), 2), shapes)) is not None:
            return name or None
    return None


def _middle_line(part: BaseGeometry, step: float) -> NDArray[np.float64]:
    """Points along a line, or along the medial axis of a filled area, so that a glyph's weight does not count."""
    points = shapely.get_coordinates(shapely.segmentize(part, step))
    if not part.area:
        return points
    # Rounding, and a hair of noise, keep the diagram clear of points that coincide or lie on one circle.
    sites = np.unique(np.round(points / step, 2), axis=0)
    sites = (sites + 1e-3 * np.sin(np.arange(sites.size) ** 2).reshape(-1, 2)) * step
    nodes = shapely.get_coordinates(shapely.voronoi_polygons(shapely.multipoints(sites), only_edges=True))
    inside: NDArray[np.float64] = nodes[shapely.contains_xy(part, *nodes.T)]
    if part.area < step * part.length / 4 or not len(inside):  # too thin to have nodes all along
        return points
    # The axis forks into every corner, and gets ever nearer to the edge there.
    depths = shapely.distance(part.boundary, shapely.points(inside))
    return inside[depths >= _FORK * min(np.median(depths), part.area / part.length)]


@lru_cache(maxsize=256)
def _best(spots: bytes, aspect: float, shapes: Shapes) -> str | None:
    """The spots come as bytes so that a symbol which recurs is matched once."""
    x, y = np.divmod(np.frombuffer(spots, np.intp), _STEPS + 1)
    squares = (np.subtract.outer(np.arange(_STEPS + 1), np.arange(_STEPS + 1)) ** 2).astype(np.int16)
    apart = (squares[:, None, x] + squares[None, :, y]).reshape(-1, len(x))  # from each spot of the grid to the ink's
    distance = np.sqrt(np.arange(2 * _STEPS**2 + 1)) / _STEPS
    to_ink = distance[apart.min(axis=1)]
    suited = [(name, shape) for name, shape in _catalogue(shapes) if _suits(name, aspect)]
    scores = []
    for name, shape in sorted(suited, key=lambda entry: _mean(to_ink[entry[1]]))[:_SHORT_LIST]:
        there, back = to_ink[shape], distance[apart[shape].min(axis=0)]
        scores.append(((_mean(there) + _mean(back)) / 2, max(there.max(), back.max()), name))
    mean, stray, best = min(scores)
    is_clear = all(other > _CLEAR_LEAD * mean for other, _, name in scores if name != best)
    return best if is_clear and mean < _MOST_MEAN and stray < _MOST_STRAY else None


def _mean(distances: NDArray[np.float64]) -> float:
    """Quadratic, so that a part which is far off weighs much."""
    return math.sqrt(distances.dot(distances) / len(distances))


def _spots(points: NDArray[np.float64]) -> Spots:
    x, y = np.rint(np.clip(points, 0, 1) * _STEPS).astype(np.intp).T
    return np.flatnonzero(np.bincount(x * (_STEPS + 1) + y))


def _suits(name: str, aspect: float) -> bool:
    least, most = _ASPECTS.get(name, _ANY_ASPECT)
    return least <= aspect <= most or name == symbol_shapes.NOTHING


@cache
def _catalogue(shapes: Shapes) -> list[tuple[str, Spots]]:
    return [(name, _spots(_sampled(figure))) for name, figure in shapes()]


def _sampled(figure: Figure) -> NDArray[np.float64]:
    """Points along the lines, fitted into the unit square."""
    corners = np.array([point for line in figure for point in line], complex).view(float).reshape(-1, 2)
    owners = [number for number, line in enumerate(figure) for _ in line]
    fitted = shapely.linestrings((corners - corners.min(axis=0)) / np.ptp(corners, axis=0), indices=owners)
    return shapely.get_coordinates(shapely.segmentize(fitted, 1 / _STEPS))


def _parts(ink: BaseGeometry) -> list[BaseGeometry]:
    reach = shapely.minimum_bounding_radius(ink) / _STEPS
    return list(shapely.get_parts(ink.buffer(reach, quad_segs=2)))


def _are_bars(ink: BaseGeometry) -> bool:
    return all(part.convex_hull.area > _BAR * part.oriented_envelope.area for part in _parts(ink))
