import os
import re
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from rules.sketches import draw
from running import DOUBTFUL, WRONG, dimtol, document, in_empty_folder, posix_only, put, python, tree  # noqa: F401

from dimtol.cli import console


@pytest.mark.parametrize(
    ("args", "status"),
    [
        ("check clean.dxf", 0),
        ("check wrong.dxf", 1),
        ("check doubtful.dxf", 0),
        ("check doubtful.dxf --fail-on warning", 1),
        ("check wrong.dxf --fail-on never", 0),
        ("check wrong.dxf --ignore class-deviation-mismatch", 0),
        ("check wrong.dxf --select general,frames", 0),
        ("check wrong.dxf missing.dxf", 2),
        ("check wrong.dxf --select nonsense", 2),
        ("check wrong.dxf --jobs 0", 2),
        ("check", 2),
        ("list wrong.dxf", 0),
        ("list wrong.dxf --fail-on error", 1),
        ("annotate wrong.dxf -o out", 0),
        ("annotate wrong.dxf -o out --fail-on error", 1),
        ("annotate wrong.dxf", 2),
        ("review wrong.dxf -o out", 0),
        ("review wrong.dxf -o out --fail-on error", 1),
        ("review wrong.dxf missing.dxf -o out", 2),
    ],
)
def test_exit_status(args, status):
    put("clean.dxf"), put("wrong.dxf", WRONG), put("doubtful.dxf", DOUBTFUL)
    assert dimtol(*args.split()).status == status


def test_findings_are_grouped_by_drawing_and_summed_up():
    put("a.dxf", WRONG), put("b.dxf"), put("c.dxf", DOUBTFUL)
    lines = dimtol("check", ".").out.splitlines()
    assert [line for line in lines if line.endswith(".dxf")] == ["a.dxf", "c.dxf"]
    assert lines[-1] == "3 drawings checked: 1 error, 1 warning. 5 of 5 callouts read."


def test_each_bad_file_gets_one_line_and_the_rest_goes_on():
    put("empty.dxf", b""), put("dwg.dxf", b"AC1032\0\0"), put("text.dxf", "hello"), put("wrong.dxf", WRONG)
    outcome = dimtol("check", ".", "missing.dxf", "--format", "json")
    assert [line.split(": ")[1] for line in outcome.err.splitlines()] == [
        "dwg.dxf",
        "empty.dxf",
        "text.dxf",
        "missing.dxf",
    ]
    assert outcome.rules["wrong.dxf"] == ["class-deviation-mismatch"]
    assert outcome.json["summary"] == {"drawings": 5, "failed": 4, "error": 1, "warning": 0, "info": 0, "accepted": 0}


def test_check_list_and_review_give_the_same_json():
    put("a.dxf", WRONG)
    dimtol("review", "a.dxf", "-o", "out")
    printed = dimtol("check", "a.dxf", "--format", "json").data
    assert printed == dimtol("list", "a.dxf", "--format", "json").data == Path("out/report.json").read_bytes()
    (finding,) = document(printed)["drawings"][0]["findings"]
    assert finding["locations"][0]["layout"] == "Model"


@pytest.mark.parametrize(
    ("command", "name", "start"),
    [
        ("check", "r.txt", b"a.dxf"),
        ("check", "r.json", b"{"),
        ("check", "r.xml", b"<?xml"),
        ("check", "r.HTML", b"<!doctype html"),
        ("check", "r.csv", b"\xef\xbb\xbf"),
        ("list", "r.csv", b"\xef\xbb\xbf"),
        ("list", "r.xlsx", b"pk"),
    ],
)
def test_the_name_of_the_output_gives_its_format(command, name, start):
    put("a.dxf", WRONG)
    assert dimtol(command, "a.dxf", "-o", name).data == b""
    assert Path(name).read_bytes().lower().startswith(start)


def test_junit_fails_what_reaches_the_level():
    put("a.dxf", (*WRONG, "45 ±0.5")), put("b.dxf"), put("c.dxf", b"")
    for level, failures in (("error", "1"), ("warning", "2"), ("never", "0")):
        root = ElementTree.fromstring(dimtol("check", ".", "--format", "junit", "--fail-on", level).data)
        assert root.attrib == {"name": "dimtol", "tests": "5", "failures": failures, "errors": "1"}
    assert [suite.get("name") for suite in root] == ["a.dxf", "b.dxf", "c.dxf"]


