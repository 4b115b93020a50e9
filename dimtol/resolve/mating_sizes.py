"""Joins the sizes of two mating parts, written one above the other on an assembly (ISO 406), into a fit."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from dimtol.model.callout import Kind, Side
from dimtol.model.size import Size, Source, Zone
from dimtol.resolve.fits import make_fit

# The two stand on either side of one dimension line, or on two neighbouring lines. In text heights, centre to centre.
_REACH = 6.0


def pair_mating(sizes: Sequence[Size]) -> tuple[Size, ...]:
    """The sizes, with each hole and its shaft replaced by their fit."""
    waiting: defaultdict[tuple[str, Decimal | None], list[int]] = defaultdict(list)
    result: list[Size] = []
    for size in sizes:
        if _could_mate(size):
            others = waiting[size.location.layout, size.nominal]
            index = next((index for index in reversed(others) if _are_mates(result[index], size)), None)
            if index is not None:
                others.remove(index)
                result[index] = _fit(result[index], size)
                continue
            others.append(len(result))
        result.append(size)
    return tuple(result)


def _could_mate(size: Size) -> bool:
    limited = None not in (size.nominal, size.lower_limit, size.upper_limit)
    named = size.callout.side is not Side.UNKNOWN or size.callout.item or size.tolerance_class
    return limited and bool(named) and size.kind in (Kind.LINEAR, Kind.DIAMETER)


def _are_mates(one: Size, other: Size) -> bool:
    sides = {one.side, other.side}
    if one.callout.item and other.callout.item:
        # Two equal requirements with numbers beside them are more likely ballooned for inspection.
        differ = one.callout.item != other.callout.item and _zone(one) != _zone(other)
        belong = differ and sides not in ({Side.INNER}, {Side.OUTER})
    else:
        # Classes alone pair only within one text: on a part, a bore and a journal of one size do not mate.
        worded = Side.UNKNOWN not in (one.callout.side, other.callout.side)
        belong = sides == {Side.INNER, Side.OUTER} and (worded or one.location == other.location)
    distance = math.dist((one.location.x, one.location.y), (other.location.x, other.location.y))
    return belong and distance <= _REACH * one.location.text_height


def _zone(size: Size) -> Zone:
    nominal, upper, lower = (value or Decimal(0) for value in (size.nominal, size.upper_limit, size.lower_limit))
    return Zone(size.tolerance_class, nominal, upper - nominal, lower - nominal)


def _fit(first: Size, second: Size) -> Size:
    apart = first.location != second.location
    if apart and first.location.offset((second.location.x, second.location.y))[1] > 0:
        first, second = second, first
    # Where only item numbers tell the parts apart, the hole is the upper one.
    is_shaft = first.side is Side.OUTER or second.side is Side.INNER
    hole, shaft = (second, first) if is_shaft else (first, second)
    text = f"{hole.text} / {shaft.text}"
    return Size(
        text,
        hole.kind,
        Source.FIT,
        replace(hole.callout, text=text, classes=hole.callout.classes + shaft.callout.classes, mate=shaft.callout),
        hole.nominal,
        origin=" and ".join(dict.fromkeys((hole.origin, shaft.origin))),
        count=hole.count,
        fit=make_fit(_zone(hole), _zone(shaft)),
        note=" / ".join(filter(None, (hole.note, shaft.note))),
        dimension=hole.dimension or shaft.dimension,
        location=first.location.joined(second.location) if apart else first.location,
    )
