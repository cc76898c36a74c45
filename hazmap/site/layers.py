"""The files that a site names, and how each is read."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import KEYWORD, Name, Number, Percent, Spec
from hazmap.inputs.unused import typed_keys

FilePath = Annotated[str, Field(min_length=1, max_length=1000)]
CrsText = Annotated[str, Field(min_length=1, max_length=10_000)]
_OF_DENSITY = ("per_km2", "group", "present_day_pct", "present_night_pct", "indoors_day_pct", "indoors_night_pct")


class Layer(Spec):
    path: FilePath
    layer: Name | None = None
    crs: CrsText | None = None
    encoding: Name | None = None
    east_field: Name | None = None
    north_field: Name | None = None


class PopulationLayer(Layer):
    path: Annotated[str, Field(max_length=1000)] = ""
    per_km2: Number | None = Field(None, ge=0, le=1e6)
    """In place of `path`: one density everywhere, as an estimate."""
    field: Name | None = None
    units: Annotated[Literal["count", "per_km2"], KEYWORD] = "count"
    nodata: Number | None = None
    band: int | None = Field(None, ge=1, le=65_535)
    group: Annotated[Literal["public", "staff"], KEYWORD] = "public"
    present_day_pct: Percent = 100.0
    present_night_pct: Percent = 100.0
    indoors_day_pct: Percent = 0.0
    indoors_night_pct: Percent = 0.0
    total_people: Number | None = Field(None, gt=0, le=2e9)
    """In place of `field`: shared among the buildings by their floor area, as an estimate."""
    storeys_field: Name | None = None

    @model_validator(mode="after")
    def _has_a_file_or_a_density(self) -> Self:
        if self.per_km2 is None:
            if not self.path:
                raise refuse("needs_one_of", "path", keys=["path", "per_km2"])
        elif of_files := [key for key in typed_keys(self) if key not in _OF_DENSITY]:
            raise refuse("not_beside", of_files[0], key=of_files[0], other="per_km2")
        return self


class NamedLayer(Layer):
    name_field: Name


class FacilityLayer(NamedLayer):
    people_field: Name | None = None


class ShelterLayer(NamedLayer):
    capacity_field: Name | None = None


class BuildingLayer(Layer):
    construction: Annotated[Literal["brick", "timber", "prefabricated", "steel_frame", "frameless"], KEYWORD] = "brick"


class RoadLayer(Layer):
    name_field: Name | None = None
    kind: Annotated[Literal["road", "railway"], KEYWORD] = "road"


class TerrainLayer(Layer):
    """A digital elevation model, in metres."""

    nodata: Number | None = None
    band: int | None = Field(None, ge=1, le=65_535)
