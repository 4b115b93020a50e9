"""What holds for every text."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from dimtol.model.drawing import Drawing
from dimtol.model.errors import NotationError
from dimtol.model.location import Location
from dimtol.model.numbers import deviations_text
from dimtol.model.sheet import Units
from dimtol.notation.sizes.size_lexer import tokens_of
from dimtol.notation.sizes.size_parser import parse_sizes
from dimtol.resolve.size_limits import resolve_sizes
from dimtol.rules import size_rules, wording_rules
from dimtol.standards.iso286 import GRADES, LETTERS


def one_of(words):
    return st.sampled_from(words.split("|"))


def joined(*pieces):
    return st.tuples(*pieces).map("".join)


def spelt(form, *pieces):
    return st.tuples(*pieces).map(lambda values: form.format(*values))


NOMINALS = st.one_of(st.integers(2, 3150).map(str), st.decimals("1.5", "999", places=2).map(str), one_of("12,5|1 1/2"))
SMALL = st.decimals("0.001", "0.7", places=3).map(str)
SIGNED = st.one_of(joined(one_of("+|-"), SMALL), st.just("0"))
SHAFTS = joined(st.sampled_from(LETTERS), st.sampled_from(GRADES[6:13]))
HOLES = SHAFTS.map(str.upper)
DEVIATIONS = st.one_of(
    spelt("±{}", SMALL),
    spelt("{}/{}", SIGNED, SIGNED),
    spelt("⟦{}^{}⟧", SIGNED, SIGNED),
    spelt("⟦{}^⟧", SMALL),
    joined(one_of("+|-"), SMALL),
)
TOLERANCES = st.one_of(
    DEVIATIONS,
    HOLES,
    SHAFTS,
    spelt("{} ({})", HOLES | SHAFTS, DEVIATIONS),
    spelt("{}/{}", HOLES, SHAFTS),
    spelt("⟦{}^{}⟧", HOLES, SHAFTS),
    spelt("{} ({})/{} ({})", HOLES, DEVIATIONS, SHAFTS, DEVIATIONS),
    one_of("|min|MAX|REF|BSC|±IT14/2|mm|h6 Ⓔ"),
)
SIZES = st.one_of(
    spelt("{}{} {}", one_of("|Ø|⌀|SØ|□|↧"), NOMINALS, TOLERANCES),
    spelt("{}{} {}", one_of("R|SR"), NOMINALS, DEVIATIONS),
    spelt("{}°{} {}", st.integers(1, 359), one_of("|30'|15'36\""), one_of("|±1°|±15'|+30'/-10\"|max")),
    spelt("{}⟦{}^{}⟧", one_of("|Ø"), NOMINALS, NOMINALS),
    spelt("{}~{}", NOMINALS, NOMINALS),
    spelt("{}{}{}", one_of("M6|M10x1|M24×2"), one_of("|-6H|-5g6g|-6H/6g| H7"), one_of("| THRU")),
    one_of("2x45°|0,5 X 30°|C1.5|G1/2|1/4-20 UNC-2B|#10-32|S50H6|H52H7/S52G6|5'-6\""),
)
CALLOUTS = joined(one_of("|||4x |2× |6 HOLES |hole |item 2 "), SIZES, one_of("|| TYP|\nground"))
PIECES = one_of(
    "0|1|2|4|25|0.1|,5|.|1/2|999999999|Ø|R|M|C|S|H7|g6|x8|6H|x|×|+|-|±|/|^|⟦|⟧|(|)|[|]|°|'|\"|~|?|%|=|;|#| | | |\n"
    "|mm|µm|in|min|MAX|REF|DIA|DEEP|PLACES|hole|shaft|item|↧|⌴|IT14/2|UNC|NPT|LH|①|Ⓔ|深"
)


@given(CALLOUTS)
def test_a_printed_callout_parses_back_to_itself(text):
    try:
        callouts = parse_sizes(text)
    except NotationError:
        assume(False)
    for callout in callouts:
        assert parse_sizes(callout.text) == (replace(callout, note=""),)


INVENTED = st.text("bcdfghjklmnpqrstvwzaeiouжщяü", min_size=4, max_size=9) | st.text("龘靐齉爩", min_size=1, max_size=3)


@given(CALLOUTS, INVENTED, st.sampled_from((str.lower, str.upper)), st.data())
def test_an_invented_word_never_leaves_a_size_sure(text, word, case, data):
    assume(not any(len(token.kinds) > 1 for token in tokens_of(word)[1:-1]))
    place = data.draw(st.sampled_from([0, len(text), *(index for index, sign in enumerate(text) if sign in " \n")]))
    with suppress(NotationError):
        sizes = resolve_sizes(f"{text[:place]} {case(word)} {text[place:]}", Units.MM)
        assert [size.sure for size in sizes] == [False] * len(sizes)


@given(st.integers(4, 500), one_of("H7|g6|js6|P9|K7|h11|zc9"))
def test_printed_deviations_give_the_limits_of_their_class(nominal, name):
    (by_class,) = resolve_sizes(f"Ø{nominal} {name}", Units.MM)
    printed = deviations_text(by_class.upper_deviation, by_class.lower_deviation)
    (by_numbers,) = resolve_sizes(f"Ø{nominal} {printed}", Units.MM)
    assert (by_numbers.lower_limit, by_numbers.upper_limit) == (by_class.lower_limit, by_class.upper_limit)
    assert by_numbers.equal_class is not None


@given(
    one_of("|Ø|R|2x |4-Ø|L=|(2) "),
    one_of("5|12|25|120|12.7"),
    st.lists(one_of("+0|-0|+0.05|-0.05|+0.2|-0.2|+.5|-.5"), min_size=2, max_size=2, unique_by=Decimal),
    one_of("| "),
    one_of("| |/| / |;"),
)
def test_two_deviations_in_any_order_and_spacing(before, nominal, deviations, gap, joint):
    (size,) = resolve_sizes(before + nominal + gap + joint.join(deviations), Units.MM)
    assert [size.lower_limit, size.upper_limit] == sorted(Decimal(nominal) + Decimal(value) for value in deviations)


@given(st.text() | st.lists(PIECES, max_size=9).map("".join), st.sampled_from(Units), st.booleans())
def test_any_text_is_read_or_refused_with_a_place(text, units, on_sheet):
    sizes, refusal = (), None
    try:
        sizes = resolve_sizes(text, units, Location(("2F",) * on_sheet))
    except NotationError as error:
        refusal = error
    assert sizes or 0 <= refusal.position <= len(refusal.text)
    for size in sizes:
        assert None in (size.lower_limit, size.upper_limit) or size.lower_limit <= size.upper_limit
        assert "±" not in size.note or "[" in size.note or "(" in size.note
    for rule in (*size_rules.RULES, *wording_rules.RULES):
        assert all(problem.message for problem in rule.check(Drawing(units=units, sizes=sizes)))


@pytest.mark.parametrize("piece", ["9", "1 ", "(", "[1", "Ø5 ", "⟦", "2x", "A", "0.", "DIN ", "±"])
@pytest.mark.parametrize("times", [150, 100_000])
def test_a_long_text_is_read_or_refused(piece, times):
    with suppress(NotationError):
        assert len(resolve_sizes(piece * times, Units.MM)) <= 150


@pytest.mark.parametrize("text", ["1" + "0" * 40, "25 ±0." + "1" * 60, "Ø25 H" + "7" * 30, "M" + "9" * 30])
def test_a_huge_number_is_refused(text):
    with pytest.raises(NotationError):
        resolve_sizes(text, Units.MM)
