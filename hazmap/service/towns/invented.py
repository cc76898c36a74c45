"""Telling which of a workspace's files and sites belong to the invented town."""

from collections.abc import Iterable

from hazmap.export.site_file import Document, named_paths
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import Folder, names_database
from hazmap.samples import samples_root
from hazmap.service.importing import SAMPLES
from hazmap.service.store.sites import DamagedSite, SiteRecord
from hazmap.town.doubts import invention_notices


class InventedFiles:
    """It remembers its answers, so make a new one for each request."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._found: dict[str, bool] = {}

    def has(self, path: str) -> bool:
        if path not in self._found:
            try:
                self._found[path] = not names_database(path) and bool(invention_notices(self._folder.open(path)))
            except (InputError, OSError):
                self._found[path] = False
        return self._found[path]

    def are_named_by(self, document: Document) -> bool:
        return any(map(self.has, named_paths(document).values()))


def invented_sites(sites: Iterable[SiteRecord | DamagedSite], folder: Folder) -> set[str]:
    """Return their ids. A sample that names no layer counts until the user has changed it."""
    files, samples = InventedFiles(folder), {path.stem for path in (samples_root() / SAMPLES).glob("*.yaml")}
    return {
        site["id"]
        for site in sites
        if not isinstance(site, DamagedSite)
        and ((site["revision"] == 1 and site["id"] in samples) or files.are_named_by(site["document"]))
    }
