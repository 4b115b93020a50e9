"""Gives a frame the count of the size that it is tied to, and with Ⓜ or Ⓛ its bonus and virtual size."""

from collections.abc import Sequence
from dataclasses import replace

from dimtol.model.callout import Kind, Side
from dimtol.model.frame import Frame
from dimtol.model.numbers import plain
from dimtol.model.size import Size

_CONTROLLED = (Kind.DIAMETER, Kind.THREAD, Kind.LINEAR, Kind.RADIUS)


def controlled_size(callout: Sequence[Size]) -> Size | None:
    """Of the sizes in one callout, the one that a frame under it is for: the hole, and not its depth or chamfer."""
    sizes = [size for size in callout if size.kind in _CONTROLLED and size.callout.symbol != "↧"]
    # A tapped hole's callout can give the drill first.
    return min(sizes, key=lambda size: (size.kind is not Kind.THREAD, size.number), default=None)


def tied(frame: Frame, size: Size) -> Frame:
    count = frame.count if frame.count > 1 else size.count
    frame = replace(frame, tied_to=size.number, count=count, origin=f"tied to {size.text}")
    if frame.material_condition is None or frame.tolerance is None or not frame.legible or frame.fault:
        return frame
    # A thread's bonus comes from its pitch diameter, and a radius or a step has no material condition.
    is_feature = size.kind in (Kind.DIAMETER, Kind.LINEAR) and size.side not in (Side.BOTH, Side.NEITHER)
    if not is_feature:
        return replace(frame, origin=f"{frame.origin}; the bonus is given only for a plain hole, shaft or width")
    if size.lower_limit is None or size.upper_limit is None:
        return replace(frame, origin=f"{frame.origin}; the bonus is unknown, since the size lacks a limit")
    most = frame.tolerance + abs(size.upper_limit - size.lower_limit)
    if frame.bonus_cap is not None:
        most = max(min(most, frame.bonus_cap), frame.tolerance)
    origin = f"{frame.origin}; {plain(frame.tolerance)} to {plain(most)} with the bonus"
    at_maximum = frame.material_condition == "M"
    limit = size.maximum_material_size if at_maximum else size.least_material_size
    if limit is None:
        return replace(frame, max_tolerance=most, origin=f"{origin}; hole or shaft is unknown, so no virtual size")
    grows = at_maximum == (size.side is Side.OUTER)
    virtual = limit + frame.tolerance if grows else limit - frame.tolerance
    return replace(frame, max_tolerance=most, virtual_size=virtual, origin=f"{origin}; virtual size {plain(virtual)}")
