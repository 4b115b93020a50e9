"""Tells whether dimtol can start Python again, for a worker or for the DWG converter."""

import sys
from pathlib import Path


def has_interpreter() -> bool:
    """In a frozen program, or inside a CAD program, `sys.executable` would start that program a second time."""
    return not getattr(sys, "frozen", False) and Path(sys.executable or "").name.lower().startswith(("python", "pypy"))
