"""The weights of readings, and what a function that weighs one can see."""

from collections.abc import Sequence
from decimal import Decimal
from enum import Enum
from typing import Final, NamedTuple

from dimtol.model.callout import Kind
from dimtol.model.numbers import places
from dimtol.notation.chart import Token
from dimtol.notation.sizes.parts import Amount


class Verdict(Enum):
    NEVER = "This is no reading at all."
    UNCLEAR = "It may be meant, but is never taken without asking. It weighs as much as a size."


Weight = int | Verdict

NEVER: Final = Verdict.NEVER
UNCLEAR: Final = Verdict.UNCLEAR
MEASURED = -4
"""A dimension measures just this."""
CERTAIN = -3
"""Nothing else is written this way."""
LIKELY = -1
USUAL = 0
POSSIBLE = 1
"""Also the weight of each remark."""
SIZE = 2
"""Of each size in a callout, so that a number is rather a part of the size before it than a size of its own."""
ODD = 3
RARE = 6
NOT_UNDERSTOOD = 20
MISTAKE = 100


class Evidence(NamedTuple):
    """What is known of a text besides its characters."""

    measured: Decimal | None = None
    kind: Kind = Kind.LINEAR
    """Of the dimension."""
    on_sheet: bool = False

    def confirms(self, amount: Amount) -> bool:
        if self.measured is None:
            return False
        return abs(abs(self.measured) - abs(amount.value)) * 2 <= Decimal(1).scaleb(-places(amount.value))


class Place(NamedTuple):
    """Where a line of the grammar has matched."""

    row: Sequence[Token]
    start: int
    end: int
    starts: Sequence[int]
    """Of each symbol of the line."""
    children: Sequence[int | None]
    """The symbol of each child."""
    evidence: Evidence

    @property
    def tokens(self) -> Sequence[Token]:
        return self.row[self.start : self.end]

    @property
    def before(self) -> Token:
        return self.row[self.start - 1]

    @property
    def after(self) -> Token:
        return self.row[self.end]

    @property
    def tight(self) -> bool:
        """No blank stands within it."""
        return not any(token.spaced for token in self.row[self.start + 1 : self.end])

    def child(self, number: int, offset: int = 0) -> Token:
        """Return the first token of a child, or one so many tokens from it."""
        symbol = self.children[number]
        return self.row[min((self.end if symbol is None else self.starts[symbol]) + offset, len(self.row) - 1)]

    def touches(self, *kinds: str) -> bool:
        """Tell whether a token of one of these kinds follows with no blank."""
        return self.after.means(*kinds) and not self.after.spaced


def usual_if(condition: object) -> Weight:
    return USUAL if condition else NEVER
