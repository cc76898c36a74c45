"""The category of an outdoor installation (категория наружной установки), by table 2 of SP 12.13130.2009."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.arrays import BoolArray, FloatArray
from hazmap.consequences.assessment import risk_by_accident
from hazmap.geo.frame import Frame
from hazmap.site.schema import Site
from hazmap.site.source import Source

_DISTANCE_M = 30.0
_RING_POINTS = 96
_LIMITS = {"wave_risk": 1e-6, "flammable_zone": 0.0, "overpressure": 5.0, "fire_risk": 1e-6, "heat_flux": 4.0}
_EFFECTS = {"overpressure": "overpressure_kpa", "heat_flux": "heat_flux_kw_m2"}


class InstallationCategory(NamedTuple):
    category: str | None
    """None where it cannot be told."""
    criterion: str
    """The test that decided it."""
    value: float | None = None


def categories(site: Site, accidents: Sequence[Accident]) -> dict[str, InstallationCategory]:
    """Return the category of each installation that can burn. A source with no `installation` is one by itself."""
    sources: dict[str, list[Source]] = {}
    for source in site.sources:
        sources.setdefault(source.installation or source.id, []).append(source)
    installation_of = {source.id: name for name, group in sources.items() for source in group}
    fires: dict[str, list[Accident]] = {}
    for accident in accidents:
        fires.setdefault(installation_of[accident.source], []).append(accident)
    return {name: _Installation(site, sources[name], own).category() for name, own in fires.items()}


@dataclass(frozen=True)
class _Installation:
    site: Site
    sources: Sequence[Source]
    accidents: Sequence[Accident]

    def category(self) -> InstallationCategory:
        """Test from the top down. Where a frequency is missing, the effects themselves decide in place of the risk."""
        by_risk = all(accident.frequency_per_year is not None for accident in self.accidents)
        # An unnamed fuel may be of either group, so it decides only once the named volatile ones have not.
        for category, groups in (("АН", {"АН"}), (None, {"АН", None}), ("БН", {"АН", None, "БН"})):
            chosen = np.array([group in groups for group in self._groups])
            for criterion in ("wave_risk",) if by_risk else ("flammable_zone", "overpressure"):
                if (value := self._measure(criterion, chosen)) > _LIMITS[criterion]:
                    return (
                        InstallationCategory(category, criterion, value)
                        if category
                        else InstallationCategory(None, "unknown_contents")
                    )
        criterion = "fire_risk" if by_risk else "heat_flux"
        if (value := self._measure(criterion, np.ones(len(self.accidents), dtype=bool))) > _LIMITS[criterion]:
            return InstallationCategory("ВН", criterion, value)
        # A liquid that gives no cloud still burns as a pool, and only that fire can clear it of category ВН.
        burns_long = any(
            accident.footprint.thermal and accident.footprint.thermal.duration == "lasting"
            for accident in self.accidents
        )
        if any(accident.lacks_cloud for accident in self.accidents) and not burns_long:
            return InstallationCategory(None, "no_cloud")
        return (
            InstallationCategory("ГН", "hot_process")
            if any(source.hot_process for source in self.sources)
            else InstallationCategory("ДН", "none")
        )

    def _measure(self, criterion: str, chosen: BoolArray) -> float:
        """Return the criterion's greatest value on the line 30 m from the installation."""
        if criterion.endswith("risk"):
            counted = chosen & [
                criterion == "fire_risk" or bool(accident.footprint.blast) for accident in self.accidents
            ]
            return float(self._risk[counted].sum(axis=0).max())
        if criterion == "flammable_zone":
            reaches = np.array(
                [accident.footprint.values.get("flammable_radius_m") or 0.0 for accident in self.accidents]
            )
            values = np.where(reaches > self._gaps, reaches - self._gaps + _DISTANCE_M, 0.0)
        else:
            values = np.array([np.max(effects.get(_EFFECTS[criterion], 0.0)) for effects in self._effects])
        return float(values[chosen].max(initial=0.0))

    @cached_property
    def _groups(self) -> list[str | None]:
        """The highest category that each scenario's fuel allows, or None where that is unknown."""
        return [{True: "АН", False: "БН", None: None}[accident.scenario.is_volatile()] for accident in self.accidents]

    @cached_property
    def _ring(self) -> tuple[FloatArray, FloatArray]:
        frames = [self.site.frame_at(source.anchor) for source in self.sources]
        lon, lat = np.array([(frame.lon, frame.lat) for frame in frames]).T
        plane = Frame.amid(lon, lat)
        radii = [source.radius_m + _DISTANCE_M for source in self.sources]
        discs = shapely.buffer(shapely.points(*plane.from_lonlat(lon, lat)), radii, quad_segs=_RING_POINTS // 4)
        return plane.to_lonlat(*shapely.get_coordinates(shapely.union_all(discs)).T)

    @cached_property
    def _risk(self) -> FloatArray:
        return risk_by_accident(self.accidents, *self._ring)

    @cached_property
    def _gaps(self) -> list[float]:
        """The distance from each scenario to the nearest point of the ring."""
        nearest = {
            frame: float(np.hypot(*frame.from_lonlat(*self._ring)).min()) for frame in {a.frame for a in self.accidents}
        }
        return [nearest[accident.frame] for accident in self.accidents]

    @cached_property
    def _effects(self) -> list[dict[str, FloatArray]]:
        """Each scenario's effects at that point, downwind and upwind."""
        return [
            accident.footprint.effects(np.array([gap, -gap]), np.zeros(2))
            for accident, gap in zip(self.accidents, self._gaps, strict=True)
        ]
