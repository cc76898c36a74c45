"""The prices that no scenario's losses call for."""

from collections.abc import Iterator, Sequence

from hazmap.accidents.accident import Accident
from hazmap.inputs.unused import unused
from hazmap.site.losses import AccidentLosses
from hazmap.site.schema import Site
from hazmap.text.notices import Notice
from hazmap.town.site_layers import SiteLayers


def unused_prices(site: Site, accidents: Sequence[Accident]) -> Iterator[Notice]:
    if (prices := site.prices) is None:
        yield from unused(site, "no_prices", "measure")
        return
    scenarios = (accident.scenario for accident in accidents)
    losses = [
        each.losses or AccidentLosses() for each in scenarios if each.losses or each.frequency_per_year is not None
    ]
    if not losses:
        yield from unused(site, "nothing_priced", "prices")
        return
    crashes = [own.road_accident for own in losses if own.road_accident]
    zone_deaths, zone_injuries = (any(getattr(own, key) is None for own in losses) for key in ("killed", "injured"))
    is_needed = {
        "per_death": zone_deaths,
        "per_severe_injury": zone_injuries,
        "per_light_injury": zone_injuries,
        "per_building": SiteLayers(site).buildings and any(own.others_property is None for own in losses),
        "response_pct": any(own.response is None for own in losses),
        "labour": (zone_deaths and prices.per_death) or any(own.killed for own in losses),
        "air_charges": any(own.emitted_t for own in losses),
        "air_damage": any(own.emitted_t for own in losses),
        "water_damage": any(own.discharged_t for own in losses),
        "land_damage": any(own.spoiled_land_ha for own in losses),
        "road_casualties": crashes,
    }
    yield from unused(
        prices, "no_such_loss", *(key for key, needed in is_needed.items() if not needed), within="prices"
    )
    if crashes and not any(crash.children_killed for crash in crashes):
        yield from unused(prices.road_casualties, "no_such_loss", "child", within="prices.road_casualties")
    for fatality in (prices.per_death, *(one for own in losses for one in own.killed or ())):
        if fatality and not fatality.dependants:
            yield from unused(fatality, "no_dependants", "other_earners")
