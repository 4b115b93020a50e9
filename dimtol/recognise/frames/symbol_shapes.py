"""The shapes of frame symbols, as lines through points, in the proportions that programs and drafters give them.

A point is a complex number. Size and place do not matter: `symbols.py` fits each shape to the ink's box.
"""

import cmath
import math
from collections.abc import Iterator
from itertools import product

Line = list[complex]
Figure = list[Line]
NOTHING = ""
"""The name of a shape that is no symbol, and keeps its like from being taken for the nearest one."""


def characteristics() -> Iterator[tuple[str, Figure]]:
    """By their signs. Straightness has no box to be fitted to, and is told by being flat."""
    yield from _round_signs()
    yield from _slanted_signs()
    yield "⟂", [[-1, 1], [0, 1j]]
    for short in (0.45, 0.6, 0.75, 0.95):
        yield "⌯", [[-1, 1], [-short + 1j, short + 1j], [-short - 1j, short - 1j]]
    for reach in (0.55, 0.7, 0.85, 1, 1.2):
        yield "∠", [[1, 0, reach + 1j]]
    for slant in (0.15, 0.25, 0.35, 0.45, 0.55, 0.65):
        yield "⏥", [[0, 1 - slant, 1 + 1j, slant + 1j, 0]]
    others: tuple[Figure, ...] = (
        [[0, 1, 1 + 1j, 1j, 0]],
        [[0, 2, 1 + 1j, 0]],
        [[0, 1, 1 + 1j, 0]],
        [[0, 1 + 1j, 2]],
        [[1, 1j, -1, -1j, 1]],
        [[-1, 1], [-1j, 1j]],
        [[0, 1j, 0.6 + 1j, 1 + 0.7j, 1 + 0.3j, 0.6, 0]],
        [[0, 1 + 1j], [1, 1j]],
        [[0, 1], [1j, 1 + 1j]],
        [_ring(1), [-1 - 1j, 1 + 1j]],
        [_ring(1), [-1, 1]],
    )
    yield from ((NOTHING, figure) for figure in others)


def diameters() -> Iterator[tuple[str, Figure]]:
    for angle, reach in product((45, 55, 65, 75), (1, 1.2, 1.45, 1.7)):
        yield "Ø", [_ring(1), [-reach * _towards(angle), reach * _towards(angle)]]
    yield NOTHING, [_ring(1)]
    yield NOTHING, [_ring(1), [-1.3, 1.3], [-1.3j, 1.3j]]


def letters() -> Iterator[tuple[str, Figure]]:
    """Those that stand in a circle as modifiers."""
    for dip in (0, 0.25, 0.5):
        yield "M", [[0, 1j, 0.5 + dip * 1j, 1 + 1j, 1]]
    yield "L", [[1j, 0, 1]]
    yield "T", [[1j, 1 + 1j], [0.5 + 1j, 0.5]]
    yield "F", [[0, 1j, 1 + 1j], [0.52j, 0.8 + 0.52j]]
    yield "E", [[1, 0, 1j, 1 + 1j], [0.52j, 0.8 + 0.52j]]
    yield "P", [[0, 1j, 0.7 + 1j, 1 + 0.85j, 1 + 0.6j, 0.7 + 0.45j, 0.45j]]
    yield NOTHING, [[0, 1j, 0.7 + 1j, 0.9 + 0.75j, 0.7 + 0.5j, 0.5j], [0.5 + 0.5j, 1]]
    yield NOTHING, [[0, 1j, 1, 1 + 1j]]
    yield "U", [[1j, 0.25j, 0.3, 0.7, 1 + 0.25j, 1 + 1j]]
    yield "S", [[0.2j, 0.25, 0.75, 1 + 0.15j, 1 + 0.35j, 0.65j, 0.85j, 0.25 + 1j, 0.75 + 1j, 1 + 0.8j]]


def _round_signs() -> Iterator[tuple[str, Figure]]:
    yield "○", [_ring(1)]
    for inner in (0.35, 0.5, 0.62, 0.72):
        yield "◎", [_ring(1), _ring(inner)]
    for radius in (0.4, 0.5, 0.6, 0.7, 0.85, 1):
        yield "⌖", [_ring(radius), [-1, 1], [-1j, 1j]]
    for start in (0, 35):
        arc = [_towards(start + (180 - 2 * start) * step / 12) for step in range(13)]
        yield "⌒", [arc]
        yield "⌓", [[*arc, arc[0]]]
    for angle, radius, is_level in product((55, 62, 72), (0.35, 0.45, 0.58, 0.72, 0.88), (True, False)):
        along = _towards(angle)
        # The two tangents end at one height, or square to each other.
        aside = radius / along.imag if is_level else radius * along * -1j
        yield "⌭", [_ring(radius), [aside - along, aside + along], [-aside - along, -aside + along]]


def _slanted_signs() -> Iterator[tuple[str, Figure]]:
    """One slant or two. Arrowheads are too small to be sure of here, so `symbols.py` looks for them."""
    yield "↗", [[0, 1 + 1j]]
    for run in (0, 0.25, 0.4, 0.5, 0.6, 0.7):
        yield "∥", [[0, run + 1j], [1 - run, 1 + 1j]]
    for angle, (length, width) in product((45, 66), ((0.3, 0.07), (0.45, 0.14), (0.3, 0.2))):
        arrow = _arrow(angle, length, width)
        yield "↗", arrow
        for gap in (0.35, 0.5, 0.7, 0.95):
            second = [[point + gap for point in line] for line in arrow]
            yield "∥", [*arrow, *second, [0, gap]]
            yield "∥", [*arrow, *second]
    yield "↗", _arrow(45, 0.35, 0.35)
    for run in (0.35, 0.5, 0.65):
        yield "∥", [[run + 1j, 0, 1 - run, 1 + 1j]]


def _arrow(angle: float, length: float, width: float) -> Figure:
    lines: Figure = [[0, 1], [1 - length + width * 1j, 1, 1 - length - width * 1j]]
    return [[point * _towards(angle) for point in line] for line in lines]


def _ring(radius: float) -> Line:
    return [radius * _towards(step * 15) for step in range(25)]


def _towards(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))
