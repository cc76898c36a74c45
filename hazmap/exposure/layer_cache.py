"""Layers kept open between requests."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from hazmap.exposure.layer import PeopleLayer
from hazmap.exposure.places.borders import as_districts
from hazmap.exposure.places.named import Places, number_field, read_places
from hazmap.exposure.population import open_layer
from hazmap.inputs.files import InputFile, PostgisInput
from hazmap.layers.keys import Keys
from hazmap.site.layers import NamedLayer, PopulationLayer

Opened = TypeVar("Opened")
# A town alone takes a dozen.
_MOST_LAYERS = 48
# A run reads only a window of a country-sized raster; hashing all of it would take longer than the study.
_LARGEST_HASHED_BYTES = 1_000_000_000


@dataclass
class _Slot:
    lock: threading.Lock = field(default_factory=threading.Lock)
    signature: object = None
    layer: Any = None
    table_sha256: str | None = None


class LayerCache:
    """Holds the latest layers. One whose file has changed is read again, so no answer is stale."""

    def __init__(self) -> None:
        self._slots: OrderedDict[Hashable, _Slot] = OrderedDict()
        self._lock = threading.Lock()
        self._checksums: dict[InputFile, tuple[object, dict[Path, str | None]]] = {}

    def people(self, file: InputFile, spec: PopulationLayer) -> PeopleLayer:
        values = spec.field, spec.units, spec.nodata, spec.band, spec.total_people, spec.storeys_field
        reading = ("people", Keys.of(spec), *values)
        return self.get(file, reading, lambda: open_layer(file, spec))

    def places(self, file: InputFile, spec: NamedLayer) -> Places:
        return self.get(file, ("places", *_reading(spec)), lambda: read_places(file, spec))

    def districts(self, file: InputFile, spec: NamedLayer) -> Places:
        return self.get(file, ("districts", *_reading(spec)), lambda: as_districts(self.places(file, spec)))

    def checksums(self, file: InputFile) -> dict[Path, str | None]:
        """Return the SHA-256 of a file and of each companion; None for one that is too large."""
        file.watch()
        signature, held = file.signature(), self._checksums.get(file)
        if held is None or held[0] != signature:
            held = self._checksums[file] = signature, {path: _sha256(path) for path in file.parts()}
        return held[1]

    def get(self, file: InputFile, reading: Hashable, read: Callable[[], Opened], settings: object = None) -> Opened:
        """Return what `read` makes of a file.

        `reading` tells apart the ways in which one file is read, and each is kept. Of `settings` only the latest is.
        """
        with self._lock:
            slot = self._slots.setdefault((file, reading), _Slot())
            self._slots.move_to_end((file, reading))
            if len(self._slots) > _MOST_LAYERS:
                self._slots.popitem(last=False)
        # A lock for each layer: a slow read holds up only those who wait for the same one.
        with slot.lock:
            if slot.signature != (signature := (file.signature(), settings)):
                slot.layer, slot.signature = read(), signature
                slot.table_sha256 = file.sha256 if isinstance(file, PostgisInput) else None
            elif isinstance(file, PostgisInput) and slot.table_sha256:
                file.note_read(slot.table_sha256)
            layer: Opened = slot.layer
            return layer


def _sha256(path: Path) -> str | None:
    if path.stat().st_size > _LARGEST_HASHED_BYTES:
        return None
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _reading(spec: NamedLayer) -> tuple[Hashable, ...]:
    return Keys.of(spec), spec.name_field, number_field(spec)[1]
