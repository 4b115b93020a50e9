"""Reads a MULTILEADER, whose parts stand in nested groups that reuse the same group codes."""

from collections.abc import Sequence
from typing import NamedTuple

from dimtol.dxf.format_codes import mtext_lines
from dimtol.dxf.reading.text_entities import Anchor, Lettering, set_lines, within_bounds
from dimtol.dxf.styles import Styles
from dimtol.dxf.tags import Fields, Tag, points
from dimtol.dxf.transform import angle_of
from dimtol.model.location import Point


class _Parts(NamedTuple):
    context: list[Tag]
    branches: list[tuple[list[Tag], list[list[Tag]]]]
    """The tags of each landing, and of each line that leads to it."""
    after: list[Tag]


def read_multileader(tags: Sequence[Tag], styles: Styles) -> tuple[Lettering, list[list[Point]]]:
    """Its text, and each of its lines from the arrow's tip to the text."""
    parts = _parts(tags)
    context = Fields.of(parts.context)
    height = abs(context.number(41)) or 1.0
    if 304 in context:
        raw = context[304]
        attachment = min(max(context.integer(171, 1), 1), 3)
        anchor = Anchor(context.point(12), angle_of(context.point(13)), attachment, context.number(43))
    else:  # a block, such as a balloon, with the values of its attributes
        raw = "\\P".join(value for code, value in parts.after if code == 302)
        anchor = Anchor(context.point(15))
    font = styles.font(styles.text_style(context.get(340, "")).get(2, "STANDARD"))
    lines = [[*points(line, 10), *_landing(Fields.of(own))] for own, lines in parts.branches for line in lines]
    return set_lines(mtext_lines(within_bounds(raw), font, height), height, anchor), lines


def _landing(branch: Fields) -> list[Point]:
    if 10 not in branch:
        return []
    (x, y), (dx, dy), length = branch.point(10), branch.point(11), branch.number(40)
    return [(x, y), (x + dx * length, y + dy * length)] if length else [(x, y)]


def _parts(tags: Sequence[Tag]) -> _Parts:
    parts = _Parts([], [], [])
    current: list[Tag] = []
    for code, value in tags:
        if code == 300 and value.startswith("CONTEXT_DATA"):
            current = parts.context
        elif code == 302 and value.startswith("LEADER{"):
            parts.branches.append((current := [], []))
        elif code == 304 and value.startswith("LEADER_LINE{") and parts.branches:
            parts.branches[-1][1].append(current := [])
        elif code == 305 and parts.branches:
            current = parts.branches[-1][0]
        elif code in (301, 303):
            current = parts.after if code == 301 else parts.context
        else:
            current.append((code, value))
    return parts
