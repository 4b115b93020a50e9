"""Weighs the readings of a number and of its unit."""

from dimtol.model.callout import Kind
from dimtol.notation.chart import Token
from dimtol.notation.sizes.building import amount_building
from dimtol.notation.sizes.evidence.scale import LIKELY, MEASURED, NEVER, ODD, UNCLEAR, USUAL, Place, Weight, usual_if
from dimtol.notation.sizes.parts import Amount, MisreadError, Phrase

_DENOMINATORS = ("2", "4", "8", "16", "32", "64", "128", "256")
_MINUTES = 60


def thousands(at: Place, digits: Token) -> Weight:
    return MEASURED if at.evidence.confirms(amount_building.thousands(digits)) else NEVER


def spaced_thousands(at: Place, first: Token, rest: Token) -> Weight:
    if len(first.text) > 3 or not rest.spaced:
        return NEVER
    if at.evidence.confirms(amount_building.spaced_thousands(first, rest)):
        return MEASURED
    raise MisreadError("this could be one number or two; write it without the blank")


def bare_point(at: Place, digits: Token, point: Token) -> Weight:
    """Inventor writes a zero deviation as `0,`. Before a word or a number, the point is punctuation."""
    ends_there = not at.after.means("WORD", "FIGURES", "SYMBOL", "_LINE")
    return usual_if(
        at.tight and ends_there and not (at.after.text == "-" and point.text == "," and not at.after.spaced)
    )


def raised_point(at: Place, whole: Token, point: Token, decimals: Token) -> Weight:
    """In 30°15'20 and 5'6" the prime is a minute or a foot."""
    if not at.tight or at.before.text == "°" or at.after.text == '"' or at.touches("SLASH"):
        return NEVER
    may_be_thousands = point.text == "'" and len(decimals.text) == 3 and int(whole.text)  # in Switzerland
    is_measured = at.evidence.confirms(amount_building.raised_point(whole, point, decimals))
    return UNCLEAR if may_be_thousands and not is_measured else USUAL


def fraction(at: Place, whole: Token | None, numerator: Token, denominator: Token) -> Weight:
    is_odd = numerator.text[-1] in "13579" or at.child(1, -1).text == "⟦"
    return usual_if(is_odd and _is_fraction(numerator.text, denominator) and (whole or at.tokens[0].text != "-"))


stacked_fraction = fraction


def dotted_fraction(at: Place, digits: Token, denominator: Token) -> Weight:
    whole, _, numerator = digits.text.partition(".")
    is_mixed = whole.isdigit() and numerator.isdigit() and _is_fraction(numerator, denominator)
    return LIKELY if at.tight and is_mixed and at.after.text == '"' else NEVER


def _is_fraction(numerator: str, denominator: Token) -> bool:
    return denominator.text in _DENOMINATORS and 0 < int(numerator) < int(denominator.text)


def decimal_fraction(at: Place, numerator: Token, denominator: Token, *_ordinal: Token) -> Weight:
    is_part = 0 < int(numerator.text) < int(denominator.text)
    return usual_if(not denominator.spaced and is_part and at.before.means("SIGN", "PLUS_MINUS_SIGN"))


def measure(at: Place, number: Amount, unit: Phrase | None) -> Weight:
    if unit is None:
        return USUAL
    if unit.text == "m" and (at.after.means("FIGURES") or (at.after.text in "=²³" and at.after.text)):
        return NEVER
    if unit.name == "thou" and (number.value * 10 < 1 or at.before.text == "Ø"):
        return NEVER
    return _as_unit(at, unit)


def angle(at: Place, _number: Amount, unit: Phrase, minutes: Amount | None, seconds: Amount | None) -> Weight:
    if any(part and part.value >= _MINUTES for part in (minutes, seconds)):
        return NEVER
    if unit.name == "gon":
        is_letter = unit.text == "g"
        return NEVER if minutes or seconds or (is_letter and at.evidence.kind is not Kind.ANGLE) else USUAL
    return _as_unit(at, unit)


def in_unit(at: Place, _written: object, unit: Phrase) -> Weight:
    return _as_unit(at, unit)


def _as_unit(at: Place, unit: Phrase) -> Weight:
    """The `in` of `25 in 2 places` is no inch."""
    return ODD if unit.means("LINKING", "HARMLESS", "LABEL") and at.after.means("WORD", "FIGURES") else USUAL


def primes(at: Place, _first: Amount, dash: Token | None, second: Amount | None) -> Weight:
    """Turkish joins an ending to a number with an apostrophe: 10'dan az."""
    if not second and at.touches("WORD") and at.after.text[0].islower() and not at.after.means("TIMES"):
        return NEVER
    return USUAL if not dash else LIKELY if second else NEVER
