import math
from itertools import pairwise

import pytest
from recognise.framing import xy
from shapes import Board, rectangle

from dimtol.report.entries import entries
from dimtol.rules import geometry_rules

MISMATCH, CLOSED, EXCEEDS = "text-geometry-mismatch", "closed-chain", "chain-exceeds-tolerance"
CONFLICT, HOLE_SHAFT = "conflicting-dimensions", "hole-shaft-mismatch"


def findings(board):
    names = {rule.name for rule in geometry_rules.RULES}
    return [finding for finding in board.check().findings if finding.rule in names]


def rules(board):
    return sorted(finding.rule for finding in findings(board))


def plate():
    """100 by 40, with one value that the CAD program measured."""
    return Board().box(0, 0, 100, 40).height(0, 40)


def at_a_tenth():
    return Board().box(0, 0, 100, 40).height(0, 40, "400").length(0, 100, "1000")


def chain(first="<>", second="<>", overall="<>"):
    return Board().box(0, 0, 50, 40).length(0, 30, first).length(30, 50, second).length(0, 50, overall, line=-20)


def twice(first, second):
    return Board().box(0, 0, 50, 40).length(0, 50, first).length(0, 50, second, line=-20)


def bush(text):
    return Board().cut(rectangle(0, 15, 40, 25)).cut(rectangle(0, -25, 40, -15)).height(-15, 15, text)


def broken():
    board = Board().line((48, 0), (0, 0), (0, 40), (48, 40)).line((52, 0), (100, 0), (100, 40), (52, 40))
    return board.line((48, -4), (48, 44)).line((52, -4), (52, 44)).height(0, 40)


def exploded_zigzag():
    board = plate()
    for start, end in pairwise([(50, -3), (50, 17), (53, 19), (47, 21), (50, 23), (50, 43)]):
        board.space.add_line(start, end)
    return board


def cases(table):
    return pytest.mark.parametrize("build", table.values(), ids=table)


