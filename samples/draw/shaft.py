"""The stepped shaft. Its frames and datums are TOLERANCE entities."""

import math
from itertools import pairwise

from ezdxf.document import Drawing

from .sheet import new_sheet
from .symbols import cutting_plane, entity_datum, entity_frame, leader_note, roughness
from .view import Point, View, arc_points, stack

SHOULDERS = (0, 50, 72, 90, 168, 186, 210, 250)
RADII = (12, 14, 15, 18, 15, 14, 10)
CHAMFER = 1


def draw(revised: bool = False) -> Drawing:
    """Return revision A, or revision B with every mistake mended and one section moved."""
    general, revision = ("ISO 2768-f", "B") if revised else ("ISO 2768-mK", "A")
    document = new_sheet("Shaft", "BU-101", "Part drawing", "C45E (1.1191)", general, revision)
    space = document.modelspace()
    view = View(space, (85, 212))
    outline(view)
    view.line((-5, 0), (SHOULDERS[-1] + 5, 0), layer="Centre")
    keyway(view, 5, 45, 8)
    keyway(view, 214, 246, 6)
    cutting_plane(view, 25, 16, "C")
    cutting_plane(view, 232, 14, "D")
    _dimensions(view, revised)
    _symbols(view)
    datum = "A-B" if revised else "C"  # Mistake: there is no datum C.
    _section(View(space, (110, 100), 2), "C", radius=12, width=8, depth=4, datum=datum)
    _section(View(space, (255 if revised else 285, 100), 2), "D", radius=10, width=6, depth=3.5, datum="A-B")
    sheet = View(space)
    hardness = "240-270" if revised else "220-250"
    sheet.notes(
        [f"1. Quenched and tempered to {hardness} HBW.", "2. Centre holes ISO 6411-A2.5/5.3 may remain."], (28, 32)
    )
    roughness(sheet, (380, 52), "Ra 3.2")
    return document


def outline(view: View, key: tuple[float, float] | None = None) -> None:
    """`key` is the stretch of the first step's upper edge that a key hides."""
    end = SHOULDERS[-1]
    for (left, right), radius in zip(pairwise(SHOULDERS), RADII, strict=True):
        first, last = max(left, CHAMFER), min(right, end - CHAMFER)
        view.line((first, -radius), (last, -radius))
        for start, stop in ((first, key[0]), (key[1], last)) if key and not left else ((first, last),):
            view.line((start, radius), (stop, radius))
    for x, radii in zip(SHOULDERS[1:], pairwise(RADII), strict=False):
        view.edge(x, max(radii))
    for face, inward, radius in ((0, CHAMFER, RADII[0]), (end, -CHAMFER, RADII[-1])):
        view.edge(face, radius - CHAMFER)
        view.edge(face + inward, radius)
        view.both_sides((face, radius - CHAMFER), (face + inward, radius))


def keyway(view: View, left: float, right: float, width: float) -> None:
    radius = width / 2
    view.both_sides((left + radius, radius), (right - radius, radius))
    view.arc((left + radius, 0), radius, 90, 270)
    view.arc((right - radius, 0), radius, 270, 90)


def _dimensions(view: View, revised: bool) -> None:
    view.diameter(24, 1, -14, " k6" if revised else stack("+0.028", "+0.015"))  # Mistake: n6; the assembly has k6.
    view.diameter(28, 62, 62, " h11", 30)
    view.diameter(30, 82, 82, " k6", 30)
    view.diameter(36, 129, 129, text_y=8)
    if revised:
        view.diameter(30, 178, 178, " k6", 30)
    else:
        view.diameter(30, 178, 178, " k6 " + stack("+0.018", "+0.002"), 37)  # Mistake: the row over 30 mm.
    view.diameter(28, 199, 199, " h11", 30)
    view.diameter(20, 249, 264, " k6" if revised else " K6")  # Mistake: a hole's class.

    def under(x: float) -> Point:
        touching = [r for (left, right), r in zip(pairwise(SHOULDERS), RADII, strict=True) if left <= x <= right]
        return x, CHAMFER * (x in (0, SHOULDERS[-1])) - max(touching)

    for left, right, y in ((0, 50, -38), (72, 90, -38), (168, 186, -38), (210, 250, -38), (0, 90, -47), (0, 250, -56)):
        view.length(under(left), under(right), y)
    view.length(under(90), under(168), -47)
    if not revised:
        view.length(under(168), under(250), -47)  # Mistake: closes the chain 90 + 78 + 82 = 250.
    view.length((5, 0), (45, 0), 34)
    view.length((45, 0), (50, 14), 34)
    view.length((214, 0), (246, 0), 34)
    view.length((210, 14), (214, 0), 34)


def _symbols(view: View) -> None:
    leader_note(view, (0.5, -11.5), (-10, -26), ["1×45%%d"], -16)
    leader_note(view, (249.5, -9.5), (260, -26), ["1×45%%d"], 16)
    entity_datum(view, (82, -15), "A")
    entity_datum(view, (178, -15), "B")
    for x, radius in ((2.5, 12), (248, 10)):
        view.leader((x, radius), (x, 48), (x + 5, 48))
        entity_frame(view, (x + 5, 48), "run-out", "0.02", "A-B")
    view.leader((86, 15), (86, 56), (92, 56))
    entity_frame(view, (92, 56), "cylindricity", "0.004")
    view.leader((183, 15), (183, 56), (188, 56))
    entity_frame(view, (188, 56), "cylindricity", "0.004")
    for tip, knee, shelf in (((88.5, 15), (97, 26), 105), ((170, 15), (163, 26), 140)):
        view.leader(tip, knee, (shelf + (6 if shelf > knee[0] else -6), knee[1]))
        roughness(view, (shelf, knee[1]), "Ra 0.8")


def _section(view: View, letter: str, radius: float, width: float, depth: float, datum: str) -> None:
    """Through a keyway, which opens to the right."""
    half, floor = width / 2, radius - depth
    lip = math.degrees(math.asin(half / radius))
    mouth = math.sqrt(radius**2 - half**2)
    view.arc((0, 0), radius, lip, -lip)
    view.line((mouth, -half), (floor, -half), (floor, half), (mouth, half))
    view.hatch([*arc_points((0, 0), radius, lip, 360 - lip), (floor, -half), (floor, half)])
    view.cross((0, 0), radius + 2)
    view.text(f"{letter}-{letter} (2:1)", (0, 18), 5)
    view.height((mouth, -half), (mouth, half), radius + 7, "<> N9", 9.5)
    view.length((-radius, 0), (floor, -half), -radius - 8, "<>" + stack(" 0", "-0.2"))
    view.leader((radius + 7, -half), (radius + 7, -9), (radius + 10, -9))
    entity_frame(view, (radius + 10, -9), "symmetry", "0.04", datum)
