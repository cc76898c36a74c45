"""Toxic clouds in time, as the summary and the API lay them out."""

from collections.abc import Iterable
from typing import Any

from hazmap.accidents.accident import PlacedScenario
from hazmap.arrays import FloatArray
from hazmap.consequences.clouds import PassingCloud, clears_zones_s, moving_cloud, outlines_at
from hazmap.study.summary.layout import CloudHistory, CloudLevel, CloudSpan
from hazmap.text.phrases import Phrases


def cloud_histories(clouds: Iterable[PassingCloud], say: Phrases) -> list[CloudHistory]:
    return [
        CloudHistory(
            scenario=each.scenario.name,
            time_s=each.history.seconds.round(3).tolist(),
            outdoors_mg_m3=_short(each.history.outdoors_mg_m3),
            indoors_mg_m3=_short(each.history.indoors_mg_m3),
            air_changes_per_h=float(each.history.air_changes_per_h),
            levels=[
                CloudLevel(level_mg_m3=float(level), title=title.text(say.lang))
                for level, title in each.levels_mg_m3.items()
            ],
            note=" ".join([_air_changes(each, say), *_doubts(each.scenario, "at_point", say)]),
        )
        for each in clouds
    ]


def cloud_spans(scenarios: Iterable[PlacedScenario], say: Phrases) -> dict[str, CloudSpan]:
    """A gas with no levels has no outline to follow, and is left out."""
    return {
        each.name: CloudSpan(clears_s=clears_zones_s(each, cloud), note=" ".join(_doubts(each, "outline", say)))
        for each in scenarios
        if (cloud := moving_cloud(each)) and cloud.levels_mg_m3
    }


def outline_columns(scenarios: Iterable[PlacedScenario], seconds: float, say: Phrases) -> dict[str, list[Any]]:
    rows = [
        (each.name, outline)
        for each in scenarios
        if (cloud := moving_cloud(each))
        for outline in outlines_at(each, cloud, seconds)
    ]
    return {
        "scenario": [name for name, _ in rows],
        "level_mg_m3": [outline.level_mg_m3 for _, outline in rows],
        "title": [outline.title.text(say.lang) for _, outline in rows],
        "reach_m": [outline.reach_m for _, outline in rows],
        "geometry": [outline.ground for _, outline in rows],
    }


def _air_changes(cloud: PassingCloud, say: Phrases) -> str:
    used, modelled = float(cloud.history.air_changes_per_h), float(cloud.model_air_changes_per_h)
    text = say(f"cloud.air_changes.{cloud.air_changes_from}", value=used)
    return text if used == modelled else f"{text} {say('cloud.air_changes.differ', value=modelled)}"


def _doubts(scenario: PlacedScenario, subject: str, say: Phrases) -> list[str]:
    applies = {"calm": scenario.footprint.drifts_any_way, "route": not scenario.placement.has_one_place}
    return [say(f"cloud.{subject}.{key}") for key, is_so in applies.items() if is_so]


def _short(values: FloatArray) -> list[float]:
    return [float(f"{value:.4g}") for value in values.tolist()]
