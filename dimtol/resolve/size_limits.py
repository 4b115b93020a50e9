"""Gives the sizes in a text their limits."""

import re
from dataclasses import replace
from decimal import Decimal

from dimtol.model.callout import Callout, Kind, ThreadCallout
from dimtol.model.errors import NotationError, ToleranceError
from dimtol.model.location import NOWHERE, Location
from dimtol.model.sheet import Dimension, DimensionType, Units
from dimtol.model.size import Size, Source, Thread
from dimtol.notation.sizes.size_parser import parse_sizes
from dimtol.resolve.fits import make_fit
from dimtol.resolve.mating_sizes import pair_mating
from dimtol.resolve.tolerance_zones import class_zone, convert, equal_classes, written_zone
from dimtol.standards import iso286, iso965

_KINDS = {DimensionType.DIAMETER: Kind.DIAMETER, DimensionType.RADIUS: Kind.RADIUS, DimensionType.ANGULAR: Kind.ANGLE}
# ISO 286 defines these, but nobody pairs such letters with a gauge maker's grade. They are labels or Soviet OST fits.
_LABEL_OR_OST_FIT = re.compile(r"[ABCX][1-5]|[D-GKMNPR-VYZa-gkmnpr-vx-z][12]")
_PIPE_SIZES = ("1/16", "1/8", "1/4", "3/8", "1/2", "3/4", "1 1/4", "1 1/2", "2 1/2")


def resolve_sizes(
    text: str, units: Units, location: Location = NOWHERE, dimension: Dimension | None = None
) -> tuple[Size, ...]:
    """Every size in a canonical text, with its limits in `units`. Raises NotationError.

    A size without a tolerance has the source `none`, for the general tolerance to fill.
    """
    on_sheet = dimension is not None or location != NOWHERE
    callouts = parse_sizes(
        text,
        on_sheet=on_sheet,
        measured=dimension.measurement if dimension else None,
        kind=_KINDS.get(dimension.type, Kind.LINEAR) if dimension else Kind.LINEAR,
    )
    measured = _measured(callouts, dimension) if dimension else None
    sizes = []
    for callout in callouts:
        if on_sheet and any(map(_LABEL_OR_OST_FIT.fullmatch, callout.classes)):
            raise NotationError("this looks like a label or an OST fit rather than an ISO 286 class", text, 0)
        own = dimension if callout is measured else None
        callout = _as_dimensioned(callout, own) if own else callout
        sizes += [replace(size, location=location, dimension=own) for size in _resolve(callout, units)]
    return pair_mating(sizes) if len(sizes) > 1 else tuple(sizes)


def _measured(callouts: tuple[Callout, ...], dimension: Dimension) -> Callout | None:
    """The callout that states what the dimension measures."""
    if dimension.type is DimensionType.ANGULAR:
        candidates = [callout for callout in callouts if callout.kind is Kind.ANGLE]
        candidates = candidates or [callout for callout in callouts[:1] if callout.kind is Kind.LINEAR]
    else:
        candidates = [callout for callout in callouts if callout.kind is not Kind.ANGLE]
    for callout in candidates:
        if any(_rounds_to(dimension.measurement, value) for value in (callout.nominal, *(callout.limits or ()))):
            return callout
    if not candidates:
        return None
    # The dimension of 4×20 can span all four pitches.
    first = candidates[0]
    return None if _rounds_to(dimension.measurement, first.nominal and first.nominal * first.count) else first


def _rounds_to(measurement: Decimal | None, value: Decimal | None) -> bool:
    """At worst, when it is printed without decimals."""
    if measurement is None or value is None:
        return False
    return abs(abs(value) - abs(measurement)) * 2 <= min(Decimal(1), abs(value))


def _as_dimensioned(callout: Callout, dimension: Dimension) -> Callout:
    """With what the entity shows and its text does not: a diameter whose text is `20` is still a diameter."""
    kind = _KINDS.get(dimension.type, callout.kind) if callout.kind is Kind.LINEAR else callout.kind
    if kind is Kind.ANGLE and callout.unit:
        raise NotationError("an angle needs its degrees, as in 0°30'", callout.text, 0)
    if dimension.basic and not callout.basic:
        return replace(callout, kind=kind, basic=True, text=f"[{callout.text}]")
    return callout if kind is callout.kind else replace(callout, kind=kind)


def could_be_pipe_thread(callout: Callout) -> bool:
    size = callout.text.rpartition("R")[2]
    return callout.symbol == "R" and (size.rstrip('"') in _PIPE_SIZES or size in ('1"', '2"'))


