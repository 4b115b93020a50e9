"""A note is understood whole, or the limits that it could change are withheld."""

import pytest
from drafting import add_dimension, add_note, check, new_drawing, rules_of
from hypothesis import given, settings
from hypothesis import strategies as st

from dimtol.model.general import GeneralSettings
from dimtol.model.sheet import Units
from dimtol.notation.notes.note_lexer import words_of
from dimtol.notation.notes.terms import ALONE
from dimtol.notation.parsers import parser
from dimtol.notation.words import shipped_words
from dimtol.resolve.notes.note_meaning import read_block

DEFAULT = GeneralSettings("GENERAL TOLERANCE ±0.77")


def drawing(note, *sizes):
    doc = new_drawing()
    for index, text in enumerate(sizes or ["45"]):
        add_dimension(doc.modelspace(), 45, text, at=(1000, 5000 - 200 * index))
    add_note(doc.modelspace(), note.replace("\n", r"\P"))
    return doc


def checked(doc, **more):
    return check(doc, units=Units.MM, general=DEFAULT, **more)


def zones(result):
    """Each size's deviations, or its source where it has none."""
    return [
        str(size.source) if size.upper_limit is None else (float(size.upper_deviation), float(size.lower_deviation))
        for size in result.characteristics
    ]


def even(half):
    return (half, -half)


UNDERSTOOD = [
    ("±0.2 UP TO 80 MM, ±0.6 THEREAFTER", {"45": even(0.2), "90": even(0.6)}),
    ("TOLERANCE ±0.6 OVER 80, ±0.2 BELOW", {"45": even(0.2), "90": even(0.6)}),
    ("Toleranzen ±0,1 bis 20 mm, sonst ±0,4", {"15": even(0.1), "45": even(0.4)}),
    ("Genel tolerans: 20'ye kadar ±0,1; 20 üzeri ±0,4", {"15": even(0.1), "45": even(0.4)}),
    ("Niet getolereerde maten ±0,4", {"45": even(0.4)}),
    ("Abateri la cote libere ±0,4", {"45": even(0.4)}),
    ("ISO 2768 velmi hrubá", {"45": even(1.5)}),
    ("TOLERANCES\n(2) PLACE ±.02\n(3) PLACE ±.004", {"1.25": even(0.02), "1.250": even(0.004)}),
    ("TOLERANCES\n2) DECIMALS ±0.4", {"1.5": even(0.4)}),
    ("Allgemeintoleranz ±0,4, Maße mit Komma ±0,1", {"45": even(0.4), "4,55": even(0.1)}),
    ("TOLERANCE ±0.25 MM (±.010 IN)", {"45": even(0.25)}),
    ("ISO 2768-m, HOLES H12", {"45": even(0.3), "Ø20 THRU": (0.21, 0)}),
    ("ISO 2768-f FOR HOLES, ISO 2768-c FOR ALL OTHER DIMENSIONS", {"45": even(0.8), "Ø20 THRU": even(0.1)}),
    ("TOLERANCES: HOLES +0.3, SHAFTS -0.3, OTHERS ±0.2", {"45": even(0.2), "Ø20 THRU": (0.3, 0)}),
    ("ISO 2768-m DOES NOT APPLY TO HOLES", {"45": even(0.3), "Ø20 THRU": "none", "Ø20": "none"}),
    ("ISO 2768-m DOES NOT APPLY", {"45": "none"}),
    ("ISO 2768-m\nISO 2768 DOES NOT APPLY. GENERAL TOLERANCE ±0.1", {"45": even(0.1)}),
    ("ISO 2768-m\nSIZES MARKED * ±0.04", {"45": even(0.3), "80*": even(0.04), "80**": even(0.3)}),
    ("ISO 2768-m\n* FOR REFERENCE ONLY", {"45": even(0.3), "80*": "reference"}),
    ("TOLERANCE ±0.2\nDIMENSIONS WITHOUT TOLERANCES ARE THEORETICALLY EXACT", {"45": "basic", "9 ±0.1": even(0.1)}),
    ("TOLERANCE ±0.2\nDIMENSIONS IN BRACKETS ARE FOR REFERENCE", {"45": even(0.2)}),
    ("TOLERANCE ±0. 4", {"45": even(0.4)}),
    ("GENERAL TOLERANCE ±1. 5", {"45": even(1.5)}),
    ("I.S.O. 27 68-c", {"45": even(0.8)}),
    ("ISO 2768 особо грубый", {"45": even(1.5)}),
    ("Toleranser der intet annet er oppgitt ±0,4", {"45": even(0.4)}),
    ("Toleranz ±0,2 bis 80, danach ±0,6", {"45": even(0.2), "90": even(0.6)}),
    ("TOLERANCE ±0.2\nHOLES AND SLOTS +0.3/0", {"45": even(0.2), "Ø20 THRU": (0.3, 0)}),
    ("1. ISO 2768-m\n2. BLORF ZUG QUAX", {"45": even(0.3)}),
    ("Сварные швы по ГОСТ 5264-80\nH12, h12, ±IT12/2", {"45": even(0.125)}),
]


