"""Who and what each scenario affects. It needs neither the climate nor the risk study."""

from dataclasses import dataclass

from hazmap.accidents.accident import Accident
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.places.buildings import Buildings
from hazmap.exposure.places.roads import Roads
from hazmap.exposure.zones import CountedZones
from hazmap.geo.frame import Frame
from hazmap.inputs.files import InputFile
from hazmap.site.schema import Site
from hazmap.study.far_layers import far_place_notices
from hazmap.study.plan.any_wind import any_wind, search_fields
from hazmap.study.plan.casualties import CasualtyCount
from hazmap.study.plan.cordon import cordon
from hazmap.study.plan.damage import Damage, damage_at_point, flood_damage
from hazmap.study.plan.layers import plan_layers
from hazmap.study.plan.summary import Impact
from hazmap.study.plan.wind_grid import WindGrid
from hazmap.study.result import Surroundings
from hazmap.text.language import Language
from hazmap.text.notices import Notice
from hazmap.text.phrases import Phrases


@dataclass(frozen=True)
class Impacts:
    by_case: dict[Accident, Impact]
    notices: list[Notice]
    files: list[InputFile]
    buildings: list[Buildings]
    roads: list[Roads]


def impacts(
    site: Site, zones: dict[Accident, CountedZones], around: Surroundings, cache: LayerCache, lang: Language
) -> Impacts:
    layers, weather = plan_layers(site, cache), site.weather
    notices = [notice for layer in layers.places for notice in layer.notices]
    notices += far_place_notices(site, zones, layers.places)
    staff_masks_pct = site.plan.staff_gas_masks_pct if site.plan else None
    by_frame: dict[Frame, list[Accident]] = {}
    for case in zones:
        by_frame.setdefault(case.frame, []).append(case)
    found = {}
    for frame, cases in by_frame.items():
        counts = {
            case: CasualtyCount(case, zones[case], around.population, weather.day_share, staff_masks_pct)
            for case in cases
        }
        here = [case for case in cases if case.placement.has_one_place and case.placement.follows_wind]
        fields = [field for case in here for field in (*counts[case].fields(), *search_fields(case))]
        grid = WindGrid(frame, around.population, weather.downwind_deg, fields)
        damages = damage_at_point(frame, here, layers.buildings, weather.downwind_deg, lang)
        damages |= {
            case: flood_damage(case, zones[case], layers.buildings, lang) for case in cases if case.footprint.flood
        }
        for case in cases:
            casualties, basis = counts[case].result(grid)
            damage = damages.get(case, Damage())
            notices += [damage.notice.about(case.name)] if damage.notice else []
            reach = case.reach_in_any_wind() if case.turns_with_wind else zones[case].whole
            found[case] = Impact(
                casualties=casualties,
                casualty_basis=" ".join(part.text(lang) for part in basis),
                buildings=damage.rows,
                **cordon(case, zones[case], reach, layers.roads, Phrases(lang)),
                any_wind=any_wind(case, zones[case], reach, around, grid, lang) if case.turns_with_wind else None,
            )
    files = [layer.file for layer in layers.places]
    return Impacts({case: found[case] for case in zones}, notices, files, layers.buildings, layers.roads)
