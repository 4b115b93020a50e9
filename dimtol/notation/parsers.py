"""Builds the LALR parsers from `grammar/`."""

import io
from functools import cache
from pathlib import Path

import lark
from lark import Lark

from dimtol.notation.grammar_files import BUILT, GRAMMARS, kept, stamp_of


@cache
def parser(name: str) -> Lark:
    return load_parser(GRAMMARS / f"{name}.lark", BUILT)


def load_parser(grammar: Path, store: Path) -> Lark:
    """Return the parser of a grammar. It is kept in the folder `store` until the grammar changes."""

    def build() -> bytes:
        saved = io.BytesIO()
        Lark.open(str(grammar), parser="lalr", maybe_placeholders=True).save(saved)
        return saved.getvalue()

    path = store / f"{grammar.stem}.lark-{lark.__version__}.pickle"
    return Lark.load(io.BytesIO(kept(path, stamp_of([grammar]), build)))
