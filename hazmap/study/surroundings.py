"""Opening the layers that a site names."""

from collections.abc import Callable

from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.places.named import Places
from hazmap.exposure.population import population_of
from hazmap.inputs.files import InputFile
from hazmap.site.layers import NamedLayer
from hazmap.site.schema import Site
from hazmap.study.result import Surroundings


def surroundings_of(site: Site, cache: LayerCache, archive: InputFile | None = None) -> Surroundings:
    def named(read: Callable[[InputFile, NamedLayer], Places], spec: NamedLayer, *place: str | int) -> Places:
        file = site.find(spec, *place)
        with site.locating(*place):
            return read(file, spec)

    population = population_of(site, cache.people)
    facilities = [named(cache.places, spec, "facilities", index) for index, spec in enumerate(site.facilities)]
    districts = named(cache.districts, site.districts, "districts") if site.districts else None
    terrain = site.find(site.terrain, "terrain") if site.terrain else None
    return Surroundings(population, districts, facilities, archive, terrain)
