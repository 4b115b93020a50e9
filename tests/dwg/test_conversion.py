import random
import tempfile
import zipfile
from pathlib import Path

import ezdxf
import pytest
from drafting import add_dimension, new_drawing, saved
from dwg.writing import SAMPLES, native, runtime, text, write_dwg  # noqa: F401
from running import dimtol, in_empty_folder, put, tree  # noqa: F401

from dimtol import check_drawings, review_drawings
from dimtol.batch import jobs
from dimtol.dwg import conversion, converter
from dimtol.dwg.conversion import to_dxf
from dimtol.model.errors import DrawingError


@pytest.fixture
def shaft(runtime):  # noqa: F811
    return write_dwg(runtime, SAMPLES / "shaft.dxf", "in/shaft.dwg")


def read(path):
    (drawing,) = dimtol("check", path, "--format", "json").json["drawings"]
    keys = ("handles", "text", "lower_limit", "upper_limit")
    return [[item.get(key) for key in keys] for item in drawing["characteristics"]], drawing


@pytest.mark.parametrize(
    ("sample", "version"), [("shaft", "AC1032"), ("housing", "AC1024"), ("assembly", "AC1018"), ("shaft", "AC1015")]
)
def test_a_dwg_gives_what_its_dxf_does(runtime, sample, version):  # noqa: F811
    expected, original = read(SAMPLES / f"{sample}.dxf")
    found, drawing = read(write_dwg(runtime, SAMPLES / f"{sample}.dxf", "a.dwg", version))
    assert found == expected != []
    assert [item["rule"] for item in drawing["findings"]] == [item["rule"] for item in original["findings"]]
    assert (drawing["converted"], original["converted"]) == (True, False)


@pytest.mark.parametrize(
    ("code_page", "written", "words"),
    [("gb2312", "ANSI_936", "未注公差"), ("kcs5601", "ANSI_949", "일반공차"), ("ansi_1251", "ANSI_1251", "Допуск")],
)
def test_the_header_is_mended(runtime, code_page, written, words):  # noqa: F811
    document = runtime.ACadSharp.CadDocument()
    document.Header.CodePage = code_page
    document.Entities.Add(text(runtime, words))
    copy = ezdxf.readfile(put("a.dxf", to_dxf(write_dwg(runtime, document, "a.dwg", "AC1018").read_bytes())))
    assert (copy.header["$DWGCODEPAGE"], copy.header["$MEASUREMENT"]) == (written, 1)
    assert copy.modelspace()[0].dxf.text == words


def test_what_does_not_print_stays_unread(runtime):  # noqa: F811
    doc = new_drawing()
    doc.layers.add("off").off()
    doc.layers.add("frozen").freeze()
    for number, layer in enumerate(("0", "off", "frozen")):
        add_dimension(
            doc.modelspace(), 30 + number, at=(0, 50 * number), dimtol=1, dimtp=0.2, dimtm=0.1
        ).dxf.layer = layer
    found, _ = read(write_dwg(runtime, put("a.dxf", saved(doc)), "a.dwg"))
    assert [item[2:] for item in found] == [[29.9, 30.2]]


def test_the_copy_is_a_dxf_and_says_that_it_is_no_master(shaft):
    outcome = dimtol("annotate", "in", "-o", "out")
    assert list(tree("out")) == ["shaft.dxf"]
    assert "never as a new master" in outcome.err
    copy = ezdxf.readfile("out/shaft.dxf")
    assert "not a new master" in copy.header.custom_vars.get("Origin")
    assert not copy.audit().errors
    dimtol("annotate", "in", "-o", "again")
    assert tree("again") == tree("out")


def test_no_copy_is_written_beside_its_dwg(shaft):
    outcome = dimtol("annotate", shaft, "-o", "in")
    assert (outcome.status, "would be checked in its place" in outcome.err) == (2, True)
    assert list(tree("in")) == ["shaft.dwg"]


def test_a_review_converts_once_also_from_a_zip(shaft, monkeypatch):
    with zipfile.ZipFile("set.zip", "w") as archive:
        archive.write(shaft)
    calls = []
    monkeypatch.setattr(jobs, "to_dxf", lambda *arguments: calls.append(1) or to_dxf(*arguments))
    assert review_drawings("set.zip", "out", jobs=1).complete
    assert len(calls) == 1
    assert "new master" in Path("out/pages/in/shaft.dxf.html").read_text(encoding="utf-8")


def test_the_workers_of_a_pool_convert_too(shaft):
    put("in/named_wrongly.dxf", shaft.read_bytes())
    assert [(result.error, result.converted) for result in check_drawings("in", jobs=2).drawings] == [(None, True)] * 2


@pytest.mark.parametrize("version", ["AC1015", "AC1032"])
def test_a_cut_or_a_flipped_bit_changes_no_size(runtime, version):  # noqa: F811
    data = write_dwg(runtime, SAMPLES / "shaft.dxf", "a.dwg", version).read_bytes()
    expected, _ = read("a.dwg")
    chance, errors = random.Random(1), []
    for at in chance.sample(range(len(data) // 4, len(data) * 3 // 4), 3):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :]):
            found, drawing = read(put("a.dwg", damaged))
            errors.append(drawing["error"] or "")
            assert "damaged" in errors[-1] or found == expected
    assert any("checksums fail" in error for error in errors)


def test_what_only_a_failsafe_reader_gets_through_is_reported(runtime, shaft, monkeypatch):  # noqa: F811
    call = native.NativeType.call

    def strict_reader_fails(kind, name, *arguments, **options):
        if name == "Read" and not arguments[1].Failsafe:
            raise native.NativeError("System.Exception", "a bad object")
        return call(kind, name, *arguments, **options)

    monkeypatch.setattr(native.NativeType, "call", strict_reader_fails)
    found, drawing = read(put("a.dxf", converter.convert(shaft, runtime)))
    assert found
    assert [item["rule"] for item in drawing["findings"] if "had to skip" in item["message"]] == ["unreadable-object"]


def test_what_the_reader_loses_with_no_error_is_reported(runtime):  # noqa: F811
    # Of its own R14, the library reads back only the first entity of each block.
    _, drawing = read(write_dwg(runtime, SAMPLES / "shaft.dxf", "a.dwg", "AC1014"))
    assert [item["rule"] for item in drawing["findings"] if "had to skip" in item["message"]] == ["unreadable-object"]


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("import os; os._exit(3)", "exit status 3"),
        ("import sys; sys.exit('Couldn`t find a valid ICU package')", "libicu"),
        (
            "sum(iter(int, 1))",
            "limit",
        ),
    ],
)
def test_a_converter_that_dies_or_hangs_is_told_of_and_leaves_nothing(shaft, monkeypatch, program, message):
    Path("temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", "temporary")
    monkeypatch.setattr(conversion, "_START", program)
    with pytest.raises(DrawingError, match=message):
        to_dxf(shaft.read_bytes(), 0.2 if message == "limit" else 0)
    assert list(Path("temporary").iterdir()) == []
