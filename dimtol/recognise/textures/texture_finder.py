"""Finds the surface textures on a sheet: `Ra 1.6`, `N7`, or a number over the tick. Lengths are in text heights."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from dimtol.geometry.surroundings import Surroundings, View
from dimtol.model.numbers import as_decimal
from dimtol.model.requirement import Requirement, RequirementKind
from dimtol.model.sheet import Text, Units
from dimtol.notation.textures import Demand, Texture, in_micrometres, parse_texture
from dimtol.notation.words import glossary
from dimtol.recognise.textures.symbol_strokes import has_brackets, has_tick
from dimtol.standards.roughness import MICROINCHES, SERIES

_MAY_BE_TEXTURE = re.compile(r"R[A-Za-z]|[WP][azt]|\bN\d")
_SURELY_PARAMETER = re.compile(r"R[a-z]|R[A-Z]+[ =]?\d*[.,]\d")  # RA1 and RT2 also label resistors
_PARAMETER_ALONE = re.compile(r"R[azqt]|R[AZ]")
_BARE = re.compile(r"\d{1,4}([.,]\d{1,3})?")
_BRACKETS = re.compile(r"[(（][\s√]*[)）]?")
_LONGEST_TEXT = 100
_BARE_VALUES = frozenset(value for value in SERIES if Decimal("0.012") <= value <= 100)
_VALUE_REACH = 2  # from `Ra` to a value that is a text of its own
_WORD_REACH = 7
_CAPTION_REACH = 16


def find_textures(
    texts: Sequence[Text], taken: frozenset[Text], surroundings: Surroundings, units: Units
) -> Iterator[tuple[Requirement, list[Text]]]:
    """Yield each demand with the texts that it is made of. A bare number that is `taken` is none."""
    inch = units is Units.INCH
    paired: set[Text] = set()
    for text in sorted(texts, key=lambda text: not _PARAMETER_ALONE.fullmatch(text.text)):
        if text in paired or len(text.text) > _LONGEST_TEXT or (text in taken and _BARE.fullmatch(text.text)):
            continue
        parts = [text, *_value_after(text, surroundings)] if _PARAMETER_ALONE.fullmatch(text.text) else [text]
        written = " ".join(word for part in parts for word in part.text.split())
        if not (texture := _texture(written, inch)):
            continue
        place = parts[-1].location.joined(text.location) if parts[1:] else text.location
        view = View(surroundings, place)
        if not (
            _SURELY_PARAMETER.search(written)
            or texture.general
            or has_tick(view, inside=bool(_BARE.fullmatch(written)))
        ):
            continue
        paired.update(parts)
        general = texture.general or _is_general(view)
        for parameter, value in texture.demands:
            yield Requirement(RequirementKind.TEXTURE, written, place, 0, parameter, value, general), parts


def _texture(written: str, inch: bool) -> Texture | None:
    if not _BARE.fullmatch(written):
        return parse_texture(written, inch) if _MAY_BE_TEXTURE.search(written) else None
    value = as_decimal(written)
    if value in _BARE_VALUES or (inch and value in MICROINCHES):
        return Texture((Demand("Ra", in_micrometres(value, inch)),), general=False)
    return None


def _value_after(text: Text, surroundings: Surroundings) -> list[Text]:
    view = View(surroundings, text.location)
    right = view.box(text.location)[2]
    return [
        other for other in view.texts((right - 0.5, -0.2, right + _VALUE_REACH, 0.2)) if _BARE.fullmatch(other.text)
    ][:1]


def _is_general(view: View) -> bool:
    """By brackets after it, a word for the rest before it, or the caption of its cell."""
    left, bottom, right, top = view.box(view.origin)
    if any(_BRACKETS.fullmatch(text.text) for text in view.texts((left, bottom - 2, right + _VALUE_REACH + 1, top))):
        return True
    words = glossary("requirements")
    before = view.texts((left - _WORD_REACH, bottom - 2, left, top + 1))
    above = view.texts((left - _CAPTION_REACH, bottom, right, top + 4))
    return (
        any("rest" in words.meanings(text.text.rstrip(":：")) for text in before)
        or any("texture" in words.meanings(text.text.rstrip(":：")) for text in above)
        or has_brackets(view)
    )
