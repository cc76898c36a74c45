"""The layers of buildings and roads. They are opened only for a plan, for losses, or for a report's map."""

from dataclasses import dataclass
from functools import partial

from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.places.buildings import Buildings, read_buildings
from hazmap.exposure.places.named import Places
from hazmap.exposure.places.roads import Roads, read_roads
from hazmap.site.schema import Site


@dataclass(frozen=True)
class Structures:
    buildings: list[Buildings]
    roads: list[Roads]

    @property
    def places(self) -> list[Places]:
        return [*self.buildings, *self.roads]


def structures_of(site: Site, cache: LayerCache) -> Structures:
    layers = Structures([], [])
    for index, houses in enumerate(site.buildings):
        file = site.find(houses, "buildings", index)
        with site.locating("buildings", index):
            layers.buildings.append(cache.get(file, houses, partial(read_buildings, file, houses)))
    for index, roads in enumerate(site.roads):
        file = site.find(roads, "roads", index)
        with site.locating("roads", index):
            layers.roads.append(cache.get(file, roads, partial(read_roads, file, roads)))
    return layers
