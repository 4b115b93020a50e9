"""Builds the callout of a parsed size: one unit for all numbers, limits or deviations, its text on one line."""

from dataclasses import replace
from decimal import Decimal

from dimtol.model.callout import MM_PER_UNIT, Callout, Kind, Layout
from dimtol.notation.sizes.parts import Amount, Draft, MisreadError, Tolerance, could_be_limits, near
from dimtol.notation.sizes.words import Meaning

_KINDS = {
    "Ø": Kind.DIAMETER,
    "SØ": Kind.DIAMETER,
    "R": Kind.RADIUS,
    "SR": Kind.RADIUS,
    "CR": Kind.RADIUS,
    "C": Kind.CHAMFER,
}
_Pair = tuple[Decimal, Decimal]


def callout_of(draft: Draft, note: str) -> Callout:
    tolerance = draft.tolerance or Tolerance()
    unit = _unit(draft)
    nominal = _value(draft.nominal, unit, draft) if draft.nominal else None
    single_limit = {Meaning.MIN: (None, nominal), Meaning.MAX: (nominal, None)}.get(draft.bound)
    deviations, limits = _pairs(tolerance, unit, draft)
    callout = Callout(
        _text(draft),
        _kind(draft),
        None if single_limit else nominal,
        draft.count or 1,
        tolerance.classes,
        deviations,
        single_limit or limits,
        draft.basic,
        draft.reference,
        draft.envelope,
        note,
        symbol=draft.symbol,
        unit="" if unit == "°" else unit,
        fraction="/" in draft.amount.text,
        decimal_comma="," in draft.amount.text + tolerance.text and "." not in draft.amount.text,
        layout=tolerance.layout,
        grade=tolerance.grade,
        chamfer_angle=draft.chamfer_angle.value if draft.chamfer_angle else None,
        thread=draft.thread,
        telex=bool(draft.telex),
        side=draft.side,
        drilled=draft.drilled,
        item=draft.item,
        footnote="*" * note.count("*"),
    )
    if tolerance.mate is None:
        return callout
    mate = replace(draft, nominal=draft.mate_nominal or draft.nominal, tolerance=tolerance.mate, telex="")
    return replace(callout, mate=callout_of(mate, ""))


def _kind(draft: Draft) -> Kind:
    if draft.thread:
        return Kind.THREAD
    if draft.chamfer_angle:
        return Kind.CHAMFER
    return Kind.ANGLE if draft.is_angle else _KINDS.get(draft.symbol, Kind.LINEAR)


def _unit(draft: Draft) -> str:
    """A unit after the last number holds for all: `25 ±0.1 mm`."""
    if draft.is_angle:
        return "°"
    pair = (draft.tolerance and draft.tolerance.pair) or ()
    units = [amount.unit for amount in pair if amount.unit not in ("", "%", "µm")]
    return draft.amount.unit or (units[0] if units else "")


def _value(amount: Amount, unit: str, draft: Draft) -> Decimal:
    if amount.unit == "%" and draft.nominal and draft.nominal.unit != "%":
        return abs(draft.nominal.value) * amount.value / 100
    if unit == "°" and amount.degrees is not None:
        return amount.degrees
    if amount.unit in ("", unit) and unit != "%":
        return amount.value
    if amount.unit not in MM_PER_UNIT or unit in ("°", "%"):
        raise MisreadError("these units do not make a size", draft.start)
    return amount.value * MM_PER_UNIT[amount.unit] / MM_PER_UNIT[unit or "mm"]


def _are_limits(tolerance: Tolerance, draft: Draft) -> bool:
    """Unsigned numbers are limits when they lie at the size, and else deviations whose plus was left out."""
    if tolerance.pair is None or any(half.sign for half in tolerance.pair):
        return False
    if draft.nominal is None or tolerance.layout is Layout.RANGE:
        return True
    low, high = sorted(half.value for half in tolerance.pair)
    return all(near(limit, draft.nominal.value) for limit in (low, high)) or 0 < low <= draft.nominal.value <= high


