"""Mends a DXF whose sections are out of order or not closed. Only such a file loads ezdxf."""

import io
import logging
from collections.abc import Iterable, Iterator
from typing import Any

from dimtol.model.errors import DrawingError


def recovered(data: bytes) -> bytes:
    """With the sections that `ezdxf.recover` rebuilds.

    Its tags are taken, not its document, which fills dimension styles with metric defaults.
    """
    from ezdxf import recover

    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    try:
        tool = recover.Recover()
        encoding = recover.detect_encoding(recover.bytes_loader(io.BytesIO(data)))
        sections = tool.rebuild_sections(tool.load_tags(io.BytesIO(data), "surrogateescape"))
        tags = [tag for section in sections for tag in (*section, (0, "ENDSEC"))]
        return _as_text(_flat([*tags, (0, "EOF")]), encoding)
    except Exception as error:  # as above
        raise DrawingError("the file is damaged beyond repair. Export it again from the CAD program.") from error


def _flat(tags: Iterable[Any]) -> Iterator[tuple[int, object]]:
    for code, value in tags:
        if isinstance(value, str | bytes | int | float):
            yield code, value
        else:
            yield from ((code + 10 * axis, coordinate) for axis, coordinate in enumerate(value))


def _as_text(tags: Iterable[tuple[int, object]], encoding: str) -> bytes:
    lines = []
    for code, value in tags:
        text = value.hex().upper() if isinstance(value, bytes) else str(value)
        lines += [f"{code:>3}", text.replace("\r", "^M").replace("\n", "^J")]
    return "\r\n".join([*lines, ""]).encode(encoding, "surrogateescape")
