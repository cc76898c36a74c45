"""The stored records of jobs."""

import json
from collections.abc import Collection
from dataclasses import asdict, dataclass
from typing import Any, Literal

from sqlalchemy import ColumnElement, select

from hazmap.export.report.paper import Paper
from hazmap.inputs.errors import InputError, refuse
from hazmap.service.refusals import Refusals, refusals
from hazmap.service.store.database import Database
from hazmap.service.store.sites import SiteRecord, new_id
from hazmap.service.store.tables import jobs
from hazmap.text.language import Language

State = Literal["queued", "running", "done", "failed", "cancelled", "interrupted"]
UNFINISHED = ("queued", "running")


@dataclass(frozen=True)
class JobRecord:
    id: str
    site: str
    revision: int
    lang: Language
    fingerprint: str
    state: State
    error: Refusals | None
    created: str
    report: Paper | None


class JobRecords:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._unwritten: dict[str, dict[str, Any]] = {}

    def add(self, site: SiteRecord, lang: Language, fingerprint: str, report: Paper | None) -> JobRecord:
        with self._database.writing() as connection:
            now = self._database.now()
            job = JobRecord(new_id(), site["id"], site["revision"], lang, fingerprint, "queued", None, now, report)
            connection.execute(jobs.insert().values(asdict(job)))
        return job

    def set_state(self, id_: str, state: State, error: Refusals | None = None) -> None:
        """Record a job's state.

        If the disk is full, keep it in memory, so that an ended job does not seem to run on.
        """
        change = {"state": state, "error": json.dumps(error)}
        try:
            with self._database.writing() as connection:
                connection.execute(jobs.update().where(jobs.c.id == id_).values(change))
        except InputError:
            self._unwritten[id_] = change
        else:
            self._unwritten.pop(id_, None)

    def forget(self, ids: Collection[str]) -> None:
        if ids:
            with self._database.writing() as connection:
                connection.execute(jobs.delete().where(jobs.c.id.in_(ids)))

    def get(self, id_: str) -> JobRecord:
        if not (found := self._where(jobs.c.id == id_)):
            raise refuse("not_found", what=id_[:200])
        return found[0]

    def of_site(self, site: str) -> list[JobRecord]:
        return self._where(jobs.c.site == site)

    def in_state(self, *states: str) -> list[JobRecord]:
        return self._where(jobs.c.state.in_(states))

    def _where(self, condition: ColumnElement[bool]) -> list[JobRecord]:
        """Return the newest first."""
        with self._database.reading() as connection:
            rows = connection.execute(select(jobs).where(condition).order_by(jobs.c.created.desc())).mappings()
            found = [{**row, **self._unwritten.get(row["id"], {})} for row in rows]
        for row in found:
            row["error"] = _error(row["error"])
        return [JobRecord(**row) for row in found]


def _error(text: str | None) -> Refusals | None:
    try:
        error: Refusals | None = json.loads(text or "null")
    except ValueError:
        return refusals(refuse("job_error_damaged"))
    return error
