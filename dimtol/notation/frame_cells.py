"""Parses the cells of a feature control frame."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple
from unicodedata import normalize

from lark import Token, Transformer, UnexpectedInput, v_args

from dimtol.model.errors import NotationError
from dimtol.model.numbers import as_decimal
from dimtol.notation.normalise import LOOK_ALIKES, normalise
from dimtol.notation.parsers import parser
from dimtol.notation.words import cached_by_words, glossary
from dimtol.standards.frame_characteristics import BY_SIGN

UNKNOWN = "?"
"""In a cell's text, a sign that could not be told."""

_SIGNS = str.maketrans(
    {
        variant: sign
        for sign, variants in {
            "⟂": "⊥⏊┴丄",
            "∥": "‖⫽║",
            "⏥": "▱",
            "○": "◯〇⭘⚪",
            "⌖": "⊕⨁⯐",
            "◎": "⊚⦾⌾⭗",
            "⌯": "≡",
            "↗": "➚⬈⭧🡕",
            "⌒": "◠⏜",
            "∠": "∟⦟",
            "|": "│┃¦∣",
            "▷": "⊳▻",
        }.items()
        for variant in variants
    }
)
# Typed for want of the sign. They mean it only where they fill the first cell.
_STAND_INS = {"//": "∥", "↗↗": "⌰", "-": "⏤", "--": "⏤", "─": "⏤", "一": "⏤", "/○/": "⌭"}
_BRACKETED = re.compile(r"\(([MLSPFTU])\)")
_DIAMETER = re.compile(r"^(S ?)?[øφϕΦФф]")
_AFTER_LETTER = re.compile(r"(?<=[^\W\d_]) ?- ?(?=[^\W\d_])")
_LAST_WORD = re.compile(r"[0-9] ?([^\W\d_]{3,})\.?$")


class Symbol(NamedTuple):
    characteristic: str
    text: str


@dataclass(frozen=True, slots=True)
class Zone:
    """The cell with the tolerance."""

    value: Decimal
    text: str
    shape: str = ""
    """Ø, SØ or none."""
    sign: str = ""
    """As written before the value, where none belongs."""
    per: str = ""
    modifiers: tuple[str, ...] = ()
    projected_length: Decimal | None = None
    cap: Decimal | None = None


class Reference(NamedTuple):
    """A cell with a datum, or with the members of a common datum."""

    name: str
    modifiers: tuple[str, ...]
    text: str


class Cap(NamedTuple):
    """The most that a tolerance may grow to, in a cell of its own."""

    value: Decimal
    text: str


class Projection(NamedTuple):
    """The height of a projected zone, in a cell of its own."""

    value: Decimal
    text: str


Cell = Symbol | Zone | Reference | Cap | Projection


class _Part(NamedTuple):
    """A piece of a cell: what it means, how it is printed, and the number that goes with it."""

    name: str
    text: str
    value: Decimal | None = None


@cached_by_words
def even(text: str) -> str:
    """Return the text with one spelling of each sign, and of the word for a maximum."""
    text = _DIAMETER.sub(r"\1Ø", normalise(text).translate(_SIGNS))
    if (last := _LAST_WORD.search(text)) and "max" in glossary("sizes").meanings(last[1]):
        text = text[: last.start(1)] + "MAX"
    return _BRACKETED.sub(lambda letter: circled(letter[1]), text)


def circled(letter: str) -> str:
    return chr(ord("Ⓐ") + ord(letter) - ord("A"))


def _datum_name(letter: str) -> str:
    """So that a Cyrillic А in a frame finds a Latin A in a datum symbol."""
    return letter.translate(LOOK_ALIKES) if letter.isupper() else letter


def symbol_of(text: str) -> str | None:
    """The characteristic's sign, if the text is one or stands for one."""
    text = even(text)
    sign = _STAND_INS.get(text, text)
    return sign if sign in BY_SIGN else None


def parse_cell(text: str) -> Cell:
    """Of text that `even` has seen."""
    cell = _parsed(text)
    if isinstance(cell, int):
        raise NotationError("not a symbol, a tolerance or a datum", text, cell)
    return cell


def cell_or_none(text: str) -> Cell | None:
    cell = _parsed(even(text))
    return None if isinstance(cell, int) else cell


