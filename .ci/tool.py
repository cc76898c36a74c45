"""Run a tool from the project's `.venv`, whether or not that is activated: `python .ci/tool.py ruff check`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

TOOLS = Path(__file__).resolve().parent.parent / ".venv" / ("Scripts" if os.name == "nt" else "bin")

if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    if not (tool := shutil.which(sys.argv[1], path=TOOLS)):
        sys.exit(f"{sys.argv[1]} is not in {TOOLS}. Run `python bootstrap.py test` once to install it.")
    sys.exit(subprocess.run([tool, *sys.argv[2:]], check=False).returncode)
