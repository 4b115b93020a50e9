"""Runs a rule once for each sheet, in a file whose sheets have different general tolerances."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import wraps

from dimtol.model.drawing import Drawing
from dimtol.rules.rule import Problem

Check = Callable[[Drawing], Iterator[Problem]]


def on_each_sheet(check: Check) -> Check:
    @wraps(check)
    def run(drawing: Drawing) -> Iterator[Problem]:
        whole = drawing.general
        if not whole.sheets:
            yield from check(drawing)
            return
        in_force = {id(item): whole.at(item.location) for items in (drawing.sizes, drawing.frames) for item in items}
        for general in (*(own for _, own in whole.sheets), whole):
            sizes = tuple(size for size in drawing.sizes if in_force[id(size)] is general)
            frames = tuple(frame for frame in drawing.frames if in_force[id(frame)] is general)
            if sizes or general is not whole:
                yield from check(replace(drawing, general=general, sizes=sizes, frames=frames))

    return run
