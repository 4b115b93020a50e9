"""The flanged housing, in section. Its frames and datums are loose lines and texts."""

from ezdxf.document import Drawing

from .sheet import new_sheet
from .symbols import cutting_plane, drawn_datum, drawn_frame, leader_note, roughness
from .view import Point, View, flipped, polar, stack

LENGTH = 120
SCREW_CIRCLE, BOLT_CIRCLE = 38, 62
"""Radii: of the covers' screws, and of the flange's bolts."""


def draw(revised: bool = False) -> Drawing:
    """Return revision A, or the next one, whose title block was left at A."""
    document = new_sheet("Housing", "BU-102", "Part drawing", "S355J2 (1.0577)", "ISO 2768-m")
    space = document.modelspace()
    side, end = View(space, (240, 168)), View(space, (107, 168))
    section(side)
    side.line((-5, 0), (LENGTH + 5, 0), layer="Centre")
    for x, radius in ((0, 32), (1, 31), (21, 31), (99, 31), (119, 31), (LENGTH, 32)):
        side.edge(x, radius)
    side.text("C-C", (60, 100), 5)
    _dimensions(side, revised)
    _symbols(side, revised)
    _end_view(end)
    sheet = View(space)
    sheet.notes(["1. Chamfers 1×45%%d.", "2. Bore both bearing seats in one setting.", "3. Black oxide."], (28, 36))
    roughness(sheet, (380, 52), "Ra 6.3")
    return document


def far_end(points: list[Point]) -> list[Point]:
    """The same at the other end of the housing."""
    return [(LENGTH - x, y) for x, y in points]


def section(view: View, screw_length: float = 0) -> None:
    """The cut faces. A screw hides the thread as far as it reaches."""
    r = SCREW_CIRCLE
    tapped: list[Point] = [(0, r - 2.5), (16, r - 2.5), (17.5, r), (16, r + 2.5), (0, r + 2.5)]
    if screw_length:
        lower: list[Point] = [(0, r - 3), (screw_length, r - 3), (screw_length, r - 2.5)]
        tapped = [*lower, *tapped[1:-1], *((x, 2 * r - y) for x, y in reversed(lower))]
    end: list[Point] = [(21, 28), (21, 31), (1, 31), (0, 32), *tapped]
    counterbore: list[Point] = [(88, 7.5), (96.6, 7.5), (96.6, 4.5), (104, 4.5)]
    inner_wall = [(x, BOLT_CIRCLE - y) for x, y in counterbore]
    body = [*end, (0, 47), (1, 48), (88, 48), *inner_wall, (104, 45), (119, 45), (120, 44), *far_end(end)[::-1]]
    rim = [*((x, BOLT_CIRCLE + y) for x, y in counterbore), (104, 74), (103, 75), (89, 75), (88, 74)]
    for face in (body, rim):
        view.cut(face)
        view.cut(flipped(face))
    for x, half in ((88, 7.5), (96.6, 4.5), (104, 4.5)):
        view.both_sides((x, BOLT_CIRCLE - half), (x, BOLT_CIRCLE + half))
    view.both_sides((84, BOLT_CIRCLE), (108, BOLT_CIRCLE), layer="Centre")
    for place in (list, far_end):
        view.both_sides(*place([(16, r - 2.5), (16, r + 2.5)]))
        view.both_sides(*place([(12, r - 3), (12, r + 3)]))
        view.both_sides(*place([(-3, r), (20, r)]), layer="Centre")
        for y in (r - 3, r + 3):
            view.both_sides(*place([(screw_length, y), (12, y)]), layer="Thin")
        if not screw_length:
            view.both_sides(*place([(0, r - 2.5), (0, r + 2.5)]))


def _dimensions(view: View, revised: bool) -> None:
    view.diameter(62, 1, -13, " H7")
    view.diameter(96, 1, -26)
    view.diameter(56, 62, 62, text_y=10)
    view.diameter(62, 119, 133, " H7" if revised else " h7")  # Mistake: a shaft's class.
    view.diameter(90, 119, 146, " h6")
    view.diameter(150, 103, 159)
    view.length((0, 0), (21, 0), -16, "<>" + stack("+0.1", " 0"))
    view.length((99, 0), (LENGTH, 0), -16, "<>" + stack(" 0", "+0.1"))  # Mistake: upper and lower are swapped.
    view.length((88, -74), (104, -74), -84, "18")  # Mistake: typed over a flange that is drawn 16 thick.
    view.length((104, -74), (LENGTH, -44), -84)
    view.length((0, -47), (LENGTH, -44), -94)


def _symbols(view: View, revised: bool) -> None:
    drawn_datum(view, (-13, -31), "A")
    drawn_datum(view, (146, -45), "B")
    view.line((104, 74), (104, 92), layer="Dimensions")
    view.leader((104, 88), (116, 88))
    drawn_frame(view, (116, 88), "perpendicularity", "0.03", *(["B"] if revised else []))  # Mistake: to what?
    view.leader((133, 31), (133, 60))
    drawn_frame(view, (122, 63.5), "coaxiality", "%%c0.015" if revised else "%%c0.02", "A")
    if revised:
        view.leader((-13, 31), (-13, 60))
        drawn_frame(view, (-27, 63.5), "roundness", "0.008", "A")  # New mistake: a form has no datum.
    leader_note(view, (92, BOLT_CIRCLE + 7.5), (76, 84), ["4× %%c15, 8.6 deep"], -44)
    leader_note(view, (6, SCREW_CIRCLE + 3), (14, 66), ["4× M6-6H, 12 deep", "at both ends"], 46)
    for tip, knee, shelf in (((14, -31), (30, -24), 36), ((106, -31), (90, -24), 72)):
        view.leader(tip, knee, (shelf + (4 if shelf > knee[0] else -4), knee[1]))
        roughness(view, (shelf, knee[1]), "Ra 1.6")


def _end_view(view: View) -> None:
    """From the flange's side, so it stands on the left in first-angle projection."""
    for radius in (75, 74, 45, 44, 32, 31, 28):
        view.circle((0, 0), radius)
    view.cross((0, 0), 79)
    for radius in (SCREW_CIRCLE, BOLT_CIRCLE):
        view.circle((0, 0), radius, "Centre")
    for angle in (0, 90, 180, 270):
        view.circle(polar(BOLT_CIRCLE, angle), 4.5)
        view.circle(polar(SCREW_CIRCLE, angle), 2.5)
        view.arc(polar(SCREW_CIRCLE, angle), 3, 100, 10, "Thin")
    cutting_plane(view, 0, 80, "C")
    view.length((-SCREW_CIRCLE, 0), (SCREW_CIRCLE, 0), -101, "%%c<>")
    view.exact_length((-BOLT_CIRCLE, 0), (BOLT_CIRCLE, 0), -112, "%%c<>")
    hole = polar(4.5, 50, (0, BOLT_CIRCLE))
    leader_note(view, hole, (28, 92), ["4× %%c9 H13"], 30)
    drawn_frame(view, (29, 87), "position", "%%c0.4", "B")
