"""Scenarios of noise and pollution that need more than a model."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Name, Number, Spec
from hazmap.models.everyday.base import Everyday
from hazmap.models.footprint import Footprint
from hazmap.site.layers import NamedLayer
from hazmap.site.scenario_base import Outline, Point, Scenario
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

MOST_SAMPLES = 5000


class SoilSample(Spec):
    """It lies at `location`, or else so far east and north of the source."""

    id: Name
    location: Point | None = None
    east_m: Number | None = Field(None, ge=-1e5, le=1e5)
    north_m: Number | None = Field(None, ge=-1e5, le=1e5)
    contents_mg_kg: dict[Name, Annotated[Number, Field(ge=0, le=1e6)]] = Field(max_length=100)

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        self.require_together("east_m", "north_m")
        self.require_one("location", "east_m")
        return self


class SoilSurvey(Everyday, Scenario):
    """Samples of soil, typed or in a file with a column for each element. The study spreads them over the ground."""

    starter: ClassVar = {
        "background_mg_kg": {"Pb": 15},
        "samples": [
            {"id": "1", "east_m": 0, "north_m": 200, "contents_mg_kg": {"Pb": 600}},
            {"id": "2", "east_m": 200, "north_m": -100, "contents_mg_kg": {"Pb": 300}},
            {"id": "3", "east_m": -200, "north_m": -100, "contents_mg_kg": {"Pb": 30}},
        ],
        "sample_layer": None,
        "outline": None,
    }

    weather_inputs = ()

    model: Literal["soil_survey"] = "soil_survey"
    background_mg_kg: dict[Name, Annotated[Number, Field(ge=1e-9, le=1e6)]] = Field(min_length=1, max_length=100)
    samples: tuple[SoilSample, ...] = Field((), max_length=MOST_SAMPLES)
    sample_layer: NamedLayer | None = None
    outline: Outline | None = None
    moderate_zc: Number = Field(16.0, gt=1, le=1e6)
    dangerous_zc: Number = Field(32.0, gt=1, le=1e6)
    extreme_zc: Number = Field(128.0, gt=1, le=1e6)
    limits_as_of: Name | None = None

    @model_validator(mode="after")
    def _whole_survey(self) -> Self:
        if not (self.samples or self.sample_layer):
            raise refuse("needs_one_of", keys=["samples", "sample_layer"])
        if not self.moderate_zc < self.dangerous_zc < self.extreme_zc:
            raise refuse("soil_scale", "dangerous_zc")
        for index, sample in enumerate(self.samples):
            if odd := sorted(sample.contents_mg_kg.keys() ^ self.background_mg_kg.keys()):
                raise refuse("soil_elements", "samples", index, "contents_mg_kg", sample=sample.id, elements=odd)
        return self

    def footprint(self, weather: Weather) -> Footprint:
        return Footprint(zones=(), lethality=None, label=say("model.soil_survey"), worksheet=Worksheet())


SURVEYS: dict[str, type[Scenario]] = {"soil_survey": SoilSurvey}
