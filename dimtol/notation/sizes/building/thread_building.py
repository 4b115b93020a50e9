"""Builds threads."""

from dataclasses import replace
from typing import Any

from dimtol.model.callout import ThreadCallout
from dimtol.model.numbers import plain
from dimtol.notation.chart import Token
from dimtol.notation.sizes.building.amount_building import decimal, fraction
from dimtol.notation.sizes.parts import Amount, Draft, Phrase

_LEFT = "-LH"


def metric_thread(diameter: Amount) -> Draft:
    return Draft(diameter, thread=ThreadCallout(f"M{diameter.text}", metric=True))


def named_pitch(size: Draft, written: Amount) -> Draft | None:
    if size.thread is None or size.thread.pitch or size.thread.classes or size.thread.designation.endswith(_LEFT):
        return None
    designation = f"{size.thread.designation}×{written.text}"
    return size._replace(thread=replace(size.thread, designation=designation, pitch=written.value))


dashed_pitch = named_pitch


def pitch(size: Draft, _times: Token, written: Amount) -> Draft | None:
    return named_pitch(size, written)


def thread_classed(size: Draft, classes: tuple[str, ...]) -> Draft | None:
    if size.thread is None or not size.thread.metric or size.thread.classes or size.tolerance:
        return None
    return size._replace(thread=replace(size.thread, classes=classes))


def thread_fit(first: Phrase, second: Phrase | None) -> tuple[str, ...]:
    return tuple(member.text.replace(" ", "") for member in (first, second) if member)


def engaged(size: Draft, _length: Token) -> Draft | None:
    return size if size.thread and size.thread.classes else None


def handed(size: Draft, hand: Token) -> Draft | None:
    if size.thread is None or size.thread.designation.endswith(_LEFT):
        return None
    designation = size.thread.designation + _LEFT * hand.means("LEFT_HAND")
    return size._replace(thread=replace(size.thread, designation=designation))


def bolt(size: Draft, times: Token, length: Amount, grade: Token) -> Draft:
    """Its length and property class are those of a bought part, so they are only noted."""
    written = Token(f"{times.text}{length.text}-{grade.text}", frozenset(), times.start, times.spaced)
    return size._replace(noted=(written,))


def named_thread(name: Phrase) -> Draft:
    designation = " ".join(name.text.replace("⟦", " ").replace("⟧", "").split())
    return Draft(_inch_diameter(name), thread=ThreadCallout(designation))


def _inch_diameter(name: Phrase) -> Amount | None:
    """Return the major diameter, where it is written as such. Numbered sizes (#10-32) and pipe sizes are names."""
    numbers: list[Any] = [token for token in name.tokens if token.means("NUMBER", "SLASH")]
    is_pipe = any(token.means("THREAD_FORM") or token.text.startswith(("N.P", "NPS")) for token in name.tokens)
    if is_pipe or not name.tokens[0].means("NUMBER") or not name.means("DASH", "TIMES"):
        return None
    slash = next((index for index, token in enumerate(numbers[:3]) if token.text == "/"), 0)
    if slash and all(token.means("WHOLE") for token in (*numbers[:slash], numbers[slash + 1])):
        value = fraction(numbers[0] if slash == 2 else None, numbers[slash - 1], numbers[slash + 1]).value
    elif "." in numbers[0].text:
        value = decimal(numbers[0]).value
    else:
        return None
    return Amount(value, plain(value), "in")
