"""What a batch keeps of each site, and whether it still holds."""

import hashlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from hazmap.export.writing import replace_files
from hazmap.inputs.digests import digest
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import Folder, InputFile, names_database
from hazmap.inputs.listings import listing_once
from hazmap.study.provenance import versions
from hazmap.text.catalogue import first_few
from hazmap.text.language import Language
from hazmap.text.notices import Caveat
from hazmap.weather import WeatherBasis

RECORD, FIELDS, GROUND = "record.json", "fields.npz", "ground.wkb"
_FILES = (RECORD, FIELDS, GROUND, "summary.json", "zones.geojson", "isolines.geojson", "risk.tif")

Box = tuple[float, float, float, float]
Stamp = list[tuple[int, ...]] | None


@dataclass(frozen=True)
class Batch:
    """What every task is told. The paths are absolute."""

    folder: Path
    out: Path
    lang: Language
    program: str

    def home(self, site: str) -> Path:
        return self.out / "sites" / site


class LayerUse(BaseModel):
    key: str
    """Equal for layers that hold the same data and are read alike."""
    path: str
    spec: dict[str, Any]
    box: Box | None = None


class Record(BaseModel):
    site: str
    """The site file's name."""
    name: str
    study: str
    """A digest of the site file, its place, the language and hazmap itself."""
    stamps: dict[str, Stamp]
    """Of each file or table that the site names, taken before it was read."""
    sizes: dict[str, int]
    """Of the files beside the record."""
    location: tuple[float, float]
    discs: list[tuple[float, float, float]]
    """The longitude, latitude and reach of each risk field."""
    box: Box | None
    """Round the zones."""
    population: list[LayerUse]
    districts: LayerUse | None
    people_in_zones: float | None
    collective_per_year: float | None
    societal_per_year: float | None
    frequency_by_deaths: dict[int, float]
    highest_level_per_year: float | None
    warnings: list[str]
    caveats: list[Caveat]
    weather: WeatherBasis


@cache
def program_digest() -> str:
    """Hash the code itself, because two installs from git may bear one version number."""
    package = Path(__file__).parents[1]
    files = sorted(path for path in package.rglob("*") if path.suffix in (".py", ".toml", ".csv", ".yaml", ".json"))
    return digest([versions(), [hashlib.sha256(path.read_bytes()).hexdigest() for path in files]])


def study_digest(batch: Batch, site: str, sha256: str | None) -> str:
    return digest([batch.program, batch.lang, str((batch.folder / site).resolve()), sha256])


def locator(file: InputFile) -> str:
    """Return what opens a file, or a database, from any folder."""
    return str(file.path) if file.path.is_file() else file.name


def stamp(path: str) -> Stamp:
    """Return a value that changes whenever a file or a table does, or None where that cannot be told.

    A table is given as `postgis:NAME/LAYER`.
    """
    name, _, layer = path.partition("/") if names_database(path) else (path, "", "")
    try:
        file = Folder(Path()).open(name).at_layer(layer)
        signature = file.signature()
    except InputError:
        return None
    if not file.path.is_file():
        return list(signature)
    # Inodes differ between a share's clients.
    return [stat[1:] for stat in signature]


def current_records(batch: Batch, sites: Iterable[str]) -> dict[str, Record]:
    """Return the records of the sites that need not be run again."""
    stamp_once = cache(stamp)
    with listing_once():
        return {site: record for site in sites if (record := _current(batch, site, stamp_once))}


def require_unchanged(records: Iterable[Record]) -> None:
    """Refuse to join sites unless every file is still as each of them found it."""
    stamp_once = cache(stamp)
    with listing_once():
        changed = {path for record in records for path, known in record.stamps.items() if stamp_once(path) != known}
    if changed:
        raise refuse("batch_input_changed", names=first_few(sorted(changed)))


def _current(batch: Batch, site: str, stamp_of: Callable[[str], Stamp]) -> Record | None:
    home = batch.home(site)
    try:
        record = Record.model_validate_json((home / RECORD).read_bytes())
        sha256 = hashlib.sha256((batch.folder / site).read_bytes()).hexdigest()
        is_whole = all((home / name).stat().st_size == size for name, size in record.sizes.items())
    except (OSError, ValidationError):
        return None
    unchanged = all(known is not None and stamp_of(path) == known for path, known in record.stamps.items())
    return record if is_whole and unchanged and record.study == study_digest(batch, site, sha256) else None


def forget_others(batch: Batch, kept: Iterable[str]) -> None:
    """Remove the results of sites that are gone or have failed. Files that a batch does not write stay."""
    homes = {record.parent for record in (batch.out / "sites").glob(f"*/{RECORD}")}
    for home in homes - set(map(batch.home, kept)):
        replace_files(home, dict.fromkeys(_FILES))
        with suppress(OSError):
            home.rmdir()
