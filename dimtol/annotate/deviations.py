"""Deviations beside every class and fit: typed into its text where there is room, else as a label."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import replace

from dimtol.annotate import placement
from dimtol.annotate.added_values import class_values, label_names
from dimtol.annotate.annotated_drawing import Reading
from dimtol.annotate.plan import Plan, Printed, name_of, summary_of
from dimtol.model.edits import Growth, Insertions, Layer, Lengthening, Spot, Style, Values
from dimtol.model.errors import NotationError
from dimtol.model.location import Location
from dimtol.model.sheet import Dimension, Text, Units
from dimtol.model.size import Size, Source
from dimtol.notation.normalise import normalise
from dimtol.resolve.size_limits import resolve_sizes
from dimtol.resolve.tolerance_zones import class_zones

_LEADER_REACH = 2.0  # text heights between a leader's end and its text


def has_class(size: Size) -> bool:
    """Of ISO 286: a thread's class has no two deviations to show."""
    return size.source in (Source.CLASS, Source.FIT) and bool(size.callout.classes) and size.thread is None


def has_numbers(size: Size) -> bool:
    return any(member.deviations or member.limits for member in size.callout.members)


def spot_of(size: Size) -> Spot:
    assert size.callout.nominal is not None
    return Spot(size.callout.nominal, size.callout.classes)


def add_deviations(plan: Plan, style: Style, barred: Container[str]) -> None:
    """The entities whose handles are `barred` get labels."""
    units = plan.reading.units
    wanted: defaultdict[str, list[tuple[Size, Values]]] = defaultdict(list)
    for size in plan.reading.sizes:
        if not has_class(size) or has_numbers(size):
            continue
        if reason := obstacle(size, plan.reading):
            plan.notices.append(f"{size.text} gets no deviations: {reason}")
            continue
        if style is Style.TABLE and size not in plan.reading.corrections:
            continue
        values = class_values(class_zones(size, units), style, "," if size.callout.decimal_comma else plan.decimal_mark)
        plan.values[size] = values
        hosts = (item for item in plan.pieces(size.location) if _shows_class(item, size))
        wanted[next((item.location.handles[0] for item in hosts), "")].append((size, values))
    # Labels can go anywhere, so they come last.
    left_over = [
        item
        for handle, items in wanted.items()
        if handle in barred or not _lengthen(plan, handle, items, units)
        for item in items
    ]
    for size, values in left_over:
        plan.label(Layer.LABELS, size, values)


def obstacle(size: Size, reading: Reading) -> str:
    """Why a class can get no deviations, if it cannot."""
    if doubt := reading.doubt(size):
        return doubt
    if size.fit is None and size.lower_limit is None:
        return size.origin.removeprefix("no limits: ")
    if not class_zones(size, reading.units):
        return "it is not written in millimetres, so they would have to be rounded"
    if size.dimension and size.dimension.rebuilt_text:
        return "its text and its stored picture disagree. Regenerate the dimension in your CAD program"
    return ""


def _shows_class(item: Printed, size: Size) -> bool:
    return size.callout.classes[-1].lower() in normalise(item.text).replace(" ", "").lower()


def _lengthen(plan: Plan, handle: str, items: Sequence[tuple[Size, Values]], units: Units) -> bool:
    copies = plan.copies.get(handle)
    if not copies or (isinstance(copies[0], Text) and copies[0].in_table):
        return False
    host, (size, values) = copies[0], items[0]
    insertions: Insertions = tuple({spot_of(size): values for size, values in items}.items())
    growth = plan.writer.growth(handle, insertions)
    if growth is None or not _reads_back(host, growth, units):
        return False
    others = [item.location for item in plan.pieces(size.location) if item.location.handles[0] != handle]
    before = [other for other in others if host.location.offset((other.x, other.y))[0] < -host.location.width / 2]
    if isinstance(host, Dimension):
        shifts = placement.dimension_shifts(host, growth)
    else:
        shifts = placement.text_shifts(host.location, growth, -1 if others else _held_end(plan, host.location))
    places = [(plan.space(copy.location.layout), copy.location) for copy in copies]
    label = plan.writer.look(handle).box(label_names(size, values)[0], host.location.text_height, values)
    growth = growth._replace(takes_mask=growth.takes_mask and plan.masks)
    best = placement.best_shift(shifts, growth, places, before, label, masks=plan.masks)
    if best is None:
        return False
    shift, masked = best
    for copy in copies:
        plan.grow(copy.location, placement.grown(copy.location, growth, shift))
    summary = "; ".join(dict.fromkeys(summary_of(size, values) for size, values in items))
    home = (size.location.x, size.location.y) if len(copies) == 1 else None
    place = replace(host.location, zone=size.location.zone)
    plan.lengthenings.append(Lengthening(name_of(place), summary, place, insertions, shift, home, masked))
    return True


def _held_end(plan: Plan, text: Location) -> int:
    """-1 or 1 for a text that a leader comes to from the left or the right."""
    reach = _LEADER_REACH * text.text_height
    for leader in plan.space(text.layout).leaders_to(text, reach):
        along = [text.offset(point)[0] for point in leader.points[-2:]]
        # A leader that underlines the text comes from the side of its last but one point.
        return -1 if (along[0] if min(map(abs, along)) > reach and along[0] * along[1] < 0 else along[1]) < 0 else 1
    return 0


def _reads_back(host: Printed, growth: Growth, units: Units) -> bool:
    """Whether the longer text states the same sizes. A text that is only a part of a size cannot tell."""

    def limits(text: str) -> list[object] | None:
        try:
            sizes = resolve_sizes(text, units, host.location, host if isinstance(host, Dimension) else None)
        except NotationError:
            return None
        return [(size.nominal, size.lower_limit, size.upper_limit, size.fit) for size in sizes]

    return not growth.text or limits(host.text) in (None, limits(growth.text))
