"""Picks the lines of one view out of a sheet, by their boxes alone, so that the rest need not be decoded."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dimtol.geometry.box_index import BoxIndex, Numbers
from dimtol.model.location import Bounds

MOST_STROKES = 4000
"""No view of a part has more, unless its hatching or text is exploded."""
_FAR = 1e30  # beyond every line
_MARGIN = np.array((-1.0, -1.0, 1.0, 1.0))


class ViewExtent(NamedTuple):
    bounds: Bounds
    numbers: list[int]
    """Of its own lines, and of the outlines round it: the plate of a hole, the frame of the sheet. Empty where
    there are too many."""


Figures = dict[int, tuple[Numbers, Bounds]]
"""For each line that was followed, the lines that it is connected to, and their box. A sheet's views share it."""


def view_at(index: BoxIndex, start: Bounds, gap: float, figures: Figures) -> ViewExtent:
    """Return the view that holds `start`. It ends where a strip of bare paper, `gap` wide, runs round it."""
    box = np.array(start)
    while True:
        numbers = index.meeting(_bounds(box + gap * _MARGIN))
        if len(numbers) > MOST_STROKES:
            return ViewExtent(_bounds(box), [])
        boxes = index.boxes[numbers]
        grown = _joined(np.vstack((box, boxes[~_surround(boxes, box, gap)])))
        if (grown == box).all():
            return ViewExtent(_bounds(box), sorted({*numbers.tolist(), *_outlines_round(index, box, gap, figures)}))
        box = grown


def _outlines_round(index: BoxIndex, box: NDArray[np.float64], gap: float, figures: Figures) -> list[int]:
    """An outline crosses every ray from the view, so the ray that crosses the fewest lines is followed."""
    left, bottom, right, top = _bounds(box + 2 * gap * _MARGIN)
    far_left, far_bottom, far_right, far_top = _FAR * _MARGIN
    x, y = (left + right) / 2, (bottom + top) / 2
    rays = ((far_left, y, left, y), (right, y, far_right, y), (x, far_bottom, x, bottom), (x, top, x, far_top))
    seen = np.zeros(len(index.boxes), dtype=bool)
    outlines: dict[Bounds, Numbers] = {}
    for number in min(map(index.meeting, rays), key=len).tolist():
        if number not in figures:
            figure = _connected(index, number, seen, gap)
            figures.update(dict.fromkeys(figure.tolist(), (figure, _bounds(_joined(index.boxes[figure])))))
        figure, bounds = figures[number]
        if len(figure) <= MOST_STROKES and _surround(np.array(bounds), box, 0.0):
            outlines[bounds] = figure
    return [number for figure in outlines.values() for number in figure.tolist()]


def _connected(index: BoxIndex, first: int, seen: NDArray[np.bool_], gap: float) -> Numbers:
    """The lines that lead on from one, without those that only lie inside another's box. Marks them as seen."""
    steps = [np.array([first])]
    seen[first] = True
    while len(steps[-1]) and sum(map(len, steps)) <= MOST_STROKES:
        boxes = index.boxes[steps[-1]]
        places, numbers = index.pairs(boxes + gap * _MARGIN)
        is_onward = ~seen[numbers] & ~_surround(boxes[places], index.boxes[numbers], gap)
        steps.append(np.unique(numbers[is_onward]))
        seen[steps[-1]] = True
    return np.concatenate(steps)


def _surround(outer: NDArray[np.float64], inner: NDArray[np.float64], gap: float) -> NDArray[np.bool_]:
    return np.asarray(((outer - inner) * _MARGIN > gap).all(axis=-1))


def _joined(boxes: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.concatenate((boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)))


def _bounds(box: NDArray[np.float64]) -> Bounds:
    left, bottom, right, top = box.tolist()
    return left, bottom, right, top
