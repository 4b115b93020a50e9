"""Weighs words and numbers as remarks. Nothing that could be part of a tolerance passes as one."""

from dimtol.notation.chart import Token
from dimtol.notation.sizes.building.amount_building import decimal
from dimtol.notation.sizes.building.size_building import SYMBOLS
from dimtol.notation.sizes.evidence.count_weights import is_measured_width
from dimtol.notation.sizes.evidence.leftover_weights import check_joint, check_letters
from dimtol.notation.sizes.evidence.scale import (
    NEVER,
    ODD,
    POSSIBLE,
    RARE,
    SIZE,
    USUAL,
    Place,
    Weight,
    usual_if,
)
from dimtol.notation.sizes.parts import Phrase, Reading
from dimtol.standards.iso286_preferred import is_usual_class

_ROUGHNESS_GRADES = range(1, 13)


def remarked(at: Place, reading: Reading, remark: Phrase) -> Weight:
    token = remark.tokens[0]
    if remark.name == "factor":
        return _as_factor(at, reading, remark)
    if ")" in remark.text and reading.opening:
        return NEVER
    if remark.name == "punctuation" and token.means("PARTING") and reading.last and not reading.trailing:
        check_joint(at, token)
    if remark.name == "plain_word" and token.means("CLASS_LETTERS"):
        check_letters(at, reading, token)
    return USUAL if token.means("_LINE") else POSSIBLE


def plain_word(at: Place, word: Token) -> Weight:
    """A word that is harmless elsewhere is not so where it could be a unit, a symbol or part of a code."""
    after_number, before_number = at.before.means("FIGURES"), at.after.means("FIGURES")
    is_attached = at.touches("FIGURES") or (after_number and not word.spaced)
    could_be_unit = after_number and (word.text == "M" or (word.text.islower() and at.after.means("END")))
    if word.means("LETTER") and (is_attached or could_be_unit or word.means("TIMES")):
        return NEVER
    if (word.text in "'\"" and after_number and not word.spaced) or (_opens_thread(word) and before_number):
        return NEVER
    if _may_be_bound(at, word):
        return NEVER
    if word.means("STANDARD", "LABEL") and before_number:
        return POSSIBLE if word.means("LINKING") else RARE
    return USUAL


def _may_be_bound(at: Place, word: Token) -> bool:
    """FROM 12 and 12 OVER are open ranges, and so may be any preposition with nothing but a number: sotto 12."""
    if at.before.means("START") and at.after.means("NUMBER"):
        is_alone = word.means("WORD") and word.means("LINKING") and at.row[at.end + 1].means("END")
        return word.means("FROM") or is_alone
    return word.means("ABOVE", "UP_TO") and at.before.means("FIGURES") and at.after.means("END")


def _opens_thread(word: Token) -> bool:
    return word.text == "M" or word.means("THREAD_FORM")


def _as_factor(at: Place, reading: Reading, remark: Phrase) -> Weight:
    """Ø20×6 is six holes to some, a depth or a wall to others. As a note it claims none of these."""
    last = reading.last
    if last is None or last.symbol != "Ø" or "step" in last.marks or reading.has_thread or reading.trailing:
        return NEVER
    is_size = at.after.means("TIMES") or is_measured_width(at, remark.whole_number, last)
    return NEVER if is_size or (remark.tokens[0].text == "*" and remark.tokens[1].spaced) else POSSIBLE


def punctuation(at: Place, *_: Token) -> Weight:
    """Before a number, a dash, a slash, × and + mean more, and other lines of the grammar say what."""
    token = at.tokens[0]
    if token.text == "_":  # 62_Outline, but not the name DP_A_L1
        return usual_if(at.after.means("WORD") and any(each.means("FIGURES") for each in at.row[: at.start]))
    if token.text == "#":  # what some fonts leave before a fraction
        return usual_if(at.row[min(at.end + 1, len(at.row) - 1)].text == "/")
    if token.means("TIMES") or token.text == "+":
        return usual_if(at.after.means("WORD") and not at.after.means("LETTER"))
    after_number = at.before.means("FIGURES", "CLOSING") or at.before.text in ("°", "⟧", '"')
    is_minus = token.text == "-" and (at.before.means("OPENING", "_LINE") or (not at.after.spaced and token.spaced))
    is_minus |= at.before.means("LETTER") and not token.spaced  # K-2-1
    before_number = at.after.means("NUMBER") or at.after.text == "⟦"
    return NEVER if token.means("PARTING") and before_number and (after_number or is_minus) else USUAL


