"""Finds the texts at which a leader entity ends."""

import cmath
import math
from collections.abc import Sequence

from dimtol.model.location import Location
from dimtol.model.sheet import Leader
from dimtol.recognise.sizes.fragment_joining import Candidate
from dimtol.recognise.sizes.text_neighbours import neighbours

_LEADER_REACH = 2.0  # text heights


def led_by(leaders: Sequence[Leader], candidates: Sequence[Candidate]) -> set[Candidate]:
    """A leader of one leg has no shelf, so only its end counts. It can be a section's arrow, or pass by a text."""
    ends = [_last_leg(leader) for leader in leaders]
    multileaders = {leader.handles for leader in leaders}
    near = neighbours([found.location for found in candidates], ends, _LEADER_REACH)
    return {candidates[index] for index, _ in near} | {c for c in candidates if c.location.handles in multileaders}


def _last_leg(leader: Leader) -> Location:
    start, end = (complex(*point) for point in leader.points[-2:])
    start = start if len(leader.points) > 2 else end + (start - end) / 100
    middle, leg = (start + end) / 2, end - start
    return Location((), leader.layout, middle.real, middle.imag, abs(leg), 0.0, math.degrees(cmath.phase(leg)))
