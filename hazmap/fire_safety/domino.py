"""Which other sources an accident would damage (эффект домино). It adds nothing to the risk."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby

import numpy as np
from typing_extensions import TypedDict

from hazmap.accidents.accident import Accident
from hazmap.arrays import FloatArray, known
from hazmap.site.marks import source_points
from hazmap.site.schema import Site

_TOUCHING_M = 0.01


class DominoRow(TypedDict):
    source: str
    target: str
    scenario: str
    effect: str
    value: float
    distance_m: float
    frequency_per_year: float | None


def domino_effects(site: Site, accidents: Sequence[Accident]) -> list[DominoRow]:
    """Return a row for each pair of sources, likeliest first, with the scenario that exceeds its limit by most.

    The target is struck at its wall, with the wind at its drawn speed but blowing whichever way is worse.
    """
    rows = list(_rows(site, accidents)) if len(site.sources) > 1 else []
    return sorted(rows, key=lambda row: -(row["frequency_per_year"] or 0))


def _rows(site: Site, accidents: Sequence[Accident]) -> Iterator[DominoRow]:
    lon, lat = np.array([(at.lon, at.lat) for at in (site.frame_at(source.anchor) for source in site.sources)]).T
    points = source_points(site)
    radii = np.array([source.radius_m for source in site.sources])

    @cache
    def gaps(accident: Accident) -> FloatArray:
        return np.asarray(np.maximum(np.hypot(*accident.risk_placement.offsets(lon, lat)) - radii, _TOUCHING_M))

    for source, group in groupby(accidents, key=lambda accident: accident.source):
        own = list(group)
        effects, values = zip(*(_damaging_effect(accident, gaps(accident)) for accident in own), strict=True)
        excess = np.array(values) / [[getattr(site.domino, effect)] for effect in effects]
        in_flame = np.array([gaps(accident) <= _flame_radius_m(accident) for accident in own])
        excess = np.maximum(excess, in_flame)
        frequencies = np.array(
            [[accident.frequency_per_year if accident.risk_placement.has_one_place else None] for accident in own],
            dtype=float,
        )
        totals = np.where(excess >= 1, frequencies, 0).sum(axis=0)
        for target in np.flatnonzero(excess.max(axis=0) >= 1).tolist():
            worst = int(excess[:, target].argmax())
            if site.sources[target].id != source and site.sources[target].id in points:
                yield DominoRow(
                    source=source,
                    target=site.sources[target].id,
                    scenario=own[worst].name,
                    effect=effects[worst],
                    value=float(values[worst][target]),
                    distance_m=float(gaps(own[worst])[target]),
                    frequency_per_year=known(totals[target]),
                )


def _damaging_effect(accident: Accident, gaps: FloatArray) -> tuple[str, FloatArray]:
    """Return the effect's name and its values, on the worse side of the wind. A harmless accident gives zeros."""
    if (name := accident.footprint.escalation_effect) is None:
        return "overpressure_kpa", np.zeros(len(gaps))
    effects = accident.footprint.effects(np.concatenate([gaps, -gaps]), np.zeros(2 * len(gaps)))
    return name, effects[name].reshape(2, -1).max(axis=0)


def _flame_radius_m(accident: Accident) -> float:
    return accident.footprint.thermal.flame_radius_m if accident.footprint.thermal else 0.0
