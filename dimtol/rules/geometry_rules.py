"""Rules on what only the geometry can show."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from dimtol.geometry.dimension_chains import Chain, closed_chains
from dimtol.geometry.views import measured, measured_entities
from dimtol.model.callout import Kind, Side
from dimtol.model.drawing import Drawing
from dimtol.model.numbers import MM_PER_INCH, places, plain
from dimtol.model.results import Severity
from dimtol.model.sheet import Units
from dimtol.model.size import Size, Source
from dimtol.recognise.other_trades import is_mechanical
from dimtol.rules.note_conflicts import find_conflicts
from dimtol.rules.rule import Problem, rule
from dimtol.rules.text_geometry_mismatch import Cause, Mismatch, find_mismatches, is_product
from dimtol.rules.tolerance_stack import Stack, limits_of, stack_of

_OPEN_IT = "Leave one size out, or put it in brackets (ISO 129-1)."
_MOST_NAMED = 3  # examples in a message that stands for many
_LEAST_SKETCH = 6  # typed values that are off, and
_SKETCH_SHARE = 0.25  # their share of all sizes, before they have one cause: the drawing is a sketch
_LARGEST_PART = 3150  # millimetres, where ISO 286 ends
_LARGEST_SLIP = Decimal("0.05")  # of a chain's length
_SMALL_SIZE = 10  # is shown with one more decimal


@rule(Severity.ERROR)
def conflicting_dimensions(drawing: Drawing) -> Iterator[Problem]:
    """Two dimensions of one feature have limits that do not overlap.

    No part can meet both. One is usually left over from an earlier revision: delete it. Where the two could be
    meant for different zones or stages of the feature, this is only a warning.

    Bad:
        from 0 to 50: 50 ±0.1
        from 0 to 50: 50 +0.4/+0.2

    Good:
        from 0 to 50: 50 ±0.1
        from 0 to 50: (50)
    """
    if drawing.linework is None:
        return
    for lower, upper, certain in find_conflicts(measured_entities(drawing.sizes), drawing.linework):
        if certain or not drawing.assembly:
            yield Problem(
                f"{lower.text} ({_range(lower)}) and {upper.text} ({_range(upper)}) are given for the same feature, "
                "and no size meets both.",
                lower,
                upper,
                doubtful=not certain or drawing.assembly,
            )


@rule(Severity.WARNING)
def text_geometry_mismatch(drawing: Drawing) -> Iterator[Problem]:
    """A dimension's value is not what is drawn.

    The value was typed over the measurement, or is rounded so far that the geometry lies outside the limits. Whoever
    cuts the part from the geometry makes another part than whoever reads the number. Correct the one that is wrong,
    or underline the value to mark it as not to scale. Each view's scale is taken from its own dimensions. Building
    plans, which nobody cuts from, are not reported.

    Bad:
        from 0 to 30: <>
        from 30 to 70: 42

    Good:
        from 0 to 30: <>
        from 30 to 70: 40
    """
    if drawing.sheet is None or drawing.linework is None:
        return
    mismatches = list(find_mismatches(drawing.sizes, drawing.sheet, drawing.linework))
    if not mismatches or not is_mechanical(drawing):
        return
    if rounded := [found for found in mismatches if found.cause is Cause.ROUNDED_FREE]:
        yield _several("Rounding puts the geometry outside the general tolerance", rounded)
    plain_typed = [found for found in mismatches if found.cause is Cause.TYPED and not found.size.callout.toleranced]
    is_sketch = len(plain_typed) >= max(_LEAST_SKETCH, _SKETCH_SHARE * len(drawing.sizes))
    if is_sketch:
        yield _several(f"The drawing is not to scale in {len(plain_typed)} typed values", plain_typed)
    for found in mismatches:
        if found.cause is not Cause.ROUNDED_FREE and (found.size.callout.toleranced or not is_sketch):
            yield Problem(_mismatch_message(found), found.size)


@rule(Severity.WARNING)
def closed_chain(drawing: Drawing) -> Iterator[Problem]:
    """A length is given twice: by its own dimension, and as the sum of others.

    Each size in the chain has a tolerance, so the drawing does not say which of them the workshop is to hold. Leave
    out the least important one, or put it in brackets as a reference size (ISO 129-1).

    Bad:
        from 0 to 30: <>
        from 30 to 50: <>
        from 0 to 50: <>

    Good:
        from 0 to 30: <>
        from 30 to 50: (<>)
        from 0 to 50: <>
    """
    untoleranced = []
    for chain in _chains(drawing):
        if stack := stack_of(chain):
            yield Problem(f"{_closed(chain)}: {_stack_text(chain, stack)}. {_OPEN_IT}", *_all(chain))
        elif _other_total(chain) is not None:
            yield Problem(f"{_closed(chain)}. {_OPEN_IT}", *_all(chain))
        else:
            untoleranced.append(chain)
    # With no tolerances to add up, closed chains are a habit of the whole drawing rather than slips.
    equations = list(dict.fromkeys(map(_equation, sorted(untoleranced, key=lambda chain: len(chain.terms)))))
    about = {size.number: size for chain in untoleranced for size in _all(chain)}.values()
    if len(equations) == 1:
        yield Problem(f"{equations[0]} is a closed chain. {_OPEN_IT}", *about)
    elif equations:
        named = "; ".join(equations[:_MOST_NAMED])
        which = ". The shortest are" if len(equations) > _MOST_NAMED else ":"
        yield Problem(f"{len(equations)} chains are closed{which} {named}. {_OPEN_IT}", *about)


@rule(Severity.WARNING)
def chain_exceeds_tolerance(drawing: Drawing) -> Iterator[Problem]:
    """The sizes of a closed chain can add up to more or less than its overall size allows.

    A part can meet every size of the chain and still fail the overall one. Tighten the sizes, widen the overall
    tolerance, or open the chain. General tolerances count in the sum; a chain that has no others is left to
    `closed-chain`.

    Bad:
        from 0 to 30: <> ±0.1
        from 30 to 50: <> ±0.1
        from 0 to 50: <> ±0.1

    Good:
        from 0 to 30: <> ±0.1
        from 30 to 50: <> ±0.1
        from 0 to 50: <> ±0.2
    """
    if not any(size.callout.toleranced for size in drawing.sizes):
        return
    for chain in _chains(drawing):
        stack, limits = stack_of(chain), limits_of(chain.closing)
        if stack and limits and any(size.callout.toleranced for size in _all(chain)):
            excess = max(limits[0] - stack.worst_case[0], stack.worst_case[1] - limits[1])
            if excess > 0:
                yield Problem(
                    f"{_closed(chain)}. It can miss its limits by {plain(excess)}: {_stack_text(chain, stack)}. "
                    f"{_OPEN_IT}",
                    *_all(chain),
                )


@rule(Severity.WARNING)
def hole_shaft_mismatch(drawing: Drawing) -> Iterator[Problem]:
    """A bore or slot has a shaft's class, or a shaft a hole's.

    Capital letters are for inner sizes and small ones for outer sizes (ISO 286-1). The wrong case puts the tolerance
    zone on the other side of the nominal size. Inner and outer are told from section hatching and outlines; the rule
    is silent where they cannot be, and on assemblies.

    Bad:
        bore 30: Ø30 h7

    Good:
        bore 30: Ø30 H7
    """
    for size in () if drawing.assembly else drawing.sizes:
        written = size.tolerance_class
        if size.source is not Source.CLASS or not written or size.lower_limit is None or _is_exploded(size):
            continue
        # js and JS are the same zone.
        if written[:2].lower() == "js" or {size.drawn_side, size.side} != {Side.INNER, Side.OUTER}:
            continue
        owner, feature = ("a shaft's", "an inner") if size.drawn_side is Side.INNER else ("a hole's", "an outer")
        yield Problem(
            f"{size.text} has {owner} class, but is drawn as {feature} size; {written.swapcase()} may be meant "
            "(ISO 286-1).",
            size,
        )


def _chains(drawing: Drawing) -> Iterator[Chain]:
    if drawing.linework is None or _is_building(drawing):
        return
    links = [item for item in measured(drawing.sizes) if _binds(item.size)]
    for chain in closed_chains(links, drawing.linework):
        if _is_misread(chain):
            continue
        # An assembly's plain sizes only inform: nothing is made to them.
        if not drawing.assembly or any(size.callout.toleranced for size in _all(chain)):
            yield chain


def _is_exploded(size: Size) -> bool:
    return size.dimension is not None and size.dimension.exploded


def _is_misread(chain: Chain) -> bool:
    """An exploded dimension whose text was put with the wrong lines is off by far more than a drafter's slip."""
    total = _other_total(chain) if any(map(_is_exploded, _all(chain))) else None
    return total is not None and abs(total - abs(chain.closing.nominal or Decimal(0))) > _LARGEST_SLIP * total


