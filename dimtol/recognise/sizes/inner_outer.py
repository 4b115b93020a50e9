"""Adds to each size what the geometry shows: whether it is inner or outer, and an angle's shorter leg."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache

from dimtol.geometry.axis import ROUND
from dimtol.geometry.material import Section, Silhouettes
from dimtol.geometry.stroke_index import Linework
from dimtol.geometry.views import LENGTHS, measured, view_scales, views
from dimtol.model.callout import Kind, Side
from dimtol.model.general import GeneralTolerances
from dimtol.model.sheet import STRAIGHT, Dimension, Sheet
from dimtol.model.size import Size, Source
from dimtol.recognise.assembly_signs import is_assembly
from dimtol.recognise.sizes.angle_legs import shorter_leg

_OWN_LIMITS = (Source.CLASS, Source.DEVIATIONS, Source.LIMITS)


def mark_sides(sizes: Sequence[Size], sheet: Sheet, linework: Linework, general: GeneralTolerances) -> tuple[Size, ...]:
    """Hatches and line work are decoded only for the sizes whose limits or findings depend on them."""
    has_note = any(note.scheme for note in general.notes)
    legs = _shorter_legs(sizes, linework) if has_note else {}
    heights = {dimension.location.layout: dimension.location.text_height for dimension in sheet.dimensions}
    section = cache(lambda layout: Section(sheet.geometry.hatches(layout), heights[layout]))
    silhouettes = cache(lambda layout: Silhouettes(sheet, layout, linework))
    is_one_part = cache(lambda: not is_assembly(sheet, sizes))

    def marked(size: Size) -> Size:
        dimension = size.dimension
        if dimension in legs:
            return replace(size, shorter_leg=legs[dimension])
        if (
            dimension is None
            or dimension.exploded
            or size.kind not in LENGTHS
            or dimension.type not in STRAIGHT | ROUND
        ):
            return size
        # A general note gives an outer radius other limits than a fillet.
        by_note = size.source is Source.NONE and (general.by_side or (has_note and size.kind is Kind.RADIUS))
        if not (by_note or size.source in _OWN_LIMITS):
            return size
        layout, symmetric = dimension.location.layout, size.kind is Kind.DIAMETER
        side = section(layout).side(dimension, symmetric)
        if side is Side.UNKNOWN and (general.by_side or _may_mate(size)) and is_one_part():
            side = silhouettes(layout).side(dimension, symmetric)
        if side is Side.INNER:
            # Shafts and pins are never hatched, so among several parts nothing is known to be empty.
            is_shaft = size.side is Side.OUTER and section(layout).is_run_through(dimension, linework)
            if is_shaft or not is_one_part():
                return size
        return replace(size, drawn_side=side)

    return tuple(map(marked, sizes))


def _may_mate(size: Size) -> bool:
    """Silhouettes cost the most, and are not worth it for a radius or for a length that is merely ±."""
    deviations = size.callout.deviations
    is_plain_length = size.kind is Kind.LINEAR and deviations is not None and deviations[0] == -deviations[1]
    return size.kind is not Kind.RADIUS and (size.source is Source.CLASS or not is_plain_length)


def _shorter_legs(sizes: Sequence[Size], linework: Linework) -> dict[Dimension | None, Decimal]:
    """At the scale of the angle's view, or failing that of the whole sheet."""
    items = measured(sizes)
    if not any(item.size.kind is Kind.ANGLE for item in items):
        return {}
    sheet_scales = view_scales(items)
    legs: dict[Dimension | None, Decimal] = {}
    for view in views(items):
        angles = [item.dimension for item in view if item.size.kind is Kind.ANGLE]
        scales = (view_scales(view) or sheet_scales or [1.0]) if angles else []
        for angle in angles if len(scales) == 1 else ():
            if drawn := shorter_leg(angle, linework):
                legs[angle] = Decimal(f"{drawn * scales[0]:.3f}")
    return legs
