"""From the paths that a user gives to the drawings of a run, each once and each with a name of its own."""

import glob
import os
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from dimtol.batch.archives import members
from dimtol.config.project import FILE_NAME
from dimtol.dwg.conversion import install_advice, is_installed
from dimtol.files import absolute_path, holding_file, real_path, shown_path
from dimtol.model.errors import DrawingError
from dimtol.model.results import DrawingResult

INDEX, REPORT = "index.html", "report.json"
ANNOTATED, MARKED_UP, INSPECTION = "annotated", "marked-up", "inspection"
"""What a review writes, and a search knows an earlier one by."""
SUFFIXES = (".dxf", ".dwg", ".zip")
"""Of the files that a run takes."""
_OTHER_ARCHIVES = (".7z", ".rar")
_UNPACK = "Only a ZIP is opened. Unpack it and check the folder."
_NAMED_IN_A_NOTICE = 10


@dataclass(frozen=True, slots=True)
class Input:
    path: Path
    name: Path
    """Below an output folder."""
    error: str | None = None
    """Why the path gives no drawing."""


class Search:
    """`skipped` folders are not entered, and `excluded` files are left out, unless they are given by name."""

    def __init__(self, skipped: Iterable[Path], excluded: Callable[[Path], bool]) -> None:
        self.notices: list[str] = []
        self._skipped = set(map(real_path, skipped))
        self._excluded = excluded
        self._entered: set[Path] = set()
        self._packed: dict[Path, set[Path]] = {}
        """What is in the ZIP being searched, and in each of its folders."""

    def find(self, paths: Iterable[Path]) -> list[Input]:
        once: dict[Path, Input] = {}
        for path in paths:
            for found in self._given(path):
                once.setdefault(real_path(found.path), found)
        return _with_own_names(list(once.values()))

    def _given(self, path: Path) -> list[Input]:
        self._entered.clear()
        self._packed.clear()
        if not os.path.lexists(path) and {"*", "?"} & set(str(path)):
            return self._matching(path) or [_failed(path, f"no {_kinds()} file matches this pattern.")]
        if _is_zip(archive := holding_file(path)):
            try:
                self._list_zip(archive)
            except DrawingError as error:
                return [_failed(path, str(error))]
        if not self._is_folder(path):
            return [_failed(path, _UNPACK) if path.suffix.lower() in _OTHER_ARCHIVES else _drawing(path, Path())]
        what = "ZIP" if _is_zip(path) else "folder"
        return list(self._walk(path, Path())) or [_failed(path, f"this {what} holds no {_kinds()} file.")]

    def _matching(self, pattern: Path) -> list[Input]:
        """cmd.exe and PowerShell leave wildcards to the program. Brackets, common in names, are no pattern."""
        matches = sorted(map(Path, glob.glob(str(pattern).replace("[", "[[]"), recursive=True)))  # noqa: PTH207
        paths = [path for path in matches if self._skipped.isdisjoint(real_path(path).parents)]
        if pattern.suffix.lower() == ".zip":
            return [found for path in paths for found in self._given(path)]
        drawings = self._drawings(pattern, [path for path in paths if not self._is_folder(path)])
        found: list[Input] = []
        for path in paths:
            if path in drawings:
                found.append(_drawing(path, Path()))
            elif self._is_folder(path):
                found += self._enter(path, Path(path.name))
        return found

    def _list_zip(self, archive: Path) -> None:
        names = members(archive)
        self._packed[archive] = set()
        for name in names:
            for inner in (name, *name.parents[:-1]):
                self._packed.setdefault(archive / inner.parent, set()).add(archive / inner)
            if name.name == FILE_NAME:
                self.notices.append(f"{shown_path(archive / name)}: settings inside a ZIP are not used.")

    def _is_folder(self, path: Path) -> bool:
        return path in self._packed or os.path.isdir(path)  # noqa: PTH112 (it never raises)

    def _enter(self, folder: Path, name: Path) -> Iterator[Input]:
        real = real_path(folder)
        if real_path(folder.parent).is_relative_to(real):
            self.notices.append(
                f"{shown_path(folder)}: this link leads back to a folder above it, and is not followed."
            )
        elif real not in self._skipped and real not in self._entered:
            yield from self._walk(folder, name)

    def _walk(self, folder: Path, name: Path) -> Iterator[Input]:
        self._entered.add(real_path(folder))
        try:
            inside = self._packed[folder] if folder in self._packed else folder.iterdir()
            paths = sorted(inside, key=lambda path: (path.name.casefold(), path.name))
        except OSError as error:
            yield _failed(folder, f"the folder cannot be read: {error.strerror}. Check that you can open it yourself.")
            return
        if {INDEX, REPORT, MARKED_UP} <= {path.name for path in paths}:
            paths = [path for path in paths if path.name not in (ANNOTATED, MARKED_UP, INSPECTION)]
            if real_path(folder) not in self._skipped:
                self.notices.append(f"{shown_path(folder)}: the copies of this earlier review are not checked.")
        folders = set(filter(self._is_folder, paths))
        kinds = (*SUFFIXES, *_OTHER_ARCHIVES, ".pdf")
        files = [path for path in paths if path not in folders and path.suffix.lower() in kinds]
        drawings = self._drawings(folder, [path for path in files if not self._excluded(path)])
        for path in paths:
            if path in folders:
                yield from self._enter(path, name / path.name)
            elif path in drawings:
                yield _drawing(path, name)

    def _drawings(self, place: Path, files: list[Path]) -> set[Path]:
        """The files to check. Those that may hold a drawing and are not checked get a notice."""
        by_suffix = defaultdict(list)
        for path in files:
            if not path.name.startswith("._"):  # macOS puts such a file of attributes beside each file.
                by_suffix[path.suffix.lower()].append(path)
        exported = {_key(path.with_suffix("")) for path in by_suffix[".dxf"]}
        twins = [path for path in by_suffix[".dwg"] if _key(path.with_suffix("")) in exported]
        alone = [path for path in by_suffix[".dwg"] if _key(path.with_suffix("")) not in exported]
        self._mention(place, by_suffix[".pdf"], "Ask for the drawing as DXF or DWG.")
        self._mention(place, by_suffix[".zip"], "A ZIP is opened only when you name it, and not inside another.")
        for suffix in _OTHER_ARCHIVES:
            self._mention(place, by_suffix[suffix], _UNPACK)
        if by_suffix[".dwg"] and not is_installed():
            self._mention(place, alone, install_advice())
            return set(by_suffix[".dxf"])
        self._mention(place, twins, "The DXF of the same name is checked instead.")
        return {*by_suffix[".dxf"], *alone}

    def _mention(self, place: Path, paths: list[Path], advice: str) -> None:
        if paths:
            kind = paths[0].suffix[1:].upper()
            what = f"1 {kind} file is" if len(paths) == 1 else f"{len(paths)} {kind} files are"
            names = ", ".join(shown_path(Path(path.name)) for path in paths[:_NAMED_IN_A_NOTICE])
            more = f" and {len(paths) - _NAMED_IN_A_NOTICE} more" if len(paths) > _NAMED_IN_A_NOTICE else ""
            self.notices.append(f"{shown_path(place)}: {what} not checked ({names}{more}). {advice}")


