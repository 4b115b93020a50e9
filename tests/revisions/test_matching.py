"""Which callout of the new revision each old one is."""

import itertools
import math

import pytest
from drafting import add_dimension, add_note, check, new_drawing, saved
from hypothesis import given, settings
from hypothesis import strategies as st
from revisions.sheets import changes, comparison, sheet

from dimtol.revisions.assignment import best_pairs
from dimtol.revisions.comparing import compared
from dimtol.revisions.nearest import Nearest

ANEW = {"first_handle": 0x5000}
CALLOUTS = st.tuples(
    st.sampled_from([10, 20, 20, 30, 45]),
    st.sampled_from(["<>", "<>", "%%c<> H7", "<> %%p0.1", "frame", "note"]),
    st.sampled_from([0, 90]),
)
VIEWS = st.lists(st.lists(CALLOUTS, min_size=1, max_size=5), min_size=1, max_size=4)
SHIFTS = st.lists(st.tuples(st.integers(-150, 150), st.integers(-600, 600)), min_size=4, max_size=4)


def draw_views(views, shifts, order, first_handle):
    doc = new_drawing()
    doc.entitydb.handles.reset(f"{first_handle:X}")
    space = doc.modelspace()
    add_note(space, "ISO 2768-m", (0, -900))
    entities = [(column, row, *callout) for column, view in enumerate(views) for row, callout in enumerate(view)]
    for column, row, length, text, angle in order(entities):
        x, y = 600 * column + shifts[column][0] + 17 * row, shifts[column][1] + 60 * row
        if text == "frame":
            content = f"{{\\Fgdt;c}}%%v0.{length}"
            space.new_entity("TOLERANCE", {"insert": (x, y), "content": content, "dimstyle": "ISO"})
        elif text == "note":
            add_note(space, f"4X %%c{length} THRU", (x, y))
        else:
            add_dimension(space, length, text, (x, y), angle=angle)
    return saved(doc)


@settings(max_examples=60)
@given(VIEWS, SHIFTS, st.randoms(use_true_random=False), st.integers(0x1000, 0x1040))
def test_other_handles_another_order_and_moved_views_are_no_change(views, shifts, random, first_handle):
    old = check(draw_views(views, [(0, 0)] * 4, list, 0x1000))
    new = compared(old, check(draw_views(views, shifts, lambda all_: random.sample(all_, len(all_)), first_handle)))
    assert len(old.characteristics) == sum(map(len, views))
    assert new.comparison.count == 0
    assert [(item.number, item.text) for item in new.characteristics] == [
        (item.number, item.text) for item in old.characteristics
    ]


@pytest.mark.parametrize("text", ["<>", "%%c<>"])
@pytest.mark.parametrize("values", [(30, 38, 41), (30, 38, 41, 45), (30, 38, 41, 45, 52, 60)])
@pytest.mark.parametrize("handles", [{}, ANEW])
def test_values_that_move_along_stay_with_their_features(text, values, handles):
    old, new = ([(length, text) for length in lengths] for lengths in (values[:-1], values[1:]))
    found = comparison(sheet(*old, 100), sheet(*new, 100, **handles)).characteristics
    assert [(one.old.nominal, one.new.nominal) for one in found] == list(itertools.pairwise(values))


def test_two_seats_that_exchange_their_classes():
    old, new = sheet((30, "<> k6"), 50, (30, "<> h6"), 70), sheet((30, "<> h6"), 50, (30, "<> k6"), 70, **ANEW)
    assert changes(old, new) == [("30 k6", "30 h6"), ("30 h6", "30 k6")]


def test_the_removed_one_of_equal_sizes_is_known_by_its_place():
    (removed,) = comparison(sheet(20, 20, 20, 20, 55), sheet(20, None, 20, 20, 55)).characteristics
    assert (removed.old.number, removed.new) == (2, None)


def test_a_change_in_a_view_that_moved():
    def view(x, y, last):
        return [(length, "<>", (x, y + 20 * row)) for row, length in enumerate((15, 25, last))]

    old, new = sheet(50, 60, *view(200, 0, 35)), sheet(50, 60, *view(330, -150, 42), **ANEW)
    assert changes(old, new) == [("35", "42")]


def test_a_size_that_is_split_in_two_is_not_guessed_at():
    old, new = sheet(90, 70, (40, "<>", (0, 50))), sheet(90, 70, (20, "<>", (0, 50)), (20, "<>", (20, 50)), **ANEW)
    assert changes(old, new) == [(None, "20"), (None, "20"), ("40", None)]


def test_an_unrelated_size_elsewhere_is_no_change_of_a_removed_one():
    assert changes(sheet(90, 70, 40), sheet(90, 70, (25, "<>", (200, 90)))) == [(None, "25"), ("40", None)]


def test_a_removed_sizes_handle_can_go_to_another():
    assert changes(sheet(20, 30, 40), sheet(20, 30, (15, "<>", (150, 90)))) == [(None, "15"), ("40", None)]


def test_a_sheet_exported_at_another_scale():
    def drawn(factor, lengths):
        doc = new_drawing()
        for row, length in enumerate(lengths):
            at = (0, 20 * row * factor)
            add_dimension(doc.modelspace(), length * factor, at=at, offset=10 * factor, dimlfac=1 / factor)
        return doc

    assert changes(drawn(1, (20, 20, 35, 50, 60)), drawn(5, (20, 24, 35, 50, 60))) == [("20", "24")]


def test_very_many_equal_sizes_in_views_that_moved():
    def drawn(shift):
        return sheet(*((20, "<>", (k // 5 * (200 + shift), 20 * (k % 5) + shift * (k // 5 % 3))) for k in range(60)))

    assert changes(drawn(0), drawn(33)) == []


@given(st.lists(st.dictionaries(st.integers(0, 3), st.integers(1, 9)), max_size=4))
def test_the_chosen_pairs_have_the_greatest_gain(rows):
    pairs = best_pairs(dict(enumerate(rows)))
    choices = itertools.permutations([0, 1, 2, 3, *[None] * len(rows)], len(rows))
    best = max(sum(row.get(new, 0) for row, new in zip(rows, choice, strict=True)) for choice in choices)
    assert (sum(rows[old][new] for old, new in pairs.items()), len(set(pairs.values()))) == (best, len(pairs))


@given(st.lists(st.tuples(st.integers(0, 30), st.integers(0, 30)), max_size=60), st.integers(-5, 35))
def test_the_nearest_points_are_found(points, x):
    found = Nearest((complex(*point), point) for point in points).to(complex(x, 7), 3)
    assert [distance for distance, _ in found] == pytest.approx(sorted(math.dist(p, (x, 7)) for p in points)[:3])
