"""Weighs the readings of a size: limits or two sizes, a chamfer, and which size a word belongs to."""

from dimtol.model.numbers import places
from dimtol.notation.chart import Token
from dimtol.notation.sizes.building.size_building import BOUNDS, SYMBOLS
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
from dimtol.notation.sizes.evidence.tolerance_weights import LEAST_LIMIT_RATIO
from dimtol.notation.sizes.parts import Amount, Draft, MisreadError, Phrase, Reading, could_be_limits, near

STEEPEST_CHAMFER = 60
_CHAMFER_ANGLES = (10, 15, 20, 30, 45, 60)
_LARGEST_CHAMFER = 30  # after another size, C45 is a steel
_USUAL_CHAMFER = 5
_THICKEST_SHEET = 20  # 3T is a thickness, 24T a gear
_CLOSE_LIMITS = 50  # a size on two lines is this many times its tolerance, or else they may be two sizes
_LONGEST_ASIDE = 5  # in tokens
# As in t5 and L100. Other letters need = after them.
_SIZE_LETTERS = "tTsLWlbe"


def sign(at: Place, symbol: Token) -> Weight:
    return usual_if(symbol.text not in "Cr" or not at.after.spaced)


def sphere(at: Place) -> Weight:
    return LIKELY


def lost_symbol(at: Place) -> Weight:
    return usual_if(not at.before.means("FIGURES", "LOST"))


def nominal(at: Place, symbol: str | None, amount: Amount) -> Weight:
    is_steel = symbol == "C" and amount.value > _LARGEST_CHAMFER and not at.before.means("START", "TIMES", "DASH")
    is_steel |= symbol == "C" and amount.value > _LARGEST_CHAMFER * 3
    return NEVER if is_steel or (symbol and amount.unit == "%") else USUAL


def ordinate(at: Place, sign: Token, _amount: Amount) -> Weight:
    if not (at.before.means("OPENING") or at.before.text == "=") or at.child(1).spaced:
        return NEVER
    if sign.text == "+" and at.evidence.measured is None:
        raise MisreadError("a deviation without a size")
    return USUAL


def slash_limits(at: Place, _symbol: str | None, first: Amount, again: str | None, second: Amount) -> Weight:
    if not _are_alike(first, second) or (again and not near(first.value, second.value)):
        return NEVER
    if not could_be_limits(first, second):
        raise MisreadError("these numbers are too far apart to be limits", at.child(3, -1).start)
    return POSSIBLE if first.whole and second.whole else USUAL


def dash_range(at: Place, symbol: str | None, first: Amount, again: str | None, second: Amount) -> Weight:
    if second.value < first.value * LEAST_LIMIT_RATIO or first == second or not _are_alike(first, second):
        return NEVER
    if near(first.value, second.value):
        return POSSIBLE if "/" in second.text else USUAL
    if again:
        return usual_if(symbol != "Ø")
    is_apart = symbol == "Ø" or (first.whole and not symbol and second.value > 2 * first.value)
    return UNCLEAR if is_apart else POSSIBLE if "/" in second.text or second.value > 2 * first.value else USUAL


def open_range(at: Place, symbol: str | None, first: Amount, to: Token, again: str | None, second: Amount) -> Weight:
    """Many words for `to` are also prepositions: Ø5 a 120°, 25 to 2nd hole."""
    if to.means("UNTIL"):
        return usual_if(_are_alike(first, second) or not first.unit)
    if to.means("LETTER") and not (to.spaced and at.child(2, 1).spaced):  # Ø10 a9
        return NEVER
    is_close = near(first.value, second.value)
    return usual_if(
        _are_alike(first, second) and (is_close or (first.value < second.value and (again or symbol != "Ø")))
    )


def opened_range(_at: Place, _from: Token, _symbol: str | None, first: Amount, *rest: object) -> Weight:
    second = rest[-1]
    is_range = isinstance(second, Amount) and first.value != second.value and _are_alike(first, second)
    return LIKELY if is_range else NEVER


def _are_alike(first: Amount, second: Amount) -> bool:
    """A unit after the second limit holds for both, but 30-35° is no range unless 30 could be an angle too."""
    if second.unit == "°" and not first.unit:
        return first.value * 3 >= second.value
    return first.unit in ("", second.unit) or (not second.unit and first.unit != "°")


