"""Cuts a line of a note into numbers, signs and words, each with every terminal of the grammar that it can be."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from dimtol.notation.normalise import LOOK_ALIKES, normalise
from dimtol.notation.notes.terms import ALONE, CELL_BREAK
from dimtol.notation.parsers import parser
from dimtol.notation.words import Entry, Word, cached_by_words, glossary

PUNCTUATION = "PUNCTUATION"
"""The terminal of what the grammar steps over."""

_RESPELLED = {
    "<=": "≤",
    "=<": "≤",
    ">=": "≥",
    "÷": "~",
    "、": ",",
    "^": "/",
    "∓": "±",
    "±,": "±0,",
    "0·": "0.",
    "IS0": "ISO",
    "1SO": "ISO",
    "3D ": "",
}
_STACKS = str.maketrans("⟦⟧_", "   ")
_TWO_LETTERS = re.compile(r"[^\W\d_][. ]?[^\W\d_]|[^\x00-\u2fff]")
_DOTS = re.compile(r"\.{2,}")
_THOUSANDS = re.compile(r"(?<![\d.,])([1-9]\d?)[ ,'](000)\b")
# A stray blank: ±0. 2 and 27 68. Within a line, the point of `±1. 5` may end a sentence.
_BROKEN_NUMBER = re.compile(r"± ?0 ?[.,] ?\d|± ?\d ?[.,] ?\d+(?= ?(mm)?$)|(?<![\d.,])2 ?7 ?6 ?8(?!\d)", re.IGNORECASE)
_SECOND_UNIT = re.compile(r"\[[-±+\d\s.,x]*\]", re.IGNORECASE)
_CLASS_LETTERS = re.compile(r"([fmcvg]|sg)[hklr-u]?e?|[a-d][e-h]?|[e-hklr-u]", re.IGNORECASE)
_LETTER = "A-Za-zÀ-ÖÙ-žА-я"
_JOINERS = "-/.'" + CELL_BREAK  # the glossary steps over these
_STOPS = ";。!"
_DENOMINATORS = {"2", "4", "8", "16", "32", "64", "10", "100"}
_VARIABLES = frozenset("xXlLdDnN")
_SHORTEST_COMPOUND, _LONGEST_WORD = 7, 40
_SHORTEST_PART = 3  # of a compound word
_LONGEST_ABBREVIATION = 5
_CLEAR_LEAD = 3  # so many words of one language show what a line is written in


@dataclass(slots=True)
class Lexeme:
    text: str
    start: int
    terminals: list[str]
    meaning: str = "unknown"
    """A key of `ALONE`, for where it is in no rule."""
    is_word: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.text)


_NOTHING = Lexeme("", -1, [])


def evened(line: str) -> str:
    text = CELL_BREAK.join(normalise(normalise(cell).translate(_STACKS)) for cell in line.split(CELL_BREAK))
    for written, sign in _RESPELLED.items():
        text = text.replace(written, sign)
    text = _BROKEN_NUMBER.sub(lambda number: number[0].replace(" ", ""), _DOTS.sub("~", text))
    return _SECOND_UNIT.sub(" ", _THOUSANDS.sub(r"\1\2", text))


def lexemes(text: str) -> list[Lexeme]:
    """Return those of a line that has been evened."""
    found = [_notation(match) for match in _notation_pattern().finditer(text)]
    prose = _notation_pattern().sub(lambda match: "0" * len(match[0]), text)
    words = words_of(prose)
    languages = Counter(language for word in words for language in {entry.language for entry in word.entries})
    found += (_word(text[word.start : word.end], word, languages) for word in words)
    covered = {index for lexeme in found for index in range(lexeme.start, lexeme.end)}
    # A digit is left over where a number is longer than any that a drawing can mean, or in another script.
    found += (_sign(sign, index) for index, sign in enumerate(text) if index not in covered and sign != " ")
    found.sort(key=lambda lexeme: lexeme.start)
    for index in range(len(found)):
        _by_place(found, index)
    return found


def unknown_words(line: str) -> list[str]:
    """Return the words of a line that no word file lists. Chinese and Japanese characters are joined."""
    runs: list[Lexeme] = []
    for lexeme in lexemes(evened(line)):
        if lexeme.meaning == "unknown" and not set(lexeme.terminals) - {"ODD_LETTERS"}:
            if runs and runs[-1].end == lexeme.start:
                runs[-1].text += lexeme.text
            else:
                runs.append(lexeme)
    return [run.text for run in runs]


def meanings_in(text: str) -> frozenset[str]:
    """Return the meanings of all words in a text. Numbers and tags such as R18, which most texts are, have none."""
    return _meanings_in(text) if _TWO_LETTERS.search(text) else frozenset()


@cached_by_words
def _meanings_in(text: str) -> frozenset[str]:
    return frozenset(entry.meaning for word in words_of(text) for entry in word.entries)


@cached_by_words
def words_of(text: str) -> Sequence[Word]:
    """Return the words of a text, with compounds such as Winkeltoleranz in their parts."""
    words: list[Word] = []
    for word in glossary("notes").scan(text):
        may_be_compound = _SHORTEST_COMPOUND <= word.end - word.start <= _LONGEST_WORD
        parts = _parts(text[word.start : word.end], word.entries) if may_be_compound else ()
        words += [Word(word.start + start, word.start + end, entries) for start, end, entries in parts] or [word]
    return words


@cached_by_words
def _parts(word: str, entries: frozenset[Entry]) -> tuple[Word, ...]:
    whole = Word(0, len(word), entries)
    if not word.isalpha() or any("tolerance" in meaning for meaning in whole.meanings):
        return (whole,)
    for cut in range(len(word) - _SHORTEST_PART, _SHORTEST_PART - 1, -1):
        tail = _entries(word[cut:])
        # A stem takes in any ending, but not one that says "tolerance".
        if tail and (not entries or any(entry.meaning == "tolerance" for entry in tail)):
            head = _entries(word[:cut]) or _entries(word[:cut].lower().removesuffix("s"))
            if {entry.language for entry in head} & {entry.language for entry in tail}:
                return Word(0, cut, head), Word(cut, len(word), tail)
    return (whole,)


def _entries(word: str) -> frozenset[Entry]:
    """Only words that say something make compounds: the others are short, and would be found in anything."""
    if not glossary("notes").meanings(word):
        return frozenset()
    first, *others = glossary("notes").scan(word)
    return frozenset(entry for entry in first.entries if not others and (ALONE.get(entry.meaning) or len(word) > 4))


@cache
def _notation_pattern() -> re.Pattern[str]:
    """The grammar's patterns. None begins inside a word, at the comma of a list, or at the point of `T.1`."""
    terminals = sorted(
        (one for one in parser("notes").terminals if one.pattern.type == "re"), key=lambda t: -t.priority
    )
    patterns = {terminal.name: f"(?P<{terminal.name}>{terminal.pattern.to_regexp()})" for terminal in terminals}
    plain = [patterns.pop(name) for name in ("NUMBER", "STARS")]
    lettered = rf"(?:(?<![{_LETTER}])|(?=\.))(?!(?<=\d),)(?:{'|'.join(patterns.values())})(?![{_LETTER}\d])"
    return re.compile(rf"{lettered}|(?!(?<=[{_LETTER}])\.)(?:{'|'.join(plain)})")


