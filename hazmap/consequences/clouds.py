"""Toxic clouds in time: the concentration at a point, and the ground that a cloud covers at one moment."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np
import shapely

from hazmap.accidents.accident import PlacedScenario
from hazmap.arrays import FloatArray
from hazmap.consequences.receptors import PointRisk
from hazmap.models.hazards.toxic import History, MovingCloud
from hazmap.models.lethality import NEGLIGIBLE
from hazmap.models.plume.dose import indoor_history
from hazmap.site.plan import Plan
from hazmap.text.catalogue import Message

AirChangesFrom = Literal["scenario", "plan", "default"]

# A cloud's edges never fall to zero. It passes a point by if it stays under both of these there.
_TRACE_MG_M3, _TRACE_OF_LEVEL = 0.01, 0.01
# A thinned curve strays from the whole by this share of its peak, and by this much in the logarithm.
_STRAY_OF_PEAK, _STRAY_IN_LOG = 0.005, 0.15
# With time stretched so far, the distance between two curves is the difference of their values.
_TIME_STRETCH = 1e6
_SHARES_OF_REACH = (0.01, 0.1, 0.3, 0.6, 1.0)
_LEAST_REACH_M = 100.0
_GONE_BELOW_PEAK = 0.1


@dataclass(frozen=True, eq=False)
class PassingCloud:
    """One cloud at one point, in the weather that is drawn."""

    scenario: PlacedScenario
    history: History
    levels_mg_m3: Mapping[float, Message]
    air_changes_from: AirChangesFrom
    model_air_changes_per_h: float
    """Those behind the scenario's dose and deaths indoors, which take no notice of the plan."""


class CloudOutline(NamedTuple):
    level_mg_m3: float
    title: Message
    reach_m: float
    ground: shapely.Geometry
    """On the globe. It is empty while the level is nowhere exceeded."""


def moving_cloud(scenario: PlacedScenario) -> MovingCloud | None:
    return toxic.cloud if (toxic := scenario.footprint.toxic) else None


def passing_clouds(found: PointRisk, plan: Plan | None, most: int | None = None) -> list[PassingCloud]:
    """Return the clouds that reach a point, worst first."""
    clouds = [(scenario, cloud) for scenario in found.effects if (cloud := moving_cloud(scenario))]
    clouds.sort(key=lambda pair: _harm(pair[0], pair[1], found.effects[pair[0]]), reverse=True)
    return list(islice(filter(None, (_passing(scenario, cloud, found, plan) for scenario, cloud in clouds)), most))


def _harm(scenario: PlacedScenario, cloud: MovingCloud, effects: Mapping[str, float | None]) -> tuple[float, float]:
    """The chance of death decides. Where there is none, the dose does, measured against the gas's own level of harm."""
    assert scenario.footprint.toxic
    harmful_mg_m3 = scenario.footprint.toxic.severe_mg_m3 or min(cloud.levels_mg_m3, default=1.0)
    lethality = effects["lethality"] or 0.0
    return lethality if lethality > NEGLIGIBLE else 0.0, (effects["dose_mg_min_m3"] or 0.0) / harmful_mg_m3


def _passing(scenario: PlacedScenario, cloud: MovingCloud, found: PointRisk, plan: Plan | None) -> PassingCloud | None:
    trace = min([_TRACE_MG_M3, *(_TRACE_OF_LEVEL * level for level in cloud.levels_mg_m3)])
    if (found.effects[scenario]["concentration_mg_m3"] or 0.0) < trace:
        return None
    x, y = scenario.in_wind_frame(np.array([found.point.lon]), np.array([found.point.lat]))
    if (modelled := cloud.history(float(x[0]), float(y[0]))) is None:
        return None
    assert scenario.footprint.toxic
    history = modelled
    origin: AirChangesFrom = "scenario" if scenario.footprint.toxic.air_changes_per_h else "default"
    # The curve indoors follows the same rule as the advice to shelter.
    if origin == "default" and plan and "air_changes_per_h" in plan.model_fields_set:
        indoors = indoor_history(history.outdoors_mg_m3, history.seconds, plan.air_changes_per_h)
        history, origin = replace(history, indoors_mg_m3=indoors, air_changes_per_h=plan.air_changes_per_h), "plan"
    return PassingCloud(scenario, _thinned(history, trace), cloud.levels_mg_m3, origin, modelled.air_changes_per_h)


def _thinned(history: History, trace_mg_m3: float) -> History:
    """Keep the peaks, and the times that hold both curves' shapes on a linear and on a logarithmic scale."""
    curves, times = (history.outdoors_mg_m3, history.indoors_mg_m3), history.seconds * _TIME_STRETCH

    def corners(values: FloatArray, tolerance: float) -> FloatArray:
        line = shapely.simplify(shapely.linestrings(times, values), tolerance, preserve_topology=False)
        return np.asarray(shapely.get_coordinates(line)[:, 0])

    kept = [times[[curve.argmax() for curve in curves]]]
    for curve in curves:
        kept.append(corners(curve / max(curve.max(), trace_mg_m3), _STRAY_OF_PEAK))
        kept.append(corners(np.log(np.maximum(curve, trace_mg_m3 / 10)), _STRAY_IN_LOG))
    rows = np.isin(times, np.concatenate(kept))
    return History(history.seconds[rows], curves[0][rows], curves[1][rows], history.air_changes_per_h)


def outlines_at(scenario: PlacedScenario, cloud: MovingCloud, seconds: float) -> Iterator[CloudOutline]:
    """Yield the ground above each of the cloud's levels, highest first. On a route it is swept along the line."""
    for level, title in cloud.levels_mg_m3.items():
        # The model blurs a cloud's front, and so would show some gas before any has left.
        if seconds and (shape := cloud.shape_at(level, seconds)).reach_m:
            ground = scenario.placement.outline(shape, scenario.weather.downwind_deg)
            yield CloudOutline(level, title, shape.reach_m, scenario.frame.place(ground))
        else:
            yield CloudOutline(level, title, 0.0, shapely.Polygon())


def clears_zones_s(scenario: PlacedScenario, cloud: MovingCloud) -> float:
    """Return the time by which the cloud's tail has left the scenario's zones."""
    return _clears_s(cloud.history, min(cloud.levels_mg_m3), max(scenario.reach_m, _LEAST_REACH_M))


@lru_cache(maxsize=64)
def _clears_s(history_at: Callable[[float, float], History | None], level_mg_m3: float, reach_m: float) -> float:
    """Cached, because each step of a drag asks again."""
    latest = 0.0
    # The tip of the farthest zone may lie at the very end of the model's range.
    for history in filter(None, (history_at(0.999 * share * reach_m, 0.0) for share in _SHARES_OF_REACH)):
        outdoors = history.outdoors_mg_m3
        present = np.flatnonzero(outdoors >= min(level_mg_m3, _GONE_BELOW_PEAK * outdoors.max()))
        latest = max(latest, float(history.seconds[min(present[-1] + 1, len(outdoors) - 1)]))
    return latest
