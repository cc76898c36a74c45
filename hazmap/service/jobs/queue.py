"""The queue of studies: when each starts, and how its outcome is recorded."""

import logging
import threading
from dataclasses import dataclass
from pathlib import Path

from hazmap.export.report.paper import Paper
from hazmap.export.site_file import Document
from hazmap.frequency.trees.expansion import expand_site
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import Folder
from hazmap.service.documents import fingerprint, site_of, without_line
from hazmap.service.jobs.process import WorkerProcess
from hazmap.service.jobs.results import ResultFolders
from hazmap.service.refusals import Refusals, refusals
from hazmap.service.store.jobs import UNFINISHED, JobRecord, JobRecords, State
from hazmap.service.store.sites import SiteRecord, Store
from hazmap.text.language import Language

AT_ONCE = 2
MOST_WAITING = 50
"""The limit applies separately to users' jobs and to background jobs."""
KEPT_RESULTS = 5
KEPT_FAILURES = 20

_log = logging.getLogger(__name__)


@dataclass(eq=False)
class _Task:
    job: JobRecord
    document: Document
    in_background: bool
    process: WorkerProcess | None = None
    stage: str | None = None
    progress: float = 0.0
    gives_way: bool = False
    """True for a background job that was killed to make room for a user's job, and will start again."""


