"""Weighs deviations and classes against what else a sign or a letter can mean."""

from decimal import Decimal

from dimtol.model.callout import Kind, Layout
from dimtol.model.numbers import places
from dimtol.notation.chart import Token
from dimtol.notation.sizes.evidence.scale import (
    LIKELY,
    NEVER,
    ODD,
    POSSIBLE,
    RARE,
    SIZE,
    UNCLEAR,
    USUAL,
    Place,
    Weight,
    usual_if,
)
from dimtol.notation.sizes.parts import Amount, Draft, MisreadError, Phrase, Tolerance, near
from dimtol.standards.iso286_preferred import is_usual_class
from dimtol.standards.iso965 import coarse_pitch

# In 32-0.2 the dash is a minus; in 25.02-24.98 it joins limits, since the second number is nearly the first.
LEAST_LIMIT_RATIO = Decimal("0.8")
# 1138-2 has a deviation, but 4450-1986 is a number and its year, and 100+50 a sum.
_MOST_WHOLE_DEVIATION = Decimal("0.2")
# Ø100-2 has a deviation, but Ø22-4 may be four holes.
_MOST_WHOLE_DEVIATION_OF_DIAMETER = Decimal("0.05")
_TAP_DRILL_ROUNDING = Decimal("0.1")
_MOST_THREADS = 10  # 4 M6 is four of them, 35 M6 has a class
_LARGEST_SHALLOW_HOLE = 12  # up to here, x8 is too rarely a class to count
_LARGEST_WITHOUT_T = 24  # ISO 286 has no class T up to here

_DOUBLE_LETTERS = ("js", "is", "cd", "ef", "fg", "za", "zb", "zc")
# These letters also open a chamfer, a length, a thread, a radius or a factor. The grades that they have as classes:
_RIVALS = {
    **dict.fromkeys("LlWw", range(5, 14)),
    **dict.fromkeys("MR", range(3, 12)),
    **dict.fromkeys("xX", range(2, 11)),
    "C": range(8, 14),
}
# With a blank before the grade, or away from its size, only a class in common use is taken for one.
_COMMON_LETTERS = ("JS", "js", *"DEFGHJKPdefghjkmnp")


def with_sign(at: Place, sign: Token, _amount: Amount) -> Weight:
    return POSSIBLE if sign.means("WORD") else USUAL


def lost_sign(at: Place, *_: object) -> Weight:
    return usual_if(at.before.means("FIGURES") or at.before.text == "°")


def inline(at: Place, first: Amount, joint: Token | None, second: Amount) -> Weight:
    unsigned = [half for half in (first, second) if half.value and not half.sign]
    if joint and joint.means("TO"):
        return usual_if(not unsigned and second.sign and joint.spaced)
    if not unsigned:
        is_parted = joint or second.sign or at.child(2).spaced or at.child(2).means("WORD")
        return usual_if(is_parted and (first.sign or at.tokens[0].spaced or not at.before.means("FIGURES", "SYMBOL")))
    if joint is None:  # H7 52.030 52.000
        return POSSIBLE if len(unsigned) == 2 and not first.whole and near(first.value, second.value) else NEVER
    if joint.text == "/" and first.text[1:].isdigit() and first.value and second.text in ("10", "100"):
        return ODD if abs(first.value) < second.value else UNCLEAR  # +15/10 is 1.5 in France
    if joint.text == "/":
        return ODD if any(half.whole for half in unsigned) else POSSIBLE
    return POSSIBLE if joint.means("UNTIL") and (first.sign or not first.value) else NEVER


def on_two_lines(_at: Place, upper: Amount, lower: Amount) -> Weight:
    return usual_if(all(half.sign or not half.value for half in (upper, lower)))


def on_three_lines(at: Place, upper: Amount, size: Draft, lower: Amount | None) -> Weight:
    opens_line = at.before.means("OPENING", "_LINE")
    are_deviations = on_two_lines(at, upper, lower) == USUAL if lower else upper.sign == "+"
    return usual_if(opens_line and are_deviations and not size.pair)


def stacked(at: Place, upper: object, lower: object) -> Weight:
    """⟦1/2⟧ is a fraction."""
    return ODD if all(isinstance(half, Amount) and half.whole for half in (upper, lower)) else USUAL


def echoed(at: Place, _half: object, suffix: Phrase) -> Weight:
    opening = max(index for index in range(at.end) if index == 0 or at.row[index].text == "⟦")
    earlier = "".join(token.text for token in at.row[:opening])
    return POSSIBLE if earlier.endswith(suffix.text.replace(" ", "")) else NEVER


def bracketed(at: Place, opening: Token, _tolerance: Tolerance, closing: Token) -> Weight:
    return usual_if(opening.text + closing.text in ("()", "[]"))


def bracketed_range(_at: Place, first: Amount, _joint: Token, second: Amount) -> Weight:
    return usual_if(first.value and near(first.value, second.value))


