"""The figures under `substances` and `properties` that no formula read."""

from collections.abc import Iterator, Sequence

from hazmap.accidents.accident import Accident
from hazmap.inputs.unused import typed_keys, unused
from hazmap.models.burning import Burning
from hazmap.models.fuels import FuelProperties, fuel_key
from hazmap.models.plume.model import Plume
from hazmap.risk.trees.expansion import Expansion
from hazmap.site.schema import Site
from hazmap.text.notices import Notice

_FIGURES = FuelProperties.model_fields.keys() - {"based_on"}


def unused_figures(site: Site, expansions: Sequence[Expansion], cases: Sequence[Accident]) -> Iterator[Notice]:
    read: dict[str, set[str]] = {}
    for source, expansion in zip(site.sources, expansions, strict=True):
        if source.equipment:
            read.setdefault(fuel_key(source.equipment.substance), set()).update(expansion.figures_read)
    listed = {scenario.id: scenario for expansion in expansions for scenario in expansion.source.scenarios}
    for case in cases:
        typed, own = listed[case.name], _read_by(case)
        if isinstance(typed, Burning) and typed.fuel:
            idle = unused(typed.properties, "no_formula", *_FIGURES - own, within="properties")
            yield from (notice.about(case.name) for notice in idle)
            replaced = typed_keys(typed.properties) if typed.properties else ()
            read.setdefault(fuel_key(typed.fuel), set()).update(own.difference(replaced))
        elif isinstance(typed, Plume):
            burns = any(step.symbol == "LFL" for step in case.footprint.worksheet.steps)
            shared = {"molar_mass_g_mol", "lfl_pct"} if burns else {"molar_mass_g_mol"}
            read.setdefault(fuel_key(typed.substance), set()).update(shared.difference(typed_keys(typed)))
    # An entry that nothing names has a warning of its own.
    for name, properties in site.substances.items():
        if (keys := read.get(fuel_key(name))) is not None:
            yield from unused(properties, "no_formula", *_FIGURES - keys, within=f"substances.{name}")


def _read_by(case: Accident) -> set[str]:
    """An installation's category reads the flash point or, for want of one, the boiling point."""
    scenario = case.scenario
    if not case.placement.has_one_place or not (isinstance(scenario, Burning) and scenario.fuel):
        return set(case.figures_read)
    has_flash_point = scenario.substance().get("flash_point_c") is not None
    return {*case.figures_read, "flash_point_c" if has_flash_point else "boiling_point_c"}
