"""What is said of a DWG before any converter runs, so also without the extra."""

import pytest
from running import dimtol, in_empty_folder, put  # noqa: F401

from dimtol.dwg import conversion


@pytest.mark.parametrize(
    ("start", "message"),
    [
        (b"AC1009", "from AutoCAD R11 or R12"),
        (b"AC1006", "from AutoCAD R10"),
        (b"AC2.10", "R12 and older are not read"),
        (b"AC1099", "unknown format AC1099"),
        (b"AC1032", 'pip install "dimtol[dwg]"'),
    ],
)
def test_the_message_names_the_cause(monkeypatch, start, message):
    monkeypatch.setattr(conversion, "is_installed", lambda: False)
    outcome = dimtol("check", put("a.dwg", start + bytes(100)))
    assert outcome.status == 2
    assert message in outcome.err
