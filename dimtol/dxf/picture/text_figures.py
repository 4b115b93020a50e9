"""Draws TEXT, MTEXT and attributes, with their masks."""

import math
from collections.abc import Sequence

from dimtol.dxf.format_codes import Line, mtext_lines, text_line
from dimtol.dxf.picture.picture_parts import Figure, Ink, Part
from dimtol.dxf.picture.typesetting import typeset
from dimtol.dxf.reading.text_entities import Anchor, raw_text, set_lines
from dimtol.dxf.styles import Styles
from dimtol.dxf.tags import Fields, Tag
from dimtol.dxf.transform import IDENTITY, Transform, angle_of, heading, object_plane

_ALIGNED, _MIDDLE, _FIT = 3, 4, 5
_BACKWARD, _UPSIDE_DOWN = 2, 4
_FILLED = 1 | 2  # in a colour of its own, or in the window's
_USUAL_MASK, _LARGEST_MASK = 1.5, 5.0  # text heights, with its margin
_EMBEDDED_OBJECT = 101


def text_parts(tags: Sequence[Tag], fields: Fields, styles: Styles, height: float) -> list[Part]:
    """`height` is for a text that has none."""
    embedded: Sequence[Tag] = ()
    if _EMBEDDED_OBJECT in fields:  # it uses the same group codes
        at = [code for code, _ in tags].index(_EMBEDDED_OBJECT)
        tags, embedded, fields = tags[:at], tags[at:], Fields.of(tags[:at])
    height = fields.cosmetic(40, height)
    if fields[0].strip() == "MTEXT":
        return _mtext(raw_text(tags), fields, styles, height)
    if raw := raw_text(embedded):  # an attribute of several lines
        return _mtext(raw, Fields.of(embedded), styles, height)
    return _text(fields, styles, height)


def mask_behind(lines: Sequence[Line], height: float, anchor: Anchor, scale: float) -> Figure:
    """Tight round the text as it is set here. A CAD program makes it as wide as the column."""
    scale = scale if 1 <= scale <= _LARGEST_MASK else 1.0  # converters leave any number there
    box = set_lines(lines, height, anchor).box
    return Figure.through(box.corners(height * (scale - 1)), Ink.MASK)


def _mtext(raw: str, fields: Fields, styles: Styles, height: float) -> list[Part]:
    style = fields.get(7, "STANDARD")
    lines = mtext_lines(raw, styles.font(style), height, styles.width_factor(style))
    rotation = angle_of(fields.point(11)) if any(fields.point(11)) else fields.number(50)
    anchor = Anchor(fields.point(10), rotation, fields.integer(71, 1), fields.cosmetic(41, 0), fields.cosmetic(44, 1))
    parts = typeset(lines, height, anchor)
    if fields.integer(90) & _FILLED and parts:
        return [mask_behind(lines, height, anchor, fields.cosmetic(45, _USUAL_MASK)), *parts]
    return parts


def _text(fields: Fields, styles: Styles, height: float) -> list[Part]:
    (run,) = text_line(fields.get(1, ""), styles.font(fields.get(7, "STANDARD")), height, fields.cosmetic(41, 1.0))
    across, up = fields.integer(72), fields.integer(73 if fields[0].strip() == "TEXT" else 74)
    point, rotation = fields.point(10), fields.number(50)
    second = fields.point(11) if 11 in fields else point
    attachment = {3: 1, 2: 4}.get(up, 7) + (across if across in (1, 2) else 0)
    if across in (_ALIGNED, _FIT) and second != point and run.width:
        stretch = math.dist(point, second) / run.width
        if across == _ALIGNED:
            run = run._replace(height=height * stretch)
        else:
            run = run._replace(width_factor=run.width_factor * stretch)
        rotation, attachment = heading(point, second), 7
    elif across or up:
        point, attachment = second, 5 if across == _MIDDLE else attachment
    slant, flips, plane = fields.number(51), fields.integer(71), object_plane(fields)
    if not (slant or flips) and plane is IDENTITY:
        return typeset([[run]], height, Anchor(point, rotation, attachment))
    mirrors = (-1 if flips & flag else 1 for flag in (_BACKWARD, _UPSIDE_DOWN))
    place = Transform(yx=math.tan(math.radians(slant))).then(Transform.placing(point, rotation, *mirrors).then(plane))
    return [part.moved(place) for part in typeset([[run]], height, Anchor((0, 0), 0, attachment))]
