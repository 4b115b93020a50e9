"""Rebuilds the dimension behind a number on a drawn dimension line, so that it takes part in chains and scales."""

import cmath
import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from heapq import heappop, heappush
from statistics import median

from dimtol.geometry.axis import Axis
from dimtol.model.callout import Kind
from dimtol.model.drawing import Unread
from dimtol.model.location import Point
from dimtol.model.requirement import Requirement
from dimtol.model.sheet import Dimension, DimensionType, Shape, Units
from dimtol.model.size import Size
from dimtol.recognise.sizes.fragment_joining import Candidate
from dimtol.recognise.sizes.look_alikes import Reason
from dimtol.recognise.sizes.pointers import OVERSHOOT, DimensionLine, Pointers
from dimtol.recognise.sizes.verdicts import Read, Verdict
from dimtol.recognise.sizes.vicinity import ON_LINE, Segment
from dimtol.resolve.size_limits import resolve_sizes

_BY_EYE = 0.25  # share by which a short length can be drawn amiss
_SAME_STATION = 0.25  # text heights
_CHAMFER_ENDS = ("x45", "X45", "×45")


def with_dimensions(
    verdicts: Mapping[Candidate, Verdict], units: Units
) -> dict[Candidate, Sequence[Size] | Unread | Requirement | Reason]:
    """Return the verdicts, with a dimension for each size that has a drawn dimension line to itself."""
    result = {found: each.sizes if isinstance(each, Read) else each for found, each in verdicts.items()}
    on_lines = {found: read for found, read in verdicts.items() if isinstance(read, Read) and read.line}
    lines = _shared_out(on_lines)
    dimensions: dict[Candidate, tuple[Sequence[Size], Dimension]] = {}
    stations: defaultdict[tuple[str, int], list[float]] = defaultdict(list)
    for found, read in on_lines.items():
        if found in lines and (dimension := _rebuilt(found.text, found.parts[0].layer, lines[found], read.pointers)):
            dimensions[found] = (
                read.sizes,
                _snapped(dimension, stations[found.location.layout, round(dimension.direction) % 180]),
            )
        elif found not in lines and read.line and read.line.hangs and found.text.isdecimal():
            result[found] = Reason.LONE_NUMBER
    scales = [
        float(sizes[0].nominal / dimension.measurement)
        for sizes, dimension in dimensions.values()
        if sizes[0].nominal and dimension.measurement
    ]
    for found, (sizes, dimension) in dimensions.items():
        if (
            found.text.endswith(_CHAMFER_ENDS)
            and len(scales) > 2
            and _is_chamfer(found.text, dimension, median(scales))
        ):
            result[found] = resolve_sizes(f"{found.text}°", units, sizes[0].location)
        elif sizes[0].kind is Kind.DIAMETER or (sizes[0].kind is Kind.LINEAR and sizes[0].count == 1):
            measured = replace(dimension, location=sizes[0].location, basic=sizes[0].callout.basic)
            result[found] = [replace(sizes[0], dimension=measured), *sizes[1:]]
    return result


def _shared_out(texts: Mapping[Candidate, Read]) -> dict[Candidate, DimensionLine]:
    """A text between two lines can be nearer to its neighbour's, so those that have no choice choose first."""
    options = {
        found: {_span(line, read.pointers): line for line in reversed(read.pointers.dimension_lines)}
        for found, read in texts.items()
    }
    claimants = defaultdict(list)
    for found, lines in options.items():
        for span in lines:
            claimants[span].append(found)

    def urgency(found: Candidate) -> tuple[bool, float]:
        return len(options[found]) > 1, min(line.distance for line in options[found].values())

    chosen = {}
    order = {found: number for number, found in enumerate(options)}
    queue = sorted((urgency(found), order[found], found) for found in options if options[found])
    while queue:
        rank, _, found = heappop(queue)
        if found not in chosen and options[found] and rank == urgency(found):
            span, chosen[found] = min(options[found].items(), key=lambda option: option[1].distance)
            for rival in claimants[span]:
                del options[rival][span]
                if rival not in chosen and options[rival]:
                    heappush(queue, (urgency(rival), order[rival], rival))
    return chosen


def _span(line: DimensionLine, pointers: Pointers) -> tuple[object, ...]:
    ends = map(pointers.on_sheet, line.course)
    return pointers.place.layout, *sorted((round(x, 3), round(y, 3)) for x, y in ends)


def _snapped(dimension: Dimension, stations: list[float]) -> Dimension:
    """Extension lines that are drawn by eye miss each other a little. `stations` are those met so far, in order."""
    if dimension.type is not DimensionType.LINEAR:
        return dimension
    axis, reach = (
        Axis.of(dimension.direction),
        min(_SAME_STATION * dimension.location.text_height, float(dimension.measurement or 0) / 10),
    )

    def snapped(point: Point) -> Point:
        along = axis.along(point)
        index = bisect_left(stations, along - reach)
        if index < len(stations) and stations[index] < along + reach:
            return point if stations[index] == along else axis.point(stations[index], axis.across(point))
        stations.insert(index, along)
        return point

    return replace(dimension, start=snapped(dimension.start), end=snapped(dimension.end))


def _is_chamfer(text: str, dimension: Dimension, scale: float) -> bool:
    """An export can lose the ° of 3x45°. Then the line spans 3, not 45."""
    width = text[: -len(_CHAMFER_ENDS[0])].strip().replace(",", ".")
    is_number = width.replace(".", "", 1).isdecimal()
    return is_number and math.isclose(float(width), float(dimension.measurement or 0) * scale, rel_tol=_BY_EYE)


def _rebuilt(text: str, layer: str, line: DimensionLine, pointers: Pointers) -> Dimension | None:
    """Return None unless both terminators stand on extension lines, or face each other on one circle."""
    if line.curved or len(line.ends) < 2:
        return None
    course = line.course
    is_diameter = _spans_circle(course, pointers)
    first, second = course if is_diameter else (_feature_point(tip, course, pointers) for tip in course)
    if first is None or second is None:
        return None
    length = abs(course.local(second).real - course.local(first).real) * pointers.height
    direction = math.degrees(cmath.phase(course.direction)) + pointers.place.rotation
    return Dimension(
        text,
        pointers.place,
        DimensionType.DIAMETER if is_diameter else DimensionType.LINEAR,
        layer,
        measurement=Decimal(f"{length:.9g}"),
        typed=True,
        start=pointers.on_sheet(first),
        end=pointers.on_sheet(second),
        line_point=pointers.on_sheet(course.start),
        direction=round(direction, 6) % 180,
        exploded=True,
    )


def _spans_circle(course: Segment, pointers: Pointers) -> bool:
    return any(
        abs(pointers.local(stroke.centre) - sum(course) / 2) < ON_LINE
        and abs(2 * stroke.radius / pointers.height - course.length) < ON_LINE
        for stroke in pointers.strokes_at(course.start)
        if stroke.shape is Shape.CIRCLE and stroke.centre
    )


def _feature_point(tip: complex, course: Segment, pointers: Pointers) -> complex | None:
    """Return the far end of the extension line, or the tip's place on an edge that runs on to both sides."""
    lines = pointers.crossing(tip, course.direction)
    if not lines:
        return None
    line = min(lines, key=lambda line: (round(line.distance(tip), 2), -line.length))
    near, far = sorted(line, key=lambda end: abs(end - tip))
    return far if abs(near - tip) < OVERSHOOT else line.start + line.direction * line.local(tip).real
