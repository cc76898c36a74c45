"""Harm graded by dose: the lethal zone, the dead and the injured."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.models.footprint import Footprint, Zone
from hazmap.models.lethality import Lethality, Uniform
from hazmap.models.shapes import Sector
from hazmap.models.toxic_rd52 import tables
from hazmap.models.toxic_rd52.casualties import LIGHT_SHARE, SEVERE_SHARE, harmed_share
from hazmap.models.toxic_rd52.dose import DoseLethality, Spread, indoor_share
from hazmap.models.toxic_rd52.toxodoses import Toxodoses
from hazmap.text.catalogue import Joined, Message, first_few, say
from hazmap.text.worksheet import Worksheet

# A threshold contour that is longer than the standard's ellipse by less than this is not worth a zone of its own.
_SAME_LENGTH = 1.001


@dataclass(frozen=True, eq=False)
class HarmByDose:
    spread: Spread
    parts: Sequence[tuple[Toxodoses, float]]
    """Each substance with its equivalent quantity. Their doses add, each as a share of its own dose of note."""
    passage_h: float
    air_changes_per_h: float
    gas_masks_pct: float
    indoors_pct: float
    """Of those whom no population layer puts indoors."""

    def grading(self, footprint: Footprint, is_calm: bool) -> Footprint:
        """Return the standard's footprint with its harm graded by dose."""
        self._record(footprint.worksheet)
        outdoors, indoors = self._lethalities or (None, None)
        zones, lethal_km = footprint.zones, None if self._lethal_t is None else 0.0
        if zones:
            actual, possible = zones
            shape_of = self.spread.circle if is_calm else self.spread.contour
            lethal = [Zone("dose_lethal", shape_of(self._lethal_t), say("zone.dose_lethal"))] if self._lethal_t else []
            lethal_km = lethal[0].shape.reach_m / 1000 if lethal else None
            threshold = Zone("dose_threshold", shape_of(self._threshold_t), say("zone.dose_threshold"))
            zones = (*lethal, actual, possible)
            if threshold.shape.reach_m > _SAME_LENGTH * actual.shape.reach_m:
                # Harm goes on beyond the standard's sector, and the wind may swing out there too.
                swept = Sector(threshold.shape.reach_m, tables.sector_angle_deg(self.spread.wind_m_s))
                zones = (*zones, Zone(threshold.name, swept, say("zone.dose_threshold_swept")))
            elif not is_calm and threshold.shape.area_m2 > _SAME_LENGTH**2 * actual.shape.area_m2:
                zones = (*lethal, actual, threshold, possible)
                footprint.worksheet.warn("inferred_dose.behind_front")

        def effects(x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
            if len(self.parts) > 1:
                return footprint.effects(x, y)
            (doses, quantity_t), lengths = self.parts[0], self.spread.length_through(x, y)
            dose_mg_min_m3 = 1000 * doses.edge * self.spread.doses_on_axis(quantity_t, lengths)
            return {**footprint.effects(x, y), "dose_mg_min_m3": dose_mg_min_m3}

        assert footprint.toxic
        graded = self if zones and outdoors else None
        toxic = replace(footprint.toxic, indoor_doses=self._indoor_doses, casualty_table=None, graded=graded)
        return replace(
            footprint,
            zones=zones,
            lethality=outdoors,
            indoor_lethality=indoors,
            hazards=(toxic,),
            effects=effects,
            values={**footprint.values, "lethal_depth_km": lethal_km},
            drifts_any_way=is_calm,
        )

    @property
    def basis(self) -> Message:
        if lacking := [doses.substance.name for doses, _ in self.parts if not (doses.lethal and doses.slope)]:
            return say("toll.dose_unknown", substances=first_few(lacking))
        lethal = [say("toll.lethal_dose", substance=each.substance.name, dose=each.lethal) for each, _ in self.parts]
        figures = {"slope": self._slope, "changes": float(self.air_changes_per_h), "masks": float(self.gas_masks_pct)}
        return say("toll.dose_basis", doses=Joined(first_few(lethal), "; "), **figures)

    @property
    def injury_reach_m(self) -> float:
        return self.spread.contour(self._threshold_t).reach_m

    def unprotected_share(self, gas_masks_pct: float) -> float:
        """Masks spare as many as they do outdoors in the table of civil-defence practice."""
        return harmed_share(gas_masks_pct, 0)

    def shares(self, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        """Survivors of the threshold dose are injured. No dose grades them, so they divide as in the table."""
        assert self._lethal_t
        assert self._slope
        by_shelter = []
        for breathed in (1.0, self._indoor_share):
            lethality = DoseLethality(self.spread, self._slope, ((1.0, breathed * self._lethal_t),))
            fatal = lethality.on_rings(radii, angle_edges)
            hurt = self.spread.covered(breathed * self._threshold_t, radii, angle_edges) * (1 - fatal)
            severe = hurt * SEVERE_SHARE / (SEVERE_SHARE + LIGHT_SHARE)
            by_shelter.append(np.array([fatal, severe, hurt - severe]))
        outdoors, indoors = by_shelter
        mixed = outdoors + (indoors - outdoors) * self.indoors_pct / 100
        return np.asarray(np.stack([mixed, indoors], axis=1) * self.unprotected_share(self.gas_masks_pct))

    def _indoor_doses(self, distance_m: FloatArray, air_changes_per_h: float) -> FloatArray:
        return self.spread.doses_on_axis(
            self._threshold_t * indoor_share(self.passage_h, air_changes_per_h), distance_m
        )

    @property
    def _lethalities(self) -> tuple[Lethality, Lethality] | None:
        """Outdoors and indoors."""
        if self._lethal_t is None or self._slope is None:
            return None
        if not self._lethal_t:
            return Uniform(Sector(0.0), 0.0), Uniform(Sector(0.0), 0.0)
        exposed, inside = self.unprotected_share(self.gas_masks_pct), self.indoors_pct / 100
        indoors_t = self._indoor_share * self._lethal_t
        mixed = ((exposed * (1 - inside), self._lethal_t), (exposed * inside, indoors_t))
        return (
            DoseLethality(self.spread, self._slope, tuple(group for group in mixed if group[0])),
            DoseLethality(self.spread, self._slope, ((exposed, indoors_t),)),
        )

    @cached_property
    def _threshold_t(self) -> float:
        """The chlorine whose zone would end where this cloud's dose stops injuring."""
        return sum(quantity_t * doses.edge / doses.threshold for doses, quantity_t in self.parts)

    @cached_property
    def _lethal_t(self) -> float | None:
        """The chlorine whose zone would end where this cloud's dose kills half."""
        terms = [quantity_t * doses.edge / doses.lethal for doses, quantity_t in self.parts if doses.lethal]
        return sum(terms) if len(terms) == len(self.parts) else None

    @cached_property
    def _slope(self) -> float | None:
        """A mixture takes its flattest, which kills farthest. A mean by mass would let more gas kill fewer people."""
        slopes = [slope for doses, _ in self.parts if (slope := doses.slope)]
        return min(slopes) if len(slopes) == len(self.parts) else None

    @cached_property
    def _indoor_share(self) -> float:
        return indoor_share(self.passage_h, self.air_changes_per_h)

    def _record(self, sheet: Worksheet) -> None:
        for doses, _ in self.parts:
            doses.record(sheet, f" [{doses.substance.key}]" if len(self.parts) > 1 else "")
        own = say("clause.inferred_dose")
        sheet.record(
            "indoor_dose_share", "Di/D", self._indoor_share, "", say("clause.room", rate=self.air_changes_per_h)
        )
        sheet.record("indoor_people_share", "P(indoors)", self.indoors_pct / 100, "", say("clause.given"))
        unprotected = self.unprotected_share(self.gas_masks_pct)
        sheet.record("unprotected_share", "P(exposed)", unprotected, "", say("clause.civil_defence"))
        if not self._lethal_t:
            return
        sheet.record("lethal_quantity", "Q50", self._lethal_t, "t", own)
        sheet.record("lethal_depth", "G50", self.spread.ellipse(self._lethal_t).length_m / 1000, "km", own)
        sheet.warn("inferred_dose.rule")
        if self._lethal_t < tables.LEAST_QUANTITY_T:
            sheet.warn("outside_method_range.lethal_below_table")
        if len(self.parts) > 1:
            sheet.warn("inferred_dose.mixture")
