"""A scenario in its place."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.geo.frame import Frame, turn
from hazmap.geo.route import Route
from hazmap.inputs.files import InputFile
from hazmap.models.base import Footprint
from hazmap.models.lethality import Uniform
from hazmap.risk.rings import Outcome
from hazmap.site.scenario_base import Scenario
from hazmap.study.imported import Lying
from hazmap.text.notices import Notice

if TYPE_CHECKING:
    from hazmap.risk.flood.effects import RiverFlood
    from hazmap.risk.flood.inundation import Inundation


@dataclass(frozen=True, eq=False)
class Case:
    """A scenario in its place, with all that the site says about it filled in."""

    source: str
    frame: Frame
    scenario: Scenario
    footprint: Footprint
    outcomes: tuple[Outcome, ...]
    """Empty where lethality is unknown."""
    notices: tuple[Notice, ...]
    route: Route | None = None
    """With a route, the frame is at its middle and the frequency is for all its length."""
    flood: "RiverFlood | None" = None
    """A flood has its frame at the dam, and neither a route nor outcomes: the wind and the place are no chance."""
    files: tuple[InputFile, ...] = ()
    """Those that its zones come from."""
    figures_read: frozenset[str] = frozenset()
    """The keys of the fuel's figures that its model asked for. A remembered footprint asks for none."""

    def offsets(self, lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return how far east and north points lie from the source; on a route, from its nearest point."""
        return self.route.offsets(lon, lat) if self.route else self.frame.from_lonlat(lon, lat)

    def distances_m(self, lon: FloatArray, lat: FloatArray) -> FloatArray:
        """Return how far points lie from the source; for a flood, from the dam along the river, NaN if off it."""
        return self.flood.distances_m(lon, lat) if self.flood else np.hypot(*self.offsets(lon, lat))

    def effects_at(self, lon: FloatArray, lat: FloatArray, downwind_deg: float) -> dict[str, FloatArray]:
        """Return every effect at points, `lethality` included. NaN stands for unknown."""
        if self.flood:
            return self.flood.effects_at(lon, lat)
        x, y = turn(*self.offsets(lon, lat), downwind_deg)
        if self.footprint.drifts_any_way:
            x, y = np.hypot(x, y), np.zeros(len(x))
        without_field = np.nan if self.scenario.is_accident else 0.0
        lethality = self.footprint.lethality.at(x, y) if self.footprint.lethality else np.full(len(x), without_field)
        return {**self.footprint.effects(x, y), "lethality": lethality}

    @property
    def is_flood(self) -> bool:
        return self.flood is not None

    @property
    def lies_fixed(self) -> bool:
        """Whether its zones are known on the ground, and not in the wind's frame."""
        return bool(self.route or self.flood) or any(isinstance(zone.shape, Lying) for zone in self.footprint.zones)

    @property
    def turns_with_wind(self) -> bool:
        """Whether another wind would bring its zones to other ground."""
        shapes = [zone.shape for zone in self.footprint.zones]
        is_round = any(shape.kind == "circle" and shape.reach_m >= self.reach_m for shape in shapes)
        return bool(shapes) and not (is_round or self.flood or any(isinstance(shape, Lying) for shape in shapes))

    @property
    def inundation(self) -> "Inundation | None":
        """The flooded ground, for a flood on a site with terrain."""
        return self.flood.inundation if self.flood else None

    @property
    def adds_risk(self) -> bool:
        return bool(self.deadly_outcomes or (self.inundation and self.scenario.frequency_per_year))

    @cached_property
    def deadly_radius_m(self) -> float:
        """How far, in any weather, lethality is above a thousandth of its peak."""
        radii = [self.inundation.widest_m + self.inundation.grid.cell_m if self.inundation else 1.0]
        for field in {id(outcome.lethality): outcome.lethality for outcome in self.outcomes}.values():
            if isinstance(field, Uniform):
                radii.append(field.shape.reach_m)
            else:
                distances = np.linspace(-field.reach_m, field.reach_m, 801)
                on_axis = field.at(distances, np.zeros(len(distances)))
                radii.append(float(np.abs(distances[on_axis >= on_axis.max() / 1000]).max()))
        return max(radii)

    @property
    def id(self) -> str:
        return self.scenario.id

    @property
    def reach_m(self) -> float:
        """How far the drawn zones go."""
        return max((zone.shape.reach_m for zone in self.footprint.zones), default=0.0)

    @cached_property
    def at_full_time(self) -> "Case":
        """The same accident at the end of its forecast. Most are drawn for that moment already."""
        return replace(self, footprint=self.footprint.at_full_time()) if self.footprint.at_full_time else self

    @property
    def gets_advice(self) -> bool:
        """Whether it is a toxic cloud with zones. A route gets no advice, since the accident's place is not known."""
        return bool(self.footprint.indoor_doses and self.footprint.zones and not self.route)

    @property
    def will_grow(self) -> bool:
        return self.at_full_time.reach_m > 1.01 * self.reach_m

    @property
    def deadly_outcomes(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.frequency and outcome.lethality.peak]

    @property
    def has_flat_toll(self) -> bool:
        """Whether, in some weather, it kills by one share for a whole zone."""
        return self.footprint.flat_lethality and bool(self.footprint.zones or self.deadly_outcomes)

    @property
    def has_no_cloud(self) -> bool:
        """Whether it is a cloud's fire or explosion whose liquid is, in some weather, too cold to give that cloud."""
        return any(notice.code == "no_flammable_cloud" for notice in self.notices)

    @property
    def is_fire(self) -> bool:
        """Whether it belongs to the fire risk, as toxic clouds and stores of explosives do not."""
        return self.footprint.edition is not None
