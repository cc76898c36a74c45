"""`hazmap batch`, and what it prints."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from hazmap.batch.region import run_region
from hazmap.batch.totals import RegionSummary, sites_by_weather
from hazmap.batch.workers import has_dask, on_dask, serially
from hazmap.cli.terminal import Terminal, progress_bar
from hazmap.inputs.errors import refuse
from hazmap.text.phrases import Phrases

_LINES_PER_STAGE = 20


def batch_sites(folder: Path, out: Path, workers: int | None, scheduler: str | None, say: Phrases) -> int:
    """Return the exit code: 1 if any site failed."""
    terminal = Terminal(say)
    if scheduler and workers is not None:
        raise refuse("workers_with_scheduler")
    if workers != 0 and not has_dask():
        if scheduler:
            raise refuse("scheduler_needs_dask")
        terminal.line(say("batch.no_dask"))
        workers = 0
    place = nullcontext(serially) if workers == 0 else on_dask(workers, scheduler)
    try:
        with place as runner, _progress(say) as progress:
            summary = run_region(folder, out, say.lang, runner, progress)
    except KeyboardInterrupt:
        terminal.line(say("batch.stopped"))
        return 130
    _print_region(terminal, summary)
    terminal.line(say("terminal.written", path=out / "map.html"))
    return 0 if summary["complete"] else 1


@contextmanager
def _progress(say: Phrases) -> Iterator[Callable[[str, int, int], None]]:
    """Show a bar on a terminal, and a line now and then in a log."""
    shown: dict[str, int] = {}
    with progress_bar() as bar:

        def report(stage: str, done: int, total: int) -> None:
            text, share = say(f"batch.stage.{stage}", done=done, total=total), done / total if total else 1.0
            if stage not in shown and done:
                print(say("batch.resumed", count=done), file=sys.stderr)
            step = int(share * _LINES_PER_STAGE)
            if bar:
                bar(text, share)
            elif step != shown.get(stage):
                print(text, file=sys.stderr, flush=True)
            shown[stage] = step

        yield report


def _print_region(terminal: Terminal, summary: RegionSummary) -> None:
    say = terminal.say
    columns = ("site", "name", "collective_per_year", "people_in_zones")
    rows = [
        [row["site"], row["name"], terminal.rate(row["collective_per_year"]), say.people(row["people_in_zones"])]
        for row in summary["ranking"]
    ]
    terminal.table([say(f"batch.column.{column}") for column in columns], rows, words=2)
    terminal.line(say("batch.joined", count=len(rows)))
    if weathers := sites_by_weather([row["weather"] for row in summary["ranking"]]).text(say.lang):
        terminal.line(f"{say('batch.column.weather')}: {weathers}")
    terminal.line(f"{say('batch.column.collective_per_year')}: {terminal.rate(summary['risk']['collective_per_year'])}")
    terminal.line(f"{say('batch.column.people_in_zones')}: {say.people(summary['people'].get('zones'))}")
    for warning in summary["warnings"]:
        terminal.warning(warning["message"])
    for failure in summary["failed_sites"]:
        terminal.line(f"{failure['site']}: {failure['reason']}", lead=f"{say('terminal.error')}: ")
