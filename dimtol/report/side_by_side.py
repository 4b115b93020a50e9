"""The page that shows the old and the new revision side by side, with the changes marked."""

import math
import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import quote

from dimtol.model.comparison import Comparison
from dimtol.model.location import Location, Point
from dimtol.model.picture import Picture
from dimtol.model.results import DrawingResult, Report
from dimtol.report.change_rows import change_rows, finding_states
from dimtol.report.html import render_page
from dimtol.revisions.nearest import Nearest

_MARGIN = 0.4  # text heights round a text
_MOST_PICTURES = 40_000_000  # characters in one page; more is slow to open and too large to mail
_CLIP_NAME = re.compile(r'<clipPath id="|<g clip-path="url\(#')
_TOO_LARGE = Picture("", problem="This set is too large for pictures on one page. Compare the two files alone.")

Pictures = tuple[Sequence[Picture], Sequence[Picture]]
"""Of the old revision and of the new."""


class _Subject(NamedTuple):
    key: str
    style: str
    label: str
    places: tuple[Sequence[Location], Sequence[Location]]


class _Mark(NamedTuple):
    key: str
    style: str
    label: str
    corners: list[tuple[int, int]]
    text_height: int


class _Sheet(NamedTuple):
    picture: Picture
    marks: list[_Mark]
    origin: Point
    """With `unit`, a point and a length of this picture that are the same on the other revision's."""
    unit: float


def side_by_side_page(report: Report, pictures: Sequence[Pictures], back: str = "") -> bytes:
    """`pictures` has an entry for each of the report's drawings. `back` is the path of the page to return to."""
    pairs: list[tuple[DrawingResult, list[tuple[list[_Sheet], Sequence[Picture]]]]] = []
    room = _MOST_PICTURES
    for result, drawn in zip(report.drawings, pictures, strict=True):
        if result.comparison:
            room -= sum(len(picture.svg) for side in drawn for picture in side)
            shown = ([_TOO_LARGE], [_TOO_LARGE]) if room < 0 and pairs else drawn
            shown = _named(shown[0], f"old{len(pairs)}"), _named(shown[1], f"new{len(pairs)}")
            pairs.append((result, [(_sheets(result, shown, side), shown[side]) for side in (0, 1)]))
    return render_page("compare.html", report=report, pairs=pairs, back=quote(back, errors="surrogateescape"))


def _named(pictures: Sequence[Picture], prefix: str) -> list[Picture]:
    """Two drawings give their clipping outlines the same names, and one page must tell them apart."""
    return [replace(picture, svg=_CLIP_NAME.sub(rf"\g<0>{prefix}-", picture.svg)) for picture in pictures]


def _sheets(result: DrawingResult, pictures: Pictures, side: int) -> list[_Sheet]:
    """Return one revision's pictures, the one with the most callouts first."""
    assert result.comparison
    subjects = list(_subjects(result, result.comparison))
    landmarks = [pair[side] for pair in result.comparison.landmarks]
    pivot = _usual_landmark(result.comparison.landmarks)
    sheets = []
    for picture in sorted(
        pictures[side], key=lambda one: (-sum(bool(one.window(at)) for at in landmarks), -len(one.svg))
    ):
        if picture.svg:
            marks = list(_marks(picture, subjects, side, result.comparison))
            origin, unit = (picture.width / 2, picture.height / 2), float(max(picture.width, picture.height))
            if (
                pivot
                and (window := picture.window(at := pivot[side]))
                and any(one.window(pivot[1 - side]) for one in pictures[1 - side])
            ):
                origin, unit = window.point((at.x, at.y)), math.hypot(*window.matrix[:2]) * (at.text_height or 1)
            sheets.append(_Sheet(picture, marks, origin, unit))
    return sheets


def _usual_landmark(landmarks: Sequence[tuple[Location, Location]]) -> tuple[Location, Location] | None:
    """Return one that has moved as most have."""
    if not landmarks:
        return None
    shifts = [(new.x - old.x, new.y - old.y) for old, new in landmarks]
    usual = [statistics.median(values) for values in zip(*shifts, strict=True)]
    return min(zip(landmarks, shifts, strict=True), key=lambda entry: math.dist(entry[1], usual))[0]


def _subjects(result: DrawingResult, comparison: Comparison) -> Iterator[_Subject]:
    """The keys are those that `changes.html` gives the rows."""
    states = finding_states(result)
    for state in "new", "open":
        for finding in states[state]:
            yield _Subject(f"f{finding.number}", f"quiet is-{state}", "", ((), finding.locations))
    for index, finding in enumerate(states["mended"], 1):
        yield _Subject(f"m{index}", "quiet is-mended", "", (finding.locations, ()))
    for index, row in enumerate(change_rows(comparison), 1):
        for size in row.sizes:
            yield _Subject(f"c{size.number}", "by-note is-changed", "", (size.old_places, size.new_places))
        yield _Subject(f"d{index}", f"is-{row.change}", str(row.number or ""), (row.old_places, row.new_places))


def _marks(picture: Picture, subjects: Sequence[_Subject], side: int, comparison: Comparison) -> Iterator[_Mark]:
    """What only the other revision has gets a faint mark where it would stand."""
    landmarks = Nearest((complex(pair[1 - side].x, pair[1 - side].y), pair) for pair in comparison.landmarks)

    def would_stand(at: Location) -> Location:
        for _, pair in landmarks.to(complex(at.x, at.y), 1):
            here, there = pair[side], pair[1 - side]
            if there.layout == at.layout:
                return replace(at, layout=here.layout, x=at.x + here.x - there.x, y=at.y + here.y - there.y)
        return at

    for key, style, label, places in subjects:
        for at in places[side] or [would_stand(other) for other in places[1 - side] if other.placed]:
            if at.placed and (window := picture.window(at)):
                corners = [(round(x), round(y)) for x, y in map(window.point, at.corners(_MARGIN * at.text_height))]
                height = round(at.text_height * math.hypot(*window.matrix[:2]))
                yield _Mark(
                    key, style if places[side] else f"{style} absent", label if places[side] else "", corners, height
                )
