"""The report as a job."""

import pytest

from tests.helpers import site_data
from tests.service.serving import create, ended

pytestmark = pytest.mark.slow


def test_only_a_job_with_a_report_on_that_paper_answers_a_request_for_one(client):
    address = f"/api/sites/{create(client, site_data())}/jobs?lang=ru"
    plain = ended(client, client.post(address).json())
    assert (plain["state"], plain["report"]) == ("done", None)

    job = client.post(f"{address}&report=true&paper=a3").json()
    assert (job["id"] == plain["id"], job["report"]) == (False, "a3")
    assert ended(client, job)["state"] == "done"
    names = {file["name"] for file in client.get(f"/api/results/{job['id']}").json()["files"]}
    assert names >= {"report.docx", "report.pdf", "report.xlsx", "map.html"}
    pdf = client.get(f"/api/results/{job['id']}/files/report.pdf")
    assert (pdf.headers["content-type"], pdf.content[:5]) == ("application/pdf", b"%PDF-")

    assert client.post(f"{address}&report=true&paper=a3").json()["id"] == job["id"]
    assert client.post(address).json()["id"] == plain["id"]
    other = client.post(f"{address}&report=true").json()
    assert (other["id"] == job["id"], other["report"]) == (False, "a4")
    assert client.post(f"{address}&report=true&paper=a0").status_code == 422
