"""Keeps dropped files in their review's folder, and tells a run what to read there."""

import re
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import IO

from dimtol.batch.archive_names import safe_name
from dimtol.batch.inputs import SUFFIXES
from dimtol.config.project import FILE_NAME, Configs
from dimtol.files import absolute_path, write_file
from dimtol.model.errors import SettingsError

MOST_MEGABYTES = 500
MOST_FILES = 5000
DROPPED = "dropped"
"""In a review's folder. It holds the ZIPs, and the folder of all other files."""
_LOOSE = "drawings"
_DRAWINGS = (".dxf", ".dwg")


def keep(folder: Path, files: Sequence[tuple[str, IO[bytes]]]) -> None:
    """Write files, each given with its path below what was dropped, into a review's folder."""
    paths = [_place(name) for name, _ in files]
    if not any(path.suffix.lower() in SUFFIXES for path in paths):
        raise SettingsError("There is no DXF, DWG or ZIP file among these.")
    if len({str(path).casefold() for path in paths}) < len(paths):
        raise SettingsError("Two of these files have the same name. Drop the folders that they are in.")
    for path, (_, stream) in zip(paths, files, strict=True):
        write_file(folder / DROPPED / path, stream.read())


def inherit_settings(folder: Path, previous: Path) -> None:
    """Where no settings file was dropped, the one of the earlier revision goes on holding, with its baseline."""
    if not dropped_settings(folder) and (path := dropped_settings(previous)):
        for file in filter(None, (path, _baseline_of(path))):
            write_file(folder / file.relative_to(absolute_path(previous)), file.read_bytes())


def dropped_paths(folder: Path) -> list[str]:
    """Return what a run is to check, from the folder `DROPPED`."""
    dropped = folder / DROPPED
    has_drawings = any(path.suffix.lower() in _DRAWINGS for path in (dropped / _LOOSE).rglob("*"))
    return [_LOOSE] * has_drawings + sorted(path.name for path in dropped.glob("*") if path.is_file())


def dropped_settings(folder: Path) -> Path | None:
    """Return the topmost settings file that was dropped. It may not lead the app to a file elsewhere."""
    dropped = absolute_path(folder / DROPPED)
    path = min(dropped.rglob(FILE_NAME), key=lambda path: (len(path.parts), path), default=None)
    baseline = path and _baseline_of(path)
    if baseline and not (baseline.is_relative_to(dropped) and baseline.is_file()):
        raise SettingsError(f"The dropped {FILE_NAME} names a baseline that was not dropped with it.")
    return path


def _baseline_of(settings: Path) -> Path | None:
    baseline = Configs({"config": settings}).here.baseline
    return baseline and absolute_path(baseline)


def _place(name: str) -> PurePosixPath:
    parts = re.split(r"[/\\]", name)
    if {"", ".", ".."} & set(parts) or re.fullmatch("[A-Za-z]:", parts[0]):
        raise SettingsError(f'"{name}" is not the name of a file within what was dropped.')
    parts = list(map(safe_name, parts))
    return PurePosixPath(*parts) if len(parts) == 1 and name.lower().endswith(".zip") else PurePosixPath(_LOOSE, *parts)
