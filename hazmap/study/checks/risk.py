"""Warnings of what a count of deaths or a yearly risk rests on, where the site file does not show it."""

from collections.abc import Iterator, Mapping, Sequence

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.site.schema import Site
from hazmap.text.catalogue import first_few, say
from hazmap.text.notices import Caveat, Notice, warn


def risk_notices(site: Site, accidents: Sequence[Accident]) -> Iterator[Notice]:
    for accident in accidents:
        if accident.deaths_are_upper_bound:
            yield warn("flat_lethality.site", Caveat.UPPER_BOUND).about(accident.name)
    rated = [accident for accident in accidents if accident.deadly_outcomes]
    for accident in rated:
        if early := accident.footprint.early_moment:
            yield warn("risk_cut_by_hours.site", Caveat.EARLY_MOMENT, hours=early.hours, full=early.full_hours).about(
                accident.name
            )
    # A weather in which nobody dies may be the very cause of a risk of zero.
    yield from _drawn_weather_notices(site, [accident for accident in accidents if accident.frequency_per_year])


def toll_notices(fatalities: Mapping[Accident, Fatalities]) -> Iterator[Notice]:
    """The table is called an upper bound, which it is not where people are close to the source."""
    for accident, own in fatalities.items():
        if accident.footprint.casualty_table and own.deaths_by_other_rule >= own.deaths + 1:
            tolls = {"dose": round(own.deaths_by_other_rule), "table": round(own.deaths)}
            yield warn("dose_exceeds_table", **tolls).about(accident.name)


def _drawn_weather_notices(site: Site, rated: Sequence[Accident]) -> Iterator[Notice]:
    """Say which parts of the weather that is drawn stand for the whole year."""
    weather, used = site.weather.air, {name for accident in rated for name in accident.scenario.weather_inputs}
    stability = say(f"stability.{weather.stability}")
    climate = site.climate
    if climate and climate.rose and not climate.classes and used & {"wind_speed_m_s", "stability"}:
        yield warn(
            "one_weather_all_year.site",
            Caveat.ONE_WEATHER,
            wind=weather.wind_speed_m_s,
            stability=stability,
            air=weather.air_temp_c,
        )
    elif climate and climate.rose:
        if climate.rose["calm"] and "stability" in used:
            yield warn("assumed.calm_stability", stability=stability)
        has_own = climate.classes and all(entry.air_temp_c is not None for entry in climate.classes)
        if "air_temp_c" in used and not has_own:
            yield warn("assumed.yearly_temperature", air=weather.air_temp_c)
    sources = {accident.source for accident in rated if accident.is_fire}
    if ids := [source.id for source in site.sources if source.equipment and source.id in sources]:
        yield warn("assumed.release_weather", air=weather.air_temp_c, wind=weather.wind_speed_m_s, ids=first_few(ids))
