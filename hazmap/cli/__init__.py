"""The `hazmap` command. Each command imports its own module when it runs, so that `--help` is instant."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from hazmap.inputs.errors import InputError, refuse
from hazmap.text.catalogue import Message
from hazmap.text.language import system_language
from hazmap.text.phrases import Phrases
from hazmap.version import __version__

_help = Phrases(system_language())
app = typer.Typer(help=_help("help.main"), no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


class Lang(StrEnum):
    en = "en"
    ru = "ru"


class PaperSize(StrEnum):
    a4 = "a4"
    a3 = "a3"


class ReportKind(StrEnum):
    plan = "plan"
    sheet = "sheet"


SiteArgument = Annotated[str, typer.Argument(help=_help("help.site"), show_default=False)]
OutOption = Annotated[Path, typer.Option(help=_help("help.out"))]
LangOption = Annotated[Lang | None, typer.Option(help=_help("help.lang"), case_sensitive=False, show_default=False)]


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows code page lacks some characters. Print a question mark for them rather than crash.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # On Windows, "site[1].yaml" would be taken for a pattern, and site1.yaml run in its place.
    app(windows_expand_args=False)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"hazmap {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help=_help("help.version"), callback=_show_version)] = False,
    lang: LangOption = None,
) -> None:
    context.obj = lang


@contextmanager
def _speaking(context: typer.Context, lang: Lang | None) -> Iterator[Phrases]:
    """Yield the chosen language's phrases, and turn bad input into one message and exit code 2."""
    chosen = lang or context.obj
    say = Phrases(system_language() if chosen is None else "ru" if chosen is Lang.ru else "en")
    try:
        yield say
    except InputError as error:
        typer.echo(f"{say('terminal.error')}: {error.text(say.lang)}", err=True)
        raise typer.Exit(2) from None


@app.command(help=_help("help.run"))
def run(
    context: typer.Context,
    site: SiteArgument,
    out: OutOption = Path("out"),
    charts: Annotated[bool, typer.Option("--charts", help=_help("help.charts"))] = False,
    compare_editions: Annotated[bool, typer.Option("--compare-editions", help=_help("help.compare_editions"))] = False,
    lang: LangOption = None,
) -> None:
    with _speaking(context, lang) as say:
        from hazmap.cli.running import run_site

        run_site(site, out, charts, compare_editions, say)


@app.command(help=_help("help.report"))
def report(
    context: typer.Context,
    site: SiteArgument,
    out: OutOption = Path("out"),
    kind: Annotated[ReportKind, typer.Option(help=_help("help.report_kind"), case_sensitive=False)] = ReportKind.plan,
    scenario: Annotated[str | None, typer.Option(help=_help("help.sheet_scenario"), metavar="ID")] = None,
    paper: Annotated[PaperSize, typer.Option(help=_help("help.paper"), case_sensitive=False)] = PaperSize.a4,
    scale: Annotated[
        int | None, typer.Option(help=_help("help.scale"), min=100, max=5_000_000, show_default=False)
    ] = None,
    lang: LangOption = None,
) -> None:
    with _speaking(context, lang) as say:
        if kind is ReportKind.sheet and paper is not PaperSize.a4:
            raise refuse("incident.sheet_is_a4")
        if kind is ReportKind.plan and scenario is not None:
            raise refuse("incident.scenario_needs_sheet")
        from hazmap.cli.reporting import report_sheet, report_site

        if kind is ReportKind.sheet:
            report_sheet(site, out, scenario, scale, say)
        else:
            report_site(site, out, "a3" if paper is PaperSize.a3 else "a4", scale, say)


@app.command(help=_help("help.export"))
def export(
    context: typer.Context,
    site: SiteArgument,
    formats: Annotated[
        list[str] | None, typer.Option("--format", help=_help("help.formats"), show_default=False)
    ] = None,
    crs: Annotated[str | None, typer.Option(help=_help("help.export_crs"), show_default=False)] = None,
    postgis: Annotated[str | None, typer.Option(help=_help("help.postgis"), metavar="NAME")] = None,
    schema: Annotated[str | None, typer.Option(help=_help("help.schema"), show_default=False)] = None,
    out: OutOption = Path("out"),
    lang: LangOption = None,
) -> None:
    with _speaking(context, lang) as say:
        from hazmap.cli.exporting import export_site

        export_site(site, formats or [], crs, out, say, postgis, schema)


@app.command(help=_help("help.inspect"))
def inspect(
    context: typer.Context,
    file: Annotated[str, typer.Argument(show_default=False)],
    layer: Annotated[str | None, typer.Option(help=_help("help.layer"), show_default=False)] = None,
    field: Annotated[str | None, typer.Option(help=_help("help.people_field"), show_default=False)] = None,
    crs: Annotated[str | None, typer.Option(help=_help("help.layer_crs"), show_default=False)] = None,
    encoding: Annotated[str | None, typer.Option(help=_help("help.encoding"), show_default=False)] = None,
    lang: LangOption = None,
) -> None:
    with _speaking(context, lang) as say:
        from hazmap.cli.inspecting import inspect_file

        keys = {"layer": layer, "field": field, "crs": crs, "encoding": encoding}
        inspect_file(file, {key: value for key, value in keys.items() if value}, say)