OFF = {
    "typed": lambda: plate().length(0, 100, "101"),
    "typed shorter": lambda: plate().length(0, 100, "80"),
    "typed longer, and no break": lambda: plate().length(0, 100, "130"),
    "typed double in a view at 1:1": lambda: plate().length(0, 100, "200"),
    "alone on the sheet": lambda: Board().length(0, 50, "52"),
    "rounded out of its limits": lambda: plate().length(0, 43.3, r"<>\S+0.2^ 0;", dimdec=0),
    "typed near, with tight limits": lambda: plate().length(0, 14.57, "14.5 ±0.01"),
    "rounded out of the general tolerance": lambda: plate().text("ISO 2768-m").length(0, 12.4, dimdec=0),
    "one off in a view at 1:10": lambda: at_a_tenth().length(0, 30, "320", y=40, line=50),
    "limits far from the geometry": lambda: plate().length(0, 30, r"\S32.1^ 31.9;"),
    "a diameter about its own axis": lambda: plate().axis((30, -5), (30, 45)).length(0, 60, "Ø66"),
    "an angle": lambda: Board().angle((50, 0), (50, 50), "40°"),
    "typed longer over a keyway": lambda: plate().arc((50, 20), 5, -90, 90).length(0, 100, "130"),
    "a radius from its arc's own centre": lambda: plate().arc((-4, 9), 6, 0, 90).radius((-4, 9), 6, "R30"),
    "one far off in a view drawn by eye": lambda: (
        Board().length(0, 17.6, "35").length(0, 9.9, "20").height(0, 25.15, "50").length(0, 8, "40")
    ),
    "a curve, under a true overall size": lambda: (
        plate().freehand((50, 0), (54, 12), (46, 28), (50, 40)).length(0, 100, line=-20).length(10, 90, "89")
    ),
    "a notch, which is no break": lambda: (
        Board()
        .outline([(0, 0), (48, 0), (48, 9), (52, 9), (52, 0), (100, 0), (100, 40), (0, 40)])
        .height(0, 40)
        .length(0, 100, "130")
    ),
    "the same mistake in two copies": lambda: plate().length(0, 100, "95").length(500, 600, "95"),
}
SUPPORTED = {
    "typed as drawn": lambda: plate().length(0, 100, "100"),
    "ordinary rounding": lambda: plate().length(0, 33.333, "33.3").length(0, 84.2, "84").length(0, 18.31, "18.5"),
    "drawn inside the limits": lambda: plate().length(0, 29.97, "Ø30 f7"),
    "drawn at the nominal size of limits": lambda: plate().length(0, 30, r"\S29.980^ 29.959;"),
    "within the general tolerance": lambda: plate().text("ISO 2768-c").length(0, 99.3, "100"),
    "all typed at 1:10": at_a_tenth,
    "all typed at an odd scale": lambda: Board().height(0, 40, "68").length(0, 100, "170").length(0, 30, "51"),
    "a detail at 5:1": lambda: plate().length(300, 325, "5"),
    "a labelled detail close by": lambda: plate().text("A (2:1)").length(90, 110, "10"),
    "typed without the view's factor": lambda: Board().length(0, 100, dimlfac=0.5).length(0, 30, "15", line=-20),
    "a building plan": lambda: plate().text("Kitchen, bath and garage").length(0, 100, "104"),
    "underlined": lambda: plate().length(0, 100, r"\L130\l"),
    "marked in words": lambda: plate().length(0, 100, "130 NTS"),
    "half of a diameter": lambda: plate().length(0, 30, "Ø60"),
    "a diameter drawn past its axis": lambda: plate().axis((30, -5), (30, 45)).length(0, 41, "Ø60 H7"),
    "past an axis that is a plain line": lambda: plate().line((30, -5), (30, 45)).length(0, 41, "Ø60"),
    "half of a symmetric part": lambda: plate().axis((100, -5), (100, 45)).length(0, 100, "200"),
    "a freehand break": lambda: plate().freehand((50, 0), (54, 12), (46, 28), (50, 40)).length(0, 100, "730"),
    "a zigzag break": lambda: plate().line((50, -3), (50, 17), (53, 19), (47, 21), (50, 43)).length(0, 100, "730"),
    "a round bar's break": lambda: plate().arc((20, 20), 30, -20, 20).length(0, 100, "730"),
    "a gap for a break": lambda: Board().box(0, 0, 48, 9).box(52, 0, 100, 9).height(0, 9).length(0, 100, "730"),
    "a break, near another scale": lambda: (
        plate().text("B (1:10)").box(300, 0, 348, 9).box(352, 0, 400, 9).length(300, 400, "930")
    ),
    "two straight break lines across an axis": lambda: broken().line((-5, 20), (105, 20)).length(0, 100, "730"),
    "a zigzag of single lines": lambda: exploded_zigzag().length(0, 100, "730"),
    "one end switched off": lambda: plate().length(0, 50, "Ø12", dimse2=1, dimsd2=1),
    "pitch times count": lambda: plate().length(0, 60, "15x4"),
    "a foreshortened radius": lambda: plate().radius((20, 10), 23, "R500"),
    "a depth under its hole's note": lambda: plate().length(0, 20, "Ø8 ↧20"),
    "a thread on its core": lambda: plate().length(0, 6.8, "M8"),
    "the other sector of an angle": lambda: Board().angle((50, 0), (50, 50), "135°"),
}


@cases(OFF)
def test_a_value_that_the_geometry_does_not_support(build):
    assert rules(build()) == [MISMATCH]


@cases(SUPPORTED)
def test_a_value_that_the_geometry_supports(build):
    assert rules(build()) == []


def test_a_mismatch_is_given_at_the_scale_of_its_view():
    (finding,) = findings(OFF["one off in a view at 1:10"]())
    assert finding.message == "320 is typed over a geometry that measures 300."


def test_a_lone_value_is_held_against_the_nearest_labelled_scale():
    (finding,) = findings(plate().text("A (5:1)").length(300, 350, "11"))
    assert finding.message == "11 is typed over a geometry that measures 10."


def test_two_wrong_values_do_not_make_a_scale_of_their_own():
    board = plate().length(0, 100, line=-40).height(0, 25, x=100, line=110).length(0, 20, "30").length(0, 40, "60")
    assert rules(board) == [MISMATCH, MISMATCH]


