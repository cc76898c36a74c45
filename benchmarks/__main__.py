"""Run the benchmarks and print Markdown tables: `python -m benchmarks [--data DIR] [NAME ...]`."""

import argparse
import tempfile
from importlib import import_module
from pathlib import Path

NAMES = [
    "targets",
    "whole_run",
    "clouds",
    "depots",
    "routes",
    "districts",
    "buildings",
    "floods",
    "drag",
    "load",
    "region",
    "towns",
    "streets",
    "search",
    "sheet",
]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="a folder of real data; see docs/speed.md")
    parser.add_argument("names", nargs="*", default=NAMES, help=", ".join(NAMES))
    arguments, printed = parser.parse_args(), None
    if unknown := [name for name in arguments.names if not Path(__file__).with_name(f"{name}.py").is_file()]:
        parser.error(f"no benchmark is named {', '.join(unknown)}; choose from {', '.join(NAMES)}")
    for name in arguments.names:
        with tempfile.TemporaryDirectory() as scratch:
            for row in import_module(f"benchmarks.{name}").measure(Path(scratch), arguments.data):
                if row._fields != printed:
                    headings = " | ".join(field.capitalize() for field in row._fields)
                    print("\n" * bool(printed) + f"| {headings} |\n|" + "---|" * len(row))
                    printed = row._fields
                print("|", " | ".join(row), "|", flush=True)
