"""The degrees of chemical hazard of a site and of its districts, and the hazard register."""

from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.arrays import known
from hazmap.exposure.zones import CountedZones
from hazmap.planning.classes import district_class, site_class
from hazmap.study.plan.casualties import casualty_total
from hazmap.study.plan.summary import ChemicalClasses, DistrictClass, Impact, RegisterRow
from hazmap.study.result import Surroundings
from hazmap.text.phrases import Phrases


@dataclass(frozen=True, eq=False)
class Classifier:
    sanitary_zone: shapely.Geometry | None
    local_people: int
    """The most that a local emergency may kill or hurt."""
    around: Surroundings
    say: Phrases

    def chemical(self, zones: dict[Accident, CountedZones], impacts: dict[Accident, Impact]) -> ChemicalClasses | None:
        if not (toxic := [case for case in zones if case.footprint.toxic and case.reach_m]):
            return None
        circles = {case: case.reach_in_any_wind() for case in toxic}
        fixed = [case for case in toxic if case.placement.has_one_place]
        worst = {case: _worst_people(zones[case], impacts[case]) for case in fixed}
        counted = {case: people for case, people in worst.items() if people is not None}
        if not fixed:
            degree, reason = None, self.say("chemical.routes_only")
        elif self.sanitary_zone is not None and all(self.sanitary_zone.covers(circles[case]) for case in fixed):
            degree, reason = 4, self.say("chemical.inside")
        elif not counted:
            degree, reason = None, self.say("chemical.unknown")
        else:
            case = max(counted, key=counted.__getitem__)
            degree = site_class(counted[case])
            reason = self.say("chemical.by_people", scenario=case.name, people=self.say.people(counted[case]))
        if reach_m := max((case.at_full_time.reach_m for case in toxic if case.will_grow), default=None):
            reason += f" {self.say('emergency.early', reach=self.say.distance(reach_m))}"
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

    def register_row(self, case: Accident, zones: CountedZones, impact: Impact, events: str | None) -> RegisterRow:
        say, scenario = self.say, case.scenario
        (fatal, _), (hurt, _) = casualty_total(impact, "fatal"), casualty_total(impact, "severe", "light")
        counts = {"people": say.people(zones.people), "fatal": say.people(fatal), "hurt": say.people(hurt)}
        texts = [
            say("register.reach", reach=say.distance(case.reach_m), **counts)
            if zones.zones
            else say("register.no_zone")
        ]
        if fatal and case.footprint.casualty_table:
            texts.append(say("emergency.upper_bound"))
        if (worst := _worst_people(zones, impact)) is not None and worst > zones.people + 0.5:
            texts.append(say("register.worst_wind", people=say.people(worst)))
        is_grave = round(fatal or 0) >= 1 or (hurt or 0) > self.local_people
        judged = 4 if is_grave else None if fatal is None else 3 if zones.zones else 2
        return RegisterRow(
            scenario=case.name,
            source=case.source,
            accident=case.footprint.label.text(say.lang),
            cause=scenario.cause or events,
            frequency_per_year=scenario.frequency_per_year,
            consequence=" ".join(texts),
            hazard_class=scenario.hazard_class or judged,
            class_given=scenario.hazard_class is not None,
            countermeasures=scenario.countermeasures,
        )


def _worst_people(zones: CountedZones, impact: Impact) -> float | None:
    worst = impact["any_wind"] and impact["any_wind"]["worst_people"]
    return known(zones.people) if worst is None else worst
