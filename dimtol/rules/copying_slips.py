"""Tells whether deviations are a class's own, copied with a slip of the pen."""

from decimal import Decimal

from dimtol.model.size import Zone

_SHIFTS = tuple(map(Decimal, ("10", "100", "0.1")))


def is_shifted(written: Zone, meant: Zone) -> bool:
    """Return whether the decimal place has moved, in one deviation or in both."""
    wrong = _differences(written, meant)
    return bool(wrong) and all(own in (right * shift for shift in _SHIFTS) for own, right in wrong)


def is_miswritten(written: Zone, meant: Zone) -> bool:
    """Return whether one deviation has one digit wrong, or two swapped, and the other is right."""
    wrong = _differences(written, meant)
    return len(wrong) == 1 and _differ_in_a_digit(*wrong[0])


def _differences(written: Zone, meant: Zone) -> list[tuple[Decimal, Decimal]]:
    pairs = ((written.upper_deviation, meant.upper_deviation), (written.lower_deviation, meant.lower_deviation))
    # +0.3/0 is a tolerance in its own right, and only by chance ten times an H7.
    is_round = len("".join({_digits(own).strip("0") for own, _ in pairs})) < 2
    return [] if is_round else [(own, right) for own, right in pairs if own != right]


def _digits(deviation: Decimal) -> str:
    """In tenths of a micrometre, the finest step of ISO 286."""
    return f"{abs(deviation) * 10000:06.0f}"


def _differ_in_a_digit(own: Decimal, right: Decimal) -> bool:
    if own * right <= 0:
        return False
    one, other = _digits(own), _digits(right)
    places = [at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b]
    is_swap = len(places) == 2 and places[1] == places[0] + 1 and sorted(one) == sorted(other)
    return len(one) == len(other) and (len(places) == 1 or is_swap)
