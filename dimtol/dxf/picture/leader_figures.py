"""Draws leaders and multileaders, which a CAD program builds from their points when it opens the file."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from dimtol.dxf.format_codes import mtext_lines
from dimtol.dxf.picture.picture_parts import Figure, Part
from dimtol.dxf.picture.text_figures import mask_behind
from dimtol.dxf.picture.typesetting import typeset
from dimtol.dxf.reading.multileaders import read_multileader
from dimtol.dxf.reading.text_entities import Anchor
from dimtol.dxf.styles import Dim, Styles
from dimtol.dxf.tags import Fields, Tag, points
from dimtol.dxf.transform import Transform, angle_of, heading
from dimtol.model.location import Location, Point

_ARROW_SIZE, _ARROW_BLOCK = 41, 341  # DIMASZ and DIMLDRBLK
_USUAL_ARROW = 0.18
_UNDERLINING = (3, 5, 6, 8)  # attachments at which a multileader runs on under its text


class Symbol(NamedTuple):
    """A block to be drawn with a leader: an arrowhead, or a balloon."""

    block_record: str
    """Its handle. Without a block, an arrowhead is the filled triangle."""
    place: Transform


def leader(tags: Sequence[Tag], fields: Fields, styles: Styles) -> tuple[list[Part], list[Symbol]]:
    line, style = list(points(tags, 10)), styles.dimension_style(tags, fields)
    if len(line) < 2:
        return [], []
    size = style.number(_ARROW_SIZE, _USUAL_ARROW) * (style.number(Dim.SCALE) or 1.0)
    return [Figure.through(line)], _arrowheads([line], style.get(_ARROW_BLOCK, ""), size * fields.integer(71, 1))


def multileader(tags: Sequence[Tag], styles: Styles) -> tuple[list[Part], list[Symbol]]:
    codes = [code for code, _ in tags]
    start, end = (codes.index(code) if code in codes else 0 for code in (300, 301))
    context, own = Fields.of(tags[start:end]), Fields.of(tags[end:])
    (text, box, _), lines = read_multileader(tags, styles)
    lines = [line for line in lines if len(line) > 1 and own.integer(170, 1)]
    parts: list[Part] = [Figure.through(line) for line in lines]
    symbols = _arrowheads(lines, own.get(342, ""), context.number(140))
    height = abs(context.number(41)) or 1.0
    if context.get(304, "LEADER_LINE{").startswith("LEADER_LINE{"):
        scales = context.number(16, 1.0), context.number(26, 1.0)
        place = Transform.placing(context.point(15), math.degrees(context.number(46)), *scales)
        symbols += [Symbol(context[341], place)] if 341 in context else []
        values = "\\P".join(value for code, value in tags[end:] if code == 302)
        return [*parts, *typeset(mtext_lines(values, "", height), height, Anchor(context.point(15)))], symbols
    rows = mtext_lines(context[304], styles.font(styles.text_style(context.get(340, "")).get(2, "STANDARD")), height)
    attachment = min(max(context.integer(171, 1), 1), 3)
    anchor = Anchor(context.point(12), angle_of(context.point(13)), attachment, context.number(43))
    if context.integer(292) and text:
        parts.append(mask_behind(rows, height, anchor, context.number(141, 1.0)))
    if own.integer(292) and text:
        corners = box.corners(context.number(145))
        parts.append(Figure.through([*corners, corners[0]]))
    for tail in dict.fromkeys(line[-1] for line in lines):
        if context.integer(174 if box.offset(tail)[0] < 0 else 175) in _UNDERLINING:
            parts.append(_underline(tail, box))
    return [*parts, *typeset(rows, height, anchor)], symbols


def _underline(tail: Point, text: Location) -> Figure:
    along, across = text.offset(tail)
    return Figure.through([tail, text.point(-math.copysign(text.width / 2, along), across)])


def _arrowheads(lines: Sequence[Sequence[Point]], block_record: str, size: float) -> list[Symbol]:
    """CAD programs leave out one that its line is too short for."""
    shown = (line for line in lines if 0 < size < math.dist(line[0], line[1]))
    return [Symbol(block_record, Transform.placing(line[0], heading(line[1], line[0]), size, size)) for line in shown]