@pytest.mark.parametrize(("note", "expected"), UNDERSTOOD, ids=[note for note, _ in UNDERSTOOD])
def test_a_note_that_is_understood(note, expected):
    result = checked(drawing(note, *expected))
    assert dict(zip(expected, zones(result), strict=True)) == expected
    assert not {"unread-note", "general-notes-conflict"} & set(rules_of(result))


@pytest.mark.parametrize(
    "note",
    [
        "Almenn vikmörk ±0,2",
        "Blorf zug: IT14",
        "Blorf 30 ±0,1\nZib 30 ±0,3",
        "±0.2",
        "IT12",
        "TOLERANCE 0.2",
        "GENERAL TOLERANCE ±05",
        "ISO 2768-m\nALL SIZES ARE MINIMUM",
        "GENERAL TOLERANCE WAS ±0.6, NOW ±0.3",
        "Toleranzklasse m",
        "ASSEMBLY TOLERANCE ±1",
        "ALL DIMENSIONS AFTER HEAT TREATMENT ±0.2",
        "TOLERANCE ±0.2 + 0.1 PER 100",
        "TOLERANCE TO 12 IN ±.01, TO 3 FT ±.03",
        "HALF OF ISO 2768-m",
        "ISO 2768-m IN THE SHADED AREA",
        "ISO 2768-m UP TO 30",
        "ISO 2768-m\nBLORF ZUG ±0.5",
        "ISO 2768-m\nDOES NOT APPLY",
        "ISO 2786-m",
        "DIN 16742 TG6",
        "GENERAL TOLERANCE ±0.2\nUP TO 30",
        "GENERAL TOLERANCE ±0.2; FOR HOLES ONLY",
        "GENERAL TOLERANCE ±1 mm/m",
        "GENERAL TOLERANCES: SEE THE CAD MODEL",
        "TOLERANCE ±0.5 UP TO 30 ±0.1",
        "ALL DIMENSIONS TO WITHIN 0.5 MM",
        "UNTOLERANCED DIMENSIONS LOCATING TRUE POSITION ARE BASIC",
    ],
)
def test_no_default_stands_in_for_a_note_that_is_not_understood(note):
    result = checked(drawing(note, "45", "9 ±0.1"))
    assert zones(result) == ["none", even(0.1)]
    assert [size.sure for size in result.characteristics] == [False, True]
    assert rules_of(result).count("unread-note") == 1


def test_the_finding_names_the_word_and_the_sizes():
    (finding,) = checked(drawing("General tolerance ±0.2 blorf", "45", "45")).findings
    assert (finding.characteristics, finding.message) == (
        (1, 2),
        'The note "General tolerance ±0.2 blorf" is not understood. dimtol does not know "blorf". '
        "2 sizes get no limits. Words can be added under [words.notes] in dimtol.toml.",
    )


def test_a_text_that_may_be_for_something_else_leaves_a_whole_note_in_force():
    doc = drawing("ISO 2768-m")
    add_note(doc.modelspace(), "ASSEMBLY TOLERANCE ±1", (500, -300))
    assert zones(checked(doc)) == [even(0.3)]


def test_a_company_adds_the_word():
    result = checked(drawing("General tolerance ±0.2 blorf"), words=(("notes", "filler", ("blorf",)),))
    assert zones(result) == [even(0.2)]


@pytest.mark.parametrize(
    ("note", "sure"),
    [("ISO 2768-m\n* BLORF ZUG", [True, False, True]), ("ISO 2768-m\nBLORF ±2°", [True, True, False])],
)
def test_only_the_sizes_that_it_could_change_are_in_doubt(note, sure):
    assert [size.sure for size in checked(drawing(note, "45", "80*", "30°")).characteristics] == sure


