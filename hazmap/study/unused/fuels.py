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


def unused_figures(site: Site, expansions: Sequence[Expansion], cases: Sequence[Accident]) -> Iterator[Notice]:
    read: dict[str, set[str]] = {}
    for source, expansion in zip(site.sources, expansions, strict=True):
        if source.equipment:
            read.setdefault(fuel_key(source.equipment.substance), set()).update(expansion.figures_read)
    listed = {scenario.id: scenario for expansion in expansions for scenario in expansion.source.scenarios}
    for case in cases:
        typed = listed[case.name]
        if name := typed.substance_name:
            asked = _figures_asked(case)
            idle = unused(typed.own_properties, "no_formula", *_FIGURES - asked, within="properties")
            yield from (notice.about(case.name) for notice in idle)
            read.setdefault(fuel_key(name), set()).update(typed.shared_figures_read(case.footprint, asked))
    # An entry that nothing names has a warning of its own.
    for name, properties in site.substances.items():
        if (keys := read.get(fuel_key(name))) is not None:
            yield from unused(properties, "no_formula", *_FIGURES - keys, within=f"substances.{name}")


def _figures_asked(case: Accident) -> frozenset[str]:
    """An accident at a point has a category too, which reads figures of its own."""
    with noting_figures() as for_category:
        if case.placement.has_one_place:
            case.scenario.is_volatile()
    return case.figures_read | for_category
