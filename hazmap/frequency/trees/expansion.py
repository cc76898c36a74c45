"""A source's equipment, rewritten as the scenarios and event trees that a user could have typed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, cast

from pydantic import ValidationError

from hazmap.frequency.reliability.frequencies import Records
from hazmap.frequency.trees.frequencies import event_frequencies, hole_mm
from hazmap.frequency.trees.standard_tree import End, Node, StandardTree
from hazmap.frequency.trees.toxic_ends import TOXIC_CLOUD, poison_contents
from hazmap.frequency.trees.unused import WatchedEquipment
from hazmap.geo.polyline import Polyline
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.validation import first_refusal
from hazmap.release.equipment import Equipment, EventChange
from hazmap.release.outflow import Contents, Outflow
from hazmap.release.pools import Pool
from hazmap.site.event_tree import EventTree
from hazmap.site.marks import source_lines
from hazmap.site.pools import pool_of
from hazmap.site.scenario import SCENARIOS
from hazmap.site.scenario_base import Scenario
from hazmap.site.schema import Site, require_unique
from hazmap.site.source import Source
from hazmap.substances.fuels import find_fuel
from hazmap.substances.substance import noting_figures
from hazmap.text.catalogue import say
from hazmap.text.notices import Caveat, Notice, warn
from hazmap.text.worksheet import Worksheet

# Beyond this a pipe lumped at one point misplaces its risk by more than most of its zones reach.
_LONGEST_LUMPED_PIPE_M = 100.0


@dataclass(frozen=True)
class Expansion:
    source: Source
    """With no equipment left in it. The user's own scenarios come first."""
    pool: Pool | None
    line: Polyline | None = None
    """Its route or, for a dam, its river."""
    sheets: dict[str, Worksheet] = field(default_factory=dict)
    """The steps behind each tree that was built. Such a tree and its branches are named by keys of the catalogue."""
    notices: tuple[Notice, ...] = ()
    recorded: dict[str, float] = field(default_factory=dict)
    """The frequency of each tree that starts from a failure log or a fault tree."""
    figures_read: frozenset[str] = frozenset()
    """The keys of the fuel's figures that its source terms asked for."""
    spills_poison: bool = False

    @property
    def spreads_a_pool(self) -> bool:
        """Whether its equipment spills a liquid, for a fire or for a cloud."""
        burns = any(step.symbol in ("F", "Fc") for sheet in self.sheets.values() for step in sheet.steps)
        return burns or self.spills_poison

    def per_year(self, event: EventTree | Scenario) -> float:
        """Return a frequency for the whole source: on a route, that of a kilometre times its length."""
        if isinstance(event, EventTree) and event.is_from_records:
            return self.recorded[event.id]
        if self.line and event.frequency_per_km_year:
            return event.frequency_per_km_year * self.line.length_m / 1000
        return event.frequency_per_year or 0.0

    def frequencies(self) -> dict[str, float]:
        """Return the frequency of each scenario that has one: its own, or the sum over the trees' paths to it."""
        rated = (s for s in self.source.scenarios if s.given("frequency_per_year", "frequency_per_km_year"))
        totals = {scenario.id: self.per_year(scenario) for scenario in rated}
        for tree in self.source.event_trees:
            for _, scenario, chance in tree.ends():
                totals[scenario] = totals.get(scenario, 0.0) + self.per_year(tree) * chance
        return totals


def expand_site(site: Site) -> list[Expansion]:
    expansions, records, lines = [], Records(site), source_lines(site)
    for index, source in enumerate(site.sources):
        pool = pool_of(site, source, "sources", index)
        with site.locating("sources", index, "equipment"), noting_figures() as read:
            expansion = (
                _expand(site, source, source.equipment, pool)
                if source.equipment
                else Expansion(source, pool, line.polyline if (line := lines.get(source.id)) else None)
            )
        recorded = {}
        for number, tree in enumerate(source.event_trees):
            if tree.is_from_records:
                with site.locating("sources", index, "event_trees", number):
                    recorded[tree.id] = records.start_of(tree)
        expansions.append(replace(expansion, recorded=recorded, figures_read=frozenset(read)))
    with site.locating():
        for key in ("scenarios", "event_trees"):
            owners = enumerate(expansion.source for expansion in expansions)
            require_unique([(("sources", index), item.id) for index, source in owners for item in getattr(source, key)])
    return expansions


