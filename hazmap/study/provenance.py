"""The versions and input checksums behind a result."""

import platform
from collections.abc import Iterable
from pathlib import PurePosixPath

import numpy as np
import pyproj
import shapely

from hazmap.exposure.layer_cache import LayerCache
from hazmap.inputs.files import InputFile, PostgisInput
from hazmap.site.origin import Origin
from hazmap.study.summary.layout import InputRow
from hazmap.version import __version__


def versions() -> dict[str, str]:
    return {
        "hazmap": __version__,
        "python": platform.python_version(),
        "numpy": np.__version__,
        "geos": shapely.geos_version_string,
        "proj": pyproj.proj_version_str,
    }


def checksums(origin: Origin, files: Iterable[InputFile], cache: LayerCache) -> list[InputRow]:
    rows = [InputRow(path=PurePosixPath((origin.file or "site").replace("\\", "/")).name, sha256=origin.sha256)]
    for file in dict.fromkeys([*(table.file for table in origin.tables), *files]):
        if isinstance(file, PostgisInput):
            rows.append(InputRow(path=file.full_name, sha256=file.sha256))
            continue
        for path, digest in cache.checksums(file).items():
            name = file.name.removesuffix(file.path.suffix) + path.name.removeprefix(file.path.stem)
            rows.append(InputRow(path=name, sha256=digest))
    return rows
