"""The rules of the architecture page hold, and its example can be followed."""

import json
import math
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import hazmap
from hazmap.accidents.ground import OnGround
from hazmap.accidents.point import AtPoint
from hazmap.accidents.river import DownRiver
from hazmap.accidents.route import OnRoute
from hazmap.models.registry import MODELS
from hazmap.site.scenario import SCENARIOS
from tests.helpers import EVEN_ROSE, even_raster, receptors, site_data, write_site

PACKAGE = Path(hazmap.__file__).parent
SOURCES = {path.relative_to(PACKAGE).as_posix(): path for path in PACKAGE.rglob("*.py")}


def test_three_files_ask_for_a_kind_of_model_or_place():
    kinds = [AtPoint, OnRoute, DownRiver, OnGround, *MODELS.values(), *SCENARIOS.values()]
    classes = "|".join(kind.__name__ for kind in kinds)
    asks = re.compile(rf"""isinstance\(.*\b({classes})\b|case ({classes})\(|\bmodel("\])? (==|!=|in) [("]""")
    above = (name for name in SOURCES if not name.startswith(("accidents/", "models/", "site/")))
    assert {name for name in above if asks.search(SOURCES[name].read_text("utf-8"))} == {
        "consequences/floods.py",
        "everyday/sources.py",
        "export/indoor_findings.py",
    }


def test_no_folder_is_crowded():
    files = Counter(path.parent for path in SOURCES.values() if path.name != "__init__.py")
    assert max(files.values()) <= 20


def add_the_toy_model(package):
    page = (PACKAGE.parent / "docs/architecture.md").read_text("utf-8")
    for language, file in (("python", "models/puddle.py"), ("toml", "text/messages/puddle.toml")):
        (package / file).write_text(re.search(rf"```{language}\n(.*?)```", page, re.S)[1], "utf-8")
    registry = package / "models/registry.py"
    listed = registry.read_text("utf-8")
    added = "from hazmap.models.puddle import Puddle\n_ALL = (*_ALL, Puddle)\nMODELS:"
    registry.write_text(listed.replace("MODELS:", added), "utf-8")


@pytest.mark.slow
def test_a_model_can_be_added_as_the_page_says(tmp_path):
    add_the_toy_model(shutil.copytree(PACKAGE, tmp_path / "hazmap"))
    classes = [{"wind_speed_m_s": speed, "stability": "isothermy", "share": 0.5} for speed in (1, 4)]
    site = site_data(
        {"model": "puddle", "puddle_m2": 100, "frequency_per_year": 1e-4},
        climate={"rose": EVEN_ROSE, "classes": classes},
        population=[even_raster(tmp_path)],
        receptors=receptors(near=(300, 0), far=(1000, 0)),
    )
    file = write_site(tmp_path, site)
    for arguments in (["run", file, "--out", "out"], ["report", file, "--lang", "ru", "--out", "toy.docx"]):
        done = subprocess.run([sys.executable, "-m", "hazmap", *arguments], cwd=tmp_path, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
    summary = json.loads((tmp_path / "out/summary.json").read_text("utf-8"))

    # The wedge is 1500/π m long for each m/s of wind, and holds a sixth of a circle of 1000 people per km².
    assert summary["scenarios"]["a"]["people"] == pytest.approx(math.pi * (4.5 / math.pi) ** 2 / 6 * 1000, rel=1e-3)
    # Only the stronger wind evaporates enough to reach the far receptor.
    risks = [summary["receptors"][name]["risk_per_year"] for name in ("near", "far")]
    assert risks == pytest.approx([1e-4 * 0.5 / 6, 1e-4 * 0.5 / 6 / 2], rel=1e-3)
    assert (tmp_path / "toy.docx").stat().st_size
