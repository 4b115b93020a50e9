"""Carries a drawing's records and its sheet from the job that checks it to the job that writes its copies.

Unpacking takes a fraction of the time that reading does. What is packed lives only in the memory of one run.
"""

import pickle

from dimtol.batch.pickling import pickled
from dimtol.dxf.records import RecordIndex
from dimtol.model.sheet import Sheet


def packed(index: RecordIndex, sheet: Sheet, data: bytes) -> bytes:
    """Without the bytes of the file, which the next job reads again."""
    whole = index.data
    index.data = b"" if whole is data else whole
    try:
        return pickled((index, sheet))
    finally:
        index.data = whole


def unpacked(reading: bytes, data: bytes) -> tuple[RecordIndex, Sheet]:
    index, sheet = pickle.loads(reading)
    index.data = index.data or data
    return index, sheet
