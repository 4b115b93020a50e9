"""The terms that a line of a general tolerance note is made of, and the term that each meaning of a word gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from typing import TypeVar

from dimtol.model.callout import Side
from dimtol.model.general import FRACTION, Coarseness, Exemption, Grade, Process, Subject
from dimtol.model.sheet import Units

T = TypeVar("T")

_WIDEST_UNEVEN_ZONE = 5
CELL_BREAK = "\t"
"""Parts the cells of a table, or texts that stand side by side."""


class Word(Enum):
    """The meanings are explained in `grammar/words/en.toml`."""

    TOLERANCE = auto()
    GENERAL = auto()
    SIZE = auto()
    ALL = auto()
    REST = auto()
    LARGER = auto()
    SMALLER = auto()
    NOT = auto()
    EXCEPT = auto()
    DENIED = auto()
    """`does not apply`."""
    FORMERLY = auto()
    POINTER = auto()
    ONLY = auto()
    ZONE = auto()
    ENVELOPE = auto()
    GEOMETRY = auto()
    OTHER_SUBJECT = auto()
    OTHER_NOTE = auto()
    PROPORTIONAL = auto()
    """The value grows with the size: `±1 mm/m`, `±0.5%`."""
    UNKNOWN = auto()


ASIDE = frozenset({Word.GEOMETRY, Word.OTHER_SUBJECT, Word.OTHER_NOTE})
"""What shows that a clause is not about the limits of sizes."""


class Mark(Enum):
    BLANK = auto()
    """A ± with no value."""
    COMMA = auto()
    STOP = auto()
    CELL = auto()
    ITEM = auto()
    """The number of an item in a list of notes."""


@dataclass(frozen=True, slots=True)
class Places:
    count: int
    telling: bool = False
    """Nothing but a general tolerance is written this way."""


@dataclass(frozen=True, slots=True)
class Stars:
    """The mark of a footnote."""

    text: str


@dataclass(frozen=True, slots=True)
class ClassName:
    """Letters, a `Coarseness`, or a casting's metal or moulding."""

    name: str
    hyphened: bool = False
    """It follows a standard's number after a hyphen, so it is surely meant as a class."""


@dataclass(frozen=True, slots=True)
class Citation:
    name: str
    """As written, without part, year or class: `DIN ISO 2768`."""
    designation: str
    """The issuing body and the number: `ISO 2768`."""
    classes: tuple[ClassName, ...] = ()
    bare: bool = False
    """Only the number is written, which could also be a part's."""


@dataclass(frozen=True, slots=True)
class Bound:
    """One end of a range of sizes."""

    size: Decimal
    is_upper: bool
    included: bool


@dataclass(frozen=True, slots=True)
class Value:
    upper: Decimal
    lower: Decimal
    units: Units | None = None
    angular: bool = False
    fractional: bool = False
    signed: bool = True
    one_sided: bool = False
    """Only one deviation is written, as it is for an edge to ISO 13715."""

    @property
    def is_unmistakable(self) -> bool:
        """Whether only a tolerance is written so. `0+50` is a chainage, and `-10-20` the end of a part's number."""
        is_usual = self.lower <= 0 <= self.upper < self.lower + _WIDEST_UNEVEN_ZONE
        return self.signed and not self.one_sided and (self.upper == -self.lower or is_usual)


@dataclass(frozen=True, slots=True)
class WrittenGrade:
    grade: Grade
    text: str


Payload = Citation | Value | WrittenGrade | Mark
"""What a note lays down. Of the marks, only BLANK."""
Term = Payload | Word | Subject | Side | Process | Units | Exemption | Places | Stars | ClassName | Bound | Decimal

ALONE: Mapping[str, tuple[Term, ...]] = {
    "filler": (),
    **{word.name.lower(): (word,) for word in Word},
    "general_tolerance": (Word.GENERAL, Word.TOLERANCE),
    "general_size": (Word.GENERAL, Word.SIZE),
    "all_reference": (Word.ALL, Word.SIZE, Exemption.REFERENCE),
    "otherwise": (Word.REST,),
    "apply": (Word.POINTER,),
    "wall": (Word.OTHER_SUBJECT,),
    "decimal": (Subject.LINEAR,),
    **{subject.name.lower(): (subject,) for subject in Subject if subject not in (Subject.WALL, Subject.OUTER_RADIUS)},
    "inner": (Side.INNER,),
    "outer": (Side.OUTER,),
    **{name.value: (name,) for name in (*Process, *Exemption, *Units)},
    "whole": (Places(0),),
    **{name: (Places(count),) for count, name in enumerate(("one_place", "two_places", "three_places"), 1)},
    "fraction": (Places(FRACTION),),
    "star": (Stars("*"),),
    **{name.value: (ClassName(name),) for name in Coarseness},
    **{name: (ClassName(name.removesuffix("_moulded")),) for name in ("iron", "steel", "hand_moulded")},
    "machine_moulded": (ClassName("machine"),),
    **dict.fromkeys(("over", "over_after", "and_over"), (Word.LARGER,)),
    **dict.fromkeys(("under", "under_after", "and_under"), (Word.SMALLER,)),
    **dict.fromkeys(("stated", "and", "with", "per", "from", "up_to", "class", "quality", "part"), ()),
    **dict.fromkeys(("issuer", "sole_issuer", "gost", "unit", "degree", "minute", "place"), ()),
    "comma": (Mark.COMMA,),
    "stop": (Mark.STOP,),
    "cell": (Mark.CELL,),
}
"""What a word says where it is in no rule of the grammar. Of several meanings, the first here counts."""


def of_type(terms: Sequence[object], kind: type[T]) -> list[T]:
    return [term for term in terms if isinstance(term, kind)]


def is_payload(term: Term | None) -> bool:
    return isinstance(term, Citation | Value | WrittenGrade) or term is Mark.BLANK


def is_aside(terms: Sequence[Term]) -> bool:
    return not ASIDE.isdisjoint(of_type(terms, Word))
