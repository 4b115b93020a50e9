"""Runs the converter on a DWG, in a child process: its libraries are native code, which a bad file can crash."""

import os
import platform
import re
import sys
from importlib.util import find_spec
from pathlib import Path

from dimtol.interpreter import has_interpreter
from dimtol.model.errors import DrawingError

DWG_NAME = "drawing.dwg"
"""In the folder that the converter is given."""
REFUSED = 65
"""The converter's exit status when its last line says why the file is not read."""
SAVE_AS_DXF = "Save it as DXF in your CAD program."
_PLATFORMS = {("win32", "AMD64"), ("darwin", "arm64"), ("linux", "x86_64"), ("linux", "aarch64")}
"""Those that the libraries are built for, as in the markers of the extra `dwg`."""
_LIBRARIES = ("acadsharp", "acadsharp_native", "cadkit")
_SIGNATURE = re.compile(rb"AC10\d\d|AC[12]\.\d\d?|MC0\.0")
_READ = (b"AC1012", b"AC1014", b"AC1015", b"AC1018", b"AC1021", b"AC1024", b"AC1027", b"AC1032")
_TOO_OLD = {b"AC1009": "R11 or R12", b"AC1006": "R10", b"AC1004": "R9"}
_MEMORY_BYTES = 4 << 30
"""A damaged count must not take all of the computer's memory."""
_SHARE_OF_LIMIT = 0.95
"""The converter is ended before its worker is, which can then still delete the temporary files."""
_LONGEST_LIMIT = 1e6
"""Seconds. The system refuses to wait for months."""
_START = """
import runpy, sys, types
sys.modules["dimtol"] = types.ModuleType("dimtol")
sys.modules["dimtol"].__path__ = [sys.argv.pop(1)]
runpy.run_module("dimtol.dwg.converter", run_name="__main__")
"""
"""As `-m`, but without importing dimtol's API, which takes as long as converting a small drawing."""


def install_advice() -> str:
    if (sys.platform, platform.machine()) in _PLATFORMS:
        return 'To read DWG, run: pip install "dimtol[dwg]". Or save DWG drawings as DXF first.'
    return 'pip install "dimtol[dwg]" has no DWG reader for this kind of computer. Save DWG drawings as DXF first.'


def is_installed() -> bool:
    return all(map(find_spec, _LIBRARIES))


def is_dwg(data: bytes) -> bool:
    return bool(_SIGNATURE.match(data))


def to_dxf(data: bytes, time_limit: float = 0) -> bytes:
    """The drawing as text DXF, with the DWG's own handles. Raises DrawingError."""
    _refuse_version(data[:6])
    if not is_installed():
        raise DrawingError(f"this is a DWG file. {install_advice()}")
    if not has_interpreter():
        raise DrawingError(f"a DWG cannot be converted from inside this program, only from Python. {SAVE_AS_DXF}")
    import tempfile  # Late, as most runs meet no DWG.

    try:
        with tempfile.TemporaryDirectory(prefix="dimtol-", ignore_cleanup_errors=True) as folder:
            Path(folder, DWG_NAME).write_bytes(data)  # The library takes only paths.
            return _converted(folder, time_limit)
    except OSError as error:
        raise DrawingError(f"the DWG cannot be converted: {error}. Check the folder for temporary files.") from error


def _refuse_version(signature: bytes) -> None:
    if signature in _READ:
        return
    if signature < _READ[0] or signature.startswith((b"AC2", b"MC")):
        release = _TOO_OLD.get(signature, "before R9")
        raise DrawingError(f"this DWG is from AutoCAD {release}, and R12 and older are not read. {SAVE_AS_DXF}")
    raise DrawingError(f"this DWG has the unknown format {signature.decode('latin-1')}. {SAVE_AS_DXF}")


def _converted(folder: str, time_limit: float) -> bytes:
    import subprocess

    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path),
        # .NET then needs no libicu, and writes numbers the same in every country.
        "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1",
        "DOTNET_GCHeapHardLimit": f"{_MEMORY_BYTES:x}",
    }
    seconds = min(time_limit or _LONGEST_LIMIT, _LONGEST_LIMIT)
    try:
        # Not multiprocessing, as the workers of a pool may not start its processes.
        ended = subprocess.run(
            [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[1]), folder, str(seconds)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=seconds * _SHARE_OF_LIMIT,
            env=environment,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            check=False,
        )
    except subprocess.TimeoutExpired:
        advice = "Allow more with --time-limit, or save it as DXF."
        raise DrawingError(f"its conversion was given up at the time limit of {seconds:g} s. {advice}") from None
    if ended.returncode == 0 and ended.stdout:
        return ended.stdout
    said = ended.stderr.decode("utf-8", "replace").strip()
    if ended.returncode == REFUSED:
        raise DrawingError(said.rpartition("\n")[2])
    if os.environ.get("DIMTOL_DEBUG"):
        sys.stderr.write(said + "\n")
    if "ICU" in said:
        raise DrawingError("the DWG converter needs the system's package libicu. Install it, and run again.")
    raise DrawingError(f"the DWG converter failed on it (exit status {ended.returncode}). {SAVE_AS_DXF}")
