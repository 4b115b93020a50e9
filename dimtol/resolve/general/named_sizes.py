"""Ties a note's value for something that is no kind of size, as in `THICKNESS ±0.05`, to the callouts that name it."""

from dimtol.notation.words import cached_by_words, folded, glossary

_STEM = 4  # letters that THICK and THICKNESS, or REAM and REAMED, must share


@cached_by_words
def subjects_named(text: str) -> frozenset[str]:
    """Return the stems of the words in the text that name such a thing."""
    words = (word for word in glossary("notes").scan(text) if "other_subject" in word.meanings)
    return frozenset(folded(text[word.start : word.end])[:_STEM] for word in words)
