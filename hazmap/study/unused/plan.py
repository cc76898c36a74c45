"""The keys of an emergency plan that serve something which the site does not have."""

from collections.abc import Iterator, Sequence

from hazmap.accidents.accident import Accident
from hazmap.inputs.unused import unused
from hazmap.site.plan import ADVICE_NORMS, Plan
from hazmap.site.schema import Site
from hazmap.text.notices import Notice
from hazmap.town.site_layers import SiteLayers


def _counts_masks(accident: Accident) -> bool:
    return accident.footprint.gas_masks_pct is not None and accident.footprint.lethality is not None


def _charts_plans_rooms(accident: Accident) -> bool:
    """Tell whether its curves indoors take the plan's air changes. They do so even where it gets no advice."""
    toxic = accident.footprint.toxic
    return bool(toxic and toxic.cloud and toxic.air_changes_per_h is None)


def unused_in_plan(site: Site, accidents: Sequence[Accident]) -> Iterator[Notice]:
    if (plan := site.plan) is None:
        yield from unused(site, "no_plan", "shelters")
        return
    advised = [accident for accident in accidents if accident.gets_advice]
    if not advised:
        yield from unused(site, "no_advice", "shelters")
    reasons = dict.fromkeys(() if advised else (*ADVICE_NORMS, "shelters_within_km", "sanitary_outline"), "no_advice")
    if advised and not SiteLayers(site).shelters:
        reasons["shelters_within_km"] = "no_shelters"
    if advised and all("air_changes_per_h" in accident.scenario.model_fields_set for accident in advised):
        reasons["air_changes_per_h"] = "own_air_changes"
    if site.receptors and any(map(_charts_plans_rooms, accidents)):
        reasons.pop("air_changes_per_h", None)
    has_staff = any(layer.group == "staff" for layer in site.population)
    if not (has_staff and any(_counts_masks(accident) for accident in advised)):
        reasons["staff_gas_masks_pct"] = "no_staff_masks"
    if not plan.districts_are_municipalities:
        reasons["districts_are_settlements"] = "settlements"
    if not SiteLayers(site).districts:
        reasons["districts_are_municipalities"] = "no_districts"
    if not accidents:
        reasons = dict.fromkeys(Plan.model_fields, "not_an_accident")
    for reason in dict.fromkeys(reasons.values()):
        yield from unused(plan, reason, *(key for key, own in reasons.items() if own == reason), within="plan")
