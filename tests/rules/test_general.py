import pytest
from drafting import check
from rules.sketches import draw

from dimtol.model.general import GeneralSettings
from dimtol.model.settings import Settings
from dimtol.model.sheet import Units
from dimtol.rules.general_rules import RULES
from dimtol.typed_callouts import resolve_typed

NAMES = frozenset(rule.name for rule in RULES)
M = "note: ISO 2768-m"
WITHDRAWN = "info general-standard-withdrawn: ISO 2768-mK: ISO 2768-2 was withdrawn in 2021 and replaced by ISO 22081."


def findings(lines, **settings):
    result = check(draw(lines)["example"], select=NAMES, **settings)
    return [f"{found.severity} {found.rule}: {found.message}" for found in result.findings]


FIRES = [
    (
        ["note: ISO 2768-g", "45"],
        "error general-note-invalid: ISO 2768 has no class g; it has f, m, c, v for sizes and H, K, L for geometry.",
    ),
    (
        ["note: GB/T 1804-m", "note: GB/T 1804-k", "45"],
        "error general-note-invalid: GB/T 1804 has no class k; it has f, m, c, v for sizes "
        "(the class belongs in GB/T 1184-K).",
    ),
    (
        ["note: GB/T 1804-mK", "45"],
        "warning general-note-invalid: GB/T 1804 has no class K; it has f, m, c, v for sizes "
        "(the class belongs in GB/T 1184-K).",
    ),
    (
        ["note: GB/T 1804-2000", "45"],
        "warning general-note-invalid: GB/T 1804 is cited with no class; it has f, m, c, v for sizes.",
    ),
    (
        ["note: DEBURR", "45", "Ø20", "(30)", "M8", "12 ±0.1"],
        "warning no-general-tolerance: 2 sizes have no limits: no general tolerance for sizes was found. "
        "Add a note such as ISO 2768-m, or use --general.",
    ),
    (
        ["45"],
        "warning no-general-tolerance: 1 size has no limits: the sheet has no notes as text. "
        "Add a general tolerance, or use --general if one is drawn as strokes.",
    ),
    (
        ["note: TOLERANCES:\\PTWO PLACE DECIMAL ±", "45"],
        "warning no-general-tolerance: 1 size has no limits: the general tolerances in the title block are not "
        "filled in. Fill them in, or use --general.",
    ),
    (
        ["note: ISO 2768-m DOES NOT APPLY", "45"],
        "warning no-general-tolerance: 1 size has no limits: the drawing says that ISO 2768-m does not apply, "
        "and gives no other general tolerance.",
    ),
    (
        ["note: ISO 13920-B", "note: ISO 8062 CT10", "45"],
        "warning no-general-tolerance: 1 size has no limits: the notes are for casting and welding. "
        "Choose one with general.process in dimtol.toml.",
    ),
    (
        ["note: .X ±0.2", "4.5", "45", "46"],
        "warning no-general-tolerance: 2 sizes have no limits: the drawing's note has no row for whole numbers.",
    ),
    (
        [M, "note: ISO 2768-f", "45"],
        'warning general-notes-conflict: "ISO 2768-m" and "ISO 2768-f" give different tolerances for the same process. '
        "Keep one.",
    ),
    (
        [M, "note: TOLERANCE ±0.1", "45"],
        'warning general-notes-conflict: "ISO 2768-m" and "TOLERANCE ±0.1" give different tolerances for the same '
        "process. Keep one.",
    ),
    (
        ["note: GB/T 1184-K", "note: GB/T 1184-H"],
        'warning general-notes-conflict: "GB/T 1184-K" and "GB/T 1184-H" give different tolerances for the same '
        "process. Keep one.",
    ),
    (
        [M, "0.3", "0.3", "5000"],
        "warning outside-general-range: 0.3 (2 times) and 5000 have no limits: "
        "ISO 2768-m covers sizes from 0.5 up to 4000 mm.",
    ),
    (
        [M, "45 ±0.5"],
        "warning looser-than-general: 45 ±0.5 is wider than the general tolerance, "
        "±0.3 (ISO 2768-m, over 30 up to 120).",
    ),
    (
        [M, "45 ±0.5", "50 ±0.5", "20 ±0.5", "200 ±0.4"],
        "warning looser-than-general: ±0.5, on 3 sizes, is wider than the general tolerance, "
        "±0.3 (ISO 2768-m, over 30 up to 120) and ±0.2 (ISO 2768-m, over 6 up to 30).",
    ),
    (
        [M, "Ø45 H15"],
        "warning looser-than-general: Ø45 H15, a zone of 1, is wider than the general tolerance, "
        "±0.3 (ISO 2768-m, over 30 up to 120).",
    ),
    (
        [M, "30° ±2°"],
        "warning looser-than-general: 30° ±2° is wider than the general tolerance, "
        "±1° (ISO 2768-m, angles, shorter leg up to 10).",
    ),
    (
        ["note: GB/T 1184-K", "frame: ⏥|0.9"],
        "warning frame-looser-than-general: Flatness 0.9 is wider than the general tolerance, "
        "which is at most 0.8 mm (GB/T 1184-K).",
    ),
    (
        ["note: GB/T 1184-K", "frame: ○|0.3"],
        "warning frame-looser-than-general: Circularity 0.3 is wider than the general tolerance, "
        "which is at most 0.2 mm (GB/T 1184-K).",
    ),
    (
        ["note: ISO 13920-BE", "frame: ∥|9|A"],
        "warning frame-looser-than-general: Parallelism 9 is wider than the general tolerance, "
        "which is at most 8 mm (ISO 13920-BE).",
    ),
    ([M, "45 ±0.3"], "info same-as-general: 45 ±0.3 repeats the general tolerance (ISO 2768-m, over 30 up to 120)."),
    (["note: ISO 2768-mK", "45"], WITHDRAWN),
]