def _expand(site: Site, source: Source, item: Equipment, pool: Pool | None) -> Expansion:
    watched, general, poison, burns = WatchedEquipment(item), Worksheet(), item.poison, _burns(site, item)
    if burns:
        fuel = find_fuel(item.substance, site.properties_of(item.substance))
        contents = Contents(cast(Equipment, watched), fuel, site.weather.air, pool)
    else:
        assert poison
        contents = poison_contents(cast(Equipment, watched), poison, site.weather.air, pool)
        if "lfl_pct" in poison.figures:
            general.notices.append(
                warn("fire_not_assessed.poison", Caveat.UNDERSTATED, substance=poison.substance.name)
            )
    if burns and poison:
        general.warn("assumed.burns_outdoors" if item.building else "assumed.burns_or_poisons", substance=fuel.name)
    frequencies = event_frequencies(item, contents.phase, general, burns)
    sheets = {event: Worksheet() for event in frequencies}
    for event, sheet in sheets.items():
        table = say("clause.order533_table", number="П1.2" if item.kind == "pipe" else "П1.1")
        is_given = event in item.events and item.events[event].frequency_per_year
        sheet.record("event_frequency", "Q", frequencies[event], "1/year", say("clause.given") if is_given else table)

    def build(event: str, sheet: Worksheet, limits_feed: bool = True) -> Node:
        # The Order sizes a fire's release for the design temperature, which is that of `weather`.
        outflow = Outflow(contents, hole_mm(event), sheet)
        change = item.events.get(event, EventChange())
        return StandardTree(event, outflow, change, site.edition, limits_feed, poison, burns).build()

    nodes = {event: build(event, sheet) for event, sheet in sheets.items()}
    unused = list(watched.unused(nodes))
    ids = _name_outcomes(source.id, nodes, lambda event: build(event, Worksheet(), limits_feed=False))
    trees = [
        EventTree(
            id=f"{source.id}.{event}",
            name=event,
            frequency_per_year=frequencies[event],
            **_keys(node, ids),
        )
        for event, node in nodes.items()
    ]
    ends = {ids[repr(end)]: end for node in nodes.values() for end in _ends(node)}
    if not (ends or source.scenarios):
        raise refuse("nothing_happens", "events")
    plain = {
        "equipment": None,
        "diameter_m": 2 * source.radius_m or None,
        "scenarios": (*source.scenarios, *(_scenario(id_, end, item.substance) for id_, end in ends.items())),
        "event_trees": (*source.event_trees, *trees),
    }
    notices = [notice for sheet in (general, *sheets.values()) for notice in sheet.notices] + unused
    if item.kind == "pipe" and item.need("length_m") > _LONGEST_LUMPED_PIPE_M:
        notices.append(warn("assumed.lumped_pipe", length=item.length_m))
    by_tree = {tree.id: sheet for tree, sheet in zip(trees, sheets.values(), strict=True)}
    return Expansion(
        source.model_copy(update=plain),
        pool,
        sheets=by_tree,
        notices=tuple(notice.about(source.id) for notice in notices),
        spills_poison=contents.phase != "gas" and any(end.outcome == TOXIC_CLOUD for end in ends.values()),
    )


def _burns(site: Site, item: Equipment) -> bool:
    """A poison burns if the table or the site gives its figures for fire. Those do not suit a refrigerated tank."""
    if (poison := item.poison) is None:
        return True
    boiling_c, _ = poison.figures.get("boiling_point_c", (math.inf, None))
    is_kept_cold = item.kind == "tank" and item.temperature_c is not None and item.temperature_c <= boiling_c < 0
    return bool(poison.is_fuel or site.properties_of(item.substance)) and not is_kept_cold


def _ends(node: Node) -> Iterator[End]:
    if isinstance(node, End):
        yield node
    elif node:
        for _, _, follows in node:
            yield from _ends(follows)


def _name_outcomes(source: str, nodes: dict[str, Node], unlimited: Callable[[str], Node]) -> dict[str, str]:
    """Give equal outcomes one id. It names the first event that leads there, unless all events lead to the same.

    Where only the time that a leak feeds a cloud sets the clouds apart, the largest has the id without an event, so
    that this time never takes an id away. `unlimited` builds an event's tree with no limit on it.
    """
    variants = _variants(nodes)
    parted = any(len(ends) > 1 and "mass_kg" in ends[0][1].inputs for ends in variants.values())
    whole = _variants({event: unlimited(event) for event in nodes}) if parted else variants
    ids: dict[str, str] = {}
    for outcome, ends in variants.items():
        ids |= {repr(end): f"{source}.{event}.{outcome}" for event, end in ends}
        if len(ends) == 1 or len(whole[outcome]) == 1:
            largest = max((end for _, end in ends), key=lambda end: end.inputs.get("mass_kg", 0))
            ids[repr(largest)] = f"{source}.{outcome}"
    return ids


def _variants(nodes: dict[str, Node]) -> dict[str, list[tuple[str, End]]]:
    """Return each outcome's distinct ends, each with the first event that leads to it."""
    found: dict[str, dict[str, tuple[str, End]]] = {}
    for event, node in nodes.items():
        for end in _ends(node):
            found.setdefault(end.outcome, {}).setdefault(repr(end), (event, end))
    return {outcome: list(ends.values()) for outcome, ends in found.items()}


def _keys(node: Node, ids: dict[str, str]) -> dict[str, Any]:
    if isinstance(node, End):
        return {"scenario": ids[repr(node)]}
    branches = [{"name": name, "probability": chance, **_keys(follows, ids)} for name, chance, follows in node or ()]
    return {"branches": branches} if branches else {}


def _scenario(id_: str, end: End, fuel: str) -> Scenario:
    inputs = {key: value for key, value in end.inputs.items() if value is not None}
    named = {} if "substance" in inputs else {"fuel": fuel}
    try:
        return SCENARIOS[inputs["model"]].model_validate({"id": id_, "outcome": end.outcome, **named, **inputs})
    except ValidationError as error:
        cause = first_refusal(error)
        raise InputError(say("error.in_built_scenario", id=id_, key=list(cause.place), cause=cause.message)) from None
