"""The classes of a site, of its districts and of each emergency, and the hazard register."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import shapely

from hazmap.arrays import known
from hazmap.planning.classes import SCALE_OF_2007, district_class, emergency_scale, site_class
from hazmap.site.plan import Plan, Scale
from hazmap.site.schema import Site
from hazmap.study.case import Case
from hazmap.study.losses.summary import ScenarioLosses
from hazmap.study.plan.any_wind import reach_in_any_wind
from hazmap.study.plan.summary import ChemicalClasses, DistrictClass, EmergencyClass, Impact, RegisterRow
from hazmap.study.result import Surroundings
from hazmap.study.zones import CaseZones
from hazmap.text.phrases import Phrases


def _total(impact: Impact, *keys: str) -> tuple[float | None, bool]:
    """Add up some kinds of casualty over the groups; also tell whether every one of them is known."""
    counts = [count for row in impact["casualties"].values() for key, count in row.items() if key in keys]
    numbers = [count for count in counts if isinstance(count, int | float)]
    return (sum(numbers) if numbers else None), len(numbers) == len(counts)


@dataclass(frozen=True, eq=False)
class Classifier:
    site: Site
    plan: Plan
    around: Surroundings
    say: Phrases
    losses: Mapping[str, ScenarioLosses]

    @cached_property
    def limits(self) -> Scale:
        return self.plan.scale or Scale(as_of=self.say("emergency.resolution_304"), **SCALE_OF_2007)

    @cached_property
    def _territory(self) -> shapely.Geometry | None:
        if self.plan.outline is None:
            return None
        frame, shape = self.site.polygon(self.plan.outline)
        return frame.place(shape)

    def emergency(self, case: Case, zones: CaseZones, impact: Impact) -> EmergencyClass:
        say, districts, roubles = self.say, self.around.districts, case.scenario.damage_rub
        is_partial = False
        if roubles is None and (losses := self.losses.get(case.id)):
            roubles, is_partial = losses["total"], losses["partial"]
        hurt, is_whole = _total(impact, "fatal", "severe", "light")
        if hurt is None and roubles is None:
            return EmergencyClass(scale=None, title=say("emergency.unknown"), reason=say("emergency.hurt_unknown"))
        ground = self._ground(case, zones)
        counts_settlements = self.plan.districts_are_settlements and zones.whole is not None
        settlements = len(districts.touching(zones.whole)) if districts and counts_settlements else 1
        scale = emergency_scale(
            self.limits,
            round(hurt or 0),
            roubles or 0,
            within_site=ground == "inside",
            settlements=settlements,
            regions=self.plan.regions,
        )
        reasons = [
            say(
                f"emergency.hurt{'_unknown' if hurt is None else '' if is_whole else '_at_least'}",
                count=say.people(hurt),
            ),
            say("emergency.damage_unknown")
            if roubles is None
            else say("emergency.damage_at_least" if is_partial else "emergency.damage", roubles=roubles),
            say(f"emergency.{ground}"),
            *([say("emergency.settlements", count=settlements)] if settlements > 1 else []),
        ]
        title = say(f"emergency.{scale}")
        is_small = (hurt or 0) <= self.limits.local_people and (roubles or 0) <= self.limits.local_rub
        if scale == "municipal" and is_small and ground != "beyond":
            title = say("emergency.local_or_municipal")
        if scale != "federal" and (is_partial or not is_whole or hurt is None):
            title = say("emergency.at_least", title=title)
        return EmergencyClass(scale=scale, title=title, reason=" ".join(reasons))

    def _ground(self, case: Case, zones: CaseZones) -> Literal["no_ground", "no_outline", "inside", "beyond"]:
        if case.is_flood and not case.inundation:
            return "no_ground"
        if self._territory is None:
            return "no_outline"
        return "inside" if zones.whole is None or self._territory.covers(zones.whole) else "beyond"

    def chemical(self, zones: dict[Case, CaseZones], impacts: dict[Case, Impact]) -> ChemicalClasses | None:
        if not (toxic := [case for case in zones if case.footprint.indoor_doses and case.reach_m]):
            return None
        circles = {case: reach_in_any_wind(case) for case in toxic}
        fixed = [case for case in toxic if not case.route]
        worst = {case: _worst_people(zones[case], impacts[case]) for case in fixed}
        counted = {case: people for case, people in worst.items() if people is not None}
        if not fixed:
            degree, reason = None, self.say("chemical.routes_only")
        elif self._territory is not None and all(self._territory.covers(circles[case]) for case in fixed):
            degree, reason = 4, self.say("chemical.inside")
        elif not counted:
            degree, reason = None, self.say("chemical.unknown")
        else:
            case = max(counted, key=counted.__getitem__)
            degree = site_class(counted[case])
            reason = self.say("chemical.by_people", scenario=case.id, people=self.say.people(counted[case]))
        return ChemicalClasses(
            hazard_class=degree, reason=reason, districts=self._districts(shapely.union_all(list(circles.values())))
        )

    def _districts(self, reach: shapely.Geometry) -> list[DistrictClass]:
        """Only those that some cloud can reach are chemically hazardous."""
        if (districts := self.around.districts) is None:
            return []
        found = districts.touching(reach)
        shapes = districts.shapes[found]
        counts = self.around.population.tally([*shapes, *shapely.intersection(shapes, reach)]).people
        rows = []
        for index, residents, exposed in zip(found, *counts.reshape(2, len(found)), strict=True):
            share = known(np.minimum(exposed / residents, 1)) if residents > 0 else None
            degree = district_class(share) if share else None
            rows.append(
                DistrictClass(
                    name=districts.names[index],
                    residents=known(residents),
                    exposed=known(exposed),
                    share=share,
                    hazard_class=degree,
                )
            )
        return sorted(rows, key=lambda row: -(row["share"] or 0))

    def register_row(self, case: Case, zones: CaseZones, impact: Impact, events: str | None) -> RegisterRow:
        say, scenario = self.say, case.scenario
        (fatal, _), (hurt, _) = _total(impact, "fatal"), _total(impact, "severe", "light")
        counts = {"people": say.people(zones.people), "fatal": say.people(fatal), "hurt": say.people(hurt)}
        texts = [
            say("register.reach", reach=say.distance(case.reach_m), **counts)
            if zones.zones
            else say("register.no_zone")
        ]
        if (worst := _worst_people(zones, impact)) is not None and worst > zones.people + 0.5:
            texts.append(say("register.worst_wind", people=say.people(worst)))
        is_grave = round(fatal or 0) >= 1 or (hurt or 0) > self.limits.local_people
        judged = 4 if is_grave else None if fatal is None else 3 if zones.zones else 2
        return RegisterRow(
            scenario=case.id,
            source=case.source,
            accident=case.footprint.label.text(say.lang),
            cause=scenario.cause or events,
            frequency_per_year=scenario.frequency_per_year,
            consequence=" ".join(texts),
            hazard_class=scenario.hazard_class or judged,
            class_given=scenario.hazard_class is not None,
            countermeasures=scenario.countermeasures,
        )


def _worst_people(zones: CaseZones, impact: Impact) -> float | None:
    return impact["any_wind"]["worst_people"] if impact["any_wind"] else known(zones.people)
