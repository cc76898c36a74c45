"""`hazmap export`, and what it prints."""

from pathlib import Path

from hazmap.cli.terminal import Terminal, progress_bar
from hazmap.export.gis.files import Export, save
from hazmap.export.gis.gathering import findings_of
from hazmap.export.gis.layers import Written
from hazmap.inputs.errors import refuse
from hazmap.inputs.postgres import listed_address
from hazmap.site.reading.loading import load_site
from hazmap.study.pipeline import run
from hazmap.text.notices import merge_notices
from hazmap.text.phrases import Phrases


def export_site(
    path: str,
    formats: list[str],
    crs: str | None,
    out: Path,
    say: Phrases,
    postgis: str | None = None,
    schema: str | None = None,
) -> None:
    if schema is not None and postgis is None:
        raise refuse("postgres.schema_alone")
    site, tables = load_site(path), None
    export = Export(site, formats, crs) if formats or postgis is None else None
    if postgis is not None:
        if crs and not export:
            raise refuse("postgres.wgs84_only")
        # psycopg is an optional extra. `listed_address` reports its absence, so it comes before the import.
        address = listed_address(postgis.removeprefix("postgis:"))
        from hazmap.export.gis.postgis import PostgisExport

        tables = PostgisExport(site, address, schema := "public" if schema is None else schema)
    done = []
    with progress_bar() as progress:
        findings = findings_of(run(site, lang=say.lang, progress=progress))
        if progress:
            progress(say("stage.writing"), 0.95)
        written = export.written(findings) if export else Written()
        if export:
            done.append(say("terminal.exported", count=len(save(written, out, site)), path=out))
        if tables:
            rows, removed = tables.write(findings)
            done.append(say("postgres.exported", name=postgis, schema=schema, written=rows, removed=removed))
    terminal = Terminal(say)
    for warning in dict.fromkeys([*findings.warnings, *(text for _, text in merge_notices(written.notices, say.lang))]):
        terminal.warning(warning)
    for line in done:
        terminal.line(line)
