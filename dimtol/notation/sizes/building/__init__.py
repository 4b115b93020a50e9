"""Builds a value for each line of grammar/sizes.lark, with a function named like the line.

A function takes what the line's parts were built into. It returns None if they make nothing together. A line that has
no function becomes a `Phrase`.
"""

from dimtol.notation.chart import functions_of
from dimtol.notation.sizes.building import (
    amount_building,
    reading_building,
    size_building,
    thread_building,
    tolerance_building,
)

BUILDERS = functions_of(amount_building, tolerance_building, thread_building, size_building, reading_building)
