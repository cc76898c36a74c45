"""Whom each accident injures, and what it damages, in the weather that is drawn. It needs no climate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from hazmap.accidents.accident import Accident
from hazmap.arrays import known
from hazmap.consequences.any_wind import WindSweep, in_any_wind, search_fields
from hazmap.consequences.casualties import Casualties, CasualtyCount
from hazmap.consequences.damage import DamagedBuildings, damage_at_point, flood_damage
from hazmap.consequences.surroundings import Surroundings
from hazmap.consequences.wind_grid import WindGrid
from hazmap.exposure.places.buildings import Buildings
from hazmap.exposure.zones import CountedZones
from hazmap.geo.frame import Frame
from hazmap.text.catalogue import Message
from hazmap.text.notices import Notice


@dataclass(frozen=True)
class Impact:
    casualties: dict[str, Casualties]
    """By group: `public`, and `staff` where there are any."""
    basis: list[Message]
    """What the casualties rest on."""
    buildings: list[DamagedBuildings] | None
    """None with no layer of buildings, or for an accident that does not damage them."""
    any_wind: WindSweep | None
    """None where the wind's direction makes no difference."""

    def total(self, *severities: Literal["fatal", "severe", "light"]) -> tuple[float | None, bool]:
        """Add up some kinds of casualty over the groups. Also tell whether every one of them is known."""
        counts = [group[severity] for group in self.casualties.values() for severity in severities]
        numbers = [count for count in counts if count is not None]
        return (sum(numbers) if numbers else None), len(numbers) == len(counts)

    def worst_people(self, zones: CountedZones) -> float | None:
        """Return the people in the zones in the worst wind or, where there is no such wind, as they are drawn."""
        worst = self.any_wind.worst_people if self.any_wind else None
        return known(zones.people) if worst is None else worst


def assess_impacts(
    zones: Mapping[Accident, CountedZones],
    around: Surroundings,
    buildings: Sequence[Buildings],
    staff_masks_pct: float | None = None,
) -> tuple[dict[Accident, Impact], list[Notice]]:
    """The accidents round one centre share one grid of people, and one reading of the buildings."""
    by_centre: dict[tuple[Frame, float], list[Accident]] = {}
    for accident in zones:
        by_centre.setdefault((accident.frame, accident.weather.downwind_deg), []).append(accident)
    impacts, notices = {}, []
    for (frame, downwind_deg), together in by_centre.items():
        counts = {each: CasualtyCount(each, zones[each], around.population, staff_masks_pct) for each in together}
        in_wind = [each for each in together if each.placement.has_one_place and each.placement.follows_wind]
        fields = [field for each in in_wind for field in (*counts[each].fields(), *search_fields(each))]
        grid = WindGrid(frame, around.population, downwind_deg, fields)
        by_contours = damage_at_point(frame, in_wind, buildings, downwind_deg)
        for accident in together:
            casualties, basis = counts[accident].result(grid)
            damage = by_contours.get(accident) or flood_damage(accident, zones[accident], buildings)
            notices += [damage.notice.about(accident.name)] if damage.notice else []
            sweep = in_any_wind(accident, zones[accident], around, grid) if accident.turns_with_wind else None
            impacts[accident] = Impact(casualties, basis, damage.rows, sweep)
    return {accident: impacts[accident] for accident in zones}, notices
