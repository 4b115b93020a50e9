"""Turns files that cannot be split as they are into plain text DXF. Only these load ezdxf."""

import io
import logging
import re
from collections.abc import Iterable, Iterator
from typing import Any

from dimtol.dxf.encoding import FIRST_UTF8_VERSION
from dimtol.model.errors import DrawingError

_CARETS = re.compile(r"\\S[^;]*;|\^(?![IJM])")  # ezdxf writes ^J into binary files too; in a stack a caret is a caret


def from_binary(data: bytes) -> bytes:
    """The same tags as text."""
    from ezdxf.lldxf.tagger import binary_tags_loader
    from ezdxf.tools.codepage import toencoding

    try:
        tags = [(tag.code, tag.value) for tag in binary_tags_loader(data)]
    except Exception as error:  # the loader fails with whatever struct or indexing raises
        raise DrawingError("the binary DXF is cut off or damaged. Copy or export it again.") from error
    header = {name: tags[at + 1][1] for at, (code, name) in enumerate(tags[:-1][:50]) if code == 9}
    modern = str(header.get("$ACADVER", "")) >= FIRST_UTF8_VERSION
    escaped = ((code, _with_escaped_carets(value) if isinstance(value, str) else value) for code, value in tags)
    return _as_text(escaped, "utf-8" if modern else toencoding(str(header.get("$DWGCODEPAGE", ""))))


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


def _with_escaped_carets(text: str) -> str:
    """Text DXF has a blank after each caret that is no control character."""
    return _CARETS.sub(lambda found: found[0].replace("^", "^ "), text) if "^" in text else text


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