@posix_only
def test_names_and_texts_stay_text(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    name = "[red]\x1b[2J\x9b\n<b>\udcff.dxf"
    put(name, (*WRONG, "25 ± [link=x]\x1b]0;\x07"))
    shown = "[red]\\x1b[2J\\x9b\\n<b>\ufffd.dxf"
    for terminal in (False, True):
        out = dimtol("check", ".", terminal=terminal).out
        assert shown in out
        assert not re.search("[\x1b\x9b\x07]", re.sub("\x1b\\[[0-9;]*m", "", out))
    assert ElementTree.fromstring(dimtol("check", ".", "--format", "junit").data)[0].get("name") == shown
    outcome = dimtol("check", ".", "--format", "json")
    assert "\x9b" not in outcome.out
    assert list(outcome.rules) == [name.replace("\udcff", "\ufffd")]
    assert dimtol("review", ".", "-o", "out").status == 0


def test_colour_and_progress_are_for_a_terminal_only(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr(console, "_QUIET_SECONDS", 0)
    put("a.dxf", WRONG)
    styled, piped = dimtol("check", ".", terminal=True), dimtol("check", ".")
    assert "\x1b[" in styled.out
    assert "Checking" in styled.err
    assert ("\x1b" in piped.out, piped.err) == (False, "")
    assert dimtol("check", ".", terminal=True, encoding="cp437").status == 1
    monkeypatch.setenv("NO_COLOR", "1")
    assert dimtol("check", ".", terminal=True) == piped


def test_a_folder_as_tab_completes_it_on_windows():
    put("my parts/a.dxf")
    assert list(dimtol("check", 'my parts"', "--format", "json").rules) == ["my parts/a.dxf"]


def test_annotate_keeps_the_tree_and_can_be_undone():
    put("in/sub/a.dxf"), put("in/plain.DXF", ("45",))
    assert "1 change would be made" in dimtol("annotate", "in", "-o", "out", "--dry-run").out
    assert not Path("out").exists()
    changes = [item["changes"] for item in dimtol("annotate", "in", "-o", "out", "--format", "json").json["drawings"]]
    assert [[change["action"] for change in made] for made in changes] == [[], ["added"]]
    assert tree("out").keys() == tree("in").keys()
    assert tree("out")["plain.DXF"] == tree("in")["plain.DXF"]
    assert b"+0.021" in tree("out")["sub/a.dxf"]
    dimtol("annotate", "out", "-o", "back", "--remove")
    assert b"+0.021" not in tree("back")["sub/a.dxf"]


@pytest.mark.parametrize(
    "flags", ["--style limits", "--correct", "--fits-table", "--show-general", "--balloons", "--markup"]
)
def test_each_flag_of_annotate_reaches_the_copy(flags):
    put("a.dxf", (*WRONG, "45"))
    dimtol("annotate", "a.dxf", "-o", "plain")
    assert dimtol("annotate", "a.dxf", "-o", "flagged", *flags.split()).status == 0
    assert tree("flagged") != tree("plain")


def test_a_drawing_without_a_command_gets_the_commands_that_may_be_meant():
    outcome = dimtol(put("my part.dxf"))
    assert outcome.status == 2
    assert 'dimtol check "my part.dxf"' in outcome.err


def test_review_writes_everything_and_every_link_leads_somewhere():
    put("in/sub dir/a#1.dxf", WRONG), put("in/b.dxf"), put("in/bad.dxf", b"")
    outcome = dimtol("review", "in", "-o", "out")
    assert f"Open {Path('out/index.html')}" in outcome.out
    assert set(tree("out")) == {
        *("index.html", "report.json", "characteristics.xlsx", "characteristics.csv", "pages/bad.dxf.html"),
        *(
            form.format(name)
            for name in ("sub dir/a#1", "b")
            for form in (
                *("annotated/{}.dxf", "annotated/{}.pdf", "marked-up/{}.dxf", "pages/{}.dxf.html"),
                *("inspection/{}.xlsx", "inspection/{}.pdf"),
            )
        ),
    }
    for page in Path("out").rglob("*.html"):
        links = re.findall(r'<a [^>]*href="([^"#]+)', page.read_text(encoding="utf-8"))
        assert links
        assert all((page.parent / unquote(link)).is_file() for link in links)


def test_findings_between_drawings_reach_the_page_and_the_mark_up():
    bad = re.search(r"Bad:\n((?: +.*\n)+)", dimtol("rule", "part-disagrees-with-assembly").out)[1]
    for name, data in draw([line.strip() for line in bad.splitlines()]).items():
        put(f"in/{name}.dxf", data)
    dimtol("review", "in", "-o", "out", "--select", "set")
    report = document(Path("out/report.json").read_bytes())
    (name,) = (Path(item["path"]).name for item in report["drawings"] if item["findings"])
    assert b"part-disagrees-with-assembly" in tree("out")[f"pages/{name}.html"]
    assert tree("out")[f"marked-up/{name}"] != tree("out")[f"annotated/{name}"]


def test_a_mistyped_path_leaves_an_earlier_review_alone():
    put("out/index.html", "earlier")
    assert dimtol("review", "drawnigs", "-o", "out").status == 2
    assert tree("out") == {"index.html": b"earlier"}


@pytest.mark.parametrize(
    ("args", "words"),
    [(["--select", ""], "--select names no rule"), (["-o", "a.pdf"], "as pdf"), (["-o", "a.XLS"], "as xls")],
)
def test_what_would_only_seem_to_work_is_refused(args, words):
    outcome = dimtol("list", put("a.dxf", WRONG), *args)
    assert (outcome.status, words in outcome.err, list(tree("."))) == (2, True, ["a.dxf"])


def test_a_list_says_that_it_lacks_a_callout():
    assert "a.dxf: 1 callout could not be read" in dimtol("list", put("a.dxf", ("25 ±",)), "--format", "csv").err


def test_an_object_that_cannot_be_read_has_a_sheet_and_no_point():
    check = ("check", put("a.dxf", ("object: proxy",)), "--format")
    assert "unreadable-object at Model handle FFFF" in dimtol(*check, "text").out
    assert ",Model,,,FFFF" in dimtol(*check, "csv").out
    (place,) = dimtol(*check, "json").json["drawings"][0]["findings"][0]["locations"]
    assert (place["layout"], place["x"], place["y"]) == ("Model", None, None)


@posix_only
def test_a_name_that_the_locale_cannot_spell():
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    outcome = python("-m", "dimtol", "check", put("Gehäuse.dxf"), "--format", "json", env=os.environ | locale)
    assert outcome.rules == {"Gehäuse.dxf": []}