def iso_class(at: Place, letters: Token, grade: Token) -> Weight:
    """A class that does not exist is read as well, so that it can be reported."""
    name, number = letters.text, int(grade.text)
    goes_on = at.touches("LETTER") and not at.after.means("TIMES") and not at.row[at.end + 1].means("FIGURES")
    if len(grade.text) > 2 or goes_on or at.after.text in ("°", "="):
        return NEVER
    if len(at.tokens) > 2:  # H-7
        return usual_if((at.tight or (grade.spaced and at.after.means("END"))) and is_common_class(name + grade.text))
    if grade.spaced:
        is_common = name in (*_COMMON_LETTERS, "N") or (name in "rsuSUabcAB" and not at.after.means("WORD", "FIGURES"))
        return POSSIBLE if is_common and number > 4 and is_usual_class(name + grade.text) else NEVER
    if len(name) == 2 and name.lower() not in _DOUBLE_LETTERS:
        means_nothing = letters.kinds <= {"WORD", "SHORT_WORD", "CLASS_LETTERS"} and name.isupper()
        return POSSIBLE if means_nothing and 5 <= number <= 13 else NEVER
    return usual_if(number in _RIVALS.get(name, range(100)))


def dashed_class(_at: Place, written: Tolerance) -> Weight:
    return usual_if(is_common_class(written.tolerance_class))


def with_values(at: Place, written: Tolerance, values: Tolerance) -> Weight:
    if _is_depth(written.tolerance_class, values) and at.after.text != ")":
        return NEVER
    is_rival = written.tolerance_class[0] in "RC" and values.text.startswith("±")
    return ODD if is_rival else USUAL


def _is_depth(tolerance_class: str, added: Tolerance) -> bool:
    """The 12 of Ø8 H7-12: no hole of that class has such a deviation."""
    only = added.only
    return bool(tolerance_class[:1].isupper() and only and only.value <= -1 and not only.unit)


def fit(at: Place, _first: Tolerance, joint: Token | None, second: Tolerance) -> Weight:
    """After a mere blank, N6 is a roughness, R1 a radius and S10 a label."""
    letter, name = at.child(2), second.tolerance_class
    if joint:
        return usual_if(joint.text != "-" or name[0] not in "CMR")
    if not letter.spaced:
        return usual_if(name[0] not in "xX")
    return usual_if(name[0] not in "CLMNRSTWXtx" and is_usual_class(name))


def bearing_shaft(_at: Place, *_: object) -> Weight:
    return LIKELY


bearing_housing = bearing_shaft


def class_first(at: Place, classes: Tolerance, size: Draft) -> Weight:
    is_plain = at.before.means("START") and at.child(1).text == "Ø" and is_common_class(classes.tolerance_class)
    return POSSIBLE if is_plain and size.symbol == "Ø" else NEVER


def inch_fitted(_at: Place, _size: Draft, asides: Phrase | None, name: Phrase) -> Weight:
    return NEVER if name.whole_number > 11 else LIKELY + bool(asides)


def is_common_class(name: str) -> bool:
    return name.rstrip("0123456789") in _COMMON_LETTERS and is_usual_class(name)


def toleranced(at: Place, size: Draft, asides: Phrase | None, added: Tolerance) -> Weight:
    weight = _as_class(at, size, asides, added) if added.tolerance_class else _as_deviations(at, size, added)
    return weight + bool(asides) if isinstance(weight, int) else weight


def _as_deviations(at: Place, size: Draft, added: Tolerance) -> Weight:
    pair, nominal = added.pair or (), size.amount
    units = {half.unit for half in pair} - {""}
    if ("°" in units and not (size.is_length or size.is_angle)) or (size.is_angle and units & {"mm", "µm"}):
        return NEVER
    if any(half.text.endswith(" in") for half in pair) and not nominal.unit and places(nominal.value) < 2:
        return NEVER if at.row[at.end - 1].means("THOU") else USUAL
    if added.layout is Layout.RANGE and not any(near(half.value, nominal.value) for half in pair):
        return NEVER
    if size.chamfer_angle:  # In 1×45° ±2 the tolerance is the angle's.
        return ODD if any(abs(half.value) * 2 >= nominal.value for half in pair) else USUAL
    if added.only:
        own_class = size.tolerance.tolerance_class if size.tolerance else ""
        return NEVER if _is_depth(own_class, added) else _as_only_deviation(at, size, added.only)
    if at.tight and nominal.whole and pair and all(half.value < -1 and half.text[1:].isdigit() for half in pair):
        raise MisreadError("this reads as a date or a code")
    return USUAL