class Jobs:
    def __init__(self, store: Store, folder: Folder, results: Path) -> None:
        self.records = JobRecords(store.database)
        self._store, self._folder, self._results = store, folder, ResultFolders(results)
        self._lock = threading.RLock()
        self._tasks: dict[str, _Task] = {}
        """Those queued or running, oldest first."""
        self._threads: dict[_Task, threading.Thread] = {}
        self._closed = False
        self._recover()

    def start(
        self, site: SiteRecord, lang: Language, *, in_background: bool = False, report: Paper | None = None
    ) -> JobRecord:
        """Queue a study, unless the same one is under way or done. An invalid site is refused."""
        mark = fingerprint(site["document"], self._folder)
        try:
            expand_site(site_of(site["document"], self._folder))
        except InputError as error:
            raise without_line(error) from None
        with self._lock:
            same = [job for job in self.matching(site["id"], mark) if job.lang == lang and _serves(job)]
            # A job with a report has all the other files too.
            job = next((job for job in same if job.report == report), None if report or not same else same[0])
            if job is None:
                job = self._enqueue(site, lang, mark, in_background, report)
            elif job.id in self._tasks and not in_background:
                self._tasks[job.id].in_background = False
            self._dispatch()
            return self.records.get(job.id)

    def cancel(self, id_: str) -> JobRecord:
        with self._lock:
            if task := self._tasks.get(id_):
                self._end(task, "cancelled")
            return self.records.get(id_)

    def of_site(self, site: str) -> list[JobRecord]:
        """Return a site's jobs, newest first. A job is hidden while its result files are missing."""
        return [job for job in self.records.of_site(site) if job.state != "done" or self._results.has(job.id)]

    def matching(self, site: str, mark: str) -> list[JobRecord]:
        return [job for job in self.of_site(site) if job.fingerprint == mark]

    def unknown_results(self) -> list[str]:
        """Return the result folders that belong to no finished job of this store."""
        done = {job.id for job in self.records.in_state("done")}
        return [name for name in self._results.names() if name not in done]

    def present_fingerprint(self, site: str) -> str | None:
        """Return the fingerprint that a job must have to be current. A deleted or damaged site has none."""
        try:
            return fingerprint(self._store.get(site)["document"], self._folder)
        except InputError:
            return None

    def progress(self, job: JobRecord) -> tuple[str | None, float]:
        task = self._tasks.get(job.id) if job.state == "running" else None
        return (task.stage, task.progress) if task else (None, float(job.state == "done"))

    def result_folder(self, job_id: str) -> Path:
        if self.records.get(job_id).state != "done" or not self._results.has(job_id):
            raise refuse("not_found", what=f"results/{job_id}")
        return self._results.finished(job_id)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for task in list(self._tasks.values()):
                self._end(task, "interrupted", refusals(refuse("job_interrupted")))
            threads = list(self._threads.values())
        for thread in threads:
            thread.join()

    def _recover(self) -> None:
        for job in self.records.in_state(*UNFINISHED):
            self.records.set_state(job.id, "interrupted", refusals(refuse("job_interrupted")))
        self._results.remove_leftovers()

    def _enqueue(
        self, site: SiteRecord, lang: Language, mark: str, in_background: bool, report: Paper | None
    ) -> JobRecord:
        for task in list(self._tasks.values()):
            if task.in_background and task.job.site == site["id"] and task.job.fingerprint != mark:
                self._end(task, "interrupted", refusals(refuse("job_inputs_changed")))
        waiting = [task for task in self._tasks.values() if not task.process and task.in_background == in_background]
        if self._closed or len(waiting) >= MOST_WAITING:
            raise refuse("queue_full", most=MOST_WAITING)
        job = self.records.add(site, lang, mark, report)
        self._tasks[job.id] = _Task(job, site["document"], in_background)
        return job

    def _dispatch(self) -> None:
        """Start waiting jobs, users' first. Stop background jobs if users' jobs are still waiting."""
        waiting = sorted((task for task in self._tasks.values() if not task.process), key=lambda t: t.in_background)
        while waiting and len(self._threads) < AT_ONCE and not self._closed:
            self._launch(waiting.pop(0))
        leaving = sum(task.gives_way or task.job.id not in self._tasks for task in self._threads)
        wanted = sum(not task.in_background for task in waiting) - leaving
        for task in sorted(self._threads, key=lambda task: task.progress):
            if wanted > 0 and task.in_background and task.process and not task.gives_way:
                task.gives_way, wanted = True, wanted - 1
                task.process.kill()

    def _launch(self, task: _Task) -> None:
        self.records.set_state(task.job.id, "running")
        try:
            task.process = WorkerProcess("hazmap.service.jobs.worker")
        except OSError:
            _log.exception("A study's process could not start")
            self._end(task, "failed", refusals(refuse("job_crashed")))
            return
        self._threads[task] = threading.Thread(target=self._follow, args=(task, task.process), daemon=True)
        self._threads[task].start()

    def _follow(self, task: _Task, process: WorkerProcess) -> None:
        job, error = task.job, None
        try:
            error = self._await_study(task, process)
        except Exception:
            _log.exception("A study's process could not be followed")
            error = refusals(refuse("job_crashed"))
        with self._lock:
            del self._threads[task]
            try:
                self._settle(task, error)
                self._prune(job.site)
            finally:
                self._dispatch()

    def _await_study(self, task: _Task, process: WorkerProcess) -> Refusals | None:
        order = {
            "root": str(self._folder.base),
            "private": str(self._folder.private),
            "out": str(self._results.unfinished(task.job.id)),
            "document": task.document,
            "lang": task.job.lang,
            "paper": task.job.report,
        }
        error: Refusals | None = refusals(refuse("job_crashed"))
        for report in process.reports(order):
            if "stage" in report:
                task.stage, task.progress = report["stage"], report["progress"]
            else:
                error = report.get("error")
        return error

    def _settle(self, task: _Task, error: Refusals | None) -> None:
        job = task.job
        if error or job.id not in self._tasks:
            self._results.remove(job.id)
        if job.id not in self._tasks:
            return
        if error and task.gives_way:
            task.process, task.stage, task.progress, task.gives_way = None, None, 0.0, False
            self.records.set_state(job.id, "queued")
        elif fingerprint(task.document, self._folder) != job.fingerprint:
            # Part of the study may have read the old file, and part the new.
            self._results.remove(job.id)
            self._end(task, "interrupted", refusals(refuse("job_inputs_changed")))
        elif error:
            self._end(task, "failed", error)
        else:
            self._publish(task)

    def _publish(self, task: _Task) -> None:
        try:
            self._results.publish(task.job.id)
        except OSError as error:
            self._end(task, "failed", refusals(refuse("store_unwritable", reason=error.strerror)))
        else:
            self._end(task, "done")

    def _end(self, task: _Task, state: State, error: Refusals | None = None) -> None:
        if task.process:
            task.process.kill()
        self.records.set_state(task.job.id, state, error)
        del self._tasks[task.job.id]

    def _prune(self, site: str) -> None:
        mark, jobs = self.present_fingerprint(site), self.records.of_site(site)
        done = [job for job in jobs if job.state == "done"]
        failures = [job for job in jobs if not _serves(job)]
        old = [job.id for job in done[KEPT_RESULTS:] if job.fingerprint != mark]
        old += [job.id for job in failures[KEPT_FAILURES:]]
        for id_ in old:
            self._results.remove(id_)
        self.records.forget(old)


def _serves(job: JobRecord) -> bool:
    return job.state in (*UNFINISHED, "done")
