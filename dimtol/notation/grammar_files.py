"""Where the grammars and word files are, and where what is built from them is kept."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# In a wheel the grammars are inside the package; in a checkout they are beside it.
GRAMMARS = _PACKAGE / "grammar" if (_PACKAGE / "grammar").is_dir() else _PACKAGE.parent / "grammar"
# A built parser is a pickle, so it is kept only where whoever could change it could change dimtol's code as well.
BUILT = Path(__file__).parent / "__pycache__"
