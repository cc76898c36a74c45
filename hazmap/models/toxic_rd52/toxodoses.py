"""What a substance's dose does: the dose at the edge of the standard's zone, and those that injure and kill."""

from dataclasses import dataclass
from functools import cached_property

from hazmap.models.plume.gases import find_gas
from hazmap.models.toxic_rd52.substances import CHLORINE_DOSE_MG_MIN_L, Rd52Substance
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet


@dataclass(frozen=True)
class Toxodoses:
    """Doses are in mg·min/l. None stands for unknown."""

    substance: Rd52Substance
    edge: float
    """At the edge of the standard's zone. It is 0.6/K3, since K3 is all that the depth knows of toxicity."""
    threshold: float
    """Injures. It is the dose at the edge, unless that dose is already lethal."""
    lethal: float | None
    """Kills half."""

    @cached_property
    def slope(self) -> float | None:
        """The probit's rise with ln(dose). Over one time of exposure, Pr = a + b ln(Cⁿ t) rises by b n."""
        if (own := self.substance.own.get("probit_slope")) or self.substance.listed.id is None:
            return own
        probit = find_gas(self.substance.listed.id, None).probit
        return probit.b * probit.n if probit else None

    @property
    def edge_is_lethal(self) -> bool:
        return self.lethal is not None and self.lethal <= self.edge

    def record(self, sheet: Worksheet, suffix: str) -> None:
        """Note the figures with their sources, and warn of those that are missing."""
        substance, given = self.substance, say("clause.given")
        sheet.record("edge_dose", "De" + suffix, self.edge, "mg min/l", say("clause.edge_dose"))
        if self.threshold != self.edge:
            source = self._source("threshold_toxodose_mg_min_l")
            sheet.record("injuring_dose", "Dt" + suffix, self.threshold, "mg min/l", source)
        if self.lethal is None:
            keys = ["lethal_dose_mg_min_l", *(() if self.slope else ["probit_slope"])]
            sheet.warn("unknown_toxicity.lethal_dose", substance=substance.name, keys=keys)
            return
        source = given if "lethal_dose_mg_min_l" in substance.own else self._source("lethal_toxodose_mg_min_l")
        sheet.record("lethal_dose_mg_min_l", "D50" + suffix, self.lethal, "mg min/l", source)
        if (slope := self.slope) is None:
            sheet.warn("unknown_toxicity.probit", substance=substance.name)
            return
        source = given if "probit_slope" in substance.own else say("clause.probit_slope")
        sheet.record("probit_slope", "b·n" + suffix, slope, "", source)

    def _source(self, key: str) -> Message:
        return say(f"source.{self.substance.listed.source(key)}")


def toxodoses_of(substance: Rd52Substance) -> Toxodoses:
    listed, own = substance.listed, substance.own
    edge = threshold = CHLORINE_DOSE_MG_MIN_L / (own.get("k3") or listed.get("k3"))
    listed_lethal = listed.get("lethal_toxodose_mg_min_l")
    lethal = own.get("lethal_dose_mg_min_l", listed_lethal)
    if any(dose <= edge for dose in (lethal, listed_lethal) if dose):
        threshold = min(edge, float(listed.get("threshold_toxodose_mg_min_l") or edge))
    return Toxodoses(substance, edge, threshold, None if lethal is None else float(lethal))