def two_limits(at: Place, first: Draft, between: Phrase | None, second: Draft) -> Weight:
    sizes = (first, second)
    if any(
        size.tolerance or size.thread or size.chamfer_angle or not size.nominal or size.amount.sign for size in sizes
    ):
        return NEVER
    if first.is_angle != second.is_angle or (first.symbol and second.symbol not in ("", first.symbol)):
        return NEVER
    if first.bound or second.bound:
        if (first.marks | second.marks) & {"drill", "step"} or any(word.means("THREAD") for word in second.noted):
            return NEVER
        return usual_if(
            {first.bound, second.bound} == {"min", "max"} and second.symbol in ("", first.symbol or "Ø", "↧")
        )
    one, other = first.amount, second.amount
    on_two_lines = between is not None and between.text == "\n"
    if one.value == other.value or (first.marks | second.marks) & {"reference", "basic", "step"}:
        return NEVER
    alike = not one.whole and places(one.value) == places(other.value)
    if on_two_lines:
        return _on_two_lines(first, second, alike)
    is_number = at.child(2).means("NUMBER") and at.child(2).spaced
    return usual_if(not between and alike and is_number and near(one.value, other.value))


def _on_two_lines(upper: Draft, lower: Draft, alike: bool) -> Weight:
    """Limits have the same decimals, and the greater stands above."""
    one, other = upper.amount, lower.amount
    if abs(one.value - other.value) * _CLOSE_LIMITS <= one.value:
        return USUAL
    if near(one.value, other.value):
        is_upper_first = one.value > other.value and not (one.whole and other.whole)
        return USUAL if (alike and (is_upper_first or not lower.symbol)) or (is_upper_first and lower.bare) else UNCLEAR
    if not (alike and one.value > other.value and could_be_limits(one, other)) or lower.marks - upper.marks:
        return NEVER
    return USUAL if not lower.symbol else UNCLEAR if lower.symbol != "Ø" else NEVER


def telex_size(at: Place, *_: object) -> Weight:
    return LIKELY if at.tight and at.before.means("START", "SLASH", "TIMES", "_LINE") else NEVER


def chamfer_by(at: Place, first: Draft, _times: Token, second: Draft) -> Weight:
    leg, angle = (second, first) if first.is_angle else (first, second)
    is_sunk = at.before.means("STEP", "STEP_SIGN") or at.after.means("STEP")
    if angle.amount.value > (45 if is_sunk else STEEPEST_CHAMFER):
        return RARE if is_sunk else POSSIBLE
    # In 1×45° MAX and 1×45° ±0.1, the last words are the leg's.
    is_small = bool(angle.pair) and all(not half.unit and abs(half.value) * 2 < leg.amount.value for half in angle.pair)
    if angle.bound or angle.marks or is_small:
        return ODD
    return USUAL if angle.amount.value in _CHAMFER_ANGLES else POSSIBLE


def chamfer_at(at: Place, leg: Draft, joint: Token, angle: Draft) -> Weight:
    """Drawings from the former Yugoslavia write 1/45°. In words, the length may also be that of the slope."""
    if not (leg.is_length and angle.is_angle and angle.amount.value in _CHAMFER_ANGLES):
        return NEVER
    is_named = any(token.means("CHAMFER") for token in at.row[max(at.start - 2, 0) : at.start])
    return USUAL if joint.text == "/" else UNCLEAR if is_named else NEVER


def more_words(at: Place, *_: object) -> Weight:
    return usual_if(len(at.tokens) <= _LONGEST_ASIDE)


def word_after(at: Place, size: Draft, asides: Phrase | None, word: Phrase) -> Weight:
    token, name = word.tokens[0], word.name
    # A preposition opens another thought: 25 TO MAX DIA.
    if name in ("below", "above") or token.means("DEPTH_SIGN", "STEP_SIGN", "ABOUT") or token.text in "≠δ":
        return NEVER
    if asides and any(each.means("LINKING", "ASSIGNS") and not each.means("HARMLESS") for each in asides.tokens):
        is_of = name == "name" or (name == "depth" and asides.means("FROM"))  # 3 de largo
        return usual_if(is_of and len(asides.tokens) == 1 and not at.after.means("FIGURES"))
    if token.means("SYMBOL", "LETTER"):
        return _as_last_letter(at, size, token) if not asides else NEVER
    if name == "footnote":
        return usual_if(not asides and not (at.touches("FIGURES", "SYMBOL") and not token.spaced))
    if token.means("LINKING", "HARMLESS") and at.after.means("WORD") and name not in SYMBOLS:
        return ODD
    is_odd = (name == "stock" and size.toleranced) or (name in ("step", "drill") and size.symbol and name != "drill")
    # In Ø8 MIN DEPTH 12 and Ø8 min. 12 tief, the word opens the next size.
    opens_next = at.after.means("FIGURES") and (not at.after.spaced or (name in BOUNDS and size.symbol == "Ø"))
    opens_next |= name in BOUNDS and at.after.means("DEPTH", "NAME", "THREAD") and size.symbol == "Ø"
    return ODD * bool(is_odd) + opens_next + _between(asides) + _misfit(size, word)


