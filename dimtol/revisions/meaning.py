"""Says what a change to a size, a frame or a requirement means."""

from collections.abc import Iterator
from decimal import Decimal
from difflib import SequenceMatcher

from dimtol.model.callout import Kind
from dimtol.model.comparison import Numbered
from dimtol.model.frame import Frame
from dimtol.model.numbers import plain, signed
from dimtol.model.requirement import Requirement
from dimtol.model.size import Size, Source, Zone
from dimtol.revisions.content import chamfer_angle, content_of, evened, own_limits, sort_of

_DECIMALS = 6  # minutes of arc have no end as decimals
_MOST_EDITS = 3
_SORTS = {"": "length", "Ø": "diameter", "R": "radius", "SØ": "sphere's diameter", "SR": "sphere's radius"}
_SORTS |= {"CR": "controlled radius", "□": "square", "⌒": "arc length", "↧": "depth"}


def meaning_of(old: Numbered, new: Numbered) -> str:
    """Return the change in words, or nothing where both ask for the same."""
    if isinstance(old, Size) and isinstance(new, Size):
        return "; ".join(_size(old, new))
    if content_of(old) == content_of(new):
        return ""
    if isinstance(old, Frame) and isinstance(new, Frame):
        return "; ".join(_frame(old, new)) or "written otherwise"
    assert isinstance(old, Requirement) and isinstance(new, Requirement)  # noqa: PT018
    return "; ".join(_requirement(old, new)) or _other_words(old.text, new.text)


def moved_limits(old: Size | Zone, new: Size | Zone) -> Iterator[str]:
    """Yield how the tolerance zone moved and how its width changed. With another nominal size, from that."""
    unit = "°" if isinstance(new, Size) and new.kind is Kind.ANGLE else ""
    step = Decimal(0) if old.nominal is None or new.nominal is None else new.nominal - old.nominal
    if old.lower_limit is None or old.upper_limit is None or new.lower_limit is None or new.upper_limit is None:
        yield from _open_limits(old, new, unit)
        return
    was, now = old.upper_limit - old.lower_limit, new.upper_limit - new.lower_limit
    down, up = new.lower_limit - old.lower_limit - step, new.upper_limit - old.upper_limit - step
    if now != was:
        yield f"{'tighter' if now < was else 'looser'}: tolerance {_amount(was, unit)} to {_amount(now, unit)}"
    if down * up > 0:  # Both limits went one way.
        yield f"shifted {'up' if up > 0 else 'down'} by {_amount(abs(down + up) / 2, unit)}"


def _open_limits(old: Size | Zone, new: Size | Zone, unit: str) -> Iterator[str]:
    was, now = (old.lower_limit, old.upper_limit), (new.lower_limit, new.upper_limit)
    if was != now and (None, None) in (was, now):
        yield "now has limits" if was == (None, None) else "no longer has limits"
        return
    for side, before, after in zip(("lower", "upper"), was, now, strict=True):
        if before is None or after is None:
            yield from _flag(before is not None, after is not None, f"limited at its {side} end")
        elif before != after:
            effect = "tighter" if (after > before) == (side == "lower") else "looser"
            yield f"{effect}: {side} limit {_amount(before, unit)} to {_amount(after, unit)}"


def _size(old: Size, new: Size) -> Iterator[str]:
    if sort_of(old) != sort_of(new):
        yield f"{_sort(new)} instead of {_sort(old)}"
    if old.callout.thread and new.callout.thread:
        yield from _thread(old, new)
    else:
        yield from _nominal(old, new)
        if not {Source.BASIC, Source.REFERENCE} & {old.source, new.source}:
            yield from _tolerance(old, new)
    if old.count != new.count:
        yield f"count {old.count} to {new.count}"
    if (was := chamfer_angle(old)) and (now := chamfer_angle(new)) and was != now:
        yield f"angle {plain(was)}° to {plain(now)}°"
    yield from _flag(old.callout.basic, new.callout.basic, "a basic size")
    yield from _flag(old.callout.reference, new.callout.reference, "a reference size")
    yield from _flag(old.callout.envelope, new.callout.envelope, "under the envelope requirement")
    yield from _words(old.callout.footnote, new.callout.footnote, "mark")
    yield from _words(old.note, new.note, "note")


def _nominal(old: Size, new: Size) -> Iterator[str]:
    if old.nominal is not None and new.nominal is not None and old.nominal != new.nominal:
        if own_limits(old) and own_limits(old) == own_limits(new):
            yield "another nominal size, with the same limits"
        else:
            step = _amount(abs(new.nominal - old.nominal), "°" if new.kind is Kind.ANGLE else "")
            yield f"{'larger' if new.nominal > old.nominal else 'smaller'} by {step}"


