import numpy as np
import pytest

from dimtol.geometry.box_index import BoxIndex
from dimtol.model.location import overlap


def scattered(count, seed):
    """On a grid, so that many only touch. Some are points or level lines, and a few cross the sheet."""
    random = np.random.default_rng(seed)
    corners = random.integers(-200, 200, (count, 2))
    sides = random.integers(0, 12, (count, 2)) * random.choice((1, 30), (count, 2), p=(0.98, 0.02))
    return np.hstack((corners, corners + sides)).astype(float)


@pytest.mark.parametrize("count", [0, 1, 500, 20_005])
def test_it_finds_what_comparing_with_each_box_finds(count):
    boxes, asked = scattered(count, 1), scattered(20, 2)
    boxes[5:6] = np.nan
    index, listed = BoxIndex(boxes), boxes.tolist()
    expected = [[number for number, box in enumerate(listed) if overlap(box, bounds)] for bounds in asked.tolist()]
    assert [index.meeting(bounds).tolist() for bounds in asked.tolist()] == expected
    assert sorted(zip(*index.pairs(asked), strict=True)) == [
        (place, number) for place, numbers in enumerate(expected) for number in numbers
    ]