def is_set(path: Path) -> bool:
    """Whether the path is a folder or a ZIP, and not one drawing."""
    return os.path.isdir(path) or (_is_zip(holding_file(path)) and path.suffix.lower() not in (".dxf", ".dwg"))  # noqa: PTH112


def unchecked(found: Input) -> DrawingResult:
    """The result that a drawing's first job starts from."""
    return DrawingResult(shown_path(found.path), found.error, file=found.path.absolute(), name=found.name.as_posix())


def _is_zip(path: Path) -> bool:
    return path.suffix.lower() == ".zip" and os.path.isfile(path)  # noqa: PTH113


def _kinds() -> str:
    return "DXF or DWG" if is_installed() else "DXF"


def _drawing(path: Path, folder: Path) -> Input:
    """The copy of a DWG is a DXF."""
    return Input(path, folder / (f"{path.stem}.dxf" if path.suffix.lower() == ".dwg" else path.name))


def _failed(path: Path, error: str) -> Input:
    return Input(path, Path(absolute_path(path).name.replace("*", "_").replace("?", "_") or "folder"), error)


def _with_own_names(inputs: list[Input]) -> list[Input]:
    """Namesakes get the folders that tell them apart, or failing that a number."""
    namesakes = defaultdict(list)
    for index, found in enumerate(inputs):
        namesakes[_key(found.name)].append(index)
    for group in namesakes.values():
        if len(group) > 1:
            paths = [absolute_path(inputs[index].path) for index in group]
            with suppress(ValueError):  # on different drives
                common = os.path.commonpath(
                    [path.parents[len(inputs[i].name.parts) - 1] for i, path in zip(group, paths, strict=True)]
                )
                for index, path in zip(group, paths, strict=True):
                    found = inputs[index]
                    inputs[index] = replace(found, name=path.relative_to(common).parent / found.name.name)
    wanted, taken = {_key(found.name) for found in inputs}, set()
    for index, found in enumerate(inputs):
        name, number = Path(shown_path(found.name)), 1
        while _key(name) in taken or (number > 1 and _key(name) in wanted):
            number += 1
            name = Path(shown_path(found.name.with_stem(f"{found.name.stem} ({number})")))
        taken.add(_key(name))
        inputs[index] = replace(found, name=name)
    return inputs


def _key(name: Path) -> str:
    """What Windows and macOS take for the same name."""
    return unicodedata.normalize("NFC", shown_path(name)).casefold()
