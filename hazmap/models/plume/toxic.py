"""A toxic cloud's footprint: its zones of dose and concentration, its lethality, and the doubts about them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Protocol

import numpy as np
from pydantic import Field

from hazmap.arrays import FloatArray
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Number, Spec
from hazmap.models.footprint import Footprint, Zone
from hazmap.models.hazards.toxic import MovingCloud, Toxic
from hazmap.models.plume.dispersion import Dispersion
from hazmap.models.plume.finishing import second_opinion
from hazmap.models.plume.gases import Probit
from hazmap.models.plume.harm import Poisoning
from hazmap.models.plume.passage import Passage
from hazmap.models.shapes import Sector, Shape
from hazmap.models.thresholds import zones_at_levels
from hazmap.substances.poisons import poison_named
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet

Toxodose = Annotated[Number, Field(ge=1e-4, le=1e5)]

_LITRES_PER_M3 = 1000
# The zone of lethal dose is doubted if the probit kills half this many times as far out, and beyond the source.
_UNDERSTATED, _NEAR_SOURCE_M = 1.5, 10.0
# The farthest arc of any field trial but those with chlorine.
_TRIED_TO_M = 800.0
# Their vapours form polymers or react with the air's water, which the mixture leaves out.
_REACTIVE = ("hydrogen_fluoride", "nitrogen_oxides", "phosphorus_trichloride", "phosphorus_oxychloride", "fluorine")


class Toxodoses(Spec):
    """Toxodoses that replace the table's, or stand for those that it lacks."""

    lethal_mg_min_l: Toxodose | None = None
    threshold_mg_min_l: Toxodose | None = None


class ToxicInputs(Protocol):
    """The keys that `plume` and `leak` share."""

    @property
    def substance(self) -> str: ...

    @property
    def thresholds(self) -> tuple[float, ...] | None: ...

    @property
    def concentration_zones(self) -> bool: ...

    @property
    def probit(self) -> Probit | None: ...

    @property
    def toxodoses(self) -> Toxodoses | None: ...

    @property
    def model_fields_set(self) -> set[str]: ...


