"""Parses a text to the sizes that it states."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from types import ModuleType
from typing import Any

from dimtol.model.callout import Callout, Kind, Layout
from dimtol.model.errors import NotationError
from dimtol.model.numbers import as_decimal
from dimtol.notation.chart import Chart, Derivation, Fault, Token
from dimtol.notation.normalise import normalise
from dimtol.notation.sizes.building import amounts, readings, sizes, threads, tolerances
from dimtol.notation.sizes.callout_builder import callouts_of
from dimtol.notation.sizes.designations import DesignationError, is_designation
from dimtol.notation.sizes.evidence import amounts as weigh_amounts
from dimtol.notation.sizes.evidence import counts as weigh_counts
from dimtol.notation.sizes.evidence import designations as weigh_designations
from dimtol.notation.sizes.evidence import leftovers as weigh_leftovers
from dimtol.notation.sizes.evidence import readings as weigh_readings
from dimtol.notation.sizes.evidence import remarks as weigh_remarks
from dimtol.notation.sizes.evidence import sizes as weigh_sizes
from dimtol.notation.sizes.evidence import threads as weigh_threads
from dimtol.notation.sizes.evidence import tolerances as weigh_tolerances
from dimtol.notation.sizes.evidence.scale import MISTAKE, NEVER, NOT_UNDERSTOOD, SIZE, UNCLEAR, USUAL, Evidence, Place
from dimtol.notation.sizes.lexer import grammar, tokens_of
from dimtol.notation.sizes.parts import Draft, MisreadError, Phrase, Reading
from dimtol.notation.words import cached_by_words

# The longest hole callouts have about 200 characters and 60 tokens. More than this is prose.
_LONGEST_TEXT = 600
_MOST_TOKENS = 100
_PLAIN = re.compile(r"(?P<before>[ØR-]?)(?P<number>[0-9]{1,9}|[0-9]{0,9}[.,][0-9]{1,16})(?P<after>°?)")
_PLAIN_KINDS = {"Ø": Kind.DIAMETER, "R": Kind.RADIUS, "°": Kind.ANGLE}
_TOO_FAR = 500  # times the number: 1,250 that measures so much more may be in thousands
_LAST_RESORTS = ("doubted", "stray_tolerance")
_KEPT_WHOLE = ("closed", "straight_spline")  # These lines may go into a note as they are written.


def _functions(*modules: ModuleType) -> dict[str, Callable[..., Any]]:
    named = ((name, value, module) for module in modules for name, value in vars(module).items())
    return {name: value for name, value, module in named if getattr(value, "__module__", "") == module.__name__}


BUILDERS = _functions(amounts, tolerances, threads, sizes, readings)
WEIGHERS = _functions(
    weigh_amounts,
    weigh_tolerances,
    weigh_threads,
    weigh_sizes,
    weigh_counts,
    weigh_readings,
    weigh_remarks,
    weigh_designations,
    weigh_leftovers,
)


def parse_sizes(
    text: str, *, on_sheet: bool = False, measured: Decimal | None = None, kind: Kind = Kind.LINEAR
) -> tuple[Callout, ...]:
    """Return every size in the text, in the written order. What is not understood is in their `doubt`.

    Raises NotationError if there is no size, a mistake, or two readings that nothing decides between. What a dimension
    `measured`, and its `kind`, settle what the text leaves open: whether `3×Ø20` has a count or a width.
    """
    return _plain(text, measured) or _parsed(text, Evidence(measured, kind, on_sheet))


def _plain(text: str, measured: Decimal | None) -> tuple[Callout, ...]:
    """Four callouts in five are a number with one sign at most. They have one reading, and need no chart."""
    match = _PLAIN.fullmatch(text)
    if match is None or (match["before"] and match["after"]):
        return ()
    value, sign = as_decimal(match["number"]), match["before"] or match["after"]
    if (measured is not None and abs(measured) > value * _TOO_FAR) or (sign == "-" and not value):
        return ()
    kind, symbol = _PLAIN_KINDS.get(sign, Kind.LINEAR), sign if sign in "ØR" else ""
    return (Callout(text, kind, -value if sign == "-" else value, symbol=symbol, decimal_comma="," in text),)


@cached_by_words
def _parsed(text: str, evidence: Evidence) -> tuple[Callout, ...]:
    text = normalise(text)
    shown = text.replace("\n", " ")
    try:
        reading = _chosen(text, evidence)
        if reading.sizes:
            return callouts_of(reading)
    except MisreadError as error:
        shown = shown[:_LONGEST_TEXT]
        raise NotationError(error.reason, shown, min(error.position or 0, len(shown))) from None
    if _designations(reading):
        raise DesignationError("a designation, whose own standard gives the limits", shown, 0)
    raise NotationError("no size found", shown, 0)


@cached_by_words
def designation_in(text: str) -> str:
    """Return the designation that a text is or holds, such as `DIN 509-E0.6×0.3`, or nothing."""
    try:
        reading = _chosen(normalise(text), Evidence(on_sheet=True))
    except MisreadError:
        return ""
    return " ".join(phrase.text for phrase in _designations(reading))


def _designations(reading: Reading) -> list[Phrase]:
    return [phrase for phrase in reading.phrases if phrase.name == "designation" and is_designation(phrase.tokens)]


def _chosen(text: str, evidence: Evidence) -> Reading:
    tokens = tokens_of(text[:_LONGEST_TEXT])
    if len(text) > _LONGEST_TEXT or len(tokens) > _MOST_TOKENS:
        raise MisreadError("too long for a size")
    # Most callouts are understood, and are read in half the time if what could be wrong with them is left aside.
    for without in (_LAST_RESORTS, ()):
        chart = Chart(grammar(), tokens, _Judge(tokens, evidence, with_mistakes=not without), without)
        found = chart.derive("start", 0)
        if found and found[0].weight < NOT_UNDERSTOOD:
            break
    if not found:
        furthest = max(chart.derive("callout", 0), key=lambda derivation: derivation.end)
        raise (
            MisreadError(*furthest.fault) if furthest.value is None and furthest.fault else _stuck(tokens, furthest.end)
        )
    best = found[0]
    mistake = next((each.fault for each in found if each.value is None), None)
    if mistake and (best.value is None or (not best.value.sizes and best.weight >= NOT_UNDERSTOOD)):
        raise MisreadError(*mistake)
    rivals = [other for other in found[1:] if other.value and (best.fault or other.weight == best.weight)]
    if best.fault or rivals:
        _refuse_rivals(best, rivals)
    reading: Reading = best.value
    return reading


def _refuse_rivals(best: Derivation, rivals: Sequence[Derivation]) -> None:
    """Raise if the best reading is unclear, or no better than one with other sizes."""
    if any(phrase.name == "not_understood" for phrase in best.value.phrases) and not best.fault:
        return  # It is reported as unsure anyway.
    meant = {tuple(callout.text for callout in callouts): callouts for callouts in reversed(_built((best, *rivals)))}
    first, *others = [" with ".join(map(_described, callouts)) for callouts in reversed(meant.values())] or [""]
    position = best.fault.position if best.fault else 0
    if others:
        raise MisreadError(f"this could be {first}, or {others[0]}", position)
    if best.fault:
        raise MisreadError(f"this could be {first}, but also a code; write it out", position)


def _built(derivations: Sequence[Derivation]) -> list[tuple[Callout, ...]]:
    found = []
    for derivation in derivations:
        with suppress(MisreadError):
            found.append(callouts_of(derivation.value) if derivation.value.sizes else ())
    return list(filter(None, found))


def _described(callout: Callout) -> str:
    if callout.layout is Layout.RANGE:
        return f"the range {callout.text}"
    return f"{callout.text} {callout.note.replace('x', '×')}" if any(map(str.isdigit, callout.note)) else callout.text


class _Judge:
    """Weighs and builds one line of the grammar."""

    def __init__(self, tokens: Sequence[Token], evidence: Evidence, with_mistakes: bool) -> None:
        self._with_mistakes = with_mistakes
        self._tokens = tokens
        self._evidence = evidence

    def __call__(
        self, alias: str, children: list[Any], bounds: list[int], kept: Sequence[int | None]
    ) -> Derivation | None:
        start, end = bounds[0], bounds[-1]
        weigh, build = WEIGHERS.get(alias), BUILDERS.get(alias)
        try:
            weight = weigh(Place(self._tokens, start, end, bounds, kept, self._evidence), *children) if weigh else USUAL
            if weight is NEVER:
                return None
            value = build(*children) if build else Phrase(alias, tuple(self._tokens[start:end]))
        except MisreadError as error:
            position = self._tokens[start].start if error.position is None else error.position
            return Derivation(end, None, MISTAKE, Fault(error.reason, position)) if self._with_mistakes else None
        if value is None:
            return None
        if alias in _KEPT_WHOLE:
            value = value._replace(tokens=tuple(self._tokens[start:end]))
        fault = Fault("unclear", self._tokens[start].start) if weight is UNCLEAR else None
        weight = SIZE if fault else weight
        if children and isinstance(children[0], Reading) and isinstance(value, Reading):
            weight += SIZE * sum(isinstance(child, Draft) for child in children)
        return Derivation(end, value, weight, fault)


def _stuck(tokens: Sequence[Token], reached: int) -> MisreadError:
    """Say why no reading gets past the token at this index."""
    token = tokens[reached]
    if token.means("PLUS_MINUS_SIGN"):
        return MisreadError("a number is expected after ±", tokens[reached + 1].start)
    reasons = {
        "+": "a number is expected after this sign",
        "⟦": "a stack holds two deviations, two limits or two classes",
        "(": "a closing bracket is expected, or what stands in the brackets cannot be read",
    }
    return MisreadError(reasons.get(token.text, "this does not belong to the size before it"), token.start)
