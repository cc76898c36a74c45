"""What a study returns."""

from dataclasses import dataclass, field

import geopandas as gpd
import numpy as np

from hazmap.exposure.places.named import Places
from hazmap.exposure.population import Population
from hazmap.geo.polygons import Shapes
from hazmap.inputs.files import InputFile
from hazmap.inputs.watching import InputStates
from hazmap.risk.deaths import DeathDistribution
from hazmap.risk.raster import RiskRaster
from hazmap.risk.surface import RiskField
from hazmap.site.schema import Site
from hazmap.study.floods import FloodMap
from hazmap.study.site_plans import PlacedPlan
from hazmap.study.summary import Summary
from hazmap.text.language import Language


@dataclass(frozen=True, eq=False)
class Surroundings:
    """The user's layers."""

    population: Population
    districts: Places | None
    facilities: list[Places]
    archive: InputFile | None
    terrain: InputFile | None = None
    site_plans: list[PlacedPlan] = field(default_factory=list)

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


@dataclass(frozen=True, eq=False)
class Result:
    """`zones`, `isolines` and `summary` are public, and hold what the files of the same names do."""

    zones: gpd.GeoDataFrame = field(repr=False)
    isolines: gpd.GeoDataFrame = field(repr=False)
    summary: Summary = field(repr=False)
    site: Site = field(repr=False)
    lang: Language
    risk: RiskRaster = field(repr=False)
    collective_risk: RiskRaster = field(repr=False)
    surroundings: Surroundings = field(repr=False)
    floods: dict[str, FloodMap] = field(default_factory=dict, repr=False)
    """By scenario."""
    risk_fields: list[RiskField] = field(default_factory=list, repr=False)
    """What `risk` and `isolines` were made from."""
    accidents: list[DeathDistribution] = field(default_factory=list, repr=False)
    """Of each scenario that has a frequency and a known toll: what the F-N curve was made from."""
    input_states: InputStates = field(default_factory=dict, repr=False)
    """What a map or a report must still find, if it reads a layer again."""