def _is_building(drawing: Drawing) -> bool:
    """Large, and without any tolerance. Builders close their chains on purpose, as a check."""
    largest = _LARGEST_PART / MM_PER_INCH if drawing.units is Units.INCH else _LARGEST_PART
    has_limits = any(limits_of(size) for size in drawing.sizes if size.dimension)
    return not has_limits and any(size.kind is Kind.LINEAR and (size.nominal or 0) > largest for size in drawing.sizes)


def _binds(size: Size) -> bool:
    """Whether the size holds its two faces at a distance, from both sides."""
    is_open = (size.lower_limit is None) != (size.upper_limit is None)
    is_pitch = size.dimension is not None and size.dimension.typed and (size.count > 1 or is_product(size.dimension))
    is_exempt = size.callout.basic or size.callout.reference or (size.dimension and size.dimension.one_sided)
    return size.kind in (Kind.LINEAR, Kind.DIAMETER) and not (is_open or is_pitch or is_exempt)


def _all(chain: Chain) -> list[Size]:
    return [chain.closing, *(size for _, size in chain.terms)]


def _closed(chain: Chain) -> str:
    return f"{_equation(chain)} is a closed chain{'' if _other_total(chain) is None else ' that does not add up'}"


def _equation(chain: Chain) -> str:
    def term(size: Size) -> str:
        return f"({size.text})" if size.callout.toleranced else size.text

    ordered = sorted(chain.terms, key=lambda entry: -entry[0])
    terms = [f"{'+' if sign > 0 else '-'} {term(size)}" for sign, size in ordered]
    terms_text = " ".join(terms).removeprefix("+ ")
    if (total := _other_total(chain)) is not None:
        return f"{chain.closing.text} against {terms_text} = {plain(total)}"
    return f"{chain.closing.text} = {terms_text}"


