"""Writes the numbers that are set beside a size, as ISO 129 prints them."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from dimtol.model.callout import Kind
from dimtol.model.edits import Style, Values
from dimtol.model.numbers import places, plain, signed, signed_pair
from dimtol.model.size import Size, Source, Zone

_DECIMAL_MARK = re.compile(r"\d([.,])\d")
_MINUTES = 60
_MICROMETRES = 3  # the decimals of a class, whose deviations the standard gives in µm


def decimal_mark(sizes: Sequence[Size]) -> str | None:
    """The one that most of the sizes print. None where all are whole numbers."""
    marks = Counter(
        "," if size.callout.decimal_comma else "."
        for size in sizes
        if size.callout.decimal_comma or _DECIMAL_MARK.search(size.text)
    )
    return marks.most_common(1)[0][0] if marks else None


def class_values(zones: Sequence[Zone], style: Style, mark: str) -> Values:
    """Of one class, or of a hole and its shaft."""
    rows = [[number.replace(".", mark) for number in _numbers(zone, style, _MICROMETRES)] for zone in zones]
    if len(zones) == 1:
        return _values(rows[0], style)
    # A slash in a stack would part it, so blanks stand between a member's numbers.
    names = [zone.tolerance_class for zone in zones]
    hole, shaft = (f"{name} {'  '.join(row)}" for name, row in zip(names, rows, strict=True))
    line = "; ".join(f"{name} {'/'.join(row)}" for name, row in zip(names, rows, strict=True))
    return Values(line, None if style is Style.LINE else (hole, shaft))


def label_names(size: Size, values: Values) -> tuple[str, str]:
    """For a label beside its size, and for one that could be taken for another size's."""
    assert size.nominal is not None
    name = size.callout.classes[0] if size.source is Source.CLASS else ""  # the values of a fit name its classes
    nominal = plain(size.nominal).replace(".", "," if "," in values.line else ".")
    return name, f"{'Ø' if size.kind is Kind.DIAMETER else ''}{nominal} {name}".strip()


def general_values(size: Size, style: Style, mark: str) -> Values | None:
    if size.general is None or size.nominal is None:
        return None
    upper, lower = size.general.upper_deviation, size.general.lower_deviation
    if size.kind is Kind.ANGLE:
        numbers = [f"±{_angle(upper)}"] if upper == -lower else [f"{signed(side)}°" for side in (upper, lower)]
    else:
        numbers = _numbers(Zone(None, size.nominal, upper, lower), style)
    return _values([number.replace(".", mark) for number in numbers], style)


def limits(zone: Zone, decimals: int = _MICROMETRES) -> list[str]:
    pair = zone.upper_limit, zone.lower_limit
    decimals = max(decimals, *(places(limit.normalize()) for limit in pair))
    return [f"{limit:.{decimals}f}" for limit in pair]


def deviations(zone: Zone, decimals: int = _MICROMETRES) -> list[str]:
    return list(signed_pair(zone.upper_deviation, zone.lower_deviation, decimals))


def _values(numbers: Sequence[str], style: Style) -> Values:
    return Values("/".join(numbers), (numbers[0], numbers[1]) if len(numbers) > 1 and style is not Style.LINE else None)


def _numbers(zone: Zone, style: Style, decimals: int = 0) -> list[str]:
    if style is Style.LIMITS:
        return limits(zone, decimals)
    if zone.upper_deviation == -zone.lower_deviation:
        return [f"±{plain(zone.upper_deviation)}"]
    return deviations(zone, decimals)


def _angle(degrees: Decimal) -> str:
    """In minutes, as ISO 2768 gives them, where it is a whole number of them."""
    minutes = round(degrees * _MINUTES, 3)
    if minutes % 1:
        return f"{plain(degrees)}°"
    whole, rest = divmod(int(minutes), _MINUTES)
    return f"{whole}°{rest}'" if rest else f"{whole}°"
