"""Composes a dimension's text as a CAD program does: from its own text, its measurement and its style."""

import math
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from typing import NamedTuple

from dimtol.dxf.styles import Dim
from dimtol.dxf.tags import Fields
from dimtol.model.sheet import DimensionType

_AUTOMATIC_PREFIX = {DimensionType.DIAMETER: "%%c", DimensionType.RADIUS: "R", DimensionType.ARC_LENGTH: "⌒"}
SCIENTIFIC, _DECIMAL, _ENGINEERING, _ARCHITECTURAL, _FRACTIONAL = 1, 2, 3, 4, 5
_R14_UNITS = {6: _ARCHITECTURAL, 7: _FRACTIONAL, 8: _DECIMAL}  # DIMUNIT and DIMALTU tell stacked from unstacked
_MINUTES_AND_SECONDS = 1
_OTHER_ANGLE_UNITS = {2: ("g", Decimal(200) / 180), 3: ("r", Decimal(math.pi) / 180)}  # the sign, and one degree
_NO_LEADING_ZERO, _NO_TRAILING_ZEROS = 4, 8
_MOST_DECIMALS = 8


def exact(value: float) -> Decimal:
    """Without the float's noise. A deviation of 1e-09 is how drafters force a sign onto zero."""
    return Decimal(repr(round(value, _MOST_DECIMALS) + 0.0))


class _Format(NamedTuple):
    decimals: int
    zeros: int
    """As DIMZIN."""
    mark: str
    unit: int = _DECIMAL
    angle: str = ""
    """The sign of an angle's unit."""

    def __call__(self, value: Decimal) -> str:
        sign, size = "-" if value < 0 else "", abs(value)
        if self.angle:
            return sign + (
                self._sexagesimal(size) if self.unit == _MINUTES_AND_SECONDS else self._decimal(size) + self.angle
            )
        if self.unit == _FRACTIONAL:
            return sign + self._fraction(size)
        if self.unit in (_ENGINEERING, _ARCHITECTURAL):
            return sign + self._feet_and_inches(size)
        return sign + self._decimal(size)

    @property
    def _places(self) -> int:
        return min(max(self.decimals, 0), _MOST_DECIMALS)

    def _decimal(self, size: Decimal) -> str:
        text = f"{_rounded(size, Decimal(1).scaleb(-self._places)):.{self._places}f}"
        if self.zeros & _NO_TRAILING_ZEROS and "." in text:
            text = text.rstrip("0").rstrip(".")
        if self.zeros & _NO_LEADING_ZERO and text.startswith("0."):
            text = text[1:]
        return text.replace(".", self.mark)

    def _fraction(self, size: Decimal) -> str:
        whole, part = divmod(Fraction(_rounded(size, Decimal(1) / 2**self._places)), 1)
        return f"{whole or ''}\\S{part};" if part else str(whole)

    def _feet_and_inches(self, size: Decimal) -> str:
        step = Decimal(1) / (2 if self.unit == _ARCHITECTURAL else 10) ** self._places
        feet, inches = divmod(_rounded(size, step), 12)
        text = self._fraction(inches) if self.unit == _ARCHITECTURAL else self._decimal(inches)
        return f"{feet:.0f}'-{text}\"" if feet else f'{text}"'

    def _sexagesimal(self, size: Decimal) -> str:
        step = 3600 if self.decimals <= 0 else 60 if self.decimals <= 2 else 1
        minutes, seconds = divmod(int(_rounded(size * 3600, Decimal(step))), 60)
        return f"{minutes // 60}°" + (f"{minutes % 60}'" if step < 3600 else "") + (f'{seconds}"' if step < 60 else "")


def stored_deviations(style: Fields) -> tuple[Decimal, Decimal] | None:
    """Upper and lower, if the style prints them. DIMTM holds the lower one negated."""
    if not (style.integer(Dim.TOL) or style.integer(Dim.LIM)):
        return None
    return exact(style.number(Dim.TP)), exact(-style.number(Dim.TM))


def linear_unit(style: Fields) -> int:
    """Return DIMLUNIT, in which 6 is decimal as Windows is set to write it. Only R14's DIMUNIT has another 6."""
    return style.integer(Dim.LUNIT) or _R14_UNITS.get(style.integer(Dim.UNIT), style.integer(Dim.UNIT))


def suffix_of(style: Fields) -> str:
    return _affixes(style.get(Dim.POST, ""), "<>")[1]


def has_measurement(typed: str) -> bool:
    return not typed or "<>" in typed


