"""`hazmap report`, and what it prints."""

from pathlib import Path

from hazmap.cli.terminal import Terminal, progress_bar
from hazmap.export.report.files import with_plan, write_report
from hazmap.export.report.paper import Paper
from hazmap.export.sheet.files import compose_sheet, write_sheet
from hazmap.exposure.layer_cache import LayerCache
from hazmap.site.reading.loading import load_site
from hazmap.study.incident.situation import assess_situation
from hazmap.study.incident.wording import word_situation
from hazmap.study.pipeline import run
from hazmap.text.phrases import Phrases


def report_sheet(path: str, out: Path, scenario: str | None, scale: int | None, say: Phrases) -> None:
    """The sheet may cut its list of warnings, so all of them are printed."""
    site = load_site(path)
    situation = assess_situation(site, LayerCache(), scenario)
    summary = word_situation(situation, say.lang)
    files = write_sheet(compose_sheet(situation, summary, say, scale), site, out)
    terminal = Terminal(say)
    for warning in summary["warnings"]:
        terminal.warning(warning["message"])
    terminal.line(say("terminal.sheet", paths=files))


def report_site(path: str, out: Path, paper: Paper, scale: int | None, say: Phrases) -> None:
    site = with_plan(load_site(path))
    with progress_bar() as progress:
        result = run(site, lang=say.lang, progress=progress)
        if progress:
            progress(say("stage.report"), 0.95)
        files = write_report(result, out, paper, scale)
    terminal = Terminal(say)
    for warning in result.summary["warnings"]:
        terminal.warning(warning["message"])
    terminal.line(say("terminal.report", paths=files))
