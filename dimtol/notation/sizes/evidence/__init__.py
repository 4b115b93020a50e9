"""Chooses among the readings of a callout. Nothing else does.

A function named like a line of grammar/sizes.lark weighs how odd that reading is where it stands: by the numbers, the
blanks, the words around it and what a dimension measures. The lightest reading of the whole text is taken, and two
that weigh the same are both reported. `scale` has the weights, and `choice` takes the decision.
"""
