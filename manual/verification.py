"""The tests' tables of expected values, beside the values that hazmap gives now."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

import yaml

import hazmap
from hazmap.samples import samples_root
from manual.markdown import anchor, number, page, table
from tests.frequency import test_failure_logs
from tests.helpers import footprint
from tests.losses import test_losses
from tests.models import test_verification

NOTES_FILE = Path(__file__).parent.parent / "tests/verification/notes/sources.yaml"
_INTRODUCTION = """\
Each model's source, what is unverified in it, and the values that the tests expect beside those that hazmap gives. An
expected value comes from a publication, a closed form or an independent program, never from hazmap.

**A value "worked from the formula" shows that the code follows the formula, not that the formula is right.** The
official texts of the standards were not available. Measurements are compared in [fire trials](fire-trials.md)
and the [cloud's field trials](models/cloud.md#field-trials).

A quantity is one of the scenario's `values`, a symbol in its `steps`, a size of one of its `zones`, or an effect `at` x
metres downwind and y across. The linked tables hold each case's inputs."""
_HEADER = ("Origin of the expected value", "Quantity", "Tolerance, %", "Expected", "Obtained")


@dataclass(frozen=True)
class Check:
    origin: str
    quantity: str
    tolerance: float
    expected: float | None
    obtained: float | None


def verification_page() -> str:
    notes = yaml.safe_load(NOTES_FILE.read_text("utf-8"))
    tables = {model: (f"verification/{model}.yaml", list(_model_checks(model))) for model in test_verification.TABLES}
    tables["losses"] = ("verification/studies/losses.yaml", list(_loss_checks()))
    tables["failure_logs"] = ("frequency/failure_logs.yaml", list(_log_checks()))
    if missing := tables.keys() - notes.keys():
        raise ValueError(f"Add the source of {', '.join(sorted(missing))}, and what is unverified, to {NOTES_FILE}")

    overview = [
        [f"[`{name}`](#{anchor(name)})", str(len(tables[name][1])) if name in tables else "no table", note["source"]]
        for name, note in notes.items()
    ]
    blocks = [_INTRODUCTION, table(("Model or method", "Values checked", "Source"), overview)]
    for name, note in notes.items():
        links = f"[The method]({note.get('page', f'models/{name}.md')})"
        if name in tables:
            links += f" · [The table](../tests/{tables[name][0]})"
        unverified = "\n".join(f"- {item}" for item in note["unverified"])
        blocks += [f"## `{name}`", links, f"Unverified:\n\n{unverified}" if unverified else "Nothing is unverified."]
        if name in tables:
            blocks.append(table(_HEADER, _rows(tables[name][1])))
    return page("Verification", *blocks)


def _model_checks(model: str) -> Iterator[Check]:
    for case in test_verification.TABLES[model]:
        result = footprint(model, case.get("weather", {}), **case["inputs"])
        for path, expected in case["expect"].items():
            obtained = test_verification.obtained(result, path)
            yield Check(case["origin"], f"`{path}`", case.get("tolerance", 0.001), expected, obtained)


def _loss_checks() -> Iterator[Check]:
    book = test_losses.BOOK
    result = hazmap.run(hazmap.load_site(samples_root() / "sample_sites/oil_depot.yaml"), lang="en")
    losses: Any = result.summary["scenarios"]["tank_fire"]["losses"]
    found = {step["title"]: step["value"] for step in losses["steps"]} | losses
    for name, (expected, tolerance) in (book["parts"] | book["steps"]).items():
        yield Check(book["origin"], f"{name}, roubles", tolerance, expected, found[name])


def _log_checks() -> Iterator[Check]:
    for case in test_failure_logs.CASES:
        summary, _ = test_failure_logs.summarised(**case["log"])
        for path, expected in case["expected"].items():
            obtained = reduce(lambda part, key: part[int(key) if key.isdigit() else key], path.split("."), summary)
            yield Check(case["origin"], f"`{path}`", case["tolerance"], expected, obtained)


def _rows(checks: list[Check]) -> Iterator[list[str]]:
    previous = None
    for check in checks:
        origin = "" if check.origin == previous else check.origin
        previous = check.origin
        yield [
            origin,
            check.quantity,
            number(check.tolerance * 100),
            _shown(check.expected, 10),
            _shown(check.obtained, 5),
        ]


def _shown(value: float | None, digits: int) -> str:
    if value is None:
        return "null"
    return str(round(value)) if 1e5 <= abs(value) < 1e10 else number(float(value), digits)
