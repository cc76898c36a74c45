"""What a study returns."""

from dataclasses import dataclass, field
from functools import cached_property

import geopandas as gpd

from hazmap.consequences.floods import FloodMap
from hazmap.consequences.surroundings import Surroundings
from hazmap.inputs.watching import InputStates
from hazmap.risk.raster import RiskRaster
from hazmap.site.schema import Site
from hazmap.study.summary.layout import Summary
from hazmap.study.whole import Study
from hazmap.text.language import Language


@dataclass(frozen=True, eq=False)
class Result:
    """`zones`, `isolines` and `summary` are public, and hold what the files of the same names do."""

    zones: gpd.GeoDataFrame = field(repr=False)
    isolines: gpd.GeoDataFrame = field(repr=False)
    summary: Summary = field(repr=False)
    site: Site = field(repr=False)
    lang: Language
    study: Study = field(repr=False)
    """The numbers that the summary was made from."""
    input_states: InputStates = field(default_factory=dict, repr=False)
    """What a map or a report must still find, if it reads a layer again."""

    @property
    def risk(self) -> RiskRaster:
        return self.study.raster

    @cached_property
    def collective_risk(self) -> RiskRaster:
        return self.study.assessment.death_map.raster()

    @property
    def surroundings(self) -> Surroundings:
        return self.study.surroundings

    @property
    def floods(self) -> dict[str, FloodMap]:
        """By scenario."""
        return {accident.name: flood for accident, flood in self.study.floods.items()}
