"""Rasters as they are downloaded, zipped or as ESRI ASCII grids, each turned once into a temporary GeoTIFF."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain
from pathlib import Path

import numpy as np
import rasterio
from rasterio.crs import CRS
from rasterio.transform import Affine

from hazmap.geo.crs import require_no_paths
from hazmap.inputs.decoding import detect_encoding
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.formats import RASTER_SUFFIXES, TIFF_MARKS, damaged, detect_format
from hazmap.layers.limits import require_within
from hazmap.layers.opening.parts import Parts, loose_copies, prj_bytes, zipped_copies, zipped_layers
from hazmap.text.catalogue import first_few

_MOST_KEPT = 8


@contextmanager
def as_tiff(file: InputFile) -> Iterator[InputFile]:
    if _head(file.path).startswith(TIFF_MARKS) or detect_format(file) != "geotiff":
        yield file
    else:
        # The folder lasts while the cache or a reader holds it.
        folder = _converted(file, file.signature())
        yield InputFile(Path(folder.name, "layer.tif"), file.name)


def raster_names(file: InputFile) -> list[str]:
    """Return the file's own name, after that of the raster inside it if it is a zip."""
    return [*(zipped_layers(file, RASTER_SUFFIXES) if _is_zip(file) else ()), file.path.name]


def _head(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(256)


def _is_zip(file: InputFile) -> bool:
    return _head(file.path).startswith(b"PK")


@lru_cache(maxsize=_MOST_KEPT)
def _converted(file: InputFile, signature: object) -> "tempfile.TemporaryDirectory[str]":
    if _is_zip(file):
        if len(found := zipped_layers(file, RASTER_SUFFIXES)) != 1:
            raise refuse("rasters_in_zip", "path", path=file.name, names=first_few(found) or "—")
        (member,) = found.values()
        main = member.suffix.lower()
        source = zipped_copies(file, member, (main, ".prj", ".tfw"))
    else:
        main, source = ".asc", loose_copies(file, ".asc", (".prj",))
    folder = tempfile.TemporaryDirectory(prefix="hazmap-", ignore_cleanup_errors=True)
    try:
        with source as copies:
            if main == ".asc":
                _convert_ascii(file, copies, Path(folder.name, "layer.tif"))
            else:
                for suffix, copy in copies.items():
                    shutil.move(copy, Path(folder.name, "layer.tif" if suffix == main else copy.name))
    except BaseException:
        folder.cleanup()
        raise
    return folder


def _convert_ascii(file: InputFile, copies: Parts, target: Path) -> None:
    """Parsed here, since GDAL takes a word among the numbers for 0."""
    try:
        with copies[".asc"].open(encoding=detect_encoding(_head(copies[".asc"]))) as stream:
            lines = (words for line in stream if (words := line.replace(",", ".").split()))
            header: dict[str, float] = {}
            while (words := next(lines))[0][0].isalpha() and words[0].lower() != "nan":
                header[words[0].lower()] = float(words[1])
            width, height = int(header["ncols"]), int(header["nrows"])
            require_within("unpacked_mb", width * height * 8 / 1e6, file.name)
            layout = {"width": width, "height": height, "count": 1, "dtype": "float64", "sparse_ok": True}
            place = {"transform": _transform(header), "crs": _crs(copies), "nodata": header.get("nodata_value")}
            with rasterio.open(target, "w", driver="GTiff", compress="deflate", zlevel=1, **layout, **place) as tiff:
                row = 0
                held: list[str] = []
                for more in chain([words], lines):
                    held += more
                    if (whole := len(held) // width) and row + whole <= height:
                        values = np.array(held[: whole * width], dtype=np.float64).reshape(whole, width)
                        tiff.write(values, 1, window=((row, row + whole), (0, width)))
                        row, held = row + whole, held[whole * width :]
    except InputError:
        raise
    except (ValueError, LookupError, StopIteration, OverflowError) as error:
        raise damaged(file, error) from None
    if row != height or held:
        raise refuse("grid_size", "path", path=file.name, found=row * width + len(held), stated=width * height)


def _transform(header: dict[str, float]) -> Affine:
    dx, dy = (header[key] if key in header else header["cellsize"] for key in ("dx", "dy"))
    west = header["xllcenter"] - dx / 2 if "xllcenter" in header else header["xllcorner"]
    south = header["yllcenter"] - dy / 2 if "yllcenter" in header else header["yllcorner"]
    return Affine(dx, 0, west, 0, -dy, south + dy * header["nrows"])


def _crs(copies: Parts) -> CRS | None:
    """Read the CRS. ArcInfo's old notation gives None, so that the user is asked for `crs`."""
    if ".prj" not in copies or "[" not in (text := prj_bytes(copies).decode()):
        return None
    require_no_paths(text)
    return CRS.from_wkt(text)
