"""`hazmap expand`, and what it prints."""

from pathlib import Path

import typer

from hazmap.export.site_file import expanded_yaml
from hazmap.export.writing import replace_files
from hazmap.inputs.errors import refuse
from hazmap.site.reading.loading import load_site
from hazmap.text.phrases import Phrases


def expand_site_file(path: str, out: Path | None, say: Phrases) -> None:
    text = expanded_yaml(load_site(path), say.lang, out and out.parent)
    if out is None:
        typer.echo(text, nl=False)
    elif out.exists():
        # The existing file may be the site itself, or an expansion that the user has since edited.
        raise refuse("file_exists", path=str(out))
    else:
        replace_files(out.parent, {out.name: text.encode()})
        typer.echo(say("terminal.expanded", path=out))
