"""Builds a value for each line of grammar/sizes.lark, with a function named like the line.

A function takes what the line's parts were built into. It returns None if they make nothing together. A line that has
no function becomes a `Phrase`.
"""
