"""All the layers of a site: those of its town, and its own."""

import posixpath
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from hazmap.inputs.errors import Place
from hazmap.inputs.files import InputFile
from hazmap.site.layers import BuildingLayer, FacilityLayer, Layer, NamedLayer, PopulationLayer, RoadLayer, ShelterLayer
from hazmap.site.schema import Site
from hazmap.town.format import FACILITY_LAYERS
from hazmap.town.reading import town_of

SomeLayer = TypeVar("SomeLayer", bound=Layer)
Opened = TypeVar("Opened")


@dataclass(frozen=True)
class Listed(Generic[SomeLayer]):
    spec: SomeLayer
    place: Place
    """Where the site file names it."""


class SiteLayers:
    """The site's own layers come first. A layer of the town that is empty is left out, so what it holds is unknown."""

    def __init__(self, site: Site) -> None:
        self._site, self._town = site, town_of(site)
        self._path = site.town or ""

    @property
    def population(self) -> list[Listed[PopulationLayer]]:
        own = _own("population", self._site.population)
        if not (self._town and self._town.knows_residents):
            return own
        return self._joined(own, PopulationLayer(path=self._path, layer="buildings", field="residents"))

    @property
    def districts(self) -> list[Listed[NamedLayer]]:
        own = [Listed(self._site.districts, ("districts",))] if self._site.districts else []
        return self._with_town(own, NamedLayer, ["districts"], name_field="name")

    @property
    def facilities(self) -> list[Listed[FacilityLayer]]:
        own = _own("facilities", self._site.facilities)
        return self._with_town(own, FacilityLayer, FACILITY_LAYERS, name_field="name", people_field="people")

    @property
    def buildings(self) -> list[Listed[BuildingLayer]]:
        return self._with_town(_own("buildings", self._site.buildings), BuildingLayer, ["buildings"])

    @property
    def roads(self) -> list[Listed[RoadLayer]]:
        roads = self._with_town(_own("roads", self._site.roads), RoadLayer, ["roads"], name_field="name")
        return self._with_town(roads, RoadLayer, ["railways"], name_field="name", kind="railway")

    @property
    def shelters(self) -> list[Listed[ShelterLayer]]:
        own = _own("shelters", self._site.shelters)
        return self._with_town(own, ShelterLayer, ["shelters"], name_field="name", capacity_field="capacity")

    def _with_town(
        self, own: list[Listed[SomeLayer]], spec: type[SomeLayer], names: Sequence[str], **keys: str
    ) -> list[Listed[SomeLayer]]:
        filled = [name for name in names if self._town and self._town.counts[name]]
        return self._joined(own, *(spec.model_validate({"path": self._path, "layer": name, **keys}) for name in filled))

    def _joined(self, own: list[Listed[SomeLayer]], *of_town: SomeLayer) -> list[Listed[SomeLayer]]:
        """A site may list a layer of its town itself, to give it other keys. It is then used once, with those."""
        listed = {_identity(each.spec) for each in own}
        return [*own, *(Listed(spec, ("town",)) for spec in of_town if _identity(spec) not in listed)]


def read_each(
    site: Site, layers: Sequence[Listed[SomeLayer]], read: Callable[[InputFile, SomeLayer], Opened]
) -> list[Opened]:
    """Read layers, and point any refusal at the place where the site names the layer."""
    opened = []
    for each in layers:
        file = site.find(each.spec, *each.place)
        with site.locating(*each.place):
            opened.append(read(file, each.spec))
    return opened


def _own(key: str, specs: Sequence[SomeLayer]) -> list[Listed[SomeLayer]]:
    return [Listed(spec, (key, index)) for index, spec in enumerate(specs)]


def _identity(spec: Layer) -> tuple[str, str]:
    return posixpath.normpath(spec.path.replace("\\", "/")).casefold(), (spec.layer or "").casefold()
