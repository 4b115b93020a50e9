"""The rules of an ambiguous grammar as plain data, for `chart`. lark is loaded only when the grammar has changed."""

import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from dimtol.notation.grammar_files import BUILT, kept


class Alternative(NamedTuple):
    """One line of a grammar, with one choice of its optional parts."""

    rule: str
    alias: str
    symbols: tuple[str, ...]
    children: tuple[int | None, ...]
    """The symbols that are passed on: not quoted signs, nor names with a leading _. None is an absent [option]."""
    terminals: frozenset[str]


Choices = Mapping[str, tuple[list[Alternative], list[Alternative]]]
"""For each rule, the alternatives that start afresh, and those that lengthen a derivation of the same rule."""


class Grammar:
    def __init__(self, path: Path) -> None:
        built = kept(BUILT / f"{path.stem}.rules", (path, Path(__file__)), lambda: _compiled(path))
        alternatives, self._literals, patterns = built
        self.alternatives = [Alternative(*alternative) for alternative in alternatives]
        self._patterns = [(name, re.compile(pattern, re.ASCII)) for name, pattern in patterns]
        self.terminals = lru_cache(maxsize=4096)(self._terminals)
        self.choices = lru_cache(maxsize=1024)(self._choices)

    def _terminals(self, text: str) -> frozenset[str]:
        """Return the terminals that the text spells."""
        matching = (name for name, pattern in self._patterns if pattern.fullmatch(text))
        return frozenset((*self._literals.get(text, ()), *matching))

    def _choices(self, kinds: frozenset[str]) -> Choices:
        """Return the alternatives that tokens of these kinds can complete. A plain number leaves a few dozen."""
        usable = [each for each in self.alternatives if each.terminals <= kinds]
        derived, known = set(kinds), 0
        while len(derived) > known:
            known = len(derived)
            derived.update([each.rule for each in usable if derived.issuperset(each.symbols)])
        choices: dict[str, tuple[list[Alternative], list[Alternative]]] = {}
        for each in usable:
            if derived.issuperset(each.symbols):
                choices.setdefault(each.rule, ([], []))[each.symbols[0] == each.rule].append(each)
        return choices


def _compiled(path: Path) -> tuple[list[tuple[Any, ...]], dict[str, list[str]], list[tuple[str, str]]]:
    from lark import Lark

    grammar = Lark.open(str(path), parser="earley", lexer="basic", maybe_placeholders=True)
    literals: dict[str, list[str]] = {}
    patterns = []
    for terminal in grammar.terminals:
        if terminal.pattern.type == "str":
            literals.setdefault(str(terminal.pattern.value), []).append(str(terminal.name))
        else:
            patterns.append((str(terminal.name), str(terminal.pattern.to_regexp())))
    return [_alternative(rule) for rule in grammar.rules], literals, patterns


def _alternative(rule: Any) -> tuple[Any, ...]:
    symbols = tuple(str(symbol.name) for symbol in rule.expansion)
    indices = iter(range(len(symbols)))
    slots = [None if absent else next(indices) for absent in rule.options.empty_indices] or list(indices)
    hidden = [getattr(symbol, "filter_out", False) or symbol.name.startswith("_") for symbol in rule.expansion]
    children = tuple(index for index in slots if index is None or not hidden[index])
    terminals = frozenset(str(symbol.name) for symbol in rule.expansion if symbol.is_term)
    return str(rule.origin.name), str(rule.alias or ""), symbols, children, terminals
