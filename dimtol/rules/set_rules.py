"""Rules that compare the drawings of a folder, after each was read on its own."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from dimtol.model.callout import Kind, Side
from dimtol.model.numbers import deviations_text
from dimtol.model.results import DrawingResult, Severity
from dimtol.model.sheet import Units
from dimtol.model.size import Size, Source, Zone
from dimtol.rules.copying_slips import is_miswritten, is_shifted
from dimtol.rules.rule import Problem, rule

# A folder with more than this is an archive of several products, which only the file names can tell apart.
_MOST_ASSEMBLIES = 4
_MOST_DRAWINGS = 100
_NAME_PART = re.compile(r"[^\W_]+")

_WIDER = 3  # a zone this many times as wide as the fit's wider member is not meant to fit
_FURTHEST = 5  # nor is one this many widths away
_ALIKE = Decimal("1.25")  # widths that differ by less are of one grade
_FINE = Decimal("0.003")  # of the size: about IT10, the coarsest grade of a seat
_LEAST_SHARE = 3  # a part of the assembly has at least one in this many of its seats on it

Key = tuple[Units | None, Kind, Decimal]


class Member(NamedTuple):
    """The hole or the shaft of a size on an assembly."""

    zone: Zone
    side: Side
    size: Size
    drawing: str
    on_assembly: bool
    """An assembly that has no fit, title or parts list looks like any other drawing of the folder."""


@rule(Severity.WARNING)
def part_disagrees_with_assembly(results: Sequence[DrawingResult]) -> Iterator[tuple[int, Problem]]:
    """A part's tolerance is not the one that its assembly asks for.

    An assembly in the same folder gives a fit or a class for this nominal size, and the part's zone lies within
    neither member. Parts made to their own drawings will not fit as designed: correct the drawing that is out of date.
    Deviations that are the assembly's but for one digit or the decimal place are reported however far off they are.

    Bad:
        drawing assembly:
        Ø65 H7/r6
        drawing shaft:
        Ø65 +0.059/+0.034

    Good:
        drawing assembly:
        Ø65 H7/r6
        drawing shaft:
        Ø65 +0.060/+0.041
    """
    for product in _products(results):
        members: defaultdict[Key, list[Member]] = defaultdict(list)
        for index in product:
            for key, member in _members(results[index]):
                members[key].append(member)
        for index in product if members else ():
            if not results[index].assembly:
                yield from ((index, problem) for problem in _disagreements(results[index], members))


def _products(results: Sequence[DrawingResult]) -> Iterator[list[int]]:
    """The drawings of each folder; in a crowded one, those whose names begin with the same words or numbers."""
    paths = [PurePath(result.path) for result in results]
    keys = [(str(path.parent), *_NAME_PART.findall(path.stem.lower())) for path in paths]
    pending = [(0, list(range(len(results))))]
    while pending:
        depth, indexes = pending.pop()
        groups: defaultdict[str, list[int]] = defaultdict(list)
        for index in indexes:
            if depth < len(keys[index]):
                groups[keys[index][depth]].append(index)
        for group in groups.values():
            if len(group) <= _MOST_DRAWINGS and sum(results[index].assembly for index in group) <= _MOST_ASSEMBLIES:
                yield group
            else:
                pending.append((depth + 1, group))


def _sizes(result: DrawingResult) -> Iterator[Size]:
    return (item for item in result.characteristics if isinstance(item, Size))


def _zone(size: Size) -> Zone | None:
    """Of a size that has two limits of its own."""
    lower, upper = size.lower_limit, size.upper_limit
    if size.source not in (Source.CLASS, Source.DEVIATIONS, Source.LIMITS) or lower is None or upper is None:
        return None
    if size.kind not in (Kind.DIAMETER, Kind.LINEAR):
        return None
    nominal = round((lower + upper) / 2, 0) if size.source is Source.LIMITS or size.nominal is None else size.nominal
    return Zone(size.tolerance_class, nominal, upper - nominal, lower - nominal)


def _members(assembly: DrawingResult) -> Iterator[tuple[Key, Member]]:
    """A class stands alone where its mate is bought in, as a rolling bearing is."""
    name = PurePath(assembly.path).name
    for size in _sizes(assembly):
        zones = []
        if size.fit:
            zones = [(size.fit.hole, Side.INNER), (size.fit.shaft, Side.OUTER)]
        elif size.source is Source.CLASS and (single := _zone(size)):
            zones = [(single, size.side)]
        for zone, side in zones:
            # Drafters often leave the Ø off a seat in section.
            for kind in dict.fromkeys((size.kind, Kind.DIAMETER if _is_fine(zone) else size.kind)):
                yield (assembly.units, kind, zone.nominal), Member(zone, side, size, name, assembly.assembly)


def _is_fine(zone: Zone) -> bool:
    return zone.tolerance <= _FINE * zone.nominal


def _disagreements(part: DrawingResult, members: dict[Key, list[Member]]) -> Iterator[Problem]:
    seats: defaultdict[Key, list[tuple[Size, Zone]]] = defaultdict(list)
    pairs = []
    for size in _sizes(part):
        if (zone := _zone(size)) is None:
            continue
        if slip := _slip(size, zone, part, members):
            pairs.append(slip)
        else:
            seats[part.units, size.kind, zone.nominal].append((size, zone))
    fine = [key for key, zones in seats.items() if key[1] is Kind.DIAMETER and _is_fine(zones[0][1])]
    wanted = {key: [member for member in members.get(key, []) if member.on_assembly] for key in seats}
    if (sum(bool(wanted[key]) for key in fine) + len(pairs)) * _LEAST_SHARE >= len(fine) + len(pairs):
        pairs += (pair for key, zones in seats.items() for pair in _outside(zones, wanted[key]))
    causes: defaultdict[str, list[Size]] = defaultdict(list)
    for size, zone, member in pairs:
        causes[_message(PurePath(part.path).name, size, zone, member)].append(size)
    yield from (Problem(message, *sizes) for message, sizes in causes.items())


def _outside(seats: Sequence[tuple[Size, Zone]], wanted: Sequence[Member]) -> Iterator[tuple[Size, Zone, Member]]:
    """The seats of one nominal size that lie in no member's zone, each with the member that it is meant as."""
    others = [(s, zone) for s, zone in seats if not any(_can_be(s, m) and _lies_within(zone, m.zone) for m in wanted)]
    # Beside a seat that is right, a size of the same nominal is another feature, unless it nearly is that seat.
    is_meant = _is_related if len(others) == len(seats) else _is_miscopied
    for size, zone in others:
        if related := [member for member in wanted if _can_be(size, member) and is_meant(size, zone, member)]:
            yield size, zone, min(related, key=partial(_offset, zone))


