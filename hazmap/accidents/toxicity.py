"""Poisons that a site only burns. The fire models know nothing of a cloud that does not ignite."""

from collections.abc import Iterator, Sequence

from hazmap.accidents.accident import Accident
from hazmap.frequency.trees.expansion import Expansion
from hazmap.site.scenario_base import Scenario
from hazmap.site.schema import Site
from hazmap.substances.gas_laws import antoine_boiling_c
from hazmap.substances.poisons import poison_like, poison_named
from hazmap.substances.table import entries
from hazmap.text.notices import Notice, warn


def toxicity_notices(site: Site, expansions: Sequence[Expansion], accidents: Sequence[Accident]) -> Iterator[Notice]:
    """Warn of each poison that burns at a source where no toxic scenario releases it.

    Where the fire has a frequency, the toxic scenario needs one too, or the risk would still be that of fire alone.
    """
    assessed: dict[tuple[str, str | None], bool] = {}
    for expansion in expansions:
        frequencies = expansion.frequencies()
        for scenario in expansion.source.scenarios:
            for name in scenario.toxic_substances:
                key = (expansion.source.id, poison_named(name))
                assessed[key] = assessed.get(key, False) or bool(frequencies.get(scenario.id))
    warned = set()
    for accident in accidents:
        if not (burning := burning_poison(site, accident.scenario)):
            continue
        name, poison = burning
        key = (accident.source, poison)
        is_covered = key in assessed and (assessed[key] or not accident.frequency_per_year)
        if not is_covered and key not in warned:
            warned.add(key)
            title = entries()[poison].substance.name
            yield warn("toxicity_not_assessed", name=name, poison=title, id=poison).about(accident.source)


def burning_poison(site: Site, scenario: Scenario) -> tuple[str, str] | None:
    """Return the fuel's name as typed and the poison's id, if a scenario treats a poison as a fuel alone."""
    if not (name := scenario.substance_name) or scenario.toxic_substances:
        return None
    poison, own = poison_named(name), scenario.own_properties or site.properties_of(name)
    if own and not poison:
        boiling_c = (
            antoine_boiling_c(own.antoine) if own.antoine and own.boiling_point_c is None else own.boiling_point_c
        )
        poison = poison_named(own.based_on or "") or poison_like(own.molar_mass_g_mol, boiling_c)
    return (name, poison) if poison else None
