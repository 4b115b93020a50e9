"""Pairs the callouts that are as they were, in views that stayed or were moved as a whole.

Equal callouts vote for the move that would take one onto the other. A move with many votes is that of a view.
"""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise, product

from dimtol.revisions.footprint import Footprint, cell
from dimtol.revisions.nearest import Nearest

_LEAST_VOTES = 3  # two equal moves happen by chance, where values move along a row of steps
_MOST_PAIRS = 400  # of equal callouts that all vote; of more, only those at the ends of the sheet do
_MOST_ROUNDS = 8
_NEIGHBOURS = 6
_SAME_SCALE = 0.02

Move = tuple[str, str, tuple[int, int]]
"""The old layout, the new one, and the shift."""
Twins = dict[Hashable, tuple[list[int], list[int]]]


def sheet_scale(old: Sequence[Footprint], new: Sequence[Footprint]) -> float:
    """Return how many times larger the new sheet is drawn, as after an export at the sheet's scale instead of 1:1."""
    was, now = (Counter(found.content for found in side) for side in (old, new))
    alone = {found.content: found for found in new if now[found.content] == was[found.content] == 1}
    pairs = sorted(((a, alone[a.content]) for a in old if a.content in alone), key=lambda pair: pair[0].seat.real)
    ratios = [b.span / a.span for a, b in pairs if a.span and b.span] or [
        abs(d.seat - b.seat) / abs(c.seat - a.seat) for (a, b), (c, d) in pairwise(pairs) if a.seat != c.seat
    ]
    usual = statistics.median(ratios or [1.0])
    agreeing = sum(math.isclose(ratio, usual, rel_tol=_SAME_SCALE) for ratio in ratios)
    return usual if agreeing > max(1, len(ratios) / 2) and usual and abs(usual - 1) > _SAME_SCALE else 1.0


def pair_moved_views(old: Sequence[Footprint], new: Sequence[Footprint], unit: float) -> dict[int, int]:
    """Return the index in `new` for each one in `old` that is found."""
    twins: Twins = defaultdict(lambda: ([], []))
    for side, footprints in enumerate((old, new)):
        for index, found in sorted(enumerate(footprints), key=lambda entry: _order(entry[1], unit)):
            twins[found.content, found.shape(unit)][side].append(index)
    judge = _Judge(old, new, unit)
    pairs: dict[int, int] = {}
    for _ in range(_MOST_ROUNDS):
        votes: defaultdict[Move, list[tuple[int, int]]] = defaultdict(list)
        for olds, news in twins.values():
            for a, b in dict.fromkeys(_voters(olds, news, old, new, unit)):
                votes[old[a].layout, new[b].layout, cell(new[b].seat - old[a].seat, unit)].append((a, b))
        if not judge.take_moves(votes, pairs):
            break
        taken = set(pairs.values())
        for olds, news in twins.values():
            olds[:], news[:] = (a for a in olds if a not in pairs), (b for b in news if b not in taken)
    return pairs


def _order(found: Footprint, unit: float) -> tuple[str, tuple[int, int], tuple[int, int], int, str]:
    """Callouts that are drawn on top of each other can only be told apart by the order of their handles."""
    return found.layout, cell(found.seat, unit), cell(found.text, unit), len(found.handle), found.handle


def _voters(
    olds: list[int], news: list[int], old: Sequence[Footprint], new: Sequence[Footprint], unit: float
) -> Iterator[tuple[int, int]]:
    if len(olds) * len(news) <= _MOST_PAIRS:
        yield from product(olds, news)
        return
    places: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for b in news:
        places[cell(new[b].seat, unit)].append(b)
    ends = (0, -1)
    shifts = [0j, *(new[news[j % len(news)]].seat - old[olds[i % len(olds)]].seat for i in ends for j in ends)]
    for shift in {cell(shift, unit): shift for shift in shifts}.values():
        stacked: Counter[tuple[int, int]] = Counter()
        for a in olds:
            place = cell(old[a].seat + shift, unit)
            if stacked[place] < len(places.get(place, ())):
                yield a, places[place][stacked[place]]
                stacked[place] += 1


class _Judge:
    """Tells a moved view from equal callouts that only happen to be the same distance apart."""

    def __init__(self, old: Sequence[Footprint], new: Sequence[Footprint], unit: float) -> None:
        self._old, self._new, self._unit = old, new, unit
        self._known = {found.content for found in old}
        self._neighbours: dict[int, list[int]] = {}

    def take_moves(self, votes: dict[Move, list[tuple[int, int]]], pairs: dict[int, int]) -> bool:
        """Enter the best supported moves in `pairs`, and return whether there was one."""
        taken, before = set(pairs.values()), len(pairs)
        supported = [(move, voters) for move, voters in votes.items() if len(voters) >= _LEAST_VOTES]
        for move, voters in sorted(supported, key=lambda entry: (-len(entry[1]), abs(complex(*entry[0][2])))):
            free: dict[int, int] = {}
            wanted = set()
            for a, b in voters:
                if a not in pairs and a not in free and b not in taken and b not in wanted:
                    free[a] = b
                    wanted.add(b)
            if move[2] != (0, 0) and _LEAST_VOTES <= len(free) < len(self._old) / 2:
                free = {a: b for a, b in free.items() if any(other in free for other in self._beside(a))}
            if len(free) >= _LEAST_VOTES and (move[2] == (0, 0) or not self._values_moved_along(free, taken)):
                pairs.update(free)
                taken.update(free.values())
        return len(pairs) > before

    def _beside(self, a: int) -> list[int]:
        """A view's callouts stand together."""
        if a not in self._neighbours:
            self._neighbours[a] = [other for _, other in self._seats.to(self._old[a].seat, _NEIGHBOURS) if other != a]
        return self._neighbours[a]

    def _values_moved_along(self, pairs: dict[int, int], taken: set[int]) -> bool:
        """Return whether each old one has a successor in its very place, and one of those has a value that is new."""
        successors = []
        for a in pairs:
            there = [self._new_at[place] for place in self._old[a].places(self._unit) if place in self._new_at]
            if not there or there[0] in taken:
                return False
            successors.append(there[0])
        return any(self._new[b].content not in self._known for b in successors)

    @cached_property
    def _seats(self) -> Nearest[int]:
        return Nearest((found.seat, a) for a, found in enumerate(self._old))

    @cached_property
    def _new_at(self) -> dict[Hashable, int]:
        return {place: b for b, found in enumerate(self._new) for place in found.places(self._unit)}
