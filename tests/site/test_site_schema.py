"""The site's schema. It is built on first use, so some of these tests need a new process."""

import json
import pickle
import subprocess
import sys

import pytest
from pydantic import ValidationError

import hazmap
from hazmap.inputs.validation import first_refusal
from hazmap.site.scenario import SCENARIOS
from hazmap.site.schema import Site
from hazmap.site.source import Source
from tests.helpers import HOME, fixed, site_data, source, write_site

FIREBALL = {"model": "fireball", "mass_kg": 1000}


def in_new_process(script, path):
    return json.loads(subprocess.check_output([sys.executable, "-c", f"import json, sys\n{script}", path]))


@pytest.mark.slow
def test_a_site_from_another_process_is_written_whole(tmp_path):
    site = hazmap.load_site(write_site(tmp_path, site_data(FIREBALL)))
    (tmp_path / "site.pickle").write_bytes(pickle.dumps(site))
    script = "import pickle; print(pickle.load(open(sys.argv[1], 'rb')).model_dump_json(exclude_unset=True))"
    assert in_new_process(script, tmp_path / "site.pickle") == site_data(FIREBALL)


@pytest.mark.slow
def test_threads_may_all_be_the_first(tmp_path):
    script = """
from concurrent.futures import ThreadPoolExecutor
from hazmap import load_site
sys.setswitchinterval(1e-5)
sites = ThreadPoolExecutor(16).map(load_site, [sys.argv[1]] * 16)
print(json.dumps([site.model_dump(exclude_unset=True) for site in sites]))
"""
    data = site_data(FIREBALL, fixed(id="b"))
    assert in_new_process(script, write_site(tmp_path, data)) == [data] * 16


def test_the_published_schema_has_every_part():
    parts = Site.model_json_schema()["$defs"]
    mapping = parts["Source"]["properties"]["scenarios"]["items"]["discriminator"]["mapping"]
    assert set(mapping) == set(SCENARIOS)
    assert {"Equipment", "Prices", "FaultTree", *(ref.rpartition("/")[2] for ref in mapping.values())} <= set(parts)


def test_a_ready_scenario_is_checked_by_its_own_class():
    ready = SCENARIOS["fixed"](id="a", radius_m=100)
    assert Source(id="s", location=HOME, scenarios=[ready]).scenarios == (ready,)
    with pytest.raises(ValidationError) as caught:
        Source(id="s", location=HOME, scenarios=[ready.model_copy(update={"radius_m": None})])
    assert first_refusal(caught.value).message.key == "error.needs_one_of"


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ({"scenarios": [7]}, "sources[0].scenarios[0]:"),
        ({"scenarios": [None]}, "sources[0].scenarios[0]:"),
        ({"scenarios": [{"id": "a", **fixed(-1)}]}, "sources[0].scenarios[0].radius_m:"),
        ({"scenarios": [{"id": "a", **fixed(losses={"fixed": 1})}]}, "sources[0].scenarios[0].losses.fixed:"),
        ({"equipment": "tank"}, "sources[0].equipment:"),
    ],
)
def test_a_fault_keeps_its_place(tmp_path, keys, place):
    with pytest.raises(hazmap.InputError) as caught:
        hazmap.load_site(write_site(tmp_path, site_data(sources=[source(fixed()) | keys])))
    assert place in caught.value.text("en")
