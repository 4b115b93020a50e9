"""Builds the entities of dimtol's own labels, tables, balloons and clouds."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dimtol.dxf.editing.coded_strings import CENTRED, STACK_SCALE, literal, spelled
from dimtol.dxf.editing.column_widths import COLUMN_SLACK, mask_slack, stretch_of
from dimtol.dxf.editing.edited_record import MASK, real
from dimtol.dxf.fonts import text_width
from dimtol.dxf.reading.text_entities import STACK_HEIGHT
from dimtol.dxf.tags import Fields, Tag
from dimtol.dxf.transform import Transform
from dimtol.model.edits import Caption, Circle, Colour, Outline, Part, Values
from dimtol.model.location import Location, Point

COLOURS = {Colour.RED: "1", Colour.ORANGE: "30", Colour.BLUE: "5"}
_MIDDLE_CENTRE = "5"
_CENTRE, _MIDDLE = "1", "2"


class Look(NamedTuple):
    """How a person's text is lettered, for new text to follow."""

    style: str = ""
    font: str = ""
    width_factor: float = 1.0
    pen: str = ""
    """Format codes."""
    colour: Sequence[Tag] = ()
    is_r12: bool = False
    """R12 has neither MTEXT nor light polylines."""

    @property
    def stretch(self) -> float:
        return stretch_of(self.font)

    def box(self, text: str, text_height: float = 1.0, values: Values | None = None) -> Location:
        """Of a caption that is still to be placed."""
        stack = values.stack if values and not self.is_r12 else None
        if values:
            text = f"{text} ({'' if stack else values.line})".lstrip()
        width = text_width(text, self.font) + STACK_SCALE * max(text_width(half, self.font) for half in stack or [""])
        height = STACK_SCALE * STACK_HEIGHT if stack else 1.0
        return Location(
            width=width * self.width_factor * text_height, height=height * text_height, text_height=text_height
        )


class Entity(NamedTuple):
    kind: str
    tags: list[Tag]
    """Those of its own subclass."""
    followers: Sequence["Entity"] = ()


def entity_of(part: Part, look: Look, moved: Point) -> Entity:
    def point(code: int, at: Point) -> list[Tag]:
        return [(code, real(at[0] + moved[0])), (code + 10, real(at[1] + moved[1])), (code + 20, "0.0")]

    if isinstance(part, Circle):
        return Entity("CIRCLE", [(100, "AcDbCircle"), *point(10, part.centre), (40, real(part.radius))])
    if isinstance(part, Outline):
        return _outline(part, [point(10, at) for at in part.points], look)
    box, style = part.box, [(7, look.style)] if look.style else []
    height = (40, real(box.text_height))
    if part.masked or (part.values and part.values.stack and not look.is_r12):
        x, y = Transform.placing((0.0, 0.0), box.rotation).vector((1.0, 0.0))
        direction = [(11, real(x)), (21, real(y)), (31, "0.0")]
        raw = literal(part.text)
        if part.values:
            raw = CENTRED + spelled(part.values, stacks=True, pen=look.pen, lead=raw and f"{raw} ")
        slack, fill = (mask_slack(look.font), MASK) if part.masked else (COLUMN_SLACK, [])
        setting = [
            height,
            (41, real(slack * box.width)),
            (71, _MIDDLE_CENTRE),
            (72, "1"),
            (1, raw),
            *style,
            *direction,
            *fill,
        ]
        return Entity("MTEXT", [(100, "AcDbMText"), *point(10, (box.x, box.y)), *setting])
    start = point(10, box.point(-box.width / 2, -box.text_height / 2))
    setting = [height, (1, _one_line(part)), (50, real(box.rotation)), (41, real(look.width_factor)), *style]
    centred = [(72, _CENTRE), *point(11, (box.x, box.y)), (100, "AcDbText"), (73, _MIDDLE)]
    return Entity("TEXT", [(100, "AcDbText"), *start, *setting, *([(100, "AcDbText")] if part.flush_left else centred)])


def first_point(fields: Fields) -> Point:
    """The point by which to tell that a person moved an entity. CAD programs work out a centred TEXT's start anew."""
    return fields.point(11 if fields[0].strip() == "TEXT" and fields.integer(72) else 10)


def _one_line(caption: Caption) -> str:
    return literal(f"{caption.text} ({caption.values.line})" if caption.values else caption.text)


def _outline(outline: Outline, points: Sequence[list[Tag]], look: Look) -> Entity:
    bulge = [(42, real(outline.bulge))] if outline.bulge else []
    flags = (70, str(int(outline.closed)))
    if not look.is_r12:
        corners = (tag for point in points for tag in (*point[:2], *bulge))
        return Entity("LWPOLYLINE", [(100, "AcDbPolyline"), (90, str(len(points))), flags, *corners])
    return Entity("POLYLINE", [(66, "1"), (10, "0.0"), (20, "0.0"), (30, "0.0"), flags], [*_vertices(points, bulge)])


def _vertices(points: Sequence[list[Tag]], bulge: Sequence[Tag]) -> Iterator[Entity]:
    yield from (Entity("VERTEX", [*point, *bulge]) for point in points)
    yield Entity("SEQEND", [])
