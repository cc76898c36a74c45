"""What a site is compiled into. Later stages work on these, and never ask which kind of source they came from."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from hazmap.accidents.placement import Effects, Placement
from hazmap.arrays import FloatArray
from hazmap.climate.wind_classes import Climate
from hazmap.geo.frame import Frame
from hazmap.inputs.files import InputFile
from hazmap.models.footprint import Footprint, Zone
from hazmap.models.lethality import Uniform
from hazmap.models.shapes import Sector
from hazmap.risk.rings import Outcome
from hazmap.site.scenario_base import Scenario
from hazmap.site.weather import SiteWeather
from hazmap.text.notices import Notice


class AccidentId(NamedTuple):
    """A scenario's id is unique only within its site, so the two together tell the accidents of several sites apart."""

    site: str
    scenario: str


@dataclass(frozen=True, eq=False, kw_only=True)
class PlacedScenario:
    """A scenario in its place, as it is drawn: all that is needed to find its zones, and its effects at points."""

    source: str
    scenario: Scenario
    """The model with its inputs, and with all that the site adds to them."""
    placement: Placement
    weather: SiteWeather
    """The weather that is drawn."""
    footprint: Footprint
    """In that weather."""
    notices: tuple[Notice, ...] = ()
    files: tuple[InputFile, ...] = ()
    """The files that its zones come from."""

    @property
    def name(self) -> str:
        """The scenario's id within its site."""
        return self.scenario.id

    @property
    def frame(self) -> Frame:
        return self.placement.frame

    @property
    def reach_m(self) -> float:
        """How far the drawn zones go."""
        return max((zone.shape.reach_m for zone in self.footprint.zones), default=0.0)

    @property
    def extent_is_known(self) -> bool:
        """False where the ground that it harms could not be found."""
        return self.placement.extent_is_known and not self.footprint.zones_are_unknown

    @property
    def turns_with_wind(self) -> bool:
        """Whether another wind would bring its zones to other ground."""
        shapes = [zone.shape for zone in self.footprint.zones]
        is_round = any(shape.kind == "circle" and shape.reach_m >= self.reach_m for shape in shapes)
        return bool(shapes) and self.placement.follows_wind and not is_round

    def outline(self, zone: Zone) -> shapely.Geometry:
        """Return the ground that one of its zones covers, in its frame."""
        return self.placement.outline(zone.shape, self.weather.downwind_deg)

    def reach_in_any_wind(self, placement: Placement | None = None) -> shapely.Geometry:
        """Return, on the globe, the ground that its zones sweep as the wind turns full circle."""
        placement = placement or self.placement
        return placement.frame.place(placement.outline(Sector(self.reach_m), downwind_deg=0))

    def in_wind_frame(self, lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self.placement.in_wind_frame(self.footprint, lon, lat, self.weather.downwind_deg)

    def effects_at(self, lon: FloatArray, lat: FloatArray) -> Effects:
        return self.placement.effects_at(self.footprint, lon, lat, self.weather.downwind_deg)


@dataclass(frozen=True, eq=False, kw_only=True)
class Accident(PlacedScenario):
    """A scenario that may happen in any weather of the year."""

    id: AccidentId
    climate: Climate
    outcomes: tuple[Outcome, ...] = ()
    """One for each class of the climate. Empty where lethality is unknown, or does not depend on the wind at all."""
    lacks_cloud: bool = False
    """Whether it is a cloud's fire or explosion whose liquid is, in some weather, too cold to give that cloud."""
    figures_read: frozenset[str] = frozenset()
    """The keys of the substance's figures that its model asked for. A footprint from the cache asks for none."""
    line: Placement | None = None
    """The route on which it may happen anywhere, if `placement` is the one place of it that is drawn."""

    @property
    def risk_placement(self) -> Placement:
        """All the places at which it may happen."""
        return self.line or self.placement

    @property
    def frequency_per_year(self) -> float | None:
        """For its whole placement: on a route, for all its length."""
        return self.scenario.frequency_per_year

    @property
    def deadly_outcomes(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.frequency and outcome.lethality.peak]

    @property
    def adds_risk(self) -> bool:
        return bool(self.deadly_outcomes or (self.placement.deadly_width_m and self.frequency_per_year))

    @cached_property
    def deadly_radius_m(self) -> float:
        """How far, in any weather, lethality is above a thousandth of its peak."""
        radii = [self.placement.deadly_width_m or 1.0]
        for field in {id(outcome.lethality): outcome.lethality for outcome in self.outcomes}.values():
            if isinstance(field, Uniform):
                radii.append(field.shape.reach_m)
            else:
                distances = np.linspace(-field.reach_m, field.reach_m, 801)
                on_axis = field.at(distances, np.zeros(len(distances)))
                radii.append(float(np.abs(distances[on_axis >= on_axis.max() / 1000]).max()))
        return max(radii)

    @cached_property
    def at_full_time(self) -> "Accident":
        """The same accident at the end of its forecast. Most are drawn for that moment already."""
        early = self.footprint.early_moment
        return replace(self, footprint=early.at_full_time()) if early else self

    @property
    def will_grow(self) -> bool:
        return self.at_full_time.reach_m > 1.01 * self.reach_m

    @property
    def gets_advice(self) -> bool:
        """Whether it is a toxic cloud with zones. Advice needs the accident's place, so a whole route gets none."""
        return bool(self.footprint.toxic and self.footprint.zones and self.placement.has_one_place)

    @property
    def deaths_are_upper_bound(self) -> bool:
        """Whether, in some weather, it kills by one share for a whole zone."""
        return bool(self.footprint.casualty_table and (self.footprint.zones or self.deadly_outcomes))

    @property
    def is_fire(self) -> bool:
        """Whether it belongs to the fire risk, as toxic clouds and stores of explosives do not."""
        return self.footprint.fire_method is not None


def by_origin(accidents: Iterable[Accident]) -> list[tuple[Placement, list[Accident]]]:
    """Group the accidents that a placement can work through together."""
    groups: dict[Hashable, list[Accident]] = {}
    for accident in accidents:
        groups.setdefault((accident.risk_placement.origin, accident.climate), []).append(accident)
    return [(group[0].risk_placement, group) for group in groups.values()]
