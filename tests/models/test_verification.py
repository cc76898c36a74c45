"""Every model against its table of published or independently computed values."""

from pathlib import Path

import numpy as np
import pytest
import yaml

from hazmap.models.registry import MODELS
from tests.helpers import footprint

TABLES = {
    path.stem: yaml.safe_load(path.read_text("utf-8")) for path in Path(__file__).parents[1].glob("verification/*.yaml")
}
CASES = [
    pytest.param(model, case, id=f"{model}-{n}") for model, table in TABLES.items() for n, case in enumerate(table)
]


def obtained(result, path):
    kind, _, rest = path.partition(".")
    if kind == "values":
        return result.values[rest]
    if kind == "steps":
        return next(step.value for step in result.worksheet.steps if step.symbol == rest)
    if kind == "zones":
        name, _, attribute = rest.rpartition(".")
        return getattr(next(zone.shape for zone in result.zones if zone.name == name), attribute)
    x, y, effect = rest.split(".")
    position = np.array([float(x)]), np.array([float(y)])
    return (result.lethality.at(*position) if effect == "lethality" else result.effects(*position)[effect])[0]


def test_every_model_has_a_table():
    assert set(TABLES) == set(MODELS)


@pytest.mark.parametrize(("model", "case"), CASES)
def test_model_gives_the_expected_values(model, case):
    assert case["origin"]
    result = footprint(model, case.get("weather", {}), **case["inputs"])
    found = {path: obtained(result, path) for path in case["expect"]}
    assert found == pytest.approx(case["expect"], rel=case.get("tolerance", 0.001))


@pytest.mark.parametrize(("model", "case"), CASES)
def test_steps_read_in_both_languages(model, case):
    result = footprint(model, case.get("weather", {}), **case["inputs"])
    sheet = result.worksheet
    texts = [result.label, *(zone.title for zone in result.zones), *(notice.message for notice in sheet.notices)]
    texts += [message for step in sheet.steps for message in (step.title, step.clause)]
    assert sheet.steps
    assert all(message.text("ru") and message.text("en") for message in texts)
