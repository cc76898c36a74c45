"""The corrections that the page sends."""

from typing import Literal

from pydantic import Field

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import Folder, InputFile
from hazmap.inputs.spec import Name, Number, Spec
from hazmap.layers.keys import Keys
from hazmap.service.towns.choosing import Latitude, Longitude
from hazmap.site.layers import Layer
from hazmap.text.notices import Notice
from hazmap.town.making import replace_layer, set_total
from hazmap.town.making.residents import require_total


class HouseResidents(Spec):
    house: Name | tuple[Longitude, Latitude]
    residents: Number


class Total(Spec):
    people: Number


class ChosenLayer(Layer):
    """What the layer dialog answers with."""

    name_field: Name | None = None
    field: Name | None = None
    total_people: Number | None = None
    storeys_field: Name | None = None
    units: Literal["count", "per_km2"] = "count"
    nodata: Number | None = None


class OwnLayer(Spec):
    name: Name
    layer: ChosenLayer
    columns: dict[Name, Name] = Field(default_factory=dict)
    """The file's column for each further field of the town's layer."""


def use_own_layer(town: InputFile, own: OwnLayer, workspace: Folder) -> tuple[Notice, ...]:
    layer = own.layer
    if layer.units != "count" or layer.nodata is not None:
        raise refuse("town_page.counts_only")
    if layer.total_people is not None:
        require_total(layer.total_people)
    named = {"name": layer.name_field, "residents": layer.field, "storeys": layer.storeys_field}
    fields = own.columns | {field: column for field, column in named.items() if column}
    source = workspace.open(layer.path).at_layer(layer.layer)
    _, notices = replace_layer(town, own.name, source, fields, Keys.of(layer))
    if layer.total_people is not None and own.name == "buildings":
        set_total(town, layer.total_people)
    return notices
