"""Reads one line of a general tolerance note into terms, by the rules of `grammar/notes.lark`."""

from collections.abc import Container, Sequence
from functools import cache
from typing import NamedTuple

from lark import Token, Tree, UnexpectedToken
from lark.parsers.lalr_interactive_parser import InteractiveParser

from dimtol.notation.normalise import LOOK_ALIKES
from dimtol.notation.notes.lexer import PUNCTUATION, Lexeme, evened, lexemes
from dimtol.notation.notes.term_builder import TermBuilder
from dimtol.notation.notes.terms import ALONE, ClassName, Term, Word
from dimtol.notation.parsers import parser
from dimtol.notation.words import cached_by_words

_LONGEST_TERM = 32  # in lexemes
_END = "$END"


class _Attempt(NamedTuple):
    parser: InteractiveParser
    tokens: tuple[Token, ...]


@cached_by_words
def note_terms(line: str) -> tuple[Term, ...]:
    """Return the terms of any line. What is not understood is among them, as `Word.UNKNOWN`."""
    text = evened(line)
    found = lexemes(text)
    terms: list[Term] = []
    index = 0
    while index < len(found):
        for length, tokens in reversed(_runs(found[index : index + _LONGEST_TERM])):
            if (built := _built(tokens, text)) is not None:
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


def _runs(line: Sequence[Lexeme]) -> list[tuple[int, tuple[Token, ...]]]:
    """Each opening of the line that fits a rule, with its length. The longest and likeliest is last."""
    attempts = [_Attempt(_start(), ())]
    runs: list[tuple[int, tuple[Token, ...]]] = []
    for length, lexeme in enumerate(line, 1):
        moved = [
            further for attempt in attempts for name in lexeme.terminals if (further := _fed(attempt, name, lexeme))
        ]
        runs += ((length, attempt.tokens) for attempt in reversed(moved) if _END in _choices(attempt.parser))
        if PUNCTUATION in lexeme.terminals and length > 1:
            moved += attempts
        # Two attempts in the same state go on alike, so the likelier is enough.
        states = {tuple(attempt.parser.parser_state.state_stack): attempt for attempt in reversed(moved)}
        if not (attempts := [attempt for attempt in moved if any(attempt is kept for kept in states.values())]):
            break
    return runs


def _fed(attempt: _Attempt, name: str, lexeme: Lexeme) -> _Attempt | None:
    choices = _choices(attempt.parser)
    terminal = name if name in choices else f"_{name}"
    if terminal not in choices:
        return None
    token = Token(terminal, lexeme.text, start_pos=lexeme.start, end_pos=lexeme.end)
    further = _fork(attempt.parser)
    try:
        further.feed_token(token)
    except UnexpectedToken:
        return None
    return _Attempt(further, (*attempt.tokens, token))


def _built(tokens: Sequence[Token], text: str) -> list[Term] | None:
    """None where the tokens are no whole term after all."""
    reader = _fork(_start())
    try:
        for token in tokens:
            reader.feed_token(token)
        tree: Tree[Token] = reader.feed_token(Token(_END, ""))
    except UnexpectedToken:
        return None
    built = TermBuilder(text).transform(tree)
    return built if built is None or isinstance(built, list) else [built]


def _choices(reader: InteractiveParser) -> Container[str]:
    return reader.choices()  # type: ignore[no-untyped-call, no-any-return]


def _fork(reader: InteractiveParser) -> InteractiveParser:
    return reader.copy(deepcopy_values=False)  # type: ignore[no-untyped-call, no-any-return]


@cache
def _start() -> InteractiveParser:
    return parser("notes").parse_interactive("")
