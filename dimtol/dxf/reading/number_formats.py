"""Rewrites the numbers that a dimension style prints in a form which would be misread as a callout."""

import math
import re
from decimal import Decimal

from dimtol.model.numbers import as_decimal, plain

_DIGITS = r"[0-9]*[.,]?[0-9]+"
_GROUPED = re.compile(
    r"(?<![0-9.,])(?P<whole>[1-9][0-9]{0,2}(?P<mark>[.,'’\s])[0-9]{3}(?:(?P=mark)[0-9]{3})*)"
    r"(?P<decimals>(?!(?P=mark))[.,][0-9]+)?(?![0-9])"
)
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]+)?E[-+][0-9]{2}(?![0-9])")
_ANGLE_UNIT = r" ?(gon|g|ᵍ|rad|r)(?![^\W\d])"
_ANGLE = re.compile(rf"({_DIGITS}){_ANGLE_UNIT}")
_ANGLE_OR_DEVIATION = re.compile(rf"{_DIGITS}(?={_ANGLE_UNIT})|(?<=[-+±]){_DIGITS}(?![0-9.,°'\"])")
_DEGREES_PER_GRAD = Decimal("0.9")
_CONTINUED_DEVIATION = re.compile(r"(\^[-+]?[0-9]+)⟧([.,][0-9]+)")


def ungrouped(stored: str, composed: str) -> str:
    """Return the block's text without the thousands marks that Windows puts in: `2.500` where 2500 is measured."""
    if not _GROUPED.search(stored):
        return stored
    values = set(map(as_decimal, re.findall(_DIGITS, composed)))

    def rewritten(found: re.Match[str]) -> str:
        number = found["whole"].replace(found["mark"], "") + (found["decimals"] or "")
        return number if as_decimal(number) in values else found[0]

    return _GROUPED.sub(rewritten, stored)


def without_exponents(text: str) -> str:
    return _SCIENTIFIC.sub(lambda found: f"{Decimal(found[0].replace(',', '.')):f}", text)


def with_suffix_once(stored: str, suffix: str) -> str:
    """Return the text without the copies of DIMPOST's suffix that AutoCAD puts after each deviation or limit."""
    again = re.escape(suffix)
    stack = re.search(rf"⟦([^⟧]*?[0-9]) ?{again}\^([^⟧]*?[0-9]) ?{again}⟧", stored)
    if stack is None:
        return re.sub(rf"({again} ?±{_DIGITS}) ?{again}", r"\1", stored)
    before, after = stored[: stack.start()], stored[stack.end() :]
    return f"{before}⟦{stack[1]}^{stack[2]}⟧{'' if before.rstrip().endswith(suffix) else ' ' + suffix}{after}"


def with_whole_deviation(text: str) -> str:
    """Return the text with decimals that are typed after `<>` in the lower deviation, in line with which they print."""
    return _CONTINUED_DEVIATION.sub(r"\1\2⟧", text) if "⟧" in text else text


def in_degrees(text: str) -> str:
    """Return an angle that is printed in grads or radians in degrees, which is what all limits are in."""
    first = _ANGLE.search(text)
    if first is None or "°" in text:
        return text

    def converted(found: re.Match[str]) -> str:
        value = as_decimal(found[0])
        degrees = Decimal(f"{math.degrees(value):.2f}") if first[2].startswith("r") else value * _DEGREES_PER_GRAD
        return plain(degrees) + "°"

    return re.sub(f"°{_ANGLE_UNIT}", "°", _ANGLE_OR_DEVIATION.sub(converted, text))
