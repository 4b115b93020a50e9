"""Writes DWG files with the library that reads them. A test module that imports this is skipped without the extra."""

import os
from pathlib import Path

import pytest

native = pytest.importorskip("acadsharp.native")
pytest.importorskip("acadsharp_native")
pytest.importorskip("cadkit")
os.environ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1"

SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.fixture
def runtime():
    with native.load() as loaded:
        yield loaded


def write_dwg(runtime, source, target, version="AC1032"):
    """`source` is the path of a DXF file, or one of the library's documents."""
    document = runtime.read(source) if isinstance(source, Path) else source
    document.Header.CurrentDimensionStyleName = "Standard"  # ezdxf names one that it does not define.
    document.Header.Version = runtime.ACadSharp.ACadVersion.get(version)
    Path(target).parent.mkdir(parents=True, exist_ok=True)
    runtime.write(document, target, format="dwg")
    return Path(target)


def made(kind, *arguments, **properties):
    item = kind(*arguments)
    for name, value in properties.items():
        item.set(name, value)
    return item


def text(runtime, value, x=0.0, y=0.0):
    return made(runtime.ACadSharp.Entities.TextEntity, Value=value, Height=2.5, InsertPoint=xyz(runtime, x, y))


def xyz(runtime, x, y, z=0):
    return runtime.CSMath.XYZ(float(x), float(y), float(z))
