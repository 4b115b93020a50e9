"""Finds the texts at which a leader entity ends."""

import cmath
import math
from collections.abc import Sequence

from dimtol.model.location import Location
from dimtol.model.sheet import Leader, Sheet
from dimtol.recognise.sizes.fragment_joining import Candidate
from dimtol.recognise.sizes.text_neighbours import neighbours

# In text heights.
_LEADER_REACH = 2.0
_IN_LINE_REACH = 6.0  # a text's width is only estimated, and a drafter can have moved it


def led_by(sheet: Sheet, candidates: Sequence[Candidate]) -> set[Candidate]:
    ends, places = [_last_leg(leader) for leader in sheet.leaders], [found.location for found in candidates]
    multileaders = {leader.handles for leader in sheet.leaders}
    led = {found for found in candidates if found.location.handles in multileaders}
    led |= {candidates[index] for index, _ in neighbours(places, ends, _LEADER_REACH)}
    served = {end for _, end in neighbours([text.location for text in sheet.texts], ends, _LEADER_REACH)}
    idle = [end for index, end in enumerate(ends) if index not in served]
    near = neighbours(places, idle, _IN_LINE_REACH)
    return led | {candidates[index] for index, end in near if _aims_at(idle[end], places[index])}


def _aims_at(leg: Location, text: Location) -> bool:
    ahead, aside = leg.offset((text.x, text.y))
    return (
        ahead > 0
        and abs(aside) < (text.height + text.text_height) / 2
        and round(leg.rotation - text.rotation) % 180 == 0
    )


def _last_leg(leader: Leader) -> Location:
    """A leader of one leg has no shelf, so only its end counts. It can be a section's arrow, or pass by a text."""
    start, end = (complex(*point) for point in leader.points[-2:])
    start = start if len(leader.points) > 2 else end + (start - end) / 100
    middle, leg = (start + end) / 2, end - start
    return Location((), leader.layout, middle.real, middle.imag, abs(leg), 0.0, math.degrees(cmath.phase(leg)))
