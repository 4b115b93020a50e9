import random
import struct
import zipfile
import zlib
from pathlib import Path

import pytest
from running import CLEAN, WRONG, dimtol, in_empty_folder, put, tree  # noqa: F401

from dimtol import check_drawings, update_baseline
from dimtol.batch import archives
from dimtol.batch.drawing_files import read_drawing
from dimtol.model.errors import DrawingError


class RawName(zipfile.ZipInfo):
    """A name in the given bytes and without the flag for UTF-8, as Windows writes it."""

    def __init__(self, raw):
        super().__init__(raw.hex())
        self.raw = raw

    def _encodeFilenameFlags(self):  # noqa: N802
        return self.raw, self.flag_bits


def pack(files, method=zipfile.ZIP_DEFLATED, path="set.zip"):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items() if isinstance(files, dict) else files:
            data = put("scratch", content).read_bytes() if isinstance(content, tuple) else content
            archive.writestr(RawName(name) if isinstance(name, bytes) else name, data, method)
    Path("scratch").unlink(missing_ok=True)
    return Path(path)


def names(archive):
    return [name.as_posix() for name in archives.members(archive)]


def errors(path="set.zip"):
    return [result.error or "" for result in check_drawings(path, jobs=1).drawings]


def patch_directory(offset, value):
    """Overwrites a field in the first entry of the ZIP's directory."""
    data = Path("set.zip").read_bytes()
    at = data.index(b"PK\x01\x02") + offset
    put("set.zip", data[:at] + value + data[at + len(value) :])


def test_a_zip_is_reviewed_as_its_folder_is():
    files = {"a.dxf": WRONG, "sub/b.DXF": CLEAN, "sub/b.pdf": b"", "__MACOSX/sub/._b.DXF": b""}
    pack({name: put(f"set/{name}", content).read_bytes() for name, content in files.items()})
    packed, loose = (dimtol("review", path, "-o", out) for path, out in (("set.zip", "x"), ("set", "y")))
    assert packed.status == loose.status == 0
    assert tree("x").keys() == tree("y").keys()
    assert tree("x")["annotated/sub/b.DXF"] == tree("y")["annotated/sub/b.DXF"]
    assert "set.zip/sub: 1 PDF file is not checked (b.pdf)" in packed.err


@pytest.mark.parametrize("given", ["set.zip/sub", "set.zip/sub/b.dxf"])
def test_a_path_can_lead_into_a_zip(given):
    pack({"a.dxf": WRONG, "sub/b.dxf": CLEAN})
    assert dimtol("check", given, "--format", "json").rules == {"set.zip/sub/b.dxf": []}
    assert "no such file in the ZIP" in errors("set.zip/c.dxf")[0]


def test_settings_and_baselines_know_its_drawings_and_its_own_settings_are_not_used():
    pack({"a.dxf": WRONG, "old/b.dxf": WRONG, "dimtol.toml": b"select = []", "inner.zip": b""})
    put("dimtol.toml", 'baseline = "accepted.json"\nexclude = ["set.zip/old"]')
    update_baseline("set.zip")
    assert '"set.zip/a.dxf"' in Path("accepted.json").read_text(encoding="utf-8")
    report = check_drawings("*.zip")
    assert [(len(result.accepted), result.findings) for result in report.drawings] == [(1, ())]
    assert ["settings inside a ZIP" in report.notices[0], "(inner.zip)" in report.notices[1]] == [True, True]


def test_the_zip_is_never_written_to():
    before = pack({"a.dxf": CLEAN}).read_bytes()
    assert dimtol("check", "set.zip", "--format", "json", "-o", "set.zip").status == 2
    assert Path("set.zip").read_bytes() == before


@pytest.mark.parametrize(
    ("code_page", "files"),
    [
        ("cp850", "Gehäuse Größe/Maßblatt"),
        ("cp850", "Welle_Ø30"),
        ("cp850", "Pièce_usinée"),
        ("cp850", "Peça_fundição"),
        ("cp850", "Hjørne Lås"),
        ("cp852", "Wałek Pokrywa_łożyska"),
        ("cp852", "Hřídel Víko_ložiska"),
        ("cp852", "Kućište"),
        ("cp857", "Dişli Gövde_bağlantısı"),
        ("cp866", "Вал"),
        ("cp866", "Чертежи/КОРПУС_v2 Крышка_№3"),
        ("cp737", "Άξονας Κάλυμμα"),
        ("cp932", "図面/シャフト 軸受"),
        ("cp932", "表面処理"),
        ("gbk", "输出轴"),
        ("gbk", "图纸/齿轮 箱体"),
        ("cp950", "圖面/齒輪 軸承座"),
        ("cp949", "도면/본체 베어링_커버"),
        ("utf-8", "Gehäuse 输出轴"),
    ],
)
def test_names_in_the_code_pages_of_windows(code_page, files):
    expected = [f"{name}.dxf" for name in files.split()]
    assert names(pack({name.encode(code_page): b"" for name in expected})) == expected


