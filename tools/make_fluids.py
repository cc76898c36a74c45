"""Write `hazmap/substances/fluids.toml`: `python tools/make_fluids.py`, with CoolProp and chemicals installed.

CoolProp's equation of state is used where it has the substance. Elsewhere each property comes from the first handbook
in `chemicals` that lists it. A substance that no handbook covers is estimated from its boiling and critical points.
"""

import math
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import chemicals
import numpy as np
from chemicals import dippr, heat_capacity, interface, miscdata, phase_change, vapor_pressure, volume
from CoolProp import CoolProp
from scipy.optimize import brentq

FOLDER = Path(__file__).parent.parent / "hazmap" / "substances"
R, ATMOSPHERE_PA, ROOM_K = 8.314462, 101325.0, 298.15
ROWS = 24
# A cloud's droplets cool far below the boiling point, and nothing is stored much above this.
COLDEST_SHARE_OF_BOILING, HOTTEST_SHARE_OF_CRITICAL, HOTTEST_K = 0.7, 0.985, 473.15
MIXTURES = {"petrol", "diesel", "crude_oil", "hydrochloric_acid", "acetylene"}
KNOWN_AS = {"nitrogen_oxides": "nitrogen dioxide", "ethyleneimine": "aziridine", "ethylene_sulphide": "thiirane"}
HEADER = """# Liquids on their saturation lines. tools/make_fluids.py writes this file.
# docs/fuels.md says what the sources are.
#
# A row is [temperature K, vapour pressure kPa, liquid kg/m³, vapour kg/m³, liquid's heat capacity J/(kg K),
# latent heat kJ/kg].
# The gas's heat capacity is that of an ideal gas at 25 °C. Surface tension is at the boiling point.
"""

Curve = Callable[[float], float]


@dataclass
class Fluid:
    source: str
    molar_mass: float
    critical_k: float
    coldest_k: float
    gas_heat_capacity: float
    pressure: Curve
    liquid_density: Curve
    heat_capacity: Curve
    latent_heat: Curve
    surface_tension: Curve
    vapour_density: Curve | None = None

    def row(self, kelvin: float) -> list[float]:
        liquid, latent = self.liquid_density(kelvin), self.latent_heat(kelvin)
        slope = (self.pressure(kelvin + 0.01) - self.pressure(kelvin)) / 0.01
        # Clapeyron's equation gives the vapour's density where no equation of state does.
        vapour = self.vapour_density(kelvin) if self.vapour_density else 1 / (1 / liquid + latent / (kelvin * slope))
        return [kelvin, self.pressure(kelvin) / 1000, liquid, vapour, self.heat_capacity(kelvin), latent / 1000]


def from_coolprop(name: str) -> Fluid:
    def saturated(key: str, quality: int = 0) -> Curve:
        return lambda kelvin: CoolProp.PropsSI(key, "T", kelvin, "Q", quality, name)

    def surface_tension(kelvin: float) -> float:
        try:
            return saturated("I")(kelvin)
        except ValueError:
            return handbook_tension(CoolProp.get_fluid_param_string(name, "CAS"))(kelvin)

    return Fluid(
        source="coolprop",
        molar_mass=1000 * CoolProp.PropsSI("M", name),
        critical_k=CoolProp.PropsSI("Tcrit", name),
        coldest_k=CoolProp.PropsSI("Ttriple", name) + 0.1,
        gas_heat_capacity=CoolProp.PropsSI("CP0MASS", "T", ROOM_K, "P", 100, name),
        pressure=saturated("P"),
        liquid_density=saturated("D"),
        heat_capacity=saturated("C"),
        latent_heat=lambda kelvin: saturated("H", 1)(kelvin) - saturated("H")(kelvin),
        surface_tension=surface_tension,
        vapour_density=saturated("D", 1),
    )


def listed(table, cas: str):
    return table.loc[cas] if cas in table.index else None


def handbook_tension(cas: str) -> Curve:
    if (row := listed(interface.sigma_data_VDI_PPDS_11, cas)) is not None:
        return lambda kelvin: dippr.EQ106(kelvin, row.Tc, row.A, row.B, row.C, row.D, row.E)
    return lambda kelvin: interface.Brock_Bird(kelvin, chemicals.Tb(cas), chemicals.Tc(cas), chemicals.Pc(cas))


def from_handbooks(cas: str, figures: dict) -> Fluid:
    found = chemicals.search_chemical(cas)
    molar, critical = found.MW, chemicals.Tc(cas)
    similarity = chemicals.similarity_variable(chemicals.simple_formula_parser(found.formula), molar)
    if (trc := listed(heat_capacity.TRC_gas_data, cas)) is not None:
        gas = heat_capacity.TRCCp(ROOM_K, *(trc[f"a{index}"] for index in range(8))) / molar * 1000
    elif (crc := listed(heat_capacity.CRC_standard_data, cas)) is not None and math.isfinite(crc.Cpg):
        gas = crc.Cpg / molar * 1000
    else:
        gas = heat_capacity.Lastovka_Shaw(ROOM_K, similarity)
    if cas in vapor_pressure.Psat_data_Perrys2_8.index:
        source, (pressure, density, latent) = "perry", perry_curves(cas, molar)
    elif cas in vapor_pressure.Psat_data_VDI_PPDS_3.index:
        source, (pressure, density, latent) = "vdi", vdi_curves(cas, molar)
    else:
        source, (pressure, density, latent) = "estimated", estimated_curves(cas, molar, figures)
    capacity = liquid_heat_capacity(cas, molar, gas)
    return Fluid(source, molar, critical, 0, gas, pressure, density, capacity, latent, handbook_tension(cas))


