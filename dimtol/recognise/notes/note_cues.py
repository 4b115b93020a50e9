"""Tells the texts that may be part of a note on tolerances, by their form or by a word."""

import re
from decimal import Decimal
from itertools import pairwise

from dimtol.model.general import Exemption, Subject
from dimtol.notation.notes.note_lexer import meanings_in
from dimtol.notation.notes.note_parser import note_terms
from dimtol.notation.notes.terms import (
    Citation,
    ClassName,
    Mark,
    Places,
    Stars,
    Term,
    Value,
    Word,
    WrittenGrade,
    is_aside,
    of_type,
)
from dimtol.notation.words import cached_by_words
from dimtol.standards.general_systems import BY_DESIGNATION, PRINCIPLES, WITHOUT_TABLES, is_slip_for_iso_2768

_WORDS = {"tolerance", "general", "general_tolerance", "general_size", "quality", "plus_minus", "except", "place"}
_WORDS |= {"basic", "reference", "all_reference", "denied", "all"}
_STANDARDS = {*BY_DESIGNATION, *PRINCIPLES, *WITHOUT_TABLES, "ISO 14405"}
_PLAIN_SIZE = re.compile(r"[ØR]?[1-9][\d.,]*[ °]*([±+⟦][^A-Za-z]*|[A-Za-z]{1,2}\d\d?)?")
_NUMBERS = "|".join(sorted({re.escape(name.rpartition(" ")[2].removeprefix("M.A1")) for name in _STANDARDS}))
_FORM = re.compile(
    rf"[±＋*＊０-９]|\+ ?[\d./-]|[.,][xX×#]|[HНhTТsS] ?1\d|[HНhTsS][5-9]|[tт][1-4]|{_NUMBERS}|[27] ?\d ?[678] ?\d"
)
"""A text with none of these, and none of those words, is spared the parser."""


def has_cue(text: str) -> bool:
    if _PLAIN_SIZE.fullmatch(text):
        return False
    return bool(_FORM.search(text) or meanings_in(text) & _WORDS) and _reads_as_cue(text)


@cached_by_words
def _reads_as_cue(text: str) -> bool:
    lines: list[list[Term]] = [
        [term for term in note_terms(line) if not isinstance(term, Mark)] for line in text.split("\n")
    ]
    return any(map(_is_cue, lines)) or _is_foreign_table([term for line in lines for term in line])


def _is_foreign_table(terms: list[Term]) -> bool:
    """In an unknown language, the ranges of a table look like sizes."""
    values = sum(map(_is_tolerance, terms))
    return 1 < values <= terms.count(Word.UNKNOWN) and terms[0] is Word.UNKNOWN and not is_aside(terms)


def _is_cue(terms: list[Term]) -> bool:
    if Word.TOLERANCE in terms or (Word.GENERAL in terms and Word.OTHER_NOTE not in terms):
        return True
    if Word.SIZE in terms and (of_type(terms, Exemption) or Word.ALL in terms):
        return True
    if len(terms) > 1 and isinstance(terms[0], Stars) and not isinstance(terms[1], Decimal | Stars | Subject):
        return True
    return any(_is_telling(term) for term in terms) or _has_free_tolerance(terms)


def _is_telling(term: Term) -> bool:
    if isinstance(term, Citation):
        return term.designation in _STANDARDS or is_slip_for_iso_2768(term.designation)
    return (isinstance(term, Places) and term.telling) or (isinstance(term, ClassName) and term.name.startswith("DCTG"))


def _has_free_tolerance(terms: list[Term]) -> bool:
    """Whether a ± or a grade stands among words, and not after the size that it belongs to."""
    pairs = [(before, term) for before, term in pairwise([None, *terms]) if _is_tolerance(term)]
    free = [term for before, term in pairs if not isinstance(before, Decimal)]
    if len(terms) == 1:
        return any(isinstance(term, WrittenGrade) and term.text.endswith("/2") for term in free)
    first = next((index for index, term in enumerate(terms) if _is_tolerance(term)), 0)
    is_callout = len(pairs) == 1 and bool(of_type(terms[:first], Decimal))
    return bool(free) and not is_callout and not isinstance(terms[0], Decimal) and not _is_callout(terms)


def _is_callout(terms: list[Term]) -> bool:
    return terms[0] is Subject.DIAMETER and isinstance(terms[1], Decimal)


def _is_tolerance(term: Term | None) -> bool:
    return isinstance(term, WrittenGrade) or (isinstance(term, Value) and term.is_unmistakable)