@cache
def _signs() -> dict[str, str]:
    return {one.pattern.value: one.name.lstrip("_") for one in parser("notes").terminals if one.pattern.type == "str"}


def _notation(match: re.Match[str]) -> Lexeme:
    text, name = match[0], match.lastgroup or ""
    if name != "NUMBER":
        is_variable = text in ("x", "X", "х", "Х", "×")
        return Lexeme(
            text,
            match.start(),
            ["ODD_LETTERS", "VARIABLE"] * is_variable + [name],
            "filler" if is_variable else "unknown",
        )
    whole, _, decimals = text.partition(".")
    also = {
        "INTEGER": text.isdigit(),
        "COUNT": text in ("0", "1", "2", "3", "4"),
        "CODE": len(whole) > 2 and whole.isdigit() and len(decimals) < 3,
        "YEAR": len(text) == 4 and text.startswith(("19", "20")) and text.isdigit(),
        "ZERO": not text.strip("0.,"),
        "DENOMINATOR": text in _DENOMINATORS,
        "BY_2": text == "2",
        "HUNDRED": text == "100",
        "HALF": text in ("0.5", "0,5"),
    }
    return Lexeme(text, match.start(), [name, *(terminal for terminal, holds in also.items() if holds)])


def _word(text: str, word: Word, languages: Counter[str]) -> Lexeme:
    """Where languages differ on a word, it has the meaning of the one that most of its line is in."""
    if not word.entries and not text.isalpha():
        return _sign(text, word.start)
    lexeme = Lexeme(text, word.start, sorted(meaning.upper() for meaning in word.meanings), is_word=True)
    if word.entries:
        language = min((-languages[name], name != "en", name) for _, name in word.entries)[2]
        meanings = {entry.meaning for entry in word.entries if entry.language == language}
        lexeme.meaning = next((meaning for meaning in ALONE if meaning in meanings), "unknown")
        # A word that only happens to be spelt like one of another language must not narrow the note.
        is_stranger = languages[language] == 1 and max(languages.values()) >= _CLEAR_LEAD
        if is_stranger and ALONE.get(lexeme.meaning) and "filler" in word.meanings:
            lexeme.meaning = "unknown"
    letters = text.translate(LOOK_ALIKES)
    if _CLASS_LETTERS.fullmatch(letters):
        lexeme.terminals.insert(0, "LETTERS")
    elif not word.entries and len(letters) < 3 and letters.isascii():
        lexeme.terminals.append("ODD_LETTERS")
    if text in _VARIABLES:
        lexeme.terminals.append("VARIABLE")
    return lexeme


