"""Builds deviations, classes and fits, and joins a tolerance to the one that a size has already."""

from decimal import Decimal

from dimtol.model.callout import Layout
from dimtol.notation.chart import Token
from dimtol.notation.sizes.building.amount_building import measure, signed
from dimtol.notation.sizes.parts import ZERO, Amount, MisreadError, Phrase, Tolerance, pair_of

_Half = Amount | Tolerance | None


def symmetric(_sign: object, amount: Amount) -> Tolerance:
    return Tolerance((signed("+", amount), signed("-", amount)), f"±{amount.text}")


symmetric_half = symmetric


def lost_sign(sign: Token, amount: Amount) -> Tolerance:
    return symmetric(sign, amount)._replace(sign_lost=True)


def half_grade(grade: Token) -> Tolerance:
    return Tolerance(text=f"±IT{grade.text}/2", grade=grade.text)


def one_sided(deviation: Amount) -> Tolerance:
    pair = (deviation, ZERO) if deviation.sign == "+" else (ZERO, deviation)
    return pair_of(*pair)._replace(only=deviation)


def inline(first: Amount, joint: Token | None, second: Amount) -> Tolerance:
    runs_either_way = joint is not None and joint.means("UNTIL", "TO")
    return pair_of(second, first) if runs_either_way and first.value < second.value else pair_of(first, second)


def on_two_lines(upper: Amount, lower: Amount) -> Tolerance:
    return pair_of(upper, lower, Layout.STACK)


def stacked(upper: _Half, lower: _Half) -> Tolerance:
    if isinstance(upper, Tolerance) or isinstance(lower, Tolerance):
        return _with_plus_minus(upper, lower)
    if upper and lower:
        return on_two_lines(upper, lower)
    only = upper or lower
    if only and only.sign:
        return one_sided(only)._replace(only=None, layout=Layout.STACK)
    # A raised whole number is an exponent or a footnote, and a lowered unsigned one could have either sign.
    if upper is None or upper.whole:
        raise MisreadError("this stack does not say which deviations are meant")
    return on_two_lines(upper, ZERO)


def _with_plus_minus(upper: _Half, lower: _Half) -> Tolerance:
    """Some type the zero of a stack as ±0."""
    both, other = (upper, lower) if isinstance(upper, Tolerance) else (lower, upper)
    if isinstance(both, Tolerance) and other is None:
        return both
    if isinstance(both, Tolerance) and isinstance(other, Amount) and both.pair and not both.pair[0].value:
        return on_two_lines(ZERO, other) if both is upper else on_two_lines(other, ZERO)
    raise MisreadError("± gives both deviations, so nothing can stand above or below it")


def signs_apart(upper_sign: Token, lower_sign: Token, upper: Amount, lower: Amount) -> Tolerance:
    return on_two_lines(signed(upper_sign.text, upper), signed(lower_sign.text, lower))


def sign_before(sign: Token, upper: Amount | None, lower: Amount | None) -> Tolerance:
    valued = [half for half in (upper, lower) if half and half.value]
    if len(valued) != 1:
        raise MisreadError("cannot tell which half of the stack this sign belongs to")
    return one_sided(signed(sign.text, valued[0]))._replace(only=None, layout=Layout.STACK)


def in_unit(written: Tolerance, unit: Phrase) -> Tolerance | None:
    if written.pair is None or any(half.unit for half in written.pair) or unit.name not in ("mm", "inch", "micron"):
        return None
    first, second = (measure(half, unit)._replace(sign=half.sign, symbol=half.symbol) for half in written.pair)
    text = f"±{second.text[1:]}" if written.text.startswith("±") else f"{written.pair[0].text}/{second.text}"
    return written._replace(pair=(first, second), text=text, only=None)


def with_symbol(symbol: str, amount: Amount) -> Amount:
    return amount._replace(symbol=symbol)


def letter_o() -> Amount:
    return ZERO


def echoed(half: _Half, _suffix: Phrase) -> _Half:
    return half


def bracketed(_opening: Token, tolerance: Tolerance, _closing: Token) -> Tolerance:
    return tolerance._replace(only=None)


def bracketed_range(first: Amount, _joint: Token, second: Amount) -> Tolerance:
    return pair_of(first, second, Layout.RANGE, "~")


def iso_class(letters: Token, grade: Token) -> Tolerance:
    """`Js7` is a common spelling of JS7: the first letter decides. Russian drawings write Is7."""
    name = letters.text.lower().replace("is", "js") + grade.text
    return Tolerance(tolerance_class=name.upper() if letters.text[0].isupper() else name)


def dashed_class(written: Tolerance) -> Tolerance:
    return written


def with_values(written: Tolerance, values: Tolerance) -> Tolerance:
    return values._replace(tolerance_class=written.tolerance_class, only=None)


def fit(first: Tolerance, _joint: Token | None, second: Tolerance) -> Tolerance:
    return first._replace(mate=second)


def bearing_shaft(ring: Phrase, _joint: Token | None, shaft: Tolerance) -> Tolerance:
    """The ring's class is that of the bearing's own standard, and stays in the note."""
    return shaft._replace(noted=ring.tokens)


def bearing_housing(housing: Tolerance, _joint: Token, ring: Phrase) -> Tolerance:
    return housing._replace(noted=ring.tokens)


def joined(own: Tolerance | None, added: Tolerance) -> Tolerance | None:
    """Return the one tolerance that the two state together, or None if they are two."""
    if own is None:
        return added
    added = added._replace(only=None)
    if own.pair and added.pair and not added.classes and _values(own.pair) == _values(added.pair):
        return own._replace(only=None) if own.only is None else added  # Converted sheets give a deviation twice.
    if own.mate and added.mate and set(own.classes) == set(added.classes) and not (own.text or own.mate.text):
        # H7/g6 (H7 +0.021/0; g6 -0.007/-0.020), in the order of the fit.
        return added if own.classes == added.classes else added.mate._replace(mate=added._replace(mate=None))
    if own.mate and own.mate.pair and not own.pair and added.pair and not added.tolerance_class:
        # H7/g6 (+0.021/0) (-0.007/-0.020): the first pair is the hole's, though it follows the shaft's class.
        mate = added._replace(tolerance_class=own.mate.tolerance_class)
        return own.mate._replace(tolerance_class=own.tolerance_class, mate=mate)
    if own.tolerance_class and not (own.text or own.mate or added.tolerance_class):
        return added._replace(tolerance_class=own.tolerance_class, noted=own.noted)
    if added.tolerance_class and not (added.text or added.mate or own.tolerance_class):
        return own._replace(tolerance_class=added.tolerance_class, only=None)
    return None


def _values(pair: tuple[Amount, Amount]) -> list[tuple[Decimal, str]]:
    return [(half.value, half.unit if half.value else "") for half in pair]
