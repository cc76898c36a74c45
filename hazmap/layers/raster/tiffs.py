"""Opening a TIFF so that GDAL reads it and its true sidecars, and nothing else."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import rasterio
from rasterio._err import CPLE_BaseError
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.formats import TIFF_MARKS, damaged
from hazmap.layers.limits import require_within
from hazmap.layers.raster.grids import as_tiff

# GDAL's default, a twentieth of the machine's memory, would fill up with blocks that are read only once.
_GDAL_CACHE_BYTES = 64 * 2**20
_ERDAS_MARK = b"EHFA_HEADER_TAG\0"
_LARGEST_AUX_BYTES = 16_000_000


@contextmanager
def opened_tiff(given: InputFile) -> Iterator[rasterio.DatasetReader]:
    given.require_file()
    given.watch()
    # Opened for each read: a handle kept open would lock the file on Windows.
    try:
        with rasterio.Env(GDAL_CACHEMAX=_GDAL_CACHE_BYTES), as_tiff(given) as file, warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            # GDAL gives a sidecar to whichever driver claims it, and a VRT's name may spell out its content.
            if "<" in str(file.path):
                raise refuse("layer_names_file", "path", path=file.name)
            companions = file.with_companions()[1:]
            for companion in companions:
                _require_true_to_name(companion, file)
            for companion in companions:
                if companion.suffix.lower() in (".ovr", ".msk"):
                    with rasterio.open(companion, driver="GTiff") as sidecar:
                        _require_self_contained(sidecar, file)
            with rasterio.open(file.path, driver="GTiff") as dataset:
                _require_self_contained(dataset, file)
                yield dataset
    except (RasterioError, CPLE_BaseError, CRSError, UnicodeError, OSError) as error:
        raise damaged(given, error) from None


def is_georeferenced(dataset: rasterio.DatasetReader) -> bool:
    transform = dataset.transform
    return not (transform.is_identity or transform.is_degenerate) and bool(np.isfinite(transform[:6]).all())


def _require_true_to_name(companion: Path, file: InputFile) -> None:
    suffix = companion.suffix.lower()
    if suffix not in (".ovr", ".msk", ".aux"):
        return
    with companion.open("rb") as stream:
        content = stream.read(_LARGEST_AUX_BYTES if suffix == ".aux" else 4)
    climbs = b"../" in content or b"..\\" in content
    if climbs or not content.startswith(_ERDAS_MARK if suffix == ".aux" else TIFF_MARKS):
        raise refuse("bad_companion", "path", path=file.name, companion=companion.name)


def _require_self_contained(dataset: rasterio.DatasetReader, file: InputFile) -> None:
    if dataset.get_tag_item("OVERVIEW_FILE", "OVERVIEWS"):
        raise refuse("layer_names_file", "path", path=file.name)
    if not dataset.count or dataset.dtypes[0].startswith("complex"):
        raise refuse("unknown_format", "path", path=file.name)
    require_within("cells", dataset.width * dataset.height, file.name)
    rows, columns = dataset.block_shapes[0]
    bands = dataset.count if dataset.interleaving and dataset.interleaving.name == "pixel" else 1
    require_within("block_mb", rows * columns * bands * np.dtype(dataset.dtypes[0]).itemsize / 1e6, file.name)
