"""The child process that converts one DWG, and prints the DXF. Its arguments are a folder and a time limit."""

import faulthandler
import os
import re
import shutil
import sys
from collections import Counter
from collections.abc import Iterator, Set
from pathlib import Path
from typing import Any

import cadkit
from acadsharp import native

from dimtol.dwg.conversion import DWG_NAME, REFUSED, SAVE_AS_DXF
from dimtol.dwg.header import with_mended_header
from dimtol.dwg.stand_ins import StandIns
from dimtol.model.errors import DrawingError

_DAMAGED = "the DWG is damaged: {}. Copy it again, or run RECOVER on it in your CAD program."
_FAILED_CHECKSUMS = {"dwg.checksum_mismatch", "dwg.crc_mismatch"}
_LISTENER = "ACadSharp.IO.NotificationEventHandler"
_READ = ["System.String", "ACadSharp.IO.DwgReaderConfiguration", _LISTENER]
_WRITE = ["System.String", "ACadSharp.CadDocument", "System.Boolean", "ACadSharp.IO.DxfWriterConfiguration", _LISTENER]
_OWNER = re.compile(rb"\n330\r?\n(\w+)\r?\n100\r?\nAcDbEntity\r?\n")
_HANDLE = re.compile(rb"\n  5\r?\n(\w+)\r?\n(?:102|330)\r?\n")
_CADKIT_ENTITY = re.compile(r'"id":(\d+),"layer":.*?"kind":\{"type":"(\w+)"')
_MAY_SHOW_TEXT = {"text", "m_text", "dimension", "insert", "unknown"}
_BEGIN_AND_END = 2  # A block also owns its BLOCK and ENDBLK.


def convert(path: Path, runtime: Any) -> bytes:
    """Raises DrawingError. `runtime` is ACadSharp's."""
    expected = _second_reading(path.read_bytes())
    document, whole = _read(runtime, path)
    return complete_dxf(runtime, document, path, expected if whole else None)


def complete_dxf(runtime: Any, document: Any, path: Path, expected: Set[int] | None) -> bytes:
    """The document that was read from `path`, with a stand-in for all that is missing.

    `expected` are handles that it must have; None where it is not known to be whole.
    """
    dxf = _written(runtime, document, path)
    written = {int(handle, 16) for handle in _HANDLE.findall(dxf)}
    dropped = list(_dropped(document, dxf, written))
    stand_ins = StandIns(runtime, document, path)
    for block, entity in dropped:
        stand_ins.add(block, entity)
    if expected is None or expected - written - {entity.Handle for _, entity in dropped}:
        stand_ins.add_skipped()
    if stand_ins.handles:
        dxf = stand_ins.with_own_handles(_written(runtime, document, path))
    return with_mended_header(dxf)


def _second_reading(data: bytes) -> set[int] | None:
    """The handles of what may show text, by cadkit; None where it cannot tell. Raises DrawingError for damage.

    ACadSharp verifies no checksum, so it reads a flipped bit as another size. In the formats up to 2000 it can also
    lose its way along a block's chain of entities, with no error.
    """
    try:
        document = cadkit.read(data)
    except (cadkit.UnsupportedError, cadkit.LimitExceededError):
        return None
    except cadkit.CadkitError as error:
        raise DrawingError(_DAMAGED.format("it is cut off, or its structure is broken")) from error
    if any(warning["code"] in _FAILED_CHECKSUMS for warning in document.warnings):
        raise DrawingError(_DAMAGED.format("its checksums fail"))
    # Searching its JSON is ten times as quick as asking for its entities.
    return {int(handle) for handle, kind in _CADKIT_ENTITY.findall(document.to_json()) if kind in _MAY_SHOW_TEXT}


def _read(runtime: Any, path: Path) -> tuple[Any, bool]:
    """The document, and whether it is whole: a failsafe reader skips a bad object in silence."""
    options = runtime.ACadSharp.IO.DwgReaderConfiguration()
    options.KeepUnknownEntities = True
    for failsafe, without_graphics in ((False, False), (False, True), (True, False), (True, True)):
        options.Failsafe, options.IgnoreProxyGraphics = failsafe, without_graphics
        try:
            return runtime.ACadSharp.IO.DwgReader.Read(str(path), options, None, signature=_READ), not failsafe
        except native.NativeError as error:
            cause = error.managed_type.rpartition(".")[2]
    raise DrawingError(f"the DWG cannot be read ({cause}), and may be damaged. {SAVE_AS_DXF}")


def _written(runtime: Any, document: Any, beside: Path) -> bytes:
    path, options = beside.with_suffix(".dxf"), runtime.ACadSharp.IO.DxfWriterConfiguration()
    options.WriteAllHeaderVariables = True
    runtime.ACadSharp.IO.DxfWriter.Write(str(path), document, False, options, None, signature=_WRITE)
    return path.read_bytes()


def _dropped(document: Any, dxf: bytes, written: Set[int]) -> Iterator[tuple[Any, Any]]:
    """The entities that the writer left out, with their blocks. Asking each is slow, so they are counted first."""
    counts = Counter(int(owner, 16) for owner in _OWNER.findall(dxf))
    for block in document.BlockRecords:
        if counts[block.Handle] != block.Entities.Count + _BEGIN_AND_END:
            yield from ((block, entity) for entity in block.Entities if entity.Handle not in written)


def main(folder: str, seconds: str) -> int:
    faulthandler.dump_traceback_later(float(seconds), exit=True)  # For when the parent is gone.
    try:
        sys.stdout.buffer.write(convert(Path(folder, DWG_NAME), native.load()))
        sys.stdout.flush()
    except DrawingError as error:
        refusal = str(error)
    except native.NativeError as error:
        refusal = f"the DWG cannot be converted ({error.managed_type.rpartition('.')[2]}). {SAVE_AS_DXF}"
    else:
        return 0
    finally:
        shutil.rmtree(folder, ignore_errors=True)  # The parent does so too, unless it was ended.
    sys.stderr.write(f"\n{refusal}\n")
    return REFUSED


if __name__ == "__main__":
    os._exit(main(*sys.argv[1:]))  # Releasing the library's objects one by one would only take time.
