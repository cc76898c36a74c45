"""A release from an item of equipment."""

from dataclasses import dataclass

from hazmap.release.equipment import Equipment
from hazmap.release.outflow import Contents, Outflow
from hazmap.release.pools import Pool
from hazmap.release.source_term import Release, SourceTerm
from hazmap.release.vaporisation import Vaporisation
from hazmap.substances.substance import Substance
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather


@dataclass(frozen=True)
class EquipmentFailure(Release):
    """A hole in an item, or its rupture."""

    item: Equipment
    substance: Substance
    hole_mm: float | None
    """None for a rupture."""
    pool: Pool | None = None
    """The bund or the spill that takes its liquid."""

    def outflow(self, weather: Weather, sheet: Worksheet) -> Outflow:
        """Return what leaves the item, before any of it turns to vapour."""
        return Outflow(Contents(self.item, self.substance, weather, self.pool), self.hole_mm, sheet)

    def source_term(self, weather: Weather, sheet: Worksheet) -> SourceTerm:
        return Vaporisation(self.outflow(weather, sheet), limits_feed=False).source_term
