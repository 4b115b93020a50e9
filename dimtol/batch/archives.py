"""Lists and reads the files in a ZIP. Nothing is unpacked to disk."""

import io
import struct
import zlib
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path, PurePath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipExtFile, ZipFile, ZipInfo

from dimtol.batch.archive_names import safe_names
from dimtol.model.errors import DrawingError

MAX_MEMBERS = 10_000
MAX_MEMBER_BYTES = 500_000_000
MAX_TOTAL_BYTES = 5_000_000_000
"""Of all drawings, unpacked. Other files are never unpacked, and do not count."""
MAX_RATIO = 200
"""Unpacked to packed. Real DXF files reach about 15."""
_ANY_RATIO_BYTES = 1_000_000
_MAX_DIRECTORY_BYTES = 1000 * MAX_MEMBERS
_ENCRYPTED = 1  # a flag
_LOCAL_HEADER = struct.Struct("<4s22xHH")
"""Its signature, and the lengths of the name and the extra field that follow."""
_DAMAGE = (BadZipFile, EOFError, ValueError, OverflowError, NotImplementedError, struct.error, zlib.error)
_UNPACK = "If you trust it, unpack it and check the folder."
_TOO_MANY = f"the ZIP holds over {MAX_MEMBERS:,} files. {_UNPACK}"


def members(archive: Path) -> Mapping[PurePath, ZipInfo]:
    """Its files, by names that are safe below any folder. Raises DrawingError."""
    try:
        status = archive.stat()
        return _members(archive.absolute(), status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    except OSError as error:
        cause = error.strerror or error
        raise DrawingError(f"the ZIP cannot be read: {cause}. Check that you can open it yourself.") from error
    except _DAMAGE as error:
        raise DrawingError("this is not a ZIP, or it is damaged or cut off. Copy it or ask for it again.") from error


def member(archive: Path, name: PurePath) -> ZipInfo:
    if (info := members(archive).get(name)) is None:
        raise DrawingError("there is no such file in the ZIP. Check the name and the folder.")
    return info


def read_member(archive: Path, name: PurePath) -> bytes:
    info = member(archive, name)
    if info.flag_bits & _ENCRYPTED:
        raise DrawingError("it is locked with a password. Unpack the ZIP and check the folder.")
    if info.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # Python unpacks the others without a bound.
        raise DrawingError("it is packed by another method than Deflate. Unpack the ZIP and check the folder.")
    if info.file_size > MAX_MEMBER_BYTES:
        raise DrawingError(f"unpacked, it is over {MAX_MEMBER_BYTES // 10**6} MB. {_UNPACK}")
    if _packed_too_well(info.file_size, info.compress_size):
        raise DrawingError(f"it unpacks to over {MAX_RATIO} times its size, as no real drawing does. {_UNPACK}")
    try:
        # ZipFile would read the whole directory again for each drawing.
        with archive.open("rb") as file:
            file.seek(info.header_offset)
            signature, *lengths = _LOCAL_HEADER.unpack(file.read(_LOCAL_HEADER.size))
            file.seek(sum(lengths), io.SEEK_CUR)
            data = ZipExtFile(file, "r", info).read(info.file_size + 1)  # A stated size can be false.
        if signature != b"PK\x03\x04" or len(data) != info.file_size:
            raise BadZipFile
    except _DAMAGE as error:
        raise DrawingError("it is damaged inside the ZIP. Copy the ZIP or ask for it again.") from error
    return data


class _ShortReads(io.FileIO):
    """ZipFile reads a directory in one piece, and would take long to list one of millions of files."""

    def read(self, size: int | None = -1, /) -> bytes:
        if size and size > _MAX_DIRECTORY_BYTES:
            raise DrawingError(_TOO_MANY)
        return super().read(size)


@lru_cache(maxsize=4)
def _members(archive: Path, size: int, *times: int) -> Mapping[PurePath, ZipInfo]:
    """The size and the times tell the cache when the file has changed."""
    with _ShortReads(archive) as file, ZipFile(file) as opened:
        entries = opened.infolist()
    if sum(not entry.filename.endswith("/") for entry in entries) > MAX_MEMBERS:
        raise DrawingError(_TOO_MANY)
    named = safe_names(entries)
    drawings = [info for name, info in named.items() if name.suffix.lower() in (".dxf", ".dwg")]
    if sum(info.file_size for info in drawings) > MAX_TOTAL_BYTES:
        raise DrawingError(f"unpacked, the ZIP's drawings are over {MAX_TOTAL_BYTES // 10**9} GB. {_UNPACK}")
    # Many small members, or members that share their bytes, get past the test of each one.
    allowed = (info.file_size for info in drawings if not _packed_too_well(info.file_size, info.compress_size))
    if _packed_too_well(sum(allowed), size):
        raise DrawingError(f"the ZIP unpacks to over {MAX_RATIO} times its size, as no real drawings do. {_UNPACK}")
    return named


def _packed_too_well(unpacked: int, packed: int) -> bool:
    return unpacked > max(_ANY_RATIO_BYTES, MAX_RATIO * packed)
