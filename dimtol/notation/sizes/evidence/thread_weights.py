"""Weighs the readings of a thread: whether it is one, and whether a number is its pitch or its depth."""

from decimal import Decimal

from dimtol.notation.chart import Token
from dimtol.notation.sizes.evidence.scale import CERTAIN, LIKELY, NEVER, ODD, POSSIBLE, USUAL, Place, Weight, usual_if
from dimtol.notation.sizes.parts import Amount, Draft, Phrase
from dimtol.standards.iso965 import coarse_pitch, is_standard_pitch

# No metric thread is coarser than M1×0.25 or has a pitch over 8, so a greater number after × is its length.
_COARSEST_PITCH_RATIO = Decimal("0.25")
_COARSEST_PITCH = Decimal(8)
_LARGEST_THREAD = 1000
_LARGEST_INCH_THREAD = 6
_THREADS_PER_INCH = range(4, 91)
# Without # or a series, only these cannot be a size and its deviation.
_NUMBERED_THREADS = ("0-80", "2-56", "3-48", "4-40", "5-40", "5-32", "6-32", "6-40", "8-32", "8-36", "10-24", "10-32")
_LARGEST_NUMBERED = 12
_PIPE_PITCHES = ("8", "11", "11.5", "14", "18", "19", "27", "28")


def metric_thread(_at: Place, diameter: Amount) -> Weight:
    return usual_if(Decimal("0.3") <= diameter.value < _LARGEST_THREAD and "/" not in diameter.text)


def named_pitch(at: Place, size: Draft, written: Amount) -> Weight:
    is_pitch = 0 < written.value <= min(size.amount.value * _COARSEST_PITCH_RATIO, _COARSEST_PITCH)
    return usual_if(is_pitch and at.after.text not in ("°", "D"))


def pitch(at: Place, size: Draft, _times: Token, written: Amount) -> Weight:
    return named_pitch(at, size, written)


def dashed_pitch(at: Place, size: Draft, written: Amount) -> Weight:
    coarse = coarse_pitch(size.amount.value)
    is_minus = at.child(1, -1).spaced and not at.child(1).spaced
    if is_minus or not is_standard_pitch(written.value) or (coarse and written.value > coarse):
        return NEVER
    return named_pitch(at, size, written)


def iso_965(at: Place, *_: Token) -> Weight:
    if not at.tight:  # M10 - 6 H
        return usual_if(len(at.tokens) == 2 and at.before.text == "-" and at.after.means("END", "_LINE", "THROUGH"))
    return usual_if(not at.touches("FIGURES") or at.after.means("GRADE"))


def bolt(*_: object) -> Weight:
    return LIKELY


def series_thread(at: Place, size: Amount | Phrase, *rest: Amount | Token) -> Weight:
    """`25 un` and `25 NS` have a size and a harmless word."""
    is_also_harmless = at.row[at.end - 1].means("LINKING", "HARMLESS")
    is_too_fine = any(isinstance(part, Amount) and part.value > _THREADS_PER_INCH[-1] for part in rest)
    return NEVER if is_too_fine or (is_also_harmless and len(rest) < 2) else CERTAIN + LIKELY


def unified_thread(at: Place, size: Amount | Phrase, per_inch: Amount) -> Weight:
    if not per_inch.whole or int(per_inch.value) not in _THREADS_PER_INCH or at.after.text == "°":
        return NEVER
    if isinstance(size, Phrase):
        return CERTAIN
    is_called = (at.before.means("THREAD") or at.after.means("THREAD")) and not _follows_thread(at)
    if at.child(1).text != "-":
        return CERTAIN if is_called and "/" in size.text else NEVER
    if is_called and size.whole and size.value <= _LARGEST_NUMBERED and per_inch.value >= max(8, 2 * int(size.value)):
        return CERTAIN  # 12-24 TAP
    if size.value >= _LARGEST_INCH_THREAD * 2:
        return NEVER
    decimals = len(size.text.partition(".")[2])
    is_inch = decimals >= 3 or size.text[0] == "." or at.child(1, -1).text == '"'  # .250-20, .50-13, 1"-8
    is_inch = is_inch and per_inch.value >= 8 and size.value < 2
    return CERTAIN if "/" in size.text or is_inch or f"{size.text}-{per_inch.text}" in _NUMBERED_THREADS else NEVER


def called_thread(at: Place, size: Amount | Phrase, _word: Token) -> Weight:
    """After a thread, 1/2 THREAD is its length."""
    is_fraction = isinstance(size, Amount) and "/" in size.text
    is_length = _follows_thread(at) or at.after.means("DEPTH", "NAME", "MIN", "MAX", "SLOT", "HOLE", "PITCH_CIRCLE")
    return usual_if(is_fraction and not is_length and at.before.means("START", "TIMES"))


def _follows_thread(at: Place) -> bool:
    return any(token.text == "M" or token.means("THREAD_SERIES", "DASH") for token in at.row[: at.start])


def numbered_size(at: Place, *_: Token) -> Weight:
    return usual_if(len(at.tokens[0].text) <= len("No.") and int(at.tokens[1].text) <= _LARGEST_NUMBERED)


def letter_last(at: Place, size: Amount | Phrase, letter: Token) -> Weight:
    is_inch = isinstance(size, Amount) and ("/" in size.text or at.child(1, -1).text == '"')
    return usual_if(is_inch and letter.text in ("G", "W") and not at.after.means("FIGURES", "TIMES"))


def pipe_thread(at: Place, form: Token, size: Amount | Phrase) -> Weight:
    if isinstance(size, Phrase):
        return NEVER
    is_inch = "/" in size.text or at.row[at.end - 1].text == '"'
    if form.means("THREAD_LETTER"):  # G3 to G6 are classes, and RC4 is a fit.
        return LIKELY if is_inch else usual_if(form.text == "G" and size.text in ("1", "2") and at.after.text != "/")
    is_conduit = form.text.upper() == "PG"
    return USUAL if is_inch or is_conduit else POSSIBLE if size.whole and size.value <= _LARGEST_INCH_THREAD else NEVER


def power_thread(at: Place, *_: object) -> Weight:
    """W 40×2×30 is a spline, and W20×30 a width."""
    is_whitworth = at.tokens[0].text == "W"
    return NEVER if is_whitworth and not any(token.text == "/" for token in at.tokens) else LIKELY


def thread_detail(at: Place, *_: object) -> Weight:
    return ODD if at.touches("FIGURES") else USUAL


def pipe_pitch(_at: Place, _thread: Phrase, per_inch: Amount) -> Weight:
    return usual_if(per_inch.text in _PIPE_PITCHES)
