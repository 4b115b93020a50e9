"""Records which reader took which text of a sheet, so that no text is read twice and none with a digit is forgotten."""

from collections.abc import Iterable

from dimtol.model.drawing import PassedOver
from dimtol.model.location import Location
from dimtol.model.sheet import Dimension, Sheet, Text

_UNCLAIMED = "not a size"


class Ledger:
    def __init__(self, sheet: Sheet) -> None:
        self._written: tuple[Text | Dimension, ...] = (*sheet.texts, *sheet.dimensions)
        self._unplotted = [PassedOver(*item) for item in sheet.unplotted if has_digit(item.text)]
        self._taken: dict[Text | Dimension, str] = {}
        self._passed: dict[Text | Dimension, PassedOver] = {}

    @property
    def taken(self) -> frozenset[Text]:
        """The texts that later readers must leave alone."""
        return frozenset(item for item in self._taken if isinstance(item, Text))

    def take(self, items: Iterable[Text | Dimension], what: str) -> None:
        """Enter texts as read. `what` they are is the reason given for any of them that no result points to."""
        for item in items:
            self._taken.setdefault(item, what)

    def pass_over(self, items: Iterable[Text | Dimension], entry: PassedOver) -> None:
        """Enter texts that read as one, and are no callout."""
        self._passed.update(dict.fromkeys(items, entry))

    def passed_over(self, results: Iterable[Location]) -> tuple[PassedOver, ...]:
        """Return an entry for every text with a digit, but for those that were taken and are part of a result."""
        shown = {handle for location in results for handle in location.handles}
        entries = (
            self._passed.get(item) or PassedOver(item.text, self._taken.get(item, _UNCLAIMED), item.location)
            for item in self._written
            if has_digit(item.text) and (item not in self._taken or shown.isdisjoint(item.location.handles[:1]))
        )
        return (*dict.fromkeys(entries), *self._unplotted)


def has_digit(text: str) -> bool:
    return any(map(str.isdecimal, text))