@pytest.mark.parametrize("pointer", ["HOLE TOLERANCES PER TABLE 2", "DRILLED HOLES PER AND10387"])
def test_holes_whose_tolerance_is_given_elsewhere_get_no_limits(pointer):
    assert zones(checked(drawing(f"TOLERANCE ±0.2\n{pointer}", "Ø20 THRU"))) == ["none"]


@pytest.mark.parametrize("note", ["GB/T 19804-X", "GB/T 6414-CT20", "JIS B 0403-CT20", "KS B 0250-CT20", "KS B 0412-x"])
def test_an_unconfirmed_table_causes_no_error(note):
    findings = checked(drawing(note)).findings
    assert [str(one.severity) for one in findings if one.rule == "general-note-invalid"] == ["warning"]


@pytest.mark.parametrize(("note", "severity"), [("ISO 13920-A", "error"), ("GB/T 19804-A", "warning")])
def test_a_conflict_with_unconfirmed_limits_is_only_a_warning(note, severity):
    doc = drawing(note, "45")
    add_dimension(doc.modelspace(), 45, "48 ±0.1", at=(1000, 5000))
    assert [str(one.severity) for one in checked(doc).findings if one.rule == "conflicting-dimensions"] == [severity]


def test_an_assembly_is_not_passed_with_a_note_that_is_not_understood():
    doc = drawing("General tolerance ±0.2 blorf")
    add_note(doc.modelspace(), "GEARBOX ASSEMBLY", (500, -300))
    assert "unread-note" in rules_of(checked(doc))


def test_a_value_under_a_caption_in_an_unknown_language():
    doc = drawing("Almenn vikmörk")
    add_note(doc.modelspace(), "±0,2", (0, -56))
    assert zones(checked(doc)) == ["none"]


def test_a_tolerance_at_a_leader_is_no_note():
    doc = drawing("ISO 2768-m")
    add_note(doc.modelspace(), "BLORF ±0.05", (300, 300))
    doc.modelspace().add_leader([(260, 260), (299, 301)])
    assert zones(checked(doc))[0] == even(0.3)


INVENTED = st.lists(st.text("bdfgjkpqvwxz", min_size=2, max_size=3), min_size=2, max_size=3).map("u".join)
CLAUSES = st.lists(INVENTED, min_size=1, max_size=4).map(" ".join)
NOTES = ["ISO 2768-mK", "General tolerance ±0.2", ".X ±0.2 .XX ±0.1", "H14, h14, ±IT14/2", "未注公差按GB/T 1804-m"]
PLACES = [
    "{n} {c}",
    "{c} {n}",
    "{n}, {c}",
    "{c}: {n}",
    "{n} ({c})",
    "{n}; {c}",
    "{n}. {c}",
    "{n}\n{c}",
    "{n}\n{c} ±0.6",
]


@settings(max_examples=80)
@given(
    st.sampled_from(NOTES), st.sampled_from(PLACES), CLAUSES.filter(lambda c: not any(w.entries for w in words_of(c)))
)
def test_a_clause_of_invented_words_never_leaves_the_result_sure(note, place, clause):
    result = checked(drawing(place.format(n=note, c=clause), "45.5"))
    assert (zones(result), result.characteristics[0].sure) == (["none"], False)


@given(st.text(max_size=30))
def test_any_text_is_read_or_is_no_note(text):
    for found in read_block(f"Tolerance {text}".splitlines(), Units.MM, "").found:
        assert found.note.scheme or found.note.problem


def test_every_meaning_has_a_use_and_is_explained_in_english():
    languages = shipped_words()["notes"]
    in_grammar = {symbol.name.lstrip("_").lower() for rule in parser("notes").rules for symbol in rule.expansion}
    assert {meaning for words in languages.values() for meaning in words} == set(languages["en"])
    assert set(languages["en"]) <= in_grammar | set(ALONE)


@pytest.mark.parametrize(("row", "size"), [("THICKNESS ±0.05", "45 THICK"), ("REAMED HOLES ±0.01", "Ø45 REAM")])
def test_a_size_that_names_what_has_its_own_row_gets_no_general_limits(row, size):
    note = f"GENERAL TOLERANCES:\nLINEAR ±0.2\n{row}"
    result = checked(drawing(note, size, "45"))
    assert (zones(result), rules_of(result)) == (["none", even(0.2)], ["unread-note"])
    assert rules_of(checked(drawing(note, "45 TYP"))) == []
