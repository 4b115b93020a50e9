"""Runs every row of the tables in docs/notations.md."""

from pathlib import Path

import pytest

from dimtol.dxf.format_codes import decode_typed
from dimtol.model.errors import NotationError
from dimtol.model.numbers import plain
from dimtol.model.sheet import Units
from dimtol.resolve.size_limits import resolve_sizes

PAGE = Path(__file__).parents[2] / "docs" / "notations.md"


def rows(columns):
    lines = PAGE.read_text(encoding="utf-8").splitlines()
    cells = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line.startswith("| `")]
    return [(row[0].strip("`"), tuple(row[1:])) for row in cells if len(row) == columns]


def limits(size):
    if size.fit:
        return f"{size.fit.kind} {plain(size.fit.min_clearance)} to {plain(size.fit.max_clearance)}"
    if size.lower_limit is None and size.upper_limit is None:
        if size.source == "none" and not size.callout.designation:
            return "thread" if size.thread else f"free {plain(size.nominal)}"
        return size.source if size.source in ("basic", "reference") else "none"
    if size.upper_limit is None:
        return f"from {plain(size.lower_limit)}"
    if size.lower_limit is None:
        return f"up to {plain(size.upper_limit)}"
    return f"{plain(size.lower_limit)} to {plain(size.upper_limit)}"


def read_as(written):
    sizes = resolve_sizes(decode_typed(written), Units.MM)
    texts = dict.fromkeys(f"`{size.text}`" for size in sizes)
    return "; ".join(texts), "; ".join(map(limits, sizes)), "; ".join(size.note for size in sizes if size.note)


def refusal(written):
    with pytest.raises(NotationError) as caught:
        read_as(written)
    return caught.value.reason


@pytest.mark.parametrize(("written", "expected"), rows(4))
def test_example_is_read_as_the_page_says(written, expected):
    assert read_as(written) == expected


@pytest.mark.parametrize(("written", "expected"), rows(2))
def test_example_is_refused_as_the_page_says(written, expected):
    assert (refusal(written),) == expected


@pytest.mark.parametrize(("written", "expected"), rows(3))
def test_example_is_unsure_as_the_page_says(written, expected):
    assert {size.callout.doubt for size in resolve_sizes(written, Units.MM)} == {expected[0]}


def test_every_example_is_run():
    assert len(rows(4)) + len(rows(3)) + len(rows(2)) == PAGE.read_text(encoding="utf-8").count("\n| `") > 100
