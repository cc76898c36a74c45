"""The source term: what a release puts into the air."""

from dataclasses import dataclass
from typing import Protocol

from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather


@dataclass(frozen=True)
class Flow:
    """A mass that enters the air at a steady rate."""

    mass_kg: float
    duration_s: float
    diameter_m: float | None = None
    """Of the opening or the pool, where it is known."""

    @property
    def rate_kg_s(self) -> float:
        return self.mass_kg / self.duration_s


@dataclass(frozen=True, kw_only=True)
class SourceTerm:
    """It holds for one weather, since the air's temperature and the wind change what flashes and evaporates."""

    temperature_c: float
    """Of the substance before it leaves."""
    at_once_kg: float = 0.0
    from_opening: Flow | None = None
    from_pool: Flow | None = None

    @property
    def airborne_kg(self) -> float:
        return self.at_once_kg + sum(flow.mass_kg for flow in (self.from_opening, self.from_pool) if flow)


class Release(Protocol):
    """A loss of containment. A model asks it for a source term in `footprint`, and so in each class of weather."""

    def source_term(self, weather: Weather, sheet: Worksheet) -> SourceTerm:
        """Return the source term, and record the steps that lead to it."""
