"""From a path in a site file to a file on disk, or to a database that stands in for one."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath

from hazmap.inputs.change_times import change_time
from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.listings import names_starting
from hazmap.inputs.postgres import Address, listed_address
from hazmap.inputs.watching import note_content, note_use, noted_content
from hazmap.text.catalogue import say

_UNPORTABLE = re.compile(
    r'[\x00-\x1f<>:"/\\|?*]|[. ]$|^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)', re.IGNORECASE
)
_PARTS = {".shp": (".shx", ".dbf", ".prj", ".cpg"), ".tab": (".dat", ".dbf", ".map", ".id"), ".mif": (".mid",)}
_SIDECARS = re.compile(r"(\.(ovr|msk|aux|xml))+|-wal|-journal")
_JOURNALS = ("-wal", "-journal")
_DATABASE = re.compile(r"postgis:|postgres(ql)?(\+\w+)?:|pg:", re.IGNORECASE)


def names_database(path: str) -> bool:
    """Tell whether a path names a database. A URL counts too, so that it is refused without showing its password.

    >>> [names_database(path) for path in ("postgis:town", "postgresql://me@host/town", "postgis.gpkg")]
    [True, True, False]
    """
    return bool(_DATABASE.match(path))


def is_portable_name(name: str) -> bool:
    """Tell whether a name means one plain file in one folder, on Windows too.

    >>> [is_portable_name(name) for name in ("дома.shp", "..", "C:", "nul.txt", "a.txt:stream", "")]
    [True, False, False, False, False, False]
    """
    return 0 < len(name.encode(errors="replace")) <= 255 and not _UNPORTABLE.search(name)


@dataclass(frozen=True)
class InputFile:
    """An existing file, with the name by which the user knows it."""

    path: Path
    name: str

    def at_layer(self, layer: str | None) -> "InputFile":
        """Say which layer will be read, so that changes to the others need not count. A file changes as a whole."""
        return self

    def require_file(self) -> None:
        """Refuse a database where only a file will do."""

    def with_companions(self) -> list[Path]:
        """Return the file and those that GDAL reads beside it, such as `.dbf`, `.prj` or `.aux.xml`."""
        name, stem, suffix = self.path.name.lower(), self.path.stem.lower(), self.path.suffix.lower()
        world_files = (".tfw", ".wld", ".tab", ".aux", f"{suffix}w", f"{suffix[:2]}{suffix[-1:]}w")
        suffixes = _PARTS.get(suffix, (".prj", *world_files))

        # GDAL matches names in any letter case, and a sidecar may have sidecars of its own.
        def belongs(other: str) -> bool:
            return other[len(stem) :] in suffixes or (
                other.startswith(name) and bool(_SIDECARS.fullmatch(other[len(name) :]))
            )

        beside = sorted(other for other in names_starting(self.path.parent, stem) if belongs(other.lower()))
        return [self.path, *(self.path.with_name(other) for other in beside if other != self.path.name)]

    def parts(self) -> dict[Path, os.stat_result]:
        """Return the file and its companions, less the empty journal that comes and goes as a GeoPackage is read."""
        try:
            found = {self.path: self.path.stat()}
            for path in self.with_companions()[1:]:
                with suppress(FileNotFoundError):
                    if (stat := path.stat()).st_size or not path.name.endswith(_JOURNALS):
                        found[path] = stat
        except OSError:
            raise refuse("no_file", path=self.name, hint=say("error.check_path")) from None
        return found

    def signature(self) -> tuple[tuple[int, ...], ...]:
        """Return a value that changes whenever the file does."""
        # SQLite may set the owner of a journal that it merely opens, which moves the journal's time of change.
        return tuple(
            (
                stat.st_ino,
                stat.st_size,
                stat.st_mtime_ns,
                0 if path.name.endswith(_JOURNALS) else change_time(path, stat),
            )
            for path, stat in self.parts().items()
        )

    def watch(self) -> None:
        """Call this before reading, so that the work under way is refused if the file changes."""
        note_use(self, self.name, self.signature)


@dataclass(frozen=True)
class PostgisInput(InputFile):
    """A database in a file's place. Its `path` is one that cannot exist."""

    address: Address
    layer: str | None = None
    """None stands for any table, and "" for the only one."""

    def at_layer(self, layer: str | None) -> "PostgisInput":
        return replace(self, layer=layer or "")

    def require_file(self) -> None:
        raise refuse("postgres.needs_file", path=self.name)

    def with_companions(self) -> list[Path]:
        return []

    def signature(self) -> tuple[tuple[int, ...], ...]:
        # psycopg is an optional extra, and this module imports it.
        from hazmap.inputs.postgis import table_stamps

        return (tuple(table_stamps(self.address, self.layer)),)

    def watch(self) -> None:
        """A table is watched by the checksum of what is read, in `note_read`."""

    @property
    def full_name(self) -> str:
        return "/".join(filter(None, [self.name, self.layer]))

    def note_read(self, sha256: str) -> None:
        if self.layer is not None:
            _read_checksums[self] = sha256
            note_content(self, self.full_name, sha256)

    @property
    def sha256(self) -> str | None:
        """The checksum of the rows as the work under way has read them, which the table may no longer have."""
        return noted_content(self) or _read_checksums.get(self)


_read_checksums: dict[PostgisInput, str] = {}


@dataclass(frozen=True)
class Folder:
    """The folder where relative paths start and, on a server, the boundary (`fence`) that no path may leave."""

    base: Path
    fence: Path | None = None
    private: Path | None = None
    """The server's own files, which are treated as outside the boundary."""

    def enter(self, name: str) -> "Folder":
        return Folder(self._locate(name), self.fence, self.private)

    def open(self, name: str) -> InputFile:
        if names_database(name):
            scheme, _, connection = name.partition(":")
            address = listed_address(connection if scheme.lower() == "postgis" else "")
            return PostgisInput(Path(os.devnull, address.origin), name, address)
        try:
            file = InputFile(self._locate(name), name)
            if not file.path.is_file():
                beside = file.path.parent.iterdir() if file.path.parent.is_dir() and file.path != self.fence else ()
                hint = suggest(file.path.name, [path.name for path in beside if path.is_file()])
                near = hint.key == "error.did_you_mean"
                raise refuse("no_file", path=name, hint=hint if near else say("error.check_path"))
            for companion in file.with_companions()[1:]:
                self._require_inside(companion, name)
        except OSError as error:
            raise refuse("unreadable_file", path=name, reason=error.strerror) from None
        # A link that is pointed at another file is a change too.
        note_use((self.base, name), name, lambda: self._locate(name))
        file.watch()
        return file

    def _locate(self, name: str) -> Path:
        """Return the real path. Both forward slashes and backslashes are accepted."""
        if "\0" in name:
            raise refuse("no_file", path=name, hint=say("error.check_path"))
        if self.fence and (PureWindowsPath(name).anchor or "://" in name):
            raise refuse("outside_workspace", path=name)
        return self._require_inside(self.base / name.replace("\\", "/"), name)

    def _require_inside(self, path: Path, name: str) -> Path:
        real = Path(os.path.realpath(path))
        beyond = self.fence and not real.is_relative_to(self.fence.resolve())
        if beyond or (self.private and real.is_relative_to(self.private)):
            raise refuse("outside_workspace", path=name)
        return real
