"""Writing a layer through GDAL, which needs real files for the formats that have several."""

import tempfile
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import pyogrio.raw
import shapely
from pyogrio.errors import CRSError, DataLayerError, DataSourceError
from pyproj import CRS

from hazmap.export.gis.layers import Layer, Value
from hazmap.export.gis.projecting import crs_title
from hazmap.inputs.errors import refuse
from hazmap.text.catalogue import say


@contextmanager
def scratch_folder() -> Iterator[Path]:
    try:
        with tempfile.TemporaryDirectory(prefix="hazmap-", ignore_cleanup_errors=True) as folder:
            yield Path(folder)
    except (OSError, DataSourceError, DataLayerError) as error:
        raise refuse("cannot_write", path=tempfile.gettempdir(), reason=str(error)[:200]) from None


def write_layer(
    path: Path, layer: Layer, columns: Mapping[str, list[Value]], texts: Collection[str], crs: CRS, /, **options: Any
) -> None:
    """Columns that are not among `texts` hold numbers."""
    arrays = [np.array(values, dtype=object if name in texts else float) for name, values in columns.items()]
    shapes = shapely.to_wkb(np.array([None if item.shape.is_empty else item.shape for item in layer.items], object))
    options = {"geometry_type": layer.kind, "promote_to_multi": layer.kind != "Point"} | options
    with warnings.catch_warnings():
        # A DBF drops the last of 15 decimals of a large area, and GDAL calls that a failure.
        warnings.filterwarnings("ignore", "Value .* not successfully written")
        # The system that the file states is checked afterwards.
        warnings.filterwarnings("ignore", "No translation from .* to MapInfo")
        try:
            pyogrio.raw.write(str(path), shapes, arrays, list(columns), crs=crs.to_wkt(), **options)
        except CRSError:
            raise refuse("format_lacks_crs", format=say(f"format.{path.suffix[1:]}"), crs=crs_title(crs)) from None


def stated_crs(path: Path) -> str | None:
    stated: str | None = pyogrio.read_info(str(path), layer=0)["crs"]
    return stated


def files_in(folder: Path) -> dict[str, bytes | None]:
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}


def cut_text(text: str, encoding: str, most_bytes: int = 254) -> str:
    """Shorten a text to a number of bytes without splitting a character.

    >>> cut_text("Яма", "utf-8", 5)
    'Ям'
    """
    return text.encode(encoding)[:most_bytes].decode(encoding, "ignore")
