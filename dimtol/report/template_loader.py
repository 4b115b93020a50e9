"""Loads the pages' templates. Compiling them takes as long as checking two drawings, so their code is kept."""

from collections.abc import MutableMapping
from functools import cache, partial
from pathlib import Path
from typing import Any

import jinja2

from dimtol.notation.grammar_files import BUILT, kept, stamp_of


class TemplateLoader(jinja2.PackageLoader):
    def load(
        self, environment: jinja2.Environment, name: str, globals: MutableMapping[str, Any] | None = None
    ) -> jinja2.Template:
        source, filename, _ = self.get_source(environment, name)
        build = partial(environment.compile, source, name, filename)
        code = kept(BUILT / f"{name}.jinja-{jinja2.__version__}", _stamp(), build)
        return environment.template_class.from_code(environment, code, globals or {})


@cache
def _stamp() -> int:
    """A filter of a constant is worked out when a template is compiled, so the filters' modules count as well."""
    folder = Path(__file__).parent
    return stamp_of(sorted([*folder.glob("*.py"), *folder.glob("templates/*.html")]))
