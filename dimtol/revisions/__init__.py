"""Two revisions of a drawing: what is the same, what changed, and which numbers stay."""