def test_a_sketch_is_one_finding():
    board = plate()
    for row, (drawn, typed) in enumerate([(10, 7), (20, 17), (33, 21), (47, 44), (60, 33), (81, 62)], 1):
        board.length(0, drawn, str(typed), line=-10 * row)
    (finding,) = findings(board)
    assert len(finding.locations) == 6
    assert finding.message.startswith("The drawing is not to scale in 6 typed values")


def slanted_chain():
    board = Board()
    for first, second, offset in ((0, 30, 10), (30, 50, 10), (50, 0, 20)):
        start, end = ((along * math.cos(0.5), along * math.sin(0.5)) for along in (first, second))
        board.between(start, end, (0, offset), angle=math.degrees(0.5) + 180 * (first > second))
    return board


CLOSED_CHAINS = {
    "plain": chain,
    "under a general tolerance": lambda: chain().text("ISO 2768-m"),
    "with room for the stack": lambda: chain("<> ±0.1", "<> ±0.1", "<> ±0.2"),
    "on both sides of the view": lambda: plate().length(0, 30).length(30, 100).length(0, 100, y=40, line=50),
    "slanted": slanted_chain,
    "with a link drawn twice": lambda: chain().length(0, 30, line=-30),
    "among ordinates": lambda: plate().ordinate(30).ordinate(70).length(30, 70),
    "in two copies": lambda: chain().length(0, 30, y=200).length(30, 50, y=200).length(0, 50, y=200, line=180),
}
OPEN_CHAINS = {
    "with a reference size": lambda: chain(second="(<>)"),
    "with a basic size": lambda: plate().length(0, 30, dimgap=-1).length(30, 100).length(0, 100, line=-20),
    "with a least size": lambda: chain(second="<> min"),
    "from a baseline": lambda: plate().length(0, 30).length(0, 60, line=-20).length(0, 100, line=-30),
    "drawn twice": lambda: twice("<>", "<>"),
    "over two views": lambda: plate().box(0, 70, 100, 90).length(0, 30).length(30, 100).length(0, 100, y=90, line=99),
    "on an assembly": lambda: chain().length(300, 330, "Ø<> H7/g6"),
    "on a building plan": lambda: Board().length(0, 3000).length(3000, 7000).length(0, 7000, line=-20),
    "to the two faces of a foil": lambda: Board().length(0, 3).length(3, 5.005).length(0, 5, line=-20),
}


@cases(CLOSED_CHAINS)
def test_a_closed_chain(build):
    assert rules(build()) == [CLOSED]


@cases(OPEN_CHAINS)
def test_no_closed_chain(build):
    assert rules(build()) == []


def test_the_stack_takes_in_general_tolerances():
    messages = {found.rule: found.message for found in findings(chain(overall="<> ±0.1").text("ISO 2768-m"))}
    assert set(messages) == {CLOSED, EXCEEDS}
    assert messages[EXCEEDS] == (
        "50 ±0.1 = 30 + 20 is a closed chain. It can miss its limits by 0.3: the sum is 49.6 to 50.4 at worst and "
        "49.717 to 50.283 by root sum square, against 49.9 to 50.1. "
        "Leave one size out, or put it in brackets (ISO 129-1)."
    )


def test_one_chain_is_one_entry():
    board = chain(overall="<> ±0.1").text("ISO 2768-m").length(200, 230).length(230, 260).length(200, 260, line=-20)
    assert sorted(entry.rules for entry in entries(findings(board))) == [(EXCEEDS, CLOSED), (CLOSED,)]


def test_a_chain_that_does_not_add_up_says_so():
    (finding,) = (found for found in findings(chain("310", "74", "394")) if found.rule == CLOSED)
    assert finding.message.startswith("394 against 310 + 74 = 384 is a closed chain that does not add up.")


def exploded(*values):
    """Two sizes and their overall one as loose lines, arrowheads and texts. The second line is a little askew."""
    board = Board().box(0, 0, 100, 40)
    for value, start, end in zip(values, (-10j, 40 - 10j, -20j), (40 - 10j, 100 - 10.2j, 100 - 20j), strict=True):
        board.line(xy(start), xy(end)).text(value, xy((start + end) / 2 + 2.8j))
        for tip, inward in ((start, 1), (end, -1)):
            board.line((tip.real, 0), xy(tip - 2j))
            board.space.add_solid([xy(tip + step) for step in (0, 3 * inward + 0.5j, 3 * inward - 0.5j)])
    return board