def _as_only_deviation(at: Place, size: Draft, deviation: Amount) -> Weight:
    """Against a range (24.98-25.02), a count (4-2.5, Ø22-4), a fraction (1-1/2) and a sum (100+50)."""
    nominal, extent, digits = abs(size.amount.value), abs(deviation.value), deviation.text[1:]
    if deviation.unit not in ("", size.amount.unit) and (size.amount.unit or deviation.unit in ("µm", "%")):
        return USUAL
    if deviation.sign == "-" and extent >= nominal * LEAST_LIMIT_RATIO and not size.amount.sign:
        return NEVER
    is_large = extent > max(Decimal(1), nominal * _MOST_WHOLE_DEVIATION)
    if deviation.sign == "+":
        is_sum = is_large or digits == "000" or (digits.isdigit() and at.touches("SYMBOL"))  # 100+000, 2Ø16+2Ø20
        if size.amount.whole and at.tight and is_sum:
            raise MisreadError("this reads as a code or a sum; for a deviation, write its zero as well")
        return USUAL
    if size.amount.whole and at.tight and is_large:
        return UNCLEAR
    if digits.isdigit() and extent > 1:
        counts_diameters = size.symbol in ("Ø", "R") and extent > nominal * _MOST_WHOLE_DEVIATION_OF_DIAMETER
        counts_things = at.child(2).spaced and at.child(2, 1).spaced and at.after.means("HARMLESS")
        if counts_diameters or counts_things:
            return UNCLEAR
    return POSSIBLE if "/" in digits else USUAL


def _as_class(at: Place, size: Draft, asides: Phrase | None, added: Tolerance) -> Weight:
    name = added.tolerance_class
    if added.mate or added.noted:
        return USUAL
    if size.thread or size.tolerance or (asides and asides.text != "\n"):
        return _as_distant_class(at, size, name)
    if added.text or at.child(2).text != name[0]:
        return usual_if(added.text or name[0] not in "xX" or _is_used_class_x(size, name))
    if name[0] in _RIVALS and (asides or not (size.is_length or size.symbol in ("Ø", "SØ", "□"))):
        return NEVER
    if name[0] == "M":
        return _as_class_m(at, size, int(name[1:]))
    if name[0] in "xX":
        return _as_class_x(at, size, name)
    if name[0] == "T" and at.child(2).spaced and (int(name[1:]) > 8 or size.amount.value <= _LARGEST_WITHOUT_T):
        return ODD  # a depth or a thickness
    is_typed_diameter = size.symbol == "Ø" and not at.evidence.on_sheet
    # No designer uses R5, or t10 on a length: they are a radius and a thickness.
    is_unused = (name[0] == "R" and name[1:] not in ("6", "7", "8")) or (name[0] == "t" and name[1:] not in "567")
    return ODD if is_unused and at.child(2).spaced and not is_typed_diameter else USUAL


def _as_distant_class(at: Place, size: Draft, name: str) -> Weight:
    """Away from its size, N7 may as well be a roughness, and r6 a radius."""
    if is_common_class(name) or (at.child(2).means("OPENING") and is_usual_class(name)):
        return USUAL
    if size.thread or size.tolerance or not is_usual_class(name):
        return NEVER
    return SIZE if name[0] in "Nr" or name in ("M7", "R7") else usual_if(name[0] not in "CMRTt")


def _as_class_m(at: Place, size: Draft, grade: int) -> Weight:
    """Against the thread M6."""
    if grade == 7 or not at.child(2).spaced:
        return usual_if(not at.after.means("TIMES") or grade == 7)
    pitch = coarse_pitch(Decimal(grade))
    is_tap_drill = pitch is not None and abs(grade - pitch - size.amount.value) <= _TAP_DRILL_ROUNDING
    if is_tap_drill or at.after.means("THREAD", "TIMES", "DEPTH", "DEPTH_SIGN", "DASH"):
        return RARE
    if size.symbol == "Ø" or at.evidence.kind is Kind.DIAMETER:
        return ODD if at.evidence.on_sheet and grade not in (6, 8) else USUAL
    if grade not in (6, 8) or (size.amount.whole and size.amount.value <= _MOST_THREADS):
        return RARE
    return USUAL if size.amount.whole else SIZE


def _as_class_x(at: Place, size: Draft, name: str) -> Weight:
    """Against a count, a depth or a wall."""
    is_used = _is_used_class_x(size, name)
    if at.after.means("TIMES", "DEPTH", "NAME"):
        return NEVER
    if size.symbol != "Ø":
        return SIZE if is_used and at.child(2).spaced else NEVER
    if not at.child(2).spaced:
        return POSSIBLE if is_used and name != "x6" else NEVER
    is_looked_up = not at.evidence.on_sheet and name[1:] not in ("3", "4")  # ISO 286-2 prints neither
    return LIKELY if is_used or is_looked_up else NEVER


def _is_used_class_x(size: Draft, name: str) -> bool:
    return name in ("x6", "x7", "x8") and size.amount.whole and size.amount.value > _LARGEST_SHALLOW_HOLE
