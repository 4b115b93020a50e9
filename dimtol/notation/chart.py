"""Finds every way in which a grammar derives a row of tokens, and keeps the likeliest.

lark reads and checks the grammar. Its Earley parser gives a token one type, and builds the whole forest before anything
is judged. Here a token has all its meanings at once, and what makes no sense is dropped as soon as it is built.
"""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from types import FunctionType, ModuleType
from typing import Any, NamedTuple

from dimtol.notation.grammar_rules import Alternative, Grammar

# Of the derivations of one rule over the same tokens, no more than these are followed up.
_KEPT = 4


@dataclass(slots=True, eq=False)
class Token:
    text: str
    kinds: frozenset[str]
    """The terminals that it can stand for."""
    start: int
    spaced: bool = False
    """A blank stands before it."""

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def means(self, *kinds: str) -> bool:
        return not self.kinds.isdisjoint(kinds)


class Fault(NamedTuple):
    """Why a derivation cannot be accepted, and at which character."""

    reason: str
    position: int


class Derivation(NamedTuple):
    end: int
    """The index of the token after it."""
    value: Any
    """None where a fault has left nothing to build."""
    weight: int = 0
    fault: Fault | None = None


Judge = Callable[[str, list[Any], list[int], Sequence[int | None]], Derivation | None]
"""Takes an alias, its children, the token at which each symbol starts and the last ends, and each child's symbol."""


def functions_of(*modules: ModuleType) -> dict[str, Callable[..., Any]]:
    """Return the public functions that these modules define, for a judge to look up by a line's alias."""
    return {
        name: value
        for module in modules
        for name, value in vars(module).items()
        if isinstance(value, FunctionType) and value.__module__ == module.__name__ and not name.startswith("_")
    }


class Chart:
    """The derivations of each rule from each token on. A rule may start with itself, but not through another."""

    def __init__(self, grammar: Grammar, tokens: Sequence[Token], judge: Judge, without: Container[str] = ()) -> None:
        """Lines of the grammar whose alias is in `without` are not tried."""
        self._without = without
        self._judge = judge
        self._grammar = grammar
        self._kinds = [*(token.kinds for token in tokens), frozenset[str]()]
        self._present = frozenset[str]().union(*self._kinds)
        self._known: list[dict[str, Sequence[Derivation]]] = [
            dict.fromkeys(token.kinds, (Derivation(end, token),)) for end, token in enumerate(tokens, 1)
        ]
        self._known.append({})

    def derive(self, symbol: str, start: int) -> Sequence[Derivation]:
        """Return the derivations from this token on: the shortest first, and of one length the lightest first."""
        known = self._known[start]
        if symbol not in known:
            fresh = self._grammar.starting(symbol, self._kinds[start])
            known[symbol] = self._grown(symbol, start, fresh) if fresh else ()
        return known[symbol]

    def _grown(self, rule: str, start: int, fresh: list[Alternative]) -> list[Derivation]:
        waiting: dict[int, list[Derivation]] = {}
        for alternative in fresh:
            if alternative.needs <= self._present:
                for first in self.derive(alternative.symbols[0], start):
                    self._complete(alternative, start, [first], waiting)
        found: list[Derivation] = []
        while waiting:
            for first in _lightest(waiting.pop(min(waiting))):
                found.append(first)
                for alternative in self._grammar.lengthening(rule, self._kinds[first.end]):
                    if alternative.needs <= self._present and alternative.alias not in self._without:
                        self._complete(alternative, start, [first], waiting)
        return found

    def _complete(
        self, alternative: Alternative, start: int, parts: list[Derivation], found: dict[int, list[Derivation]]
    ) -> None:
        end = parts[-1].end
        if len(parts) < len(alternative.symbols):
            symbol, known = alternative.symbols[len(parts)], self._known[end]
            for part in known[symbol] if symbol in known else self.derive(symbol, end):
                self._complete(alternative, start, [*parts, part], found)
            return
        weight, fault, mistakes = 0, None, 0
        for part in parts:
            weight += part.weight
            mistakes += part.value is None
            if part.fault and (fault is None or part.value is None):
                fault = part.fault
        if mistakes:
            if mistakes == 1:  # One is enough to report, and following up more would take cubic time.
                found.setdefault(end, []).append(Derivation(end, None, weight, fault))
            return
        own: Derivation | None
        children = [None if index is None else parts[index].value for index in alternative.children]
        if alternative.alias:
            starts = [start] + [part.end for part in parts]
            own = self._judge(alternative.alias, children, starts, alternative.children)
        else:
            own = Derivation(end, children[-1] if children else parts[0].value)
        if own:
            fault = own.fault if own.value is None else fault or own.fault
            found.setdefault(end, []).append(Derivation(end, own.value, weight + own.weight, fault))


def _lightest(derivations: list[Derivation]) -> list[Derivation]:
    if len(derivations) == 1:
        return derivations
    kept: list[Derivation] = []
    for derivation in sorted(derivations, key=lambda each: each.weight):
        if len(kept) < _KEPT and not any(derivation.value == other.value for other in kept):
            kept.append(derivation)
    return kept