def split_cells(line: str) -> list[str]:
    """At its bars. A line without any, such as `⌖ Ø0.1 Ⓜ A B`, is parted after the sign and before each datum."""
    line = even(line)
    if "|" in line:
        return [cell.strip() for cell in line.split("|") if cell.strip()]
    if line[:1] in BY_SIGN:
        return [line[0], *split_datums(line[1:])]
    return [line]


def split_datums(text: str) -> list[str]:
    """The cells of a text that runs on from the tolerance through the datums."""
    cells: list[str] = []
    for word in _AFTER_LETTER.sub("-", text).split():
        is_zone = len(cells) == 1 and len(word) > 1 and isinstance(cell_or_none(f"{cells[0]} {word}"), Zone)
        if not cells or (isinstance(cell_or_none(word), Reference) and not is_zone):
            cells.append(word)
        else:
            cells[-1] += f" {word}"
    return cells


@lru_cache(maxsize=4096)
def _parsed(text: str) -> Cell | int:
    """The cell, or the index at which reading stopped."""
    try:
        cell: Cell = _Cells().transform(parser("frames").parse(text))
    except UnexpectedInput as error:
        at_end = getattr(getattr(error, "token", None), "type", "") == "$END"
        return len(text) if at_end else error.pos_in_stream or 0
    return cell


def _joined(*texts: str | None) -> str:
    return " ".join(filter(None, texts))


@v_args(inline=True)
class _Cells(Transformer[Token, Any]):
    def symbol(self, sign: Token) -> Symbol:
        return Symbol(BY_SIGN[sign].name, str(sign))

    def zone(self, shape: _Part | None, sign: Token | None, value: Token, per: str | None, *after: _Part) -> Zone:
        text = f"{shape.text if shape else ''}{sign or ''}{value}{f'/{per}' if per else ''}"
        numbers = {part.name: part.value for part in after}
        zone = Zone(as_decimal(value), _joined(text, *(part.text for part in after)), shape.name if shape else "")
        modifiers = tuple(part.name for part in after if part.name not in ("MAX", ""))
        return replace(
            zone,
            sign=str(sign or ""),
            per=per or "",
            modifiers=modifiers,
            projected_length=numbers.get("P"),
            cap=numbers.get("MAX"),
        )

    def diameter(self, _sign: Token) -> _Part:
        return _Part("Ø", "Ø")

    def sphere(self) -> _Part:
        return _Part("SØ", "SØ")

    def unknown(self) -> _Part:
        return _Part("", UNKNOWN)

    def per_length(self, *written: Token) -> str:
        return "".join(written)

    def per_angle(self, angle: Token) -> str:
        return f"{angle}°"

    def per_area(self, length: Token, width: Token) -> str:
        return f"{length}×{width}"

    def circled(self, sign: Token) -> _Part:
        return _Part(normalize("NFKC", sign), str(sign))

    def word(self, word: Token) -> _Part:
        return _Part(str(word), str(word))

    def projected(self, length: Token | None = None) -> _Part:
        return _Part("P", _joined("Ⓟ", length), as_decimal(length) if length else None)

    def unequal(self, outside: Token | None) -> _Part:
        return _Part("U", _joined("Ⓤ", outside))

    def offset(self, *written: Token) -> _Part:
        return _Part("UZ", "UZ" + "".join(written))

    def capped(self, diameter: Token | None, value: Token) -> _Part:
        return _Part("MAX", f"{diameter or ''}{value} MAX", as_decimal(value))

    def cap(self, shape: _Part | None, value: Token) -> Cap:
        return Cap(as_decimal(value), f"{shape.text if shape else ''}{value} MAX")

    def projection(self, length: Token) -> Projection:
        return Projection(as_decimal(length), f"Ⓟ {length}")

    def member(self, letter: Token, *modifiers: _Part) -> Reference:
        return self._modified(Reference(_datum_name(str(letter)), (), str(letter)), modifiers)

    def members(self, *members: Reference) -> Reference:
        names, modifiers, texts = zip(*members, strict=True)
        return Reference("-".join(names), tuple(dict.fromkeys(sum(modifiers, ()))), "-".join(texts))

    def group(self, members: Reference, *modifiers: _Part) -> Reference:
        return self._modified(members._replace(text=f"({members.text})"), modifiers)

    def _modified(self, datum: Reference, modifiers: tuple[_Part, ...]) -> Reference:
        names = tuple(part.name for part in modifiers if part.name)
        return Reference(datum.name, datum.modifiers + names, _joined(datum.text, *(part.text for part in modifiers)))
