import os
from pathlib import Path

import pytest
from running import in_empty_folder, posix_only, put  # noqa: F401

from dimtol.batch import inputs
from dimtol.batch.inputs import Search


def names(*paths, skipped=()):
    found = Search(map(Path, skipped), lambda path: False).find(map(Path, paths))
    return [item.error or item.name.as_posix() for item in found]


@pytest.mark.parametrize(
    ("files", "given", "expected"),
    [
        ("v/b.DXF v/A.dxf v/s/c.Dxf v/._b.dxf v/n.txt", "v", "A.dxf b.DXF s/c.Dxf"),
        ("v/a.dxf", "v v/a.dxf ./v/../v", "a.dxf"),
        ("v/part.txt", "v/part.txt", "part.txt"),
        ("v[1]/a.dxf v[1]/b.DXF v[1]/a.pdf", "v[1]/*", "a.dxf b.DXF"),
        ("v/s/a.dxf v/b.dxf", "v/**/?.dxf", "b.dxf a.dxf"),
        ("x/a.dxf y/a.dxf y/b.dxf", "x y", "x/a.dxf y/a.dxf b.dxf"),
        ("x/s/a.dxf y/s/A.DXF", "x/s/a.dxf y/s/A.DXF", "x/s/a.dxf y/s/A.DXF"),
        ("x/a.dxf y/a.dxf z/x/a.dxf", "x y z", "x/a.dxf y/a.dxf x/a_(2).dxf"),
    ],
)
def test_names(files, given, expected):
    for name in files.split():
        put(name, b"")
    assert names(*given.split()) == [name.replace("_", " ") for name in expected.split()]


def test_names_that_differ_only_in_case_get_a_number():
    for name in ("v/a.dxf", "v/A.dxf", "v/a (2).dxf"):
        put(name, b"")
    if len(list(Path("v").iterdir())) < 3:
        pytest.skip("this file system ignores case")
    assert names("v") == ["a (2).dxf", "A.dxf", "a (3).dxf"]


def test_without_the_extra_a_dwg_is_named_with_the_command_that_installs_it(monkeypatch):
    monkeypatch.setattr(inputs, "is_installed", lambda: False)
    put("v/a.dwg", b""), put("w/b.dwg", b""), put("w/b.dxf", b"")
    search = Search((), lambda path: False)
    errors = [found.error for found in search.find(map(Path, ["v", "w", "*.dxf"]))]
    assert errors == ["this folder holds no DXF file.", None, "no DXF file matches this pattern."]
    (notice,) = search.notices
    assert notice.startswith("v: 1 DWG file is not checked (a.dwg). ")
    assert 'pip install "dimtol[dwg]"' in notice


@pytest.mark.parametrize("given", ["v", "v/*"])
def test_a_dxf_stands_for_the_dwg_of_its_name(monkeypatch, given):
    monkeypatch.setattr(inputs, "is_installed", lambda: True)
    put("v/a.DWG", b""), put("v/b.dwg", b""), put("v/B.dxf", b"")
    search = Search((), lambda path: False)
    found = {(item.path.name, item.name.name) for item in search.find([Path(given)])}
    assert found == {("a.DWG", "a.dxf"), ("B.dxf", "B.dxf")}
    assert search.notices == [
        f"{given}: 1 DWG file is not checked (b.dwg). The DXF of the same name is checked instead."
    ]


def test_a_dwg_and_its_dxf_that_are_both_named_get_a_copy_each():
    put("a.dwg", b""), put("a.dxf", b"")
    assert names("a.dxf", "a.dwg") == ["a.dxf", "a (2).dxf"]


def test_pdfs_and_zips_in_a_folder_are_counted_and_named():
    put("v/a.dxf", b""), put("v/old.zip", b""), put("v/excluded.pdf", b"")
    for letter in "abcdefghijkl":
        put(f"v/{letter}.pdf", b"")
    search = Search((), lambda path: path.stem == "excluded")
    assert len(search.find([Path("v")])) == 1
    assert [notice.partition("). ")[0] for notice in search.notices] == [
        f"v: 12 PDF files are not checked ({', '.join(f'{letter}.pdf' for letter in 'abcdefghij')} and 2 more",
        "v: 1 ZIP file is not checked (old.zip",
    ]


@pytest.mark.parametrize("given", ["v", "v/*", "v/**/*.dxf"])
def test_the_output_folder_is_passed_over(given):
    put("v/a.dxf", b""), put("v/out/b.dxf", b"")
    assert names(given, skipped=["v/out"]) == ["a.dxf"]


@posix_only
def test_links_are_followed_but_not_round_a_loop():
    put("v/a.dxf", b""), put("w/b.dxf", b"")
    for link, target in {"v/up": "..", "v/w": "../w", "w/v": "../v", "v/self.dxf": "self.dxf"}.items():
        Path(link).symlink_to(target)
    search = Search((), lambda path: False)
    assert [found.name.as_posix() for found in search.find([Path("v")])] == ["a.dxf", "self.dxf", "w/b.dxf"]
    assert search.notices == ["v/up: this link leads back to a folder above it, and is not followed."]


def test_a_folder_that_cannot_be_read_is_reported(monkeypatch):
    put("v/a.dxf", b""), put("v/locked/b.dxf", b"")
    iterdir = Path.iterdir

    def refusing(path):
        if path.name == "locked":
            raise PermissionError(13, os.strerror(13))
        return iterdir(path)

    monkeypatch.setattr(Path, "iterdir", refusing)
    assert names("v") == ["a.dxf", "the folder cannot be read: Permission denied. Check that you can open it yourself."]
