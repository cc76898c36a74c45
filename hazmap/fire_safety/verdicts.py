"""Fire risk against the limits of Federal Law 123-FZ, article 93, as Order 533 restates them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.arrays import BoolArray, FloatArray
from hazmap.consequences.assessment import risk_by_accident
from hazmap.consequences.totals import Contribution, ranking
from hazmap.risk.deaths import SOCIETAL_DEATHS
from hazmap.risk.surface import RiskField, RiskSurface
from hazmap.site.schema import Site
from hazmap.site.source import Area
from hazmap.town.site_layers import SiteLayers

VerdictKind = Literal["potential", "staff", "neighbours", "societal"]


_ON_SITE, _OFF_SITE = (1e-6, 1e-4), (1e-8, 1e-6)
LIMITS: dict[VerdictKind, tuple[float, float]] = {
    "potential": _ON_SITE,
    "staff": _ON_SITE,
    "neighbours": _OFF_SITE,
    "societal": (1e-7, 1e-5),
}
_MOST_CONTRIBUTORS = 5
_AREA_POINTS = 400


@dataclass(frozen=True)
class Judgement:
    kind: VerdictKind
    subject: str | None
    """The receptor, area or job. None for the public of the population layers."""
    risk_per_year: float | None
    contributors: list[Contribution]
    location: tuple[float, float] | None = None
    is_understated: bool = False
    """Whether something is left out of the risk, such as a fire with no frequency or people beyond the layers."""

    @property
    def verdict(self) -> Literal["met", "relaxed", "exceeded", "unknown"]:
        """What is left out can only add to a risk, so an understated one can fail but never pass."""
        if self.risk_per_year is None:
            return "unknown"
        normal, relaxed = LIMITS[self.kind]
        # A sum that is exactly at a limit must not fail through round-off.
        risk = float(f"{self.risk_per_year:.9e}")
        if risk > relaxed:
            return "exceeded"
        return "unknown" if self.is_understated else "met" if risk <= normal else "relaxed"


@dataclass(frozen=True)
class Judge:
    """Holds the site's fire scenarios; every risk below is an array with one term for each."""

    site: Site
    accidents: Sequence[Accident]
    fields: Sequence[RiskField]

    def places_and_staff(self) -> list[Judgement]:
        risks: dict[str, FloatArray] = {}
        understated: dict[str, bool] = {}
        verdicts = []
        if receptors := self.site.receptors:
            points = np.array([(at.lon, at.lat) for at in (self.site.frame_at(r.location) for r in receptors)])
            by_receptor = risk_by_accident(self.accidents, *points.T).T
            for receptor, terms, near in zip(receptors, by_receptor, self._near_unrated(points), strict=True):
                risks[receptor.id], understated[receptor.id] = terms, bool(near)
                verdicts.append(self._verdict("neighbours" if receptor.off_site else "potential", receptor.id, terms))
        for area in self.site.areas:
            inside, edge = self._points_of(area)
            risks[area.id] = risk_by_accident(self.accidents, *inside.T).mean(axis=1)
            understated[area.id] = bool(self._near_unrated(np.vstack([inside, edge])).any())
            if area.off_site:
                verdicts.append(self._worst_of(area.id, np.vstack([inside, edge])))
            else:
                verdicts.append(self._verdict("potential", area.id, risks[area.id]))
        verdicts = [_in_doubt(row) if understated[row.subject or ""] else row for row in verdicts]
        for worker in self.site.staff:
            terms = np.sum([share * risks[place] for place, share in worker.presence.items()], axis=0)
            verdict = self._verdict("staff", worker.id, terms)
            exposed = any(share and understated[place] for place, share in worker.presence.items())
            verdicts.append(_in_doubt(verdict) if exposed else verdict)
        return verdicts

    def population(self, fatalities_by_accident: Sequence[Fatalities]) -> list[Judgement]:
        """Judge the public of the population layers."""
        rated = [
            (accident.frequency_per_year or 0.0, fatalities)
            for accident, fatalities in zip(self.accidents, fatalities_by_accident, strict=True)
        ]
        has_public = any(layer.spec.group == "public" for layer in SiteLayers(self.site).population)
        if not (has_public and any(fatalities.distribution for rate, fatalities in rated if rate)):
            return [self._verdict("neighbours", None, None), self._verdict("societal", None, None)]
        societal = [
            rate * fatalities.distribution.among_public().frequency_of(SOCIETAL_DEATHS)
            if fatalities.distribution
            else 0.0
            for rate, fatalities in rated
        ]
        homes = np.vstack(
            [np.empty((0, 2)), *{id(own.homes): own.homes for _, own in rated if own.homes is not None}.values()]
        )
        verdicts = [self._worst_of(None, homes), self._verdict("societal", None, np.array(societal))]
        uncovered = any(rate and (fatalities.notice or not fatalities.distribution) for rate, fatalities in rated)
        return [_in_doubt(row) for row in verdicts] if uncovered or self._near_unrated(homes).any() else verdicts

    def _near_unrated(self, points: FloatArray) -> BoolArray:
        """Tell which points may be killed by a fire that has no frequency, and so is missing from their risk."""
        near = np.zeros(len(points), bool)
        for accident in self.accidents if len(points) else ():
            if accident.frequency_per_year is None and any(each.lethality.peak for each in accident.outcomes):
                near |= accident.risk_placement.distances_m(*points.T) <= accident.deadly_radius_m
        return near

    def _worst_of(self, subject: str | None, points: FloatArray) -> Judgement:
        if not (len(points) and self.fields):
            return self._verdict("neighbours", subject, np.zeros(len(self.accidents)))
        surface = RiskSurface(self.fields)
        lon, lat = points[[surface.at(*surface.frame.from_lonlat(*points.T)).argmax()]].T
        verdict = self._verdict("neighbours", subject, risk_by_accident(self.accidents, lon, lat)[:, 0])
        return replace(verdict, location=(float(lon[0] + 180) % 360 - 180, float(lat[0])))

    def _points_of(self, area: Area) -> tuple[FloatArray, FloatArray]:
        """Return an even lattice within an area, and points along its edge, as rows of longitude and latitude."""
        frame, shape = self.site.polygon(area.outline)
        west, south, east, north = shape.bounds
        step = max(np.sqrt(shape.area / _AREA_POINTS), np.sqrt((east - west) * (north - south)) / 1000)
        x, y = np.meshgrid(*(_middles(low, high, step) for low, high in ((west, east), (south, north))))
        inside = np.column_stack([x.ravel(), y.ravel()])[shapely.contains_xy(shape, x, y).ravel()]
        edge = shapely.get_coordinates(shapely.segmentize(shape, shape.length / _AREA_POINTS))
        lattice, outline = (
            np.column_stack(frame.to_lonlat(*points.T)) for points in (inside if len(inside) else edge, edge)
        )
        return lattice, outline

    def _verdict(self, kind: VerdictKind, subject: str | None, terms: FloatArray | None) -> Judgement:
        if terms is None:
            return Judgement(kind, subject, None, [])
        return Judgement(kind, subject, float(terms.sum()), ranking(self.accidents, terms, _MOST_CONTRIBUTORS))


def _in_doubt(judgement: Judgement) -> Judgement:
    return replace(judgement, is_understated=True)


def _middles(low: float, high: float, step: float) -> FloatArray:
    count = int(np.ceil((high - low) / step))
    return low + (np.arange(count) + 0.5) * (high - low) / count
