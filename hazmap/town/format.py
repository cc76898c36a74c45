"""The town file, format 1: a GeoPackage in longitude and latitude. Every layer is always there, if only empty."""

from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict

FORMAT = 1
ABOUT_TABLE = "about"
"""A table with no shapes. Each row has a `key` of `About`, and its `value` as JSON."""
OSM_CREDIT = "© OpenStreetMap contributors"


class TownLayer(NamedTuple):
    geometry: Literal["MultiPolygon", "LineString", "Point", "Unknown"]
    """"Unknown" admits points and polygons alike."""
    fields: dict[str, type[str] | type[float]]
    """A blank stands for unknown."""


_ADDRESS: dict[str, type[str] | type[float]] = {"street": str, "house_number": str, "settlement": str}
_FACILITY = TownLayer("Unknown", {"osm_id": str, "name": str, **_ADDRESS, "phone": str, "people": float})
_LINE = TownLayer("LineString", {"osm_id": str, "name": str, "kind": str})

FACILITY_LAYERS = ("schools", "kindergartens", "hospitals", "care_homes")
LAYERS = {
    # The ground on which the town's houses are all known. Beyond it the population is unknown, not zero.
    "coverage": TownLayer("MultiPolygon", {}),
    # `kind` is OpenStreetMap's `building`. `residents` is 0 where nobody lives, and `basis` says how it was found.
    # A home has the `floor_m2` by which it shares in the figure of the settlement `settlement_id`.
    "buildings": TownLayer(
        "MultiPolygon",
        {"osm_id": str, "name": str, "kind": str, **_ADDRESS, "storeys": float, "residents": float, "basis": str}
        | {"floor_m2": float, "settlement_id": str},
    ),
    # Addresses that are mapped as points, and not on a building.
    "addresses": TownLayer("Point", _ADDRESS),
    # The parts among which tables share out the people. They do not overlap.
    "districts": TownLayer("MultiPolygon", {"name": str}),
    # Towns and villages. One that has no mapped outline has one drawn round its homes.
    "settlements": TownLayer("MultiPolygon", {"name": str, "kind": str, "population": float}),
    "municipalities": TownLayer("MultiPolygon", {"name": str}),
    **dict.fromkeys(FACILITY_LAYERS, _FACILITY),
    "shelters": TownLayer("Unknown", {"osm_id": str, "name": str, **_ADDRESS, "capacity": float}),
    # In the lines, `kind` is OpenStreetMap's `highway`, `railway` or `waterway`.
    # Posts close `roads` and `railways`. `paths` are only drawn: footways, tracks, and the driveways of yards.
    "roads": _LINE,
    "paths": _LINE,
    "railways": _LINE,
    "rivers": _LINE,
    "water": TownLayer("MultiPolygon", {"name": str}),
    # `kind` is residential, industrial, green or cemetery.
    "land_use": TownLayer("MultiPolygon", {"name": str, "kind": str}),
}


class Remark(BaseModel):
    """Something that was assumed or found wanting. It is worded at `town_remark.<key>`."""

    model_config = ConfigDict(frozen=True)

    key: str
    figures: dict[str, float | str | list[str]] = {}
    is_warning: bool = False


class Assumptions(BaseModel):
    """How the town was made and corrected, in no language."""

    model_config = ConfigDict(frozen=True)

    extract: str | None = None
    settlement_id: str | None = None
    """The settlement that the user named. With none, a total is shared among all the homes."""
    is_partial: bool = False
    """Whether the town holds only a part of that settlement."""
    total: float | None = None
    """The figure that the user gave."""
    figures: dict[str, float] = {}
    """The population tags of the settlements that lie wholly inside, by their ids."""
    residents: dict[str, float] = {}
    """The people, by the `basis` of their homes."""
    buildings: dict[str, int] = {}
    """The buildings, by their `basis`. For one that is no home, that is the reason."""
    floor_m2_per_person: float | None = None
    of_residents: tuple[Remark, ...] = ()
    """These are written anew whenever the residents are shared out."""
    remarks: tuple[Remark, ...] = ()
    own_layers: dict[str, str] = {}
    """The name of the user's file that has replaced each layer."""


class About(BaseModel):
    """What a town says of itself."""

    model_config = ConfigDict(frozen=True)

    format: int = FORMAT
    name: str
    bounds: tuple[float, float, float, float]
    """West, south, east and north of what a map shows first. East is less than west across 180°."""
    is_invented: bool = False
    credit: str = ""
    """Whom every map of the town must name."""
    region: str | None = None
    federal_district: str | None = None
    data_date: str | None = None
    """The day on which its data were last brought up to date, as YYYY-MM-DD."""
    assumptions: Assumptions = Assumptions()