def _resolve(callout: Callout, units: Units) -> list[Size]:
    if units is Units.MM and could_be_pipe_thread(callout):
        # No metric radius is a fraction: this is a tapered pipe thread (ISO 7-1).
        thread = ThreadCallout(callout.text[callout.text.index("R") :])
        callout = replace(callout, kind=Kind.THREAD, nominal=None, symbol="", thread=thread)
    nominal = None if callout.nominal is None else convert(callout.nominal, callout, units)
    size = Size(callout.text, callout.kind, Source.NONE, callout, nominal, count=callout.count, note=callout.note)
    if callout.doubt:
        size = replace(size, doubt=f'"{callout.doubt}" is not understood')
    if callout.thread:
        return _threads(size, callout.thread, units)
    if callout.reference:
        return [replace(size, source=Source.REFERENCE, origin="reference size")]
    if callout.stock:
        return [replace(size, source=Source.REFERENCE, origin="size of the stock")]
    if callout.designation:
        return [replace(size, origin=f"no limits: {callout.designation} is a fit of ANSI B4.1")]
    if not callout.toleranced:
        return [replace(size, source=Source.BASIC, origin="theoretically exact size") if callout.basic else size]
    if callout.mate:
        return [_fit(size, units)]
    return [_by_class(size, units) if callout.classes or callout.grade else _as_written(size, units)]


def _by_class(size: Size, units: Units) -> Size:
    callout = size.callout
    if callout.classes:
        name = callout.classes[0]
        size = replace(size, source=Source.CLASS, tolerance_class=name, origin=f"ISO 286-2 {name}")
    else:
        size = replace(size, source=Source.DEVIATIONS, origin=f"ISO 286-1 ±IT{callout.grade}/2")
    try:
        zone = class_zone(callout, units)
    except ToleranceError as error:
        return replace(size, origin=f"no limits: {error}")
    return replace(size, lower_limit=zone.lower_limit, upper_limit=zone.upper_limit)


def _as_written(size: Size, units: Units) -> Size:
    callout = size.callout
    source = Source.DEVIATIONS if callout.deviations else Source.LIMITS
    size = replace(size, source=source, origin=f"written {source}")
    if zone := written_zone(callout, units):
        equal = equal_classes(callout, units)
        lower, upper = zone.lower_limit, zone.upper_limit
        return replace(size, lower_limit=lower, upper_limit=upper, equal_class=equal[0] if equal else None)
    most, least = (None if limit is None else convert(limit, callout, units) for limit in callout.limits or ())
    return replace(size, lower_limit=least, upper_limit=most)


def _fit(size: Size, units: Units) -> Size:
    """Two holes, two shafts or two sizes make no fit; the rules say so."""
    members = sorted(size.callout.members, key=lambda member: not iso286.is_hole(member.classes[0]))
    names = [member.classes[0] for member in members]
    size = replace(size, source=Source.FIT, origin=f"ISO 286-2 {'/'.join(names)}")
    if iso286.is_hole(names[0]) == iso286.is_hole(names[1]) or members[0].nominal != members[1].nominal:
        return replace(size, origin="no limits: a fit is a hole and a shaft of one size")
    try:
        hole, shaft = (class_zone(replace(member, kind=size.kind), units) for member in members)
    except ToleranceError as error:
        return replace(size, origin=f"no limits: {error}")
    return replace(size, fit=make_fit(hole, shaft))


def _threads(size: Size, written: ThreadCallout, units: Units) -> list[Size]:
    """One size, or for a thread fit such as M10-6H/6g one for the nut and one for the bolt."""
    diameter = size.callout.nominal
    if not written.metric or diameter is None:
        return [replace(size, thread=Thread(written.designation))]
    in_mm = replace(size.callout, unit="mm")
    pitch = written.pitch or iso965.coarse_pitch(diameter)
    thread = Thread(written.designation, None if pitch is None else convert(pitch, in_mm, units))
    size = replace(size, nominal=convert(diameter, in_mm, units), thread=thread)
    if size.callout.reference:
        return [replace(size, source=Source.REFERENCE, origin="reference size")]
    if size.callout.classes:
        return [replace(size, source=Source.CLASS, origin="no limits: ISO 286 is not for threads")]
    return [_thread_member(size, thread, name, in_mm, units) for name in written.classes] or [size]


def _thread_member(size: Size, thread: Thread, name: str, in_mm: Callout, units: Units) -> Size:
    thread = replace(thread, tolerance_class=name)
    size = replace(size, source=Source.CLASS, tolerance_class=name, thread=thread)
    try:
        limits = iso965.thread_limits(in_mm.nominal or Decimal(0), in_mm.thread.pitch if in_mm.thread else None, name)
    except ToleranceError as error:
        return replace(size, origin=f"no limits: {error}")
    lower, upper, least, most = (convert(limit, in_mm, units) for limit in (*limits.crest, *limits.pitch_diameter))
    return replace(
        size,
        lower_limit=lower,
        upper_limit=upper,
        origin=f"ISO 965-1 {name}, {'minor' if name.isupper() else 'major'} diameter",
        thread=replace(thread, pitch_diameter_limits=(least, most)),
    )
