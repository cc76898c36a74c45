"""No request that schemathesis can think of ends in a 500. HAZMAP_FUZZ_EXAMPLES and HAZMAP_FUZZ_SEED search further."""

from collections import Counter

import pytest
from httpx import InvalidURL

from hazmap.service.routes import ogc
from tests.helpers import lethal, site_data
from tests.service.fuzzing import fuzzed_requests
from tests.service.serving import create, ended

pytestmark = pytest.mark.slow


def test_no_request_is_a_500(client, workspace, monkeypatch, tmp_path):
    monkeypatch.setattr(ogc, "LONGEST_WAIT_S", 0)
    for entry in workspace.store.entries():
        workspace.store.delete(entry["id"])
    site = create(client, site_data(lethal(), population=[{"path": "even.tif"}]))
    job = ended(client, client.post(f"/api/sites/{site}/jobs").json())["id"]
    description, statuses = client.app.openapi(), Counter()
    for method, address, headers, body in fuzzed_requests(description, site, job, tmp_path):
        try:
            request = client.build_request(method, address, headers=headers, content=body)
        except (InvalidURL, UnicodeError):
            # No client could send it.
            continue
        answer = client.send(request)
        statuses[answer.status_code] += 1
        assert answer.status_code < 500 or answer.json()["code"] == "study_pending", (method, address, body)
    operations = sum(map(len, description["paths"].values()))
    assert statuses[200] > operations < statuses[422]
