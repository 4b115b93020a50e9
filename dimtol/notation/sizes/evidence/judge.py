"""Weighs and builds each line of the grammar that matches."""

from collections.abc import Sequence
from typing import Any

from dimtol.notation.chart import Derivation, Fault, Token, functions_of
from dimtol.notation.sizes.building import BUILDERS
from dimtol.notation.sizes.evidence import (
    amount_weights,
    count_weights,
    designation_weights,
    leftover_weights,
    reading_weights,
    remark_weights,
    size_weights,
    thread_weights,
    tolerance_weights,
)
from dimtol.notation.sizes.evidence.scale import MISTAKE, NEVER, SIZE, UNCLEAR, USUAL, Evidence, Place
from dimtol.notation.sizes.parts import Draft, MisreadError, Phrase, Reading

WEIGHERS = functions_of(
    amount_weights,
    tolerance_weights,
    thread_weights,
    size_weights,
    count_weights,
    reading_weights,
    remark_weights,
    designation_weights,
    leftover_weights,
)
_KEPT_WHOLE = ("closed", "straight_spline")  # These lines may go into a note as they are written.


class LineJudge:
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
