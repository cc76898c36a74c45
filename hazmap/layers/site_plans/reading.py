"""Reading a site plan from a scan, a georeferenced picture, a PDF or a DXF."""

import math
import struct
import threading

import numpy as np
from affine import Affine
from PIL import ExifTags, Image, ImageOps

from hazmap.inputs.decoding import decode_text
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.formats import JPEG_MARK, PDF_MARK, PNG_MARK, TIFF_MARKS, WORLD_FILE_SUFFIXES, damaged
from hazmap.layers.raster.geotiff import Window, open_raster
from hazmap.layers.raster.pictures import is_picture, read_colours
from hazmap.layers.raster.tiffs import is_georeferenced, opened_tiff
from hazmap.layers.site_plans.sheet import LONGEST_SIDE_PX, Coefficients, Sheet, encode
from hazmap.text.notices import warn

# An A0 sheet scanned at 400 dpi has 248 million.
MOST_PIXELS = 300_000_000
Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS or 0, MOST_PIXELS)
_LARGEST_SIDECAR_BYTES = 100_000
_QUARTER_TURNS = (5, 6, 7, 8)
# PDFium may be used by only one thread at a time.
_PDF_LOCK = threading.Lock()


def read_sheet(file: InputFile, page: int | None = None) -> Sheet:
    file.require_file()
    try:
        with file.path.open("rb") as stream:
            head = stream.read(1024)
        if head.startswith((PNG_MARK, JPEG_MARK, *TIFF_MARKS)):
            return _picture(file, page, is_tiff=head.startswith(TIFF_MARKS))
        if PDF_MARK in head:
            return _pdf(file, page)
        if head.startswith(b"AC10"):
            raise refuse("site_plan_dwg", "path", path=file.name)
        if b"SECTION" in head or file.path.suffix.lower() == ".dxf":
            # ezdxf and matplotlib are slow to load, and only DXF plans need them.
            from hazmap.layers.site_plans.dxf import draw_dxf

            _require_page(file, page, 1)
            return draw_dxf(file)
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise _too_large(file) from None
    except (OSError, SyntaxError, ValueError, EOFError, TypeError, struct.error) as error:
        raise damaged(file, error) from None
    raise refuse("site_plan_format", "path", path=file.name)


def _picture(file: InputFile, page: int | None, *, is_tiff: bool) -> Sheet:
    placement, crs = _tiff_georeference(file) if is_tiff else (None, None)
    placement = placement or _world_file(file)
    if is_tiff and placement:
        _require_page(file, page, 1)
        if colours := _tiff_colours(file):
            return _sheet(file, *colours, None, 1, placement, crs)
    with Image.open(file.path, formats=("PNG", "JPEG", "TIFF")) as stored:
        pages = getattr(stored, "n_frames", 1) if is_tiff and not placement else 1
        stored.seek(_require_page(file, page, pages))
        if stored.width * stored.height > MOST_PIXELS:
            raise _too_large(file)
        if is_tiff:
            # Loading turns a TIFF upright.
            stored.load()
        size = stored.size
        stored.draft(None, (LONGEST_SIDE_PX, LONGEST_SIDE_PX))
        # A world file refers to the pixels as stored, before any EXIF rotation.
        if not (is_tiff or placement):
            size = size[::-1] if stored.getexif().get(ExifTags.Base.Orientation) in _QUARTER_TURNS else size
            ImageOps.exif_transpose(stored, in_place=True)
        image = _eight_bit(stored)
    image.thumbnail((LONGEST_SIDE_PX, LONGEST_SIDE_PX))
    return _sheet(file, image, size, page, pages, placement, crs)


def _sheet(
    file: InputFile,
    image: Image.Image,
    size: tuple[float, float],
    page: int | None,
    pages: int,
    placement: Affine | None = None,
    crs: str | None = None,
) -> Sheet:
    to_map: Coefficients | None = None
    if placement:
        to_map, crs = tuple(placement @ Affine.scale(*size))[:6], crs or _sidecar(file, (".prj",))
    notices = (warn("site_plan_first_page", pages=pages),) if pages > 1 and page is None else ()
    return Sheet(*encode(image), (size[0], 0, 0, 0, size[1], 0), pages, to_map, crs, notices)


