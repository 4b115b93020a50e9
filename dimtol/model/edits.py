"""What `annotate` is asked for, the edits that it plans, and what comes of them. None of it knows a format code."""

import math
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from dimtol.model.location import Bounds, Location, Point


class Style(StrEnum):
    DEVIATIONS = "deviations"
    LIMITS = "limits"
    LINE = "line"
    """Deviations on one line."""
    TABLE = "table"
    """The fits table only: no dimension or text is changed."""


@dataclass(frozen=True, slots=True, kw_only=True)
class AnnotateOptions:
    style: Style = Style.DEVIATIONS
    correct: bool = False
    """Replace wrong numbers that a person wrote beside a class."""
    remove: bool = False
    """Take out all that dimtol added, and add nothing."""
    fits_table: bool = False
    general: bool = False
    """Show the general tolerance beside free sizes."""
    balloons: bool = False
    markup: bool = False
    mask: bool = True
    """Put a mask behind values that lines would run through."""
    inspection_only: bool = False
    """Balloons only for the dimensions that the CAD program flags for inspection."""


class Action(StrEnum):
    ADDED = "added"
    REFRESHED = "refreshed"
    CORRECTED = "corrected"
    REMOVED = "removed"


@dataclass(frozen=True, slots=True)
class Change:
    action: Action
    text: str
    location: Location


@dataclass(frozen=True, slots=True)
class Annotated:
    data: bytes | None
    """The new file, or None where nothing changes."""
    changes: tuple[Change, ...] = ()
    notices: tuple[str, ...] = ()


class Values(NamedTuple):
    """The numbers to set in brackets beside a size."""

    line: str
    """On one line, for a text that cannot stack."""
    stack: tuple[str, str] | None = None


class Spot(NamedTuple):
    """A size with its classes, by which to find it in a text."""

    nominal: Decimal
    classes: tuple[str, ...]


Insertions = tuple[tuple[Spot, Values], ...]


class Growth(NamedTuple):
    """What a text becomes with its values."""

    text: str
    box: Bounds
    """In text heights along and across the text, from its old centre."""
    movable: bool
    takes_mask: bool = False
    """A tight mask can be put behind it, or it has one already."""


@dataclass(frozen=True, slots=True)
class Lengthening:
    """Values typed into a person's dimension or text."""

    key: str
    """Names this addition in every run."""
    summary: str
    location: Location
    """Of the entity, before the edit."""
    insertions: Insertions
    shift: Point
    """From where it would grow by itself, in text heights along and across the text."""
    home: Point | None
    """Where its size stood, which keeps its number by that. None for one that shows in several places."""
    masked: bool = False


class Erasure(NamedTuple):
    """A person's numbers beside a class, to be taken out."""

    handles: tuple[str, ...]
    spot: Spot


class Layer(StrEnum):
    LABELS = "DIMTOL_LABELS"
    FITS = "DIMTOL_FITS"
    GENERAL = "DIMTOL_GENERAL"
    BALLOONS = "DIMTOL_BALLOONS"
    MARKUP = "DIMTOL_MARKUP"
    NOTICE = "DIMTOL_NOTICE"


class Colour(StrEnum):
    RED = "red"
    ORANGE = "orange"
    BLUE = "blue"


class Caption(NamedTuple):
    """A line of text that fills a box."""

    text: str
    box: Location
    values: Values | None = None
    """They follow the text."""
    flush_left: bool = False
    masked: bool = False


class Outline(NamedTuple):
    points: tuple[Point, ...]
    closed: bool = False
    bulge: float = 0.0
    """The tangent of a quarter of each side's arc, anticlockwise."""


class Circle(NamedTuple):
    centre: Point
    radius: float


Part = Caption | Outline | Circle


@dataclass(frozen=True, slots=True)
class Figure:
    """New entities that belong together: a label, a table, a balloon or a cloud."""

    key: str
    summary: str
    location: Location
    layer: Layer
    parts: tuple[Part, ...]
    like: str = ""
    """The handle of the entity whose lettering it follows."""
    colour: Colour | None = None
    """None for the colour of that entity."""


class Earlier(NamedTuple):
    """What an earlier run added."""

    summary: str
    location: Location
    edited: bool
    """A person has changed its numbers, which makes it theirs."""
    plan: str
    """A checksum of the edit."""
    layer: str = ""
    point: Point | None = None
    """Where a figure was planned."""
    moved: Point | None = None
    """By how much a person has moved it from there."""

    def moved_from(self, point: Point) -> Point | None:
        """A person's move holds as long as the figure is planned at the same point."""
        is_moved = self.point and self.moved and math.dist(point, self.point) < 1e-3 < math.hypot(*self.moved)
        return self.moved if is_moved else None
