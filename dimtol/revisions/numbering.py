"""Gives a drawing the balloon numbers of its earlier revision."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from dimtol.model.comparison import Numbered
from dimtol.model.frame import Frame
from dimtol.model.results import DrawingResult, Finding
from dimtol.revisions.matching import match

Item = TypeVar("Item", bound=Numbered)


def numbered_items(result: DrawingResult) -> list[Numbered]:
    return [*result.characteristics, *result.requirements]


def highest_number(result: DrawingResult) -> int:
    """Return the highest number that this revision or an earlier one gave out."""
    return max([result.last_number, *(item.number for item in numbered_items(result))])


def kept_numbers(old: DrawingResult, new: DrawingResult, pairs: Mapping[int, int]) -> dict[int, int]:
    """Return the number to give for each that `new` has. `pairs` are places in `numbered_items`, old to new."""
    olds, last = numbered_items(old), highest_number(old)
    kept = {b: olds[a].number for a, b in pairs.items() if olds[a].number > 0}
    numbers = {}
    for b, item in enumerate(numbered_items(new)):
        numbers[item.number] = kept.get(b) or (last := last + 1)
    return numbers


def renumbered(result: DrawingResult, numbers: Mapping[int, int], last_number: int) -> DrawingResult:
    """Return the result with every number replaced, also where a frame or a finding refers to it."""

    def item(found: Item) -> Item:
        if isinstance(found, Frame) and found.tied_to:
            return replace(found, number=numbers[found.number], tied_to=numbers.get(found.tied_to))
        return replace(found, number=numbers[found.number])

    def findings(found: Sequence[Finding]) -> tuple[Finding, ...]:
        return tuple(
            replace(one, characteristics=tuple(numbers.get(n, 0) for n in one.characteristics)) for one in found
        )

    return replace(
        result,
        characteristics=tuple(sorted(map(item, result.characteristics), key=lambda found: found.number)),
        requirements=tuple(sorted(map(item, result.requirements), key=lambda found: found.number)),
        findings=findings(result.findings),
        accepted=findings(result.accepted),
        last_number=last_number,
    )


def numbered_like(fresh: DrawingResult, given: DrawingResult) -> DrawingResult:
    """Return a second reading of a drawing with the numbers that the first has from an earlier revision."""
    if not given.last_number:
        return fresh
    pairs = match(numbered_items(given), numbered_items(fresh))
    return renumbered(fresh, kept_numbers(given, fresh, pairs), given.last_number)
