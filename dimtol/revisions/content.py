"""What a callout asks for, apart from how it is written and where it stands."""

import re
from collections.abc import Hashable
from decimal import Decimal
from difflib import SequenceMatcher
from typing import NamedTuple

from dimtol.model.callout import Kind
from dimtol.model.comparison import Numbered
from dimtol.model.frame import Frame
from dimtol.model.numbers import as_decimal, plain
from dimtol.model.requirement import Requirement, RequirementKind
from dimtol.model.size import Size, Source

_COMPARED_LENGTH = 200  # characters of a note; the time grows with the square of it
_USUAL_CHAMFER = Decimal(45)
_DECIMAL = re.compile(r"\d*[.,]\d+")
_LIST_NUMBER = re.compile(r"^\s*\d{1,2}\s*[.)、．](?!\d)")
_SAME_SIGNS = str.maketrans("×⌀∅φ−–，", "xøøø--,")
_KINDS_WITHOUT_SYMBOL = (Kind.ANGLE, Kind.CHAMFER, Kind.THREAD)


class Content(NamedTuple):
    """Two callouts with equal contents ask for the same. The general tolerance is no part of it."""

    family: str
    """Only callouts of one family can be the same one: `size`, `frame`, or a kind of requirement."""
    sort: Hashable
    """A size's symbol, a frame's characteristic, a texture's parameter."""
    value: Hashable
    """A nominal size, a frame's tolerance, a note's words."""
    terms: Hashable = None
    """A size's own tolerance, a frame's datums. None where it has none."""
    rest: Hashable = None


def content_of(item: Numbered) -> Content:
    if isinstance(item, Size):
        return _size(item)
    return _frame(item) if isinstance(item, Frame) else _requirement(item)


def evened(text: str) -> str:
    """Return the text without what a new export may change: blanks, letter case, decimal signs, trailing zeros."""
    numbers = _DECIMAL.sub(lambda match: plain(as_decimal(match[0])), text)
    return "".join(numbers.casefold().translate(_SAME_SIGNS).split()).rstrip(".。;")


def own_limits(size: Size) -> tuple[Decimal | None, Decimal | None] | None:
    """Return the lower and upper limit, unless they come from a general tolerance or there are none."""
    limits = size.lower_limit, size.upper_limit
    return None if size.source is Source.GENERAL or limits == (None, None) else limits


def sort_of(size: Size) -> str:
    return size.kind if size.kind in _KINDS_WITHOUT_SYMBOL else size.callout.symbol


def chamfer_angle(size: Size) -> Decimal | None:
    return (size.callout.chamfer_angle or _USUAL_CHAMFER) if size.kind is Kind.CHAMFER else None


def shared_words(old: Content, new: Content) -> float:
    """Return how alike two notes are, from 0 to 1."""
    return SequenceMatcher(None, str(old.value)[:_COMPARED_LENGTH], str(new.value)[:_COMPARED_LENGTH], False).ratio()


def _size(size: Size) -> Content:
    callout, limits = size.callout, own_limits(size)
    value: Hashable = limits if size.nominal is None else size.nominal
    terms: Hashable = limits
    if callout.thread:
        value, terms = evened(callout.thread.designation), callout.thread.classes or None
    elif size.fit:
        terms = tuple((zone.lower_limit, zone.upper_limit) for zone in (size.fit.hole, size.fit.shaft))
    elif limits is None and callout.toleranced:
        terms = callout.classes, callout.deviations, callout.limits, callout.grade
    elif limits and size.nominal is not None and limits[0] is not None and limits[1] is not None:
        terms = limits[0] - size.nominal, limits[1] - size.nominal
    marks = callout.basic, callout.reference, callout.envelope, callout.footnote
    return Content("size", sort_of(size), value, terms, (size.count, marks, chamfer_angle(size), evened(size.note)))


def _frame(frame: Frame) -> Content:
    zone = frame.diameter_zone, frame.spherical_zone, frame.per, frame.projected_length, frame.bonus_cap
    unread = "" if frame.legible and frame.characteristic and not frame.fault else evened(frame.text)
    datums = (frame.datums, frame.datum_modifiers) if frame.datums else None
    # The count of a tied frame is its size's, and changes with that.
    count = frame.count if frame.tied_to is None else 1
    rest = zone, frozenset(frame.modifiers), frame.composite, count, evened(frame.note), unread
    return Content("frame", frame.characteristic, frame.tolerance, datums, rest)


def _requirement(item: Requirement) -> Content:
    if item.kind is RequirementKind.TEXTURE and item.value is not None:
        return Content(item.kind, item.parameter, item.value, rest=item.general)
    return Content(item.kind, None, evened(_LIST_NUMBER.sub("", item.text)), rest=item.general)
