"""What ships: the wheel, the sample town, the notebooks and the public names."""

import os
import runpy
import subprocess
import sys
import zipfile
from pathlib import Path

import geopandas as gpd
import nbformat
import pytest
import rasterio
from nbclient import NotebookClient

import hazmap

ROOT = Path(__file__).parent.parent


@pytest.mark.slow
def test_the_wheel_runs_the_samples_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert not [name for name in wheel.namelist() if not name.startswith("hazmap")]
        assert "hazmap/py.typed" in wheel.namelist()
        wheel.extractall(tmp_path / "installed")

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "installed")}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=environment)

    assert b"bundled" in python("-c", "from hazmap.samples import samples_root; print(samples_root().name)")
    python("-m", "hazmap", "init", "mine")
    python("-m", "hazmap", "run", "mine/sample_sites/cold_store.yaml", "--out", "out")
    assert (tmp_path / "out/map.html").is_file()


def test_the_town_is_what_its_script_makes(tmp_path):
    runpy.run_path(str(ROOT / "layers/make_town.py"))["main"](tmp_path)
    for name in ("houses", "districts", "schools", "roads", "railway", "shelters"):
        made, kept = (gpd.read_file(folder / f"{name}.gpkg") for folder in (tmp_path, ROOT / "layers"))
        assert made.drop(columns="geometry").equals(kept.drop(columns="geometry"))
        assert made.normalize().geom_equals_exact(kept.normalize(), 0.2).all()
    with rasterio.open(ROOT / "layers/population.tif") as dataset:
        assert dataset.read().sum() == gpd.read_file(tmp_path / "houses.gpkg")["residents"].sum()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Proactor event loop")
@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_notebook_runs(tmp_path, path):
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells), "store notebooks without outputs"
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")


def test_released_names_stay():
    released = {"InputError", "Result", "load_site", "make_map", "open_population", "run", "write_outputs"}
    assert all(callable(getattr(hazmap, name)) for name in released)
