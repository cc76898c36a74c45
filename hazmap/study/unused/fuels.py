"""The figures under `substances` and `properties` that no formula read."""

from collections.abc import Iterator, Sequence

from hazmap.accidents.accident import Accident
from hazmap.frequency.trees.expansion import Expansion
from hazmap.inputs.unused import unused
from hazmap.site.schema import Site
from hazmap.substances.fuels import FuelProperties, fuel_key
from hazmap.substances.substance import noting_figures
from hazmap.text.notices import Notice

_FIGURES = FuelProperties.model_fields.keys() - {"based_on"}


def unused_figures(site: Site, expansions: Sequence[Expansion], accidents: Sequence[Accident]) -> Iterator[Notice]:
    read: dict[str, set[str]] = {}
    for source, expansion in zip(site.sources, expansions, strict=True):
        if source.equipment:
            read.setdefault(fuel_key(source.equipment.substance), set()).update(expansion.figures_read)
    listed = {scenario.id: scenario for expansion in expansions for scenario in expansion.source.scenarios}
    for accident in accidents:
        typed = listed[accident.name]
        if name := typed.substance_name:
            asked = _figures_asked(accident)
            idle = unused(typed.own_properties, "no_formula", *_FIGURES - asked, within="properties")
            yield from (notice.about(accident.name) for notice in idle)
            read.setdefault(fuel_key(name), set()).update(typed.shared_figures_read(accident.footprint, asked))
    # An entry that nothing names has a warning of its own.
    for name, properties in site.substances.items():
        if (keys := read.get(fuel_key(name))) is not None:
            yield from unused(properties, "no_formula", *_FIGURES - keys, within=f"substances.{name}")


def _figures_asked(accident: Accident) -> frozenset[str]:
    """An accident at a point has a category too, which reads figures of its own."""
    with noting_figures() as for_category:
        if accident.risk_placement.has_one_place:
            accident.scenario.is_volatile()
    return accident.figures_read | for_category
