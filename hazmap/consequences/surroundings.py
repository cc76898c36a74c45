"""The layers that a site names, opened."""

from dataclasses import dataclass, field
from functools import lru_cache, reduce

import numpy as np

from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.places.borders import filled_in
from hazmap.exposure.places.named import Places
from hazmap.exposure.population import Population, population_of
from hazmap.geo.polygons import Shapes
from hazmap.inputs.files import InputFile
from hazmap.site.schema import Site
from hazmap.site_plans.placing import PlacedSitePlan
from hazmap.town.reading import Town, town_of
from hazmap.town.site_layers import SiteLayers, read_each


@dataclass(frozen=True, eq=False)
class Surroundings:
    population: Population
    districts: Places | None = None
    facilities: list[Places] = field(default_factory=list)
    archive: InputFile | None = None
    terrain: InputFile | None = None
    site_plans: list[PlacedSitePlan] = field(default_factory=list)
    town: Town | None = None

    @property
    def places(self) -> list[Places]:
        return [*filter(None, [self.districts]), *self.facilities]

    @property
    def shapes(self) -> list[Shapes]:
        """Of each layer but the population, in longitude and latitude."""
        return [*(layer.shapes for layer in self.places), *(np.array([plan.outline]) for plan in self.site_plans)]

    @property
    def files(self) -> list[InputFile]:
        layers = [*self.population.files, *(layer.file for layer in self.places)]
        others = filter(None, [self.town.file if self.town else None, self.archive, self.terrain])
        return [*layers, *others, *(plan.file for plan in self.site_plans)]


def surroundings_of(site: Site, cache: LayerCache, archive: InputFile | None = None) -> Surroundings:
    layers = SiteLayers(site)
    population = population_of(site, cache.people)
    facilities = read_each(site, layers.facilities, cache.places)
    districts = _one_set(*read_each(site, layers.districts, cache.districts))
    terrain = site.find(site.terrain, "terrain") if site.terrain else None
    return Surroundings(population, districts, facilities, archive, terrain, town=town_of(site))


@lru_cache(maxsize=4)
def _one_set(*districts: Places) -> Places | None:
    """The site's own districts keep their ground, and the town's share the rest."""
    return reduce(filled_in, districts) if districts else None
