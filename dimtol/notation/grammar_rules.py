"""The rules of an ambiguous grammar as plain data, for `chart`. lark is loaded only when the grammar has changed."""

import re
from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from dimtol.notation.grammar_files import BUILT, kept, stamp_of


class Alternative(NamedTuple):
    """One line of a grammar, with one choice of its optional parts."""

    rule: str
    alias: str
    symbols: tuple[str, ...]
    children: tuple[int | None, ...]
    """The symbols that are passed on: not quoted signs, nor names with a leading _. None is an absent [option]."""
    needs: frozenset[str]
    """Terminals without which it cannot match."""


class Grammar:
    def __init__(self, path: Path) -> None:
        built = kept(BUILT / f"{path.stem}.rules", stamp_of((path, Path(__file__))), lambda: _compiled(path))
        alternatives, self._openers, self._literals, patterns = built
        self.alternatives = [Alternative(*alternative) for alternative in alternatives]
        self._by_rule: dict[str, list[Alternative]] = {}
        for alternative in self.alternatives:
            self._by_rule.setdefault(alternative.rule, []).append(alternative)
        self._patterns = [(name, re.compile(pattern, re.ASCII)) for name, pattern in patterns]
        self.terminals = lru_cache(maxsize=4096)(self._terminals)
        self.starting = lru_cache(maxsize=16384)(self._starting)
        self.lengthening = lru_cache(maxsize=16384)(self._lengthening)

    def _terminals(self, text: str) -> frozenset[str]:
        """Return the terminals that the text spells."""
        matching = (name for name, pattern in self._patterns if pattern.fullmatch(text))
        return frozenset((*self._literals.get(text, ()), *matching))

    def _starting(self, rule: str, kinds: frozenset[str]) -> list[Alternative]:
        """Return the alternatives of a rule that can start with such a token, and not with the rule itself."""
        fresh = (each for each in self._by_rule.get(rule, ()) if each.symbols[0] != rule)
        return [each for each in fresh if not kinds.isdisjoint(self._openers[each.symbols[0]])]

    def _lengthening(self, rule: str, kinds: frozenset[str]) -> list[Alternative]:
        """Return the alternatives that can lengthen a derivation of the rule, where such a token follows it."""
        longer = (each for each in self._by_rule[rule] if each.symbols[0] == rule)
        return [each for each in longer if not kinds.isdisjoint(self._openers[each.symbols[1]])]


def _compiled(path: Path) -> tuple[Any, ...]:
    from lark import Lark

    grammar = Lark.open(str(path), parser="earley", lexer="basic", maybe_placeholders=True)
    literals: dict[str, list[str]] = {}
    patterns = []
    for terminal in grammar.terminals:
        if terminal.pattern.type == "str":
            literals.setdefault(str(terminal.pattern.value), []).append(str(terminal.name))
        else:
            patterns.append((str(terminal.name), str(terminal.pattern.to_regexp())))
    alternatives = [Alternative(*_alternative(rule)) for rule in grammar.rules]
    return list(map(tuple, _with_needs(alternatives))), _openers(alternatives), literals, patterns


def _openers(alternatives: list[Alternative]) -> dict[str, set[str]]:
    """Return for each symbol the terminals that it can start with."""
    found = {name: {name} & each.needs for each in alternatives for name in (each.rule, *each.symbols)}
    known = -1
    while known < (known := sum(map(len, found.values()))):
        for each in alternatives:
            found[each.rule] |= found[each.symbols[0]]
    return found


def _with_needs(alternatives: list[Alternative]) -> list[Alternative]:
    """Add to each alternative's own terminals those that every derivation of one of its rules has."""
    common: defaultdict[str, frozenset[str]] = defaultdict(frozenset)
    known = -1
    while known < (known := sum(len(each.needs) for each in alternatives)):
        for rule in {each.rule for each in alternatives}:
            fresh = (each.needs for each in alternatives if each.rule == rule != each.symbols[0])
            common[rule] = frozenset.intersection(*fresh)
        alternatives = [
            each._replace(needs=each.needs.union(*(common[name] for name in each.symbols))) for each in alternatives
        ]
    return alternatives


def _alternative(rule: Any) -> tuple[Any, ...]:
    symbols = tuple(str(symbol.name) for symbol in rule.expansion)
    indices = iter(range(len(symbols)))
    slots = [None if absent else next(indices) for absent in rule.options.empty_indices] or list(indices)
    hidden = [getattr(symbol, "filter_out", False) or symbol.name.startswith("_") for symbol in rule.expansion]
    children = tuple(index for index in slots if index is None or not hidden[index])
    terminals = frozenset(str(symbol.name) for symbol in rule.expansion if symbol.is_term)
    return str(rule.origin.name), str(rule.alias or ""), symbols, children, terminals
