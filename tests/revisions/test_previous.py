"""`--previous`: numbers that stay, from drawings and from review folders."""

import io
import os
import shutil
from pathlib import Path

import ezdxf
import pytest
from revisions.sheets import sheet
from running import dimtol, document, in_empty_folder, put  # noqa: F401

from dimtol import Interrupted, check_drawings, review_drawings

STORED = Path(__file__).parents[1] / "stored"
ON_TOP = (15, "<>", (150, 90))
A, B, C = sheet(20, 30, 40), sheet(20, 32, None, ON_TOP), sheet(20, 32, None, None, (55, "<>", (300, -200)))


def numbers(report, index=0):
    return {item.text: item.number for item in report.drawings[index].characteristics}


def review(data, output="review", **options):
    return review_drawings(put("in/a.dxf", data).parent, output, **options)


def test_numbers_stay_only_with_the_flag():
    put("old/a.dxf", A), put("new/a.dxf", B)
    assert numbers(check_drawings("new", previous="old")) == {"20": 1, "32": 2, "15": 4}
    assert numbers(check_drawings("new")) == {"15": 1, "20": 2, "32": 3}


@pytest.mark.parametrize("folders", [("first", "second", "third", "fourth"), ("review",) * 4])
def test_a_removed_number_is_never_used_again(folders):
    review(A, folders[0])
    assert numbers(review(B, folders[1], previous=folders[0])) == {"20": 1, "32": 2, "15": 4}
    assert numbers(review(sheet(20, 32), folders[2], previous=folders[1])) == {"20": 1, "32": 2}
    shutil.rmtree("in")
    assert numbers(review(C, folders[3], previous=folders[2])) == {"20": 1, "32": 2, "55": 5}
    assert document(Path(folders[3], "report.json").read_bytes())["drawings"][0]["comparison"]["change_count"] == 1
    assert numbers(review(C, folders[3])) == {"20": 1, "32": 2, "55": 3}


def test_requirements_keep_their_numbers():
    notes = ["NOTES:", "1. Harden to 50 HRC."]
    review(sheet(20, notes=notes))
    (result,) = review(sheet(20, ON_TOP, notes=notes), previous="review").drawings
    assert [item.number for item in (*result.characteristics, *result.requirements)] == [1, 3, 2]


@pytest.mark.parametrize("annotated_before", [False, True])
def test_balloons_show_the_kept_numbers(annotated_before):
    put("old/a.dxf", A), put("new/a.dxf", B)
    if annotated_before:
        dimtol("annotate", "new", "-o", "once", "--balloons")
    dimtol("annotate", "once" if annotated_before else "new", "-o", "out", "--balloons", "--previous", "old")
    texts = ezdxf.read(io.StringIO(Path("out/a.dxf").read_text("utf-8"))).modelspace().query("TEXT MTEXT")
    assert sorted(text.plain_text() for text in texts if "BALLOON" in text.dxf.layer.upper()) == ["1", "2", "4"]


def test_findings_refer_to_the_kept_numbers():
    wrong = (25, "<> H7 (+0.033/0)")
    put("old/a.dxf", sheet(wrong, 60)), put("new/a.dxf", sheet(wrong, 60, ON_TOP))
    (drawing,) = dimtol("check", "new", "--previous", "old", "--format", "json").json["drawings"]
    assert [found["characteristics"] for found in drawing["findings"]] == [[1]]


@pytest.mark.parametrize(
    "options", [{}, {"correct": True}, {"style": "limits", "show_general": True, "balloons": True}]
)
def test_what_the_review_did_to_its_copy_is_no_change(options):
    data = sheet((25, "<> H7 (+0.033/0)"), (30, "<> k6"), 50)
    review(data, **options)
    found = check_drawings("in", previous="review").drawings[0].comparison
    assert (found.differs, len(found.open_findings)) == (False, 1)


def test_a_drawing_that_is_unreadable_or_left_out_once_keeps_its_numbers():
    put("in/b.dxf", A)
    review(A), review(B, previous="review")
    assert review("no drawing", previous="review").drawings[0].error
    review_drawings("in/b.dxf", "review", previous="review")
    report = review(C, previous="review")
    assert (numbers(report), report.drawings[0].comparison.count) == ({"20": 1, "32": 2, "55": 5}, 2)


@pytest.mark.parametrize("spoil", ["delete", "edit"])
def test_without_a_true_copy_the_numbers_stay_and_no_changes_are_claimed(spoil):
    review(A)
    copy = Path("review/annotated/a.dxf")
    if spoil == "delete":
        copy.unlink()
    else:
        os.utime(put(copy, B), (copy.stat().st_mtime + 3600,) * 2)
    put("in/a.dxf", B)
    report = check_drawings("in", previous="review")
    assert (numbers(report), report.drawings[0].comparison) == ({"20": 1, "32": 2, "15": 4}, None)
    outcome = dimtol("compare", "review", "in")
    assert (outcome.status, "its changes are not shown" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    "path", ["review/report.json", "review/index.html", "review/annotated", "review/marked-up/a.dxf"]
)
def test_a_file_of_a_review_stands_for_it(path):
    review(A), review(B, previous="review")
    assert numbers(check_drawings(put("c.dxf", C).rename("a.dxf"), previous=path))["55"] == 5


@pytest.mark.parametrize(
    "content", ["", "[]", '{"schema": 1}', '{"schema": 1, "drawings": [{"path": 1}]}', '{"schema": 9}']
)
def test_a_damaged_report_is_refused_and_kept(content):
    review(A)
    put("review/report.json", content)
    outcome = dimtol("review", "in", "-o", "review", "--previous", "review")
    assert (outcome.status, "report.json" in outcome.err, "fault in dimtol" in outcome.err) == (2, True, False)
    assert Path("review/report.json").read_text() == content


def test_the_earlier_drawings_are_not_written_to():
    put("old/a.dxf", A), put("new/a.dxf", B)
    assert dimtol("annotate", "new", "-o", "old", "--previous", "old").status == 2
    assert Path("old/a.dxf").read_bytes() == A


def test_ctrl_c_gives_no_list_with_other_numbers():
    def interrupt(stage, done, total):
        if stage != "Checking":
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        check_drawings(put("b.dxf", B), previous=put("a.dxf", A), progress=interrupt)
    assert numbers(caught.value.report) == {}


def test_a_review_of_the_first_release():
    part = ("Ø25 H7 (+0.033/0)", "Ø52 H7/g6", "45 ±0.5", "20", "M10-6g", "Ø10 H7", "frame: ⌖|Ø0.1 Ⓜ|A", "datum: A")
    put("review/report.json", (STORED / "v1/report.json").read_bytes()), put("review/annotated/part.dxf", part)
    put("part.dxf", ("Ø25 H7", *part[1:3], *part[4:]))
    (result,) = review_drawings("part.dxf", "review", previous="review").drawings
    assert [item.number for item in result.characteristics] == [1, 2, 3, 5, 6, 7]
    assert [(one.change, one.item.number) for one in result.comparison.characteristics] == [
        ("changed", 1),
        ("removed", 4),
    ]


def test_a_stored_report_with_retired_and_carried_numbers():
    put("in/a.dxf", C), put("in/b.dxf", B)
    report = check_drawings("in", previous=STORED / "revised_v1/report.json")
    assert (numbers(report), numbers(report, 1)) == ({"20": 1, "32": 2, "55": 5}, {"20": 1, "32": 2, "15": 4})
