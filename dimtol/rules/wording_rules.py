"""Rules about callouts that were read, but cannot be taken at their word."""

from collections.abc import Iterator

from dimtol.model.callout import Kind
from dimtol.model.drawing import Drawing
from dimtol.model.numbers import plain
from dimtol.model.results import Severity
from dimtol.model.sheet import DimensionType
from dimtol.model.size import Size
from dimtol.rules.rule import Problem, rule

_MOST_QUOTED = 5


@rule(Severity.WARNING)
def unknown_wording(drawing: Drawing) -> Iterator[Problem]:
    """A callout holds a word or a number that dimtol does not understand.

    It could make the size a limit, a count or a reference, so the size is listed as unsure and gets no general limits.
    Check it by eye. If the word is usual in your office, add it to dimtol.toml under its meaning: `harmless` if it
    changes no limit, or one such as `max`, `min`, `depth`, `places` or `reference`.

    Bad:
        R0.5 tops

    Good:
        R0.5 max
    """
    sizes = [size for size in drawing.sizes if size.callout.doubt]
    if not sizes:
        return
    unknown = list(dict.fromkeys(part for size in sizes for part in size.callout.doubt.split(", ")))
    quoted = ", ".join(f'"{part}"' for part in unknown[:_MOST_QUOTED])
    more = f" and {len(unknown) - _MOST_QUOTED} more" if len(unknown) > _MOST_QUOTED else ""
    unsure = f"{sizes[0].text} is" if len(sizes) == 1 else f"{len(sizes)} sizes are"
    message = (
        f"Cannot tell what {quoted}{more} {'does' if len(unknown) == 1 else 'do'} to the limits, so {unsure} unsure."
    )
    if word := next((part for part in unknown if part.replace(" ", "").isalpha()), ""):
        message += f' If a word changes no limit, add it to dimtol.toml: [words.sizes] harmless = ["{word}"]'
    yield Problem(message, *sizes)


@rule(Severity.WARNING)
def impossible_limits(drawing: Drawing) -> Iterator[Problem]:
    """A size may be less than nothing.

    No length, diameter or radius is below zero. Usually a decimal point or a unit is missing from the tolerance, or a
    general tolerance is too wide for so small a size.

    Bad:
        0.5 ±2

    Good:
        0.5 ±0.2
    """
    for size in drawing.sizes:
        if size.lower_limit is not None and size.lower_limit < 0 and _is_extent(size):
            yield Problem(f"{size.text} has the lower limit {plain(size.lower_limit)}, which is below zero.", size)


def _is_extent(size: Size) -> bool:
    """An ordinate, an offset of zero and an angle can lie on either side of their origin."""
    is_ordinate = size.dimension is not None and size.dimension.type is DimensionType.ORDINATE
    return size.kind is not Kind.ANGLE and size.nominal is not None and size.nominal > 0 and not is_ordinate


RULES = (unknown_wording, impossible_limits)
