"""Laying a dam-break scenario on its river and its terrain."""

from collections.abc import Iterator
from dataclasses import replace

from hazmap.accidents.flood.filling import inundate
from hazmap.accidents.flood.inundation import Inundation
from hazmap.accidents.river import DownRiver
from hazmap.exposure.layer_cache import LayerCache
from hazmap.geo.crs import datum_notices
from hazmap.geo.polyline import Polyline
from hazmap.geo.river import RiverLine
from hazmap.inputs.errors import InputError
from hazmap.layers.raster.geotiff import open_raster
from hazmap.layers.raster.terrain import Terrain
from hazmap.models.dam_break.model import DamBreak
from hazmap.models.dam_break.wave import FARTHEST_M, Wave
from hazmap.models.footprint import Footprint, Zone
from hazmap.site.layers import TerrainLayer
from hazmap.site.scenario_base import Scenario
from hazmap.site.schema import Site
from hazmap.text.catalogue import say
from hazmap.text.notices import Caveat, Notice, warn

_ABOUT_THE_RIVER = ("error.river_off_terrain", "error.river_runs_uphill")


def place_flood(
    site: Site, source: int, line: Polyline, scenario: Scenario, cache: LayerCache
) -> tuple[DownRiver, Footprint]:
    """`source` is the number of the dam among the site's sources."""
    assert isinstance(scenario, DamBreak)
    river, footprint = RiverLine.along(line, FARTHEST_M), scenario.down(line.length_m)
    if site.terrain is None:
        return DownRiver(river, scenario.wave, None), footprint
    flood = _inundation(site, site.terrain, source, scenario.id, river, scenario.wave, cache)
    footprint.worksheet.record("terrain_cell", "Δ", flood.grid.cell_m, "m", say("clause.terrain"))
    footprint.worksheet.record("zone_area", "S", flood.area_m2, "m2", say("clause.terrain"))
    return DownRiver(river, scenario.wave, flood), replace(footprint, zones=(Zone("flood", flood, say("zone.flood")),))


def flood_notices(place: DownRiver, is_rated: bool, with_risk: bool) -> Iterator[Notice]:
    """`is_rated` tells whether it has a frequency. What concerns only the risk is said only `with_risk`."""
    if with_risk and not is_rated:
        yield warn("no_frequency.other", Caveat.NO_FREQUENCY)
    yield from place.inundation.notices if place.inundation else [warn("no_terrain")]
    if with_risk and (place.inundation or is_rated):
        yield warn("flood_lethality") if place.inundation else warn("unknown_lethality", Caveat.UNDERSTATED)


def _inundation(
    site: Site, spec: TerrainLayer, source: int, id_: str, river: RiverLine, wave: Wave, cache: LayerCache
) -> Inundation:
    file = site.find(spec, "terrain")

    def fill() -> Inundation:
        spec.forbid(["layer", "encoding"], beside=file.name)
        raster = open_raster(file, spec.crs, spec.band, spec.nodata)
        flood = inundate(Terrain(raster, river.frame), river, wave)
        return replace(flood, notices=(*flood.notices, *datum_notices(raster.crs, river.frame.lon, river.frame.lat)))

    try:
        return cache.get(file, ("flood", id_), fill, (spec, river.frame, river.vertices.tobytes(), wave))
    except InputError as error:
        with site.locating(*(("sources", source, "route") if error.message.key in _ABOUT_THE_RIVER else ("terrain",))):
            raise
