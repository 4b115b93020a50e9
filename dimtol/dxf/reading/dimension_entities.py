"""Reads a dimension entity: what it prints, what it measures and where."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import islice, pairwise

from dimtol.dxf.format_codes import decode_mtext, mtext_lines
from dimtol.dxf.reading.dimension_blocks import block_text, lacks_numbers, printed_text
from dimtol.dxf.reading.dimension_text import (
    SCIENTIFIC,
    compose,
    exact,
    has_measurement,
    linear_unit,
    stored_deviations,
    suffix_of,
)
from dimtol.dxf.reading.line_entities import read_stroke
from dimtol.dxf.reading.measurement import Measurement, measure
from dimtol.dxf.reading.number_formats import (
    in_degrees,
    ungrouped,
    with_suffix_once,
    with_whole_deviation,
    without_exponents,
)
from dimtol.dxf.reading.text_entities import Anchor, Lettering, read_text, set_lines, within_bounds
from dimtol.dxf.scene import MODEL, Placement, Scene
from dimtol.dxf.styles import Dim, Styles
from dimtol.dxf.tags import Fields, Tag, xdata
from dimtol.dxf.transform import IDENTITY, object_plane
from dimtol.model.location import Location, Point
from dimtol.model.sheet import STRAIGHT, Dimension, DimensionType

_MOST_FRAGMENTS = 200  # more texts than this are no dimension's own
_CONTINUATION = re.compile(r"<>([.,]?[0-9]+)")
_ENDS = ((Dim.SE1, Dim.SD1), (Dim.SE2, Dim.SD2))
_INSPECTION_SHOWN = "393"
_STRAIGHT_KINDS = ("LINE", "LWPOLYLINE", "POLYLINE")
_BOX_LINES = 5  # a box and a dimension line
# In text heights.
_BOX_REACH = (3.0, 1.5)  # beside the text, and above or below it
_SQUARE = 0.05  # by which a side may slant
_CORNER = 0.1  # by which two sides may miss each other


def read_dimension(
    scene: Scene, styles: Styles, record: int, tags: Sequence[Tag], fields: Fields, placement: Placement
) -> Dimension:
    style = styles.dimension_style(tags, fields)
    measured = measure(scene.index.types[record], fields)
    scale = _scale(style, measured.type, placement.layout)
    value = _value(measured, scale, fields)
    typed = within_bounds(fields.get(1, ""))
    composed = _set(compose(typed, measured.type, value or Decimal(0), style), fields, measured, styles, style)

    block = scene.dimension_block(fields)
    fragments = list(islice(_fragments(scene, styles, block, composed.box.text_height), _MOST_FRAGMENTS))
    text, box, rival = composed.text, composed.box, ""
    if fragments:
        stored = (
            _evened(block_text(fragments), composed.text, style) if has_measurement(typed) else block_text(fragments)
        )
        text = printed_text(composed.text, stored, len(fragments) > 1)
        largest = max((fragment.box for fragment in fragments), key=lambda part: part.text_height)
        box = largest.joined(*(fragment.box for fragment in fragments)) if len(fragments) > 1 else largest
        if stored[0].isdigit() and not text[0].isdigit():  # the sign before the number is drawn as strokes
            x, y = box.point(-box.text_height / 2, 0)
            box = replace(box, x=x, y=y, width=box.width + box.text_height)
        if typed and lacks_numbers(text, _typed_numbers(typed, text)) and lacks_numbers(text, composed.text):
            rival = composed.text
    elif value is None and has_measurement(typed):
        text = decode_mtext(typed or "<>")

    deviations = stored_deviations(style) if has_measurement(typed) else None
    if measured.type is DimensionType.ANGULAR and (degrees := in_degrees(text)) != text:
        text, deviations = degrees, None
    place = placement.transform
    return Dimension(
        with_whole_deviation(text),
        place.location(box, (scene.index.handle(record, fields), *placement.handles), placement.layout),
        measured.type,
        layer=placement.layer_of(fields),
        measurement=value,
        scale=scale,
        typed=not has_measurement(typed),
        basic=style.number(Dim.GAP) < 0 or _is_boxed(scene, block, box),
        underlined=composed.underlined or any(fragment.underlined for fragment in fragments),
        stored_deviations=deviations,
        start=place.point(measured.start),
        end=place.point(measured.end),
        line_point=place.point(measured.line_point),
        direction=place.direction(measured.direction),
        vertex=measured.vertex and place.point(measured.vertex),
        rebuilt_text=rival,
        inspected=1001 in fields and _is_inspected(tags),
        one_sided=any(style.integer(line) and style.integer(arrow) for line, arrow in _ENDS),
    )


def composed_lettering(styles: Styles, kind: str, tags: Sequence[Tag]) -> Lettering:
    """What a program that rebuilds a dimension in model space prints, and where."""
    fields = Fields.of(tags)
    style, measured = styles.dimension_style(tags, fields), measure(kind, fields)
    value = _value(measured, _scale(style, measured.type, MODEL), fields) or Decimal(0)
    return _set(compose(fields.get(1, ""), measured.type, value, style), fields, measured, styles, style)


def _typed_numbers(typed: str, shown: str) -> str:
    """The typed text, without the digits that only continue the measurement, as in `<>,5`, and do show."""
    return _CONTINUATION.sub(lambda found: "<>" if found[1] in shown else found[0], decode_mtext(typed))


def _evened(stored: str, composed: str, style: Fields) -> str:
    """The block's text, with its numbers in the form that the composed text has."""
    if stored == composed:
        return stored
    if linear_unit(style) == SCIENTIFIC:
        stored = without_exponents(stored)
    if stored_deviations(style) and (suffix := decode_mtext(suffix_of(style))):
        stored = with_suffix_once(stored, suffix)
    return ungrouped(stored, composed)


