"""Draws one entity that is no block reference, in the coordinates of its block or layout."""

from collections.abc import Iterator, Sequence

from dimtol.dxf.clipping import polygon
from dimtol.dxf.picture import line_figures
from dimtol.dxf.picture.hatch_pattern import hatched, pattern_lines
from dimtol.dxf.picture.pens import Pen
from dimtol.dxf.picture.picture_parts import Figure, Ink, Part
from dimtol.dxf.picture.rare_entities import broken_up
from dimtol.dxf.picture.text_figures import text_parts
from dimtol.dxf.polylines import CLOSED, MESH, THREE_DIMENSIONAL, polyline_vertices, vertex_records
from dimtol.dxf.reading.hatch_entities import read_hatch
from dimtol.dxf.records import RecordIndex
from dimtol.dxf.styles import Styles
from dimtol.dxf.tags import Fields, Tag, points
from dimtol.dxf.transform import IDENTITY, Transform, object_plane

OUTLINED = ("IMAGE", "OLE2FRAME")
"""Only their outlines are drawn: no file that a drawing names is opened."""
_INVISIBLE, _CONSTANT = 1, 2  # flags of an attribute
_NOT_PART_OF_THE_SHEET = ("XLINE", "RAY", "LIGHT", "VIEWPORT")
_FLAT_CURVES = ("ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE")
_LEVEL = 1e-9
_SOLID_MODELS = ("3DSOLID", "BODY", "REGION")


def entity_parts(index: RecordIndex, record: int, fields: Fields, pen: Pen, styles: Styles) -> list[Part] | None:
    """None for one that cannot be drawn."""
    kind = index.types[record]
    if kind == "LINE":
        return [Figure("ML", (fields.point(10), fields.point(11)), pen.line, pen.dashes)]
    if kind in ("TEXT", "MTEXT", "ATTRIB", "ATTDEF"):
        # A definition prints only when it is constant; otherwise the reference carries the value.
        flags = fields.integer(70) if kind.startswith("ATT") else 0
        is_blank = flags & _INVISIBLE or (kind == "ATTDEF" and not flags & _CONSTANT)
        return [] if is_blank else text_parts(index.tags(record), fields, styles, pen.text_height)
    if kind in _NOT_PART_OF_THE_SHEET or kind in _SOLID_MODELS:
        return None if kind in _SOLID_MODELS else []
    if kind == "POINT":
        return [Figure("ML", [fields.point(10)] * 2, Ink.THICK)]
    if kind in _FLAT_CURVES and any(abs(part) > _LEVEL for part in fields.point(210)):  # tilted, as in a 3D model
        return _rare(index, record, pen, styles) or None
    if kind == "ELLIPSE":
        return [_inked(line_figures.ellipse(fields), pen)]
    if kind == "SPLINE" and (curve := line_figures.spline(index.tags(record), fields)):
        return [_inked(curve, pen)]
    if kind in ("WIPEOUT", *OUTLINED):
        return list(_frame(index.tags(record), fields, pen))
    if (flat := _in_plane(index, record, fields, pen)) is None:
        return _rare(index, record, pen, styles) or None
    is_spatial = kind == "POLYLINE" and fields.integer(70) & THREE_DIMENSIONAL
    plane = IDENTITY if is_spatial else object_plane(fields)
    return flat if plane is IDENTITY else [part.moved(plane) for part in flat]


def _in_plane(index: RecordIndex, record: int, fields: Fields, pen: Pen) -> list[Part] | None:
    """For the entities that lie in a plane of their own, which mirroring turns over."""
    kind = index.types[record]
    if kind in ("ARC", "CIRCLE"):
        return [_inked(line_figures.arc(fields), pen)]
    if kind in ("SOLID", "TRACE"):
        # The corners are stored in a Z; a triangle repeats the third or leaves out the fourth.
        corners = list(dict.fromkeys(fields.point(code) for code in (10, 11, 13, 12) if code in fields))
        return [Figure.through(corners, pen.area)] if len(corners) > 1 else []
    if kind == "HATCH":
        return _hatch(index.tags(record), pen)
    if kind == "LWPOLYLINE":
        vertices = line_figures.light_vertices(index.tags(record), fields)
    elif kind == "POLYLINE" and not fields.integer(70) & MESH:
        vertices = polyline_vertices(index, record, fields)
    else:
        return None
    return [_inked(figure, pen) for figure in line_figures.polyline(vertices, bool(fields.integer(70) & CLOSED))]


def _inked(figure: Figure, pen: Pen) -> Figure:
    return Figure(figure.commands, figure.points, pen.line, pen.dashes) if figure.ink is Ink.THIN else figure


def _hatch(tags: Sequence[Tag], pen: Pen) -> list[Part]:
    hatch = read_hatch(tags, IDENTITY, ())
    if not hatch.rings:
        return []
    commands = "".join("M" + "L" * (len(ring) - 1) for ring in hatch.rings)
    outline = Figure(commands, [point for ring in hatch.rings for point in ring], pen.area)
    return [outline if hatch.solid else hatched(outline, pattern_lines(tags))]


def _frame(tags: Sequence[Tag], fields: Fields, pen: Pen) -> Iterator[Figure]:
    """Of a wipeout, a raster image or an embedded document."""
    if fields[0].strip() == "OLE2FRAME":
        corners = list(polygon([fields.point(10), fields.point(11)]))
    else:  # in pixels, from the centre of the top left one
        place, top = Transform(*fields.point(11), *fields.point(12), *fields.point(10)), fields.number(23, 1) - 0.5
        corners = [place.point((x + 0.5, top - y)) for x, y in polygon(list(points(tags, 14)))]
    if corners:
        yield Figure.through([*corners, corners[0]], Ink.MASK if fields[0].strip() == "WIPEOUT" else pen.line)


def _rare(index: RecordIndex, record: int, pen: Pen, styles: Styles) -> list[Part]:
    parts: list[Part] = []
    for piece in broken_up([index.tags(each) for each in (record, *vertex_records(index, record))]):
        if isinstance(piece, Figure):
            parts.append(_inked(piece, pen))
        else:
            parts += text_parts(piece, Fields.of(piece), styles, pen.text_height)
    return parts
