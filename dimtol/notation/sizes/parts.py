"""The values that the lines of grammar/sizes.lark are built into, each still in its written spelling."""

from decimal import Decimal
from typing import NamedTuple

from dimtol.model.callout import Layout, ThreadCallout
from dimtol.model.numbers import MM_PER_INCH, places
from dimtol.notation.chart import Token


class MisreadError(Exception):
    """What is written is a mistake. It becomes a NotationError if the text has no other reading."""

    def __init__(self, reason: str, position: int | None = None) -> None:
        self.reason = reason
        self.position = position


class Phrase(NamedTuple):
    """The tokens of a line of the grammar that needs nothing built: a remark, a count, a unit."""

    name: str
    tokens: tuple[Token, ...]

    @property
    def text(self) -> str:
        return "".join(" " * token.spaced + token.text for token in self.tokens).strip(" ")

    @property
    def whole_number(self) -> int:
        return next((int(token.text) for token in self.tokens if token.means("WHOLE")), 0)

    def means(self, *kinds: str) -> bool:
        return any(token.means(*kinds) for token in self.tokens)


class Amount(NamedTuple):
    """A number with its sign and its unit."""

    value: Decimal
    text: str
    unit: str = ""
    sign: str = ""
    degrees: Decimal | None = None
    """What it is worth in an angle, where a prime is a minute and not a foot."""
    symbol: str = ""

    @property
    def whole(self) -> bool:
        return self.text.isdigit()


ZERO = Amount(Decimal(0), "0")


class Tolerance(NamedTuple):
    """Deviations or limits, a class with or without them, or a fit."""

    pair: tuple[Amount, Amount] | None = None
    text: str = ""
    """Of the pair or the grade."""
    layout: Layout = Layout.INLINE
    only: Amount | None = None
    """The one deviation that is written, where the zero is left out."""
    sign_lost: bool = False
    grade: str = ""
    tolerance_class: str = ""
    mate: "Tolerance | None" = None
    noted: tuple[Token, ...] = ()

    @property
    def classes(self) -> tuple[str, ...]:
        return tuple(member.tolerance_class for member in (self, self.mate) if member and member.tolerance_class)


class Draft(NamedTuple):
    """A size, before it is known which counts and remarks are its own."""

    nominal: Amount | None = None
    symbol: str = ""
    tolerance: Tolerance | None = None
    """Without a nominal size, its pair is the limits."""
    bound: str = ""
    """`min` or `max`, where the nominal size is a single limit."""
    thread: ThreadCallout | None = None
    chamfer_angle: "Draft | None" = None
    telex: str = ""
    mate_nominal: Amount | None = None
    marks: frozenset[str] = frozenset()
    """What is said of it: the names of its modifiers in the grammar, such as `reference` or `step`."""
    footnote: str = ""
    designation: str = ""
    """A fit whose limits are in a standard that dimtol does not hold."""
    places: int = 0
    """Its count, where that stands right at it."""
    noted: tuple[Token, ...] = ()
    """Its words that say more than its text does, and so stay in its note."""

    @property
    def toleranced(self) -> bool:
        return bool(self.tolerance or self.bound or self.designation)

    @property
    def pair(self) -> tuple[Amount, ...]:
        return (self.tolerance and self.tolerance.pair) or ()

    @property
    def amount(self) -> Amount:
        """The nominal size, or the first limit."""
        return self.nominal or next(iter(self.pair), ZERO)

    @property
    def is_angle(self) -> bool:
        return self.amount.unit == "°" or any(half.unit == "°" for half in self.pair)

    @property
    def is_length(self) -> bool:
        """No symbol, thread or angle says what kind of size it is."""
        return not (self.symbol or self.thread or self.chamfer_angle or self.is_angle)

    @property
    def bare(self) -> bool:
        """Nothing but a number."""
        return self.is_length and not (self.toleranced or self.marks or self.amount.unit or self.amount.sign)

    def marked(self, *marks: str) -> "Draft":
        return self._replace(marks=self.marks.union(marks))


class Reading(NamedTuple):
    """One way to read a callout, or what stands in a pair of brackets, as far as it has come."""

    opening: str = ""
    parts: tuple[Draft | Phrase, ...] = ()
    sizes: tuple[Draft, ...] = ()
    tokens: tuple[Token, ...] = ()
    """Of brackets, once they are closed."""

    def plus(self, *parts: Draft | Phrase) -> "Reading":
        sizes = self.sizes + tuple(part for part in parts if isinstance(part, Draft))
        return Reading(self.opening, self.parts + parts, sizes)

    def changed(self, old: Draft, new: Draft) -> "Reading":
        return Reading(self.opening).plus(*(new if part is old else part for part in self.parts))

    @property
    def last(self) -> Draft | None:
        return self.sizes[-1] if self.sizes else None

    @property
    def has_thread(self) -> bool:
        return any(size.thread for size in self.sizes)

    @property
    def phrases(self) -> list[Phrase]:
        return [part for part in self.parts if isinstance(part, Phrase)]

    @property
    def trailing(self) -> list[Phrase]:
        """The phrases after the last size."""
        found = []
        for part in reversed(self.parts):
            if isinstance(part, Draft):
                break
            found.append(part)
        return found[::-1]


def pair_of(first: Amount, second: Amount, layout: Layout = Layout.INLINE, joint: str = "/") -> Tolerance:
    return Tolerance((first, second), f"{first.text}{joint}{second.text}", layout)


def near(first: Decimal, second: Decimal) -> bool:
    """As near as a limit lies to its size or to the other limit: within a tenth."""
    return abs(first - second) * 10 <= max(first, second)


def could_be_limits(first: Amount, second: Amount) -> bool:
    """For a pair with a slash, which also parts a tube's diameters (Ø10/8) and a sheet from its total (1/3)."""
    if first.whole or second.whole:
        like_a_fraction = first.whole and second.whole and second.value in (first.value, 16, 32, 64)
        return near(first.value, second.value) and not like_a_fraction
    return max(first.value, second.value) <= 3 * min(first.value, second.value)


def is_dual(one: Amount, other: Amount, factors: tuple[Decimal, ...] = (MM_PER_INCH,)) -> bool:
    """Whether they are one length in two units, as far as their rounding shows."""
    small, large = sorted((abs(one.value), abs(other.value)))
    step = Decimal(1) / 32 if "/" in one.text + other.text else Decimal(1).scaleb(-places(small))
    return any(abs(large / factor - small) <= min(step, small / 4) + small / 50 for factor in factors)
