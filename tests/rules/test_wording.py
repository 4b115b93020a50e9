"""The rules about unknown words, impossible limits and threads."""

import pytest
from drafting import add_dimension, check, new_drawing

from dimtol import resolve_callouts


def rules(text, **options):
    (result,) = resolve_callouts(text, **options)
    return [finding.rule for finding in result.findings if finding.rule != "no-general-tolerance"]


def test_unknown_words_are_one_finding_and_withhold_the_general_limits():
    doc = new_drawing()
    for row, text in enumerate(("<> legfeljebb", "<> %%p0.1 blorp", "<>")):
        add_dimension(doc.modelspace(), 30, text, at=(0, 40 * row))
    doc.modelspace().add_text("GENERAL TOLERANCES ISO 2768-m", height=2.5).set_placement((100, -80))
    result = check(doc)
    (finding,) = (finding for finding in result.findings if finding.rule == "unknown-wording")
    assert len(finding.characteristics) == 2
    assert '[words.sizes] harmless = ["' in finding.message
    assert sorted((size.sure, size.source) for size in result.characteristics) == [
        (False, "deviations"),
        (False, "none"),
        (True, "general"),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.5 ±2", ["impossible-limits", "looser-than-general"]),
        ("0 ±0.1", []),
        ("-12.5 ±0.1", []),
        ("0.5° ±1°", []),
        ("M23", ["non-standard-thread"]),
        ("M23x1.5", []),
        ("M10x2", ["non-standard-thread"]),
        ("M20x1.3", ["non-standard-thread"]),
        ("M0.8", []),
        ("M8x20", []),
        ("Ø6.8 ↧12 M8 ↧16", ["thread-deeper-than-hole"]),
        ("M5x14/Ø4,2x10", ["thread-deeper-than-hole"]),
        ("M6深15孔深12", ["thread-deeper-than-hole"]),
        ("M6深12孔深15", []),
        ("M8 ↧16 ⌴Ø14 ↧8", []),
        ("M8 ↧16 ⌴ ↧2", []),
        ("Ø6.8 THRU M8 ↧16", []),
        ("DIN 509-E0.4x0.2", []),
    ],
)
def test_findings(text, expected):
    assert rules(text, general="ISO 2768-m") == expected
