"""Properties against temperature, set beside CoolProp's and beside the table of RD 52.04.253-90."""

import numpy as np
import pytest

from hazmap.substances.fluids import find_fluid
from hazmap.substances.table import entries

IN_COOLPROP = {
    "chlorine": "Chlorine",
    "ammonia": "Ammonia",
    "sulphur_dioxide": "SulfurDioxide",
    "hydrogen_chloride": "HydrogenChloride",
    "hydrogen_sulphide": "HydrogenSulfide",
    "propane": "n-Propane",
    "butane": "n-Butane",
    "propylene": "Propylene",
    "ethylene_oxide": "EthyleneOxide",
    "lng": "Methane",
}


@pytest.mark.slow
@pytest.mark.parametrize(("id_", "name"), IN_COOLPROP.items())
def test_saturation_follows_coolprop_between_the_rows(id_, name):
    from CoolProp.CoolProp import PropsSI

    fluid = find_fluid(id_)
    assert fluid.critical_k == pytest.approx(PropsSI("Tcrit", name), abs=0.01)
    assert fluid.boiling_k(101_325) == pytest.approx(PropsSI("T", "P", 101_325, "Q", 0, name), abs=0.1)
    for kelvin in np.linspace(fluid.rows[0, 0] + 1, 0.95 * fluid.critical_k, 23):
        pressure, liquid, capacity, enthalpy = PropsSI(["P", "D", "C", "H"], "T", kelvin, "Q", 0, name)
        vapour, of_vapour = PropsSI(["D", "H"], "T", kelvin, "Q", 1, name)
        assert fluid.saturated(kelvin) == pytest.approx(
            (pressure, liquid, vapour, capacity, of_vapour - enthalpy), rel=0.01
        )


@pytest.mark.parametrize("id_", [id_ for id_, entry in entries().items() if entry.is_poison])
def test_every_pure_poison_boils_where_the_standard_says(id_):
    if id_ == "hydrochloric_acid":
        assert find_fluid(id_) is None
    else:
        boiling_c, _ = entries()[id_].figures["boiling_point_c"]
        assert find_fluid(id_).boiling_k(101_325) - 273.15 == pytest.approx(boiling_c, abs=1.5)
