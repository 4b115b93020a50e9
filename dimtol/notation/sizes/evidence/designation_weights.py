"""Weighs which numbers belong to a designation. They weigh nothing in it, so it takes all that could be its own."""

from dimtol.notation.chart import Token
from dimtol.notation.sizes.designations import is_designation
from dimtol.notation.sizes.evidence.scale import (
    NEVER,
    ODD,
    POSSIBLE,
    USUAL,
    Place,
    Weight,
    usual_if,
)
from dimtol.notation.sizes.evidence.tolerance_weights import is_common_class
from dimtol.notation.sizes.parts import Amount, Phrase, Reading
from dimtol.standards.iso286_preferred import is_usual_class


def designated(at: Place, _reading: Reading, designation: Phrase) -> Weight:
    ends_well = not designation.tokens[-1].means("TIMES") and not at.touches("FIGURES")
    return POSSIBLE if ends_well and designation.text.count("(") == designation.text.count(")") else NEVER


def standard_name(at: Place, *_: Token) -> Weight:
    name, number = at.tokens[0], next(token for token in at.tokens if token.means("FIGURES"))
    letter = at.tokens[at.tokens.index(number) - 1]
    is_class = letter.means("CLASS_LETTERS") and is_usual_class(letter.text + number.text)  # ISO H7
    if is_class or letter.text == "M" or _opens_thread_class(at):
        return NEVER
    # In lower case, or before a small number, EN, DIN and UNE are words.
    return usual_if(not name.means("LINKING", "PLACES", "LABEL") or (name.text.isupper() and len(number.text) > 1))


def _opens_thread_class(at: Place) -> bool:
    return at.tokens[-1].means("GRADE") and at.touches("POSITION")


def form_code(at: Place, letter: Token, first: Amount, *_: object) -> Weight:
    """A2.5×5.3 is a centre hole, E 0.6×0.3 an undercut, A 8×7×40 a key and W 40×2×30 a spline."""
    is_spline = letter.text in "NW"
    if (is_spline and not at.after.means("TIMES")) or (at.before.means("FIGURES") and not letter.spaced):
        return NEVER
    is_named = at.before.means("SLOT") and first.value < 1
    return usual_if(is_named or at.after.means("TIMES") or letter.text in "EF" or not at.child(1).spaced)


def code_first(at: Place, code: Phrase, name: Phrase | Token) -> Weight:
    first = code.tokens[0]
    is_triple = sum(token.means("TIMES") for token in code.tokens) > 1 and "°" not in code.text  # 8×7×40 DIN 6885
    is_feature = isinstance(name, Token) or is_designation(name.tokens) or is_triple
    opens = first.means("FIGURES", "SHORT_WORD", "TAG") and not first.means("TIMES", "SYMBOL")
    stands_apart = at.before.means("OPENING", "_LINE", "WORD", "PUNCTUATION")
    is_code = code.means("TIMES") or (code.means("FIGURES") and not code.means("LINKING"))  # not 25 TO KNURL
    return usual_if(is_feature and opens and stands_apart and is_code)


def code_after(at: Place, designation: Phrase, term: Phrase) -> Weight:
    """A class or a deviation after a designation is still the size's: Ø30 ISO 286 H7, M8 DIN 13-6H."""
    token = term.tokens[0]
    if token.spaced and at.touches("FIGURES") and (token.text == "-" or is_common_class(token.text + at.after.text)):
        return NEVER
    if is_designation(designation.tokens):
        return USUAL
    return usual_if(term.name != "word_term" and token.text != "," and not _opens_thread_class(at))


def code_term(at: Place, token: Token) -> Weight:
    """A class, a thread or a limit is rather read as such."""
    if token.means("WORD") and at.touches("FIGURES"):
        is_class = is_usual_class(token.text + at.after.text) and at.before.means("FIGURES")
        return ODD if is_class or token.text == "M" else USUAL
    return ODD if token.means("MIN", "MAX", "REFERENCE", "DIAMETER") else USUAL


def word_term(*_: object) -> Weight:
    return POSSIBLE