@pytest.mark.parametrize(("overall", "expected"), [("100", [CLOSED]), ("98", [CLOSED]), ("35", [])])
def test_exploded_dimensions_take_part_in_chains(overall, expected):
    assert rules(exploded("40", "60", overall)) == expected


def test_a_long_chain_is_named_whole():
    board = Board().length(0, 120, line=-20)
    for step in range(12):
        board.length(10 * step, 10 * step + 10)
    assert findings(board)[0].message.startswith(f"120 = {' + '.join(['10'] * 12)} is")


def test_a_link_that_runs_backward_is_subtracted():
    board = plate().length(0, 60, r"<>\S+0.2^ 0;").length(40, 60, r"<>\S+0.1^ 0;", line=-20)
    board.length(40, 100, "<> ±0.1", line=-30).length(0, 100, "<> ±0.5", line=-40)
    (finding,) = findings(board)
    assert "100 ±0.5 = (60 +0.2/0) + (60 ±0.1) - (20 +0.1/0)" in finding.message
    assert "99.8 to 100.3 at worst" in finding.message


def test_each_size_too_many_closes_the_shortest_chain():
    board = Board().text("ISO 2768-m")
    for step in range(1, 5):
        board.length(10 * step - 10, 10 * step).length(0, 10 * step, line=-10 - 10 * step)
    assert [len(finding.locations) for finding in findings(board)] == [3, 3, 3]


ZONES = r"Ø<>\S+0.1^ +0.05;", r"Ø<>\S-0.05^ -0.1;"


@pytest.mark.parametrize(
    ("build", "severities"),
    [
        (lambda: twice("<> ±0.1", r"<>\S+0.4^ +0.2;"), ["error"]),
        (lambda: twice("<> ±0.1", "52 ±0.1"), ["error"]),
        (lambda: twice("<> ±0.1", "49 max"), ["error"]),
        (lambda: plate().length(0, 100, "<> ±0.1").length(0, 100, "102 ±0.1", y=40, line=50), ["error"]),
        (lambda: Board().circle((0, 0), 10).diameter(10, "<> H7").diameter(10, "<> E7", angle=135), ["error"]),
        (lambda: twice("Ø<> H7", "Ø<> f7"), ["warning"]),
        (lambda: twice("<> ±0.1", r"<>\S+0.4^ +0.2; BEFORE GRINDING"), ["warning"]),
        (lambda: Board().height(0, 30, ZONES[0], line=-10).height(0, 30, ZONES[1], line=10), ["warning"]),
        (lambda: twice("<> ±0.1", r"<>\S+0.3^ +0.1;"), []),
        (lambda: twice("<>", r"<>\S+0.6^ +0.5;").text("ISO 2768-m"), []),
        (lambda: twice("Ø<> H7", "Ø<> f7").text("Pump assembly"), []),
        (lambda: plate().height(0, 40, ZONES[0], x=20, line=20).height(0, 40, ZONES[1], x=80, line=80), []),
        (lambda: plate().box(0, 70, 100, 90).length(0, 100, "<> ±0.1").length(0, 100, "<> e6", y=90, line=99), []),
        (lambda: Board().length(0, 1000, "<> ±0.001").length(0, 1000.05, "<> ±0.001", line=-20), []),
    ],
)
def test_conflicting_dimensions(build, severities):
    assert [finding.severity for finding in findings(build()) if finding.rule == CONFLICT] == severities


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (lambda: bush("Ø<> h7"), [HOLE_SHAFT]),
        (lambda: bush("Ø<> H7").height(-25, 25, "Ø<> K6", line=-20), [HOLE_SHAFT]),
        (lambda: bush("Ø<> H7").height(-25, 25, "Ø<> k6", line=-20), []),
        (lambda: bush("Ø<> js7"), []),
        (lambda: bush("Ø<> k6").cut(rectangle(0, -15, 40, 15), angle=90), []),
        (lambda: bush("Ø<> k6").box(-30, -15, 70, 15), []),
        (lambda: bush("Ø<> k6").length(300, 330, "Ø<> H7/g6"), []),
        (lambda: Board().length(0, 30, "Ø<> h7"), []),
    ],
)
def test_a_class_on_the_wrong_side(build, expected):
    assert rules(build()) == expected
