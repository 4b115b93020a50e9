"""Gives the tolerance zone of one callout, in the drawing's units."""

from decimal import Decimal

from dimtol.model.callout import MM_PER_UNIT, Callout, Kind, Side
from dimtol.model.errors import ToleranceError
from dimtol.model.numbers import places
from dimtol.model.sheet import Units
from dimtol.model.size import Size, Zone
from dimtol.standards import iso286

# Thirds of a degree and mm in inches never end. This is finer than anything can be measured.
_STEP = Decimal("1e-6")
_MOST_DECIMALS = 7  # 1/128 in has as many, and stays exact


def _unit_in_mm(callout: Callout, units: Units) -> Decimal:
    return MM_PER_UNIT[callout.unit or ("in" if units is Units.INCH else "mm")]


def _rounded(value: Decimal) -> Decimal:
    return value if places(value) <= _MOST_DECIMALS else value.quantize(_STEP)


def from_mm(value: Decimal, units: Units) -> Decimal:
    return _rounded(value / MM_PER_UNIT["in"]) if units is Units.INCH else value


def in_mm(value: Decimal, callout: Callout, units: Units) -> Decimal:
    """One of the callout's numbers."""
    return value * _unit_in_mm(callout, units)


def convert(value: Decimal, callout: Callout, units: Units) -> Decimal:
    """One of the callout's numbers, in the drawing's units."""
    if not callout.unit or callout.unit == ("in" if units is Units.INCH else "mm"):
        return _rounded(value)
    return from_mm(in_mm(value, callout, units), units)


def metric_zone(callout: Callout, units: Units) -> Zone:
    """In mm, what the standard gives the callout's first class or its `±IT14/2`. Raises ToleranceError."""
    if callout.kind is Kind.ANGLE or callout.nominal is None:
        raise ToleranceError("ISO 286 is for lengths")
    name = callout.classes[0] if callout.classes else f"js{callout.grade}"
    return iso286.zone(in_mm(callout.nominal, callout, units), name)


def class_zone(callout: Callout, units: Units) -> Zone:
    zone = metric_zone(callout, units)
    if units is Units.MM:
        return zone
    numbers = (from_mm(value, units) for value in (zone.nominal, zone.upper_deviation, zone.lower_deviation))
    return Zone(zone.tolerance_class, *numbers)


def written_deviations(callout: Callout) -> tuple[Decimal, Decimal] | None:
    """Upper and lower in the callout's own unit, from its deviations or from the limits beside its size."""
    if callout.deviations:
        return max(callout.deviations), min(callout.deviations)
    limits = [limit - (callout.nominal or 0) for limit in callout.limits or () if limit is not None]
    return (max(limits), min(limits)) if len(limits) == 2 else None


def written_zone(callout: Callout, units: Units) -> Zone | None:
    """None for an open side. Limits without a size are deviations from zero."""
    deviations = written_deviations(callout)
    if deviations is None:
        return None
    nominal = callout.nominal or Decimal(0)
    size, upper, lower = (convert(nominal + offset, callout, units) for offset in (Decimal(0), *deviations))
    return Zone(None, size, upper - size, lower - size)


def equal_classes(callout: Callout, units: Units) -> tuple[str, ...]:
    """The ISO 286 classes that the written deviations equal, the likeliest first."""
    deviations = written_deviations(callout)
    if not deviations or not callout.nominal or callout.kind not in (Kind.LINEAR, Kind.DIAMETER):
        return ()
    side = callout.side
    if callout.classes:
        side = Side.INNER if iso286.is_hole(callout.classes[0]) else Side.OUTER
    size, upper, lower = (in_mm(value, callout, units) for value in (callout.nominal, *deviations))
    return iso286.matching_classes(size, upper, lower, side)


def contradicts_class(member: Callout, units: Units) -> bool:
    """Whether numbers stand beside the class of a size, or of one member of a fit, and are not the class's."""
    written = written_deviations(member)
    if written is None or not member.classes:
        return False
    try:
        zone = metric_zone(member, units)
    except ToleranceError:
        return False
    unit = _unit_in_mm(member, units)
    # Inches cannot be exact, so they are held to their last decimal. Tables give µm, and some people copy them so.
    decimals = max(places(number) for number in member.deviations or member.limits or () if number is not None)
    slack = unit.scaleb(-decimals) / 2 if unit == MM_PER_UNIT["in"] else 0
    return not any(
        all(abs(number * factor - deviation) <= slack for number, deviation in zip(written, accepted, strict=True))
        for accepted in iso286.accepted_deviations(zone)
        for factor in (unit, MM_PER_UNIT["µm"])
    )


def class_zones(size: Size, units: Units) -> list[Zone]:
    """Of a class or a fit, the hole first. None where the standard gives none, or the size is not written in mm."""
    has_limits = size.fit is not None or size.lower_limit is not None
    if not (size.callout.classes and has_limits) or size.thread or _unit_in_mm(size.callout, units) != 1:
        return []
    zones = (metric_zone(member, units) for member in size.callout.members)
    return sorted(zones, key=lambda zone: not iso286.is_hole(zone.tolerance_class or ""))
