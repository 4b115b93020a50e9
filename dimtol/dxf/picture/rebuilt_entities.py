"""Draws what a CAD program builds when it opens the file: TOLERANCE frames, and dimensions without a block."""

import math
from collections.abc import Iterator
from decimal import Decimal

from dimtol.dxf import curves
from dimtol.dxf.fonts import text_width
from dimtol.dxf.format_codes import mtext_lines, text_line, tolerance_rows
from dimtol.dxf.picture.picture_parts import Figure, Ink, Part
from dimtol.dxf.picture.typesetting import typeset
from dimtol.dxf.reading.dimension_entities import read_dimension
from dimtol.dxf.reading.dimension_text import compose
from dimtol.dxf.reading.text_entities import Anchor
from dimtol.dxf.scene import Placement, Scene
from dimtol.dxf.styles import Styles
from dimtol.dxf.tags import Fields
from dimtol.dxf.transform import Transform, angle_of, heading
from dimtol.model.location import Location, Point
from dimtol.model.sheet import Dimension, DimensionType

_ARROW = ((0.0, 0.0), (1.0, 0.15), (1.0, -0.15))  # in text heights, like the next two
_OVERSHOOT = 0.5
_CLEARANCE = 0.3


def tolerance_frame(scene: Scene, styles: Styles, record: int) -> list[Part]:
    tags = scene.index.tags(record)
    fields = Fields.of(tags)
    style = styles.dimension_style(tags, fields)
    parts: list[Part] = []
    for number, row in enumerate(tolerance_rows(fields.get(1, ""), styles.dimension_font(style))):
        x, y = 0.0, -2.0 * number
        for cell in row:
            width = text_width(cell) + 1
            centre = x + width / 2, y
            parts += [_box(Location((), "", *centre, width, 2)), *typeset([text_line(cell)], 1, Anchor(centre))]
            x += width
    unit = styles.text_height(style)
    place = Transform.placing(fields.point(10), angle_of(fields.point(11)), unit, unit)
    return [part.moved(place) for part in parts]


def rebuilt_dimension(scene: Scene, styles: Styles, record: int, layout: str) -> list[Part]:
    """With plain arrows, and with the text where the reader takes it to be."""
    tags = scene.index.tags(record)
    fields = Fields.of(tags)
    style = styles.dimension_style(tags, fields)
    dimension = read_dimension(scene, styles, record, tags, fields, Placement((), layout))
    box, height = dimension.location, styles.text_height(style)
    parts: list[Part] = list(_lines(dimension, height))
    if dimension.text:
        raw = compose(fields.get(1, ""), dimension.type, dimension.measurement or Decimal(0), style)
        parts.append(Figure.through(box.corners(_CLEARANCE * height), Ink.MASK))
        parts += typeset(
            mtext_lines(raw, styles.dimension_font(style), height), height, Anchor((box.x, box.y), box.rotation)
        )
    if dimension.basic:
        parts.append(_box(box, _CLEARANCE * height))
    return parts


def _box(box: Location, margin: float = 0.0) -> Figure:
    corners = box.corners(margin)
    return Figure.through([*corners, corners[0]])


def _lines(dimension: Dimension, size: float) -> Iterator[Figure]:
    start, end, text = dimension.start, dimension.end, (dimension.location.x, dimension.location.y)
    if dimension.vertex:
        yield from _angle(dimension, dimension.vertex, size)
    elif dimension.type is DimensionType.ORDINATE:
        yield Figure.through([end, dimension.line_point])
    elif dimension.type in (DimensionType.RADIUS, DimensionType.DIAMETER):
        yield from (Figure.through([start, end]), _arrow(end, start, size))
        yield Figure.through([end, _foot(text, end, dimension.direction)])
        if dimension.type is DimensionType.DIAMETER:
            yield _arrow(start, end, size)
    elif dimension.type is not DimensionType.ANGULAR:
        first, second, beside = (_foot(at, dimension.line_point, dimension.direction) for at in (start, end, text))
        yield from (Figure.through([first, second, beside]), _arrow(first, second, size), _arrow(second, first, size))
        yield from (_extension(start, first, size), _extension(end, second, size))


def _angle(dimension: Dimension, vertex: Point, size: float) -> Iterator[Figure]:
    """The arc through the dimension's point, between the nearest legs on either side of it."""
    features = dimension.start, dimension.end
    through, *legs = (math.atan2(y - vertex[1], x - vertex[0]) for x, y in (dimension.line_point, *features))
    if dimension.type is DimensionType.ANGULAR and (dimension.measurement or 0) < 180:
        legs += [leg + math.pi for leg in legs]  # the sector can lie beyond the vertex
    before, after = min((through - leg) % math.tau for leg in legs), min((leg - through) % math.tau for leg in legs)
    arc = curves.arc(vertex, math.dist(vertex, dimension.line_point), through - before, before + after)
    yield from (Figure.through(arc), _arrow(arc[0], arc[1], size), _arrow(arc[-1], arc[-2], size))
    for tip in (arc[0], arc[-1]):
        leg = heading(vertex, tip)
        yield _extension(min(features, key=lambda point: math.dist(point, _foot(point, vertex, leg))), tip, size)


def _foot(point: Point, on_line: Point, direction: float) -> Point:
    line = Location(x=on_line[0], y=on_line[1], rotation=direction)
    return line.point(line.offset(point)[0], 0)


def _extension(feature: Point, tip: Point, size: float) -> Figure:
    return Figure.through([feature, Transform.placing(tip, heading(feature, tip)).point((_OVERSHOOT * size, 0))])


def _arrow(tip: Point, tail: Point, size: float) -> Figure:
    return Figure.through(_ARROW, Ink.SOLID).moved(Transform.placing(tip, heading(tip, tail), size, size))
