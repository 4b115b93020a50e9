"""Takes a drawing's balloon numbers from its entry in a stored `report.json`.

An entry has texts, limits and places, but no feature points. A drawing that is held against one is first cut down to
the same, so that like is matched with like.
"""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from dimtol.model.callout import Callout, Kind
from dimtol.model.comparison import Numbered
from dimtol.model.frame import Frame
from dimtol.model.location import Location
from dimtol.model.requirement import Requirement, RequirementKind, TitleBlock
from dimtol.model.results import DrawingResult
from dimtol.model.size import Size, Source
from dimtol.revisions.content import content_of
from dimtol.revisions.matching import match
from dimtol.revisions.numbering import highest_number, kept_numbers, numbered_items, renumbered

Entry = Mapping[str, Any]


def stored_result(entry: Entry, name: str) -> DrawingResult:
    """Return what the entry says of its drawing. A damaged one raises whatever its values cause."""
    block = entry.get("title_block") or {}
    return DrawingResult(
        str(entry["path"]),
        name=name,
        characteristics=tuple(map(_characteristic, entry["characteristics"])),
        requirements=tuple(
            Requirement(RequirementKind(item["kind"]), str(item["text"]), _location(item), int(item["number"]))
            for item in entry.get("requirements", ())
        ),
        title_block=TitleBlock(**{key: str(block[key]) for key in ("number", "revision") if block.get(key)}),
        last_number=int(entry.get("last_number", 0)),
    )


def with_stored_numbers(result: DrawingResult, stored: DrawingResult, *, revised: bool) -> DrawingResult:
    """Return the result with the stored numbers.

    What has none is new in a `revised` drawing, and gets the next free one. In the stored drawing itself it is what an
    earlier dimtol did not read: it gets a number below 0, which is not passed on.
    """
    pairs = match(list(map(_cut_down, numbered_items(stored))), list(map(_cut_down, numbered_items(result))))
    last = highest_number(stored)
    numbers = kept_numbers(stored, result, pairs)
    if not revised:
        numbers = {fresh: number if number <= last else -fresh for fresh, number in numbers.items()}
    return renumbered(result, numbers, last)


def agrees_with(result: DrawingResult, stored: DrawingResult) -> bool:
    """Return whether a result with the stored numbers has the stored characteristics, and no others."""
    was, now = (
        {item.number: content_of(_cut_down(item)) for item in side.characteristics} for side in (stored, result)
    )
    return was == now


def _cut_down(item: Numbered) -> Numbered:
    at = item.location
    location = Location(at.handles, at.layout, at.x, at.y, text_height=at.text_height)
    if isinstance(item, Requirement):
        return Requirement(item.kind, item.text, location)
    if isinstance(item, Frame):
        return Frame(item.text, item.characteristic, item.tolerance, datums=item.datums, location=location)
    callout = Callout(item.text, symbol=item.kind, classes=(item.tolerance_class,) if item.tolerance_class else ())
    nominal, lower, upper = map(_decimal, (item.nominal, item.lower_limit, item.upper_limit))
    return Size(item.text, item.kind, item.source, callout, nominal, lower, upper, count=item.count, location=location)


def _characteristic(item: Entry) -> Size | Frame:
    text, number, kind = str(item["text"]), int(item["number"]), Kind(item["kind"])
    if kind is Kind.FRAME:
        datums = tuple(map(str, item["datums"]))
        symbol = item["characteristic"] and str(item["characteristic"])
        return Frame(text, symbol, _decimal(item["tolerance"]), datums=datums, location=_location(item), number=number)
    nominal, lower, upper = (_decimal(item[key]) for key in ("nominal", "lower_limit", "upper_limit"))
    size = Size(text, kind, Source(item["source"]), Callout(text), nominal, lower, upper, count=int(item["count"]))
    written = item["tolerance_class"] and str(item["tolerance_class"])
    return replace(size, tolerance_class=written, location=_location(item), number=number)


def _location(item: Entry) -> Location:
    return Location(
        tuple(map(str, item["handles"])), str(item["layout"] or ""), float(item["x"] or 0), float(item["y"] or 0)
    )


def _decimal(value: float | Decimal | None) -> Decimal | None:
    """JSON keeps as many digits as a float has."""
    return None if value is None else Decimal(str(float(value)))
