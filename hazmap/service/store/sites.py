"""Saved sites. A revision, once written, never changes."""

import json
import os
import secrets
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NotRequired

from sqlalchemy import Connection, Row, select
from typing_extensions import TypedDict

from hazmap.export.site_file import Document, named_paths
from hazmap.inputs.digests import digest
from hazmap.inputs.errors import InputError, refuse
from hazmap.service.documents import as_text, models_of, name_of, sources_of, tidy
from hazmap.service.refusals import Refusal, refusal
from hazmap.service.store.database import Database
from hazmap.service.store.tables import SEEDED, UNKNOWN_TIME, revisions, settings, sites
from hazmap.text.catalogue import Message, say
from hazmap.text.language import Language

_DAMAGE = ("error.site_damaged", "error.store_damaged")
_PRESENT = sites.join(revisions, (revisions.c.site == sites.c.id) & (revisions.c.revision == sites.c.revision))
_HEADING = (revisions.c.site, revisions.c.name, revisions.c.revision, revisions.c.updated)


class RevisionEntry(TypedDict):
    name: str
    revision: int
    updated: str
    """ISO 8601, in UTC."""


class SiteEntry(RevisionEntry):
    id: str
    sources: int
    models: list[str]
    damage: NotRequired[Refusal]
    """Why the present revision cannot be read, if it cannot."""
    readable_revision: NotRequired[int]
    """Of a damaged site, the latest revision that can be read, if there is one."""


class SiteRecord(RevisionEntry):
    id: str
    document: dict[str, Any]
    """A site, or a draft of one. Its paths start at the workspace."""


@dataclass(frozen=True)
class DamagedSite:
    """A site whose present revision cannot be read."""

    id: str
    heading: RevisionEntry
    error: InputError
    readable_revision: int | None


def new_id() -> str:
    return secrets.token_hex(6)


class Store:
    def __init__(self, database: Database) -> None:
        self.database = database

    @property
    def is_seeded(self) -> bool:
        return self.database.setting(SEEDED) is not None

    @property
    def is_empty(self) -> bool:
        """Tell whether the store has never been through a first start."""
        with self.database.reading() as connection:
            return connection.scalar(select(sites.c.id).limit(1)) is None and not self.is_seeded

    def seed(self, documents: Mapping[str, Document]) -> None:
        """Save the first sites, all or none, to be listed in the order given."""
        with self.database.writing() as connection:
            for id_, document in reversed(list(documents.items())):
                self._insert(connection, id_, document)
            connection.execute(settings.insert().values(name=SEEDED, value=self.database.now()))

    def entries(self, *, deleted: bool = False, lang: Language = "en") -> list[SiteEntry]:
        """Return the most recently updated first. `lang` is the language in which damage is described."""
        found = (_site_entry(site, lang) for site in self.present(deleted=deleted))
        return sorted(found, key=lambda entry: entry["updated"], reverse=True)

    def present(self, *, deleted: bool = False) -> list[SiteRecord | DamagedSite]:
        """Return the present revision of every site, in the order of their ids."""
        query = select(sites.c.id, sites.c.revision).where(sites.c.deleted == deleted)
        with self.database.reading() as connection:
            # Sort in Python, since databases differ in their collation.
            numbers = sorted(map(tuple, connection.execute(query)))
        records: dict[tuple[str, int], SiteRecord] = {}
        # One query is quick, but stops at the first damage. Whatever it has not given is then read site by site.
        with suppress(InputError), self.database.reading() as connection:
            whole = select(revisions).select_from(_PRESENT).where(sites.c.deleted == deleted)
            for record in map(_record, connection.execute(whole)):
                records[record["id"], record["revision"]] = record
        return [records.get((id_, number)) or self._read(id_, number) for id_, number in numbers]

    def sites_using(self, path: str) -> list[str]:
        """Return the names of the sites that use a file. A damaged site might use it too, so it raises an error."""
        return [
            record["name"] or record["id"]
            for record in map(_intact, self.present())
            if _spelling(path) in map(_spelling, named_paths(record["document"]).values())
        ]

    def get(self, id_: str) -> SiteRecord:
        with self.database.reading() as connection:
            number = _present_number(connection, id_)
        return _intact(self._read(id_, number))

    def create(self, document: Document) -> SiteRecord:
        with self.database.writing() as connection:
            return self._insert(connection, new_id(), document)

    def save(self, id_: str, edited: int, document: Document) -> SiteRecord:
        """Add a revision after the one that was edited, even if that is damaged. Sending a save twice does no harm."""
        document = tidy(document)
        with self.database.writing() as connection:
            number = _present_number(connection, id_)
            present = self._read(id_, number)
            if not isinstance(present, DamagedSite) and digest(document) == digest(present["document"]):
                return present
            _change(connection, id_, number, edited, revision=edited + 1)
            return self._add_revision(connection, id_, edited + 1, document)

    def delete(self, id_: str, seen: int | None = None) -> None:
        with self.database.writing() as connection:
            number = _present_number(connection, id_)
            _change(connection, id_, number, seen or number, deleted=True)

    def restore(self, id_: str) -> SiteRecord:
        with self.database.writing() as connection:
            connection.execute(sites.update().where(sites.c.id == id_).values(deleted=False))
        return self.get(id_)

    def history(self, id_: str, limit: int, before: int | None = None) -> list[RevisionEntry]:
        query = select(*_HEADING).where(revisions.c.site == id_).order_by(revisions.c.revision.desc()).limit(limit)
        with self.database.reading() as connection:
            if connection.scalar(select(sites.c.id).where(sites.c.id == id_)) is None:
                raise refuse("not_found", what=id_[:200])
            rows = connection.execute(query if before is None else query.where(revisions.c.revision < before))
            return [_entry(row) for row in rows]

    def revision(self, id_: str, number: int) -> SiteRecord:
        if (record := self._revision(id_, number)) is None:
            raise refuse("not_found", what=f"{id_[:200]}/revisions/{number}")
        return record

    def _revision(self, id_: str, number: int) -> SiteRecord | None:
        query = select(revisions).where(revisions.c.site == id_, revisions.c.revision == number)
        with self.database.reading() as connection:
            row = connection.execute(query).first()
        return None if row is None else _record(row)

    def _read(self, id_: str, number: int) -> SiteRecord | DamagedSite:
        """Return a site's present revision, or else the damage and the latest revision that can be read."""
        found = self._revision_or_damage(id_, number)
        if not isinstance(found, InputError):
            return found
        earlier = (self._revision_or_damage(id_, other) for other in range(number - 1, 0, -1))
        last = next((record for record in earlier if not isinstance(record, InputError)), None)
        name, updated = (last["name"], last["updated"]) if last else ("", UNKNOWN_TIME)
        # The damage may have spared the name, which is kept apart from the document.
        with suppress(InputError):
            for entry in self.history(id_, 1):
                name, updated = entry["name"], entry["updated"]
        heading = RevisionEntry(name=name or id_, revision=number, updated=updated)
        if found.message.key == "error.site_damaged":
            cure = say("error.go_back_to", revision=last["revision"]) if last else say("error.no_revision_left")
            found = _damaged(heading["name"], number, cure)
        return DamagedSite(id_, heading, found, last["revision"] if last else None)

    def _revision_or_damage(self, id_: str, number: int) -> SiteRecord | InputError:
        try:
            return self._revision(id_, number) or _damaged(id_, number)
        except InputError as error:
            if error.message.key not in _DAMAGE:
                raise
            return error

    def _insert(self, connection: Connection, id_: str, document: Document) -> SiteRecord:
        connection.execute(sites.insert().values(id=id_, revision=1, deleted=False))
        return self._add_revision(connection, id_, 1, tidy(document))

    def _add_revision(self, connection: Connection, id_: str, number: int, document: Document) -> SiteRecord:
        entry = RevisionEntry(name=name_of(document), revision=number, updated=self.database.now())
        connection.execute(
            revisions.insert().values(
                site=id_,
                sources=len(sources_of(document)),
                models=json.dumps(models_of(document)),
                document=as_text(document),
                **entry,
            )
        )
        return SiteRecord(id=id_, **entry, document=document)


