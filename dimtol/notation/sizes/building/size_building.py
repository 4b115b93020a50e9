"""Builds a size from its number, its tolerance and the words that go with it."""

from decimal import Decimal

from dimtol.model.callout import Layout
from dimtol.notation.chart import Token
from dimtol.notation.sizes.building.amount_building import with_sign
from dimtol.notation.sizes.building.tolerance_building import joined, on_two_lines, one_sided
from dimtol.notation.sizes.parts import (
    ZERO,
    Amount,
    Draft,
    MisreadError,
    Phrase,
    Reading,
    Tolerance,
    is_dual,
    near,
    pair_of,
)

SYMBOLS = {
    **dict.fromkeys(("diameter", "pitch_circle", "step", "drill"), "Ø"),
    "radius": "R",
    "square": "□",
    "chamfer": "C",
    "depth": "↧",
}
BOUNDS = {"at_most": "max", "below": "max", "at_least": "min", "above": "min"}
_SAID_BY_THE_TEXT = (*BOUNDS, "reference", "basic", "envelope")
_LETTER_SYMBOLS = {"d": "Ø", "D": "Ø", "r": "R"}
# Besides inches and mm, CAD programs print inches and cm, mm and cm, and mm and m, the second in square brackets.
_METRIC_FACTORS = (Decimal("2.54"), Decimal(10), Decimal(1000))


def sign(symbol: Token) -> str:
    return symbol.text.upper()


def sphere() -> str:
    return "SØ"


def lost_symbol() -> str:
    return "Ø"


def nominal(symbol: str | None, amount: Amount) -> Draft:
    return Draft(amount, symbol or "")


def ordinate(sign: Token, amount: Amount) -> Draft:
    return Draft(with_sign(sign, amount))


def slash_limits(symbol: str | None, first: Amount, again: str | None, second: Amount) -> Draft | None:
    return _limits(symbol, again, pair_of(first, second))


def dash_range(symbol: str | None, first: Amount, again: str | None, second: Amount) -> Draft | None:
    return _limits(symbol, again, pair_of(first, second, Layout.RANGE, "-"))


def open_range(symbol: str | None, first: Amount, _to: Token, again: str | None, second: Amount) -> Draft | None:
    return _limits(symbol, again, pair_of(first, second, Layout.RANGE, "~"))


def opened_range(
    _from: Token, symbol: str | None, first: Amount, to: Token, again: str | None, second: Amount
) -> Draft | None:
    return open_range(symbol, first, to, again, second)


def inequality(first: Amount, less: Token, name: str | Phrase, _less: Token, second: Amount) -> Draft | None:
    return open_range(name if isinstance(name, str) else _LETTER_SYMBOLS.get(name.text), first, less, None, second)


def _limits(symbol: str | None, again: str | None, pair: Tolerance) -> Draft | None:
    return Draft(symbol=symbol or "", tolerance=pair) if again in (None, symbol) else None


def stacked_limits(stack: Tolerance) -> Draft | None:
    if stack.pair is None or any(half.sign or half is ZERO for half in stack.pair):
        return None
    return Draft(symbol=stack.pair[0].symbol, tolerance=stack)


def two_limits(first: Draft, _between: Phrase | None, second: Draft) -> Draft:
    pair = pair_of(first.amount, second.amount)
    if first.bound:
        least, most = (first.amount, second.amount) if first.bound == "min" else (second.amount, first.amount)
        if least.value > most.value:
            raise MisreadError("the minimum is above the maximum")
        pair = pair_of(least, most, Layout.RANGE, "~")
    marks, noted = first.marks | second.marks, first.noted + second.noted
    return Draft(symbol=first.symbol or second.symbol, tolerance=pair, marks=marks, noted=noted)


def telex_size(prefix: Token, size: Amount, written: Tolerance) -> Draft:
    name = written.tolerance_class
    tolerance = Tolerance(tolerance_class=name.upper() if prefix.text in "Hh" else name.lower())
    return Draft(size, tolerance=tolerance, telex=prefix.text + size.text + name)


def telex_fit(first: Draft, second: Draft | None) -> Draft:
    if second is None or first.tolerance is None:
        return first
    tolerance = first.tolerance._replace(mate=second.tolerance)
    return first._replace(tolerance=tolerance, telex=f"{first.telex}/{second.telex}", mate_nominal=second.nominal)


def toleranced(size: Draft, asides: Phrase | None, added: Tolerance) -> Draft | None:
    if size.bound or size.nominal is None or size.telex or size.designation:
        return None
    if size.thread and (size.tolerance or added.text or added.mate or size.thread.classes or not size.thread.metric):
        return None
    tolerance = joined(size.tolerance, added)
    return tolerance and _with_asides(size._replace(tolerance=tolerance, noted=size.noted + added.noted), asides)


