"""A zone whose sizes the user brings from elsewhere, such as a radiological forecast."""

from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from hazmap.inputs.spec import Number, Share
from hazmap.models.base import Model
from hazmap.models.footprint import Footprint, Zone
from hazmap.models.lethality import Uniform
from hazmap.models.shapes import Ellipse, Sector
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather


class Fixed(Model):
    """A circle, a sector that points downwind, or an ellipse that runs downwind from the source."""

    starter: ClassVar = {"radius_m": 500, "angle_deg": None, "lethality": None}

    weather_inputs = ()

    model: Literal["fixed"] = "fixed"
    radius_m: Number | None = Field(None, ge=0.1, le=500_000)
    angle_deg: Number | None = Field(None, ge=1, le=360)
    length_m: Number | None = Field(None, ge=0.1, le=500_000)
    width_m: Number | None = Field(None, ge=0.1, le=500_000)
    lethality: Share | None = 0.0

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        self.require_together("length_m", "width_m")
        if self.require_one("radius_m", "length_m") == "length_m":
            self.forbid(["angle_deg"], beside="length_m")
        return self

    def footprint(self, weather: Weather) -> Footprint:
        shape = self._shape()
        sheet = Worksheet()
        sheet.record("reach", "R", shape.reach_m, "m", say("clause.given"))
        sheet.record("zone_area", "S", shape.area_m2, "m2", say("clause.geometry"))
        return Footprint(
            zones=(Zone("fixed", shape, say("zone.fixed")),),
            lethality=None if self.lethality is None else Uniform(shape, self.lethality),
            label=say("model.fixed"),
            worksheet=sheet,
        )

    def _shape(self) -> Sector | Ellipse:
        if self.length_m and self.width_m:
            return Ellipse(self.length_m, self.width_m)
        assert self.radius_m is not None
        return Sector(self.radius_m, self.angle_deg or 360.0)
