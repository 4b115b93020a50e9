"""Builds the callout of a parsed size: one unit for all numbers, limits or deviations, its text on one line."""

from dataclasses import replace
from decimal import Decimal

from dimtol.model.callout import MM_PER_UNIT, Callout, Kind, Layout
from dimtol.notation.sizes.parts import Amount, Draft, MisreadError, Phrase, Reading, Tolerance, could_be_limits, near
from dimtol.notation.sizes.sharing import Share, shares_of
from dimtol.standards.general_systems import is_cited_bare

_KINDS = {
    "Ø": Kind.DIAMETER,
    "SØ": Kind.DIAMETER,
    "R": Kind.RADIUS,
    "SR": Kind.RADIUS,
    "CR": Kind.RADIUS,
    "C": Kind.CHAMFER,
}
_Pair = tuple[Decimal, Decimal]


def callouts_of(reading: Reading) -> tuple[Callout, ...]:
    """Return the callouts of a reading's sizes. A word that is not understood could change any of them."""
    unknown = [phrase for phrase in reading.phrases if phrase.name == "not_understood"]
    shares = shares_of(reading)
    # A press fit has limits of its own, though the drawing does not give them.
    if not any(share.size.toleranced or share.size.thread for share in shares):
        unknown += [phrase for phrase in reading.phrases if _hints_at_limits(phrase)]
    # Offices differ on whether the general tolerance holds for an approximate size.
    for size in reading.sizes:
        words = tuple(word for word in size.noted if word.means("APPROXIMATE", "ABOUT"))
        unknown += [Phrase("approximate", words)] * (bool(words) and not size.toleranced)
    doubt = ""
    for last, phrase in zip([None, *unknown], unknown, strict=False):
        is_next = last is not None and 0 <= phrase.tokens[0].start - last.tokens[-1].end <= 1
        doubt += (" " * phrase.tokens[0].spaced if is_next else ", " * bool(last)) + phrase.text
    return tuple(_callout(share, share.size, doubt) for share in shares)


def _hints_at_limits(phrase: Phrase) -> bool:
    cites_general = phrase.name == "designation" and any(is_cited_bare(token.text) for token in phrase.tokens)
    return cites_general or phrase.means("FIT", "LIMIT_HINT")


def _callout(share: Share, draft: Draft, doubt: str) -> Callout:
    if "toleranced_dual" in draft.marks and not draft.toleranced:
        raise MisreadError("only the size in other units has a tolerance")
    tolerance = draft.tolerance or Tolerance()
    unit = _unit(draft)
    nominal = _value(draft.nominal, unit, draft) if draft.nominal else None
    single_limit = {"min": (None, nominal), "max": (nominal, None)}.get(draft.bound)
    deviations, limits = _pairs(tolerance, unit, draft)
    mate = tolerance.mate and draft._replace(nominal=draft.mate_nominal or draft.nominal, tolerance=tolerance.mate)
    return Callout(
        _text(share, draft),
        _kind(draft),
        None if single_limit else nominal,
        share.count or 1,
        tolerance.classes,
        deviations,
        single_limit or limits,
        "basic" in draft.marks,
        "reference" in draft.marks,
        "envelope" in draft.marks,
        share.note,
        symbol=draft.symbol,
        unit="" if unit == "°" else unit,
        fraction="/" in draft.amount.text,
        decimal_comma="," in draft.amount.text + tolerance.text and "." not in draft.amount.text,
        layout=tolerance.layout,
        grade=tolerance.grade,
        chamfer_angle=draft.chamfer_angle.amount.value if draft.chamfer_angle else None,
        thread=draft.thread,
        telex=bool(draft.telex),
        side=share.side,
        drilled=share.drilled,
        item=share.item,
        mate=_callout(replace(share, words=[]), mate._replace(telex=""), doubt) if mate else None,
        footnote=draft.footnote,
        designation=draft.designation,
        stock="stock" in draft.marks and not draft.toleranced,
        doubt=doubt,
    )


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
    units = [amount.unit for amount in draft.pair if amount.unit not in ("", "%", "µm")]
    return draft.amount.unit or (units[0] if units else "")


def _value(amount: Amount, unit: str, draft: Draft) -> Decimal:
    if amount.unit == "%" and draft.nominal and draft.nominal.unit != "%":
        return abs(draft.nominal.value) * amount.value / 100
    if unit == "°" and amount.degrees is not None:
        return amount.degrees
    if amount.unit in ("", unit) and unit != "%":
        return amount.value
    if amount.unit not in MM_PER_UNIT or unit in ("°", "%"):
        raise MisreadError("these units do not make a size")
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
        raise MisreadError("a number with a leading zero is a code, or has lost its decimal point")
    if draft.nominal and not tolerance.tolerance_class and _is_odd_fraction(tolerance):
        raise MisreadError("a fraction is in halves, quarters, eighths and so on")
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
        raise MisreadError("the numbers after this size are neither its deviations nor its limits")
    symmetric = values[0] == -values[1]
    if tolerance.layout is Layout.INLINE and not symmetric and 1 <= draft.amount.value < -min(values):
        raise MisreadError("this deviation is larger than its size; if the dash marks a count, write ×")
    if draft.amount.sign and max(map(abs, values)) >= abs(draft.amount.value) and draft.amount.value:
        raise MisreadError("deviations without a size")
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
    chamfer = f"×{draft.chamfer_angle.amount.text}" if draft.chamfer_angle else ""
    return " ".join(filter(None, (draft.symbol + size + chamfer, draft.bound, draft.designation)))


def _text(share: Share, draft: Draft) -> str:
    text = _size_text(draft) + " Ⓔ" * ("envelope" in draft.marks)
    if "basic" in draft.marks:
        text = f"[{text}]"
    if "reference" in draft.marks:
        text = f"({text})"
    before = (f"item {share.item}" if share.item else "", share.side_word, f"{share.count}×" if share.count > 1 else "")
    return " ".join(filter(None, (*before, text)))
