"""The check that no output takes the place of an input."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from hazmap.export.site_file import named_paths
from hazmap.inputs.errors import InputError, refuse
from hazmap.site.schema import Site


def spare_inputs(site: Site, folder: Path, names: Iterable[str]) -> None:
    """Refuse to replace the site's own file or any that it names, whether or not this study has read it."""
    if not (present := [path for name in names if (path := folder / name).exists()]):
        return
    inputs = [path for path in _inputs(site) if path.exists()]
    for path in present:
        if any(map(path.samefile, inputs)):
            raise refuse("would_overwrite_input", path=str(path))


def _inputs(site: Site) -> Iterator[Path]:
    origin = site.origin
    yield from map(Path, filter(None, [origin.file]))
    yield from (table.file.path for table in origin.tables)
    for typed in set(named_paths(site.model_dump(mode="json", warnings=False)).values()):
        with suppress(InputError):
            yield from origin.folder.open(typed).with_companions()
