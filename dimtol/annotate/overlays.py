"""What is laid over the drawing on request: general tolerances, balloons and the review mark-up."""

import math
import textwrap
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from dimtol.annotate import placement
from dimtol.annotate.added_values import general_values
from dimtol.annotate.plan import Plan, usual_lettering
from dimtol.dxf.reading.lost_entities import OWN_CONVERSION
from dimtol.model.edits import Caption, Circle, Colour, Figure, Layer, Outline, Part, Style
from dimtol.model.location import Location, Point
from dimtol.model.requirement import Requirement
from dimtol.model.results import Characteristic, Finding, Severity
from dimtol.model.size import Size, Source

INSPECTION_BALLOON, NOTICE = "inspection balloon", "notice"  # keys
_COLOURS = {Severity.ERROR: Colour.RED, Severity.WARNING: Colour.ORANGE, Severity.INFO: Colour.BLUE}
_SMALLER = 0.7  # one lettering size
# In text heights.
_BALLOON_PADDING = 0.45
_CLOUD_MARGIN, _CLOUD_ARC = 0.5, 1.5
_LINE_PITCH, _LEGEND_GAP = 1.8, 3.0
_FEWEST_ARCS, _MOST_ARCS = 2, 40  # along one side of a cloud: with one, it would look like a balloon
_BULGE = 0.5
_LEGEND_COLUMNS = 90


def add_general(plan: Plan, style: Style) -> None:
    for size in plan.reading.sizes:
        if size.source is Source.GENERAL and size.sure and (values := general_values(size, style, plan.decimal_mark)):
            plan.label(Layer.GENERAL, size, values, scale=_SMALLER)


def add_balloons(plan: Plan, *, inspection_only: bool) -> None:
    result = plan.reading.result
    items: list[Characteristic | Requirement] = [*result.characteristics, *result.requirements]
    if inspection_only:
        items = [item for item in items if isinstance(item, Size) and item.dimension and item.dimension.inspected]
        if not items:
            plan.notices.append("no dimension is flagged for inspection, so there are no balloons")
    items = [item for item in items if item.location.placed]
    look = plan.writer.look("")
    units = {name: _SMALLER * plan.usual_lettering(name).text_height for name in {it.location.layout for it in items}}
    # All are of one size, which the longest number fits.
    longest = str(max((item.number for item in items), default=0))
    radius = math.hypot(look.box(longest).width, 1) / 2 + _BALLOON_PADDING
    for item in items:
        key = plan.key(INSPECTION_BALLOON if inspection_only else "balloon", item.location)
        if key is None:
            continue
        anchor, space, unit = plan.now(item.location), plan.space(item.location.layout), units[item.location.layout]
        anchor = replace(anchor, text_height=anchor.text_height or unit)
        square = Location(width=2 * radius * unit, height=2 * radius * unit, text_height=unit)
        # A line through a balloon does little harm, so balloons stay near in files that have no masks, too.
        box, is_crossed, _ = placement.beside(anchor, square, space, masks=True, upright=True)
        digits = replace(box, width=look.box(str(item.number), unit).width)
        leader = placement.leader(anchor, box, is_round=True)
        number = Caption(str(item.number), digits, masked=is_crossed and plan.masks)
        parts: tuple[Part, ...] = (number, Circle((box.x, box.y), radius * unit), *leader)
        summary = f"balloon {item.number} at {item.text}"
        plan.add(Figure(key, summary, item.location, Layer.BALLOONS, parts, colour=Colour.BLUE), box, leader)


def add_conversion_notice(plan: Plan) -> None:
    """Below the layout with the most text, so that a copy of a DWG is not taken for the master."""
    texts = Counter(item.location.layout for copies in plan.copies.values() for item in copies)
    usual = plan.usual_lettering(max(plan.sheet.layouts, key=texts.__getitem__))
    left, bottom, _, _ = plan.space(usual.layout).extents()
    sentence = OWN_CONVERSION.decode()
    box = plan.writer.look("").box(sentence, _SMALLER * usual.text_height)
    box = replace(box, layout=usual.layout, x=left + box.width / 2, y=bottom - _LEGEND_GAP * box.text_height)
    if plan.key(NOTICE, Location()):
        caption = Caption(sentence, box, flush_left=True)
        plan.figures.append(Figure(NOTICE, "notice of the conversion", box, Layer.NOTICE, (caption,)))


def add_markup(plan: Plan, findings: Sequence[Finding]) -> None:
    """One cloud round each place, in the colour of its worst finding; and a legend beside the drawing."""
    places: dict[Location, list[Finding]] = {}
    for finding in findings:
        for location in dict.fromkeys(finding.locations):
            if location.text_height and location.layout:
                places.setdefault(location, []).append(finding)
    for location, found in places.items():
        _add_cloud(plan, location, found)
    lettered = [item.location for copies in plan.copies.values() for item in copies]
    if findings and lettered:
        layout = next(iter(places), lettered[0]).layout
        _add_legend(plan, findings, usual_lettering([at for at in (*lettered, *places) if at.layout == layout]))


def _add_cloud(plan: Plan, location: Location, findings: Sequence[Finding]) -> None:
    key = plan.key("cloud", location)
    if key is None:
        return
    anchor, space = plan.now(location), plan.space(location.layout)
    unit, numbers = anchor.text_height, ", ".join(str(finding.number) for finding in findings)
    cloud = Outline(_scalloped(anchor.corners(_CLOUD_MARGIN * unit), _CLOUD_ARC * unit), closed=True, bulge=_BULGE)
    clouded = replace(anchor, width=anchor.width + unit, height=anchor.height + unit)
    box = placement.beside(clouded, plan.writer.look("").box(numbers, unit), space, masks=True, upright=True).box
    leader = placement.leader(clouded, box)
    parts: tuple[Part, ...] = (Caption(numbers, box), cloud, *leader)
    colour = _COLOURS[findings[0].severity]
    plan.add(Figure(key, f"cloud for finding {numbers}", location, Layer.MARKUP, parts, colour=colour), box, leader)


def _scalloped(corners: Sequence[Point], arc: float) -> tuple[Point, ...]:
    points = []
    for (x0, y0), (x1, y1) in pairwise([*corners, corners[0]]):
        count = min(max(round(math.dist((x0, y0), (x1, y1)) / arc), _FEWEST_ARCS), _MOST_ARCS)
        points += [(x0 + (x1 - x0) * step / count, y0 + (y1 - y0) * step / count) for step in range(count)]
    return tuple(points)


def _add_legend(plan: Plan, findings: Sequence[Finding], usual: Location) -> None:
    """It also holds the findings about the whole drawing, which have no cloud."""
    look, unit = plan.writer.look(""), usual.text_height
    _, _, right, y = plan.space(usual.layout).extents()
    for finding in findings:
        captions = []
        for line in textwrap.wrap(f"{finding.number}. {finding.severity}: {finding.message}", _LEGEND_COLUMNS):
            box, y = look.box(line, unit), y - _LINE_PITCH * unit
            box = replace(box, layout=usual.layout, x=right + _LEGEND_GAP * unit + box.width / 2, y=y)
            captions.append(Caption(line, box, flush_left=True))
        y -= unit
        if key := plan.key(f"legend {finding.number}", Location()):
            summary, colour = f"legend for finding {finding.number}", _COLOURS[finding.severity]
            plan.figures.append(Figure(key, summary, captions[0].box, Layer.MARKUP, tuple(captions), colour=colour))
