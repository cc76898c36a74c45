"""Casualties by severity in the weather that is drawn, public and staff apart."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from typing_extensions import TypedDict

from hazmap.accidents.accident import Accident
from hazmap.arrays import BoolArray, FloatArray, IntArray, known
from hazmap.consequences.wind_grid import HALF_TURN, WindGrid
from hazmap.exposure.population import GROUPS, Population
from hazmap.exposure.zones import CountedZones
from hazmap.geo.polar import STEP
from hazmap.models.falloff import distance_to
from hazmap.models.hazards.base import InjuryCriterion, InjuryRules
from hazmap.models.hazards.toxic import CasualtyTable, GradedHarm
from hazmap.models.lethality import Lethality, Radial, Sectored, Uniform
from hazmap.models.shapes import Sector
from hazmap.text.catalogue import Message, say

_FATAL_ONLY = np.array([1.0, np.nan, np.nan])
_TRACE = 1e-9
_NEGLIGIBLE_CHANCE = 1e-6


class Casualties(TypedDict):
    people: float | None
    """Those present in the zones."""
    fatal: float | None
    severe: float | None
    """Moderately or severely hurt."""
    light: float | None


@dataclass(frozen=True)
class Harm:
    by_layer: FloatArray
    """The dead, the severely hurt and the lightly hurt, if all of a layer's people were outdoors, and if indoors.

    For a cloud in calm air, a last axis holds the directions of its drift.
    """
    basis: list[Message]

    def among(self, present: FloatArray) -> FloatArray:
        counts: FloatArray = np.einsum("sil...,il->s...", self.by_layer, present)
        if counts.ndim == 1:
            return counts
        # The drift that kills most need not harm most, so each "at least this badly" takes its own worst drift.
        return np.asarray(np.diff(counts.cumsum(axis=0).max(axis=1), prepend=0))


@dataclass(frozen=True, eq=False)
class CasualtyCount:
    accident: Accident
    zones: CountedZones
    population: Population
    staff_masks_pct: float | None

    def fields(self) -> list[Lethality]:
        """Return what a grid must resolve for this count."""
        lethality = self.accident.footprint.lethality
        if lethality is None or isinstance(lethality, Uniform) or np.isnan(self.zones.people):
            return []
        return [lethality, *(Uniform(Sector(edge), 1.0) for edge in self._injury_edges_m)]

    def result(self, grid: WindGrid) -> tuple[dict[str, Casualties], list[Message]]:
        """Return each group's casualties, and what they rest on."""
        harm = self._harm(grid)
        unknown = not self.accident.placement.has_one_place or np.isnan(self.zones.people)
        shown = [group for group in GROUPS if group == "public" or group in self.population.groups]
        nothing = Casualties(people=None, fatal=None, severe=None, light=None)
        return {group: nothing.copy() if unknown else self._among(group, harm) for group in shown}, harm.basis

    def _among(self, group: str, harm: Harm) -> Casualties:
        day_share = self.accident.weather.day_share
        present = np.tensordot([day_share, 1 - day_share], self.population.presence, 1)[GROUPS.index(group)]
        figures = [present.sum(axis=0) @ np.nan_to_num(self._in_zones), *harm.among(present)]
        # A layer of staff lists them all, but a layer of the public says nothing of ground beyond its edge.
        is_off_layer = np.isnan(self._in_zones[~self._is_staff]).all()
        if group == "public" and is_off_layer and not np.nansum(figures):
            figures = [np.nan] * len(figures)
        people, fatal, severe, light = map(known, figures)
        return Casualties(people=people, fatal=fatal, severe=severe, light=light)

    def _harm(self, grid: WindGrid) -> Harm:
        accident, lethality = self.accident, self.accident.footprint.lethality
        unknown = np.full((3, 2, len(self.population.layers)), np.nan)
        if not accident.placement.extent_is_known:
            return Harm(unknown, [say("impact.basis.no_terrain")])
        if (on_ground := accident.placement.deaths_on_ground(self.population)) is not None:
            deaths = np.nan_to_num(on_ground)
            basis = [say("impact.basis.flood"), say("impact.basis.no_injuries")]
            return Harm(np.multiply.outer(_FATAL_ONLY, [deaths, deaths]), basis)
        if not accident.placement.has_one_place:
            return Harm(unknown, [say("impact.basis.route")])
        if lethality is None:
            return Harm(unknown, [say("impact.basis.no_lethality")])
        if isinstance(lethality, Uniform):
            inside = next((placed for placed in self.zones.zones if placed.zone.shape == lethality.shape), None)
            people = np.nan_to_num(self._people_in(inside and inside.geometry))
            if table := accident.footprint.casualty_table:
                return self._by_table(table, people)
            basis = [say("impact.basis.inside"), say("impact.basis.no_injuries")]
            return Harm(np.multiply.outer(_FATAL_ONLY, [lethality.peak * people] * 2), basis)
        if self._graded:
            basis = [self._graded.basis, say("impact.basis.threshold_dose"), *self._staff_masks_basis]
        else:
            basis = [say("impact.basis.probit"), *(self._injuries.basis or [say("impact.basis.no_injuries")])]
        if accident.footprint.drifts_any_way:
            basis.append(say("impact.basis.calm"))
        return Harm(unknown if np.isnan(self.zones.people) else self._on_grid(lethality, grid), basis)

    def _by_table(self, table: CasualtyTable, people: FloatArray) -> Harm:
        basis = [say("impact.basis.masks", masks=table.gas_masks_pct), *self._staff_masks_basis]
        return Harm(table.shares(self._masks_pct(table.gas_masks_pct)) * people, [*basis, say("toll.upper_bound")])

    def _masks_pct(self, public_pct: float) -> FloatArray:
        """By layer."""
        masks = np.full(len(self.population.layers), public_pct)
        if self._staff_masks_basis:
            masks[self._is_staff] = self.staff_masks_pct
        return masks

    @cached_property
    def _staff_masks_basis(self) -> list[Message]:
        has_own = self.staff_masks_pct is not None and self._is_staff.any()
        return [say("impact.basis.staff_masks", masks=self.staff_masks_pct)] if has_own else []

    def _on_grid(self, lethality: Lethality, grid: WindGrid) -> FloatArray:
        radii = grid.radii_within(max([lethality.reach_m, *self._injury_edges_m]))
        if not len(radii):
            harm = np.zeros((3, 2, len(self.population.layers)))
        elif self.accident.footprint.drifts_any_way:
            ring, band = np.indices((len(radii), len(HALF_TURN) - 1)).reshape(2, -1)
            chances = self._chances(lethality, radii, HALF_TURN, ring, band).reshape(3, 2, len(radii), -1)
            harm = np.array([[grid.under_every_wind(shares) for shares in severity] for severity in chances])
        else:
            edges = _bands(lethality)
            people = np.add.reduceat(grid.folded[:, : len(radii)], np.round(edges[:-1] / STEP).astype(np.intp), axis=2)
            ring, band = np.nonzero(people.any(axis=0))
            harm = self._chances(lethality, radii, edges, ring, band) @ people[:, ring, band].T
        harm[harm < _TRACE] = 0
        if graded := self._graded:
            unprotected = [graded.unprotected_share(masks) for masks in self._masks_pct(graded.gas_masks_pct)]
            by_layer = np.divide(unprotected, graded.unprotected_share(graded.gas_masks_pct))
            return np.asarray(np.einsum("sil...,l->sil...", harm, by_layer))
        harm[[False, not self._injuries.severe, not self._injuries.light]] = np.nan
        return harm

    def _chances(
        self, lethality: Lethality, radii: FloatArray, edges: FloatArray, ring: IntArray, band: IntArray
    ) -> FloatArray:
        """By severity, shelter and cell. Each person counts once, in the worst class that any criterion gives."""
        if self._graded:
            return self._graded.shares(radii, edges)[:, :, ring, band]
        angles = (edges[:-1] + edges[1:]) / 2
        effects = self.accident.footprint.effects(
            radii[ring] * np.cos(angles[band]), radii[ring] * np.sin(angles[band])
        )
        chances = np.zeros((3, 2, len(ring)))
        for indoors, field in enumerate([lethality, self.accident.footprint.indoor_lethality or lethality]):
            at_least = [field.on_rings(radii, edges)[ring, band]]
            for criteria in (self._injuries.severe, self._injuries.light):
                at_least.append(
                    np.max(
                        [at_least[-1], *(criterion.chance(effects, bool(indoors)) for criterion in criteria)], axis=0
                    )
                )
            chances[:, indoors] = np.diff(at_least, axis=0, prepend=0)
        return chances

    def _people_in(self, area: shapely.Geometry | None) -> FloatArray:
        if area is None or not self.population.layers:
            return np.zeros(len(self.population.layers))
        if len(self.population.layers) == 1:
            counted = [(self.zones.whole, self.zones.people), *((z.geometry, z.people) for z in self.zones.zones)]
            return np.array([next(people for shape, people in counted if shape is area)])
        return self.population.people_by_layer([area])[:, 0]

    @cached_property
    def _in_zones(self) -> FloatArray:
        return self._people_in(self.zones.whole)

    @cached_property
    def _is_staff(self) -> BoolArray:
        return np.asarray(self.population.presence[:, GROUPS.index("staff")].any(axis=(0, 1)))

    @cached_property
    def _graded(self) -> GradedHarm | None:
        return toxic.graded if (toxic := self.accident.footprint.toxic) else None

    @cached_property
    def _injuries(self) -> InjuryRules:
        return self.accident.footprint.injury_rules

    @cached_property
    def _injury_edges_m(self) -> list[float]:
        """How far each criterion of injury is met, downwind or upwind."""
        if self._graded:
            return [self._graded.injury_reach_m]

        def reach_m(criterion: InjuryCriterion) -> float:
            def along(distance: FloatArray) -> FloatArray:
                effects = self.accident.footprint.effects(
                    np.concatenate([distance, -distance]), np.zeros(2 * len(distance))
                )
                return np.asarray(criterion.chance(effects).reshape(2, -1).max(axis=0))

            return distance_to(along, _NEGLIGIBLE_CHANCE)

        return [edge for criterion in self._injuries.criteria if (edge := reach_m(criterion))]


def _bands(lethality: Lethality) -> FloatArray:
    """Return the angles from downwind between which the harm is the same."""
    if isinstance(lethality, Sectored):
        return np.radians([0, lethality.angle_deg / 2, 180])
    return np.array([0, np.pi]) if isinstance(lethality, Radial) else HALF_TURN