def stray_name(at: Place, word: Token) -> Weight:
    """A word for a count or a label, without its number."""
    before_number, after_number = at.after.means("FIGURES"), at.before.means("FIGURES")
    if (word.means("LETTER") and at.touches("FIGURES")) or (_opens_thread(word) and before_number):
        return NEVER
    if (word.means("LABEL") and before_number) or (word.means("MEASURE") and after_number):
        return RARE
    return SIZE if word.means("PLACES") and at.before.means("WHOLE") else USUAL


def stray_modifier(at: Place, word: Phrase) -> Weight:
    """A word that names a kind of size does no harm without one. One that sets limits or lifts them does."""
    if word.means("LETTER", "SYMBOL", "STARS") and at.touches("FIGURES"):
        return NEVER
    if word.means("DEPTH_SIGN") and at.before.means("FIGURES") and not at.after.means("WORD"):
        return NEVER  # An arrow after a number can mean `or less`.
    if word.name in ("step", "drill", "envelope", "footnote"):
        return POSSIBLE
    if word.name in ("below", "above"):  # OVER FULL LENGTH
        return usual_if(word.means("WORD") and at.after.means("WORD") and not at.after.means("LETTER"))
    return SIZE if word.name in SYMBOLS or word.name == "name" else NEVER


def label(at: Place, name: Token, *rest: Phrase | Token) -> Weight:
    """Against a size after a word that can also stand alone: CLASS H7, DETAIL A 25, SC 25 ±0.1."""
    figures = next(part for part in rest if isinstance(part, Phrase))
    first, number = figures.tokens[0], next(token for token in figures.tokens if token.means("FIGURES"))
    is_thread_class = number.means("GRADE") and figures.tokens[-1].means("POSITION")
    is_size = first.means("LETTER") and (number.spaced or first.means("SYMBOL") or first.text == "M")
    if is_thread_class or is_size or ("±" in figures.text and not name.means("MEASURE")):
        return NEVER
    is_count = at.after.means("PLACES") and not at.after.means("LABEL")  # N° 2 smussi
    if is_count or (first.means("LETTER") and is_usual_class(figures.text)):
        return ODD
    return RARE if number.means("NUMBER") and number.spaced and at.evidence.confirms(decimal(number)) else USUAL


def other_quantity(at: Place, figures: Phrase, *_: Token) -> Weight:
    """In 25 HRC 45, the word belongs to the second number."""
    is_part_of_size = at.before.means("SIGN", "SYMBOL", "PLUS_MINUS_SIGN")
    if is_part_of_size or figures.tokens[0].means("LETTER") or at.touches("FIGURES"):
        return NEVER
    return POSSIBLE if at.after.means("FIGURES") or at.tokens[-1].means("HARMLESS", "SLOT") else USUAL


def figure_range(at: Place, *_: object) -> Weight:
    return USUAL if at.tight or at.row[at.end - 2].text not in "-/" else POSSIBLE


def glued(at: Place, *_: object) -> Weight:
    """A code such as S235JR is one thing."""
    goes_on = at.tight and not at.row[at.end - 1].means("TIMES")
    return usual_if(goes_on and all(token.text.isascii() or token.means("SHORT_WORD") for token in at.tokens))


def ratio(at: Place, *_: Token) -> Weight:
    return usual_if(not at.before.means("SIGN", "PLUS_MINUS_SIGN", "SYMBOL") and not at.touches("FIGURES"))


def roughness(at: Place, grade: Token) -> Weight:
    return POSSIBLE if at.tight and int(grade.text) in _ROUGHNESS_GRADES else NEVER


def list_number(at: Place, _number: Token) -> Weight:
    if at.tokens[1].text == ")":
        return usual_if((at.tight and at.tokens[0].spaced) or at.before.means("START"))
    return usual_if(at.before.means("START", "_LINE") and at.after.means("WORD", "SYMBOL"))


def portion(at: Place, _length: Token) -> Weight:
    return usual_if(at.before.text in ("Ⓔ", ")"))
