"""Weighs words and numbers as remarks. Nothing that could be part of a tolerance passes as one."""

from dimtol.notation.chart import Token
from dimtol.notation.sizes.building.amounts import decimal
from dimtol.notation.sizes.building.sizes import SYMBOLS
from dimtol.notation.sizes.designations import is_designation
from dimtol.notation.sizes.evidence.counts import is_measured_width
from dimtol.notation.sizes.evidence.scale import (
    NEVER,
    NOT_UNDERSTOOD,
    ODD,
    POSSIBLE,
    RARE,
    SIZE,
    USUAL,
    Place,
    Weight,
    usual_if,
)
from dimtol.notation.sizes.evidence.tolerances import is_common_class
from dimtol.notation.sizes.parts import MisreadError, Phrase, Reading
from dimtol.standards.iso286_preferred import is_usual_class

_ROUGHNESS_GRADES = range(1, 13)


def remarked(at: Place, reading: Reading, remark: Phrase) -> Weight:
    token, last = remark.tokens[0], reading.last
    if remark.name == "factor":
        return _as_factor(at, reading, remark)
    if ")" in remark.text and reading.opening:
        return NEVER
    if remark.name == "punctuation" and token.means("PARTING") and last and not reading.trailing:
        _check_joint(at, token)
    if remark.name == "words" and len(remark.tokens) == 1 and token.means("CLASS_LETTERS"):
        _check_letters(at, reading, token)
        is_attached = at.touches("FIGURES") or (at.child(1, -1).means("FIGURES") and not token.spaced)
        is_unit = token.text.islower() and at.child(1, -1).means("FIGURES") and at.after.means("END")
        is_unit |= token.text == "M" and (at.child(1, -1).means("FIGURES") or at.after.means("NUMBER"))
        if token.means("TIMES") or ((is_attached or is_unit) and token.means("LETTER")):
            return NEVER
    if len(remark.tokens) == 1 and token.means("THREAD_FORM") and at.after.means("FIGURES"):
        return NEVER
    if token.text in ("'", '"') and at.child(1, -1).means("FIGURES") and not token.spaced:
        return NEVER
    if remark.name == "words" and token.means("STANDARD", "LABEL") and at.after.means("FIGURES"):
        return SIZE if token.means("LINKING") else RARE
    if remark.name == "other_quantity" and at.child(1, -1).means("SIGN", "SYMBOL", "PLUS_MINUS_SIGN"):
        return NEVER
    return USUAL if token.means("_LINE") else POSSIBLE


def _as_factor(at: Place, reading: Reading, remark: Phrase) -> Weight:
    """Ø20×6 is six holes to some, a depth or a wall to others. As a note it claims none of these."""
    last = reading.last
    if last is None or last.symbol != "Ø" or "step" in last.marks or reading.has_thread or reading.trailing:
        return NEVER
    is_size = at.after.means("TIMES") or is_measured_width(at, remark.whole_number, last)
    return NEVER if is_size or (remark.tokens[0].text == "*" and remark.tokens[1].spaced) else POSSIBLE


def _check_joint(at: Place, joint: Token) -> None:
    if at.after.means("END") or (at.after.means("LETTER") and at.row[at.end + 1].means("END")):
        raise MisreadError("something is missing after this sign", joint.start)


def _check_letters(at: Place, reading: Reading, letters: Token) -> None:
    """Raise if the letters right after a size look like a mistyped tolerance."""
    size, following = reading.last, at.child(1, 1)
    if size is None or reading.trailing or size.thread:
        return
    has_number = following.means("FIGURES") and not following.spaced
    if size.tolerance and size.tolerance.only and has_number and not letters.spaced:
        # ezdxf takes the ^- of a stack for a control character: +0.1k0.1.
        raise MisreadError("this is what a converter has left of a stack", letters.start)
    if size.toleranced:
        return
    if letters.text == "IT" and following.means("WHOLE"):
        raise MisreadError("a grade alone does not place the limits; write a class, or ±IT…/2", letters.start)
    if letters.text in ("H", "h", "js", "JS", "g", "f", "k") and size.symbol == "Ø" and following.means("END"):
        raise MisreadError("this class has no grade", letters.start)
    if has_number and (letters.text[0] in "Hhfgk" or not letters.spaced):
        raise MisreadError("this is not a tolerance class", letters.start)


