"""Symbols: roughness, section marks, balloons, notes on leaders, and frames and datums in both of their forms."""

from collections.abc import Sequence

from .view import LEFT, TEXT_HEIGHT, Point, View, polar, rectangle

ROW = 2 * TEXT_HEIGHT
"""The height of a frame (ISO 7083)."""
GDT_LETTERS = {"cylindricity": "g", "run-out": "h", "symmetry": "i"}


def roughness(view: View, tip: Point, value: str) -> None:
    """Material removal required (ISO 1302)."""
    paper = view.paper(tip)
    paper.line((2.9, 5), (-2.9, 5), (0, 0), (6.1, 10.5), (21, 10.5), layer="Symbols")
    paper.text(value, (6.6, 7.8), 3, LEFT, "Symbols")


def leader_note(view: View, tip: Point, knee: Point, lines: Sequence[str], width: float) -> None:
    """Text on a shelf that runs from the knee, to the left if `width` is negative."""
    view.leader(tip, knee, (knee[0] + width / view.scale, knee[1]))
    view.paper(knee).notes(lines, (min(width, 0) + 1, TEXT_HEIGHT + 1.1))


def cutting_plane(view: View, x: float, reach: float, letter: str) -> None:
    """The ends of a cutting plane, with arrows that look to the right."""
    for side in (1, -1):
        paper = view.paper((x, side * reach))
        paper.line((0, 0), (0, side * 6), layer="Frame")
        paper.leader((0, side * 4), (-9, side * 4))
        paper.text(letter, (-5, side * 8.5), 5)


def balloon(view: View, item: int, part: Point, centre: Point) -> None:
    view.line(part, (centre[0], centre[1] - 5), layer="Symbols")
    view.paper(part).circle((0, 0), 0.3)
    view.circle(centre, 5, "Symbols")
    view.text(str(item), centre, 5)


def entity_frame(view: View, left: Point, characteristic: str, *cells: str) -> None:
    """A frame as one TOLERANCE entity. `left` is the middle of its left edge."""
    _tolerance(view, left, "%%v".join((rf"{{\Fgdt;{GDT_LETTERS[characteristic]}}}", *cells)))


def entity_datum(view: View, foot: Point, letter: str) -> None:
    """A datum that hangs under its feature, with a TOLERANCE entity for its box."""
    paper = _datum_triangle(view, foot)
    _tolerance(paper, (-ROW / 2, -1.5 * ROW), letter)


def drawn_frame(view: View, left: Point, characteristic: str, *cells: str) -> None:
    """A frame as loose lines and texts. `left` is the middle of its left edge."""
    paper = view.paper(left)
    _drawn_symbol(paper.paper((ROW / 2, 0)), characteristic)
    x = ROW
    for cell in cells:
        width = max(ROW, 2.6 * len(cell.replace("%%c", "Ø")) + 3)
        paper.line((x, -ROW / 2), (x, ROW / 2), layer="Symbols")
        paper.text(cell, (x + width / 2, 0), layer="Symbols")
        x += width
    paper.line(*rectangle(0, -ROW / 2, x, ROW / 2), layer="Symbols", closed=True)


def drawn_datum(view: View, foot: Point, letter: str) -> None:
    """A datum that hangs under its feature, as loose lines and a text."""
    paper = _datum_triangle(view, foot)
    paper.line(*rectangle(-ROW / 2, -2 * ROW, ROW / 2, -ROW), layer="Symbols", closed=True)
    paper.text(letter, (0, -1.5 * ROW), layer="Symbols")


def _tolerance(view: View, left: Point, content: str) -> None:
    attributes = {"layer": "Symbols", "dimstyle": "ISO frames", "insert": view.at(left), "content": content}
    view.space.new_entity("TOLERANCE", attributes)


def _datum_triangle(view: View, foot: Point) -> View:
    paper = view.paper(foot)
    paper.solid((-2, 0), (2, 0), (0, -3.2))
    paper.line((0, -3.2), (0, -ROW), layer="Symbols")
    return paper


def _drawn_symbol(cell: View, characteristic: str) -> None:
    match characteristic:
        case "perpendicularity":
            cell.line((-2.3, -2), (2.3, -2), layer="Symbols")
            cell.line((0, -2), (0, 2.2), layer="Symbols")
        case "coaxiality":
            cell.circle((0, 0), 2.3, "Symbols")
            cell.circle((0, 0), 1.3, "Symbols")
        case "position":
            cell.circle((0, 0), 1.6, "Symbols")
            for angle in (0, 90):
                cell.line(polar(-2.6, angle), polar(2.6, angle), layer="Symbols")
        case "roundness":
            cell.circle((0, 0), 2, "Symbols")
        case _:
            raise ValueError(f"no strokes for {characteristic}")
