"""The building under a click."""

from typing import Any

import numpy as np
import pandas as pd
import pyogrio
import shapely
from typing_extensions import TypedDict

from hazmap.geo.crs import WGS84
from hazmap.text.catalogue import is_known, say
from hazmap.text.language import Language
from hazmap.town.making.coverage import widened
from hazmap.town.reading import Town

# At a small scale a few pixels cover a whole street, and the click means no one house.
_FARTHEST_M = 30.0


class House(TypedDict):
    key: str | tuple[float, float]
    """What names it in a correction."""
    name: str | None
    address: str | None
    storeys: float | None
    residents: float | None
    basis: str
    is_estimate: bool
    outline: dict[str, Any]


def house_at(town: Town, lon: float, lat: float, within_m: float, lang: Language) -> House | None:
    """Return the nearest building and, of those that overlap there, the smallest."""
    box = widened((lon, lat, lon, lat), min(within_m, _FARTHEST_M))
    near = pyogrio.read_dataframe(town.file.path, layer="buildings", bbox=box).to_crs(WGS84)
    if near.empty:
        return None
    shapes, click = np.asarray(near.geometry.values), shapely.Point(lon, lat)
    best = np.lexsort((shapely.area(shapes), shapely.distance(shapes, click)))[0]
    row = {field: None if pd.isna(value) else value for field, value in near.iloc[best].items()}
    inside = click if shapes[best].intersects(click) else shapes[best].point_on_surface()
    basis = row["basis"] if is_known(f"town_house.{row['basis']}") else "other"
    return House(
        key=row["osm_id"] or (inside.x, inside.y),
        name=row["name"],
        address=", ".join(filter(None, [row["street"], row["house_number"]])) or None,
        storeys=row["storeys"],
        residents=row["residents"],
        basis=say(f"town_house.{basis}").text(lang),
        is_estimate=basis not in ("corrected", "own_layer"),
        outline=shapely.geometry.mapping(shapes[best]),
    )
