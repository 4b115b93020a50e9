"""The rule about dimtol's own labels and tables. Values typed into a size's text are checked like a person's."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from dimtol.model.drawing import Drawing
from dimtol.model.edits import Layer
from dimtol.model.numbers import as_decimal
from dimtol.model.results import Severity
from dimtol.model.sheet import Text
from dimtol.model.size import Size, Source
from dimtol.resolve.tolerance_zones import class_zones
from dimtol.rules.rule import Problem, rule

Facts = frozenset[str | Decimal]

_FACT = re.compile(r"(?P<name>[A-Za-z]{1,2}\d+)|(?P<sign>[-+±]?)(?P<number>\d*[.,]?\d+)(?:°(?P<minutes>\d+)')?")
_DECIMALS = 5  # a third of a degree never ends
_REACH = 30  # text heights between a label and its size, where no handle ties them
_REMEDY = "Run `dimtol annotate` again, or correct it in your CAD program if it was edited there."


@rule(Severity.ERROR)
def stale_annotation(drawing: Drawing) -> Iterator[Problem]:
    """A label or a fits table from `dimtol annotate` no longer agrees with its size.

    They are texts of their own, so they do not follow when a size or a class is changed in CAD, and the sheet then
    shows wrong limits. Annotate the drawing again. One whose numbers were edited is left alone by that: correct it
    or delete it.

    Bad:
        Ø35 H7
        label: (+0.021/0)

    Good:
        Ø35 H7
        label: (+0.025/0)
    """
    texts = drawing.sheet.own_texts if drawing.sheet else ()
    if not texts:
        return
    by_handle: defaultdict[str, list[tuple[Size, Facts]]] = defaultdict(list)
    by_facts: defaultdict[Facts, list[Size]] = defaultdict(list)
    for size in drawing.sizes:
        facts = _true_of(size, drawing)
        by_facts[facts].append(size)
        for handle in size.location.handles:
            by_handle[handle].append((size, facts))
    for label in (text for text in texts if text.layer in (Layer.LABELS, Layer.GENERAL)):
        yield from _check_label(label, by_handle.get(label.tag), by_facts)
    for row in _rows([text for text in texts if text.layer == Layer.FITS]):
        words = " ".join(cell.text for cell in row)
        if (stated := _stated(words)) and not any(stated <= facts for facts in by_facts):
            yield Problem(f"The fits table has the row {words}, which matches no size. {_REMEDY}", row[0])


def _check_label(
    label: Text, subjects: Sequence[tuple[Size, Facts]] | None, by_facts: dict[Facts, list[Size]]
) -> Iterator[Problem]:
    stated = _stated(label.text)
    shown = label.text.translate(str.maketrans("^", "/", "⟦⟧"))
    if subjects:
        # Without the --general that the label was made with, there is nothing to hold it against.
        is_open = label.layer == Layer.GENERAL and any(size.source is Source.NONE for size, _ in subjects)
        if not is_open and not any(stated <= facts for _, facts in subjects):
            size = subjects[0][0]
            yield Problem(f"The label {shown} does not agree with {size.text}. {_REMEDY}", size, label)
    elif not any(_is_near(label, size) for facts, sizes in by_facts.items() if stated <= facts for size in sizes):
        message = f"The label {shown} agrees with no size near it. {_REMEDY}"
        yield Problem(message, label, doubtful=label.layer == Layer.GENERAL)


def _true_of(size: Size, drawing: Drawing) -> Facts:
    """Its classes, and every number that a label or a table can rightly show for it."""
    zones = class_zones(size, drawing.units)
    spans = [(zone.nominal, zone.lower_limit, zone.upper_limit) for zone in zones]
    if not zones and size.nominal is not None and size.lower_limit is not None and size.upper_limit is not None:
        spans = [(size.nominal, size.lower_limit, size.upper_limit)]
    numbers = (n for nominal, *limits in spans for limit in limits for n in (nominal, limit, limit - nominal))
    return frozenset([*size.callout.classes, *(round(number, _DECIMALS) for number in numbers)])


def _stated(text: str) -> Facts:
    facts: list[str | Decimal] = []
    for fact in _FACT.finditer(text):
        if fact["name"]:
            facts.append(fact["name"])
            continue
        value = Decimal(f"{as_decimal(fact['number']) + Decimal(fact['minutes'] or 0) / 60:.{_DECIMALS}f}")
        facts += {"-": [-value], "±": [value, -value]}.get(fact["sign"], [value])
    return frozenset(facts)


def _rows(cells: Sequence[Text]) -> list[list[Text]]:
    rows: defaultdict[tuple[str, int], list[Text]] = defaultdict(list)
    for cell in cells:
        place = cell.location
        level = -place.offset((cells[0].location.x, cells[0].location.y))[1] / (place.text_height or 1.0)
        rows[place.layout, round(level)].append(cell)
    return list(rows.values())


def _is_near(label: Text, size: Size) -> bool:
    here, there = label.location, size.location
    return here.layout == there.layout and math.dist((here.x, here.y), (there.x, there.y)) < _REACH * there.text_height


RULES = (stale_annotation,)