def punctuation(at: Place, *_: Token) -> Weight:
    """Before a number, a dash, a slash, × and + mean more, and other lines of the grammar say what."""
    token = at.tokens[0]
    if token.text == "#":  # what some fonts leave before a fraction
        return usual_if(at.row[min(at.end + 1, len(at.row) - 1)].text == "/")
    if token.means("TIMES") or token.text == "+":
        return usual_if(at.after.means("WORD") and not at.after.means("LETTER"))
    after_number = at.before.means("FIGURES", "CLOSING") or at.before.text in ("°", "⟧", '"')
    is_minus = token.text == "-" and (at.before.means("OPENING", "_LINE") or (not at.after.spaced and token.spaced))
    is_minus |= at.before.means("LETTER") and not token.spaced  # K-2-1
    before_number = at.after.means("NUMBER") or at.after.text == "⟦"
    return NEVER if token.means("PARTING") and before_number and (after_number or is_minus) else USUAL


def stray_word(at: Place, word: Phrase | Token) -> Weight:
    """A word that names a kind of size does no harm without one. One that sets limits or lifts them does."""
    if at.tokens[0].means("LETTER", "SYMBOL") and at.touches("FIGURES"):
        return NEVER
    if isinstance(word, Token):
        if (word.means("LABEL") and at.after.means("FIGURES")) or (
            word.means("MEASURE") and at.before.means("FIGURES")
        ):
            return RARE
        return SIZE if word.means("PLACES") and at.before.means("WHOLE") else USUAL
    if word.means("DEPTH_SIGN") and at.before.means("FIGURES") and not at.after.means("WORD"):
        return NEVER  # An arrow after a number can mean `or less`.
    if word.name in ("step", "drill", "envelope", "footnote"):
        return NEVER if at.tokens[0].text == "*" and at.touches("FIGURES") else POSSIBLE
    if word.name in ("below", "above"):
        return usual_if(word.means("WORD") and at.after.means("WORD") and not at.after.means("LETTER"))
    if word.name in SYMBOLS or word.name == "name":
        return SIZE
    return NEVER


def label(at: Place, name: Token, *rest: Phrase | Token) -> Weight:
    figures = next(part for part in rest if isinstance(part, Phrase))
    number = next(token for token in figures.tokens if token.means("FIGURES"))
    is_thread_class = number.means("GRADE") and figures.tokens[-1].means("POSITION")
    if ("±" in figures.text and not name.means("MEASURE")) or is_thread_class:
        return NEVER
    if at.after.means("PLACES") and not at.after.means("LABEL"):  # N° 2 smussi
        return ODD
    if figures.tokens[0].means("LETTER") and (
        number.spaced or figures.tokens[0].means("SYMBOL") or figures.text[0] == "M"
    ):
        return NEVER
    if figures.tokens[0].means("LETTER") and is_usual_class(figures.text):
        return ODD
    return RARE if number.means("NUMBER") and number.spaced and at.evidence.confirms(decimal(number)) else USUAL


def other_quantity(at: Place, figures: Phrase, *_: Token) -> Weight:
    if not figures.tokens[0].means("FIGURES", "LESS", "MORE") or at.touches("FIGURES"):
        return NEVER
    return POSSIBLE if at.after.means("FIGURES") or at.row[at.end - 1].means("HARMLESS", "SLOT") else USUAL


def figure_range(at: Place, *_: object) -> Weight:
    return USUAL if at.tight or at.row[at.end - 2].text not in "-/" else POSSIBLE


def glued(at: Place, *_: object) -> Weight:
    first = at.tokens[0]
    goes_on = at.tight and not at.row[at.end - 1].means("TIMES")
    return usual_if(goes_on and (first.means("FIGURES", "LETTER") or first.text.isascii()))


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


