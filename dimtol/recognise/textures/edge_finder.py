"""Finds the edge symbols of ISO 13715: a signed value behind a small corner, or beside the standard's number."""

import re
from collections.abc import Iterator, Sequence

from dimtol.geometry.surroundings import Surroundings, View, grown
from dimtol.model.requirement import Requirement, RequirementKind
from dimtol.model.sheet import Text
from dimtol.recognise.textures.symbol_strokes import has_corner

_VALUES = re.compile(r"⟦?([-+±−] ?\d?[.,]?\d{1,2}[\s^]*){1,2}⟧?")
_STANDARD = re.compile(r"ISO ?13715|DIN ?6784")
_REACH = 9  # text heights from the standard's number


def find_edges(texts: Sequence[Text], surroundings: Surroundings) -> Iterator[tuple[Requirement, list[Text]]]:
    for text in texts:
        if not _VALUES.fullmatch(text.text):
            continue
        view = View(surroundings, text.location)
        cited = any(_STANDARD.search(other.text) for other in view.texts(grown(view.box(text.location), _REACH)))
        # A ± in a title block is more often a general tolerance.
        if (cited and "±" not in text.text) or has_corner(view):
            written = "/".join(text.text.strip("⟦⟧").replace("^", "\n").split("\n"))
            yield Requirement(RequirementKind.EDGE, f"ISO 13715 {written}", text.location, general=cited), [text]
