"""Tables through the service."""

import zipfile

import pytest

from hazmap.inputs.errors import InputError
from hazmap.service.documents import fingerprint, site_of
from hazmap.service.downloads import site_with_files
from hazmap.service.importing import imported_document
from tests.helpers import WEATHER
from tests.site.test_source_tables import SOURCES, TABLE

pytestmark = pytest.mark.slow

SITE = {"weather": WEATHER, "source_tables": [{"path": "s.csv"}]}


def test_sources_from_a_table(client, workspace):
    (workspace.root / "s.csv").write_text(TABLE, "utf-8")
    answer = client.get("/api/sources", params={"path": "s.csv"}).json()
    assert answer["sources"] == SOURCES
    assert [warning["code"] for warning in answer["warnings"]] == ["totals_row"]


def test_a_table_with_unknown_headers_lists_its_fields(client, workspace):
    (workspace.root / "t.csv").write_text("a;b;n\n59,21;39,88;7\n59,22;39,88;8", "utf-8")
    found = client.get("/api/layers/t.csv").json()
    assert [field["name"] for field in found["fields"]] == ["a", "b", "n"]
    assert "east_field" in str(found["problem"])
    keys = {"east_field": "b", "north_field": "a"}
    assert client.get("/api/layers/t.csv", params=keys | {"field": "n"}).json()["people"] == 15
    assert len(client.get("/api/places", params=keys | {"path": "t.csv", "name_field": "n"}).json()["features"]) == 2


def test_the_fence_and_the_fingerprint_cover_a_table(workspace):
    (workspace.root.parent / "s.csv").write_text(TABLE, "utf-8")
    with pytest.raises(InputError) as refused:
        site_of(SITE | {"source_tables": [{"path": "../s.csv"}]}, workspace.folder)
    assert refused.value.message.key == "error.outside_workspace"
    before = fingerprint(SITE, workspace.folder)
    (workspace.root / "s.csv").write_text(TABLE, "utf-8")
    assert fingerprint(SITE, workspace.folder) != before


def test_a_table_travels_in_the_zip(workspace, tmp_path):
    (workspace.root / "s.csv").write_text(TABLE, "utf-8")
    (tmp_path / "sent").mkdir()
    with zipfile.ZipFile(packed := tmp_path / "sent" / "site.zip", "w") as archive:
        for name, content in site_with_files(SITE, workspace.folder).items():
            archive.writestr(name, content if isinstance(content, bytes) else content.read_bytes())
    (workspace.root / "s.csv").unlink()
    document = imported_document(packed, "site.zip", workspace.folder, workspace.uploads)
    assert document["sources"] == []
    assert [source.id for source in site_of(document, workspace.folder).sources] == ["Склад", "Парк"]
