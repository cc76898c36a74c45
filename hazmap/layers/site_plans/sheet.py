"""A site plan as a picture that a browser can show, with whatever its file says of its place."""

import io
from dataclasses import dataclass

from PIL import Image

from hazmap.text.notices import Notice

LONGEST_SIDE_PX = 4096
_LARGEST_PNG_BYTES = 3_000_000

Coefficients = tuple[float, ...]
"""An affine a…f: x = a·u + b·v + c, y = d·u + e·v + f."""


@dataclass(frozen=True, eq=False)
class Sheet:
    content: bytes
    media_type: str
    to_pixel: Coefficients
    """From fractions of the picture, right and down, to the plan's own units: pixels, PDF points or a DXF's x and y."""
    pages: int = 1
    to_map: Coefficients | None = None
    """From the same fractions to the coordinates that the file itself gives."""
    crs: str | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def width(self) -> float:
        return self.to_pixel[0]

    @property
    def height(self) -> float:
        return abs(self.to_pixel[4])

    @property
    def is_drawing(self) -> bool:
        """Whether its own y runs upwards."""
        return self.to_pixel[4] < 0

    def image(self) -> Image.Image:
        return Image.open(io.BytesIO(self.content)).convert("RGBA")


def encode(image: Image.Image) -> tuple[bytes, str]:
    """Return a PNG, which keeps lines sharp, unless the picture is too much like a photograph."""
    if image.mode == "RGBA" and image.getchannel("A").getextrema()[0] == 255:
        image = image.convert("RGB")
    image.info.clear()
    image.save(stream := io.BytesIO(), "PNG", compress_level=3)
    if stream.tell() <= _LARGEST_PNG_BYTES:
        return stream.getvalue(), "image/png"
    if image.mode == "RGBA":
        image.quantize().save(stream := io.BytesIO(), "PNG")
        return stream.getvalue(), "image/png"
    image.save(stream := io.BytesIO(), "JPEG", quality=85)
    return stream.getvalue(), "image/jpeg"
