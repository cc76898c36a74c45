"""How much one request may ask of the server."""

import json
from contextlib import suppress
from typing import Any

from hazmap.frequency.trees.expansion import expand_site
from hazmap.inputs.decoding import decode_text
from hazmap.inputs.errors import InputError, refuse
from hazmap.site.marks import source_lines
from hazmap.site.origin import Origin
from hazmap.site.reading.loading import LARGEST_SITE_BYTES, read_site
from hazmap.site.reading.syntax import parse_yaml
from hazmap.site.schema import Site

LARGEST_UPLOAD_BYTES = 1_000_000_000
LARGEST_EXTRACT_BYTES = 6_000_000_000
LARGEST_BODY_BYTES = LARGEST_SITE_BYTES
LARGEST_SIGN_IN_BYTES = 100_000
MOST_SCENARIOS = 20_000
MOST_VERTICES = 200_000
MOST_SEPARATE_TRIALS = 100_000
"""Trials that each need a calculation of their own, because an input or the place on a route is drawn."""

# No standard tree has more ends than this, so a site of ordinary size need not be expanded to be counted.
MOST_SCENARIOS_PER_ITEM = 50


def site_within_limits(raw: bytes, origin: Origin, *, is_json: bool = True) -> Site:
    try:
        # Counted before the schema's check, which takes far longer. Short JSON cannot hold too many.
        if not is_json or raw.count(b"[") > MOST_VERTICES or raw.count(b"{") > MOST_SCENARIOS:
            _check_typed(_loosely_parsed(raw, is_json))
        site = read_site(raw, origin, is_json=is_json)
    except InputError as error:
        raise origin.point_at(error) from None
    with site.locating():
        _check_scenarios(site)
        _check_trials(site)
    return site


def _loosely_parsed(raw: bytes, is_json: bool) -> Any:
    """Return None for broken text, which the site's reader then explains."""
    if len(raw) <= LARGEST_SITE_BYTES:
        with suppress(ValueError, RecursionError):
            return json.loads(decode_text(raw)) if is_json else parse_yaml(decode_text(raw))[0]
    return None


def _check_typed(data: Any) -> None:
    vertices = scenarios = 0
    pending = [data]
    while pending:
        value = pending.pop()
        if isinstance(value, dict):
            scenarios += "model" in value
            pending += value.values()
        elif isinstance(value, list) and len(value) == 2 and not isinstance(value[0], list | dict):
            vertices += 1
        elif isinstance(value, list):
            pending += value
        if vertices > MOST_VERTICES:
            raise refuse("site_too_many_vertices", most=MOST_VERTICES)
        if scenarios > MOST_SCENARIOS:
            raise refuse("too_many_scenarios", "sources", most=MOST_SCENARIOS)


def _check_scenarios(site: Site) -> None:
    count = sum(len(source.scenarios) for source in site.sources)
    items = [source for source in site.sources if source.equipment]
    while count + len(items) * MOST_SCENARIOS_PER_ITEM > MOST_SCENARIOS:
        if count > MOST_SCENARIOS:
            raise refuse("too_many_scenarios", "sources", most=MOST_SCENARIOS)
        source = items.pop()
        # A faulty item is left for the study to refuse, at its true place.
        with suppress(InputError):
            expanded = expand_site(site.model_copy(update={"sources": (source,)}))[0].source
            count += len(expanded.scenarios) - len(source.scenarios)


def _check_trials(site: Site) -> None:
    settings = site.monte_carlo
    if settings and settings.trials > MOST_SEPARATE_TRIALS and (settings.uncertain or source_lines(site)):
        raise refuse("too_many_trials", "monte_carlo", "trials", most=MOST_SEPARATE_TRIALS)