def perry_curves(cas: str, molar: float) -> tuple[Curve, Curve, Curve]:
    p, d = vapor_pressure.Psat_data_Perrys2_8.loc[cas], volume.rho_data_Perry_8E_105_l.loc[cas]
    h = phase_change.phase_change_data_Perrys2_150.loc[cas]
    return (
        lambda kelvin: dippr.EQ101(kelvin, p.C1, p.C2, p.C3, p.C4, p.C5),
        lambda kelvin: dippr.EQ105(kelvin, d.C1, d.C2, d.C3, d.C4) * molar / 1000,
        lambda kelvin: dippr.EQ106(kelvin, h.Tc, h.C1, h.C2, h.C3, h.C4) / molar * 1000,
    )


def vdi_curves(cas: str, molar: float) -> tuple[Curve, Curve, Curve]:
    p, d = vapor_pressure.Psat_data_VDI_PPDS_3.loc[cas], volume.rho_data_VDI_PPDS_2.loc[cas]
    h = phase_change.phase_change_data_VDI_PPDS_4.loc[cas]
    return (
        lambda kelvin: vapor_pressure.Wagner(kelvin, p.Tc, p.Pc, p.A, p.B, p.C, p.D),
        lambda kelvin: volume.volume_VDI_PPDS(kelvin, d.Tc, d.rhoc, d.A, d.B, d.C, d.D),
        lambda kelvin: phase_change.PPDS12(kelvin, h.Tc, h.A, h.B, h.C, h.D, h.E) / molar * 1000,
    )


def estimated_curves(cas: str, molar: float, figures: dict) -> tuple[Curve, Curve, Curve]:
    """Take the boiling point and the density from RD 52, and the latent heat from the CRC or by Riedel's rule."""
    boiling, critical = figures["boiling_point_c"] + 273.15, chemicals.Tc(cas)
    crc = listed(phase_change.Hvap_data_CRC, cas)
    is_listed = crc is not None and math.isfinite(crc.HvapTb)
    at_boiling = crc.HvapTb if is_listed else phase_change.Riedel(boiling, critical, chemicals.Pc(cas))
    return (
        lambda kelvin: ATMOSPHERE_PA * math.exp(at_boiling / R * (1 / boiling - 1 / kelvin)),
        lambda kelvin: 1000 * figures["liquid_density_t_m3"],
        lambda kelvin: phase_change.Watson(kelvin, at_boiling, boiling, critical) / molar * 1000,
    )


def liquid_heat_capacity(cas: str, molar: float, gas: float) -> Curve:
    """A fit is held at the ends of its range."""
    if (c := listed(heat_capacity.Cp_data_Perry_Table_153_100, cas)) is not None:
        c = c.iloc[0] if c.ndim > 1 else c
        return lambda kelvin: dippr.EQ100(min(max(kelvin, c.Tmin), c.Tmax), c.A, c.B, c.C, c.D, c.E) / molar
    if cas in miscdata.VDI_saturation_dict:
        temperatures, values = miscdata.lookup_VDI_tabular_data(cas, "Cp (l)")
        if values:
            return lambda kelvin: float(np.interp(kelvin, temperatures, values)) / molar * 1000
    critical, omega = chemicals.Tc(cas), chemicals.omega(cas)
    return lambda kelvin: heat_capacity.Rowlinson_Poling(kelvin, critical, omega, gas * molar / 1000) / molar * 1000


def entry(id_: str, fluid: Fluid) -> str:
    hottest = min(HOTTEST_SHARE_OF_CRITICAL * fluid.critical_k, HOTTEST_K)
    boiling = brentq(lambda kelvin: fluid.pressure(kelvin) - ATMOSPHERE_PA, max(fluid.coldest_k, hottest / 3), hottest)
    coldest = max(fluid.coldest_k, COLDEST_SHARE_OF_BOILING * min(boiling, 330))
    # The rows crowd towards the critical point, where the properties turn fastest.
    gaps = np.linspace(math.sqrt(fluid.critical_k - coldest), math.sqrt(fluid.critical_k - hottest), ROWS) ** 2
    rows = (fluid.row(round(fluid.critical_k - gap, 1)) for gap in gaps)
    lines = [
        f"[{id_}]",
        f'source = "{fluid.source}"',
        f"molar_mass_g_mol = {fluid.molar_mass:.5g}",
        f"critical_k = {fluid.critical_k:.2f}",
        f"gas_heat_capacity_j_kg_k = {fluid.gas_heat_capacity:.0f}",
        f"surface_tension_n_m = {fluid.surface_tension(boiling):.3g}",
        "rows = [",
        *(f"    [{', '.join(f'{value:.5g}' for value in row)}]," for row in rows),
        "]",
    ]
    return "\n".join(lines) + "\n"


def main() -> None:
    names = CoolProp.get_global_param_string("FluidsList").split(",")
    in_coolprop = {CoolProp.get_fluid_param_string(name, "CAS"): name for name in names}
    entries = [HEADER]
    for id_, row in tomllib.loads((FOLDER / "substances.toml").read_text("utf-8")).items():
        if id_ in MIXTURES or "based_on" in row or "form_of" in row:
            continue
        cas = chemicals.CAS_from_any(KNOWN_AS.get(id_, id_.replace("_", " ").replace("sulph", "sulf")))
        fluid = from_coolprop(in_coolprop[cas]) if cas in in_coolprop else from_handbooks(cas, row.get("rd52", {}))
        entries.append(entry(id_, fluid))
    (FOLDER / "fluids.toml").write_text("\n".join(entries), "utf-8", newline="\n")


if __name__ == "__main__":
    main()
