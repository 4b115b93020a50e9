"""Reads the text that people save, and writes an output whole or not at all."""

import codecs
import errno
import os
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path, PurePath

from dimtol.model.errors import OutputError, SettingsError

_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_REMEDIES: dict[int | None, str] = {
    errno.EACCES: " If it is open in Excel or a CAD program, close it; else check that you may write there.",
    errno.ENOSPC: " Make room on the disk, or choose another.",
    errno.EISDIR: " Give the name of a file.",
    errno.EEXIST: " A file stands where a folder is needed.",
    errno.ENAMETOOLONG: " Choose a shorter name.",
    errno.ENOENT: " Check the drive; on Windows, the whole path must also stay under 260 characters.",
}


def decode_text(data: bytes) -> str:
    """UTF-8, -16 or -32, with line feeds. A legacy code page is refused: its Ø is another's Ш or Ř."""
    encoding = next((name for mark, name in _MARKED_ENCODINGS.items() if data.startswith(mark)), None)
    if not encoding and b"\0" in data.rstrip(b"\0"):
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise SettingsError(f"Line {line} is not UTF-8 text. Save the file with the encoding UTF-8.") from None
    # Files that were joined have a mark in the middle, and `copy` ends them with Ctrl-Z.
    return text.replace("\ufeff", "").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path) -> str:
    """Callers add the path to the error."""
    try:
        return decode_text(path.read_bytes())
    except OSError as error:
        raise SettingsError(f"It cannot be read: {error.strerror or error}.") from error


def real_path(path: Path) -> Path:
    """Unlike `Path.resolve`, it does not raise on a link loop."""
    return Path(os.path.realpath(path))


def absolute_path(path: Path) -> Path:
    """Without `..`, and with links left as they are."""
    return Path(os.path.normpath(path.absolute()))


def holding_file(path: Path) -> Path:
    """The ZIP that a path such as `set.zip/sub/a.dxf` leads into; for any other, the path itself."""
    archives = (above for above in path.parents if above.suffix.lower() == ".zip")
    return next(filter(os.path.isfile, archives), path)


def relative_path(path: Path, folder: Path) -> str:
    """Spelled the same on every machine, for stored files and patterns."""
    path, folder = absolute_path(path), absolute_path(folder)
    if not path.is_relative_to(folder):
        path, folder = real_path(path.parent) / path.name, real_path(folder)
    with suppress(ValueError):  # There is no way from one Windows drive to another.
        path = Path(os.path.relpath(path, folder))
    return unicodedata.normalize("NFC", shown_path(path))


def shown_path(path: PurePath) -> str:
    """With forward slashes, and without the bytes of a name that are no text."""
    text = path.as_posix()
    with suppress(UnicodeEncodeError):  # A name that was shown once may not fit an ASCII locale.
        text = os.fsencode(text).decode("utf-8", "replace")
    return text


def output_folder(path: Path) -> Path:
    with suppress(OSError):  # Writing will tell what else is wrong with it.
        if path.is_file() or (path.suffix.lower() in (".dxf", ".dwg", ".zip") and not path.is_dir()):
            raise OutputError(f"{path}: this names a file. The output is a folder, where the copies keep their names.")
    return path


def write_file(path: Path, data: bytes | Iterable[bytes]) -> None:
    chunks = [data] if isinstance(data, bytes) else data
    try:
        if path.exists() and not path.is_file():
            _write(path, chunks)  # A device or a pipe must not be replaced.
        else:
            _replace(real_path(path), chunks)
    except OSError as error:
        remedy = _REMEDIES.get(error.errno, "")
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}.{remedy}") from error


def _replace(path: Path, chunks: Iterable[bytes]) -> None:
    temporary = path.with_name(f".dimtol-{os.urandom(6).hex()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _write(temporary, chunks)
        temporary.replace(path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _write(path: Path, chunks: Iterable[bytes]) -> None:
    with path.open("wb") as file:
        file.writelines(chunks)


class Protected:
    """The inputs of a run, known by what they are, so that no link or other spelling gets past."""

    def __init__(self, paths: Iterable[Path]) -> None:
        files = set(map(holding_file, paths))
        self._identities = set(map(_identity, files))
        self._twins = {_identity(path.with_suffix(".dxf")) for path in files if path.suffix.lower() == ".dwg"}

    def refuse(self, output: Path) -> None:
        if _identity(output) in self._identities:
            raise OutputError(f"{output}: this is an input, and dimtol never writes to one. Choose another output.")
        if _identity(output) in self._twins:
            raise OutputError(f"{output}: beside its DWG, this would be checked in its place. Choose another output.")


def same_file(one: Path, other: Path) -> bool:
    return _identity(one) == _identity(other)


def _identity(path: Path) -> tuple[int, int] | Path:
    real = real_path(path)
    with suppress(OSError):
        status = real.stat()
        if status.st_ino:  # Some network drives number no files.
            return status.st_dev, status.st_ino
    return real
