"""Reads what a text entity shows, and the box that it fills, in the coordinates of its block or layout."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dimtol.dxf.fonts import text_width
from dimtol.dxf.format_codes import Line, Run, canonical, mtext_lines, text_line
from dimtol.dxf.read_limits import MAX_TEXT_LENGTH
from dimtol.dxf.styles import Styles
from dimtol.dxf.tags import Fields, Tag
from dimtol.dxf.transform import IDENTITY, angle_of, heading, object_plane
from dimtol.model.errors import DrawingError
from dimtol.model.location import Location, Point

LINE_PITCH = 5 / 3  # in capital heights
STACK_HEIGHT = 2.3  # in the capital height of its halves
WRAP_SLACK = 1.15  # widths are estimates: a line is taken to wrap only when it is clearly too long
_OVERHANG = 2.0  # by which a word may be wider than its column
_SPELLED_WORD = re.compile(r"[^\s\u3000-\u9fff]+")
_ALIGNED, _MIDDLE, _FIT = 3, 4, 5  # horizontal justifications of TEXT, after left, centre and right


class Lettering(NamedTuple):
    text: str
    box: Location
    underlined: bool = False


class Anchor(NamedTuple):
    """How an MTEXT is set."""

    point: Point
    rotation: float = 0.0
    attachment: int = 5
    """1 to 9, from top left to bottom right."""
    column_width: float = 0.0
    spacing: float = 1.0

    @property
    def shares(self) -> Point:
        """How much of the text's width lies left of the point, and how much of its height above it."""
        row, column = divmod(min(max(self.attachment, 1), 9) - 1, 3)
        return column / 2, row / 2

    def line_room(self, line: Line, height: float) -> tuple[float, float]:
        """A line's height, and the gap above it."""
        line_height = max((run.height * (STACK_HEIGHT if run.divider else 1) for run in line), default=height)
        return line_height, (LINE_PITCH * self.spacing - 1) * min(line_height, height * LINE_PITCH)


def raw_text(tags: Sequence[Tag]) -> str:
    """Of an MTEXT, whose string comes in pieces."""
    return within_bounds("".join([value for code, value in tags if code in (1, 3)]))


def within_bounds(raw: str) -> str:
    if len(raw) > MAX_TEXT_LENGTH:
        raise DrawingError(f"a text is over {MAX_TEXT_LENGTH:,} characters long. Shorten it and export again.")
    return raw


def read_text(tags: Sequence[Tag], styles: Styles, height: float = 1.0, fields: Fields | None = None) -> Lettering:
    """Of a TEXT, MTEXT, ATTRIB or ATTDEF. `height` is for one that has none; `fields` are the tags', if at hand."""
    # R2018 appends an embedded object that uses the same group codes.
    fields, embedded = fields or Fields.of(tags), len(tags)
    if 101 in fields:
        embedded = next(at for at, tag in enumerate(tags) if tag[0] == 101)
        fields = Fields.of(tags[:embedded])
    height = fields.cosmetic(40, height)
    if fields[0].strip() == "MTEXT":
        return _mtext(raw_text(tags[:embedded]), fields, styles, height)
    if embedded < len(tags) and (raw := raw_text(tags[embedded:])):  # an attribute of several lines
        return _mtext(raw, Fields.of(tags[embedded:]), styles, height)
    return _text(fields, styles, height)


def set_lines(lines: Sequence[Line], height: float, anchor: Anchor) -> Lettering:
    """The box is that of the ink: blanks round the text move it and are not part of it."""
    if len(lines) == 1 and len(lines[0]) == 1 and (lettering := _set_run(lines[0][0], anchor)):
        return lettering
    left, right, top, bottom, y = math.inf, -math.inf, -math.inf, math.inf, 0.0
    for number, line in enumerate(lines):
        line_height, leading = anchor.line_room(line, height)
        for part, (width, before, after) in enumerate(_wrapped(line, anchor.column_width)):
            y -= line_height + (leading if number or part else 0)
            if before < width:
                start = line_start(line, width, anchor)
                left, right = min(left, start + before), max(right, start + width - after)
                top, bottom = max(top, y + line_height), min(bottom, y)
    if left > right:
        left = right = top = bottom = 0.0
    inked = [run for line in lines for run in line if run.text.strip() or run.lower]
    origin = Location(x=anchor.point[0], y=anchor.point[1], rotation=anchor.rotation)
    centre = origin.point((left + right) / 2, (top + bottom) / 2 - y * anchor.shares[1])
    text_height = max((run.height for run in inked), default=height)
    box = Location((), "", *centre, right - left, top - bottom, anchor.rotation, text_height)
    return Lettering(canonical(lines), box, any(run.underlined for run in inked))