def _other_total(chain: Chain) -> Decimal | None:
    """What the terms add up to, where rounding cannot explain that it is not the closing size."""
    nominals = [abs(size.nominal) for size in _all(chain) if size.nominal is not None]
    if len(nominals) <= len(chain.terms):
        return None
    total = sum((sign * value for (sign, _), value in zip(chain.terms, nominals[1:], strict=True)), Decimal(0))
    rounding = sum(Decimal(1).scaleb(-places(value)) for value in nominals) / 2
    return total if abs(total - nominals[0]) > rounding else None


def _stack_text(chain: Chain, stack: Stack) -> str:
    text = f"the sum is {_between(stack.worst_case)} at worst and {_between(stack.root_sum_square)} by root sum square"
    return f"{text}, against {_range(chain.closing)}" if limits_of(chain.closing) else text


def _range(size: Size) -> str:
    if size.lower_limit is None or size.upper_limit is None:
        return "at most" if size.lower_limit is None else "at least"
    return _between((size.lower_limit, size.upper_limit))


def _between(limits: tuple[Decimal, Decimal]) -> str:
    return f"{plain(limits[0])} to {plain(limits[1])}"


def _drawn(found: Mismatch) -> str:
    decimals = 4 if found.geometry < _SMALL_SIZE and found.size.kind is not Kind.ANGLE else 3
    return plain(Decimal(f"{found.geometry:.{decimals}f}")) + ("°" if found.size.kind is Kind.ANGLE else "")


def _mismatch_message(found: Mismatch) -> str:
    if found.cause is Cause.ROUNDED:
        return f"{found.size.text} is rounded from a geometry of {_drawn(found)}, which is outside its limits."
    return f"{found.size.text} is typed over a geometry that measures {_drawn(found)}."


def _several(cause: str, mismatches: Sequence[Mismatch]) -> Problem:
    examples = dict.fromkeys(f"{found.size.text} measures {_drawn(found)}" for found in mismatches)
    return Problem(f"{cause}: {_some(examples)}.", *(found.size for found in mismatches))


def _some(examples: Iterable[str]) -> str:
    listed = list(examples)
    more = f"; and {len(listed) - _MOST_NAMED} more" if len(listed) > _MOST_NAMED else ""
    return "; ".join(listed[:_MOST_NAMED]) + more


RULES = (conflicting_dimensions, text_geometry_mismatch, closed_chain, chain_exceeds_tolerance, hole_shaft_mismatch)
