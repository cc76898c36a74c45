"""What a result's maps take from its town, and what they must still draw from the site's own layers."""

from collections.abc import Mapping
from typing import Any, Protocol

from hazmap.consequences.surroundings import Surroundings
from hazmap.export.street_map.features import StreetMap, street_map
from hazmap.exposure.layer import PeopleLayer
from hazmap.inputs.watching import InputStates, watching_inputs
from hazmap.site.schema import Site
from hazmap.text.language import Language
from hazmap.town.site_layers import SiteLayers

OF_TOWN = ("town",)
"""The place of a layer that the site has from its town, and does not list itself."""


class Mapped(Protocol):
    """What a base map reads of a result. A sheet has these too, though it calculates no risk."""

    @property
    def site(self) -> Site: ...
    @property
    def surroundings(self) -> Surroundings: ...
    @property
    def lang(self) -> Language: ...
    @property
    def summary(self) -> Mapping[str, Any]: ...
    @property
    def input_states(self) -> InputStates: ...


def streets_of(result: Mapped) -> StreetMap | None:
    """A town that has changed since the result was found is refused, since its houses would not match the counts."""
    if (town := result.surroundings.town) is None:
        return None
    with watching_inputs(result.input_states):
        town.file.watch()
        return street_map(town)


def shaded_people(result: Mapped) -> tuple[list[PeopleLayer], bool]:
    """Return the site's own files of people, and whether the town's homes are counted beside them."""
    layers = list(result.surroundings.population.layers)
    has_homes = any(each.place == OF_TOWN for each in SiteLayers(result.site).population)
    # The town's layer comes last.
    return [layer for layer in (layers[:-1] if has_homes else layers) if layer.file], has_homes
