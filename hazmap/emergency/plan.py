"""An emergency plan for any list of accidents, in numbers."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import shapely

from hazmap.accidents.accident import Accident
from hazmap.consequences.impact import Impact
from hazmap.consequences.surroundings import Surroundings
from hazmap.emergency.advice import Adviser, ProtectiveActions
from hazmap.emergency.chemical import ChemicalHazard, chemical_hazard
from hazmap.emergency.cordon import Cordon, cordon
from hazmap.emergency.scale import Classification, EmergencyClassifier
from hazmap.emergency.shelters import Shelters
from hazmap.exposure.places.named import Places
from hazmap.exposure.places.roads import Roads
from hazmap.exposure.zones import CountedZones
from hazmap.losses.assessing import AccidentLoss
from hazmap.site.plan import ADVICE_NORMS, Plan, Scale
from hazmap.site.weather import SiteWeather
from hazmap.text.catalogue import Joined
from hazmap.text.fields import field_message
from hazmap.text.notices import Notice, warn


@dataclass(frozen=True)
class AccidentPlan:
    impact: Impact
    cordon: Cordon
    actions: ProtectiveActions | None
    """For a toxic cloud from a known place."""
    emergency: Classification | None
    """None where its class is unknown."""
    hazard_class: int | None
    """For the hazard register, as its casualties suggest. A scenario may state its own."""

    @property
    def gravity(self) -> tuple[int, int]:
        """A key that grows with the emergency's class, and then with the casualties. An unknown class comes lowest."""
        return self.emergency.gravity if self.emergency else (-1, 0)


@dataclass(frozen=True)
class EmergencyPlan:
    settings: Plan
    by_accident: dict[Accident, AccidentPlan]
    chemical: ChemicalHazard | None
    advice_norms: tuple[str, ...]
    """The keys of `settings` that the advice rests on."""
    limits: Scale
    notices: list[Notice]

    @property
    def gravest(self) -> Accident | None:
        """Of equally grave accidents, it is the likeliest."""
        plans = self.by_accident
        return max(plans, key=lambda each: (plans[each].gravity, each.frequency_per_year or 0), default=None)


@dataclass(frozen=True, eq=False)
class Planner:
    settings: Plan
    weather: SiteWeather
    around: Surroundings
    roads: Sequence[Roads]
    shelters: Sequence[Places]
    territory: shapely.Geometry | None
    """The site's own ground."""
    sanitary_zone: shapely.Geometry | None

    def plan(
        self,
        zones: Mapping[Accident, CountedZones],
        impacts: Mapping[Accident, Impact],
        losses: Mapping[Accident, AccidentLoss],
    ) -> EmergencyPlan:
        settings = self.settings
        shelters = Shelters(self.shelters, settings.shelters_within_km, self.weather)
        adviser = Adviser(settings, self.weather.downwind_deg, self.around, shelters)
        classifier = EmergencyClassifier(settings, self.territory, self.around.districts, losses)
        by_accident = {
            accident: AccidentPlan(
                impact,
                cordon(accident, zones[accident], impact, self.roads),
                adviser.advise(accident, zones[accident], impact),
                classifier.classify(accident, zones[accident], impact),
                _hazard_class(zones[accident], impact, classifier.limits),
            )
            for accident, impact in impacts.items()
        }
        advised = [accident.at_full_time for accident in zones if accident.gets_advice]
        norms = (*ADVICE_NORMS, *(["shelters_within_km"] if self.shelters else [])) if advised else ()
        # A site lies within its sanitary zone, so a cloud that stays on the site stays in that zone too.
        chemical = chemical_hazard(zones, impacts, self.sanitary_zone or self.territory, self.around)
        notices = [*shelters.notices(advised), *self._notices(zones, norms)]
        return EmergencyPlan(settings, by_accident, chemical, norms, classifier.limits, notices)

    def _notices(self, accidents: Collection[Accident], norms: Sequence[str]) -> Iterator[Notice]:
        for accident in accidents:
            if accident.will_grow:
                yield warn("plan_cut_by_hours", km=accident.at_full_time.reach_m / 1000).about(accident.name)
        if assumed := [field_message("Plan", key) for key in norms if key not in self.settings.model_fields_set]:
            yield warn("assumed_norms", keys=Joined(assumed, "; ", lower_case=True))
        if self.settings.scale is None and accidents:
            yield warn("dated_limits")


def _hazard_class(zones: CountedZones, impact: Impact, limits: Scale) -> int | None:
    (fatal, _), (hurt, _) = impact.total("fatal"), impact.total("severe", "light")
    if round(fatal or 0) >= 1 or (hurt or 0) > limits.local_people:
        return 4
    return None if fatal is None else 3 if zones.zones else 2
