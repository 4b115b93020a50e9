"""Takes the lightest reading of a callout, or says why none can be taken."""

from collections.abc import Sequence
from contextlib import suppress

from dimtol.model.callout import Callout, Layout
from dimtol.notation.chart import Chart, Derivation, Token
from dimtol.notation.sizes.callout_builder import callouts_of
from dimtol.notation.sizes.evidence.judge import LineJudge
from dimtol.notation.sizes.evidence.scale import NOT_UNDERSTOOD, Evidence
from dimtol.notation.sizes.parts import MisreadError, Reading
from dimtol.notation.sizes.size_lexer import grammar, tokens_of

# The longest hole callouts have about 200 characters and 60 tokens. More than this is prose.
LONGEST_TEXT = 600
_MOST_TOKENS = 100
_LAST_RESORTS = ("doubted", "stray_tolerance")


def chosen_reading(text: str, evidence: Evidence) -> Reading:
    """Return the lightest reading of a normalised text. Raises MisreadError for a mistake, or for a tie."""
    tokens = tokens_of(text[:LONGEST_TEXT])
    if len(text) > LONGEST_TEXT or len(tokens) > _MOST_TOKENS:
        raise MisreadError("too long for a size")
    # Most callouts are understood, and are read in half the time if what could be wrong with them is left aside.
    for without in (_LAST_RESORTS, ()):
        chart = Chart(grammar(), tokens, LineJudge(tokens, evidence, with_mistakes=not without), without)
        found = chart.derive("start", 0)
        if found and found[0].weight < NOT_UNDERSTOOD:
            break
    if not found:
        furthest = max(chart.derive("callout", 0), key=lambda derivation: derivation.end)
        if furthest.value is None and furthest.fault:
            raise MisreadError(*furthest.fault)
        raise _stuck(tokens, furthest.end)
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
    first, *others = _meanings((best, *rivals)) or [""]
    position = best.fault.position if best.fault else 0
    if others:
        raise MisreadError(f"this could be {first}, or {others[0]}", position)
    if best.fault:
        raise MisreadError(f"this could be {first}, but also a code; write it out", position)


def _meanings(derivations: Sequence[Derivation]) -> list[str]:
    """Return each reading in words. Those that differ only in their notes are one."""
    found: dict[tuple[str, ...], str] = {}
    for derivation in derivations:
        with suppress(MisreadError):
            if derivation.value.sizes:
                callouts = callouts_of(derivation.value)
                found.setdefault(tuple(each.text for each in callouts), " with ".join(map(_described, callouts)))
    return list(found.values())


def _described(callout: Callout) -> str:
    if callout.layout is Layout.RANGE:
        return f"the range {callout.text}"
    return f"{callout.text} {callout.note.replace('x', '×')}" if any(map(str.isdigit, callout.note)) else callout.text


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
