"""The second stage, which a run and a drag share: the zones on the globe, and who is in them."""

from collections.abc import Sequence

from hazmap.accidents.accident import PlacedScenario
from hazmap.consequences.far_layers import far_place_notices, far_population_notices
from hazmap.consequences.surroundings import Surroundings
from hazmap.consequences.zones import count_zones
from hazmap.exposure.zones import CountedZones
from hazmap.site.schema import Site
from hazmap.study.checks.swapped_axes import swap_notices
from hazmap.study.opening import CompiledSite
from hazmap.text.notices import Notice


def count_site(
    site: Site, compiled: CompiledSite, around: Surroundings, of_climate: Sequence[Notice] = ()
) -> tuple[dict[PlacedScenario, CountedZones], list[Notice]]:
    """Also return every warning so far, those that put the whole count in doubt first."""
    scenarios, population = compiled.scenarios, around.population
    zones, of_population = count_zones(scenarios, population)
    notices = [
        *swap_notices(site, population, around.shapes),
        *of_population,
        *far_population_notices(site, scenarios, population),
        *far_place_notices(site, scenarios, around.places),
        *of_climate,
        *(notice for layer in around.places for notice in layer.notices),
        *(notice for plan in around.site_plans for notice in plan.notices),
        *compiled.notices,
        *(notice for own in zones.values() for notice in own.notices),
    ]
    return zones, notices