def _tolerance(old: Size, new: Size) -> Iterator[str]:
    if old.fit and new.fit:
        for role, was, now in ("hole", old.fit.hole, new.fit.hole), ("shaft", old.fit.shaft, new.fit.shaft):
            yield from (f"{role} {phrase}" for phrase in moved_limits(was, now))
        if old.fit.kind != new.fit.kind:
            yield f"{new.fit.kind} fit instead of {old.fit.kind}"
    elif old.fit or new.fit:
        yield from _flag(bool(old.fit), bool(new.fit), "a fit")
    elif (old.lower_limit, old.upper_limit) != (new.lower_limit, new.upper_limit):
        yield from moved_limits(old, new)
        if old.tolerance_class and new.tolerance_class and old.side != new.side:
            yield (
                "a hole's class instead of a shaft's"
                if new.tolerance_class.isupper()
                else "a shaft's class instead of a hole's"
            )
        if (old.source is Source.GENERAL) != (new.source is Source.GENERAL):
            yield from _flag(old.source is Source.GENERAL, new.source is Source.GENERAL, "under the general tolerance")
    elif old.lower_limit is None and old.upper_limit is None and content_of(old).terms != content_of(new).terms:
        yield "another tolerance, whose limits are not known"
    else:
        yield from _misprint(old, new)


def _misprint(old: Size, new: Size) -> Iterator[str]:
    """The limits are the same, but a machinist who goes by the printed numbers would not think so."""
    was, now = _wrong_numbers(old), _wrong_numbers(new)
    if was != now:
        yield f"the numbers beside its class {'do not agree with it' if now else 'no longer contradict it'}"
    elif old.callout.layout is new.callout.layout and not old.callout.classes:
        before, after = old.callout.deviations, new.callout.deviations
        if before and after and before != after == before[::-1]:
            yield "the deviations have changed places; the limits are the same"


def _wrong_numbers(size: Size) -> frozenset[Decimal | None]:
    if not (size.tolerance_class and size.source is Source.CLASS):
        return frozenset()
    deviations = set(size.callout.deviations or ()) - {size.lower_deviation, size.upper_deviation}
    return frozenset(deviations | (set(size.callout.limits or ()) - {size.lower_limit, size.upper_limit}))


def _thread(old: Size, new: Size) -> Iterator[str]:
    was, now = content_of(old), content_of(new)
    if was.value != now.value:
        yield "another thread"
    if was.terms != now.terms:
        yield "another thread class"


def _frame(old: Frame, new: Frame) -> Iterator[str]:
    if old.characteristic != new.characteristic:
        yield f"{new.name} instead of {old.name}"
    if old.tolerance is not None and new.tolerance is not None and old.tolerance != new.tolerance:
        effect = "tighter" if new.tolerance < old.tolerance else "looser"
        yield f"{effect}: tolerance {plain(old.tolerance)} to {plain(new.tolerance)}"
    if old.datums != new.datums and sorted(old.datums) == sorted(new.datums):
        yield "the datums are in another order"
    elif old.datums != new.datums:
        yield from _words("|".join(old.datums), "|".join(new.datums), "datum")
    elif old.datum_modifiers != new.datum_modifiers:
        yield "another modifier on a datum"
    yield from _flag(old.diameter_zone, new.diameter_zone, "a round zone")
    yield from _words(" ".join(sorted(old.modifiers)), " ".join(sorted(new.modifiers)), "modifier")
    if old.count != new.count:
        yield f"count {old.count} to {new.count}"
    yield from _words(old.note, new.note, "note")


def _requirement(old: Requirement, new: Requirement) -> Iterator[str]:
    if old.parameter != new.parameter:
        yield from _words(old.parameter or "", new.parameter or "", "parameter")
    elif old.value is not None and new.value is not None and old.value != new.value:
        yield f"{'finer' if new.value < old.value else 'rougher'}: {signed(new.value - old.value)} µm"
    elif old.kind == "material":
        yield "another material"
    yield from _flag(old.general, new.general, "general")


def _other_words(old: str, new: str) -> str:
    """Return the few words that differ, so that nobody has to hunt for them in a long note."""
    was, now = old.split(), new.split()
    steps = SequenceMatcher(None, list(map(evened, was)), list(map(evened, now))).get_opcodes()
    edits = [(" ".join(was[a:b]), " ".join(now[c:d])) for step, a, b, c, d in steps if step != "equal"]
    if len(edits) > _MOST_EDITS or len(edits) == len(steps):
        return "other wording"
    return "; ".join(phrase.lstrip() for edit in edits for phrase in _words(*edit, "")) or "other wording"


def _flag(was: bool, now: bool, what: str) -> Iterator[str]:
    if was != now:
        yield f"{'now' if now else 'no longer'} {what}"


def _words(was: str, now: str, what: str) -> Iterator[str]:
    if evened(was) != evened(now):
        was, now = " ".join(was.split()), " ".join(now.split())
        yield (
            f"{what} {now} instead of {was}"
            if was and now
            else f"{what} {now} added"
            if now
            else f"{what} {was} removed"
        )


def _sort(size: Size) -> str:
    return _SORTS.get(sort_of(size), sort_of(size))


def _amount(value: Decimal, unit: str) -> str:
    return f"{plain(Decimal(f'{value:.{_DECIMALS}f}'))}{unit}"
