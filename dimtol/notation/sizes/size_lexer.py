"""Cuts a callout into numbers, signs and words, and gives each token every terminal that it can stand for."""

import re
from collections.abc import Iterator
from functools import cache

from dimtol.notation.chart import Token
from dimtol.notation.grammar_files import GRAMMARS
from dimtol.notation.grammar_rules import Grammar
from dimtol.notation.words import COMPANY, cached_by_words, glossary

_ATOM = re.compile(r"[0-9]+(?:[.,][0-9]+)*|\.{2,}|[.,][0-9]+(?:[.,][0-9]+)*|[<>]=|\*+|[^ ]")
_SHORTEST_PART = 3  # of a compound word
_LONGEST_COMPOUND = 40
_JOINTS = ("s", "n", "S", "N")  # between the parts of a compound, as in Sicherung-s-ring
_MEASURED = "RDdLltsbh"  # as in Lmin
_COMPOUNDING = frozenset(("de", "nl", "sv", COMPANY))


@cache
def grammar() -> Grammar:
    return Grammar(GRAMMARS / "sizes.lark")


def tokens_of(text: str) -> list[Token]:
    """Return the tokens of a normalised text, between one for its start and one for its end."""
    words = dict(_words(text)) if any(map(str.isalpha, text.replace("Ø", ""))) else {}
    tokens = [Token("", frozenset(("OPENING", "START")), 0)]
    while atom := _ATOM.search(text, tokens[-1].end):
        start, last = atom.start(), tokens[-1]
        if start == last.end and _has_full_stop(last, atom[0]):
            last.text += "."
            continue
        written = words.get(start) or atom[0]
        tokens.append(Token(written, _kinds(written), start, start > last.end))
    return [*tokens, Token("", frozenset(("END",)), len(text))]


def _has_full_stop(word: Token, after: str) -> bool:
    """Tell an abbreviation's full stop from a decimal point: `prof.120` is 120, but `DIA.250` is a quarter."""
    is_letter = word.means("LETTER", "SYMBOL") and not word.means("QUANTITY")
    if after[0] != "." or after[:2] == ".." or is_letter or not word.means("WORD"):
        return False
    digits = after[1:]
    is_english = word.text.isascii() and word.text.isupper() and "." not in word.text
    return not (digits.isdigit() and ((digits[0] == "0" and len(digits) > 1) or (is_english and len(digits) > 2)))


@cached_by_words
def _kinds(written: str) -> frozenset[str]:
    kinds = grammar().terminals(written)
    is_word = any(map(str.isalpha, written)) and written != "Ø"
    entries = glossary("sizes").entries(written)
    # A company's word has only the meanings that the company gives it.
    own = {entry for entry in entries if entry.language == COMPANY}
    kinds = (kinds - {"ABOUT"} if own else kinds) | {entry.meaning.upper() for entry in own or entries}
    return kinds | {"WORD"} if is_word else kinds or frozenset(("UNKNOWN",))


def _words(text: str) -> Iterator[tuple[int, str]]:
    """Yield the start and the spelling of each word or phrase."""
    for word in glossary("sizes").scan(text):
        written, next_to_digit = text[word.start : word.end], text[word.end : word.end + 1].isdigit()
        if word.entries:
            # The C of 45° C1 opens the next size, though °C is a phrase.
            is_false_phrase = "\n" in written or (next_to_digit and written[-2:-1] == " ")
            pieces = written.split() if is_false_phrase else [written]
        elif written[0] in _MEASURED and _kinds(written[1:]) & {"MIN", "MAX"}:
            pieces = [written[0], written[1:]]
        elif written.isalpha():
            pieces = _run_together(written) if next_to_digit or text[: word.start][-1:].isdigit() else []
            pieces = pieces or _compound(written, _COMPOUNDING) or [written]
        else:
            continue
        start = word.start
        for piece in pieces:
            start = text.index(piece, start)
            yield start, piece
            start += len(piece)


def _run_together(letters: str) -> list[str]:
    """Part what is typed with no blank beside a number: 8XM3, 6Hx20, 25mmH7, 6HTHRU, 12DPX."""
    if len(letters) == 2 and letters != "XX" and "x" in letters.lower():
        return list(letters)
    for cut in (1, 2, len(letters) - 1):
        head, tail = letters[:cut], letters[cut:]
        if tail and head and all(_kinds(piece) - {"WORD", "SHORT_WORD"} for piece in (head, tail)):
            is_sign = head in ("x", "X", "mm") or tail in ("x", "X")
            if is_sign or (head in ("H", "g") and len(letters) > 2 and glossary("sizes").meanings(tail)):
                return [head, tail]
    return []


def _compound(letters: str, languages: frozenset[str]) -> list[str]:
    """Return the known words of one language that make up a compound, or none."""
    if len(letters) > _LONGEST_COMPOUND:
        return []
    for cut in range(len(letters), _SHORTEST_PART - 1, -1):
        head = next(glossary("sizes").scan(letters[:cut]))
        shared = languages & {entry.language for entry in head.entries}
        # An Untermaß is no size below something.
        if not shared or head.end < cut or head.meanings & {"up_to", "above"}:
            continue
        if cut == len(letters):
            return [letters]
        if tail := _compound(letters[cut:], shared):
            return [letters[:cut], *tail]
        if letters[cut] in _JOINTS and (tail := _compound(letters[cut + 1 :], shared)):
            return [letters[:cut], letters[cut], *tail]
    return []
