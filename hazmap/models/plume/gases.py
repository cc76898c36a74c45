"""What is known of a gas: its weight, its toxicity and its flammable limit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import Field

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import Number, Spec
from hazmap.substances.fluids import Fluid, find_fluid
from hazmap.substances.substance import Substance
from hazmap.substances.table import entries, entry_named, unlisted_substance
from hazmap.text.catalogue import Message

_LITRES_PER_MOLE_AT_25_C = 24.45


class Probit(Spec):
    """Pr = a + b ln ∫Cⁿ dt, with C in ppm and t in minutes."""

    a: Number = Field(ge=-200, le=20)
    b: Number = Field(ge=0.1, le=10)
    n: Number = Field(ge=0.5, le=5)


@dataclass(frozen=True)
class Gas:
    name: Message
    molar_mass: float
    aegl_ppm: Mapping[int, float]
    """By tier, for 60 minutes."""
    probit: Probit | None
    probit_source: str
    toxodoses: Mapping[str, tuple[float, str]]
    """The `lethal` and the `threshold` dose in mg·min/l, as far as they are known, each with its source."""
    is_poison: bool
    lfl_pct: float | None
    boils_off_at_c: float | None
    """For a refrigerated liquid, whose vapour starts cold."""
    usual_liquid_share: float
    """The droplets in its release where none are stated. Only they make ammonia dense, so only it has any."""
    fluid: Fluid | None

    def aegl_mg_m3(self) -> dict[float, int]:
        """Return each level's tier. Three digits keep the zones' names short."""
        per_ppm = self.molar_mass / _LITRES_PER_MOLE_AT_25_C
        return {float(f"{ppm * per_ppm:.3g}"): tier for tier, ppm in self.aegl_ppm.items()}


def find_gas(name: str, molar_mass: float | None) -> Gas:
    """Look a gas up in the table of substances. One that it lacks must bring its molar mass."""
    entry = entry_named(name)
    substance = entry.substance if entry else unlisted_substance(name)
    if not (molar_mass := molar_mass or substance.get("molar_mass_g_mol")):
        titles = gas_titles()
        spellings = [*titles, *(title.text("ru").partition(" (")[0] for title in titles.values())]
        raise refuse("unknown_gas", "substance", name=name, hint=suggest(name, spellings, listed=_poison_ids()))
    return Gas(
        name=substance.name,
        molar_mass=molar_mass,
        aegl_ppm={tier: float(ppm) for tier in (1, 2, 3) if (ppm := substance.get(f"aegl{tier}_ppm"))},
        probit=_probit(substance),
        probit_source=substance.source("probit_ppm") or substance.source("probit_mg_m3") or "",
        toxodoses=_toxodoses(substance),
        is_poison=bool(entry and entry.is_poison),
        lfl_pct=substance.get("lfl_pct"),
        boils_off_at_c=substance.get("boiling_point_c") if entry and entry.is_refrigerated else None,
        usual_liquid_share=1 - substance.get("k1") if substance.id == "ammonia" else 0.0,
        fluid=find_fluid(name),
    )


def gas_titles() -> dict[str, Message]:
    fuels = [id_ for id_, entry in entries().items() if entry.is_fuel and "molar_mass_g_mol" in entry.figures]
    return {id_: entries()[id_].title for id_ in (*fuels, *_poison_ids())}


def _poison_ids() -> list[str]:
    return sorted(id_ for id_, entry in entries().items() if entry.is_poison)


def _toxodoses(substance: Substance) -> dict[str, tuple[float, str]]:
    """A pair from one source comes first. Failing that, RD 52.04.253-90 gives a threshold alone."""
    keys = (
        ("threshold", "threshold_dose_mg_min_l"),
        ("threshold", "threshold_toxodose_mg_min_l"),
        ("lethal", "lethal_toxodose_mg_min_l"),
    )
    return {kind: substance.figures[key] for kind, key in keys if key in substance.figures}


def _probit(substance: Substance) -> Probit | None:
    """Return the probit for ppm. The table holds each as it was published, which for the Purple Book is in mg/m³."""
    if not (figures := substance.get("probit_ppm") or substance.get("probit_mg_m3")):
        return None
    a, b, n = figures
    if substance.get("probit_mg_m3"):
        a += b * n * math.log(substance.get("molar_mass_g_mol") / _LITRES_PER_MOLE_AT_25_C)
    return Probit(a=a, b=b, n=n)
