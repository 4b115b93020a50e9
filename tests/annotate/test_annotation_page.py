"""The examples in docs/annotation.md."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from annotating import annotate, opened, printed, sound_copy, with_dimension
from drafting import add_note, new_drawing, saved
from running import dimtol, in_empty_folder  # noqa: F401

from dimtol.model.edits import Layer, Style

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "annotation.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(("text", "style", "shown"), re.findall(r"^\| `(.+)` \| `([a-z]+)` \| `(.+)` \|$", PAGE, re.M))
def test_what_is_written(text, style, shown):
    doc = new_drawing()
    add_note(doc.modelspace(), text)
    assert printed(annotate(doc, style=Style(style)).data or saved(doc)) == [shown]


@pytest.mark.parametrize(
    "block", re.findall(r"```console\n(.*?)```", PAGE, re.DOTALL), ids=lambda block: block.splitlines()[0]
)
def test_commands(block):
    shutil.copytree(ROOT / "samples", "samples", ignore=shutil.ignore_patterns("draw"))
    for command, shown in re.findall(r"^\$ dimtol (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        outcome = dimtol(*shlex.split(command))
        assert outcome.status == 0, outcome.err
        assert doctest.OutputChecker().check_output(shown or "...", outcome.out, doctest.ELLIPSIS), outcome.out


def test_stored_format():
    (dimension,) = opened(sound_copy(with_dimension("<> H7", 80))).modelspace()
    page = (ROOT / "docs" / "stored-formats.md").read_text(encoding="utf-8")
    stored = "".join(f"{code} {value}\n" for code, value in dimension.get_xdata("DIMTOL"))
    assert f"```text\n1001 DIMTOL\n{stored.replace(f'key={dimension.dxf.handle}', 'key=2F')}```" in page, stored


def test_every_layer_is_named():
    assert set(re.findall(r"DIMTOL_[A-Z]+", PAGE)) == set(Layer)
