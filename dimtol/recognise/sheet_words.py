"""Looks up the words of a text in the section `sheet` of the word files."""

from dimtol.notation.words import Word, cached_by_words, glossary


@cached_by_words
def words_of(text: str) -> tuple[Word, ...]:
    """Return every word and sign of the text, known or not."""
    return tuple(glossary("sheet").scan(text))


@cached_by_words
def meanings_of(text: str) -> frozenset[str]:
    """Return the meanings of a text that is one entry, such as the head of a column."""
    return glossary("sheet").meanings(text)
