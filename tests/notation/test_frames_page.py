"""Runs the examples in docs/frames.md, and holds its table against the package's."""

import re
from pathlib import Path

import pytest

from dimtol.model.frame import Frame
from dimtol.model.settings import Settings
from dimtol.standards.frame_characteristics import CHARACTERISTICS
from dimtol.typed_callouts import resolve_typed

PAGE = (Path(__file__).parents[2] / "docs" / "frames.md").read_text(encoding="utf-8")
EXAMPLES = [example for block in re.findall(r"```text\n(.*?)\n```", PAGE, re.DOTALL) for example in block.split("\n\n")]


def described(frame):
    datums = f" to {', '.join(frame.datums)}" if frame.datums else ""
    return f"{frame.name} {frame.tolerance}{datums}: {frame.origin}"


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    typed, *expected = example.split("\n→ ")
    (result,) = resolve_typed([typed], Settings())
    frames = [described(item) for item in result.characteristics if isinstance(item, Frame)]
    assert frames + [f"{finding.severity} {finding.rule}" for finding in result.findings] == expected


def test_table_of_characteristics():
    word = {True: "yes", False: "no"}
    assert re.findall(r"^\| (.) \| `(\w+)` \| (\w+) \| (\w+) \| (\w+) \|$", PAGE, re.MULTILINE) == [
        (entry.sign, entry.name, entry.datum, word[entry.diameter_zone], word[entry.material_iso])
        for entry in CHARACTERISTICS.values()
    ]
