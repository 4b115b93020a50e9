"""Finds where each record of a text DXF starts. A regex that looked at every line would take twice as long."""

import re
from collections.abc import Iterator
from itertools import repeat

import numpy as np

# A value of 0 is followed by a group code, which holds no letter; so a line 0 before a name opens a record.
_OPENING = re.compile(rb" *+0[ \t]*+[\r\n]\s*+(3?[A-Za-z_][^\r\n]*+)")
_CHUNK = 1 << 18  # bytes, which stay in the processor's cache
_BLANK, _ZERO, _FIRST_LETTER = b" 0A"
_CODE_WIDTH = 3


def record_openings(data: bytes, start: int, newline: bytes) -> Iterator[list[re.Match[bytes]]]:
    """Yield in batches the first two lines of each record from `start` on. The group is the record's type."""
    signs = np.frombuffer(data, np.uint8)
    for first in range(start, len(data), _CHUNK):
        chunk = signs[first - 1 : first + _CHUNK + 1]
        is_space = chunk <= _BLANK
        zeros = np.flatnonzero((chunk[1:-1] == _ZERO) & is_space[:-2] & is_space[2:]) + first
        following = signs.take(zeros + np.arange(1, _CODE_WIDTH + 2)[:, None] + len(newline), mode="clip")
        is_value = (following < _FIRST_LETTER).all(axis=0) & (following[:-1] >= _ZERO).any(axis=0)
        starts = zeros[~is_value]
        while (is_padded := signs[starts - 1] == _BLANK).any():
            starts -= is_padded
        starts = starts[signs[starts - 1] == newline[-1]]
        yield list(filter(None, map(_OPENING.match, repeat(data), starts.tolist())))
