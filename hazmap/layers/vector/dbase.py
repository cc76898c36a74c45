"""Checks for what GDAL silently misreads in a dBASE table: a Shapefile's `.dbf` or a MapInfo layer's `.dat`."""

import struct
from itertools import takewhile
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hazmap.arrays import FloatArray
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile

_COUNTS = struct.Struct("<4xIHH")
"""Rows, and the bytes of the header and of one row."""
_ENTRY_BYTES, _END_OF_HEADER = 32, 0x0D
_BYTES_AT_A_TIME = 2**24


def count_rows(table: Path) -> int:
    with table.open("rb") as stream:
        return int(_COUNTS.unpack(stream.read(_COUNTS.size))[0])


def require_in_step(file: InputFile, table: Path, shapes: int) -> None:
    """Refuse a layer whose numbers of rows and of shapes differ. GDAL would silently stop at the shorter."""
    if (rows := count_rows(table)) != shapes:
        raise refuse("out_of_step", "path", path=file.name, part=table.suffix.lower(), rows=rows, shapes=shapes)


def russian_numbers(table: Path) -> dict[int, FloatArray]:
    """Return, by their place, the columns of numbers such as `1 200,5`, which GDAL cuts at the space or comma."""
    with table.open("rb") as stream:
        rows, header_bytes, row_bytes = _COUNTS.unpack_from(stream.read(_ENTRY_BYTES))
        header = stream.read(header_bytes - _ENTRY_BYTES)
        starts = takewhile(lambda start: header[start] != _END_OF_HEADER, range(0, len(header) - 31, _ENTRY_BYTES))
        entries = [header[start : start + _ENTRY_BYTES] for start in starts]
        # A row begins with the mark of deletion.
        edges = np.cumsum([1, *(entry[16] for entry in entries)])
        spans = {place: slice(*edges[place : place + 2]) for place, entry in enumerate(entries) if entry[11] in b"NF"}
        odd: set[int] = set()
        step = _BYTES_AT_A_TIME // row_bytes
        for start in range(0, rows, step):
            cells = np.frombuffer(stream.read(min(step, rows - start) * row_bytes), np.uint8).reshape(-1, row_bytes)
            odd |= {place for place, span in spans.items() if _is_russian(cells[:, span])}
        if not odd:
            return {}
        stream.seek(header_bytes)
        records = [stream.read(row_bytes) for _ in range(rows)]
    return {place: _numbers([record[spans[place]] for record in records]) for place in odd}


def _is_russian(cells: NDArray[np.uint8]) -> bool:
    is_digit = (cells >= ord("0")) & (cells <= ord("9"))
    is_gap = (cells == ord(",")) | (cells == ord(" ")) | (cells == 0xA0)
    return bool((is_digit[:, :-2] & is_gap[:, 1:-1] & is_digit[:, 2:]).any())


def _numbers(cells: list[bytes]) -> FloatArray:
    texts = [cell.translate(None, b" \xa0\0").decode("latin-1") for cell in cells]
    typed = pd.Series([text.replace(",", "" if "." in text else ".") for text in texts])
    return np.asarray(pd.to_numeric(typed, errors="coerce"), dtype=np.float64)