def class_first(classes: Tolerance, size: Draft) -> Draft | None:
    return toleranced(size, None, classes)


def on_three_lines(upper: Amount, size: Draft, lower: Amount | None) -> Draft | None:
    return toleranced(size, None, on_two_lines(upper, lower) if lower else one_sided(upper)._replace(only=None))


def inch_fitted(size: Draft, asides: Phrase | None, name: Phrase) -> Draft | None:
    if size.thread or size.bound or size.designation:
        return None
    if size.tolerance:
        return _with_asides(size._replace(noted=size.noted + name.tokens), asides)
    return _with_asides(size._replace(designation=name.text.replace(" ", "").replace("-", "")), asides)


def _with_asides(size: Draft, asides: Phrase | None) -> Draft:
    if asides is None:
        return size
    if asides.means("OPENING") and asides.whole_number:
        return size._replace(places=asides.whole_number)
    return size._replace(noted=size.noted + asides.tokens)


def chamfer_by(first: Draft, _joint: Token, second: Draft) -> Draft | None:
    leg, angle = (second, first) if first.is_angle else (first, second)
    is_leg = not (leg.is_angle or leg.thread or leg.chamfer_angle) and leg.symbol in ("", "C")
    if not (is_leg and angle.nominal and angle.nominal.unit == "°" and 0 < angle.nominal.value < 90):
        return None
    return leg._replace(symbol="", chamfer_angle=angle._replace(noted=()), noted=leg.noted + angle.noted)


chamfer_at = chamfer_by


def word_after(size: Draft, asides: Phrase | None, word: Phrase) -> Draft | None:
    name = word.name
    if not _takes(size, name):
        return None
    size = _with_asides(size, asides).marked(name, *("unsigned",) * (name == "step" and size.is_length))
    # A word that says more than the symbol does, such as PCD, stays in the note.
    if name not in _SAID_BY_THE_TEXT and not word.means("SYMBOL", "DEPTH_SIGN"):
        size = size._replace(noted=size.noted + word.tokens)
    if name in SYMBOLS and not size.chamfer_angle:
        return size._replace(symbol=SYMBOLS[name])
    return size._replace(
        bound=BOUNDS.get(name, size.bound), footnote=word.text if name == "footnote" else size.footnote
    )


word_in_brackets = word_after


def word_before(word: Phrase, asides: Phrase | None, size: Draft) -> Draft | None:
    return word_after(size, asides, word)


def _takes(size: Draft, name: str) -> bool:
    if size.thread:
        return name in ("reference", "footnote")
    if name in BOUNDS:
        return not size.toleranced and size.nominal is not None
    if name in ("chamfer", "step") and size.chamfer_angle:
        return True
    if name in SYMBOLS:
        return size.is_length or (size.symbol == SYMBOLS[name] and name not in size.marks)
    return size.is_length or size.symbol == "↧" if name == "name" else True


def lettered(letter: Token, _assigns: Token | None, size: Draft) -> Draft | None:
    if size.thread or size.chamfer_angle:
        return None
    symbol = size.symbol or (_LETTER_SYMBOLS.get(letter.text, "") if size.is_length else "")
    return size._replace(symbol=symbol, noted=(letter, *size.noted)).marked("name")


def enclosed(symbol: str | None, inside: Reading) -> Draft | None:
    if len(inside.parts) != 1 or inside.last is None or (symbol and not inside.last.is_length):
        return None
    size = inside.last._replace(symbol=symbol or inside.last.symbol)
    return size.marked("basic" if inside.opening == "[" else "reference")


def restated(size: Draft, inside: Reading) -> Draft | None:
    """The same size once more: in other units, or with its class beside its limits."""
    other = inside.last
    if other is None or len(inside.sizes) > 1 or size.thread or other.thread or other.is_angle or size.is_angle:
        return None
    is_square = inside.opening == "["
    if is_square and "dual" in size.marks:
        return size._replace(noted=size.noted + inside.tokens)
    if is_dual(size.amount, other.amount) or (is_square and is_dual(size.amount, other.amount, _METRIC_FACTORS)):
        return size._replace(noted=size.noted + inside.tokens).marked(
            "dual", *(("toleranced_dual",) if other.toleranced else ())
        )
    if size.nominal is None and size.tolerance and other.nominal and near(size.amount.value, other.amount.value):
        tolerance = joined(other.tolerance, size.tolerance)
        return tolerance and size._replace(nominal=other.nominal, tolerance=tolerance)
    return None


def restated_first(inside: Reading, size: Draft) -> Draft | None:
    return restated(size, inside)


def other_units(size: Draft, _other: Draft) -> Draft:
    return size
