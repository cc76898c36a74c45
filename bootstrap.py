"""Set hazmap up in `.venv`, then map the sample site or run the tests. Needs only Python 3.11 to 3.14.

python bootstrap.py map
python bootstrap.py test [PYTEST ARGUMENTS]
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TASKS = {
    "map": (".", ["-m", "hazmap", "run", "sample_sites/cold_store.yaml", "--out", "out"]),
    "test": (".[dev]", ["-m", "pytest"]),
}


def python(*arguments: str) -> None:
    if code := subprocess.run([PYTHON, *arguments], cwd=ROOT, check=False).returncode:
        sys.exit(code)


def install(requirement: str) -> None:
    """Install once for each state of the dependencies, so that later runs need no network."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamp = ENVIRONMENT / f"installed-{hashlib.sha256(recipe + f'{requirement}{ROOT}'.encode()).hexdigest()[:16]}"
    if stamp.exists():
        return
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    print("Installing into .venv; the first time takes a minute or two.", flush=True)
    python("-m", "pip", "install", "--quiet", "--only-binary=:all:", "-c", "constraints.txt", "--editable", requirement)
    stamp.touch()


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TASKS:
        sys.exit(__doc__)
    if not (3, 11) <= sys.version_info[:2] <= (3, 14):
        sys.exit(f"The pinned libraries are built for Python 3.11 to 3.14, and this is {sys.version.split()[0]}.")
    requirement, command = TASKS[sys.argv[1]]
    install(requirement)
    python(*command, *sys.argv[2:])