@dataclass(frozen=True)
class ToxicCloud:
    dispersion: Dispersion
    inputs: ToxicInputs
    sheet: Worksheet

    def footprint(self, label: Message) -> Footprint:
        gas, passage = self.dispersion.gas, self.passage
        of_doses = self._dose_zones()
        zones = (*(zone for zone in of_doses.values() if zone.shape.reach_m), *self._concentration_zones())
        if not zones and of_doses and not self._draws_concentrations:
            self.sheet.warn("no_zone.below_thresholds")
        reaches = {kind: of_doses[kind].shape.reach_m if kind in of_doses else None for kind in ("lethal", "threshold")}
        values = {f"{kind}_dose_reach_m": reach for kind, reach in reaches.items()} | self._doubts(zones)
        footprint = Footprint(
            zones=zones,
            lethality=None,
            hazards=(self._hazard(),),
            zones_are_unknown=not (zones or self._levels or "threshold" in self._doses),
            effects=passage.effects,
            values=values,
            label=label,
            worksheet=self.sheet,
        )
        if not (probit := self.inputs.probit or gas.probit):
            return footprint
        given = say("source.site")
        for symbol, value in probit.model_dump().items():
            clause = given if self.inputs.probit else say(f"plume.{gas.probit_source}")
            self.sheet.record("plume_probit", symbol, value, "", clause)
        clause = given if self._has_own_air_changes else say("plume.assumed")
        self.sheet.record("plume_air_changes", "λ", passage.air_changes_per_h, "1/h", clause)
        outdoors, indoors = (Poisoning(load, probit) for load in passage.loads(probit.n))
        half_die_m = self.sheet.record(
            "half_lethal_reach", "R(50 %)", outdoors.reach_of(0.5), "m", say("plume.by_probit")
        )
        if reaches["lethal"] is not None and half_die_m > max(_UNDERSTATED * reaches["lethal"], _NEAR_SOURCE_M):
            self.sheet.warn("probit_beyond_zone.drawn", zone=reaches["lethal"], probit=half_die_m)
        values["half_lethal_reach_m"] = half_die_m
        return replace(footprint, lethality=outdoors, indoor_lethality=indoors, values=values)

    def _hazard(self) -> Toxic:
        passage = self.passage
        severe = next((level for level, tier in self.dispersion.gas.aegl_mg_m3().items() if tier == 2), None)
        return Toxic(
            self._indoor_doses,
            severe,
            threshold_mg_min_m3=_LITRES_PER_M3 * self._doses["threshold"][0] if "threshold" in self._doses else 0.0,
            too_strong_to_walk_in=(lambda: passage.concentration.contour(math.log(severe))) if severe else None,
            air_changes_per_h=passage.air_changes_per_h if self._has_own_air_changes else None,
            cloud=MovingCloud(passage.history, self._shape_at, self._shown_levels()),
        )

    @cached_property
    def passage(self) -> Passage:
        return self.dispersion.passage(self.sheet)

    @property
    def _has_own_air_changes(self) -> bool:
        return "air_changes_per_h" in self.inputs.model_fields_set

    @cached_property
    def _doses(self) -> dict[str, tuple[float, str]]:
        own = self.inputs.toxodoses or Toxodoses()
        typed = {"lethal": own.lethal_mg_min_l, "threshold": own.threshold_mg_min_l}
        doses = {**self.dispersion.gas.toxodoses, **{kind: (dose, "site") for kind, dose in typed.items() if dose}}
        if len(doses) == 2 and doses["lethal"][0] <= doses["threshold"][0]:
            raise refuse("toxodoses_reversed", "toxodoses", **{kind: float(dose) for kind, (dose, _) in doses.items()})
        return {kind: doses[kind] for kind in typed if kind in doses}

    def _dose_zones(self) -> dict[str, Zone]:
        """Return a zone for each toxodose that is known, even if it is nowhere reached."""
        zones = {}
        for kind, (dose, source) in self._doses.items():
            clause = say("clause.rd52_tables" if source == "rd52" else f"source.{source}")
            self.sheet.record(f"{kind}_toxodose", f"D({kind})", float(dose), "mg min/l", clause)
            shape = self.passage.dose.contour(math.log(_LITRES_PER_M3 * dose))
            self.sheet.record("zone_reach", f"R({kind})", shape.reach_m, "m", say("plume.dose_contour"))
            zones[kind] = Zone(f"dose_{kind}", shape, say(f"zone.dose_{kind}"))
        if missing := [kind for kind in ("lethal", "threshold") if kind not in zones]:
            self.sheet.warn(f"unknown_zone.{'_'.join(missing)}", substance=self.dispersion.gas.name)
        return zones

    @property
    def _draws_concentrations(self) -> bool:
        """Without a threshold dose they are all that shows where the cloud is harmful."""
        return self.inputs.concentration_zones or "threshold" not in self._doses

    @cached_property
    def _levels(self) -> dict[float, Message]:
        """The concentrations that mark zones, highest first."""
        tiers = {} if self.inputs.thresholds else self.dispersion.gas.aegl_mg_m3()
        titles = {}
        for level in sorted(self.inputs.thresholds or tiers, reverse=True):
            amount = say("zone.concentration", level=float(level))
            meaning = say(f"plume.aegl{tiers[level]}") if tiers else None
            titles[level] = say("zone.with_meaning", amount=amount, meaning=meaning) if meaning else amount
        return titles

    def _shown_levels(self) -> Mapping[float, Message]:
        """A gas with no levels of its own is shown where an hour would give the threshold dose."""
        if self._levels or "threshold" not in self._doses:
            return self._levels
        level = float(f"{_LITRES_PER_M3 * self._doses['threshold'][0] / 60:.2g}")
        return {level: say("zone.concentration", level=level)}

    def _concentration_zones(self) -> list[Zone]:
        if not self._draws_concentrations:
            return []
        if not self._levels:
            if not self._doses:
                self.sheet.warn("no_zone.plume_no_levels", substance=self.dispersion.gas.name)
            return []
        field, clause = self.passage.concentration, say("source.site" if self.inputs.thresholds else "plume.aegl")
        zones = zones_at_levels(
            "concentration", [*self._levels], lambda at: field.contour(math.log(at)), self.sheet, clause
        )
        titles = {f"concentration_{level:g}": title for level, title in self._levels.items()}
        return [replace(zone, title=titles[zone.name]) for zone in zones]

    def _doubts(self, zones: tuple[Zone, ...]) -> dict[str, float | None]:
        """Warn of what no trial has checked. Return the charts' reach, where it is given as a second opinion."""
        dispersion, name, poison = self.dispersion, self.dispersion.gas.name, poison_named(self.inputs.substance)
        if poison in _REACTIVE:
            self.sheet.warn("outside_method_range.reactive_gas", substance=name)
        if dispersion.regime in ("auto", "dense"):
            if "threshold" in self._doses:
                level = math.log(_LITRES_PER_M3 * self._doses["threshold"][0])
                return second_opinion(dispersion, self.passage, "dose", level, say("zone.dose_threshold"), self.sheet)
            lowest = min(self._levels, default=None)
            if lowest is None:
                return {}
            return second_opinion(
                dispersion, self.passage, "concentration", math.log(lowest), self._levels[lowest], self.sheet
            )
        if poison == "chlorine":
            self.sheet.warn("reads_low.chlorine")
        elif dispersion.is_heavy() and any(zone.shape.reach_m > _TRIED_TO_M for zone in zones):
            self.sheet.warn("reads_low.heavy_gas", substance=name)
        return {}

    def _shape_at(self, level_mg_m3: float, seconds: float) -> Shape:
        shape = self.passage.at_moment(seconds).contour(math.log(level_mg_m3))
        return shape if self.dispersion.weather.wind_speed_m_s else Sector(shape.reach_m)

    def _indoor_doses(self, distance_m: FloatArray, air_changes_per_h: float) -> FloatArray:
        if "threshold" not in self._doses:
            return np.full(len(distance_m), np.nan)
        dose = self.passage.indoor_dose(air_changes_per_h)
        return np.asarray(np.exp(dose.at(distance_m, 0 * distance_m)) / (_LITRES_PER_M3 * self._doses["threshold"][0]))
