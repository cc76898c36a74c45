"""The layers of buildings and roads. They are opened only for a plan, for losses, or for a report's map."""

from dataclasses import dataclass
from functools import partial

from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.places.buildings import Buildings, read_buildings
from hazmap.exposure.places.named import Places
from hazmap.exposure.places.roads import Roads, read_roads
from hazmap.site.schema import Site
from hazmap.town.site_layers import SiteLayers, read_each


@dataclass(frozen=True)
class Structures:
    buildings: list[Buildings]
    roads: list[Roads]

    @property
    def places(self) -> list[Places]:
        return [*self.buildings, *self.roads]


def structures_of(site: Site, cache: LayerCache) -> Structures:
    layers = SiteLayers(site).buildings
    buildings = read_each(site, layers, lambda file, spec: cache.get(file, spec, partial(read_buildings, file, spec)))
    return Structures(buildings, roads_of(site, cache))


def roads_of(site: Site, cache: LayerCache) -> list[Roads]:
    layers = SiteLayers(site).roads
    return read_each(site, layers, lambda file, spec: cache.get(file, spec, partial(read_roads, file, spec)))
