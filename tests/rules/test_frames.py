import pytest
from drafting import check
from rules.sketches import draw

from dimtol.model.settings import Settings
from dimtol.rules.frame_rules import RULES
from dimtol.typed_callouts import resolve_typed

NAMES = {rule.name for rule in RULES}


def found(findings):
    return [f"{finding.severity} {finding.rule}" for finding in findings if finding.rule in NAMES]


TYPED = {
    "error frame-malformed": [
        "⟂|A",
        "⌖|Ø|A",
        "⌖|A|0.1",
        "⌖|0.1|0.2|A",
        "⌖|⟂|0.1|A",
        "⏥|-0.1",
        "⌓|±0.1|A",
        "⌖|Ø0.1 Ⓜ Ⓛ|A",
        "⌖|Ø0.1|A|B|C|D",
    ],
    "warning frame-malformed": ["⌓|"],
    "error datum-missing": [f"{sign}|0.1" for sign in "∥⟂∠◎⌯↗⌰"],
    "error datum-forbidden": [f"{sign}|0.1|A" for sign in "⏤⏥○⌭"],
    "error datum-repeated": ["⌖|Ø0.1|A|B|A", "↗|0.1|A-B|B-A"],
    "warning datum-repeated": ["⌖|Ø0.1|A[PL]|A[SL]"],
    "error diameter-zone-not-allowed": ["⏥|Ø0.1", "○|Ø0.1", "⌭|Ø0.1", "⌓|SØ0.1", "⌯|Ø0.1|A", "↗|Ø0.1|A", "⌰|Ø0.1|A"],
    "warning diameter-zone-not-allowed": ["⌒|Ø0.1", "∥|SØ0.1|A"],
    "error modifier-not-allowed": ["○|0.1 Ⓜ", "⌭|0.1 Ⓛ", "⌒|0.1 Ⓜ", "⌓|0.1 Ⓜ|A", "↗|0.1 Ⓜ|A", "⌰|0.1 Ⓛ|A"],
    "error zero-without-modifier": ["⏥|0", "⌖|Ø0.000|A Ⓜ", "⌖|Ø0 Ⓢ|A"],
    "warning datum-letter": ["∥|0.1|I", "∥|0.1|A-O", "⌖|0.1|A|Q", "∥|0.1|a"],
    "warning position-without-datum": ["⌖|Ø0.1", "⌖|Ø0.1 Ⓜ"],
    "warning refinement-not-tighter": [
        "⌖|Ø0.1|A|B\n|Ø0.1|A",
        "⌖|Ø0.1|A|B\n|Ø0.2|A|B",
        "⌖|Ø0.1|A|B\n⌖|Ø0.3|A",
        "⌖|Ø0.1 Ⓜ|A|B\n⟂|Ø0.2 Ⓜ|A",
        "⏥|0.1\n∥|0.05|A",
        "⏤|0.05\n|0.1/100",
        "⌰|0.02|A\n↗|0.03|A",
        "⌭|0.01\n○|0.01",
    ],
    "warning form-exceeds-size": ["Ø20 h7 Ⓔ\n⌭|0.05", "Ø20 ±0.01 Ⓔ\n○|0.03", "Ø20 h7 Ⓔ\n⏤|Ø0.05"],
    None: [
        "⌖|Ø0 Ⓜ|A",
        "⟂|0 Ⓛ|A",
        "⏤|Ø0.1 Ⓜ",
        "⏥|0.1 Ⓜ",
        "◎|Ø0.1 Ⓜ|A Ⓜ",
        "⌯|0.1 Ⓜ|A",
        "◎|SØ0.1|A",
        "⌒|0.1",
        "⌓|0.1|A Ⓜ|B|C",
        "↗|0.1|A-A",
        "⌖|Ø0.1|A|A-B",
        "⌖|Ø0.1 CZ",
        "⌖|Ø0.5|A|B\n|Ø0.1",
        "⌖|Ø0.1|A|B\n⌖|Ø0.3|C",
        "⌖|Ø0.1|A|B\n⟂|Ø0.2|C",
        "⌖|Ø0.1 Ⓜ|A\n⟂|Ø0.15|A",
        "⌖|Ø0.05|A\n⌭|0.1",
        "↗|0.01|A\n⌭|0.02",
        "∥|0.02/100|A\n⏥|0.05",
        "⏤|0.01/100\n|0.03",
        "Ø20 h7\n⌭|0.05",
        "Ø20 h7 Ⓔ\n⌭|0.021",
        "Ø20 h7 Ⓔ\n↗|0.05|A",
    ],
}


@pytest.mark.parametrize(("text", "expected"), [(text, key) for key, texts in TYPED.items() for text in texts])
def test_typed(text, expected):
    (result,) = resolve_typed([text], Settings())
    assert result.characteristics
    assert found(result.findings) == ([expected] if expected else [])


ASME = "note: INTERPRET PER ASME Y14.5-2009"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["frame: ↗|0.1|A-B", "datum: A"], ["warning datum-undefined"]),
        (["frame: ↗|0.1|B", "frame: ∥|0.1|B", "note: B"], ["warning datum-undefined"]),
        (["frame: ↗|0.1|A-B", "datum: A", "datum: B"], []),
        (["frame: ⏥|0.1", "datum: A"], ["info datum-unused"]),
        (["datum: Q"], ["warning datum-letter", "info datum-unused"]),
        (["frame: ∥|0.1|#", "datum: A"], []),
        (["frame: ⌯|0.1 Ⓜ|A", "datum: A", ASME], ["warning modifier-not-allowed"]),
        (["frame: ⌯|0.1 Ⓜ|A", "datum: A"], []),
        (["frame: ⌖|Ø0.1|A", "frame: ⌖|Ø0.2|A", "datum: A"], []),
        (["Ø20 h7", "frame: ○|0.05", ASME], ["warning form-exceeds-size"]),
        (["Ø20 h7", "frame: ○|0.05", "note: ISO 2768-mK-E"], ["warning form-exceeds-size"]),
        (["Ø20 h7", "frame: ○|0.05", "note: ISO 8015"], []),
        (["Ø20 h7", "frame: ⏤|Ø0.05", ASME], []),
        (["20 h7", "frame: ⏥|0.05", ASME], []),
        (["frame: ○|0.05", "Ø20 h7 Ⓔ"], []),
    ],
)
def test_on_a_sheet(lines, expected):
    assert found(check(draw(lines)["example"]).findings) == expected
