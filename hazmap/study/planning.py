"""The stages that rest on casualties and damage: losses in money, and the emergency plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import shapely

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.consequences.far_layers import far_place_notices
from hazmap.consequences.impact import assess_impacts
from hazmap.consequences.structures import structures_of
from hazmap.consequences.surroundings import Surroundings
from hazmap.emergency.plan import EmergencyPlan, Planner
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.places.named import Places
from hazmap.exposure.zones import CountedZones
from hazmap.inputs.files import InputFile
from hazmap.losses.assessing import Losses, assess_losses
from hazmap.site.scenario_base import Outline
from hazmap.site.schema import Site
from hazmap.text.notices import Notice
from hazmap.town.site_layers import SiteLayers, read_each


@dataclass(frozen=True)
class Planning:
    losses: Losses | None = None
    """None for a site with no `prices`."""
    plan: EmergencyPlan | None = None
    """None for a site with no `plan`."""
    notices: Sequence[Notice] = ()
    """Of the layers that were opened, and of the plan. The losses keep their own."""
    files: Sequence[InputFile] = ()


def plan_and_price(
    site: Site,
    zones: Mapping[Accident, CountedZones],
    fatalities: Mapping[Accident, Fatalities],
    around: Surroundings,
    cache: LayerCache,
) -> Planning:
    """Without `fatalities`, losses are those of the drawn weather, which is all that a plan needs."""
    if site.plan is None and site.prices is None:
        return Planning()
    structures = structures_of(site, cache)
    staff_masks_pct = site.plan.staff_gas_masks_pct if site.plan else None
    impacts, of_damage = assess_impacts(zones, around, structures.buildings, staff_masks_pct)
    notices = [*_notices_of(structures.places), *far_place_notices(site, zones, structures.places), *of_damage]
    losses = assess_losses(site.prices, impacts, fatalities) if site.prices else None
    if site.plan is None:
        return Planning(losses, None, notices, [layer.file for layer in structures.places])
    shelters = read_each(site, SiteLayers(site).shelters, cache.places)
    outlines = _placed(site, site.plan.outline), _placed(site, site.plan.sanitary_outline)
    planner = Planner(site.plan, site.weather, around, structures.roads, shelters, *outlines)
    plan = planner.plan(zones, impacts, losses.by_accident if losses else {})
    # Where there is advice, the plan itself names the shelters that are too far.
    far = [] if plan.advice_norms else far_place_notices(site, zones, shelters)
    notices += [*_notices_of(shelters), *far, *plan.notices]
    return Planning(losses, plan, notices, [layer.file for layer in (*structures.places, *shelters)])


def _notices_of(layers: Sequence[Places]) -> list[Notice]:
    return [notice for layer in layers for notice in layer.notices]


def _placed(site: Site, outline: Outline | None) -> shapely.Geometry | None:
    if outline is None:
        return None
    frame, shape = site.polygon(outline)
    return frame.place(shape)
