"""A batch, in order: run the sites that need it, join them cluster by cluster, and write the region."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from hazmap.batch import clusters
from hazmap.batch.files import write_region
from hazmap.batch.joining import Counted, Raster, join_isolines, join_raster, join_zones
from hazmap.batch.layers import district_layers
from hazmap.batch.records import Batch, Record, current_records, forget_others, program_digest, require_unchanged
from hazmap.batch.sites import run_site
from hazmap.batch.totals import FailedSite, RegionSummary, summarise
from hazmap.batch.workers import Failure, Runner, Task
from hazmap.inputs.errors import refuse
from hazmap.text.catalogue import say
from hazmap.text.language import Language

Progress = Callable[[str, int, int], None]
"""Is told the stage, "sites" or "joining", the tasks done, and their number."""


def run_region(folder: Path, out: Path, lang: Language, runner: Runner, progress: Progress) -> RegionSummary:
    names = _site_files(folder)
    batch = Batch(folder.resolve(), out.resolve(), lang, program_digest())
    if batch.out == batch.folder:
        raise refuse("batch_into_itself", path=str(out))

    def perform(stage: str, tasks: Sequence[Task], done: int = 0) -> list[Any]:
        answers = {}
        progress(stage, done, done + len(tasks))
        for index, answer in runner(tasks, lang):
            answers[index] = answer
            progress(stage, done + len(answers), done + len(tasks))
        # In the order given, so that no sum depends on which worker finished first.
        return [answers[index] for index in range(len(tasks))]

    with _alone_in(batch.out):
        found: dict[str, Record | Failure] = {**current_records(batch, names)}
        due = [name for name in names if name not in found]
        found |= zip(due, perform("sites", [partial(run_site, batch, name) for name in due], len(found)), strict=True)
        records = [record for name in names if isinstance(record := found[name], Record)]
        failed = [_failed(batch, name, why) for name in due if isinstance(why := found[name], Failure)]

        require_unchanged(records)
        jobs = _joins(batch, records, [row["site"] for row in failed])
        answers = perform("joining", [task for _, task in jobs])
        # The join has read the layers again, to count the people of each cluster.
        require_unchanged(records)
        unjoined = {
            record.site: say("batch.not_joined", reason=answer.reason).text(lang)
            for (members, _), answer in zip(jobs, answers, strict=True)
            if isinstance(answer, Failure)
            for record in members
        }
        failed += [FailedSite(site=site, reason=reason) for site, reason in sorted(unjoined.items())]
        counts = [answer for answer in answers if isinstance(answer, Counted)]
        summary = summarise(records, counts, [answer for answer in answers if isinstance(answer, Raster)], failed, lang)
        write_region(batch, summary, records, counts)
        forget_others(batch, (record.site for record in records))
    return summary


def _failed(batch: Batch, name: str, why: Failure) -> FailedSite:
    """Leave out the file's path: the map goes to others, who have no use for its maker's folders."""
    return FailedSite(site=name, reason=re.sub(f"^{re.escape(str(batch.folder / name))}[,:] ", "", why.reason))


def _joins(batch: Batch, records: list[Record], failed: list[str]) -> list[tuple[list[Record], Task]]:
    """Return the tasks with their sites, the largest clusters first, so that none is left to run alone at the end."""
    districts, jobs = district_layers(records), list[tuple[list[Record], Task]]()
    for members in clusters.by_risk(records):
        jobs.append((members, partial(join_isolines, batch, members, districts)))
        jobs.append((members, partial(join_raster, batch, members, failed)))
    jobs += [(members, partial(join_zones, batch, members, districts)) for members in clusters.by_zones(records)]
    return sorted(jobs, key=lambda job: -len(job[0]))


def _site_files(folder: Path) -> list[str]:
    try:
        paths = [path for path in folder.iterdir() if path.suffix.lower() in (".yaml", ".yml", ".json")]
    except OSError as error:
        raise refuse("no_batch_folder", path=str(folder), reason=error.strerror) from None
    if not (names := sorted(path.name for path in paths if not (path.name.startswith(".") or path.is_dir()))):
        raise refuse("no_sites_in_folder", path=str(folder))
    return names


@contextmanager
def _alone_in(out: Path) -> Iterator[None]:
    lock = FileLock(out / ".batch.lock", timeout=0)
    try:
        out.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise refuse("batch_running", path=str(out)) from None
    except OSError as error:
        raise refuse("cannot_write", path=str(out), reason=error.strerror) from None
    try:
        yield
    finally:
        lock.release()
