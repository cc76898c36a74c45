"""The layers that a site names, opened."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.places.named import Places
from hazmap.exposure.population import Population, population_of
from hazmap.geo.polygons import Shapes
from hazmap.inputs.files import InputFile
from hazmap.site.layers import NamedLayer
from hazmap.site.schema import Site
from hazmap.site_plans.placing import PlacedSitePlan


@dataclass(frozen=True, eq=False)
class Surroundings:
    population: Population
    districts: Places | None = None
    facilities: list[Places] = field(default_factory=list)
    archive: InputFile | None = None
    terrain: InputFile | None = None
    site_plans: list[PlacedSitePlan] = field(default_factory=list)

    @property
    def places(self) -> list[Places]:
        return [*filter(None, [self.districts]), *self.facilities]

    @property
    def shapes(self) -> list[Shapes]:
        """Of each layer but the population, in longitude and latitude."""
        return [*(layer.shapes for layer in self.places), *(np.array([plan.outline]) for plan in self.site_plans)]

    @property
    def files(self) -> list[InputFile]:
        layers = [layer.file for layer in self.population.layers] + [layer.file for layer in self.places]
        return [*layers, *filter(None, [self.archive, self.terrain]), *(plan.file for plan in self.site_plans)]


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
