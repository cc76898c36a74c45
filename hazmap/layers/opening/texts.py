"""The text of a layer's file, whose header may be wrong about its encoding."""

import re
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from hazmap.inputs.decoding import detect_encoding, without_padding
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.limits import require_within
from hazmap.text.notices import Notice, warn

# The code pages that programs wrongly declare for Russian text. Greek in its own could pass for Russian.
_DOUBTED = ("cp1251", "cp866", "cp1252", "iso8859-1")
_HIGH_BYTES = re.compile(rb"[\x80-\xff]{3,}")
_MOST_WORDS, _MOST_CELLS = 5000, 20_000
_SIGNS = str.maketrans("", "", "«»№–—…“”„°·±§\u00a0")
_RUSSIAN = re.compile("[а-яё]+", re.IGNORECASE)


def whole_bytes(file: InputFile, part: Path | None = None) -> bytes:
    """Read a layer's file, or another of its parts."""
    path = part or file.path
    require_within("text_mb", path.stat().st_size / 1e6, file.name)
    return path.read_bytes()


def settle_encoding(raw: bytes, given: str | None, declared: str | None) -> tuple[str, list[Notice]]:
    """Use the encoding that the user gave, else one that the bytes prove, else the declared one, else a guess.

    A guess gets a warning. The declared encoding may be wrong, since an editor can recode a file and keep its header.

    >>> [settle_encoding("Школа".encode(name), None, "cp1251")[0] for name in ("utf-8", "cp1251", "cp866")]
    ['utf-8', 'cp1251', 'cp866']
    """
    if given:
        return given, []
    found = detect_encoding(raw)
    if not declared or declared.startswith("utf"):
        return found, [] if found.startswith("utf") else [warn("guessed_encoding", encoding=found)]
    if found.startswith("utf"):
        if found != "utf-8" or raw.decode(found, "replace").encode() == raw:
            return found, []
    elif not _is_belied(raw, declared, found):
        return declared, []
    return found, [warn("guessed_encoding.belied", declared=declared, encoding=found)]


def decoded(file: InputFile, raw: bytes, given: str | None, declared: str | None) -> tuple[str, list[Notice]]:
    encoding, notices = settle_encoding(raw, given, declared)
    # CAD programs declare a code page but write UTF-8, and some cut a long text in mid-letter. That has its warning.
    errors = "replace" if notices and encoding == "utf-8" else "strict"
    try:
        text = raw.decode(encoding, errors).lstrip("\ufeff")
        return (text if given else without_padding(text, encoding)), notices
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise refuse("mixed_encoding", "path", path=file.name, line=line, encoding=encoding) from None
    except InputError as error:
        raise refuse("unusable_layer", "path", path=file.name, cause=error.message) from None


def recode(table: pd.DataFrame, given: str | None, declared: str | None) -> list[Notice]:
    """Put right the names and texts of a table that was read as Latin-1, which keeps every byte."""
    texts = [place for place, dtype in enumerate(table.dtypes) if dtype.name in ("object", "str", "string")]
    cells = (cell for place in texts for cell in table.iloc[:, place] if isinstance(cell, str) and not cell.isascii())
    sample = " ".join([*table.columns, *islice(cells, _MOST_CELLS)]).encode("latin-1")
    encoding, notices = settle_encoding(sample, given, declared)

    def righted(cell: Any) -> Any:
        return cell.encode("latin-1").decode(encoding, "replace") if isinstance(cell, str) else cell

    for place in texts:
        table.isetitem(place, table.iloc[:, place].map(righted).array)
    table.columns = table.columns.map(righted)
    return notices


def _is_belied(raw: bytes, declared: str, found: str) -> bool:
    """Tell whether the declared code page is wrong: far more words read as Russian in the detected one."""
    if declared == found or declared not in _DOUBTED:
        return False
    words = [match[0] for match in islice(_HIGH_BYTES.finditer(raw), _MOST_WORDS)]
    readings = [[word.decode(name, "replace").translate(_SIGNS) for name in (declared, found)] for word in words]
    against = sum(_is_only_word(other, own) for own, other in readings)
    return against > 2 * sum(_is_only_word(own, other) for own, other in readings)


def _is_only_word(reading: str, rival: str) -> bool:
    """Tell whether only `reading` is a Russian word. Short texts and repeated letters are no evidence either way."""
    is_word = len(set(reading)) > 2 and bool(_RUSSIAN.fullmatch(reading))
    return is_word and len(rival) > 2 and not _RUSSIAN.fullmatch(rival)