def _present_number(connection: Connection, id_: str) -> int:
    number: int | None = connection.scalar(select(sites.c.revision).where(sites.c.id == id_, ~sites.c.deleted))
    if number is None:
        raise refuse("not_found", what=id_[:200])
    return number


def _change(connection: Connection, id_: str, present: int, seen: int, **values: object) -> None:
    """Compare and set in one statement, so that only one of two simultaneous edits succeeds."""
    unchanged = sites.update().where(sites.c.id == id_, sites.c.revision == seen)
    if not connection.execute(unchanged.values(**values)).rowcount:
        raise refuse("conflict", seen=seen, present=present)


def _entry(row: "Row[*tuple[Any, ...]]") -> RevisionEntry:
    return RevisionEntry(name=row.name, revision=row.revision, updated=row.updated)


def _record(row: "Row[*tuple[Any, ...]]") -> SiteRecord:
    with suppress(ValueError, TypeError):
        if isinstance(document := json.loads(row.document), dict):
            return SiteRecord(id=row.site, **_entry(row), document=document)
    raise _damaged(row.name or row.site, row.revision)


def _damaged(site: str, revision: int, cure: Message | None = None) -> InputError:
    return refuse("site_damaged", site=site, revision=revision, cure=cure or say("error.choose_other_revision"))


def _intact(site: SiteRecord | DamagedSite) -> SiteRecord:
    if isinstance(site, DamagedSite):
        raise site.error
    return site


def _site_entry(site: SiteRecord | DamagedSite, lang: Language) -> SiteEntry:
    id_, heading, document = (
        (site.id, site.heading, {}) if isinstance(site, DamagedSite) else (site["id"], site, site["document"])
    )
    entry = SiteEntry(
        id=id_,
        name=heading["name"],
        revision=heading["revision"],
        updated=heading["updated"],
        sources=len(sources_of(document)),
        models=models_of(document),
    )
    if isinstance(site, DamagedSite):
        entry["damage"] = refusal(site.error, lang)
        if site.readable_revision:
            entry["readable_revision"] = site.readable_revision
    return entry


def _spelling(path: str) -> str:
    return os.path.normcase(os.path.normpath(path.replace("\\", "/")))
