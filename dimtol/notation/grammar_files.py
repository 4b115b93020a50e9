"""Where the grammars and word files are, and where what is built from them is kept."""

import marshal
import sys
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar, cast

from dimtol.files import write_file
from dimtol.model.errors import OutputError

Plain = TypeVar("Plain")

_PACKAGE = Path(__file__).parent.parent
# In a wheel the grammars are inside the package; in a checkout they are beside it.
GRAMMARS = _PACKAGE / "grammar" if (_PACKAGE / "grammar").is_dir() else _PACKAGE.parent / "grammar"
# A built parser is a pickle, so it is kept only where whoever could change it could change dimtol's code as well.
BUILT = Path(__file__).parent / "__pycache__"


def stamp_of(sources: Iterable[Path]) -> int:
    """Return a number that changes with these files."""
    return zlib.crc32(sys.version.encode() + b"".join(path.name.encode() + path.read_bytes() for path in sources))


def kept(path: Path, stamp: int, build: Callable[[], Plain]) -> Plain:
    """Return what `build` makes, which must be plain data. It is kept at `path` until the stamp changes.

    Building a grammar or the glossaries takes longer than all else that `dimtol resolve` does.
    """
    with suppress(OSError):
        saved = path.read_bytes()
        if saved[:4] == zlib.crc32(saved[4:], stamp).to_bytes(4):  # which also shows any damage
            return cast(Plain, marshal.loads(saved[4:]))
    built = build()
    saved = marshal.dumps(built)  # type: ignore[arg-type]
    with suppress(OutputError):  # An installation that cannot be written to builds it each time.
        write_file(path, zlib.crc32(saved, stamp).to_bytes(4) + saved)
    return built