def compose(typed: str, kind: DimensionType, value: Decimal, style: Fields) -> str:
    """With MTEXT codes. `typed` is group 1, and `value` includes DIMLFAC."""
    is_angle = kind is DimensionType.ANGULAR
    alternate = "" if is_angle or not style.integer(Dim.ALT) else _alternate(value, style)
    if "[]" in typed:
        typed, alternate = typed.replace("[]", alternate), ""
    if not has_measurement(typed):
        return typed
    before, _, after = (typed or "<>").partition("<>")
    if is_angle:
        return before + _angle(value, style) + after
    prefix, suffix = _affixes(style.get(Dim.POST, ""), "<>")
    # Some programs store the sign in the text as well, and print it once.
    prefix = prefix or ("" if _ends_with_sign(before) else _AUTOMATIC_PREFIX.get(kind, ""))
    size = _Format(style.integer(Dim.DEC), style.integer(Dim.ZIN), decimal_mark(style), linear_unit(style))
    tolerance = _Format(style.integer(Dim.TDEC), style.integer(Dim.TZIN), size.mark, size.unit)
    value = _rounded(value, exact(style.number(Dim.RND)))
    text = _toleranced(value, stored_deviations(style), style, size, tolerance, suffix)
    return f"{before}{prefix}{text}{alternate and ' '}{alternate}{after}"


def _angle(value: Decimal, style: Fields) -> str:
    sign, degree = _OTHER_ANGLE_UNITS.get(style.integer(Dim.AUNIT), ("°", Decimal(1)))
    decimals = style.integer(Dim.ADEC)
    unit = _MINUTES_AND_SECONDS if style.integer(Dim.AUNIT) == _MINUTES_AND_SECONDS else _DECIMAL
    size = _Format(
        style.integer(Dim.DEC) if decimals < 0 else decimals, style.integer(Dim.AZIN) * 4, decimal_mark(style)
    )
    size = size._replace(unit=unit, angle=sign)
    tolerance = size._replace(decimals=style.integer(Dim.TDEC), zeros=style.integer(Dim.TZIN))
    return _toleranced(value * degree, stored_deviations(style), style, size, tolerance)


def _alternate(value: Decimal, style: Fields) -> str:
    factor, unit = exact(style.number(Dim.ALTF)), style.integer(Dim.ALTU)
    size = _Format(style.integer(Dim.ALTD), style.integer(Dim.ALTZ), decimal_mark(style), _R14_UNITS.get(unit, unit))
    tolerance = size._replace(decimals=style.integer(Dim.ALTTD), zeros=style.integer(Dim.ALTTZ))
    deviations = stored_deviations(style)
    converted = deviations and (deviations[0] * factor, deviations[1] * factor)
    prefix, suffix = _affixes(style.get(Dim.APOST, ""), "[]")
    value = _rounded(value * factor, exact(style.number(Dim.ALTRND)))
    return f"[{prefix}{_toleranced(value, converted, style, size, tolerance, suffix)}]"


def _toleranced(
    value: Decimal,
    deviations: tuple[Decimal, Decimal] | None,
    style: Fields,
    size: _Format,
    tolerance: _Format,
    suffix: str = "",
) -> str:
    if deviations is None:
        return size(value) + suffix
    upper, lower = deviations
    if not style.integer(Dim.TOL):
        return _stack(tolerance(value + upper), tolerance(value + lower)) + suffix
    if upper == -lower:
        return f"{size(value)}{suffix}%%p{tolerance(abs(upper))}"
    return size(value) + suffix + _stack(*(("+" if side > 0 else "") + tolerance(side) for side in deviations))


def _stack(upper: str, lower: str) -> str:
    upper, lower = (
        half.replace("\\S", " ").replace(";", "").replace("- ", "-").replace("+ ", "+") for half in (upper, lower)
    )
    return f"\\S{upper}^ {lower};"


def _rounded(value: Decimal, step: Decimal) -> Decimal:
    return (value / step).to_integral_value(ROUND_HALF_UP) * step if step > 0 else value


def _affixes(post: str, placeholder: str) -> tuple[str, str]:
    prefix, _, suffix = post.rpartition(placeholder)
    return prefix, suffix


def _ends_with_sign(text: str) -> bool:
    return (
        text.rstrip("} ")
        .lower()
        .endswith(("%%c", "\\u+2205", "\\u+2300", "\\u+00d8", "r", "ø", "⌀", "∅", "φ", "⌒", "?"))
    )


def decimal_mark(style: Fields) -> str:
    return "," if style.get(Dim.DSEP, "").strip() in ("44", ",") else "."
