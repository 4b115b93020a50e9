"""Pickles a worker's results. Python's own way with frozen dataclasses looks up the fields anew for each object."""

import io
import pickle
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import cache
from operator import attrgetter
from typing import Any


def pickled(value: object) -> bytes:
    stream = io.BytesIO()
    _Pickler(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    return stream.getvalue()


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        kind: Any = type(value)
        arguments = _arguments_of(kind)
        return (kind, arguments(value)) if arguments else NotImplemented


@cache
def _arguments_of(kind: Any) -> Callable[[Any], tuple[Any, ...]] | None:
    """Return what reads the arguments that build an object again, for a dataclass that holds nothing else."""
    if not is_dataclass(kind) or hasattr(kind, "__post_init__"):
        return None
    names = tuple(field.name for field in fields(kind))
    is_plain = names == getattr(kind, "__match_args__", None) == getattr(kind, "__slots__", None)
    return attrgetter(*names) if is_plain and len(names) > 1 else None
