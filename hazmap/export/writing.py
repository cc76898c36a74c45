"""Bytes for a file, and files that are replaced all together or not at all."""

import json
import os
import shutil
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import orjson

from hazmap.inputs.errors import refuse


def json_bytes(document: object, indent: Literal[2] | None = None) -> bytes:
    # json refuses a NaN, which orjson would write as null; but json indents in pure Python, several times slower.
    compact = json.dumps(document, ensure_ascii=False, allow_nan=False).encode()
    return orjson.dumps(orjson.loads(compact), option=orjson.OPT_INDENT_2) if indent else compact


def replace_files(folder: Path, files: Mapping[str, bytes | None]) -> None:
    """Write files, or remove those given as None. If one cannot be replaced, as when Windows locks it, none is."""
    # mkdtemp is avoided, because on Windows the files would keep its private permissions.
    staging = folder / f".hazmap-{uuid.uuid4().hex[:8]}"
    moves: list[tuple[Path, Path]] = []
    current = folder
    try:
        staging.mkdir(parents=True)
        for name, content in files.items():
            if content is not None:
                (staging / name).write_bytes(content)
        for name in files:
            current = folder / name
            if current.is_dir():
                raise IsADirectoryError(21, os.strerror(21))
            for move in ((current, staging / f"{name}.old"), (staging / name, current)):
                if move[0].exists():
                    move[0].replace(move[1])
                    moves.append(move)
    except BaseException as error:
        for source, target in reversed(moves):
            target.replace(source)
        shutil.rmtree(staging, ignore_errors=True)
        if isinstance(error, OSError):
            raise refuse("cannot_write", path=str(current), reason=error.strerror) from None
        raise
    shutil.rmtree(staging, ignore_errors=True)
