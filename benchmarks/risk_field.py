"""The risk of 24 plumes on a 500 × 500 grid, beside their fields turned through 72 directions one by one."""

import numpy as np

from benchmarks.measuring import Trial, best_time
from hazmap.climate.wind_classes import climate_of
from hazmap.exposure.layer_cache import LayerCache
from hazmap.risk.field import source_field
from hazmap.risk.surface import RiskSurface
from hazmap.site.schema import Site
from hazmap.study.opening import compile_site

ROSE = {"N": 8, "NE": 7, "E": 10, "SE": 10, "S": 10, "SW": 15, "W": 35, "NW": 5}
CLASSES = [("convection", "B", 2), ("isothermy", "D", 3), ("isothermy", "D", 6), ("inversion", "F", 1.5)]
RATES_KG_S = np.geomspace(0.5, 16, 6).tolist()
CELLS, HALF_SIDE_M, LEAST_RISK = 500, 3000, 1e-8


def chlorine_site() -> Site:
    common = {"model": "plume", "substance": "chlorine", "duration_s": 900, "frequency_per_year": 1e-4}
    scenarios = [{"id": number, "rate_kg_s": rate, **common} for number, rate in enumerate(RATES_KG_S)]
    classes = [{"stability": s, "pasquill": p, "wind_speed_m_s": speed, "share": 25} for s, p, speed in CLASSES]
    return Site(
        weather={"wind_speed_m_s": 3, "wind_from_deg": 0, "air_temp_c": 20, "stability": "isothermy"},
        climate={"rose": ROSE, "classes": classes},
        sources=[{"id": "store", "location": (40, 59), "scenarios": scenarios}],
    )


def direct_sum(outcomes: list, east: np.ndarray, north: np.ndarray, directions: int) -> np.ndarray:
    risk = np.zeros(len(east))
    for towards in (np.arange(directions) + 0.5) * 360 / directions - 22.5:
        chance = list(ROSE.values())[round((towards + 180) / 45) % 8] / 100 * 8 / directions
        sin, cos = np.sin(np.radians(towards)), np.cos(np.radians(towards))
        x, y = east * sin + north * cos, east * cos - north * sin
        for outcome in outcomes:
            risk += outcome.frequency * chance * outcome.lethality.at(x, y)
    return risk


def share_close(risk: np.ndarray, reference: np.ndarray) -> float:
    return np.isclose(risk, reference, rtol=0.02, atol=0)[reference > LEAST_RISK].mean()


def beside_direct_sum() -> Trial:
    site = chlorine_site()
    climate = climate_of(site)
    cases = compile_site(site, climate, LayerCache()).accidents
    outcomes = [outcome for case in cases for outcome in case.outcomes]
    east, north = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-HALF_SIDE_M, HALF_SIDE_M, CELLS)] * 2))

    def by_convolution() -> np.ndarray:
        return RiskSurface([source_field(cases[0].frame, outcomes, climate)]).at(east, north)

    ours, risk = best_time(by_convolution)
    theirs, coarse = best_time(lambda: direct_sum(outcomes, east, north, 72), repeats=1)
    # A plume narrower than 5° leaves rays in a sum over 72 directions, so accuracy is judged against more.
    some = np.random.default_rng(0).choice(np.flatnonzero(coarse > LEAST_RISK), 3000, replace=False)
    fine = direct_sum(outcomes, east[some], north[some], 1440)
    close = share_close(risk[some], fine)
    details = (
        f"{ours:.3f} s against {theirs:.0f} s; within 2 % of a sum over 1,440 directions in {close:.1%} of cells, "
        f"and of that over 72 in {share_close(risk, coarse):.1%}"
    )
    return Trial(theirs / ours, details, close >= 0.99)
