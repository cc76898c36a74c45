"""The source term: what a release puts into the air."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather


@dataclass(frozen=True)
class Flow:
    """A mass that enters the air at a steady rate, as it is once it has expanded to the air's pressure."""

    mass_kg: float
    duration_s: float
    """Zero for all at once."""
    temperature_c: float
    start_s: float = 0.0
    diameter_m: float = 0.0
    """Of the pool or the area that it rises from. Zero for a point."""
    height_m: float = 0.0
    liquid_share: float = 0.0
    """The part of its mass that is droplets."""
    speed_m_s: float = 0.0
    is_carried: bool = False
    """Whether its speed carries it downwind, as a level jet's does. A burst or a downward jet mixes in place."""
    mass_fraction: float = 1.0
    """Less than 1 if it is already mixed with air, as it is in a building's exhaust."""

    @property
    def rate_kg_s(self) -> float:
        return self.mass_kg / self.duration_s

    def mass_by(self, seconds: FloatArray) -> FloatArray:
        """Return how much of it has come by each of some times."""
        return np.asarray(self.mass_kg * np.clip((seconds - self.start_s) / max(self.duration_s, 1e-12), 0, 1))


@dataclass(frozen=True, kw_only=True)
class SourceTerm:
    """It holds for one weather, since the air's temperature and the wind change what flashes and evaporates.

    A rate that changes is cut into steady pieces, which follow one another.
    """

    at_once: Flow | None = None
    from_opening: tuple[Flow, ...] = ()
    from_pool: tuple[Flow, ...] = ()

    @property
    def streams(self) -> list[tuple[Flow, ...]]:
        """Those of the three ways into the air that it takes."""
        return [
            stream for stream in ((self.at_once,) if self.at_once else (), self.from_opening, self.from_pool) if stream
        ]

    @property
    def airborne_kg(self) -> float:
        return sum(flow.mass_kg for stream in self.streams for flow in stream)


class Release(Protocol):
    """A loss of containment. A model asks it for a source term in `footprint`, and so in each class of weather."""

    def source_term(self, weather: Weather, sheet: Worksheet) -> SourceTerm:
        """Return the source term, and record the steps that lead to it."""
