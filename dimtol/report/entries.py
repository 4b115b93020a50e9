"""Gathers the findings that a reader takes for one. Files for programs, and baselines, keep them apart."""

from collections.abc import Sequence
from typing import NamedTuple

from dimtol.model.results import Finding

_SAID_BY = {"closed-chain": "chain-exceeds-tolerance"}
"""The message of the second rule says all that the first does, when both are about the same sizes."""


class Entry(NamedTuple):
    finding: Finding
    folded: tuple[Finding, ...] = ()
    """Further findings that its message stands for."""

    @property
    def rules(self) -> tuple[str, ...]:
        return tuple(finding.rule for finding in (self.finding, *self.folded))


def entries(findings: Sequence[Finding]) -> list[Entry]:
    """Return one drawing's findings in their order. None is folded into one that is less severe."""
    places = {(finding.rule, frozenset(finding.characteristics)): at for at, finding in enumerate(findings)}
    listed = {at: Entry(finding) for at, finding in enumerate(findings)}
    for at, finding in enumerate(findings):
        other = places.get((_SAID_BY.get(finding.rule, ""), frozenset(finding.characteristics)))
        if other is not None and findings[other].severity.reaches(finding.severity):
            listed[other] = Entry(findings[other], (*listed[other].folded, listed.pop(at).finding))
    return list(listed.values())
