"""How often accidents kill how many, and the F-N curve (социальный риск) that they make."""

from dataclasses import dataclass, fields, replace

import numpy as np

from hazmap.arrays import BoolArray, FloatArray, sum_by

SOCIETAL_DEATHS = 10
_MOST_FN_POINTS = 200
# Ten people who all die must not come to 9.9999 through the grid.
_ALLOWANCE = 1e-3
_EXACT_DEATHS, _BIN_RATIO = 100, 1.01


@dataclass(frozen=True)
class DeathDistribution:
    """Events that exclude one another, each with its frequency per year and its deaths."""

    frequencies: FloatArray
    deaths: FloatArray
    staff_deaths: FloatArray
    """Included in `deaths`."""

    @classmethod
    def joined(cls, parts: "list[DeathDistribution]") -> "DeathDistribution":
        return cls(*(np.concatenate([[], *(getattr(part, field.name) for part in parts)]) for field in fields(cls)))

    def times(self, factor: float) -> "DeathDistribution":
        return replace(self, frequencies=factor * self.frequencies)

    def among_public(self) -> "DeathDistribution":
        return DeathDistribution(self.frequencies, self.deaths - self.staff_deaths, np.zeros_like(self.deaths))

    def among_staff(self) -> "DeathDistribution":
        return replace(self, deaths=self.staff_deaths)

    def compact(self) -> "DeathDistribution":
        """Merge events that kill the same whole number, or above 100 the same to 1 %. The means are kept."""
        key = np.zeros(len(self.deaths), dtype=np.int64)
        for deaths in (self.deaths, self.staff_deaths, self.deaths - self.staff_deaths):
            beyond = np.log(np.maximum(deaths / _EXACT_DEATHS, 1)) / np.log(_BIN_RATIO)
            key = key * 10_000 + (np.minimum(deaths, _EXACT_DEATHS) + beyond + _ALLOWANCE).astype(np.int64)
        kinds, kind = np.unique(key, return_inverse=True)
        total = sum_by(kind, self.frequencies, len(kinds))
        means = (
            sum_by(kind, self.frequencies * deaths, len(kinds)) / np.maximum(total, 1e-300)
            for deaths in (self.deaths, self.staff_deaths)
        )
        return DeathDistribution(total, *means)

    @property
    def collective(self) -> float:
        """Expected deaths per year (коллективный риск)."""
        return float(self.frequencies @ self.deaths)

    def kill_at_least(self, deaths: float) -> BoolArray:
        return self.deaths + _ALLOWANCE >= deaths

    def frequency_of(self, deaths: float) -> float:
        return float(self.frequencies[self.kill_at_least(deaths)].sum())

    def fn_points(self) -> list[tuple[int, float]]:
        """Return (N, the frequency of N or more deaths) at N = 1 and at the last N of each step.

        >>> DeathDistribution(np.array([0.25, 0.5]), np.array([12.5, 3.0]), np.zeros(2)).fn_points()
        [(1, 0.75), (3, 0.75), (12, 0.25)]
        """
        counted = self.kill_at_least(1) & (self.frequencies > 0)
        if not counted.any():
            return []
        steps, step = np.unique(np.floor(self.deaths[counted] + _ALLOWANCE), return_inverse=True)
        at_least = np.cumsum(sum_by(step, self.frequencies[counted], len(steps))[::-1])[::-1]
        shown = steps
        if len(steps) > _MOST_FN_POINTS:
            shown = np.append(np.geomspace(1, steps[-1], _MOST_FN_POINTS).round(), SOCIETAL_DEATHS)
        return [(int(n), float(at_least[np.searchsorted(steps, n)])) for n in np.union1d(shown, [1])]
