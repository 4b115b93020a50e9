"""Reads a drawing's bytes, from a file or from inside a ZIP."""

import stat
from contextlib import suppress
from pathlib import Path

from dimtol.batch.archives import member, read_member
from dimtol.dxf.read_limits import MAX_FILE_BYTES
from dimtol.files import holding_file
from dimtol.model.errors import DrawingError

_DXF_PER_DWG = 5
"""A DWG is compressed: its DXF is about this many times as large."""


def read_drawing(path: Path) -> bytes:
    """Raises DrawingError."""
    try:
        if (archive := holding_file(path)) != path:
            return read_member(archive, path.relative_to(archive))
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise DrawingError("this is not a file. Give a drawing, a folder or a ZIP.")
        if status.st_size > MAX_FILE_BYTES:
            raise DrawingError(f"the file is over {MAX_FILE_BYTES // 10**6} MB. Export its sheets one by one.")
        return path.read_bytes()
    except FileNotFoundError:
        raise DrawingError("there is no such file. Check the name and the folder.") from None
    except OSError as error:
        cause = error.strerror or error
        raise DrawingError(f"the file cannot be read: {cause}. Check that you can open it yourself.") from error


def dxf_size(path: Path) -> int:
    """About how many bytes of DXF the drawing gives; 0 where it cannot be read."""
    with suppress(OSError, DrawingError):
        archive = holding_file(path)
        size = path.stat().st_size if archive == path else member(archive, path.relative_to(archive)).file_size
        return size * _DXF_PER_DWG if path.suffix.lower() == ".dwg" else size
    return 0