def _set_run(run: Run, anchor: Anchor) -> Lettering | None:
    """The short way for most texts, which are one word or number in one font. None for any other."""
    text, width = run.text, run.width
    if run.divider or run.alignment is not None or not text or text != text.strip() or 0 < anchor.column_width < width:
        return None
    (left, above), (x, y), angle = anchor.shares, anchor.point, math.radians(anchor.rotation)
    along, up, cos, sin = width * (0.5 - left), run.height * (above - 0.5), math.cos(angle), math.sin(angle)
    centre = x + along * cos - up * sin, y + along * sin + up * cos
    return Lettering(text, Location((), "", *centre, width, run.height, anchor.rotation, run.height), run.underlined)


def line_start(line: Line, width: float, anchor: Anchor) -> float:
    """How far right of the anchor a printed line begins."""
    attached = anchor.shares[0]
    alignment = line[-1].alignment if line and anchor.column_width > width else None
    if alignment is None:
        return -width * attached
    return (anchor.column_width - width) * alignment - anchor.column_width * attached


def wraps(line: Line, column_width: float) -> bool:
    """Inventor leaves a field the width of its empty placeholder. A column too narrow for a word is not meant."""
    width = sum(run.width for run in line)
    if not 0 < column_width * WRAP_SLACK < width:
        return False
    text = "".join(run.canonical for run in line)
    longest = max(map(len, _SPELLED_WORD.findall(text)), default=0)
    return width * longest / len(text) < _OVERHANG * column_width


def _wrapped(line: Line, column_width: float) -> Iterator[tuple[float, float, float]]:
    """The width of each printed line of a paragraph, and of the blanks at its start and end."""
    width = sum(run.width for run in line)
    text = "".join(run.canonical for run in line)
    if not text.strip():
        yield 0.0, 0.0, 0.0
    elif wraps(line, column_width) and (breaks := _breaks(text.strip())):
        count = min(math.ceil(width / column_width), breaks + 1)
        yield from [(max(column_width, width / count), 0.0, 0.0)] * count
    else:
        blank = text_width(" ", line[0].font) * line[0].height * line[0].width_factor
        yield width, blank * (len(text) - len(text.lstrip())), blank * (len(text) - len(text.rstrip()))


def _breaks(text: str) -> int:
    """Where a line can wrap: between words, and anywhere in Chinese or Japanese."""
    return len(text.split()) - 1 + sum("\u3000" <= character <= "\u9fff" for character in text)


def _mtext(raw: str, fields: Fields, styles: Styles, height: float) -> Lettering:
    style = fields.get(7, "STANDARD")
    # The direction wins over the angle. Both it and the point are in world coordinates.
    rotation = angle_of(direction) if any(direction := fields.point(11)) else fields.number(50) % 360
    anchor = Anchor(fields.point(10), rotation, fields.integer(71, 1), fields.cosmetic(41, 0), fields.cosmetic(44, 1))
    return set_lines(mtext_lines(raw, styles.font(style), height, styles.width_factor(style)), height, anchor)


def _text(fields: Fields, styles: Styles, height: float) -> Lettering:
    font = styles.font(fields.get(7, "STANDARD"))
    line = text_line(within_bounds(fields.get(1, "")), font, height, fields.cosmetic(41, 1.0))
    horizontal, vertical = fields.integer(72), fields.integer(73 if fields[0].strip() == "TEXT" else 74)
    start, rotation = fields.point(10), fields.number(50) % 360
    second = fields.point(11) if 11 in fields else start
    if horizontal in (_ALIGNED, _FIT) and second != start and line[0].width:
        line = [line[0]._replace(width_factor=line[0].width_factor * math.dist(start, second) / line[0].width)]
        anchor = Anchor(start, heading(start, second), 7)
    elif horizontal == _MIDDLE:
        anchor = Anchor(second, rotation, 5)
    else:
        attachment = {3: 1, 2: 4}.get(vertical, 7) + (horizontal if horizontal in (1, 2) else 0)
        anchor = Anchor(second if horizontal or vertical else start, rotation, attachment)
    lettering = set_lines([line], height, anchor)
    plane = object_plane(fields)
    return lettering if plane is IDENTITY else lettering._replace(box=plane.location(lettering.box, (), ""))
