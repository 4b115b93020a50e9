"""Loads the word files in `grammar/words/`, and finds their words in a text. It knows no language itself."""

import re
import sys
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache, wraps
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, TypeVarTuple

from dimtol.files import read_text
from dimtol.model.errors import SettingsError
from dimtol.model.settings import CompanyWords
from dimtol.notation.grammar_files import BUILT, GRAMMARS, kept, stamp_of

Arguments = TypeVarTuple("Arguments")
Result = TypeVar("Result")
Sections = dict[str, dict[str, dict[str, list[str]]]]
"""Section, language, meaning, and its words."""
Languages = Mapping[str, Mapping[str, list[str]]]
Index = tuple[dict[str, str], dict[str, str], dict[str, str]]
"""Whole words and stems, each with its entries as `meaning:language `, and the beginnings of phrases."""

COMPANY = "company"
"""The language of the words in `dimtol.toml`."""
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3"  # Chinese, Japanese and Korean: each character is a token
_TOKEN = re.compile(rf"[{_UNSPACED}]|[^\W\d_Ø{_UNSPACED}]+|[^\s\d.'/_-]")
_JOINER = re.compile(r"[\s.'/_-]*")
_FIRST_SIGN = "\u2000"  # from here on, Unicode's decompositions are no accents
_STROKED = str.maketrans("đłıё", "dliе")
_company: ContextVar[CompanyWords] = ContextVar("company_words", default=())


class Entry(NamedTuple):
    meaning: str
    language: str


class Word(NamedTuple):
    """A word, phrase or sign in a text. One that no file lists has no entries."""

    start: int
    end: int
    entries: frozenset[Entry]

    @property
    def meanings(self) -> frozenset[str]:
        return _meanings(self.entries)


class Glossary:
    """The words of one section, in all languages. Letter case, accents and `.'/-` between words play no part."""

    def __init__(self, languages: Languages, shipped: Index | None = None) -> None:
        """Index these words. They are added to the index of the shipped words, if that is given."""
        self.index: Index = shipped or ({}, {}, {})
        self._entries = lru_cache(maxsize=16384)(self._look_up)
        self._whole, self._stems, self._openings = self.index
        for language, meanings in languages.items():
            for meaning, words in meanings.items():
                for word in words:
                    self._add(word, f"{meaning}:{language} ")

    def _add(self, word: str, entry: str) -> None:
        is_stem = len(word) > 1 and word.endswith("*")
        tokens = [folded(token) for token in _TOKEN.findall(word[:-1] if is_stem else word)]
        table, key = self._stems if is_stem else self._whole, " ".join(tokens)
        table[key] = sys.intern(table.get(key, "") + entry)
        self._openings.update((" ".join(tokens[:length]), "") for length in range(1, len(tokens)))

    def scan(self, text: str) -> Iterator[Word]:
        """Yield every word and sign in turn, taking the longest phrase first. Digits are left out."""
        at = 0
        while token := _TOKEN.search(text, at):
            key, start, at = folded(token[0]), token.start(), token.end()
            entries, end = self._entries(key), at
            while key in self._openings and (token := _TOKEN.search(text, end)):
                if not _JOINER.fullmatch(text, end, token.start()):
                    break
                key, end = f"{key} {folded(token[0])}", token.end()
                if found := self._entries(key):
                    at, entries = end, found
            yield Word(start, at, entries)

    def meanings(self, phrase: str) -> frozenset[str]:
        """Return the meanings of a whole text, which must be one entry."""
        return _meanings(self.entries(phrase))

    def entries(self, phrase: str) -> frozenset[Entry]:
        return self._entries(" ".join(map(folded, _TOKEN.findall(phrase))))

    def _look_up(self, key: str) -> frozenset[Entry]:
        stems = (key[:end] for end in range(len(key), key.rfind(" ") + 1, -1))
        return _listed(self._whole.get(key) or next((self._stems[stem] for stem in stems if stem in self._stems), ""))


@cache
def _meanings(entries: frozenset[Entry]) -> frozenset[str]:
    return frozenset(entry.meaning for entry in entries)


@cache
def _listed(entries: str) -> frozenset[Entry]:
    return frozenset(Entry(*entry.rsplit(":", 1)) for entry in entries.split())


@lru_cache(maxsize=16384)
def folded(word: str) -> str:
    """Return the word in lower case and without accents, which drafters leave out."""
    if word.isascii() or word >= _FIRST_SIGN:
        return word.lower()
    letters = unicodedata.normalize("NFD", word.casefold().translate(_STROKED))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@contextmanager
def company_words(words: CompanyWords) -> Iterator[None]:
    """Add a company's words to every glossary, for the work inside."""
    token = _company.set(words)
    try:
        yield
    finally:
        _company.reset(token)


def cached_by_words(function: Callable[[*Arguments], Result]) -> Callable[[*Arguments], Result]:
    """Cache a function whose result depends on the glossaries, and so on the company's words."""

    @lru_cache(maxsize=4096)
    def remembered(words: CompanyWords, /, *args: Any) -> Result:
        return function(*args)

    @wraps(function)
    def call(*args: *Arguments) -> Result:
        return remembered(_company.get(), *args)

    return call


@cached_by_words
def glossary(section: str) -> Glossary:
    own = {meaning: list(words) for within, meaning, words in _company.get() if within == section}
    shipped = kept(BUILT / f"{section}.words", _stamp(), lambda: Glossary(shipped_words().get(section, {})).index)
    return Glossary({COMPANY: own}, shipped)


@cache
def shipped_words() -> Sections:
    """Return the words of all files."""
    return kept(BUILT / "all.words", _stamp(), _read_word_files)


@cache
def _stamp() -> int:
    return stamp_of([Path(__file__), *_word_files()])


def _word_files() -> list[Path]:
    return sorted((GRAMMARS / "words").glob("*.toml"), key=str)


def _read_word_files() -> Sections:
    sections: Sections = {}
    for path in _word_files():
        for section, meanings in read_word_file(path).items():
            sections.setdefault(section, {})[path.stem] = meanings
    return sections


def read_word_file(path: Path) -> dict[str, dict[str, list[str]]]:
    import tomllib

    try:
        return word_sections(tomllib.loads(read_text(path)))
    except (SettingsError, tomllib.TOMLDecodeError) as error:
        raise SettingsError(f"{path}: {error}") from error


def word_sections(table: Mapping[str, object]) -> dict[str, dict[str, list[str]]]:
    """Return the table, once it is sure that it holds sections, in them meanings, and in those lists of words."""
    sections: dict[str, dict[str, list[str]]] = {}
    for section, meanings in table.items():
        if not isinstance(meanings, dict):
            raise SettingsError(f'"{section}" must stand under the heading of a section, such as [sizes].')
        sections[section] = {}
        for meaning, listed in meanings.items():
            words = [listed] if isinstance(listed, str) else listed
            if not isinstance(words, list) or not all(isinstance(word, str) and _TOKEN.search(word) for word in words):
                raise SettingsError(f'{section}.{meaning} must be a list of words in quotes, such as ["one", "two"].')
            sections[section][meaning] = words
    return sections
