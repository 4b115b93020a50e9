"""A person's numbers beside a class that are not that class's."""

from collections import defaultdict
from collections.abc import Sequence

from dimtol.annotate.deviations import has_class, has_numbers, obstacle, spot_of
from dimtol.annotate.plan import Plan
from dimtol.model.edits import Erasure, Spot
from dimtol.model.sheet import Units
from dimtol.model.size import Size
from dimtol.resolve.tolerance_zones import class_zones, contradicts_class


def is_wrong(size: Size, units: Units) -> bool:
    return bool(class_zones(size, units)) and any(contradicts_class(member, units) for member in size.callout.members)


def erasure_of(size: Size, plan: Plan) -> Erasure:
    return Erasure(tuple(dict.fromkeys(item.location.handles[0] for item in plan.pieces(size.location))), spot_of(size))


def bare_forms(wrong: Sequence[Size], after: Sequence[Size], units: Units) -> dict[Size, Size]:
    """Those sizes that are still read in their place after their numbers were erased, by what they are now."""
    bare: defaultdict[tuple[str, Spot], list[Size]] = defaultdict(list)
    for size in after:
        if has_class(size) and not has_numbers(size) and not obstacle(size, units):
            bare[size.location.layout, spot_of(size)].append(size)
    found = {}
    for size in wrong:
        place = size.location
        for other in bare[place.layout, spot_of(size)]:
            along, across = place.offset((other.location.x, other.location.y))
            if abs(along) <= place.width / 2 and abs(across) <= place.height and other not in found:
                found[other] = size
                break
    return found
