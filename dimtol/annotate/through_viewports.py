"""Adds what a viewport shows to the clutter on paper, and what is on the paper to that in model space."""

import cmath
import math
from collections.abc import Callable, Sequence

from dimtol.dxf.scene import MODEL
from dimtol.geometry.free_space import Clutter, Space
from dimtol.model.location import Location
from dimtol.model.sheet import Viewport


def clutter_through_viewports(
    layout: str,
    viewports: Sequence[Viewport],
    space: Callable[[str], Space],
    boxes: Sequence[Location],
    found: list[Clutter],
) -> list[Clutter]:
    for view in (view for view in viewports if view.turn and layout in (MODEL, view.layout)):
        origin, turn = (view.origin, view.turn) if layout == MODEL else (-view.origin / view.turn, 1 / view.turn)
        seen = [_moved(box, origin, turn) for box in boxes]
        left, bottom, right, top = view.bounds
        on_paper = seen if layout == MODEL else boxes
        inside = [at for at, box in enumerate(on_paper) if left < box.x < right and bottom < box.y < top]
        other = space(view.layout if layout == MODEL else MODEL) if inside else None
        for at, more in zip(inside, other.own_clutter([seen[at] for at in inside]) if other else (), strict=True):
            lines, is_hatched, is_taken = found[at]
            found[at] = Clutter(lines + more.lines, is_hatched or more.is_hatched, is_taken or more.is_taken)
    return found


def _moved(box: Location, origin: complex, turn: complex) -> Location:
    centre, scale = origin + complex(box.x, box.y) * turn, abs(turn)
    size = (
        box.width * scale,
        box.height * scale,
        box.rotation + math.degrees(cmath.phase(turn)),
        box.text_height * scale,
    )
    return Location((), "", centre.real, centre.imag, *size)
