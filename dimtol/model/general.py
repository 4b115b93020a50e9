"""General tolerances: the notes on a drawing and what they give a size."""

from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, StrEnum, auto

from dimtol.model.callout import Side
from dimtol.model.location import NOWHERE, Bounds, Location
from dimtol.model.numbers import plain
from dimtol.model.sheet import Units

OWN_NOTE = "the drawing's note"
"""What a limit calls its note when the note cites no standard."""
FRACTION = -1
"""In place of a number of decimals: a size printed as a fraction, or an angle printed with minutes."""
DECIMAL = -2
"""In place of a number of decimals: one or more."""


class Process(StrEnum):
    MACHINING = "machining"
    WELDING = "welding"
    CASTING = "casting"
    FORGING = "forging"
    FORMING = "forming"
    CUTTING = "cutting"
    MOULDING = "moulding"
    UNMACHINED = "unmachined"


class Coarseness(StrEnum):
    """A class that is given as a word. These are the four classes of a system, in their order."""

    FINE = "fine"
    MEDIUM = "medium"
    COARSE = "coarse"
    VERY_COARSE = "very_coarse"


class Exemption(StrEnum):
    """What a note can make of sizes instead of giving them limits."""

    BASIC = "basic"
    REFERENCE = "reference"


class Subject(StrEnum):
    """The sizes that a row is for. A length that has no rows of its own kind takes the linear ones."""

    LINEAR = "linear"
    DIAMETER = "diameters"
    HOLE = "holes"
    SHAFT = "shafts"
    SPACING = "distances between centres"
    RADIUS = "radii"
    OUTER_RADIUS = "outer radii"
    CHAMFER = "chamfers"
    WALL = "walls"
    ANGLE = "angles"

    @property
    def plural(self) -> str:
        return "sizes" if self is Subject.LINEAR else self.value


@dataclass(frozen=True, slots=True)
class Span:
    """A range of sizes; for an angle, of its shorter leg. None is an open end."""

    low: Decimal | None = None
    high: Decimal | None = None
    with_low: bool = False
    with_high: bool = True

    def __contains__(self, size: Decimal) -> bool:
        above = self.low is None or size > self.low or (self.with_low and size == self.low)
        return above and (self.high is None or size < self.high or (self.with_high and size == self.high))

    def __str__(self) -> str:
        low = f"{'from' if self.with_low else 'over'} {plain(self.low)}" if self.low else ""
        high = f"{'up to' if self.with_high else 'under'} {plain(self.high)}" if self.high else ""
        return f"{low} {high}".strip()


ANY_SIZE = Span()


@dataclass(frozen=True, slots=True)
class Row:
    """One line of a standard's, a company's or a drawing's table. Deviations of angles are in degrees."""

    subject: Subject
    upper: Decimal
    lower: Decimal
    span: Span = ANY_SIZE
    places: int | None = None
    """The decimals that a size must be printed with."""
    side: Side | None = None
    units: Units | None = None
    """Of the span and the deviations; None for the drawing's own."""
    confirmed: bool = True


@dataclass(frozen=True, slots=True)
class Grade:
    """One member of `H14, h14, ±IT14/2`."""

    name: str
    """`IT14`, or `t2` for a class of GOST."""
    side: Side
    """Inner sizes get the width above the nominal size, outer ones below it, the others half on each side."""
    placed: bool = True
    """False for a bare `IT12`, which gives a width and does not say where it lies."""
    subject: Subject = Subject.LINEAR


@dataclass(frozen=True, slots=True)
class Scheme:
    """What a note lays down: the classes of a standard, grades, or rows of its own."""

    name: str
    system: str = ""
    """A key of `standards.general_systems.SYSTEMS`."""
    size_class: str = ""
    form_class: str = ""
    grades: tuple[Grade, ...] = ()
    rows: tuple[Row, ...] = ()
    only: frozenset[Subject] = frozenset()
    """What the note cites its standard for, where that is not every size."""
    but: frozenset[Subject] = frozenset()
    """What the note excepts."""
    footnote: str = ""
    """The mark of the only sizes that it is for: `*`."""
    exemption: Exemption | None = None
    confirmed: bool = True


