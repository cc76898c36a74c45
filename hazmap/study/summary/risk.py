"""The risk and the climate, as the summary lays them out."""

from collections.abc import Iterable

from hazmap.climate.wind_classes import Climate
from hazmap.consequences.receptors import PointRisk
from hazmap.consequences.totals import Contribution, TotalRisk, group_risk
from hazmap.site.weather import COMPASS
from hazmap.study.summary.layout import (
    ClassRow,
    ClimateSummary,
    CloudHistory,
    Contributor,
    ReceptorSummary,
    RiskSummary,
)


def risk_summary(total: TotalRisk) -> RiskSummary:
    return RiskSummary(
        **group_risk(total.everyone),
        is_upper_bound=total.is_upper_bound,
        groups={name: group_risk(deaths) for name, deaths in total.groups.items()},
        ranking=contributors(total.ranking),
    )


def receptor_summary(found: PointRisk, clouds: list[CloudHistory]) -> ReceptorSummary:
    return ReceptorSummary(
        location=(found.point.lon, found.point.lat),
        risk_per_year=found.risk_per_year,
        ranking=contributors(found.ranking),
        effects={scenario.name: effects for scenario, effects in found.effects.items()},
        clouds=clouds,
    )


def contributors(ranking: Iterable[Contribution]) -> list[Contributor]:
    return [
        Contributor(scenario=each.accident.name, risk_per_year=each.risk_per_year, share=each.share) for each in ranking
    ]


def climate_summary(climate: Climate) -> ClimateSummary:
    classes = [
        ClassRow(
            wind_speed_m_s=entry.weather.wind_speed_m_s,
            air_temp_c=entry.weather.air_temp_c,
            stability=entry.weather.stability,
            pasquill=entry.weather.pasquill,
            day_share=entry.day_share,
            share=entry.share,
            rose=dict(zip(COMPASS[:: len(COMPASS) // len(entry.points)], entry.points, strict=True))
            if entry.points
            else None,
        )
        for entry in climate.classes
    ]
    return ClimateSummary(rose=climate.rose, classes=classes, archive=climate.counts)
