"""The boxes and numbered pins that are laid over a picture."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dimtol.model.location import Bounds, Location, Point, bounds_of, overlap
from dimtol.model.picture import Picture
from dimtol.model.results import DrawingResult
from dimtol.report.entries import entries
from dimtol.report.pins import Pin, PinPlacer

_MARGIN = 0.3  # text heights round a text
_NEARLY_ALL = 0.85  # of the picture's width and height
_BORDER_MARGIN = 0.025  # of the border's longer side, in the opening view
# The radius of a pin, as a share of the view's longer side. A small one grows with its text, up to a large one.
_LARGE_PIN, _SMALL_PIN = 1 / 105, 1 / 170
_FEW_PLACES = 6  # a finding with more gets small pins
_MANY_PLACES = 20  # with more it would hide the sheet: it gets one pin, and faint boxes
_SIGN_ROOM = 0.4  # text heights between a box and its pin, as a sign that is drawn in strokes may stick out


class Subject(NamedTuple):
    key: str
    """Of its row in the lists: `f3` is a finding, `c3` has a balloon, `n3` is a general note, `p3` was passed over."""
    style: str
    label: str
    locations: Sequence[Location]


class Mark(NamedTuple):
    key: str
    style: str
    label: str
    place: int
    """Among the locations of its row."""
    corners: Sequence[Point]
    text_height: float
    pin: Pin | None = None


class MarkedPicture(NamedTuple):
    picture: Picture
    marks: list[Mark]
    view: Bounds
    """What the sheet opens on, and what is printed."""

    @property
    def is_cropped(self) -> bool:
        return self.view != (0, 0, self.picture.width, self.picture.height)

    @property
    def outside(self) -> int:
        """How many ballooned callouts lie beyond the view."""
        balloons = (mark for mark in self.marks if mark.style.startswith("characteristic"))
        return sum(not overlap(self.view, bounds_of(mark.corners)) for mark in balloons)


def marked_pictures(result: DrawingResult, pictures: Sequence[Picture]) -> list[MarkedPicture]:
    """Return the pictures with their marks. First comes the one with the most marks, and of those one with a border."""
    subjects = list(_subjects(result))
    drawn = [_marked(picture, subjects) for picture in pictures if picture.svg]
    return sorted(
        drawn, key=lambda sheet: (-len(_checked(sheet.marks)), not sheet.picture.border, -len(sheet.picture.svg))
    )


def _subjects(result: DrawingResult) -> Iterator[Subject]:
    """In the order of painting: the worst finding is on top."""
    for number, text in enumerate(result.passed_over, 1):
        yield Subject(f"p{number}", "passed", "", [text.location])
    for number, note in enumerate(result.general.notes, 1):
        yield Subject(f"n{number}", "note", "", [note.location])
    for other in result.requirements:
        yield Subject(f"c{other.number}", "characteristic", str(other.number), [other.location])
    for item in result.characteristics:
        style = "characteristic" if item.sure else "characteristic unsure"
        yield Subject(f"c{item.number}", style, str(item.number), [item.location])
    for finding, _ in reversed(entries(result.findings)):
        style = f"finding {finding.severity}" + " many" * (len(finding.locations) > _MANY_PLACES)
        yield Subject(f"f{finding.number}", style, str(finding.number), finding.locations)


def _marked(picture: Picture, subjects: Sequence[Subject]) -> MarkedPicture:
    marks = [mark for subject in subjects for mark in _boxes(picture, subject)]
    view = _view(picture)
    side = max(view[2] - view[0], view[3] - view[1])
    texts = (bounds_of(mark.corners) for mark in marks if mark.label)
    whole = 0, 0, picture.width, picture.height
    placer = PinPlacer(whole, [*picture.text_boxes, *texts])
    prominent = {subject.key for subject in subjects if len(subject.locations) <= _FEW_PLACES}
    for at, mark in reversed(list(enumerate(marks))):  # The worst finding chooses first.
        if mark.label and not (mark.place and mark.style.endswith("many")):
            is_balloon = mark.style.startswith("characteristic")
            least = _LARGE_PIN if mark.key in prominent and not is_balloon else _SMALL_PIN
            radius = min(max(mark.text_height, side * least), side * _LARGE_PIN * 1.2)
            room = view if overlap(view, bounds_of(mark.corners)) else whole
            pin = placer.place(mark.corners, radius, _SIGN_ROOM * mark.text_height, room, behind=not is_balloon)
            marks[at] = mark._replace(pin=pin)
    return MarkedPicture(picture, marks, view)


def _boxes(picture: Picture, subject: Subject) -> Iterator[Mark]:
    for place, location in enumerate(subject.locations):
        if location.placed and (window := picture.window(location)):
            corners = [window.point(point) for point in location.corners(_MARGIN * location.text_height)]
            text_height = location.text_height * math.hypot(*window.matrix[:2])
            yield Mark(subject.key, subject.style, subject.label, place, corners, text_height)


def _view(picture: Picture) -> Bounds:
    """The sheet's border, unless all that is drawn is hardly larger."""
    if picture.border:
        left, top, right, bottom = picture.border
        if min((right - left) / picture.width, (bottom - top) / picture.height) < _NEARLY_ALL:
            return bounds_of([(left, top), (right, bottom)], _BORDER_MARGIN * max(right - left, bottom - top))
    return 0, 0, picture.width, picture.height


def _checked(marks: Sequence[Mark]) -> list[Mark]:
    return [mark for mark in marks if mark.style != "passed"]
