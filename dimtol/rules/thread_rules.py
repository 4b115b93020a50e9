"""Rules about threads."""

from collections.abc import Iterator

from dimtol.model.drawing import Drawing
from dimtol.model.numbers import plain
from dimtol.model.results import Severity
from dimtol.rules.rule import Problem, rule
from dimtol.standards import iso965


@rule(Severity.WARNING)
def non_standard_thread(drawing: Drawing) -> Iterator[Problem]:
    """A metric thread is not one of ISO 261.

    No tap, die or gauge is stocked for it. A thread without a pitch must have a diameter of the coarse series, and a
    written pitch must be a standard one and no coarser than that series. A digit may have slipped.

    Bad:
        M23

    Good:
        M24
    """
    for size in drawing.sizes:
        thread, diameter = size.callout.thread, size.callout.nominal
        if thread is None or not thread.metric or diameter is None or not iso965.covers(diameter):
            continue
        coarse = iso965.coarse_pitch(diameter)
        if thread.pitch is None and coarse is None:
            nearest = " and ".join(f"M{plain(each)}" for each in iso965.coarse_neighbours(diameter))
            advice = f"The nearest are {nearest}; a fine thread needs its pitch."
            yield Problem(f"{thread.designation} is no coarse thread of ISO 261. {advice}", size)
        elif thread.pitch and (not iso965.is_standard_pitch(thread.pitch) or (coarse and thread.pitch > coarse)):
            usual = f"; the coarse one is {plain(coarse)}" if coarse else ""
            yield Problem(f"{thread.designation} has a pitch that ISO 261 does not give it{usual}.", size)


@rule(Severity.WARNING)
def thread_deeper_than_hole(drawing: Drawing) -> Iterator[Problem]:
    """A thread is deeper than the hole that is drilled for it.

    A tap cannot cut below the drilled depth, and needs a few pitches more for its lead. The two depths are often
    swapped, or only one of them was changed.

    Bad:
        Ø6.8 ↧12 M8 ↧16

    Good:
        Ø6.8 ↧20 M8 ↧16
    """
    for size in drawing.sizes:
        thread = size.callout.thread
        if thread and thread.depth and thread.hole_depth and thread.depth > thread.hole_depth:
            depths = f"{plain(thread.depth)} deep in a hole that is {plain(thread.hole_depth)} deep"
            yield Problem(f"{thread.designation} is {depths}.", size)


RULES = (non_standard_thread, thread_deeper_than_hole)
