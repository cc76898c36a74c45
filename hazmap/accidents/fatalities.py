"""The deaths that one accident causes."""

from dataclasses import dataclass

import numpy as np
from typing_extensions import TypedDict

from hazmap.arrays import FloatArray
from hazmap.risk.deaths import DeathDistribution
from hazmap.text.notices import Notice


class Kilometre(TypedDict):
    from_km: float
    to_km: float
    location: tuple[float, float]
    collective_per_year: float
    societal_per_year: float


class RouteSummary(TypedDict):
    length_km: float
    worst_kilometre: Kilometre | None
    kilometres: list[Kilometre]


@dataclass(frozen=True)
class Fatalities:
    """NaN and None stand for unknown."""

    deaths: float = np.nan
    """In the weather that is drawn. On a route, at its worst point."""
    deaths_in_zones: float = np.nan
    distribution: DeathDistribution | None = None
    """Over the climate, given that the accident happens."""
    notice: Notice | None = None
    homes: FloatArray | None = None
    """The public's nearest points round the source, as rows of longitude and latitude."""
    by_kilometre: RouteSummary | None = None
    """On a route, the risk of all its accidents together."""
    deaths_by_other_rule: float = np.nan
    """As `deaths`, where its footprint has two rules of harm."""
