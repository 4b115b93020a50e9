from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dimtol.model.errors import NotationError
from dimtol.model.sheet import Units
from dimtol.resolve.frames.typed_frames import is_frame, resolve_typed_frame
from dimtol.standards.frame_characteristics import CHARACTERISTICS


def frames(text):
    return resolve_typed_frame(text, Units.MM)[1]


def test_all_fourteen_characteristics():
    found = [frames(f"{entry.sign}|0.1")[0].characteristic for entry in CHARACTERISTICS.values()]
    assert found == list(CHARACTERISTICS)
    assert len(found) == 14


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("⌖|⌀0,05Ⓜ|A|B - C", {"text": "⌖|Ø0,05 Ⓜ|A|B-C", "tolerance": "0.05", "datums": ("A", "B-C")}),
        ("| ⊥ | .002 | A |", {"characteristic": "perpendicularity", "tolerance": "0.002", "diameter_zone": False}),
        ("//|0.1mm|A", {"characteristic": "parallelism", "tolerance": "0.1"}),
        ("↗↗|0.1|A", {"characteristic": "total_runout"}),
        ("⌖|SØ0.2|A", {"diameter_zone": True, "spherical_zone": True}),
        ("⌖|Sφ0.2|A", {"spherical_zone": True}),
        ("⌖|Ø0.1(L)|A(M)|B Ⓢ", {"modifiers": ("L",), "datum_modifiers": (("M",), ("S",))}),
        ("⌖|Ø0.1 M|M", {"modifiers": ("M",), "datums": ("M",)}),
        ("⌖|Ø0.1ⓂⓅ25|A", {"modifiers": ("M", "P"), "projected_length": "25"}),
        ("⌖|Ø0.1|A\n25", {"modifiers": ("P",), "projected_length": "25"}),
        ("⌖|Ø0.1|A\nⓅ 12.5", {"projected_length": "12.5"}),
        ("○|0.1 Ⓕ", {"modifiers": ("F",)}),
        ("∥|0.1 Ⓣ|A", {"modifiers": ("T",)}),
        ("⌓|0.3 Ⓤ 0.1|A", {"modifiers": ("U",), "tolerance": "0.3"}),
        ("⌓|0.3 UZ-0.1|A", {"modifiers": ("UZ",), "tolerance": "0.3"}),
        ("⏥|0.1 CZ", {"modifiers": ("CZ",), "datums": ()}),
        ("⏥|0.1CZ", {"modifiers": ("CZ",)}),
        ("⌭|0.01(+)", {"tolerance": "0.01"}),
        ("⏤|0.05/100", {"tolerance": "0.05", "per": "100"}),
        ("⏥|0.05/25x25", {"per": "25×25"}),
        ("⏥|0.05/□25", {"per": "□25"}),
        ("⟂|Ø0 Ⓜ Ø0.1 MAX|A", {"tolerance": "0", "bonus_cap": "0.1"}),
        ("⟂|Ø0 Ⓜ|Ø0.1 MAX|A", {"bonus_cap": "0.1", "fault": ""}),
        ("⌖|Ø0.1|(A-B) Ⓜ|C[PL]", {"datums": ("A-B", "C"), "datum_modifiers": (("M",), ("[PL]",))}),
        ("◎|Ø0.1|AⓂ-BⓂ", {"datums": ("A-B",), "datum_modifiers": (("M",),)}),
        ("↗|0.1|А-Б", {"datums": ("A-Б",)}),
        ("⌖|.004 [0.1]|AA|B1", {"tolerance": "0.004", "datums": ("AA", "B1")}),
        ("⌖ Ø0.1 Ⓜ A B Ⓜ C", {"text": "⌖|Ø0.1 Ⓜ|A|B Ⓜ|C"}),
        ("6x\n⌖|Ø0.1|A", {"count": 6}),
        ("4X ⌖|Ø0.1|A", {"count": 4}),
        ("⌓|0.1|A\nALL AROUND", {"note": "ALL AROUND"}),
    ],
)
def test_cells(text, expected):
    (frame,) = frames(text)
    found = {name: getattr(frame, name) for name in expected}
    assert {name: str(value) if isinstance(value, Decimal) else value for name, value in found.items()} == expected


def test_stacked_and_composite_rows():
    rows = frames("⌖|Ø0.5|A|B\n|Ø0.1|A\n⟂|Ø0.05|A")
    assert [(row.number, row.text, row.composite) for row in rows] == [
        (1, "⌖|Ø0.5|A|B", False),
        (2, "⌖|Ø0.1|A", True),
        (3, "⟂|Ø0.05|A", False),
    ]


@pytest.mark.parametrize(
    ("size", "value", "most", "virtual"),
    [
        ("Ø10 H7", "Ø0.1 Ⓜ", "0.115", "9.9"),
        ("Ø10 H7", "Ø0.1 Ⓛ", "0.115", "10.115"),
        ("Ø10 g6", "Ø0.1 Ⓜ", "0.109", "10.095"),
        ("Ø10 g6", "Ø0.1 Ⓛ", "0.109", "9.886"),
        ("Ø10 H11", "Ø0 Ⓜ Ø0.05 MAX", "0.05", "10"),
        ("Ø6.6 +0.2/0 THRU", "Ø0.1 Ⓜ", "0.3", "6.5"),
        ("Ø10 ±0.1", "Ø0.1 Ⓜ", "0.3", None),
        ("Ø10 H7", "Ø0.1", None, None),
        ("Ø10", "Ø0.1 Ⓜ", None, None),
        ("Ø10 H7/g6", "Ø0.1 Ⓜ", None, None),
        ("M10-6H", "Ø0.1 Ⓜ", None, None),
    ],
)
def test_bonus_and_virtual_size(size, value, most, virtual):
    (frame,) = frames(f"{size}\n⌖|{value}|A")
    assert (frame.number, frame.tied_to) == (2, 1)
    assert (frame.max_tolerance, frame.virtual_size) == tuple(number and Decimal(number) for number in (most, virtual))


@pytest.mark.parametrize(("text", "position"), [("⌖|0.1.2|A", 2), ("⌖|Ø0.1|A+B", 8), ("X|0.1|A", 0), ("⌖|x|A", 2)])
def test_an_error_points_at_the_spot(text, position):
    with pytest.raises(NotationError) as error:
        frames(text)
    assert error.value.position == position


@pytest.mark.parametrize("text", ["Ø30 H7", "⌒25", "⌒0.75", "∠30°", "∠1:10", "30 ±0.1 ○", "□20", "◎ 12.5"])
def test_sizes_are_no_frames(text):
    assert not is_frame(text)


@given(st.lists(st.sampled_from([*"⌖⏥∥|||\n ØⓂⓅⓊ-/()?AB", "0.1", "25", "CZ", "MAX", "4x", "SØ"]), max_size=12))
def test_any_text_gives_frames_or_a_notation_error(parts):
    text = "".join(parts)
    if is_frame(text):
        try:
            rows = frames(text)
        except NotationError:
            return
        assert rows
        assert all(row.characteristic and row.legible for row in rows)
