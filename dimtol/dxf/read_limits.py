"""How much dimtol reads. Each bound is far above real use; past one, the file is refused."""

MAX_FILE_BYTES = 1_000_000_000
MAX_BLOCK_DEPTH = 32
MAX_ENTITIES = 5_000_000
"""After every block is expanded."""
MAX_TEXT_LENGTH = 100_000
MAX_COORDINATE = 1e15
"""Beyond this a float no longer holds whole millimetres. The entity is left out, and that is reported."""
MAX_ANNOTATIONS = 250_000
"""Texts, dimensions and block references, after every block is expanded."""
