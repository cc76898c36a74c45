"""A dam-break scenario on its river and terrain. Only a site with a dam imports this."""

from dataclasses import replace

from hazmap.geo.crs import datum_notices
from hazmap.geo.river import River
from hazmap.geo.route import Route
from hazmap.inputs.errors import InputError
from hazmap.layers.raster import open_raster
from hazmap.layers.terrain import Terrain
from hazmap.models.base import Footprint, Zone
from hazmap.models.dam_break.model import DamBreak
from hazmap.models.dam_break.wave import FARTHEST_M, Wave
from hazmap.risk.flood.effects import RiverFlood
from hazmap.risk.flood.filling import inundate
from hazmap.risk.flood.inundation import Inundation
from hazmap.site.layers import TerrainLayer
from hazmap.site.scenario_base import Scenario
from hazmap.site.schema import Site
from hazmap.study.layer_cache import LayerCache
from hazmap.text.catalogue import say
from hazmap.text.notices import Notice, warn

_ABOUT_THE_RIVER = ("error.river_off_terrain", "error.river_runs_uphill")


def flood_of(
    site: Site, source: int, route: Route, scenario: Scenario, cache: LayerCache
) -> tuple[RiverFlood, Footprint, list[Notice]]:
    assert isinstance(scenario, DamBreak)
    river, footprint = River.along(route, FARTHEST_M), scenario.down(route.length_m)
    notices = list(footprint.worksheet.notices)
    if scenario.frequency_per_year is None:
        notices.append(warn("no_frequency.other"))
    if site.terrain is None:
        notices += [warn("no_terrain"), *([] if scenario.frequency_per_year is None else [warn("unknown_lethality")])]
        return RiverFlood(river, scenario.wave, None), footprint, notices
    flood = _inundation(site, site.terrain, source, scenario.id, river, scenario.wave, cache)
    footprint.worksheet.record("terrain_cell", "Δ", flood.grid.cell_m, "m", say("clause.terrain"))
    footprint.worksheet.record("zone_area", "S", flood.area_m2, "m2", say("clause.terrain"))
    footprint = replace(footprint, zones=(Zone("flood", flood, say("zone.flood")),))
    return RiverFlood(river, scenario.wave, flood), footprint, [*notices, *flood.notices, warn("flood_lethality")]


def _inundation(
    site: Site, spec: TerrainLayer, source: int, id_: str, river: River, wave: Wave, cache: LayerCache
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
