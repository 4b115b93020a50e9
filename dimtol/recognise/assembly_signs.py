"""Tells whether a drawing shows one part or an assembly."""

import re
from collections.abc import Sequence

from dimtol.model.callout import Side
from dimtol.model.sheet import Sheet, Text
from dimtol.model.size import Size, Source

_ASSEMBLY = re.compile(
    r"(?<![a-z])(sub-?)?(assembly|ass'?y)( drawing)?|general arrangement|dessin d'ensemble"
    r"|zusammenbau(zeichnung)?|(baugruppen|gesamt)zeichnung"
    r"|сборочный чертеж|сборочный чертёж|sestavna risba|sklopni crtež|装配图|总装图|裝配圖|組立図|조립도"
)
_OTHER_DRAWING = re.compile(
    r"\b(next|used|before|after|prior|at|during|in|on|for|of|see|with|to|bei|nach|vor|in der)\b"
)
_LONGEST_TITLE = 40  # characters: a longer text is a note
_ITEM = re.compile(r"item(no)?|pos(ition)?|poz(icija)?|no|findno|partno|rep(ère)?|поз|序号|序號|件号|番号|品番|품번")
_QUANTITY = re.compile(r"qty|quantity|menge|anz(ahl)?|stück|stk|kos|kom|qté|nb|кол|数量|數量|個数|員数|수량")
_LEAST_ITEMS = ("1", "2", "3")
_ROW_PITCH = 5  # text heights: the most from one row of a parts list to the next


def is_assembly(sheet: Sheet, sizes: Sequence[Size]) -> bool:
    """By a fit, by two cut parts that meet at a size, by its title, or by a parts list."""
    if any(size.source is Source.FIT or size.drawn_side is Side.BOTH for size in sizes):
        return True
    words = [(text.text.lower().strip(" ."), text) for text in sheet.texts if len(text.text) <= _LONGEST_TITLE]
    return any(_is_title(word) for word, _ in words) or _has_parts_list(words)


def _is_title(word: str) -> bool:
    """`Pump assembly`, but not `Next assy`, `Drill at assembly` or the caption `Assembly:`."""
    found = _ASSEMBLY.search(word)
    return found is not None and found.end() == len(word) and not _OTHER_DRAWING.search(word)


def _has_parts_list(words: Sequence[tuple[str, Text]]) -> bool:
    """Headings for item and quantity in one row, and the first item numbers in a column over or under them."""
    quantities = [text for word, text in words if _QUANTITY.fullmatch(word.replace(" ", ""))]
    if not quantities:
        return False
    numbers = [(word.lstrip("0"), text) for word, text in words if word.lstrip("0") in _LEAST_ITEMS]
    for heading in (text.location for word, text in words if _ITEM.fullmatch("".join(word.split()))):
        height = heading.text_height
        if any(abs(heading.offset((other.location.x, other.location.y))[1]) < 2 * height for other in quantities):
            places = [(word, heading.offset((text.location.x, text.location.y))) for word, text in numbers]
            column = {
                word
                for word, (along, across) in places
                if abs(along) < heading.width / 2 + height and abs(across) < (int(word) + 1) * _ROW_PITCH * height
            }
            if len(column) == len(_LEAST_ITEMS):
                return True
    return False