def _is_inspected(tags: Sequence[Tag]) -> bool:
    """The data are pairs of a code and a value, and stay when the mark is switched off."""
    values = [value.strip() for _, value in xdata(tags, "ACAD_DSTYLE_DIMINSPECT")]
    return dict(zip(values[::2], values[1::2], strict=False)).get(_INSPECTION_SHOWN, "0") != "0"


def _scale(style: Fields, kind: DimensionType, layout: str) -> Decimal:
    """A negative DIMLFAC applies, as its size, in paper space only."""
    factor = style.number(Dim.LFAC)
    if kind is DimensionType.ANGULAR or not factor or (factor < 0 and layout == MODEL):
        return Decimal(1)
    return Decimal(repr(abs(factor)))


def _value(measured: Measurement, scale: Decimal, fields: Fields) -> Decimal | None:
    """Group 42 holds the last measurement, with DIMLFAC, but is often missing, zero or -1."""
    stored = max(fields.number(42), 0.0)
    if measured.type is DimensionType.ANGULAR:
        value = math.degrees(stored) if 0 < stored <= math.tau else measured.value
    else:
        is_tilted = any(abs(part) > 1e-9 for part in fields.point(210))
        value = stored if is_tilted or measured.value < 1e-12 else measured.value * float(scale)
    return exact(value) if value or measured.type is DimensionType.ORDINATE else None


def _set(raw: str, fields: Fields, measured: Measurement, styles: Styles, style: Fields) -> Lettering:
    """The text where a program that rebuilds the dimension sets it."""
    height = styles.text_height(style)
    rotation = fields.number(53) or measured.direction
    rotation = rotation % 180 if rotation % 180 <= 90.001 else rotation % 180 + 180
    point = object_plane(fields).point(stored) if any(stored := fields.point(11)) else _usual_place(measured)
    return set_lines(mtext_lines(raw, styles.dimension_font(style), height), height, Anchor(point, rotation))


def _usual_place(measured: Measurement) -> Point:
    """The middle of the dimension line."""
    if measured.type not in STRAIGHT:
        return measured.line_point
    line = Location((), "", *measured.line_point, rotation=measured.direction)
    return line.point((line.offset(measured.start)[0] + line.offset(measured.end)[0]) / 2, 0)


def _fragments(scene: Scene, styles: Styles, block: Sequence[Placement], height: float) -> Iterator[Lettering]:
    for placement in block:
        for record in scene.records(placement, ("TEXT", "MTEXT")):
            lettering = read_text(scene.index.tags(record), styles, height)
            if lettering.text:
                is_moved = placement.transform is not IDENTITY
                yield (
                    lettering._replace(box=placement.transform.location(lettering.box, (), ""))
                    if is_moved
                    else lettering
                )


def _is_boxed(scene: Scene, block: Sequence[Placement], text: Location) -> bool:
    """Programs other than AutoCAD draw the box of a basic dimension into the block, and leave DIMGAP alone."""
    lines = [(placement, record) for placement in block for record in scene.records(placement, _STRAIGHT_KINDS)]
    if len(lines) < _BOX_LINES and all(scene.index.types[record] == "LINE" for _, record in lines):
        return False
    unit = text.text_height
    reach_x, reach_y = text.width / 2 + _BOX_REACH[0] * unit, text.height / 2 + _BOX_REACH[1] * unit
    edges = [
        sorted(edge)
        for stroke in filter(None, (read_stroke(scene, *line) for line in lines))
        for edge in pairwise(map(text.offset, stroke.points))
        if all(abs(x) < reach_x and abs(y) < reach_y for x, y in edge)
    ]
    level = [
        (a, b) for a, b in edges if abs(a[1] - b[1]) < _SQUARE * unit and a[0] < -text.width / 4 < text.width / 4 < b[0]
    ]
    upright = [(a, b) for a, b in edges if abs(a[0] - b[0]) < _SQUARE * unit and a[1] * b[1] < 0]

    def is_corner(point: Point) -> bool:
        return any(math.dist(point, end) < _CORNER * unit for edge in upright for end in edge)

    return {left[1] > 0 for left, right in level if is_corner(left) and is_corner(right)} == {True, False}