def _slip(
    size: Size, zone: Zone, part: DrawingResult, members: dict[Key, list[Member]]
) -> tuple[Size, Zone, Member] | None:
    """The member whose deviations were copied with a slip. That is evidence enough, with or without a Ø."""
    if size.source is Source.CLASS:
        return None
    nominals = [zone.nominal + step for step in ((0, 1, -1) if size.source is Source.LIMITS else (0,))]
    keys = [(part.units, kind, nominal) for nominal in nominals for kind in dict.fromkeys((size.kind, Kind.DIAMETER))]
    name = PurePath(part.path).name
    wanted = [member for key in keys for member in members.get(key, []) if member.drawing != name]
    for member in wanted:
        nominal = member.zone.nominal
        own = Zone(None, nominal, zone.upper_limit - nominal, zone.lower_limit - nominal)
        # A wrong digit that leaves the zone inside the member's is a tighter choice.
        is_inside = any(_lies_within(own, other.zone) for other in wanted if other.zone.nominal == nominal)
        may_be_miswritten = member.on_assembly and not is_inside
        is_copy = any(own == replace(other.zone, tolerance_class=None) for other in wanted)
        # H12 is ten times H7, so a zone that starts at zero is weak evidence.
        is_weak = not (own.upper_deviation and own.lower_deviation) and not (
            member.on_assembly and _can_be(size, member)
        )
        if not (is_copy or is_weak) and (
            is_shifted(own, member.zone) or (may_be_miswritten and is_miswritten(own, member.zone))
        ):
            return size, own, member
    return None


def _lies_within(zone: Zone, member: Zone) -> bool:
    return member.lower_deviation <= zone.lower_deviation and zone.upper_deviation <= member.upper_deviation


def _offset(zone: Zone, member: Member) -> Decimal:
    return abs(zone.upper_limit - member.zone.upper_limit) + abs(zone.lower_limit - member.zone.lower_limit)


def _can_be(size: Size, member: Member) -> bool:
    return size.side in (member.side, Side.UNKNOWN)


def _is_related(size: Size, zone: Zone, member: Member) -> bool:
    """Whether the part's zone is near enough to the member's to be meant as it."""
    fit = member.size.fit
    if size.side is Side.UNKNOWN and not fit:  # It may be the mate that the assembly does not give.
        return _is_alike(zone, member.zone)
    width = max(fit.hole.tolerance, fit.shaft.tolerance) if fit else member.zone.tolerance
    return zone.tolerance <= _WIDER * width and _gap(zone, member.zone) <= _FURTHEST * width


def _is_miscopied(size: Size, zone: Zone, member: Member) -> bool:
    return size.source is not Source.CLASS and _is_alike(zone, member.zone)


def _is_alike(zone: Zone, member: Zone) -> bool:
    return _gap(zone, member) < 0 and zone.tolerance <= _ALIKE * member.tolerance


def _gap(one: Zone, other: Zone) -> Decimal:
    """Negative where they overlap."""
    return max(one.lower_deviation - other.upper_deviation, other.lower_deviation - one.upper_deviation)


def _message(part: str, size: Size, zone: Zone, member: Member) -> str:
    def deviations(of: Zone) -> str:
        return deviations_text(of.upper_deviation, of.lower_deviation)

    own = (
        f"{size.text} ({deviations(zone)})"
        if size.source is Source.CLASS and not size.callout.deviations
        else size.text
    )
    return (
        f"{own} on {part} disagrees with {member.size.text} on {member.drawing}: "
        f"{member.zone.tolerance_class} is {deviations(member.zone)} (ISO 286-2)."
    )


RULES = (part_disagrees_with_assembly,)