def _eight_bit(image: Image.Image) -> Image.Image:
    if image.mode.startswith(("I", "F")):
        values = np.nan_to_num(np.asarray(image.resize(_reduced(*image.size), Image.Resampling.NEAREST), dtype=float))
        return Image.fromarray(((values - values.min()) * 255 / (np.ptp(values) or 1)).astype(np.uint8))
    return image.convert("RGBA" if image.has_transparency_data else "L" if image.mode in ("1", "L") else "RGB")


def _reduced(width: int, height: int) -> tuple[int, int]:
    shrink = max(1, max(width, height) / LONGEST_SIDE_PX)
    return max(1, round(width / shrink)), max(1, round(height / shrink))


def _tiff_georeference(file: InputFile) -> tuple[Affine | None, str | None]:
    with opened_tiff(file) as dataset:
        if not is_georeferenced(dataset):
            return None, None
        return dataset.transform, dataset.crs.to_wkt() if dataset.crs else None


def _tiff_colours(file: InputFile) -> tuple[Image.Image, tuple[int, int]] | None:
    """Read a colour GeoTIFF through GDAL, which knows its overviews and its nodata."""
    with opened_tiff(file) as dataset:
        size, is_one_bit = (dataset.width, dataset.height), dataset.tags(1, "IMAGE_STRUCTURE").get("NBITS") == "1"
        if size[0] * size[1] > MOST_PIXELS and not dataset.overviews(1):
            raise _too_large(file)
    # Picking pixels would break up the thin lines of a black-and-white scan.
    if is_one_bit or not is_picture(file):
        return None
    # Any CRS will do, since only the colours are read.
    raster = open_raster(file, "EPSG:3857", 1)
    return Image.fromarray(read_colours(raster, Window(0, 0, *size), _reduced(*size)[::-1])), size


def _world_file(file: InputFile) -> Affine | None:
    if (text := _sidecar(file, WORLD_FILE_SUFFIXES)) is None:
        return None
    try:
        a, d, b, e, c, f = numbers = [float(word) for word in text.replace(",", ".").split()]
    except ValueError:
        raise refuse("bad_world_file", "path", path=file.name) from None
    if not all(map(math.isfinite, numbers)) or a * e == b * d:
        raise refuse("bad_world_file", "path", path=file.name)
    # A world file gives the centre of the first pixel, not its corner.
    return Affine(a, b, c, d, e, f) @ Affine.translation(-0.5, -0.5)


def _sidecar(file: InputFile, suffixes: tuple[str, ...]) -> str | None:
    for path in file.with_companions()[1:]:
        if path.suffix.lower() in suffixes:
            with path.open("rb") as stream:
                return decode_text(stream.read(_LARGEST_SIDECAR_BYTES)).strip()
    return None


def _pdf(file: InputFile, page: int | None) -> Sheet:
    # Only PDF plans need PDFium.
    import pypdfium2

    with _PDF_LOCK:
        try:
            document = pypdfium2.PdfDocument(file.path)
            try:
                pages = len(document)
                chosen = document[_require_page(file, page, pages)]
                size = chosen.get_size()
                image = chosen.render(scale=(LONGEST_SIDE_PX - 0.01) / max(size)).to_pil().convert("RGB")
            finally:
                document.close()
        except pypdfium2.PdfiumError as error:
            raise damaged(file, error) from None
    return _sheet(file, image, size, page, pages)


def _require_page(file: InputFile, page: int | None, pages: int) -> int:
    if (page or 1) > pages:
        raise refuse("no_such_page", "page", path=file.name, pages=pages)
    return (page or 1) - 1


def _too_large(file: InputFile) -> InputError:
    return refuse("site_plan_pixels", "path", path=file.name, millions=MOST_PIXELS // 10**6)
