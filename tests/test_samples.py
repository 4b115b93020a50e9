import re
import subprocess
import sys
from pathlib import Path

import pytest

import dimtol

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "samples"


def findings(folder):
    drawings = dimtol.check_drawings(folder, isolated=True, jobs=1).drawings
    assert [(drawing.name, drawing.error) for drawing in drawings] == [
        ("assembly.dxf", None),
        ("housing.dxf", None),
        ("shaft.dxf", None),
    ]
    found = [(drawing.name, finding) for drawing in drawings for finding in drawing.findings]
    return sorted((name, finding.rule, finding.subjects, finding.message) for name, finding in found)


@pytest.fixture(scope="module")
def committed():
    return findings(SAMPLES)


def test_the_samples_hold_the_listed_mistakes_and_no_others(committed):
    readme = (SAMPLES / "README.md").read_text(encoding="utf-8")
    listed = sorted(re.findall(r"^\| `(\S+)` \| `(\S+)` \| `(.+?)` \|", readme, re.MULTILINE))
    assert [found[:2] for found in committed] == [row[:2] for row in listed]
    for (_, _, subjects, _), (_, _, place) in zip(committed, listed, strict=True):
        assert any(place in subject for subject in subjects)


def test_the_script_draws_the_committed_samples(committed, tmp_path):
    subprocess.run([sys.executable, "-m", "samples.draw", tmp_path / "samples"], cwd=ROOT, check=True)
    assert findings(tmp_path / "samples") == committed
    assert findings(tmp_path / "samples-b") == findings(ROOT / "samples-b")
