"""Corrections to a town's residents. They touch only the residents, so edits made in a GIS stay."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pyogrio
import shapely

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.text.catalogue import first_few
from hazmap.town.format import About, Assumptions, Remark
from hazmap.town.making.coverage import widened
from hazmap.town.making.residents import recounted, require_total, share_residents
from hazmap.town.making.tags import folded
from hazmap.town.saving import edited_town
from hazmap.town.writing import write_about

_MOST_IN_A_HOUSE = 50_000
_NEAR_M = 5.0


def correct_residents(town: InputFile, house: str | tuple[float, float], residents: float) -> About:
    """Set the residents of one building. No other changes, so the town's total moves by the difference.

    `house` is its `osm_id`, its address as "street, number", or a longitude and a latitude within it.
    """
    if not 0 <= residents <= _MOST_IN_A_HOUSE:
        raise refuse("town_making.bad_residents", value=str(residents))
    with edited_town(town) as (opened, draft):
        if not opened.knows_residents:
            # One known house would make the whole town pass for known.
            raise refuse("town_making.total_first")
        buildings = _buildings(draft)
        row = _by_name(buildings, house) if isinstance(house, str) else _by_point(draft, *house)
        buildings.loc[row, ["residents", "basis"]] = [float(residents), "corrected"]
        return _store(draft, buildings.loc[[row]], opened.about, recounted(buildings, opened.about.assumptions))


def set_total(town: InputFile, people: float) -> About:
    """Share a new total as `make_town` would. Corrected houses keep their residents, who are a part of it."""
    require_total(people)
    with edited_town(town) as (opened, draft):
        about = opened.about
        if "own_layer" in about.assumptions.residents:
            raise refuse("town_making.own_residents")
        kept = tuple(remark for remark in about.assumptions.remarks if not _is_overruled(remark, about))
        assumed = about.assumptions.model_copy(update={"total": float(people), "remarks": kept})
        buildings, assumed = share_residents(_buildings(draft), assumed, about.name)
        return _store(draft, buildings, about, assumed)


def _is_overruled(remark: Remark, about: About) -> bool:
    """A doubt about a population tag ends when the user's total takes the tag's place."""
    is_of_own_tag = not about.assumptions.settlement_id or remark.figures.get("names") == [about.name]
    return remark.key == "inferred_whole" and is_of_own_tag


def _buildings(path: Path) -> pd.DataFrame:
    table = pyogrio.read_dataframe(path, layer="buildings", read_geometry=False, fid_as_index=True)
    return table.astype({"basis": object, "residents": float, "floor_m2": float})


def _by_name(buildings: pd.DataFrame, house: str) -> int:
    found = buildings[buildings["osm_id"] == house.strip()]
    if found.empty:
        addressed = buildings.dropna(subset=["house_number"]).fillna({"street": "", "settlement": ""})
        short = addressed["street"].astype(str) + " " + addressed["house_number"].astype(str)
        full, wanted = addressed["settlement"].astype(str) + " " + short, _words(house)
        found = (
            addressed[[wanted in (_words(a), _words(b)) for a, b in zip(short, full, strict=True)]]
            if len(full)
            else found
        )
    if found.empty:
        raise refuse("town_making.no_house", house=house)
    if len(found) > 1:
        choices = (" ".join(map(str, row.dropna())) for _, row in found[["osm_id", "settlement", "kind"]].iterrows())
        raise refuse("town_making.several_houses", house=house, choices=first_few(choices))
    return int(found.index[0])


def _words(address: str) -> list[str]:
    """The word for "street" may stand first, last or be left out. The order of the rest matters: 5/2 is not 2/5."""
    return [word for word in folded(address).split() if word not in ("улица", "ул", "дом", "д", "street", "st")]


def _by_point(path: Path, lon: float, lat: float) -> int:
    is_on_earth = abs(lon) <= 180 and abs(lat) <= 90
    box = widened((lon, lat, lon, lat), _NEAR_M) if is_on_earth else None
    near = box and pyogrio.read_dataframe(path, layer="buildings", columns=[], bbox=box, fid_as_index=True)
    if near is None or near.empty:
        raise refuse("town_making.no_house", house=f"{lon} {lat}")
    shapes = near.geometry.values
    ranks = zip(shapely.distance(shapes, shapely.Point(lon, lat)), shapely.area(shapes), near.index, strict=True)
    return int(min(ranks)[2])


def _store(path: Path, changed: pd.DataFrame, about: About, assumed: Assumptions) -> About:
    with closing(sqlite3.connect(path)) as database, database:
        # The triggers of the spatial index name these functions. They call them only when a shape or an id changes.
        for name in ("ST_IsEmpty", "ST_MinX", "ST_MaxX", "ST_MinY", "ST_MaxY"):
            database.create_function(name, 1, lambda shape: None)
        rows = zip(changed["residents"].tolist(), changed["basis"].tolist(), changed.index.tolist(), strict=True)
        database.executemany("UPDATE buildings SET residents = ?, basis = ? WHERE rowid = ?", rows)
    about = about.model_copy(update={"assumptions": assumed})
    write_about(path, about)
    return about
