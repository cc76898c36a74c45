"""From an archive's file to its bytes."""

import gzip
import zlib

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.inputs.tables.workbooks import ZIP_MARK, is_workbook

LARGEST_MB = 200


def first_bytes(file: InputFile, count: int) -> bytes:
    """Read the contents, unpacked if they are gzipped. The name is no guide: browsers unpack and keep `.gz`."""
    with file.path.open("rb") as stream:
        is_packed = stream.read(2) == b"\x1f\x8b"
        stream.seek(0)
        return gzip.GzipFile(fileobj=stream).read(count) if is_packed else stream.read(count)


def unpack(file: InputFile) -> bytes:
    file.require_file()
    limit = LARGEST_MB * 2**20
    try:
        raw = first_bytes(file, limit + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise refuse("archive.damaged") from None
    except OSError as error:
        raise refuse("unreadable_file", path=file.name, reason=error.strerror) from None
    if len(raw) > limit:
        raise refuse("archive.too_large", megabytes=LARGEST_MB)
    if raw.startswith(ZIP_MARK) and not is_workbook(raw):
        raise refuse("archive.zip")
    return raw
