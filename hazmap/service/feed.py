"""The zones and isolines of saved sites as features. They always match the site's latest revision."""

import logging
import threading
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import orjson
import shapely
from shapely.geometry import shape

from hazmap.export.geojson import Feature, feature_collection
from hazmap.inputs.digests import digest
from hazmap.inputs.errors import InputError, refuse
from hazmap.service.documents import fingerprint, site_of, without_line
from hazmap.service.refusals import Refusal, refusal, refusals
from hazmap.service.store.jobs import UNFINISHED
from hazmap.service.store.sites import DamagedSite, SiteRecord
from hazmap.service.workspace import Workspace
from hazmap.study.live import draw
from hazmap.text.language import Language

Kind = Literal["zones", "isolines"]
_Key = tuple[str, Kind, Language]

_NAMING_PROPERTIES = ("scenario", "zone", "level_per_year")
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Item:
    id: str
    properties: dict[str, object]
    geometry: orjson.Fragment
    area: shapely.Geometry


@dataclass(frozen=True)
class Part:
    """One site's share of a collection."""

    items: list[Item] = field(default_factory=list)
    error: Refusal | None = None
    is_pending: bool = False


@dataclass
class _Slot:
    lock: threading.Lock = field(default_factory=threading.Lock)
    mark: str | None = None
    part: Part = field(default_factory=Part)


class Feed:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._slots: dict[_Key, _Slot] = {}

    def parts(self, kind: Kind, site: str | None, lang: Language) -> list[tuple[SiteRecord, Part]]:
        """Return what there is of one site or of all, and start any study that is missing."""
        store = self._workspace.store
        sites = store.present() if site is None else [store.get(site)]
        if site is None:
            present = {record["id"] for record in sites if not isinstance(record, DamagedSite)}
            for key in [key for key in list(self._slots) if key[0] not in present]:
                self._slots.pop(key, None)
        return [self._part(kind, record, lang) for record in sites]

    def _part(self, kind: Kind, site: SiteRecord | DamagedSite, lang: Language) -> tuple[SiteRecord, Part]:
        if isinstance(site, DamagedSite):
            return SiteRecord(id=site.id, **site.heading, document={}), Part(error=refusal(site.error, lang))
        find = self._zones if kind == "zones" else self._isolines
        return site, find(site, fingerprint(site["document"], self._workspace.folder), lang)

    def _zones(self, record: SiteRecord, mark: str, lang: Language) -> Part:
        def compute() -> Part:
            site = site_of(record["document"], self._workspace.folder)
            zones = draw(site, self._workspace.layers, lang, details=False).zones
            return Part(_items(record["id"], feature_collection(zones)["features"]))

        return self._cached((record["id"], "zones", lang), mark, compute)

    def _isolines(self, record: SiteRecord, mark: str, lang: Language) -> Part:
        """Return a site's isolines. They contain no text, so a study in any language will do."""
        jobs = self._workspace.jobs
        key: _Key = (record["id"], "isolines", lang)
        found = [job for job in jobs.matching(record["id"], mark) if job.state != "interrupted"]
        # A report that was cancelled, or failed, says nothing of the study itself.
        found = [job for job in found if not job.report or job.state in (*UNFINISHED, "done")]
        if done := next((job for job in found if job.state == "done"), None):

            def read() -> Part:
                text = (jobs.result_folder(done.id) / "isolines.geojson").read_bytes()
                return Part(_items(record["id"], orjson.loads(text)["features"]))

            return self._cached(key, mark, read)
        if any(job.state in UNFINISHED for job in found):
            return Part(is_pending=True)
        if found:
            return Part(error=(found[0].error or refusals(refuse("job_cancelled")))[lang])

        def start() -> Part:
            jobs.start(record, lang, in_background=True)
            return Part(is_pending=True)

        return self._cached(key, mark, start)

    def _cached(self, key: _Key, mark: str, compute: Callable[[], Part]) -> Part:
        """Cache only successes. A refusal may have a temporary cause, such as a locked file."""
        slot = self._slots.setdefault(key, _Slot())
        with slot.lock:
            if slot.mark == mark:
                return slot.part
            try:
                part = compute()
            except InputError as error:
                is_busy = error.message.key == "error.queue_full"
                return Part(is_pending=True) if is_busy else Part(error=refusal(without_line(error), key[2]))
            except Exception:
                # One site's fault must not take every other site off the map.
                _log.exception("The %s of the site %r could not be found", key[1], key[0])
                return Part(error=refusal(refuse("internal"), key[2]))
            if not part.is_pending:
                slot.part, slot.mark = part, mark
            return part


def _items(site: str, features: list[Feature]) -> list[Item]:
    """Give each feature an id that survives edits, and give all the same geometry type, as a GIS layer needs."""
    items, seen = [], Counter[str]()
    for feature in features:
        properties, geometry = feature["properties"], feature["geometry"]
        if geometry["type"] == "Polygon":
            geometry = {"type": "MultiPolygon", "coordinates": [geometry["coordinates"]]}
        name = repr([properties.get(key) for key in _NAMING_PROPERTIES])
        seen[name] += 1
        id_ = f"{site}.{digest([name, seen[name]])[:12]}"
        items.append(Item(id_, properties, orjson.Fragment(orjson.dumps(geometry)), shape(geometry)))
    return items
