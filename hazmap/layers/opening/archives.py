"""Users' ZIP archives, unpacked with checks on their members' paths and sizes."""

import lzma
import shutil
import stat
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import is_portable_name
from hazmap.layers.limits import require_within

_ENCRYPTED, _NAME_IN_UTF8 = 0x1, 0x800
_DEEPEST = 32
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError, ValueError, OSError)
# zipfile unpacks the other methods without a bound on one step's output.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)

Members = dict[PurePosixPath, zipfile.ZipInfo]


def unpack_zip(archive: Path, target: Path, name: str) -> list[Path]:
    """Unpack every file under `target`, replacing nothing. After a refusal none of them is left.

    `name` is what the user calls the archive.
    """
    written: list[Path] = []
    with opened_zip(archive, name) as (opened, members):
        try:
            for member, entry in members.items():
                path = target.joinpath(*member.parts)
                if not path.resolve().is_relative_to(target.resolve()):
                    raise refuse("unsafe_member", path=name, member=str(member))
                path.parent.mkdir(parents=True, exist_ok=True)
                with opened.open(entry) as source, path.open("xb") as copy:
                    written.append(path)
                    shutil.copyfileobj(source, copy)
        except BaseException:
            for path in written:
                path.unlink()
            raise
    return written


@contextmanager
def opened_zip(archive: Path, name: str) -> Iterator[tuple[zipfile.ZipFile, Members]]:
    """Check every member, and yield the archive with its files by their true names.

    zipfile stops at a member's declared size and then fails its checksum, so the limit holds for actual bytes too.
    """
    try:
        with zipfile.ZipFile(archive) as opened:
            yield opened, _members(opened.infolist(), name)
    except InputError:
        raise
    except _DAMAGE as error:
        reason = error.strerror if isinstance(error, OSError) and error.strerror else str(error)[:200]
        raise refuse("damaged_zip", path=name, reason=reason) from None


def _members(entries: list[zipfile.ZipInfo], name: str) -> Members:
    require_within("members", len(entries), name)
    require_within("unpacked_mb", sum(entry.file_size for entry in entries) / 1e6, name)
    members: Members = {}
    taken: set[str] = set()
    for entry in entries:
        # Some Windows archivers write backslashes.
        text = _true_name(entry).replace("\\", "/")
        parts = [part for part in text.removesuffix("/").split("/") if part != "."]
        is_plain = stat.S_IFMT(entry.external_attr >> 16) in (0, stat.S_IFREG, stat.S_IFDIR)
        if not (is_plain and len(parts) <= _DEEPEST and all(map(is_portable_name, parts))):
            raise refuse("unsafe_member", path=name, member=text[:200])
        if text.endswith("/") or not parts or parts[0] == "__MACOSX":
            continue
        if entry.flag_bits & _ENCRYPTED:
            raise refuse("encrypted_zip", path=name)
        if entry.compress_type not in _METHODS:
            raise refuse("zip_method", path=name)
        member = PurePosixPath(*parts)
        if str(member).casefold() in taken:
            raise refuse("repeated_member", path=name, member=text[:200])
        taken.add(str(member).casefold())
        members[member] = entry
    return members


def _true_name(entry: zipfile.ZipInfo) -> str:
    """Decode a member's name. Russian Windows writes cp866 and macOS writes UTF-8, and neither declares it."""
    if entry.flag_bits & _NAME_IN_UTF8:
        return entry.orig_filename
    raw = entry.orig_filename.encode("cp437")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("cp866")