EVERY_SIZE = Scheme("")


@dataclass(frozen=True, slots=True)
class GeneralSettings:
    default: str | None = None
    """The note to use where a drawing has none."""
    process: Process = Process.MACHINING
    """Whose note counts where a drawing has one for each process."""
    casting: str = ""
    """The metal and the moulding for HRN M.A1.420, as in `iron hand`."""
    tables: tuple[Scheme, ...] = ()
    """A company's own, each in force where a drawing cites its name."""


class Flaw(Enum):
    """Why a note, or a part of it, cannot be used."""

    BLANK = auto()
    """A title block's form, with no values filled in."""
    NO_VALUES = auto()
    """Words only, such as a pointer to another document."""
    NO_CLASS = auto()
    WRONG_CLASS = auto()
    DOUBTFUL_CLASS = auto()
    UNREAD = auto()
    SUSPECT = auto()
    """It may be a general tolerance, or be for something else. It only keeps the default from being used."""
    DENIED = auto()
    """It says that a general tolerance does not apply."""


@dataclass(frozen=True, slots=True)
class GeneralNote:
    text: str
    location: Location = NOWHERE
    process: str = ""
    in_force: bool = True
    standard: str = ""
    """The one that it cites, under the name that dimtol knows it by."""
    scheme: Scheme | None = None
    flaw: Flaw | None = None
    problem: str = ""
    """The flaw in words."""
    doubts: Scheme | None = None
    """Of a note that is not understood: whose limits it could change, by `only` and `footnote`. None for no size's."""
    denies: str = ""
    """Of a note that sets a standard aside: the size class, if it names one."""
    set_apart: frozenset[str] = frozenset()
    """The stems of what has a value of its own beside the note, such as a thickness."""


@dataclass(frozen=True, slots=True)
class GeneralLimits:
    upper_deviation: Decimal
    lower_deviation: Decimal
    origin: str
    """The note and the table row, with whatever had to be assumed."""
    assumed: bool = False
    confirmed: bool = True
    """More than one source agrees on the value. No error rests on one that is not."""

    @property
    def width(self) -> Decimal:
        return self.upper_deviation - self.lower_deviation


@dataclass(frozen=True, slots=True)
class Area:
    """A layout, or a rectangle in it."""

    layout: str
    bounds: Bounds | None = None

    def holds(self, location: Location) -> bool:
        if location.layout != self.layout or self.bounds is None:
            return location.layout == self.layout
        left, bottom, right, top = self.bounds
        return left <= location.x <= right and bottom <= location.y <= top


@dataclass(frozen=True, slots=True)
class GeneralTolerances:
    """All that a drawing says about features without a tolerance of their own."""

    notes: tuple[GeneralNote, ...] = ()
    principle: str | None = None
    """`independency` or `envelope`, where the drawing states it."""
    geometric: tuple[str, ...] = ()
    """The general geometric tolerances that follow from the class, a sentence each."""
    profile: Decimal | None = None
    """The general surface profile tolerance of ISO 22081."""
    blank_form: GeneralNote | None = None
    """A title block's place for general tolerances that was left empty."""
    by_side: bool = False
    """A table in force gives inner and outer sizes different limits."""
    elsewhere: bool = False
    """Of one sheet among several: another sheet has a note."""
    sheets: tuple[tuple[tuple[Area, ...], "GeneralTolerances"], ...] = ()
    """Where a file holds the sheets of parts with different notes: what each covers, and what holds on it."""

    def at(self, location: Location) -> "GeneralTolerances":
        """Return what holds at a place. Outside every sheet, or on several, that is every note in the file."""
        found = [general for areas, general in self.sheets if any(area.holds(location) for area in areas)]
        return found[0] if len(found) == 1 else self