@app.command(help=_help("help.batch"))
def batch(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(help=_help("help.batch_folder"), show_default=False)],
    out: OutOption = Path("out"),
    workers: Annotated[
        int | None, typer.Option(help=_help("help.workers"), min=0, max=1024, show_default=False)
    ] = None,
    scheduler: Annotated[str | None, typer.Option(help=_help("help.scheduler"), show_default=False)] = None,
    lang: LangOption = None,
) -> None:
    with _speaking(context, lang) as say:
        # Set before NumPy loads. With one thread, as on the workers, sums are added in the same order and agree.
        for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
            os.environ.setdefault(name, "1")
        from hazmap.cli.batching import batch_sites

        raise typer.Exit(batch_sites(folder, out, workers, scheduler, say))


@app.command(help=_help("help.compare"))
def compare(
    context: typer.Context,
    a: Annotated[str, typer.Argument(help=_help("help.variant_a"), show_default=False)],
    b: Annotated[str, typer.Argument(help=_help("help.variant_b"), show_default=False)],
    out: OutOption = Path("out"),
    lang: LangOption = None,
) -> None:
    with _speaking(context, lang) as say:
        from hazmap.cli.comparing import compare_sites

        compare_sites(a, b, out, say)


@app.command(help=_help("help.expand"))
def expand(
    context: typer.Context,
    site: SiteArgument,
    out: Annotated[Path | None, typer.Option(help=_help("help.expanded"), show_default=False)] = None,
    lang: LangOption = None,
) -> None:
    with _speaking(context, lang) as say:
        from hazmap.cli.expanding import expand_site_file

        expand_site_file(site, out, say)


@app.command(help=_help("help.town.command"))
def town(
    context: typer.Context,
    file: Annotated[str, typer.Argument(help=_help("help.town.file"), show_default=False)],
    name: Annotated[str | None, typer.Option(help=_help("help.town.name"), show_default=False)] = None,
    box: Annotated[str | None, typer.Option(help=_help("help.town.box"), metavar="W,S,E,N")] = None,
    people: Annotated[str | None, typer.Option(help=_help("help.town.people"), metavar="N")] = None,
    out: Annotated[Path | None, typer.Option(help=_help("help.town.out"), show_default=False)] = None,
    listing: Annotated[bool, typer.Option("--list", help=_help("help.town.list"))] = False,
    house: Annotated[str | None, typer.Option(help=_help("help.town.house"), show_default=False)] = None,
    residents: Annotated[str | None, typer.Option(help=_help("help.town.residents"), metavar="N")] = None,
    replace: Annotated[str | None, typer.Option(help=_help("help.town.replace"), metavar="LAYER=FILE")] = None,
    field: Annotated[list[str] | None, typer.Option(help=_help("help.town.field"), metavar="FIELD=COLUMN")] = None,
    lang: LangOption = None,
) -> None:
    with _speaking(context, lang) as say:
        from hazmap.cli.towns import TownOptions, town_command

        town_command(file, TownOptions(out, name, box, people, listing, house, residents, replace, field), say)


@app.command(help=_help("help.init"))
def init(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(help=_help("help.folder"), show_default=False)],
    lang: LangOption = None,
) -> None:
    with _speaking(context, lang) as say:
        from hazmap.samples import copy_samples

        copy_samples(folder)
        site = folder / "sample_sites" / "cold_store.yaml"
        typer.echo(say("terminal.copied", folder=folder, site=f'"{site}"' if " " in str(site) else site))


@app.command(help=_help("help.serve"))
def serve(
    context: typer.Context,
    workspace: Annotated[Path, typer.Option(help=_help("help.workspace"))] = Path("hazmap-workspace"),
    host: Annotated[str, typer.Option(help=_help("help.host"))] = "127.0.0.1",
    port: Annotated[int, typer.Option(help=_help("help.port"), min=0, max=65_535)] = 8000,
    allow_host: Annotated[list[str] | None, typer.Option(help=_help("help.allow_host"), show_default=False)] = None,
    token: Annotated[str | None, typer.Option(help=_help("help.token"), envvar="HAZMAP_TOKEN")] = None,
    read_token: Annotated[str | None, typer.Option(help=_help("help.read_token"), envvar="HAZMAP_READ_TOKEN")] = None,
    database: Annotated[
        str | None, typer.Option(help=_help("help.database"), envvar="HAZMAP_DATABASE", metavar="URL")
    ] = None,
    lang: LangOption = None,
) -> None:
    with _speaking(context, lang) as say:
        from hazmap.service.server import serve_forever

        def announce(message: Message) -> None:
            typer.echo(message.text(say.lang))

        serve_forever(workspace, host, port, say.lang, announce, allow_host or (), token, read_token, database)
