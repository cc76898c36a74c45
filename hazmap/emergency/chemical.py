"""The degrees of chemical hazard (степень химической опасности) of a site and of its districts."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from typing_extensions import TypedDict

from hazmap.accidents.accident import Accident
from hazmap.arrays import known
from hazmap.consequences.impact import Impact
from hazmap.consequences.surroundings import Surroundings
from hazmap.emergency.classes import district_class, site_class
from hazmap.exposure.zones import CountedZones


class DistrictClass(TypedDict):
    name: str
    residents: float | None
    exposed: float | None
    share: float | None
    hazard_class: int | None


@dataclass(frozen=True)
class ChemicalHazard:
    hazard_class: int | None
    basis: Literal["by_people", "inside", "routes_only", "unknown"]
    worst: tuple[Accident, float] | None
    """Where the class follows from people, the accident that reaches the most, and their number."""
    grows_to_m: float | None
    """The reach that the clouds will have, if some are drawn at an early moment."""
    districts: list[DistrictClass]


def chemical_hazard(
    zones: Mapping[Accident, CountedZones],
    impacts: Mapping[Accident, Impact],
    sanitary_zone: shapely.Geometry | None,
    around: Surroundings,
) -> ChemicalHazard | None:
    """Return None where no accident gives a toxic cloud."""
    circles = {
        each: each.reach_in_any_wind(each.risk_placement) for each in zones if each.footprint.toxic and each.reach_m
    }
    if not circles:
        return None
    grows_to_m = max((each.at_full_time.reach_m for each in circles if each.will_grow), default=None)
    districts = _districts(shapely.union_all(list(circles.values())), around)
    if not (fixed := [each for each in circles if each.risk_placement.has_one_place]):
        return ChemicalHazard(None, "routes_only", None, grows_to_m, districts)
    if sanitary_zone is not None and all(sanitary_zone.covers(circles[each]) for each in fixed):
        return ChemicalHazard(4, "inside", None, grows_to_m, districts)
    counted = {each: people for each in fixed if (people := impacts[each].worst_people(zones[each])) is not None}
    if not counted:
        return ChemicalHazard(None, "unknown", None, grows_to_m, districts)
    worst = max(counted, key=counted.__getitem__)
    return ChemicalHazard(site_class(counted[worst]), "by_people", (worst, counted[worst]), grows_to_m, districts)


def _districts(reach: shapely.Geometry, around: Surroundings) -> list[DistrictClass]:
    """Only those that some cloud can reach are chemically hazardous."""
    if (districts := around.districts) is None:
        return []
    found = districts.touching(reach)
    shapes = districts.shapes[found]
    counts = around.population.tally([*shapes, *shapely.intersection(shapes, reach)]).people
    rows = []
    for index, residents, exposed in zip(found, *counts.reshape(2, len(found)), strict=True):
        share = known(np.minimum(exposed / residents, 1)) if residents > 0 else None
        rows.append(
            DistrictClass(
                name=districts.names[index],
                residents=known(residents),
                exposed=known(exposed),
                share=share,
                hazard_class=district_class(share) if share else None,
            )
        )
    return sorted(rows, key=lambda row: -(row["share"] or 0))
