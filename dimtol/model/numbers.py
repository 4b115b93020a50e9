"""Numbers as drawings and messages print them."""

from decimal import Decimal

MM_PER_INCH = Decimal("25.4")


def as_decimal(written: str) -> Decimal:
    """With a decimal comma or point."""
    return Decimal(written.replace(",", "."))


def places(value: Decimal) -> int:
    """How many decimals the value was written with: 2 for 12.50."""
    exponent = value.as_tuple().exponent
    return max(0, -exponent) if isinstance(exponent, int) else 0


def plain(value: Decimal) -> str:
    """Without exponent, trailing zeros or a signed zero."""
    return f"{value.normalize():f}" if value else "0"


def signed(value: Decimal, decimals: int = 0) -> str:
    """A deviation as ISO 129 prints it: with its sign, zero bare, padded to `decimals` and never rounded."""
    return f"{value:+.{max(decimals, places(value.normalize()))}f}" if value else "0"


def signed_pair(upper: Decimal, lower: Decimal, at_least: int = 0) -> tuple[str, str]:
    """Both deviations with the same number of decimals."""
    decimals = max(at_least, places(upper.normalize()), places(lower.normalize()))
    return signed(upper, decimals), signed(lower, decimals)


def deviations_text(upper: Decimal, lower: Decimal) -> str:
    """On one line: `+0.021/0`, `-0.020/-0.041` or `±0.1`."""
    return f"±{plain(upper)}" if upper > 0 and upper == -lower else "/".join(signed_pair(upper, lower))