def word_in_brackets(at: Place, size: Draft, asides: Phrase | None, word: Phrase) -> Weight:
    return NEVER if len(word.text) == 1 and word.text.isascii() else word_after(at, size, asides, word)


def _as_last_letter(at: Place, size: Draft, letter: Token) -> Weight:
    if at.touches("FIGURES"):
        return NEVER
    if letter.text in "tLW":
        return usual_if(not letter.spaced)
    if letter.text in "CT":
        return usual_if(
            not letter.spaced and size.amount.value <= (_THICKEST_SHEET if letter.text == "T" else _USUAL_CHAMFER)
        )
    return usual_if(size.is_length) if not at.after.means("FIGURES") else ODD


def word_before(at: Place, word: Phrase, asides: Phrase | None, size: Draft) -> Weight:
    token, name = word.tokens[0], word.name
    if name == "envelope" or (token.means("LETTER") and (token.text not in "Rδ" or at.tokens[0].text == "(")):
        return NEVER
    if name == "footnote":
        return usual_if(at.before.means("OPENING") and not asides)
    if name in ("below", "above") or token.means("ABOUT"):
        return _as_opening_bound(at, token, asides, size)
    if token.means("SYMBOL"):
        return _between(asides) if asides else usual_if(not at.child(2).means("NUMBER"))
    # In .25 DIA THRU CBORE .44, the first word closes the size before it.
    is_apart = asides or not at.child(2).means("NUMBER") or (at.child(2).spaced and not token.spaced)
    is_before_sign = at.child(2).means("SYMBOL", "DEPTH_SIGN", "STEP_SIGN", "OPENING")
    closes_last = at.before.means("FIGURES") and bool(is_apart if name in SYMBOLS else is_before_sign)
    return closes_last + _between(asides) + _misfit(size, word)


def _as_opening_bound(at: Place, token: Token, asides: Phrase | None, size: Draft) -> Weight:
    """After an operation, `up to` may as well give the size to reach: rozwiercić do Ø10."""
    if asides:
        return NEVER
    if size.is_angle and token.means("LINKING") and not token.means("TO"):  # unter 30° is at 30°
        return NEVER
    if token.means("ABOUT"):
        return usual_if(not at.before.means("FIGURES"))
    opens = at.before.means("OPENING", "_LINE", "PUNCTUATION", "NAME", "DEPTH", "RADIUS", "CHAMFER", "SYMBOL")
    if opens or not token.means("TO", "LINKING"):
        return USUAL
    return ODD if size.symbol == "Ø" else POSSIBLE


def _between(asides: Phrase | None) -> int:
    """As much as the words would weigh as remarks. A word on another line is less likely the size's."""
    return sum(not token.means("ASSIGNS") for token in asides.tokens) if asides else USUAL


def _misfit(size: Draft, word: Phrase) -> int:
    """CH 17 is a spanner size in Italian, and no chamfer."""
    return word.name == "chamfer" and not size.chamfer_angle and size.amount.value > _USUAL_CHAMFER


def lettered(at: Place, letter: Token, assigns: Token | None, size: Draft) -> Weight:
    name = letter.text
    if name in ("R", "C", "M") or not at.child(2).means("NUMBER", "SIGN", "SYMBOL", "ABOUT", "LESS", "MORE", "OPENING"):
        return NEVER
    if assigns:
        return ODD if letter.means("GEAR_LETTER", "QUANTITY") else USUAL
    if (
        not at.child(2).means("NUMBER")
        or not size.amount.value
        or (at.before.means("FIGURES", "UNKNOWN") and not letter.spaced)
    ):
        return NEVER
    if at.child(2).spaced:
        return usual_if(name in "tL")
    is_pitch = name == "P" and (at.before.means("TIMES") or at.after.means("TIMES"))
    is_diameter = name in "dD" and size.toleranced
    return usual_if(name in _SIZE_LETTERS or is_pitch or is_diameter or at.evidence.confirms(size.amount))


def enclosed(at: Place, *_: object) -> Weight:
    """The size within has been weighed already. Before another size, (4) is its count."""
    opens_as_count = len(at.tokens) == 3 and at.tokens[1].means("WHOLE") and at.after.means("NUMBER", "SYMBOL")
    return RARE if opens_as_count else -SIZE


def restated(_at: Place, _size: Draft, _inside: Reading) -> Weight:
    return LIKELY - SIZE


def restated_first(_at: Place, inside: Reading, size: Draft) -> Weight:
    return NEVER if inside.opening != "[" and size.nominal else LIKELY - SIZE
