"""How each kind of layer is drawn."""

from typing import cast

from hazmap.export.population_classes import DENSITY, SHAPE_COLOURS, Scale, classify_parts
from hazmap.export.tiles.grid import Tile, blank
from hazmap.export.tiles.rasters import picture_tile, population_tile
from hazmap.export.tiles.shapes import Drawing, Style
from hazmap.exposure.layer import PeopleLayer
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.raster_people import RasterPeople
from hazmap.exposure.vector_people import VectorPeople
from hazmap.inputs.files import InputFile
from hazmap.layers.formats import detect_format
from hazmap.layers.raster.geotiff import open_raster
from hazmap.layers.raster.mbtiles import TileImage, open_tile_set
from hazmap.layers.raster.pictures import is_picture
from hazmap.layers.vector.shapes import read_shapes
from hazmap.site.layers import PopulationLayer

# Translucent, so that one background does not hide another.
_BACKGROUND = Style(fill=(0.80, 0.79, 0.75), edge=(0.76, 0.75, 0.71), opacity=0.4)
# Empty buildings are the most numerous, and a darker edge would drown the lived-in ones when zoomed out.
_PEOPLE = [Style.of(colour, edge_shade=0.8 if rank else 0.9) for rank, colour in enumerate(SHAPE_COLOURS)]


def layer_tile(file: InputFile, spec: PopulationLayer, cache: LayerCache, tile: Tile) -> TileImage:
    format = detect_format(file)
    if format == "mbtiles":
        return cache.get(file, "tiles", lambda: open_tile_set(file)).tile(tile.z, tile.x, tile.y) or blank()
    if format == "geotiff" and spec.band is None and is_picture(file):
        return picture_tile(cache.get(file, ("picture", spec.crs), lambda: open_raster(file, spec.crs, 1)), tile)
    if format == "geotiff":
        return population_tile(cast(RasterPeople, cache.people(file, spec)), tile)
    return cache.get(file, ("drawing", spec), lambda: _drawing(file, spec, cache)).tile(tile)


def population_scale(layer: PeopleLayer) -> Scale:
    """The scale is chosen from the whole layer, so it is the same on every tile."""
    return classify_parts(layer)[0] if isinstance(layer, VectorPeople) else DENSITY


def _drawing(file: InputFile, spec: PopulationLayer, cache: LayerCache) -> Drawing:
    if spec.field is None and spec.total_people is None:
        features = read_shapes(file, spec)
        return Drawing.plain(features.shapes, features.crs, _BACKGROUND)
    layer = cast(VectorPeople, cache.people(file, spec))
    return Drawing(layer.parts, layer.crs, classify_parts(layer)[1], _PEOPLE)
