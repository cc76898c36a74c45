"""The tests pass on a machine that lacks a browser, PostgreSQL or PostGIS, and say so. In CI they fail."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

# Each plugin hides one program from the tests that are run.
NO_PROGRAMS = """
import pathlib, shutil
shutil.which = lambda *names, **options: None
glob = pathlib.Path.glob
pathlib.Path.glob = lambda self, pattern, **more: iter(()) if "initdb" in pattern else glob(self, pattern, **more)
"""
NO_POSTGIS = """
import contextlib, tests.postgres
tests.postgres.running_server = lambda: contextlib.nullcontext(tests.postgres.Server(0))
tests.postgres.execute = lambda *arguments: []
"""
LACKS = {
    "browser": (NO_PROGRAMS, "tests/batch/test_batch.py", "names_stay_text", "no Chromium"),
    "postgresql": (NO_PROGRAMS, "tests/service/test_postgres_store.py", "takes_over", "no PostgreSQL server"),
    "postgis": (NO_POSTGIS, "tests/service/test_postgis.py", "odd_names", "PostgreSQL has no PostGIS"),
}


@pytest.mark.parametrize(("lack", "ci"), [*((lack, "") for lack in LACKS), ("postgis", "true")])
def test_a_missing_program_is_named(tmp_path, lack, ci):
    plugin, file, test, reason = LACKS[lack]
    (tmp_path / "lacking.py").write_text(plugin)
    root = Path(__file__).parents[1]
    environment = os.environ | {"CI": ci, "PYTHONPATH": os.pathsep.join([str(tmp_path), str(root)])}
    command = [sys.executable, "-m", "pytest", "-p", "lacking", "-p", "no:cacheprovider", file, "-k", test]
    ended = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True, check=False)
    assert ended.returncode == (1 if ci else 0), ended.stdout
    assert (reason if ci else f"1 skipped: {reason}") in ended.stdout
