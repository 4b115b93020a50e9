"""Weighs a whole number as a count, against a width, a chamfer's leg, a size with a deviation and a range."""

from decimal import Decimal

from dimtol.model.callout import Kind
from dimtol.notation.chart import Token
from dimtol.notation.sizes.evidence.scale import (
    LIKELY,
    MEASURED,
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
from dimtol.notation.sizes.evidence.size_weights import STEEPEST_CHAMFER
from dimtol.notation.sizes.parts import Amount, Draft, Phrase, Reading, near

# 4×20 is four pitches (ISO 129-1), but 40×20 is a section.
MOST_PITCHES = 12
_MOST_PLACES = 999
_MOST_SMALL_SIZES = 24  # that one callout counts, of threads or of sizes under a millimetre
# A hole of 4×Ø5 may be drawn 4.2 wide, which does not make a length of the 4.
_DRAWN_EXACTLY = Decimal("0.01")


def is_measured_width(at: Place, number: Decimal | int, size: Draft) -> bool:
    """Tell whether a dimension shows the number beside a size to be a length, as in the undercut 3×Ø20."""
    measured, kind, _ = at.evidence
    if measured is None or kind is not Kind.LINEAR or size.thread or at.evidence.confirms(size.amount):
        return False
    # 4×Ø8, typed on a view at half size, measures 4 as well.
    at_half_size = bool(size.symbol) and size.amount.value == 2 * number
    return abs(measured - number) < _DRAWN_EXACTLY and not at_half_size


def _can_count(number: Token) -> bool:
    return number.text[0] != "0" and int(number.text) <= _MOST_PLACES


def _is_measured(at: Place, count: int, size: Draft) -> bool:
    return count > 1 and at.evidence.confirms(size.amount) and size.amount.value != count


def _is_counted(reading: Reading) -> bool:
    return any(phrase.name == "count" for phrase in reading.trailing)


def counted(at: Place, reading: Reading, number: Token, times: Token, size: Draft) -> Weight:
    count = int(number.text)
    if not _can_count(number) or is_measured_width(at, count, size):
        return NEVER
    if times.text == "*" and times.spaced != at.child(3).spaced:
        return NEVER
    if not at.child(3).means("NUMBER") or size.thread or size.chamfer_angle or _is_measured(at, count, size):
        return LIKELY
    is_set_as_count = not times.spaced and at.child(3).spaced
    if _is_counted(reading) or (at.child(1, -1).means("STEP", "STEP_SIGN", "SLOT") and not is_set_as_count):
        return RARE
    is_count = _counts_angles(at, count, times, size) if size.is_angle else _counts_lengths(at, count, size)
    # After a word that may name a thing, 6×20 may as well be its width and its length.
    word, last = at.child(1, -1), reading.last
    is_named = word.means("HARMLESS", "HOLE") and size.is_length and not (is_set_as_count or _has_total(at))
    may_be_step = last is not None and last.symbol == "Ø" and last.amount.value < count
    if not is_count or (is_named and word.means("HOLE") and not last):
        return RARE
    if is_named and may_be_step:
        return UNCLEAR
    return SIZE if is_named and not last else LIKELY


def _counts_angles(at: Place, count: int, times: Token, size: Draft) -> bool:
    angle, is_set_as_count = size.amount.value, not times.spaced and at.child(3).spaced
    if count == 1 or at.after.means("CHAMFER") or at.child(1, -1).means("CHAMFER"):
        return False
    if at.evidence.kind is Kind.ANGLE or _has_total(at):
        return True
    if angle == 45:
        return is_set_as_count and times.text != "x"
    return is_set_as_count or angle > STEEPEST_CHAMFER or count * angle == 360


def _counts_lengths(at: Place, count: int, size: Draft) -> bool:
    if size.symbol in ("Ø", "R") or _has_total(at) or (not at.child(2).spaced and at.child(3).spaced):
        return True
    is_product = at.after.means("TIMES", "SLOT") or size.marks & {"depth", "name", "chamfer"}
    return not is_product and 1 < count <= MOST_PITCHES and count != size.amount.value


def _has_total(at: Place) -> bool:
    return "=" in (at.after.text, at.after.text == "(" and at.row[at.end + 1].text)


def dash_counted(at: Place, reading: Reading, number: Token, size: Draft) -> Weight:
    count, dash, first = int(number.text), at.child(2, -1), at.child(2)
    if not _can_count(number) or (reading.last and not reading.trailing and not number.spaced):
        return NEVER
    if not first.means("NUMBER"):
        return usual_if(not first.means("SIGN", "OPENING") and first.text != "⟦")
    # With a blank before it and none after, the dash is a minus: 25 -0.1 +0.2.
    if count == 1 or (dash.spaced and not first.spaced) or _is_counted(reading) or at.child(1, -1).text == "=":
        return NEVER
    if at.evidence.confirms(size.amount) and (
        size.amount.value == count or not near(size.amount.value, Decimal(count))
    ):
        return MEASURED
    if at.evidence.confirms(Amount(Decimal(count), number.text)):
        return RARE
    return _by_values(at, count, size)


def _by_values(at: Place, count: int, size: Draft) -> Weight:
    value = size.amount.value
    if "/" in size.amount.text:
        return SIZE
    if size.chamfer_angle:  # 2-1×45° is two chamfers in China; 2-0,2×45° is one with a deviation in Russia.
        return LIKELY if value >= 1 or ("," not in size.amount.text and count <= _MOST_SMALL_SIZES) else RARE
    if size.tolerance and size.tolerance.only:
        return _against_two_deviations(count, value, size.tolerance.only)
    if size.tolerance or size.thread or (at.after.means("TIMES") and value >= 1):
        return LIKELY if value >= 1 else ODD
    is_hole = size.marks & {"drill", "step"} or (size.symbol == "Ø" and not near(value, Decimal(count)))
    return LIKELY if is_hole and value >= 1 and value * 4 >= count else UNCLEAR


def _against_two_deviations(count: int, value: Decimal, deviation: Amount) -> Weight:
    """`25-0.1+0.2` has two deviations, and `12-2+0.1` is twelve sizes with one. `25-2+0.5` could be either."""
    if deviation.sign == "-":
        return RARE if count > 4 * value else UNCLEAR if deviation.text[1:].isdigit() else LIKELY
    if value >= count:
        return LIKELY
    if deviation.value * 2 >= value or value * 20 <= count or (value <= 1 and value * 10 <= count):
        return RARE
    return LIKELY if value * 10 > count else USUAL


def numbered(at: Place, reading: Reading, number: Token, size: Draft) -> Weight:
    count = int(number.text)
    if not _can_count(number) or is_measured_width(at, count, size) or _is_counted(reading):
        return NEVER
    if at.child(2).means("NUMBER"):
        return POSSIBLE if _is_measured(at, count, size) else NEVER
    if at.child(1, -1).means("WORD") and not number.spaced:
        return NEVER
    is_hole = (size.symbol == "Ø" and at.child(2).means("SYMBOL", "LETTER")) or (
        size.thread and count <= _MOST_SMALL_SIZES
    )
    return POSSIBLE if is_hole else NEVER


def with_count(at: Place, reading: Reading, count: Phrase) -> Weight:
    number = next(token for token in count.tokens if token.means("WHOLE"))
    if not _can_count(number):
        return NEVER
    if count.name == "bracketed_count" and (last := reading.last):
        is_feature = last.symbol not in ("", "↧") or last.thread or last.is_angle
        return POSSIBLE if is_feature and not is_measured_width(at, count.whole_number, last) else NEVER
    if count.tokens[0].means("TIMES", "SLASH") and count.name == "places":
        return POSSIBLE if reading.last and not reading.last.is_length else NEVER
    is_remark = count.tokens[-1].means("HARMLESS", "LINKING") and count.tokens[0].text == "-"  # 100-2 TYP
    if is_remark and not (number.spaced or (reading.last and reading.last.symbol == "Ø")):
        return NEVER
    if count.name == "times_count" and reading.last and not reading.trailing:
        return _after_its_size(at, reading.last, count)
    return POSSIBLE


def _after_its_size(at: Place, size: Draft, count: Phrase) -> Weight:
    """R5 x4 and Ø6 x4, against a depth, and the 5 of 20×5=100."""
    times, number = count.tokens
    if at.after.text == "=" and at.row[at.end + 1].means("NUMBER") and size.is_length:
        return POSSIBLE
    is_set_as_count = times.spaced and not number.spaced and count.whole_number <= MOST_PITCHES
    is_count = size.symbol == "R" or (is_set_as_count and size.symbol and "step" not in size.marks)
    return USUAL if is_count and not is_measured_width(at, count.whole_number, size) else NEVER


def places(at: Place, *_: object) -> Weight:
    """20 BETWEEN HOLES is a distance."""
    between = [token for token in at.tokens[:-1] if token.means("WORD", "_LINE") and not token.means("LABEL", "TIMES")]
    count = next(int(token.text) for token in at.tokens if token.means("WHOLE"))
    is_distance = between and (count > _MOST_SMALL_SIZES or any(token.means("LINKING", "_LINE") for token in between))
    # Ø22 × 4 HOLES has a count, but 9×20 SLOTS and Ø5×10 TYP have none.
    is_factor = at.tokens[0].means("TIMES") and (count > MOST_PITCHES or at.tokens[-1].means("SLOT", "HARMLESS"))
    is_mere_remark = at.tokens[-1].means("HARMLESS") and at.tokens[0].text != "-"
    return NEVER if is_distance or is_factor else len(between) + SIZE * is_mere_remark


def singular(at: Place, number: Token, name: Token) -> Weight:
    """25 BORE is a size. It is a count only after a dash, or before the size that it counts."""
    before_size = at.after.means("SYMBOL") or at.after.text == "M" or (name.means("SLOT") and at.after.means("NUMBER"))
    is_count = number.text == "1" or at.tokens[0].text == "-" or (before_size and int(number.text) <= MOST_PITCHES)
    if not is_count or (name.means("SLOT") and number.text == "1"):
        return NEVER
    return LIKELY if at.tokens[0].text == "-" and number.text != "1" else USUAL


def count_times(at: Place, *_: Token) -> Weight:
    """Right before a size, `counted` decides."""
    opens_size = at.after.means("NUMBER", "SYMBOL") or at.after.text in ("M", "⟦")
    return usual_if(at.tokens[-1].text != "*" and not (opens_size and at.tokens[0].text != "-"))


def times_count(at: Place, times: Token, _number: Token) -> Weight:
    is_factor = at.after.means("TIMES", "DEPTH", "NAME") or at.after.text == "°"
    return usual_if(
        times.text != "*" and not is_factor and not (at.before.means("THREAD", "DRILL") and at.child(1).spaced)
    )


def count_dash(at: Place, _number: Token) -> Weight:
    is_symbol = at.after.means("LETTER") and not at.after.means("FORM_LETTER")
    return usual_if(at.after.means("WORD") and at.before.means("OPENING", "_LINE") and not is_symbol)


def quantity(at: Place, *_: object) -> Weight:
    """N° opens a count before a hole, and a part's number elsewhere."""
    if at.tokens[0].means("LETTER") and at.tokens[0].text.isalpha() and len(at.tokens) == 2:  # N6
        return NEVER
    is_also_label = at.tokens[0].means("LABEL")
    return USUAL if not is_also_label else LIKELY if at.after.means("SYMBOL", "LETTER") else ODD
