"""A GeoTIFF whose values are colours: an aerial photo or a scanned plan."""

import numpy as np
import rasterio
from numpy.typing import NDArray
from rasterio.enums import ColorInterp, Resampling

from hazmap.inputs.files import InputFile
from hazmap.layers.raster.geotiff import Raster, Window
from hazmap.layers.raster.tiffs import opened_tiff

_RGB = (ColorInterp.red, ColorInterp.green, ColorInterp.blue)


def is_picture(file: InputFile) -> bool:
    with opened_tiff(file) as dataset:
        is_rgb = set(_RGB) <= set(dataset.colorinterp) and dataset.dtypes[0] in ("uint8", "uint16")
        return bool(is_rgb or dataset.colorinterp[0] == ColorInterp.palette)


def read_colours(raster: Raster, window: Window, shape: tuple[int, int]) -> NDArray[np.uint8]:
    """Return red, green, blue and opacity along the last axis."""
    where = {"window": ((window.top, window.bottom), (window.left, window.right)), "out_shape": shape}
    with opened_tiff(raster.file) as dataset:
        if dataset.colorinterp[0] == ColorInterp.palette:
            colours = _palette(dataset)[dataset.read(1, **where)]
        else:
            bands = [dataset.colorinterp.index(colour) + 1 for colour in _RGB]
            planes = [dataset.read(band, resampling=Resampling.nearest, **where) for band in bands]
            shift = 8 * (planes[0].itemsize - 1)
            colours = np.dstack([*(plane >> shift for plane in planes), np.full(shape, 255)]).astype(np.uint8)
        # A pixel is missing only where every band is: pure red has two bands at a nodata of 0.
        shown = np.max([dataset.read_masks(band, **where) for band in dataset.indexes[:3]], axis=0)
    colours[..., 3] = np.minimum(colours[..., 3], shown)
    return np.asarray(colours)


def _palette(dataset: rasterio.DatasetReader) -> NDArray[np.uint8]:
    entries = dataset.colormap(1)
    palette = np.zeros((2**16, 4), dtype=np.uint8)
    palette[list(entries)] = list(entries.values())
    return palette
