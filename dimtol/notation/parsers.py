"""Builds the LALR parsers from `grammar/`."""

import io
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import lark
from lark import Lark

from dimtol.files import write_file
from dimtol.model.errors import OutputError
from dimtol.notation.grammar_files import BUILT, GRAMMARS


@cache
def parser(name: str) -> Lark:
    return load_parser(GRAMMARS / f"{name}.lark", BUILT)


def load_parser(grammar: Path, store: Path) -> Lark:
    """Building takes longer than all else that `dimtol resolve` does, so the result is kept until a grammar changes."""
    sources = b"".join(path.read_bytes() for path in sorted(grammar.parent.glob("*.lark")))
    path = store / f"{grammar.stem}.lark-{lark.__version__}.pickle"
    with suppress(OSError):
        kept = path.read_bytes()
        if kept[:4] == _checksum(sources, kept[4:]):
            return Lark.load(io.BytesIO(kept[4:]))
    built = Lark.open(str(grammar), parser="lalr", maybe_placeholders=True)
    saved = io.BytesIO()
    built.save(saved)
    with suppress(OutputError):  # An installation that cannot be written to builds it each time.
        write_file(path, _checksum(sources, saved.getvalue()) + saved.getvalue())
    return built


def _checksum(sources: bytes, saved: bytes) -> bytes:
    """It changes with the grammars, and with any damage to what was saved."""
    return zlib.crc32(sources + saved).to_bytes(4)
