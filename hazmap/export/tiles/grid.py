"""The XYZ grid in Web Mercator. The world is a unit square, with y running south."""

import io
from dataclasses import dataclass
from functools import cache

import numpy as np
from PIL import Image

from hazmap.arrays import FloatArray
from hazmap.inputs.errors import refuse
from hazmap.layers.raster.mbtiles import DEEPEST_ZOOM, TileImage

PIXELS = 256
_HIGHEST_LATITUDE = 89.9


@dataclass(frozen=True)
class Tile:
    z: int
    x: int
    y: int

    def __post_init__(self) -> None:
        if not (0 <= self.z <= DEEPEST_ZOOM and 0 <= self.x < 2**self.z and 0 <= self.y < 2**self.z):
            raise refuse("no_tile", z=self.z, x=self.x, y=self.y, deepest=DEEPEST_ZOOM)

    @property
    def world_pixels(self) -> float:
        return PIXELS * 2.0**self.z

    def lonlat(self, right: FloatArray, down: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Place points given in pixels from the tile's top left corner."""
        x, y = (self.x * PIXELS + right) / self.world_pixels, (self.y * PIXELS + down) / self.world_pixels
        return x * 360 - 180, np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * y))))


def to_world(lon: FloatArray, lat: FloatArray) -> FloatArray:
    """Project onto the unit square.

    >>> to_world(np.array([90.0]), np.array([0.0])).tolist()
    [[0.75, 0.5]]
    """
    north = np.arcsinh(np.tan(np.radians(np.clip(lat, -_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))))
    return np.column_stack([lon / 360 + 0.5, 0.5 - north / (2 * np.pi)])


def as_png(image: Image.Image) -> TileImage:
    """Encode a tile. One drawn larger is averaged down, which smooths its edges."""
    png = io.BytesIO()
    image.resize((PIXELS, PIXELS), Image.Resampling.BOX).save(png, "PNG", compress_level=3)
    return TileImage(png.getvalue(), "image/png")


@cache
def blank() -> TileImage:
    return as_png(Image.new("RGBA", (PIXELS, PIXELS)))
