"""An item of equipment and its contents, from which scenarios are built."""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import KEYWORD, Frequency, Name, Number, Share, Spec
from hazmap.release.building import Building
from hazmap.release.pools import Surface
from hazmap.substances.fuels import Celsius
from hazmap.substances.table import Entry, entries, entry_named
from hazmap.text.catalogue import Message

Kind = Literal["tank", "pressure_vessel", "pipe", "pump", "compressor"]
Phase = Literal["liquid", "liquefied_gas", "gas"]
Band = Literal["small", "medium", "large"]

_LINE_KEYS = ("bore_mm", "length_m", "overpressure_kpa", "head_m", "shutoff", "shutoff_s", "flow_kg_s")
# The keys that each kind needs, and the others that it may have. Keys listed for no kind suit all.
_KEYS: dict[Kind, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "tank": (("volume_m3", "diameter_m", "roof"), ("fill_share", "leak_duration_s")),
    "pressure_vessel": (
        ("volume_m3",),
        ("diameter_m", "fill_share", "leak_duration_s", "overpressure_kpa", "head_m", "relief_overpressure_kpa"),
    ),
    "pipe": (("bore_mm", "length_m"), _LINE_KEYS),
    "pump": (("bore_mm",), _LINE_KEYS),
    "compressor": (("bore_mm", "overpressure_kpa"), _LINE_KEYS),
}


class EventChange(Spec):
    """The user's own figures for one event of the standard tree."""

    frequency_per_year: Frequency | None = None
    immediate: Share | None = None
    delayed: Share | None = None
    explosion: Share | None = None
    horizontal: Share | None = None


class Ground(Spec):
    """What a liquefied gas spills onto."""

    conductivity_w_m_k: Number = Field(gt=0, le=500)
    heat_capacity_j_kg_k: Number = Field(ge=100, le=5000)
    density_kg_m3: Number = Field(ge=10, le=10_000)

    @property
    def effusivity(self) -> float:
        return math.sqrt(self.conductivity_w_m_k * self.heat_capacity_j_kg_k * self.density_kg_m3)


class Equipment(Spec):
    starter: ClassVar = {
        "kind": "tank",
        "substance": None,
        "volume_m3": 400,
        "diameter_m": 8.6,
        "roof": "fixed",
        "space_class": 3,
        "phase": None,
    }

    kind: Annotated[Kind, KEYWORD]
    substance: Name
    phase: Annotated[Phase, KEYWORD] | None = None
    temperature_c: Celsius | None = None

    volume_m3: Number | None = Field(None, ge=0.001, le=5e5)
    fill_share: Number | None = Field(None, ge=0.001, le=1)
    diameter_m: Number | None = Field(None, ge=0.1, le=200)
    roof: Annotated[Literal["fixed", "floating"], KEYWORD] | None = None
    bore_mm: Number | None = Field(None, ge=5, le=2000)
    length_m: Number | None = Field(None, gt=0, le=10_000)
    overpressure_kpa: Number | None = Field(None, ge=1, le=1e5)
    head_m: Number | None = Field(None, ge=0.01, le=200)
    relief_overpressure_kpa: Number | None = Field(None, ge=1, le=1e5)

    shutoff: Annotated[Literal["automatic", "manual"], KEYWORD] | None = None
    shutoff_s: Number | None = Field(None, ge=1, le=1e5)
    leak_duration_s: Number | None = Field(None, ge=1, le=1e6)
    cloud_feed_s: Number | None = Field(None, ge=1, le=1e6)
    flow_kg_s: Number | None = Field(None, ge=0.001, le=1e5)
    discharge_coefficient: Number | None = Field(None, ge=0.1, le=1)
    surface: Annotated[Surface, KEYWORD] | None = None
    ground: Ground | None = None
    space_class: int | None = Field(None, ge=1, le=4)

    height_m: Number | None = Field(None, ge=0, le=500)
    pipe_m: Number | None = Field(None, ge=0, le=10_000)
    rain_out_share: Share | None = None
    terrain: Annotated[Literal["rural", "urban"], KEYWORD] | None = None
    building: Building | None = None

    ignition_band: Annotated[Band, KEYWORD] | None = None
    delayed_ignition: Annotated[Literal["cloud", "pool_fire"], KEYWORD] = "cloud"
    escape_distance_m: Number | None = Field(None, ge=0, le=10_000)
    air_density_kg_m3: Number | None = Field(None, ge=0.5, le=2)
    events: dict[Name, EventChange] = Field(default_factory=dict, max_length=50)

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        needed, optional = _KEYS[self.kind]
        for key in self.needed_keys:
            self.need(key)
        special = {key for keys in _KEYS.values() for group in keys for key in group}
        self.forbid(sorted(special - {*needed, *optional}), beside=f"kind: {self.kind}")
        self.allow_one("shutoff", "shutoff_s")
        if (self.relief_overpressure_kpa or 1e9) < (self.overpressure_kpa or 0):
            raise refuse("relief_below_working", "relief_overpressure_kpa")
        return self

    @classmethod
    def suggestions(cls) -> dict[str, dict[str, Message]]:
        return {"substance": {id_: entry.title for id_, entry in entries().items()}}

    @property
    def needed_keys(self) -> tuple[str, ...]:
        """Only a fuel's tank has a roof that may burn."""
        is_unburnt = self.poison and not self.poison.is_fuel
        return tuple(key for key in _KEYS[self.kind][0] if not (key == "roof" and is_unburnt))

    @property
    def poison(self) -> Entry | None:
        """A mixture that merely has a poison's name in its own is not taken for the pure substance."""
        return entry if (entry := entry_named(self.substance)) and entry.is_poison else None

    @property
    def holds_stock(self) -> bool:
        return self.volume_m3 is not None

    def need(self, key: str) -> float:
        if (value := getattr(self, key)) is None:
            raise refuse("missing_key", key=key)
        return value  # type: ignore[no-any-return]
