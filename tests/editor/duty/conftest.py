import pytest

from tests.editor.conftest import Server
from tests.town.made_up import made_up_town


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """The made-up town is the workspace's."""
    root = tmp_path_factory.mktemp("workspace")
    town = made_up_town(root)
    running = Server(root).start()
    running.api.put("/api/town", json={"path": town}).raise_for_status()
    yield running
    running.kill()
