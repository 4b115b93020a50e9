"""Tells designations from sizes: undercuts, centre holes, splines, knurls and the like, which are kept whole."""

from collections.abc import Sequence

from dimtol.model.errors import NotationError
from dimtol.notation.chart import Token

# The standards whose designations are written with numbers that look like sizes.
_STANDARDS = {
    "DIN": ("74", "76", "82", "332", "509", "5462", "5463", "5464", "5471", "5472", "5480", "5481", "5482"),
    "ISO": ("14", "866", "2540", "2541", "4156", "6411", "13444", "18388"),
    "GB/T": ("145", "1144", "3478.1", "4459.5", "6403.3", "6403.5"),
    "GOST": ("1139", "6033", "8820", "10549", "14034", "21474"),
    "ANSI": ("92.1", "92.2", "94.6", "94.11"),
}
_NUMBERS = frozenset(number for numbers in _STANDARDS.values() for number in numbers)


class DesignationError(NotationError):
    """The text states no size, but is a designation."""


def is_designation(tokens: Sequence[Token]) -> bool:
    """Tell whether what the grammar takes for a designation is more than the bare number of some standard."""
    if not tokens[0].means("STANDARD") or any(token.means("DESIGNATION", "TIMES") for token in tokens):
        return True
    return next((token.text for token in tokens if token.means("FIGURES")), "") in _NUMBERS
