"""Weighs what no line of the grammar explains. It leaves the sizes unsure, unless it is a plain mistake."""

from dimtol.notation.chart import Token
from dimtol.notation.sizes.evidence.scale import (
    NEVER,
    NOT_UNDERSTOOD,
    ODD,
    POSSIBLE,
    RARE,
    USUAL,
    Place,
    Weight,
)
from dimtol.notation.sizes.parts import MisreadError, Phrase, Reading


def doubted(at: Place, reading: Reading, unknown: Phrase) -> Weight:
    token = unknown.tokens[0]
    if token.means("FIGURES"):
        return _as_unexplained_number(at, reading, unknown)
    if token.means("CLASS_LETTERS"):
        check_letters(at, reading, token)
    if token.means("MIN", "MAX") and at.child(1, -1).means("FIGURES") and not reading.has_thread:
        if not (reading.last and reading.last.toleranced):
            raise MisreadError("cannot tell which size this limit belongs to", token.start)
        if at.after.means("END"):
            raise MisreadError("a size has either a tolerance or a single limit", token.start)
    # Of two things that could be the unknown one, R10 and M8 are rather sizes.
    return NOT_UNDERSTOOD + (RARE if token.means("SYMBOL") or token.text == "M" else USUAL)


def _as_unexplained_number(at: Place, reading: Reading, unknown: Phrase) -> Weight:
    goes_on = at.after.means("PARTING") or (at.after.means("CLASS_LETTERS") and at.child(1, 2).means("FIGURES"))
    if reading.last is None and (at.child(1, -1).means("SYMBOL") or goes_on):
        return NEVER  # It is the size, whatever is wrong with the rest.
    follows_size = reading.last is not None and all(phrase.name == "punctuation" for phrase in reading.trailing)
    if follows_size or (at.after.means("FIGURES") and len(unknown.tokens) == 1):
        raise MisreadError("cannot tell what this number is; a deviation needs its sign", unknown.tokens[0].start)
    return NOT_UNDERSTOOD + (POSSIBLE if reading.last else ODD)


def stray_tolerance(at: Place, *_: object) -> Weight:
    raise MisreadError("cannot tell which size this tolerance belongs to", at.child(1).start)


def check_joint(at: Place, joint: Token) -> None:
    """Raise if the dash or slash after a size leads nowhere, as in Ø30 H7/."""
    if at.after.means("END") or (at.after.means("LETTER") and at.row[at.end + 1].means("END")):
        raise MisreadError("something is missing after this sign", joint.start)


def check_letters(at: Place, reading: Reading, letters: Token) -> None:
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
