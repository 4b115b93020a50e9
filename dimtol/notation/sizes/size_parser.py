"""Parses a text to the sizes that it states."""

import re
from decimal import Decimal

from dimtol.model.callout import Callout, Kind
from dimtol.model.errors import NotationError
from dimtol.model.numbers import as_decimal
from dimtol.notation.normalise import normalise
from dimtol.notation.sizes.callout_builder import callouts_of
from dimtol.notation.sizes.designations import DesignationError, is_designation
from dimtol.notation.sizes.evidence.choice import LONGEST_TEXT, chosen_reading
from dimtol.notation.sizes.evidence.scale import Evidence
from dimtol.notation.sizes.parts import MisreadError, Phrase, Reading
from dimtol.notation.words import cached_by_words

_PLAIN = re.compile(r"(?P<before>[ØR-]?)(?P<number>[0-9]{1,9}|[0-9]{0,9}[.,][0-9]{1,16})(?P<after>°?)")
_PLAIN_KINDS = {"Ø": Kind.DIAMETER, "R": Kind.RADIUS, "°": Kind.ANGLE}
_TOO_FAR = 500  # times the number: 1,250 that measures so much more may be in thousands


def parse_sizes(
    text: str, *, on_sheet: bool = False, measured: Decimal | None = None, kind: Kind = Kind.LINEAR
) -> tuple[Callout, ...]:
    """Return every size in the text, in the written order. What is not understood is in their `doubt`.

    Raises NotationError if there is no size, a mistake, or two readings that nothing decides between. What a dimension
    `measured`, and its `kind`, settle what the text leaves open: whether `3×Ø20` has a count or a width.
    """
    return _plain(text, measured) or _parsed(text, Evidence(measured, kind, on_sheet))


def _plain(text: str, measured: Decimal | None) -> tuple[Callout, ...]:
    """Four callouts in five are a number with one sign at most. They have one reading, and need no chart."""
    match = _PLAIN.fullmatch(text)
    if match is None or (match["before"] and match["after"]):
        return ()
    value, sign = as_decimal(match["number"]), match["before"] or match["after"]
    if (measured is not None and abs(measured) > value * _TOO_FAR) or (sign == "-" and not value):
        return ()
    kind, symbol = _PLAIN_KINDS.get(sign, Kind.LINEAR), sign if sign in "ØR" else ""
    return (Callout(text, kind, -value if sign == "-" else value, symbol=symbol, decimal_comma="," in text),)


@cached_by_words
def _parsed(text: str, evidence: Evidence) -> tuple[Callout, ...]:
    text = normalise(text)
    shown = text.replace("\n", " ")
    try:
        reading = chosen_reading(text, evidence)
        if reading.sizes:
            return callouts_of(reading)
    except MisreadError as error:
        shown = shown[:LONGEST_TEXT]
        raise NotationError(error.reason, shown, min(error.position or 0, len(shown))) from None
    if _designations(reading):
        raise DesignationError("a designation, whose own standard gives the limits", shown, 0)
    raise NotationError("no size found", shown, 0)


@cached_by_words
def designation_in(text: str) -> str:
    """Return the designation that a text is or holds, such as `DIN 509-E0.6×0.3`, or nothing."""
    try:
        reading = chosen_reading(normalise(text), Evidence(on_sheet=True))
    except MisreadError:
        return ""
    return " ".join(phrase.text for phrase in _designations(reading))


def _designations(reading: Reading) -> list[Phrase]:
    return [phrase for phrase in reading.phrases if phrase.name == "designation" and is_designation(phrase.tokens)]
