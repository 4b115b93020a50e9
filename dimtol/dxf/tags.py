"""The group codes and values of one record."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from dimtol.dxf.read_limits import MAX_COORDINATE
from dimtol.model.location import Point

Tag = tuple[int, str]
_MISSPELLED = re.compile(r"\s*([-+]?(?![1-9][0-9]{0,2},[0-9]{3}\b)[0-9]+(?:[.,][0-9]*)?(?:[eE][-+]?[0-9]+)?)[fF]?\s*")


class DamagedRecordError(ValueError):
    """One record cannot be decoded. The rest of the file is not affected."""


def respelled(value: str) -> str:
    """Return a number without the `f` of a C literal, or with a point for its comma. `1,500` could be either number."""
    found = _MISSPELLED.fullmatch(value)
    if not found:
        raise DamagedRecordError(f"{value.strip()[:20]!r} is not a number")
    return found[1].replace(",", ".")


def number(value: str) -> float:
    try:
        result = float(value)
    except ValueError:
        result = float(respelled(value))
    if not abs(result) < MAX_COORDINATE:  # NaN fails every comparison
        raise DamagedRecordError(f"{value.strip()[:20]} is not a usable number")
    return result


@lru_cache(maxsize=1024)
def _integer(value: str) -> int:
    """Flags and counts take few different values."""
    return int(number(value))


class Fields(dict[int, str]):
    """The first value of each group code."""

    __slots__ = ()

    @classmethod
    def of(cls, tags: Sequence[Tag]) -> "Fields":
        return cls(reversed(tags))

    def number(self, code: int, default: float = 0.0) -> float:
        return number(self[code]) if code in self else default

    def cosmetic(self, code: int, default: float) -> float:
        """A number that only shapes a text, and is not worth losing the text for. Zero means the default."""
        try:
            return abs(self.number(code)) or default
        except DamagedRecordError:
            return default

    def integer(self, code: int, default: int = 0) -> int:
        return _integer(self[code]) if code in self else default

    def point(self, code: int) -> Point:
        """A point's x has the code, and its y the code ten higher."""
        x, y = self.get(code, "0"), self.get(code + 10, "0")
        try:
            point = float(x), float(y)
            if abs(point[0]) + abs(point[1]) < MAX_COORDINATE:
                return point
        except ValueError:
            pass
        return number(x), number(y)  # slower, and says what is wrong


def points(tags: Sequence[Tag], code: int) -> Iterator[Point]:
    """Every point with this group code."""
    x = 0.0
    for tag, value in tags:
        if tag == code:
            x = number(value)
        elif tag == code + 10:
            yield x, number(value)


def xdata(tags: Sequence[Tag], application: str) -> list[Tag]:
    """The extended data that one application attached to a record."""
    found = []
    inside = False
    for tag in tags:
        if tag[0] == 1001:
            inside = tag[1].strip().upper() == application
        elif inside:
            found.append(tag)
    return found
