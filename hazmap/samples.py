"""The sample sites and the invented town that they stand in."""

import shutil
from functools import cache
from pathlib import Path

from hazmap.inputs.errors import refuse

_FOLDERS = ("sample_sites", "layers")


def samples_root() -> Path:
    """Return the folder that holds the samples: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).parent
    return package / "bundled" if (package / "bundled").is_dir() else package.parent


def is_sample_layer(path: Path) -> bool:
    """Tell a layer of the invented town by its bytes, whatever it has been renamed to and wherever it was copied."""
    if not path.is_file():
        return False
    return any(path.read_bytes() == own.read_bytes() for own in _layers_by_size().get(path.stat().st_size, ()))


@cache
def _layers_by_size() -> dict[int, list[Path]]:
    found: dict[int, list[Path]] = {}
    for path in (samples_root() / "layers").glob("*"):
        found.setdefault(path.stat().st_size, []).append(path)
    return found


def copy_samples(target: Path) -> None:
    """Copy the samples out. A file that the user has changed stops the copy before it starts."""
    root = samples_root()
    originals = [path for folder in _FOLDERS for path in sorted((root / folder).iterdir()) if path.is_file()]
    copies = {original: target / original.relative_to(root) for original in originals}
    try:
        for original, copy in copies.items():
            if copy.exists() and copy.read_bytes() != original.read_bytes():
                raise refuse("would_overwrite", path=str(copy))
        for original, copy in copies.items():
            if not copy.exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(original, copy)
    except OSError as error:
        raise refuse("cannot_write", path=str(error.filename or target), reason=error.strerror) from None