def test_a_name_that_is_repeated_in_unicode():
    entry = RawName(b"??.dxf")
    field = struct.pack("<BI", 1, zlib.crc32(entry.raw)) + "เพลา.dxf".encode()
    entry.extra = struct.pack("<HH", 0x7075, len(field)) + field
    assert names(pack({entry: b""})) == ["เพลา.dxf"]


def test_no_name_leaves_the_output_or_takes_anothers_place():
    wanted = {
        b"../../a.dxf": "a.dxf",
        b"/A.dxf": "A (2).dxf",
        b"..\\..\\b.dxf": "b.dxf",
        b"C:\\c.dxf": "C_/c.dxf",
        b".. /d.dxf": ".._/d.dxf",
        b"nul.dxf": "_nul.dxf",
        b"e:stream\x1b.dxf": "e_stream_.dxf",
        b"f.dxf": "f (2).dxf",
        b"f.dxf/g.dxf": "f.dxf/g.dxf",
    }
    assert names(pack(dict.fromkeys(wanted, CLEAN))) == list(wanted.values())
    assert dimtol("annotate", "set.zip", "-o", "deep/down/out").status == 0
    assert set(tree(".")) == {"set.zip", *(f"deep/down/out/{name}" for name in wanted.values())}


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("MAX_MEMBERS", 1, "holds over"),
        ("_MAX_DIRECTORY_BYTES", 100, "holds over"),
        ("MAX_TOTAL_BYTES", 10, "drawings are over"),
        ("MAX_MEMBER_BYTES", 10, "it is over"),
    ],
)
def test_past_a_limit_it_is_refused(monkeypatch, limit, value, message):
    pack({"a.dxf": CLEAN, "b.dxf": CLEAN})
    monkeypatch.setattr(archives, limit, value)
    assert message in errors()[0]


def test_what_unpacks_beyond_belief_is_refused():
    pack({"a.dxf": bytes(5_000_000), "b.dxf": CLEAN})
    assert ["200 times" in errors()[0], errors()[1]] == [True, ""]
    patch_directory(24, struct.pack("<I", 1000))  # a false size
    assert "damaged inside the ZIP" in errors()[0]
    pack({f"{number}.dxf": bytes(900_000) for number in range(5)}, path="many.zip")
    assert ["200 times" in error for error in errors("many.zip")] == [True]


def test_what_cannot_be_unpacked_says_why():
    assert "another method" in errors(pack({"a.dxf": CLEAN}, zipfile.ZIP_BZIP2, "bzip.zip"))[0]
    assert "this ZIP holds no DXF" in errors(pack({}, path="empty.zip"))[0]
    assert "folders deep" in errors(pack({"a/" * 60 + "a.dxf": b""}, path="deep.zip"))[0]
    assert "cut off" in errors(put("cut.zip", pack({"a.dxf": CLEAN}).read_bytes()[:-30]))[0]
    patch_directory(8, b"\x01")
    assert "password" in errors()[0]


def test_damage_anywhere_gives_a_message_or_the_same_bytes():
    content = b"0\nSECTION\n" * 20
    data, chance = pack({"ä/a.dxf": content}).read_bytes(), random.Random(1)
    for at in range(len(data)):
        path = put(f"{at}.zip", data[:at] + bytes([data[at] ^ 1 << chance.randrange(8)]) + data[at + 1 :])
        try:
            assert all(read_drawing(path / name) == content for name in archives.members(path))
        except DrawingError:
            continue


def test_another_kind_of_archive_is_named_with_the_remedy():
    put("set/a.dxf")
    packed = put("set/more.rar", b"Rar!")
    assert "1 RAR file is not checked (more.rar)" in dimtol("check", "set").err
    assert "Unpack it" in dimtol("check", str(packed)).err