def doubted(at: Place, reading: Reading, unknown: Phrase) -> Weight:
    token, last = unknown.tokens[0], reading.last
    if token.means("CLASS_LETTERS"):
        _check_letters(at, reading, token)
    if token.means("FIGURES"):
        follows_size = last is not None and all(phrase.name == "punctuation" for phrase in reading.trailing)
        goes_on = at.after.means("PARTING") or (at.after.means("CLASS_LETTERS") and at.child(1, 2).means("FIGURES"))
        if last is None and (at.child(1, -1).means("SYMBOL") or goes_on):
            return NEVER
        if follows_size or (at.after.means("FIGURES") and len(unknown.tokens) == 1):
            raise MisreadError("cannot tell what this number is; a deviation needs its sign", token.start)
        return NOT_UNDERSTOOD + (POSSIBLE if last else ODD)
    if token.means("MIN", "MAX") and at.child(1, -1).means("FIGURES") and not reading.has_thread:
        if last and last.toleranced and at.after.means("END"):
            raise MisreadError("a size has either a tolerance or a single limit", token.start)
        if not (last and last.toleranced):
            raise MisreadError("cannot tell which size this limit belongs to", token.start)
    return NOT_UNDERSTOOD + RARE * (token.means("SYMBOL") or token.text == "M")


def stray_tolerance(at: Place, *_: object) -> Weight:
    raise MisreadError("cannot tell which size this tolerance belongs to", at.child(1).start)


# ── Designations ──


def designated(at: Place, _reading: Reading, designation: Phrase) -> Weight:
    """It weighs less than a size, so that it takes the numbers that follow it."""
    ends_well = not designation.tokens[-1].means("TIMES") and not at.touches("FIGURES")
    return POSSIBLE if ends_well and designation.text.count("(") == designation.text.count(")") else NEVER


def standard_name(at: Place, *_: Token) -> Weight:
    """In lower case, or before a small number, EN, DIN and UNE are prepositions."""
    name = at.tokens[0]
    is_also_word = name.means("LINKING", "PLACES", "LABEL")
    number = next(token for token in at.tokens if token.means("FIGURES"))
    letter = at.tokens[at.tokens.index(number) - 1]
    if (
        (at.tokens[-1].means("GRADE") and at.touches("POSITION"))
        or letter.text == "M"
        or (letter.means("CLASS_LETTERS") and is_usual_class(letter.text + number.text))
    ):
        return NEVER
    return usual_if(not is_also_word or (name.text.isupper() and len(number.text) > 1))


def form_code(at: Place, letter: Token, *_: object) -> Weight:
    is_spline = letter.text in "NW"
    if (is_spline and not at.after.means("TIMES")) or (at.before.means("FIGURES") and not letter.spaced):
        return NEVER
    return usual_if(is_spline or letter.text in "EF" or not at.child(1).spaced)


def code_first(at: Place, code: Phrase, name: Phrase | Token) -> Weight:
    is_triple = sum(token.means("TIMES") for token in code.tokens) > 1 and "°" not in code.text
    is_feature = isinstance(name, Token) or is_designation(name.tokens) or is_triple
    opens_well = code.tokens[0].means("FIGURES", "SHORT_WORD", "TAG") and not code.tokens[0].means("TIMES", "SYMBOL")
    is_code = (code.means("FIGURES") and not code.means("LINKING")) or code.means("TIMES")
    return usual_if(
        is_feature and opens_well and is_code and at.before.means("OPENING", "_LINE", "WORD", "PUNCTUATION")
    )


def code_after(at: Place, designation: Phrase, term: Phrase) -> Weight:
    token = term.tokens[0]
    if is_designation(designation.tokens):
        return USUAL
    # After the number of some other standard, a class is still the size's: Ø30 ISO 286 H7, M8 DIN 13-6H.
    is_class = (token.means("GRADE") and at.touches("POSITION")) or is_common_class(token.text + at.after.text)
    return usual_if(term.name != "word_term" and token.text != "," and not is_class)


def code_term(at: Place, token: Token) -> Weight:
    """A class, a thread or a radius beside a designation is still read."""
    if token.means("WORD") and at.touches("FIGURES"):
        is_class = is_usual_class(token.text + at.after.text) and at.before.means("FIGURES")
        return ODD if is_class or token.text == "M" else USUAL
    return ODD if token.means("MIN", "MAX", "REFERENCE", "DIAMETER", "DEPTH") and token.text != "DP" else USUAL


def word_term(_at: Place, _token: Token) -> Weight:
    return POSSIBLE
