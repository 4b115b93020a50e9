"""Finds what differs between the plot of a drawing and that of its copy."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from dimtol.dxf.picture.picture_parts import Clipped, Figure, Ink, Part
from dimtol.model.location import Bounds, bounds_of, overlap


class Changes(NamedTuple):
    replaced: frozenset[int] = frozenset()
    """The `id` of each part of the original, at any depth, that the copy lacks."""
    added: Sequence[Part] = ()
    """To be drawn over the rest."""


def changes(original: Sequence[Part], copy: Sequence[Part]) -> Changes:
    """Most parts are the very same objects in both plots, and only the others are compared."""
    shared = set(map(id, original)) & set(map(id, copy))
    unmatched: defaultdict[Hashable, list[Part]] = defaultdict(list)
    for part in original:
        if id(part) not in shared:
            unmatched[_shape(part)].append(part)
    replaced: set[int] = set()
    added: list[Part] = []
    mask: Bounds | None = None
    for part in (part for part in copy if id(part) not in shared):
        twins = unmatched.get(_shape(part))
        if twins and isinstance(part, Clipped) and isinstance(twin := twins.pop(0), Clipped):
            inner = changes(twin.parts, part.parts)
            replaced |= inner.replaced
            added += [Clipped(part.outline, inner.added)] if inner.added else []
        elif twins and not (mask and overlap(mask, bounds_of(part.points))):  # what stands on a new mask is drawn again
            twins.pop()
        else:
            added.append(part)
            if isinstance(part, Figure) and part.ink is Ink.MASK:
                mask = bounds_of(part.points)
    return Changes(frozenset(replaced | {id(part) for parts in unmatched.values() for part in parts}), added)


def _shape(part: Part) -> Hashable:
    if isinstance(part, Clipped):
        return (_shape(part.outline),)
    return part._replace(points=tuple(part.points)) if isinstance(part, Figure) else part
