"""Ready-made pictures of a map, from an MBTiles file."""

import math
from dataclasses import dataclass
from html.parser import HTMLParser
from typing import NamedTuple

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.opening.databases import opened_database, table_names

DEEPEST_ZOOM = 24
_LARGEST_TILE_BYTES = 10_000_000
_AT_ZOOM = "FROM tiles WHERE zoom_level = ?"


class TileImage(NamedTuple):
    content: bytes
    media_type: str


@dataclass(frozen=True)
class TileSet:
    file: InputFile
    min_zoom: int
    max_zoom: int
    bounds: list[float] | None
    attribution: str | None

    def tile(self, z: int, x: int, y: int) -> TileImage | None:
        """Return a tile by its XYZ address. The file counts its rows from the south."""
        with opened_database(self.file, _LARGEST_TILE_BYTES) as database:
            query = f"SELECT tile_data {_AT_ZOOM} AND tile_column = ? AND tile_row = ? LIMIT 1"
            row = database.execute(query, (z, x, 2**z - 1 - y)).fetchone()
        return _image(row[0]) if row else None


def open_tile_set(file: InputFile) -> TileSet:
    with opened_database(file, _LARGEST_TILE_BYTES) as database:
        # The metadata's own zooms are often missing or wrong.
        firsts = [database.execute(f"SELECT tile_data {_AT_ZOOM} LIMIT 1", (z,)).fetchone() for z in _zooms()]
        zooms = [z for z, row in zip(_zooms(), firsts, strict=True) if row]
        if not any(row and _image(row[0]) for row in firsts):
            raise refuse("vector_tiles", "path", path=file.name)
        query = "SELECT name, value FROM metadata WHERE name IN ('bounds', 'attribution') LIMIT 10"
        metadata = dict(database.execute(query)) if "metadata" in table_names(database) else {}
        bounds = _declared_bounds(str(metadata.get("bounds")))
        if bounds is None:
            query = f"SELECT min(tile_column), min(tile_row), max(tile_column), max(tile_row) {_AT_ZOOM}"
            bounds = _bounds_of_tiles(zooms[-1], database.execute(query, (zooms[-1],)).fetchone())
    return TileSet(file, zooms[0], zooms[-1], bounds, plain_text(str(metadata.get("attribution") or "")[:2000]) or None)


def plain_text(markup: str) -> str:
    """Keep the words of some HTML.

    >>> plain_text('<a href="x">&copy; OpenStreetMap</a>  contributors')
    '© OpenStreetMap contributors'
    """
    words: list[str] = []

    class Words(HTMLParser):
        def handle_data(self, data: str) -> None:
            words.append(data)

    parser = Words()
    # Some Pythons fail an assertion on an unknown marked section.
    parser.feed(markup.replace("<![", "<!"))
    parser.close()
    return " ".join("".join(words).split())


def _zooms() -> range:
    return range(DEEPEST_ZOOM + 1)


def _image(content: object) -> TileImage | None:
    if not isinstance(content, bytes):
        return None
    kinds = {
        "image/png": content.startswith(b"\x89PNG\r\n\x1a\n"),
        "image/jpeg": content.startswith(b"\xff\xd8\xff"),
        "image/webp": content.startswith(b"RIFF") and content[8:12] == b"WEBP",
    }
    return next((TileImage(content, kind) for kind, matches in kinds.items() if matches), None)


def _declared_bounds(text: str) -> list[float] | None:
    try:
        west, south, east, north = map(float, text.split(","))
    except ValueError:
        return None
    return [west, south, east, north] if -180 <= west < east <= 180 and -90 <= south < north <= 90 else None


def _bounds_of_tiles(z: int, corners: tuple[int, int, int, int]) -> list[float] | None:
    if not all(isinstance(number, int) and 0 <= number < 2**z for number in corners):
        return None
    west, south, east, north = ((number + beyond) / 2**z for number, beyond in zip(corners, (0, 0, 1, 1), strict=True))
    low, high = (math.degrees(math.atan(math.sinh(math.pi * (2 * share - 1)))) for share in (south, north))
    return [west * 360 - 180, low, east * 360 - 180, high]
