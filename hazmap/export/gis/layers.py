"""What every format is written from: layers of styled shapes, with fields that are the same in every study."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import shapely
from pyproj import CRS

from hazmap.geo.frame import Frame
from hazmap.text.notices import Notice
from hazmap.text.phrases import Phrases

Value = str | float | None
Kind = Literal["Point", "MultiLineString", "MultiPolygon"]

LAYERS: dict[str, tuple[Kind, str]] = {
    "zones": (
        "MultiPolygon",
        "source scenario zone title edition shape reach_m area_m2 people people_band coverage weather",
    ),
    "flood_arrival": ("MultiPolygon", "scenario arrival_h distance_m area_m2 people people_band"),
    "advice": ("MultiPolygon", "scenario action title people"),
    "isolines": ("MultiPolygon", "level_per_year title area_m2 people coverage"),
    "routes": ("MultiLineString", "source length_m"),
    "closures": ("Point", "scenario name kind zone length_m caution"),
    "receptors": ("Point", "receptor risk_per_year"),
    "sources": ("Point", "source"),
}
"""Each layer's shapes and fields, from the bottom of the map to its top."""
TEXT_FIELDS = frozenset(
    {
        "source",
        "scenario",
        "zone",
        "title",
        "edition",
        "shape",
        "action",
        "name",
        "kind",
        "receptor",
        "caution",
        "weather",
    }
)


class Style(NamedTuple):
    line: str
    fill: str
    opacity: float
    """The opacity of the fill."""


@dataclass(frozen=True)
class Item:
    values: dict[str, Value]
    shape: shapely.Geometry
    label: str
    style: Style


@dataclass(frozen=True)
class Layer:
    name: str
    items: list[Item]
    """In the order of drawing, from the bottom up."""

    @property
    def kind(self) -> Kind:
        return LAYERS[self.name][0]

    @property
    def fields(self) -> list[str]:
        return LAYERS[self.name][1].split()

    def columns(self) -> dict[str, list[Value]]:
        return {name: [item.values[name] for item in self.items] for name in self.fields}


@dataclass(frozen=True)
class Findings:
    """A study's layers, with coordinates in `crs`."""

    name: str
    say: Phrases
    layers: list[Layer]
    crs: CRS
    centre: Frame
    risk_tif: bytes
    warnings: list[str]
    """The warnings of the study itself."""


@dataclass
class Written:
    files: dict[str, bytes | None] = field(default_factory=dict)
    """None marks a file of an earlier export that must be removed."""
    notices: list[Notice] = field(default_factory=list)


def file_name(layer: str, suffix: str) -> str:
    """Name a layer's file. The prefix avoids overwriting a user's own file, such as `routes.shp`."""
    return f"hazmap_{layer}.{suffix}"


def no_files(*suffixes: str) -> dict[str, bytes | None]:
    return {file_name(layer, suffix): None for layer in LAYERS for suffix in suffixes}
