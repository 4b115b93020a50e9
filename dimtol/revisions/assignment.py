"""Chooses the pairs that together have the greatest gain: the Hungarian method, on a sparse table."""

import heapq
from collections import defaultdict
from collections.abc import Mapping

Gains = Mapping[int, Mapping[int, float]]
"""For each old callout, what pairing it with a new one gains over leaving both alone. All are numbered from 0."""


def best_pairs(gains: Gains) -> dict[int, int]:
    """Return the new callout of each old one that gets one."""
    price: defaultdict[int, float] = defaultdict(float)
    holder: dict[int, int] = {}
    chosen: dict[int, int] = {}
    # Staying alone is a place of its own for each, with a negative number.
    offers = {old: {**row, -1 - old: 0.0} for old, row in gains.items()}
    for first in offers:
        # The cheapest chain in which each takes the place of the next, up to a place that is free.
        queue = [(price[new] - gain, new in holder, new, first) for new, gain in offers[first].items()]
        heapq.heapify(queue)
        reached: dict[int, tuple[float, int]] = {}
        while True:
            cost, _, new, old = heapq.heappop(queue)
            if new in reached:
                continue
            reached[new] = cost, old
            if new not in holder:
                break
            ousted = holder[new]
            has = offers[ousted][new] - price[new]
            for other, gain in offers[ousted].items():
                if other not in reached:
                    heapq.heappush(queue, (cost + has - gain + price[other], other in holder, other, ousted))
        for place, (spent, _) in reached.items():
            price[place] += cost - spent
        while (old := reached[new][1]) != first:
            holder[new], chosen[old], new = old, new, chosen[old]
        holder[new], chosen[first] = first, new
    return {old: new for old, new in chosen.items() if new >= 0}


def leads(gains: Gains, pairs: Mapping[int, int]) -> dict[int, float]:
    """Return by how much each pair beats the best exchange with another pair, or with a callout that has none."""
    holder = {new: old for old, new in pairs.items()}
    lead = dict.fromkeys(pairs, float("inf"))
    for old, row in gains.items():
        for new, gain in row.items():
            own, rival = pairs.get(old), holder.get(new)
            if new != own:
                given_up = (0.0 if own is None else row[own]) + (0.0 if rival is None else gains[rival][new])
                won = gain + (0.0 if own is None or rival is None else gains[rival].get(own, 0.0))
                for loser in (old, rival):
                    if loser is not None and loser in lead:
                        lead[loser] = min(lead[loser], given_up - won)
    return lead
