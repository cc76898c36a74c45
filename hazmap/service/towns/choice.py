"""The town that new sites take. The choice is a setting of the store, so every browser sees the same one."""

import threading
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from hazmap.inputs.digests import digest
from hazmap.service.store.database import Database
from hazmap.service.store.tables import settings

Bounds = tuple[float, float, float, float]
"""West, south, east and north. East is less than west across 180°."""

_SETTING = "towns"


class WorkspaceTown(BaseModel):
    model_config = ConfigDict(frozen=True)

    kind: Literal["file", "place", "layers"]
    """A town file, a place with a typed density or with unknown people, or the layers of a site."""
    name: str
    bounds: Bounds
    site_keys: dict[str, Any]
    """What a new site takes."""
    is_invented: bool = False
    site: str | None = None
    """The site whose layers it is."""

    @property
    def path(self) -> str | None:
        path: str | None = self.site_keys.get("town")
        return path

    @property
    def id(self) -> str:
        """A town keeps its id when its content changes."""
        return digest([self.kind, self.site or self.path or [self.name, self.bounds]])[:16]


class TownChoice:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._changing = threading.Lock()

    def chosen(self) -> WorkspaceTown | None:
        kept = self._read()
        return next((town for town in kept.towns if town.id == kept.chosen), None)

    def known(self) -> list[WorkspaceTown]:
        """Return every town that has been chosen, the latest first."""
        return self._read().towns

    def choose(self, town: WorkspaceTown) -> None:
        with self._changing:
            others = [other for other in self.known() if other.id != town.id]
            self._write(_Kept(chosen=town.id, towns=[town, *others]))

    def forget(self, id_: str) -> None:
        with self._changing:
            kept = self._read()
            towns = [town for town in kept.towns if town.id != id_]
            self._write(_Kept(chosen=None if kept.chosen == id_ else kept.chosen, towns=towns))

    def _read(self) -> "_Kept":
        try:
            return _Kept.model_validate_json(self._database.setting(_SETTING) or "{}")
        except ValidationError:
            # After damage to the store the user is asked again. Sites name their own files, so they lose nothing.
            return _Kept()

    def _write(self, kept: "_Kept") -> None:
        with self._database.writing() as connection:
            connection.execute(settings.delete().where(settings.c.name == _SETTING))
            connection.execute(settings.insert().values(name=_SETTING, value=kept.model_dump_json()))


class _Kept(BaseModel):
    chosen: str | None = None
    towns: list[WorkspaceTown] = []
