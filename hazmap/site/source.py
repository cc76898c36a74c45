"""A source of danger, and the places and people whose risk is judged."""

from typing import ClassVar, Self

from pydantic import Field, model_validator

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import Name, Number, Share, Spec
from hazmap.release.equipment import Equipment
from hazmap.site.event_tree import EventTree
from hazmap.site.scenario import AnyScenario, ImportedScenario
from hazmap.site.scenario_base import Line, Outline, Point


class PoolGround(Spec):
    """A bund (обвалование), which limits a pool, or a spill, which is one."""

    starter: ClassVar = {"area_m2": None, "outline": None}

    area_m2: Number | None = Field(None, ge=0.01, le=1e7)
    outline: Outline | None = None

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        self.require_one("area_m2", "outline")
        return self


class Source(Spec):
    id: Name
    location: Point | None = None
    route: Line | None = None
    scenarios: tuple[AnyScenario, ...] = Field((), max_length=1000)
    equipment: Equipment | None = None
    event_trees: tuple[EventTree, ...] = Field((), max_length=200)
    bund: PoolGround | None = None
    spill: PoolGround | None = None
    diameter_m: Number | None = Field(None, gt=0, le=1000)
    installation: Name | None = None
    hot_process: bool = False

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not (self.scenarios or self.equipment):
            raise refuse("needs_one_of", keys=["scenarios", "equipment"])
        self.allow_one("bund", "spill")
        self._check_place()
        scenarios = {scenario.id: scenario for scenario in self.scenarios}
        for index, tree in enumerate(self.event_trees):
            for place, id_, _ in tree.ends(place=("event_trees", index)):
                if id_ not in scenarios:
                    raise refuse("unknown_scenario", *place, id=id_, hint=suggest(id_, scenarios))
                if scenarios[id_].given("frequency_per_year", "frequency_per_km_year"):
                    raise refuse("two_frequencies", *place, id=id_)
        return self

    def _check_place(self) -> None:
        on_route = self.require_one("location", "route") == "route"
        if on_route:
            self.forbid(["equipment", "bund", "spill", "installation"], beside="route")
        if self.is_river:
            self._check_river()
        for index, scenario in enumerate(() if on_route and not self.is_river else self.scenarios):
            if scenario.at_km is not None:
                raise refuse("at_km_needs_route", "scenarios", index, "at_km")
        wrong = "frequency_per_year" if on_route and not self.is_river else "frequency_per_km_year"
        for index, tree in enumerate(self.event_trees if on_route and not self.is_river else ()):
            # Records give a frequency a year, and a route needs one for each kilometre.
            for key in tree.given("failure_log", "fault_tree"):
                raise refuse("not_beside", "event_trees", index, key, key=key, other="route")
        for key in ("scenarios", "event_trees"):
            for index, item in enumerate(getattr(self, key)):
                if item.given(wrong):
                    raise refuse("dam_frequency" if self.is_river else "frequency_of_wrong_kind", key, index, wrong)
                if on_route and isinstance(item, ImportedScenario):
                    raise refuse("not_beside", key, index, "model", key="imported", other="route")
                if on_route and getattr(item, "location", None):
                    raise refuse("not_beside", key, index, "location", key="location", other="route")

    def _check_river(self) -> None:
        if self.route is None:
            raise refuse("dam_needs_river", "location")
        for index, scenario in enumerate(self.scenarios):
            if not scenario.runs_down_river:
                raise refuse("river_holds_only_floods", "scenarios", index, "model")

    @property
    def is_river(self) -> bool:
        """Whether its route is the river below a dam, and not a line along which an accident may happen."""
        return any(scenario.runs_down_river for scenario in self.scenarios)

    @property
    def anchor(self) -> tuple[float, float]:
        """Its location, or the start of its route, from which the kilometres are counted."""
        return self.location or (self.route or ())[0]

    @property
    def vertices(self) -> tuple[tuple[float, float], ...]:
        """Its line as it was typed. A point is a line of no length."""
        return self.route or (self.anchor, self.anchor)

    @property
    def radius_m(self) -> float:
        """The distance from its location to its wall."""
        return (self.diameter_m or (self.equipment and self.equipment.diameter_m) or 0.0) / 2


class Receptor(Spec):
    """A point at which effects and risk are reported."""

    id: Name
    location: Point
    off_site: bool = False


class Transect(Spec):
    """A line along which individual risk is reported."""

    id: Name
    line: Line


class Area(Spec):
    """Ground where staff work or, if it is off the site, where neighbours live."""

    id: Name
    outline: Outline
    off_site: bool = False


class Worker(Spec):
    """A job, with the share of all the year's hours that it spends in each area or at each receptor."""

    id: Name
    presence: dict[Name, Share] = Field(min_length=1, max_length=1000)

    @model_validator(mode="after")
    def _one_place_at_a_time(self) -> Self:
        if (total := sum(self.presence.values())) > 1 + 1e-9:
            raise refuse("presence_over_one", "presence", total=total)
        return self


class DominoLimits(Spec):
    """The effects taken to damage equipment.

    By Order 533, 12.1 kW/m² ignites the most easily lit liquids (table П4.3), and 12 kPa is the least that damages
    structures (table П4.1).
    """

    heat_flux_kw_m2: Number = Field(12.1, gt=0, le=1000)
    overpressure_kpa: Number = Field(12.0, gt=0, le=10_000)
