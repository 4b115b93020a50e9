"""Reads one line of a general tolerance note into terms, by the rules of `grammar/notes.lark`."""

from collections.abc import Container, Sequence
from contextlib import suppress
from copy import copy
from functools import cache

from lark import Token, Tree, UnexpectedToken
from lark.parsers.lalr_interactive_parser import InteractiveParser

from dimtol.notation.normalise import LOOK_ALIKES
from dimtol.notation.notes.note_lexer import PUNCTUATION, Lexeme, evened, lexemes
from dimtol.notation.notes.term_builder import TermBuilder
from dimtol.notation.notes.terms import ALONE, ClassName, Term, Word
from dimtol.notation.parsers import parser
from dimtol.notation.words import cached_by_words

_LONGEST_TERM = 32  # in lexemes
_END = "$END"


class _State:
    """A state of the parser. It remembers where each terminal leads, since asking lark is slow."""

    def __init__(self, reader: InteractiveParser) -> None:
        self.reader = reader
        self.choices: Container[str] = reader.choices()  # type: ignore[no-untyped-call]
        self._next: dict[str, tuple[str, _State] | None] = {}

    def after(self, name: str) -> "tuple[str, _State] | None":
        """Return the terminal as the grammar spells it, and the state that follows. None if it does not fit."""
        if name not in self._next:
            self._next[name] = None
            if (terminal := name if name in self.choices else f"_{name}") in self.choices:
                reader = self.fork()
                with suppress(UnexpectedToken):
                    reader.feed_token(Token(terminal, ""))
                    stack = tuple(reader.parser_state.state_stack)
                    self._next[name] = terminal, _STATES.setdefault(stack, _State(reader))
        return self._next[name]

    def fork(self) -> InteractiveParser:
        return copy(self.reader)


_STATES: dict[tuple[object, ...], _State] = {}
_Run = tuple[tuple[str, Lexeme], ...]
"""Lexemes, each with the terminal that it is taken for."""


@cached_by_words
def note_terms(line: str) -> tuple[Term, ...]:
    """Return the terms of any line. What is not understood is among them, as `Word.UNKNOWN`."""
    text = evened(line)
    found = lexemes(text)
    terms: list[Term] = []
    index = 0
    while index < len(found):
        for length, run in reversed(_runs(found[index : index + _LONGEST_TERM])):
            if (built := _built(run, text)) is not None:
                terms += built
                index += length
                break
        else:
            terms += _alone(found[index])
            index += 1
    return tuple(terms)


def _alone(lexeme: Lexeme) -> tuple[Term, ...]:
    if lexeme.meaning == "unknown" and "LETTERS" in lexeme.terminals:
        return (ClassName(lexeme.text.translate(LOOK_ALIKES)),)
    return ALONE.get(lexeme.meaning, (Word.UNKNOWN,))


def _runs(line: Sequence[Lexeme]) -> list[tuple[int, _Run]]:
    """Each opening of the line that fits a rule, with its length. The longest and likeliest is last."""
    attempts: dict[_State, _Run] = {_start(): ()}
    runs: list[tuple[int, _Run]] = []
    for length, lexeme in enumerate(line, 1):
        # Two attempts in the same state go on alike, so the likelier is enough.
        moved: dict[_State, _Run] = {}
        for state, run in attempts.items():
            for terminal, further in filter(None, map(state.after, lexeme.terminals)):
                moved.setdefault(further, (*run, (terminal, lexeme)))
        runs += ((length, run) for state, run in reversed(moved.items()) if _END in state.choices)
        for state, run in attempts.items() if PUNCTUATION in lexeme.terminals and length > 1 else ():
            moved.setdefault(state, run)
        if not (attempts := moved):
            break
    return runs


def _built(run: _Run, text: str) -> list[Term] | None:
    """None where the run is no whole term after all."""
    reader = _start().fork()
    try:
        for terminal, lexeme in run:
            reader.feed_token(Token(terminal, lexeme.text, start_pos=lexeme.start, end_pos=lexeme.end))
        tree: Tree[Token] = reader.feed_token(Token(_END, ""))
    except UnexpectedToken:
        return None
    built = TermBuilder(text).transform(tree)
    return built if built is None or isinstance(built, list) else [built]


@cache
def _start() -> _State:
    return _State(parser("notes").parse_interactive(""))
