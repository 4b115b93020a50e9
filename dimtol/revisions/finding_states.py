"""Sorts the findings of two revisions into new, still open and mended."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from typing import NamedTuple

from dimtol.model.comparison import OpenFinding
from dimtol.model.results import DrawingResult, Finding
from dimtol.revisions.content import evened


class FindingStates(NamedTuple):
    new: tuple[Finding, ...]
    open: tuple[OpenFinding, ...]
    mended: tuple[Finding, ...]


def finding_states(
    old: DrawingResult, new: DrawingResult, successors: Mapping[int, int], edited: Collection[int]
) -> FindingStates:
    """`successors` has the new number for each old one that survives, and `edited` the new ones that changed."""
    olds, news = [*old.findings, *old.accepted], [*new.findings, *new.accepted]
    # A removed characteristic gets 0, a number that no new one has.
    was = [_About.of(found, [successors.get(n, 0) for n in found.characteristics if n]) for found in olds]
    now = [_About.of(found, [n for n in found.characteristics if n]) for found in news]
    earlier: dict[int, int] = {}
    still_there: set[int] = set()
    for keys in _FROM_STRICT_TO_LOOSE:
        known: defaultdict[Hashable, list[int]] = defaultdict(list)
        for a, about in enumerate(was):
            for key in keys(about) if a not in still_there else ():
                known[about.rule, key].append(a)
        for b, about in enumerate(now):
            if b not in earlier and (same := [a for key in keys(about) for a in known.get((about.rule, key), ())]):
                earlier[b] = same[0]
                still_there.update(same)
    return FindingStates(
        tuple(found for b, found in enumerate(new.findings) if b not in earlier),
        tuple(
            OpenFinding(olds[a], news[b], was[a][:3] == now[b][:3] and now[b].numbers.isdisjoint(edited))
            for b, a in sorted(earlier.items())
        ),
        tuple(found for a, found in enumerate(old.findings) if a not in still_there),
    )


class _About(NamedTuple):
    rule: str
    numbers: frozenset[int]
    texts: frozenset[str]
    """Of a finding that is about no characteristic."""
    message: str

    @classmethod
    def of(cls, finding: Finding, numbers: Collection[int]) -> "_About":
        texts = frozenset(map(evened, () if numbers else finding.subjects or [""]))
        return cls(finding.rule, frozenset(numbers), texts, evened(finding.message))


_FROM_STRICT_TO_LOOSE: tuple[Callable[[_About], Iterable[Hashable]], ...] = (
    lambda about: [about],
    lambda about: [(about.numbers, about.texts)],
    lambda about: [*about.numbers, *about.texts] + [about.message] * (not about.numbers),
)
