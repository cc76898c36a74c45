"""Making a town from an extract, one at a time, in a process of its own."""

import shutil
import signal
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from typing_extensions import TypedDict

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import Folder, InputFile
from hazmap.service.jobs.process import WorkerProcess
from hazmap.service.refusals import Refusal, Refusals, refusals
from hazmap.service.store.sites import new_id
from hazmap.service.towns.choice import TownChoice
from hazmap.service.towns.files import keep_town
from hazmap.text.catalogue import say
from hazmap.text.language import Language

Task = Literal["survey", "make"]
State = Literal["running", "done", "failed", "cancelled"]

_OUT = "town.gpkg"


@dataclass
class Extract:
    file: InputFile
    is_temporary: bool
    """An upload, in a scratch folder of its own. It is kept until the next one, or until the server starts again."""
    id: str = field(default_factory=new_id)
    survey: dict[str, Any] | None = None


class Making(TypedDict):
    id: str
    task: Task
    state: State
    stage: str
    progress: float
    error: Refusal | None
    extract: dict[str, Any]
    """Its `id` and `name`, and whether it `is_surveyed`."""
    path: str | None
    """The town that has been made."""


@dataclass
class _Job:
    task: Task
    extract: Extract
    process: WorkerProcess
    id: str = field(default_factory=new_id)
    state: State = "running"
    is_cancelled: bool = False
    stage: dict[Language, str] = field(default_factory=dict)
    progress: float = 0.0
    error: Refusals | None = None
    path: str | None = None
    ended: threading.Event = field(default_factory=threading.Event)


class TownMaker:
    """The work goes on if the page is closed, and the finished town becomes the workspace's."""

    def __init__(self, folder: Folder, scratch: Path, choice: TownChoice) -> None:
        self._folder, self._scratch, self._choice = folder, scratch, choice
        self._lock = threading.RLock()
        self._job: _Job | None = None

    def require_idle(self) -> None:
        if (job := self._job) and job.state == "running":
            raise refuse("town_page.busy", path=job.extract.file.name)

    def extract(self, id_: str) -> Extract:
        if not (job := self._job) or job.extract.id != id_:
            raise refuse("town_page.extract_gone")
        return job.extract

    def survey(self, extract: Extract, lang: Language) -> Making:
        return self._start("survey", extract, {}, lang)

    def make(self, extract: Extract, wishes: dict[str, object], lang: Language) -> Making:
        return self._start("make", extract, wishes, lang)

    def latest(self, lang: Language) -> Making | None:
        return _described(self._job, lang) if self._job else None

    def cancel(self) -> None:
        """Return when the process has ended, and its files are gone."""
        if job := self._job:
            job.is_cancelled = True
            job.process.kill()
            job.ended.wait()

    def _start(self, task: Task, extract: Extract, wishes: dict[str, object], lang: Language) -> Making:
        with self._lock:
            self.require_idle()
            if self._job and (earlier := self._job.extract) is not extract and earlier.is_temporary:
                shutil.rmtree(earlier.file.path.parent, ignore_errors=True)
            self._job = job = _Job(task, extract, WorkerProcess("hazmap.service.towns.worker"))
        order = {"task": task, "path": str(extract.file.path), "shown": extract.file.name, "lang": lang, **wishes}
        threading.Thread(target=self._follow, args=(job, order), daemon=True).start()
        return _described(job, lang)

    def _follow(self, job: _Job, order: dict[str, object]) -> None:
        folder, state = self._scratch / job.id, "failed"
        try:
            job.error = refusals(refuse("internal"))
            job.error = self._await(job, order | {"scratch": str(folder), "out": str(folder / _OUT)}, folder / _OUT)
            state = "failed" if job.error else "done"
        except InputError as error:
            job.error = refusals(error)
        finally:
            job.process.kill()
            shutil.rmtree(folder, ignore_errors=True)
            job.state = "done" if state == "done" else "cancelled" if job.is_cancelled else "failed"
            job.ended.set()

    def _await(self, job: _Job, order: dict[str, object], out: Path) -> Refusals | None:
        last: dict[str, Any] = {}
        for last in job.process.reports(order):
            job.stage, job.progress = last.get("stage", job.stage), last.get("progress", job.progress)
        if "survey" in last:
            job.extract.survey = last["survey"]
        elif "made" in last and not job.is_cancelled:
            town = keep_town(self._folder, InputFile(out, _OUT))
            self._choice.choose(town)
            job.path = town.path
        else:
            return last.get("error") or refusals(_stopped(job))
        return None


def _stopped(job: _Job) -> InputError:
    """A system that runs out of memory kills the largest process, which has no chance to say so."""
    was_killed = job.process.exit_code == -getattr(signal, "SIGKILL", 9)
    return refuse(f"town_page.{'killed' if was_killed else 'crashed'}", path=job.extract.file.name)


def _described(job: _Job, lang: Language) -> Making:
    state, extract = job.state, job.extract
    return Making(
        id=job.id,
        task=job.task,
        state=state,
        stage=job.stage.get(lang) or say("town.starting").text(lang),
        progress=job.progress,
        error=job.error[lang] if job.error and state == "failed" else None,
        extract={"id": extract.id, "name": extract.file.name, "is_surveyed": extract.survey is not None},
        path=job.path,
    )
