"""The size grammar, its functions and its word files fit together."""

import re
from inspect import signature

import pytest

from dimtol.model.errors import NotationError, SettingsError
from dimtol.notation.grammar_files import GRAMMARS
from dimtol.notation.sizes import size_parser
from dimtol.notation.sizes.building import BUILDERS
from dimtol.notation.sizes.evidence.judge import WEIGHERS
from dimtol.notation.sizes.evidence.scale import Evidence
from dimtol.notation.sizes.size_lexer import grammar
from dimtol.notation.sizes.size_parser import parse_sizes
from dimtol.notation.words import company_words, glossary, read_word_file, shipped_words

LANGUAGES = "en de fr it es pt nl sv pl cs sl hr ro tr ru uk zh ja ko".split()  # noqa: SIM905
HELPERS = {"check_joint", "check_letters", "is_common_class", "is_measured_width"}


def test_every_function_that_weighs_is_named_like_a_line():
    aliases = {alternative.alias for alternative in grammar().alternatives}
    assert WEIGHERS.keys() - aliases == HELPERS


def test_every_function_takes_the_parts_of_its_lines():
    for line in grammar().alternatives:
        for functions, place in ((BUILDERS, ()), (WEIGHERS, ("at",))):
            if line.alias in functions:
                assert signature(functions[line.alias]).bind(*place, *line.children), line


def test_the_grammar_declares_the_meanings_of_the_english_file():
    declared = re.findall(r"^%declare (.*)", (GRAMMARS / "sizes.lark").read_text(encoding="utf-8"), re.MULTILINE)
    assert set(" ".join(declared[1:]).lower().split()) == set(shipped_words()["sizes"]["en"])


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_language_has_only_known_meanings_and_the_main_ones(language):
    words = shipped_words()["sizes"]
    assert {"max", "min", "places", "depth", "reference", "harmless"} <= set(words[language]) <= set(words["en"])


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_word_for_a_limit_makes_one(language):
    for meaning in ("max", "min"):
        for word in shipped_words()["sizes"][language][meaning]:
            (callout,) = parse_sizes(f"R0.5 {word.rstrip('*')}")
            assert (word, callout.text, callout.doubt) == (word, f"R0.5 {meaning}", "")


def test_no_word_means_both_limits():
    words = shipped_words()["sizes"].values()
    for word in (word for known in words for meaning in ("max", "up_to") for word in known.get(meaning, ())):
        assert not glossary("sizes").meanings(word) & {"min", "above"}, word


@pytest.mark.parametrize("text", ["25", "Ø6,6", "R.5", "1,250", "-12.5", "22,5°", "007"])
def test_a_plain_number_is_read_as_the_grammar_would(text):
    quick, full = size_parser._plain(text, None), size_parser._parsed(text, Evidence())
    assert repr(quick) == repr(full)


@pytest.mark.parametrize(
    ("meaning", "word", "text", "expected"),
    [
        ("max", "daugiausia", "R0,5 DAUGIAUSIA", "R0,5 max"),
        ("harmless", "köszörül*", "40 h6 koszorulve", "40 h6"),
        ("reference", "~", "~120", "(120)"),
        ("harmless", "ca", "ca. 120", "120"),
    ],
)
def test_a_company_s_word_holds_only_within_its_work(meaning, word, text, expected):
    with company_words((("sizes", meaning, (word,)),)):
        assert [(callout.text, callout.doubt) for callout in parse_sizes(text)] == [(expected, "")]
    assert parse_sizes(text)[0].doubt


def test_a_long_row_of_mistakes_is_refused():
    with pytest.raises(NotationError):
        parse_sizes("1/2 " * 32)


@pytest.mark.parametrize("content", ["[sizes", "max = ['a']", "[sizes]\nmax = 3", "[sizes]\nmax = ['12']"])
def test_a_faulty_word_file_is_named(tmp_path, content):
    path = tmp_path / "hu.toml"
    path.write_text(content, encoding="utf-8")
    with pytest.raises(SettingsError, match=r"hu\.toml"):
        read_word_file(path)
