"""Draws requests for an API, in a process of its own.

Hypothesis mixes the constants of every loaded module of a project into its examples, and has no setting against that.
This process loads none of hazmap's, so the requests depend on the API's description and the seed alone.
"""

import os
import pickle
import subprocess
import sys

import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from requests import Request
from requests.exceptions import RequestException
from schemathesis import GenerationMode

EXAMPLES = int(os.environ.get("HAZMAP_FUZZ_EXAMPLES", 8))
SEED = int(os.environ.get("HAZMAP_FUZZ_SEED", 1))


def fuzzed_requests(description, site, job, folder):
    """Return the method, address, headers and body of each. Those that delete come last."""
    order, environment = pickle.dumps((description, site, job)), os.environ | {"PYTHONHASHSEED": "0"}
    command = [sys.executable, "-P", __file__]
    return pickle.loads(subprocess.check_output(command, input=order, env=environment, cwd=folder))


def _draw(description, site, job):
    # Random names alone would get no further than a 404.
    real = {"job_id": job, "number": 1, "name": "risk.tif", "collection": "zones", "path": "even.tif"}
    requests = []

    def note(case, with_real_names):
        names = real | {"id": site if case.path.startswith("/api/sites") else job}
        for parameters in (case.path_parameters, case.query) if with_real_names else ():
            if isinstance(parameters, dict):
                parameters.update({name: names[name] for name in parameters.keys() & names.keys()})
        options = case.as_transport_kwargs(base_url="http://127.0.0.1")
        try:
            drawn = Request(**options).prepare()
        except (RequestException, UnicodeError):
            # No client could send it.
            return
        requests.append((drawn.method, drawn.url, dict(drawn.headers), drawn.body))

    operations = [found.ok() for found in schemathesis.openapi.from_dict(description).get_all_operations()]
    for operation in sorted(operations, key=lambda operation: operation.method == "delete"):
        for mode in GenerationMode:

            @seed(SEED)
            @settings(
                max_examples=EXAMPLES,
                phases=[Phase.generate],
                deadline=None,
                database=None,
                suppress_health_check=list(HealthCheck),
            )
            @given(operation.as_strategy(generation_mode=mode), st.booleans())
            def fuzz(case, with_real_names):
                note(case, with_real_names)

            try:
                fuzz()
            except (Unsatisfiable, schemathesis.core.control.SkipTest):
                # An operation that takes nothing has no wrong input.
                assert mode is GenerationMode.NEGATIVE
    return requests


if __name__ == "__main__":
    sys.stdout.buffer.write(pickle.dumps(_draw(*pickle.load(sys.stdin.buffer))))
