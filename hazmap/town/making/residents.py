"""Residents, shared among homes by floor area."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from hazmap.arrays import BoolArray
from hazmap.inputs.errors import refuse
from hazmap.text.catalogue import first_few
from hazmap.town.format import Assumptions, Remark

PLAUSIBLE_M2 = (10.0, 150.0)
"""Gross floor area a person. Outside this working range of hazmap's own, the figure or the map is likely wrong."""
MOST_PEOPLE = 50_000_000
_LEAST_SHARE_WITH_FIGURES = 0.05


def require_total(people: float) -> None:
    if not 1 <= people <= MOST_PEOPLE:
        raise refuse("town_making.bad_total", value=str(people))
    if people != round(people):
        raise refuse("town.part_of_a_person", value=f"{people:g}")


def share_residents(buildings: pd.DataFrame, assumed: Assumptions, name: str) -> tuple[pd.DataFrame, Assumptions]:
    """Return the buildings with their `residents` and `basis`. A corrected house keeps its number, within the total."""
    sharing, main = _Sharing(buildings), assumed.settlement_id
    own = sharing.of(main) if main else np.ones(len(buildings), dtype=bool)
    if assumed.total is not None:
        if not (own & sharing.is_home).any():
            raise refuse("town_making.no_homes", name=name)
        if (corrected := sharing.residents[own & sharing.is_fixed].sum()) >= assumed.total:
            raise refuse("town_making.below_corrections", total=assumed.total, corrected=float(corrected))
        sharing.share(own, assumed.total, "given")
    if main or assumed.total is None:
        sharing.share_tags({key: people for key, people in assumed.figures.items() if key != main or not assumed.total})
    model = own & sharing.is_home & ~np.isnan(sharing.residents)
    # A hamlet's figure says nothing of the city beside it, and half-known counts would pass for whole ones.
    least_m2 = 0 if main else _LEAST_SHARE_WITH_FIGURES * sharing.floors[sharing.is_home].sum()
    if not (sharing.residents[model].sum() > 0 and sharing.floors[model].sum() > least_m2):
        sharing = _Sharing(buildings)
        lack = Remark(key="no_figure", figures={"name": name}, is_warning=True)
        return _with(buildings, sharing, assumed, None, [lack])
    m2_per_person = float(sharing.floors[model].sum() / sharing.residents[model].sum())
    rest = sharing.is_home & np.isnan(sharing.residents)
    sharing.residents[rest], sharing.basis[rest] = sharing.floors[rest] / m2_per_person, "same_floor_area"
    return _with(buildings, sharing, assumed, m2_per_person, _doubts(buildings, sharing, assumed, m2_per_person, name))


class _Sharing:
    def __init__(self, buildings: pd.DataFrame) -> None:
        self.floors = buildings["floor_m2"].to_numpy(dtype=float, na_value=np.nan)
        self.basis = buildings["basis"].to_numpy(dtype=object, na_value="", copy=True)
        self.residents = buildings["residents"].to_numpy(dtype=float, na_value=np.nan, copy=True)
        # A house that was drawn into the file in a GIS has residents and no floor area.
        self.is_fixed = (self.basis == "corrected") | (
            (self.basis == "") & np.isnan(self.floors) & (self.residents > 0)
        )
        self.is_home = (self.floors > 0) & ~self.is_fixed
        self.residents[self.is_home | (self.basis == "unmapped_homes")] = np.nan
        self.basis[self.is_home] = "unknown"
        self._rows = buildings.reset_index(drop=True).groupby("settlement_id").indices

    def of(self, settlement_id: str) -> BoolArray:
        rows = np.zeros(len(self.floors), dtype=bool)
        rows[self._rows.get(settlement_id, [])] = True
        return rows

    def share(self, rows: BoolArray, people: float, basis: str) -> None:
        homes, left = rows & self.is_home, max(people - self.residents[rows & self.is_fixed].sum(), 0)
        self.residents[homes], self.basis[homes] = left * self.floors[homes] / self.floors[homes].sum(), basis

    def share_tags(self, figures: Mapping[str, float]) -> None:
        is_unmapped = self.basis == "unmapped_homes"
        for settlement_id, people in figures.items():
            self.share(rows := self.of(settlement_id), people, "population_tag")
            self.residents[rows & is_unmapped] = people


def _doubts(buildings: pd.DataFrame, sharing: _Sharing, assumed: Assumptions, m2: float, name: str) -> list[Remark]:
    least, most = PLAUSIBLE_M2
    doubts = []
    if not least <= m2 <= most:
        doubts.append(
            Remark(key="crowded" if m2 < least else "roomy", figures={"name": name, "m2": m2}, is_warning=True)
        )
    if assumed.is_partial and assumed.total:
        doubts.append(Remark(key="total_in_part", figures={"name": name, "total": assumed.total}, is_warning=True))
    tagged = buildings.assign(residents=sharing.residents)[sharing.basis == "population_tag"]
    sums = tagged.groupby("settlement_id").agg({"floor_m2": "sum", "residents": "sum", "settlement": "first"})
    # The town's own figure has been judged above.
    sums = sums[(sums.index != assumed.settlement_id) & bool(assumed.settlement_id or len(sums) > 1)]
    odd = sums[(sums["residents"] > 0) & ~(sums["floor_m2"] / sums["residents"]).between(least, most)]
    if len(odd):
        names = list(map(str, first_few(odd.sort_values("residents", ascending=False)["settlement"])))
        doubts.append(Remark(key="odd_settlements", figures={"count": len(odd), "names": names}, is_warning=True))
    if (guessed := float(sharing.residents[sharing.basis == "same_floor_area"].sum())) > np.nansum(
        sharing.residents
    ) / 2:
        doubts.append(Remark(key="mostly_guessed", figures={"people": round(guessed)}, is_warning=True))
    if len(bare := buildings["settlement"][(sharing.basis == "unmapped_homes") & (sharing.residents > 0)]):
        names = list(map(str, first_few(bare)))
        doubts.append(Remark(key="unmapped", figures={"count": len(bare), "names": names}, is_warning=True))
    return doubts


def _with(
    buildings: pd.DataFrame, sharing: _Sharing, assumed: Assumptions, m2_per_person: float | None, remarks: list[Remark]
) -> tuple[pd.DataFrame, Assumptions]:
    shared = buildings.assign(residents=sharing.residents, basis=sharing.basis)
    found = {"floor_m2_per_person": m2_per_person, "of_residents": tuple(remarks)}
    return shared, recounted(shared, assumed.model_copy(update=found))


def recounted(buildings: pd.DataFrame, assumed: Assumptions) -> Assumptions:
    by_basis = buildings["residents"].groupby(buildings["basis"].fillna("").replace("", "edited"))
    residents = {basis: float(people) for basis, people in by_basis.sum().items() if people > 0}
    counts = {basis: int(count) for basis, count in by_basis.size().items()}
    return assumed.model_copy(update={"residents": residents, "buildings": counts})
