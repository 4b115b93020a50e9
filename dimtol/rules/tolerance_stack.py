"""Adds up the tolerances of a chain."""

from decimal import Decimal
from typing import NamedTuple

from dimtol.geometry.dimension_chains import Chain
from dimtol.model.numbers import places
from dimtol.model.size import Size

Limits = tuple[Decimal, Decimal]
"""Lower and upper."""


class Stack(NamedTuple):
    worst_case: Limits
    root_sum_square: Limits
    """About the middle of the worst case, for sizes that scatter independently over their tolerances."""


def limits_of(size: Size) -> Limits | None:
    """Without the sign that an ordinate may have."""
    if size.lower_limit is None or size.upper_limit is None:
        return None
    if size.lower_limit + size.upper_limit < 0:
        return -size.upper_limit, -size.lower_limit
    return size.lower_limit, size.upper_limit


def stack_of(chain: Chain) -> Stack | None:
    """What the chain's terms make of its closing size. None where one of them has no limits."""
    middle = half = squares = Decimal(0)
    for sign, size in chain.terms:
        limits = limits_of(size)
        if limits is None:
            return None
        own_half = (limits[1] - limits[0]) / 2
        middle += sign * (limits[0] + own_half)
        half += own_half
        squares += own_half**2
    root = round(squares.sqrt(), max(3, places(half.normalize())))
    return Stack((middle - half, middle + half), (middle - root, middle + root))
