"""The manual as a whole: its links, and the example in architecture.md."""

import re
from pathlib import Path

import pytest
from drafting import sheet_of
from rules.sketches import draw, examples

from dimtol.model.settings import Settings
from dimtol.pipeline import resolve_sheet
from dimtol.rules import general_rules

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "samples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https:)([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_files_that_the_architecture_names_exist():
    named = re.findall(r"`([\w/]+(?:/|\.py|\.js|\.lark))`", (ROOT / "docs" / "architecture.md").read_text("utf-8"))
    assert named
    folders = (ROOT, ROOT / "dimtol", ROOT / "dimtol" / "dxf")
    assert [name for name in named if not any((folder / name).exists() for folder in folders)] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[2:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize(("heading", "count"), [("Bad", 1), ("Good", 0)])
def test_the_rule_that_is_added_as_an_example(heading, count):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.DOTALL)
    names = dict(vars(general_rules))
    exec(code, names)
    added = names["finer_than_a_micrometre"]
    (data,) = draw(examples(added.explanation, heading)).values()
    assert len(list(added.check(resolve_sheet(sheet_of(data), Settings())))) == count
