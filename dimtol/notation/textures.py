"""Parses the text of a surface texture symbol."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from lark import Tree, UnexpectedInput

from dimtol.model.numbers import as_decimal
from dimtol.notation.normalise import normalise
from dimtol.notation.parsers import parser
from dimtol.notation.words import cached_by_words, glossary
from dimtol.standards.roughness import MICROINCHES, N_GRADES

_UM_PER_MICROINCH = Decimal("0.0254")
_ROUGHEST_ON_INCH_SHEET = Decimal(7)  # µm. A whole number above it is in µin.


class Demand(NamedTuple):
    parameter: str
    value: Decimal
    """The upper limit, in µm."""


class Texture(NamedTuple):
    demands: tuple[Demand, ...]
    general: bool


@cached_by_words
def parse_texture(text: str, inch_sheet: bool) -> Texture | None:
    """Return None for any other text, and for one with a word that is not known."""
    text, meanings = normalise(text), set[str]()
    for word in reversed([word for word in glossary("requirements").scan(text) if word.meanings - {"heading"}]):
        text = f"{text[: word.start]} {text[word.end :]}"
        meanings |= word.meanings
    try:
        *demands, rest = parser("textures").parse(text).children
    except UnexpectedInput:
        return None
    trees = [demand for demand in demands if isinstance(demand, Tree)]
    general = rest is not None or not meanings.isdisjoint({"rest", "texture"})
    return Texture(tuple(_demands(trees, inch_sheet)), general)


def in_micrometres(value: Decimal, inch_sheet: bool, unit: str = "") -> Decimal:
    is_microinch = (
        not unit.lower().endswith("m") if unit else inch_sheet and value % 1 == 0 and value > _ROUGHEST_ON_INCH_SHEET
    )
    return MICROINCHES.get(int(value), value * _UM_PER_MICROINCH) if is_microinch else value


def _demands(trees: list[Tree[Any]], inch_sheet: bool) -> Iterator[Demand]:
    for tree in trees:
        parts: list[Any] = tree.children
        if tree.data == "grade":
            yield Demand("Ra", N_GRADES[int(parts[0][1:])])
        else:
            parameter, value = parts if tree.data == "parameter" else reversed(parts)
            *numbers, unit = value.children
            yield Demand(parameter.capitalize(), in_micrometres(max(map(as_decimal, numbers)), inch_sheet, unit or ""))
