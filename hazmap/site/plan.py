"""The `plan` part of a site file: the norms of an emergency plan."""

from typing import ClassVar, Self

from pydantic import Field, model_validator

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Name, Number, Percent, Spec
from hazmap.site.losses import Money
from hazmap.site.scenario_base import Outline

ADVICE_NORMS = (
    "warning_min",
    "gathering_min",
    "facility_gathering_min",
    "walking_km_h",
    "air_changes_per_h",
    "tolerable_doses",
    "by_bus_pct",
    "bus_seats",
    "bus_trips",
    "spare_masks_pct",
    "light_in_hospital_pct",
)
"""The keys of a plan that the advice about a toxic cloud rests on."""


class Scale(Spec):
    """The most that an emergency of each class may have. All of them are replaced together, with their date."""

    as_of: Name
    local_people: int = Field(ge=0)
    municipal_people: int = Field(ge=0)
    regional_people: int = Field(ge=0)
    local_rub: Money
    municipal_rub: Money
    regional_rub: Money

    @model_validator(mode="after")
    def _ascending(self) -> Self:
        for unit in ("people", "rub"):
            limits = [getattr(self, f"{name}_{unit}") for name in ("local", "municipal", "regional")]
            if limits != sorted(limits):
                raise refuse("scale_not_ascending", f"municipal_{unit}")
        return self


class Plan(Spec):
    """The defaults are hazmap's own assumptions and no standard's. A plan lists those that it has used."""

    starter: ClassVar = dict.fromkeys(["warning_min", "gathering_min", "walking_km_h", "by_bus_pct", "bus_seats"])

    warning_min: Number = Field(10.0, ge=0, le=1440)
    gathering_min: Number = Field(10.0, ge=0, le=1440)
    facility_gathering_min: Number = Field(20.0, ge=0, le=1440)
    walking_km_h: Number = Field(4.0, ge=0.1, le=100)
    air_changes_per_h: Number = Field(1.0, ge=0.01, le=100)
    tolerable_doses: Number = Field(1.0, gt=0, le=1000)
    by_bus_pct: Percent = 100.0
    bus_seats: int = Field(40, ge=1, le=1000)
    bus_trips: int = Field(1, ge=1, le=100)
    spare_masks_pct: Percent = 0.0
    light_in_hospital_pct: Percent = 0.0
    staff_gas_masks_pct: Percent | None = None
    shelters_within_km: Number = Field(30.0, gt=0, le=1000)
    """From the farthest reach of the zones."""

    outline: Outline | None = None
    """The site's own territory, within which an emergency may be local."""
    sanitary_outline: Outline | None = None
    """Its sanitary protection zone (СЗЗ), within which a cloud is of the fourth degree of chemical hazard."""
    districts_are_municipalities: bool = False
    districts_are_settlements: bool = False
    """Settlements do not decide the class, so this only raises a warning."""
    regions: int = Field(1, ge=1, le=100)
    scale: Scale | None = None
