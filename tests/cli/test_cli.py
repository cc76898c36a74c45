"""The commands, and the files that they write."""

import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from hazmap.cli import app, terminal
from hazmap.samples import samples_root
from tests.helpers import even_raster, fixed, lethal, site_data, write_site

FILES = ["isolines.geojson", "map.html", "risk.tif", "summary.json", "zones.geojson"]
SAMPLES = sorted((samples_root() / "sample_sites").glob("*.yaml"))


def hazmap_command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.slow
@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_samples_run(tmp_path, sample):
    done = hazmap_command("run", sample, "--out", tmp_path)
    optional = {"event_trees.html", "collective_risk.tif", *(path.name for path in tmp_path.glob("flood_*"))}
    assert (done.exit_code, sorted(set(contents(tmp_path)) - optional)) == (0, FILES)
    warnings = json.loads((tmp_path / "summary.json").read_bytes())["warnings"]
    # The dam's river runs on past the last house, which is rightly warned of.
    assert [row for row in warnings if row["code"] == "partial_coverage" and "buildings" not in row["message"]] == []


def test_outputs_hold_nulls_and_checksums(tmp_path):
    site = write_site(tmp_path, site_data(fixed(id="[bold]a")))
    done = hazmap_command("run", site, "--out", tmp_path / "new/out", "--lang", "ru")
    zones, isolines, summary = (json.loads((tmp_path / "new/out" / FILES[n]).read_bytes()) for n in (4, 0, 3))
    assert zones["features"][0]["properties"]["people"] is None
    assert isolines == {"type": "FeatureCollection", "features": []}
    assert summary["inputs"] == [{"path": "site.yaml", "sha256": hashlib.sha256(site.read_bytes()).hexdigest()}]
    assert all(word in done.stdout for word in ("[bold]a", "Заданная зона", "неизвестно", "Внимание"))


def test_bad_input_is_one_line_and_leaves_earlier_outputs(tmp_path):
    hazmap_command("run", write_site(tmp_path, site_data()), "--out", tmp_path / "out")
    before = contents(tmp_path / "out")
    done = hazmap_command("run", write_site(tmp_path, site_data(fixed(-1))), "--out", tmp_path / "out")
    assert (done.exit_code, len(done.stderr.splitlines())) == (2, 1)
    assert contents(tmp_path / "out") == before


def test_a_locked_file_leaves_all_earlier_outputs(tmp_path, monkeypatch):
    hazmap_command("run", write_site(tmp_path, site_data()), "--out", tmp_path / "out")
    before, replace = contents(tmp_path / "out"), Path.replace

    def locked(self, target):
        if self == tmp_path / "out/risk.tif":
            raise PermissionError(13, "in use")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    done = hazmap_command("run", write_site(tmp_path, site_data(lethal(50))), "--out", tmp_path / "out")
    assert (done.exit_code, "risk.tif" in done.stderr) == (2, True)
    assert contents(tmp_path / "out") == before


def test_an_input_is_never_overwritten(tmp_path):
    even_raster(tmp_path)
    original = (tmp_path / "even.tif").rename(tmp_path / "risk.tif").read_bytes()
    done = hazmap_command("run", write_site(tmp_path, site_data(population=[{"path": "risk.tif"}])), "--out", tmp_path)
    assert (done.exit_code, (tmp_path / "risk.tif").read_bytes()) == (2, original)


def test_init_copies_the_samples_but_keeps_edits(tmp_path):
    assert [hazmap_command("init", tmp_path).exit_code for _ in range(2)] == [0, 0]
    edited = tmp_path / "sample_sites/cold_store.yaml"
    edited.write_text("mine")
    assert (hazmap_command("init", tmp_path).exit_code, edited.read_text()) == (2, "mine")


def test_long_work_shows_a_bar_on_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(terminal, "_QUIET_S", -1)
    monkeypatch.setenv("TERM", "xterm")
    with terminal.progress_bar() as report:
        report("Counting people", 0.5)
    assert "50%" in capsys.readouterr().err


def test_help_needs_no_gis_library():
    script = "import sys, hazmap.cli; print({'numpy', 'pydantic', 'shapely'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


@pytest.mark.slow
def test_a_windows_code_page_does_not_crash_the_output(tmp_path):
    command = [
        sys.executable,
        "-m",
        "hazmap",
        "run",
        write_site(tmp_path, site_data()),
        "--out",
        tmp_path,
        "--lang",
        "ru",
    ]
    assert "Заданная зона" in subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp866"}).decode(
        "cp866"
    )


def test_the_hint_of_init_can_be_pasted_when_the_folder_has_a_space(tmp_path):
    site = tmp_path / "my sites" / "sample_sites" / "cold_store.yaml"
    assert f'hazmap run "{site}" --out' in hazmap_command("init", tmp_path / "my sites").output


@pytest.mark.slow
def test_brackets_in_a_name_are_no_pattern(tmp_path):
    (tmp_path / "site1.yaml").write_text("not: a site")
    write_site(tmp_path, site_data(fixed(100))).rename(tmp_path / "site[1].yaml")
    done = subprocess.run([sys.executable, "-m", "hazmap", "run", "site[1].yaml"], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
