"""What losses, failure logs, indoor fire, everyday zones, floods and the plan cost a run that uses none of them."""

import json
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import yaml

from benchmarks.measuring import Trial, best_time, output_of
from hazmap.samples import samples_root

ROUNDS = 3
MODULES = re.compile(
    r"hazmap\.(.*[._])?(losses|prices|money|records|reliability|failure_logs|indoor\w*|fire_statistics|fire_table"
    r"|everyday\w*|surveys|floods?|flood_cases|dam_break|river|plan|protection|roads|buildings|classes)(\.|$)"
)
STAGES = ("price_losses", "make_plan", "assess_records", "assess_fire_statistics", "flood_results")


def share_of_run(scratch: Path) -> Trial:
    """Add up their imports, their part of the site's schema and their stages, on the cold store less its plan."""
    text = (samples_root() / "sample_sites/cold_store.yaml").read_text("utf-8")
    site = yaml.safe_load(text.replace("../layers", (samples_root() / "layers").as_posix()))
    for key in ("plan", "buildings", "roads", "shelters"):
        del site[key]
    (scratch / "site.json").write_text(json.dumps(site))
    command = "-m", "hazmap", "run", scratch / "site.json", "--out", scratch / "out"
    whole = best_time(lambda: output_of(*command), ROUNDS)[0]
    imports = min(_import_seconds(output_of("-X", "importtime", *command).stderr) for _ in range(ROUNDS))
    inside = [json.loads(output_of("-m", __name__, scratch / "site.json").stdout) for _ in range(ROUNDS)]
    schema, stages = map(min, zip(*inside, strict=True))
    parts = f"imports {imports * 1000:.0f} ms, schema {schema * 1000:.0f} ms and work {stages * 1000:.1f} ms"
    return Trial(100 * (imports + schema + stages) / whole, f"{parts}, of {whole:.2f} s")


def _import_seconds(log: str) -> float:
    rows = re.findall(r"import time: +(\d+) \| +\d+ \| +(\S+)", log)
    return sum(int(microseconds) for microseconds, module in rows if MODULES.match(module)) / 1e6


def _schema_and_stages(path: str) -> tuple[float, float]:
    from pydantic import TypeAdapter

    from hazmap.inputs.spec import Spec
    from hazmap.site.loading import load_site
    from hazmap.site.scenario import SCENARIOS
    from hazmap.study import pipeline

    site, spent = load_site(path), []

    def timed(stage: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            started, answer = time.perf_counter(), stage(*arguments)
            spent.append(time.perf_counter() - started)
            return answer

        return call

    for name in STAGES:
        setattr(pipeline, name, timed(getattr(pipeline, name)))
    pipeline.run(site)
    # Parts that are built on demand are not in the site's own schema.
    schema = repr(type(site).__pydantic_core_schema__)
    kinds = {*Spec.__subclasses__(), *SCENARIOS.values()}
    kinds = {kind for kind in kinds if kind.__pydantic_complete__ or f"'cls': {kind!r}" in schema}
    theirs = [kind for kind in kinds if any(MODULES.match(base.__module__) for base in kind.__mro__)]
    return best_time(lambda: TypeAdapter(tuple[*theirs]), 1)[0], sum(spent)


if __name__ == "__main__":
    print(json.dumps(_schema_and_stages(sys.argv[1])))
