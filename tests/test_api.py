"""The public API is frozen: these tests fail when a name that docs/api.md promises goes."""

import dataclasses
import inspect
import re
from decimal import Decimal
from pathlib import Path

import pytest
from running import WRONG, in_empty_folder, put, python  # noqa: F401

import dimtol
from dimtol.api import CopyOptions
from dimtol.model.location import Location

PAGE = (Path(__file__).parents[1] / "docs/api.md").read_text(encoding="utf-8")
CLASSES = "CalloutResult DimtolError DrawingResult Finding Fit Frame Interrupted Report RuleInfo Severity Size Zone"
FUNCTIONS = {
    "annotate_drawings": "paths, output, *, markup, remove, dry_run, **options",
    "check_drawings": "paths, **options",
    "compare_drawings": "old, new, **options",
    "find_fits": "size, *, min_clearance, max_clearance, hole, shaft",
    "list_rules": "",
    "package_drawings": "paths, output, **options",
    "record_decisions": "folder, decisions",
    "resolve_callouts": "texts, **options",
    "review_drawings": "paths, output, **options",
    "update_baseline": "paths, *, reason, **options",
    "write_characteristics": "report, output, *, format",
    "write_findings": "report, output, *, format, jobs",
}


def table(head):
    rows = re.search(rf"^\| {head} \|.*\n\|[-|]+\n((?:\|.*\n)+)", PAGE, re.MULTILINE)[1]
    return [[cell.strip().replace("`", "") for cell in row.split("|")[1:-1]] for row in rows.splitlines()]


def test_the_names():
    assert dimtol.__all__ == [*CLASSES.split(), *FUNCTIONS]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_signatures(name):
    parameters = inspect.signature(getattr(dimtol, name)).parameters.values()
    bare = inspect.Signature([each.replace(annotation=each.empty, default=each.empty) for each in parameters])
    assert str(bare) == f"({FUNCTIONS[name]})"
    assert f"`{name}{bare}`" in PAGE


def test_the_options():
    assert {name for names, _ in table("Options") for name in names.split(", ")} == set(CopyOptions.__annotations__)
    with pytest.raises(TypeError, match="'genral'"):
        dimtol.check_drawings(".", genral="ISO 2768-m")
    for wrong in ({"units": "cm"}, {"jobs": 0}, {"fail_on": "fatal"}, {"config": "missing.toml"}):
        with pytest.raises(dimtol.DimtolError):
            dimtol.check_drawings(".", **wrong)


def test_no_drawing_is_no_pass():
    with pytest.raises(dimtol.DimtolError, match="No drawing"):
        dimtol.check_drawings(Path().glob("*.dxf"))


def test_the_attributes():
    put("a.dxf", (*WRONG, "note: Ra 1.6", "note: 2024-05-17"))
    put("old.json", '{"version": 1, "accepted": [{"drawing": "gone.dxf", "rule": "fit-order"}]}')
    report = dimtol.annotate_drawings(Path("a.dxf"), "out", baseline="old.json")
    (drawing,) = report.drawings
    comparison = dimtol.compare_drawings(put("b.dxf"), "a.dxf").drawings[0].comparison
    thread, frame = dimtol.resolve_callouts(["M10-6g", "⌖|Ø0.1|A"])
    fit = dimtol.find_fits(Decimal(30), hole="H7", min_clearance=0.02)[0]
    exported = [report, drawing, frame, drawing.findings[0], drawing.characteristics[0], frame.characteristics[0]]
    exported += [fit, fit.hole, dimtol.list_rules()[0], dimtol.Interrupted(report)]
    examples = {type(example).__name__: example for example in exported} | {
        "a location": drawing.findings[0].locations[0],
        "title_block": drawing.title_block,
        "a requirement": drawing.requirements[0],
        "a passed-over text": drawing.passed_over[0],
        "comparison": comparison,
        "a difference": comparison.characteristics[0],
        "general": drawing.general,
        "a note": drawing.general.notes[0],
        "thread": thread.characteristics[0].thread,
        "a change": drawing.changes[0],
        "a stale entry": report.stale[0],
    }
    promised = dict(table("Class") + table("Object"))
    assert promised.keys() == examples.keys()
    assert [
        (key, name) for key in promised for name in promised[key].split(", ") if not hasattr(examples[key], name)
    ] == []


def test_import_is_light_and_check_loads_no_writer():
    put("a.dxf")
    script = "import sys, dimtol; print(*sys.modules); dimtol.check_drawings('a.dxf'); print(*sys.modules)"
    imported, checked = (set(line.split()) for line in python("-c", script).out.splitlines())
    assert not imported & {"lark", "click", "numpy", "shapely"}
    assert not checked & {"ezdxf", "jinja2", "xlsxwriter", "rich", "click"}


def test_a_quickly_built_value_is_a_frozen_dataclass_like_any_other():
    place = Location(layout="Model", y=2.0)
    assert dataclasses.astuple(dataclasses.replace(place, x=1.0)) == ((), "Model", 1, 2, 0, 0, 0, 0, None)
    assert inspect.signature(Location).parameters["zone"].default is None
    with pytest.raises(dataclasses.FrozenInstanceError):
        place.x = 1.0
