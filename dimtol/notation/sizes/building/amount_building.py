"""Builds numbers, with their units and signs."""

from decimal import Decimal

from dimtol.notation.chart import Token
from dimtol.notation.sizes.parts import ZERO, Amount, Phrase

_ANGLE_STEP = Decimal("1e-10")
_DEGREES_PER_GON = Decimal("0.9")
_UNITS = {"mm": "mm", "cm": "cm", "metre": "m", "inch": "in", "micron": "µm", "percent": "%"}
# Shop units are written out in the unit that they are a part of: the decimal places to shift, and that unit.
_SHOP_UNITS = {"thou": (3, "in"), "hundredth": (2, "mm"), "tenth": (1, "mm")}


def decimal(digits: Token) -> Amount:
    whole, _, decimals = digits.text.replace(",", ".").rpartition(".")
    value = Decimal(digits.text if digits.text.isdigit() else f"{whole.replace('.', '')}.{decimals}")
    has_points_of_thousands = "." in whole and digits.text[len(whole)] == ","
    return Amount(value, digits.text.replace(".", "") if has_points_of_thousands else digits.text)


def thousands(digits: Token) -> Amount:
    text = digits.text.replace(",", "").replace(".", "")
    return Amount(Decimal(text), text)


def spaced_thousands(first: Token, rest: Token) -> Amount:
    return Amount(int(first.text) * 1000 + decimal(rest).value, first.text + rest.text)


def bare_point(digits: Token, _point: Token) -> Amount:
    return decimal(digits)


def raised_point(whole: Token, _point: Token, decimals: Token) -> Amount:
    text = f"{whole.text}.{decimals.text}"
    return Amount(Decimal(text), text)


def fraction(whole: Token | None, numerator: Token, denominator: Token) -> Amount:
    return _mixed(whole.text if whole else "", numerator.text, denominator.text)


stacked_fraction = fraction


def dotted_fraction(digits: Token, denominator: Token) -> Amount:
    whole, _, numerator = digits.text.partition(".")
    return _mixed(whole, numerator, denominator.text)


def _mixed(whole: str, numerator: str, denominator: str) -> Amount:
    value = Decimal(whole or 0) + Decimal(numerator) / Decimal(denominator)
    return Amount(value, f"{whole} {numerator}/{denominator}".strip())


def decimal_fraction(numerator: Token, denominator: Token, *_ordinal: Token) -> Amount:
    value = Decimal(numerator.text).scaleb(1 - len(denominator.text))
    return Amount(value, f"{value:f}")


def measure(number: Amount, unit: Phrase | None) -> Amount:
    if unit is None:
        return number
    if unit.name in _SHOP_UNITS:
        shift, name = _SHOP_UNITS[unit.name]
        value = number.value.scaleb(-shift)
        return Amount(value, f"{value:f} {name}", name)
    if unit.text == '"':
        return Amount(number.value, number.text + '"', "in", degrees=_in_degrees(ZERO, None, number))
    name = _UNITS[unit.name]
    return Amount(number.value, number.text + (name if name == "%" else f" {name}"), name)


def angle(number: Amount, unit: Phrase, minutes: Amount | None, seconds: Amount | None) -> Amount:
    if unit.name == "gon":
        value = number.value * _DEGREES_PER_GON
        return Amount(value, f"{value:f}°", "°")
    return Amount(_in_degrees(number, minutes, seconds), f"{number.text}°{_primed(minutes, '', seconds)}", "°")


def primes(first: Amount, dash: Token | None, second: Amount | None) -> Amount:
    inches = first.value * 12 + (second or ZERO).value
    return Amount(inches, _primed(first, "-" * bool(dash), second), "in", degrees=_in_degrees(ZERO, first, second))


def _primed(minutes: Amount | None, joint: str, seconds: Amount | None) -> str:
    return (f"{minutes.text}'" if minutes else "") + (f'{joint}{seconds.text}"' if seconds else "")


def _in_degrees(degrees: Amount, minutes: Amount | None, seconds: Amount | None) -> Decimal:
    parts = (minutes or ZERO).value / 60 + (seconds or ZERO).value / 3600
    return (degrees.value + parts).quantize(_ANGLE_STEP) if parts else degrees.value


def with_sign(sign: Token, amount: Amount) -> Amount:
    return signed("+" if sign.text == "+" or sign.means("PLUS") else "-", amount)


def signed(sign: str, amount: Amount) -> Amount:
    factor = -1 if sign == "-" and amount.value else 1
    degrees = amount.degrees and amount.degrees * factor
    return amount._replace(value=amount.value * factor, text=sign + amount.text, sign=sign, degrees=degrees)