def _sign(sign: str, start: int) -> Lexeme:
    terminals = [_signs()[sign]] if sign in _signs() else []
    if sign in _STOPS or sign == ",":
        return Lexeme(sign, start, terminals, "stop" if sign in _STOPS else "comma")
    if sign in _JOINERS or sign in ':=()[]{}"«»「」【】・·•|':
        also = {"-": ["MINUS"], "/": ["AND"]}.get(sign, [])
        return Lexeme(sign, start, [*terminals, *also, PUNCTUATION], "cell" if sign == CELL_BREAK else "filler")
    return Lexeme(sign, start, terminals, "filler" if sign in "°~" else "unknown")


def _by_place(line: Sequence[Lexeme], index: int) -> None:
    """Add and take away what a lexeme can be only beside certain others."""
    lexeme = line[index]
    terminals = lexeme.terminals
    if _leads_to_value(line, index):
        terminals[:0] = ["PATTERN"] * ("ZERO" in terminals or "EXES" in terminals)
        terminals += ["OPEN_END"] * (lexeme.text in ("~", "+", "-"))
        lexeme.meaning = "whole" if "UNIT" in terminals else lexeme.meaning  # units, as against tenths
        lexeme.meaning = "angle" if lexeme.text == "<" else lexeme.meaning
    following = line[index + 1] if index + 1 < len(line) else _NOTHING
    if lexeme.text in ("~", "+") and following.text in (")", ",", ";", ""):
        terminals.append("OPEN_END")
    if lexeme.text == "'" and index and line[index - 1].text[-1].isdigit() and not following.is_word:
        lexeme.meaning = "unknown"  # feet, where it is no minute
    if "INTEGER" in terminals and len(lexeme.text) < 3 and _opens_sentence(line, index):
        terminals.append("LEADING")
    if lexeme.text in (".", ")", ",") and index and "LEADING" in line[index - 1].terminals:
        terminals.append("ITEM_END")
    if _ends_sentence(line, index):
        lexeme.meaning = "stop"
    ruled_out = _ruled_out(line, index) | ({PUNCTUATION} if lexeme.meaning == "stop" else set())
    lexeme.terminals = [name for name in terminals if name not in ruled_out]


def _ruled_out(line: Sequence[Lexeme], index: int) -> set[str]:
    before, lexeme, after = (line[at] if 0 <= at < len(line) else _NOTHING for at in range(index - 1, index + 2))
    clings = lexeme.end == after.start and "NUMBER" in after.terminals
    if lexeme.text == "-" and (before.text[-1:].isdigit() or before.text == CELL_BREAK):
        # The dash of a range has the same space on both sides. A minus clings to its number.
        if clings and _stands_apart(before, lexeme):
            return {"DASH", PUNCTUATION}
        return {"MINUS"} if "ZERO" in before.terminals and line[index - 2].text != "+" else set()
    if before.text == "±" and lexeme.text.isdigit() and lexeme.text[0] == "0" and after.text != "'":
        return set(lexeme.terminals) if int(lexeme.text) else set()  # ±02 has lost its point
    if clings and len(lexeme.text) == 1 and lexeme.text.isupper() and "YEAR" not in after.terminals:
        return set(lexeme.terminals) - {"PART"}  # a tag such as A12 is neither a class nor a range
    if lexeme.is_word and lexeme.meaning == "filler" and after.is_word:
        # IN ALL DIRECTIONS is no inch, and the Czech "a" no class.
        return {"INCH"} if lexeme.text.isupper() else {"INCH", "LETTERS"}
    if "CLASS" in lexeme.terminals and after.text == ".":
        return {"LETTERS"}  # cl. m
    return {"METRE"} if before.text in ("(", CELL_BREAK) else set()  # the class m, in the next cell


def _stands_apart(before: Lexeme, lexeme: Lexeme) -> bool:
    return before.end < lexeme.start or before.text == CELL_BREAK


def _others(line: Sequence[Lexeme], indices: range) -> Iterator[Lexeme]:
    return (line[index] for index in indices if PUNCTUATION not in line[index].terminals and line[index].text != "°")


def _leads_to_value(line: Sequence[Lexeme], index: int) -> bool:
    following = next(_others(line, range(index + 1, len(line))), None)
    return following is not None and following.text == "±"


def _opens_sentence(line: Sequence[Lexeme], index: int) -> bool:
    before = next(_others(line, range(index - 1, -1, -1)), None)
    return before is None or before.meaning == "stop"


def _ends_sentence(line: Sequence[Lexeme], index: int) -> bool:
    """A point does so unless it ends an abbreviation. So does the bracket of `2)`."""
    if not index or line[index].text not in (".", ")"):
        return False
    before, following = line[index - 1], "".join(lexeme.text[0] for lexeme in line[index + 1 : index + 2])
    if line[index].text == ")":
        return "LEADING" in before.terminals and not (index > 1 and line[index - 2].text == "(")
    if not before.is_word:
        return following != "°"
    is_whole = len(before.text) > _LONGEST_ABBREVIATION or before.meaning in ("mm", "unknown", "apply", "stated")
    is_whole |= before.meaning == "other_note" and len(before.text) == _LONGEST_ABBREVIATION
    return is_whole and following.isupper()
