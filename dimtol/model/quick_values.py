"""Builds frozen values in half the time, for the few kinds of which a drawing has thousands."""

from collections.abc import Callable
from dataclasses import MISSING, fields
from functools import update_wrapper
from typing import Any, TypeVar

Kind = TypeVar("Kind", bound=type[Any])


def quickly_built(kind: Kind) -> Kind:
    """Have a frozen dataclass fill its slots directly. Its own `__init__` looks up each one by name."""
    names = [field.name for field in fields(kind) if field.default_factory is MISSING]
    if names != list(kind.__slots__) or hasattr(kind, "__post_init__"):
        raise TypeError(f"{kind.__name__} does more than store its arguments")
    scope: dict[str, Callable[..., None]] = {f"set_{name}": getattr(kind, name).__set__ for name in names}
    exec(f"def fill(self, {', '.join(names)}): " + "; ".join(f"set_{name}(self, {name})" for name in names), scope)
    scope["fill"].__defaults__ = kind.__init__.__defaults__
    kind.__init__ = update_wrapper(scope["fill"], kind.__init__)
    return kind