SILENT = [
    [M, "45", "Ø30 H7", "R3", "30°", "(0.2)", "0.3 ±0.05", "45 ±0.1", "45 +0.6/0", "5 min", "M10-6g"],
    ["note: iso 2768-M", "45"],
    ["Ø30 H7", "(45)", "M8"],
    ["Ø30 H7/g6", "450"],
    ["note: FLOOR PLAN", "note: KITCHEN", "note: BEDROOM 2", "4500"],
    ["12'-6\""],
    [M, "note: DIN ISO 2768 mittel", "note: ISO 13920-B", "45"],
    [M, "note: TOLERANCES\\P6-30 ±0.2\\P30-120 ±0.3", "45", "R8"],
    [M, "note: General tolerance of angles ±2°", "45", "30°"],
    [M, "30° ±0.5°", "R5 ±0.5"],
    ["note: GB/T 1184-K", "frame: ⏥|0.8", "frame: ⌖|Ø2|A", "frame: ∥|5|A"],
    [M, "frame: ⏥|5"],
]


@pytest.mark.parametrize(("lines", "finding"), FIRES, ids=[" ".join(lines) for lines, _ in FIRES])
def test_fires(lines, finding):
    assert findings(lines) == [finding]


@pytest.mark.parametrize("lines", SILENT, ids=" ".join)
def test_stays_silent(lines):
    assert findings(lines) == []


def test_frames_on_an_inch_drawing_are_held_against_millimetres():
    note = "note: GB/T 1184-K"
    assert findings([note, "frame: ⏥|.03"], units=Units.INCH) == []
    assert len(findings([note, "frame: ⏥|.04"], units=Units.INCH)) == 1


def test_a_default_is_not_called_withdrawn():
    assert findings(["45"], general=GeneralSettings("DIN 7168-m")) == []


def test_a_typed_size_needs_no_general_tolerance():
    assert [result.findings for result in resolve_typed(["45"], Settings())] == [()]