def _has_leading_zero(amount: Amount) -> bool:
    digits = amount.text.lstrip("+-")
    return digits.isdigit() and digits.startswith("0") and bool(amount.value)


def _is_odd_fraction(tolerance: Tolerance) -> bool:
    """The 1/3 of `10 1/3`."""
    pair = tolerance.pair
    if pair is None or tolerance.layout is not Layout.INLINE:
        return False
    return all(half.whole and half.value for half in pair) and not could_be_limits(*pair)


def _pairs(tolerance: Tolerance, unit: str, draft: Draft) -> tuple[_Pair | None, _Pair | None]:
    """The deviations and the limits, of which one at most is written."""
    if tolerance.pair is None:
        return None, None
    first, second = tolerance.pair
    if any(_has_leading_zero(half) for half in tolerance.pair):
        raise MisreadError("a number with a leading zero is a code, or has lost its decimal point", draft.start)
    if draft.nominal and not tolerance.tolerance_class and _is_odd_fraction(tolerance):
        raise MisreadError("a fraction is in halves, quarters, eighths and so on", draft.start)
    if not first.unit and second.unit in ("µm", "%"):
        first = first._replace(unit=second.unit)
    values = _value(first, unit, draft), _value(second, unit, draft)
    if _are_limits(tolerance, draft):
        return None, values
    # Without a sign, only its smallness shows that a number is a deviation.
    # A lost sign before a whole number could also have been a depth sign.
    share = 20 if tolerance.sign_lost and first.text[1:].isdigit() else 2
    guessed = [
        value for value, half in zip(values, tolerance.pair, strict=True) if tolerance.sign_lost or not half.sign
    ]
    if not tolerance.tolerance_class and any(value * share > abs(draft.amount.value) for value in guessed):
        raise MisreadError("the numbers after this size are neither its deviations nor its limits", draft.start)
    symmetric = values[0] == -values[1]
    if tolerance.layout is Layout.INLINE and not symmetric and 1 <= draft.amount.value < -min(values):
        raise MisreadError("this deviation is larger than its size; if the dash marks a count, write ×", draft.start)
    if draft.amount.sign and max(map(abs, values)) >= abs(draft.amount.value) and draft.amount.value:
        raise MisreadError("deviations without a size", draft.start)
    return values, None


def _tolerance_text(tolerance: Tolerance, draft: Draft) -> str:
    written = tolerance.text
    if tolerance.pair and _are_limits(tolerance, draft):
        if tolerance.layout is Layout.STACK and not could_be_limits(*tolerance.pair):
            written = "~".join(half.text for half in tolerance.pair)
        if draft.nominal and not tolerance.tolerance_class:
            return f"({written})"
    elif tolerance.pair and not written.startswith("±"):
        written = "/".join("+" * (not half.sign and bool(half.value)) + half.text for half in tolerance.pair)
    if not tolerance.tolerance_class:
        return written
    member = f"{tolerance.tolerance_class} ({written})" if written else tolerance.tolerance_class
    return f"{member}/{_tolerance_text(tolerance.mate, draft)}" if tolerance.mate else member


def _size_text(draft: Draft) -> str:
    if draft.telex:
        return draft.telex
    tolerance = _tolerance_text(draft.tolerance, draft) if draft.tolerance else ""
    if draft.thread:
        classes = "/".join(draft.thread.classes)
        return f"{draft.thread.designation}{'-' * bool(classes)}{classes} {tolerance}".strip()
    size = f"{draft.nominal.text} {tolerance}".strip() if draft.nominal else tolerance
    chamfer = f"×{draft.chamfer_angle.text}" if draft.chamfer_angle else ""
    return draft.symbol + size + chamfer + {Meaning.MIN: " min", Meaning.MAX: " max"}.get(draft.bound, "")


def _text(draft: Draft) -> str:
    text = _size_text(draft) + " Ⓔ" * draft.envelope
    if draft.basic:
        text = f"[{text}]"
    if draft.reference:
        text = f"({text})"
    before = (f"item {draft.item}" if draft.item else "", draft.side_word, f"{draft.count}×" if draft.count > 1 else "")
    return " ".join(filter(None, (*before, text)))
