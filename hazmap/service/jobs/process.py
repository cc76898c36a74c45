"""The server's end of one child process."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from hazmap.service.offline import OFFLINE

# Two studies with a thread for every core would crowd out the map's requests.
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


class WorkerProcess:
    def __init__(self, module: str) -> None:
        flags, python = 0, sys.executable
        environment = {**_ONE_THREAD, **os.environ, **OFFLINE, "PYTHONPATH": os.pathsep.join(sys.path)}
        if sys.platform == "win32":
            flags = subprocess.BELOW_NORMAL_PRIORITY_CLASS | subprocess.CREATE_NO_WINDOW
            # A venv's python.exe only launches the real one, which an early kill would leave running.
            # So the real one is started directly, as `multiprocessing` does.
            python, environment["__PYVENV_LAUNCHER__"] = getattr(sys, "_base_executable", python), python
        self._child = subprocess.Popen(
            [python, "-P", "-m", module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            creationflags=flags,
            # Keep Ctrl+C from reaching the child. The server stops its jobs itself, and so knows why they ended.
            start_new_session=True,
        )

    def reports(self, order: dict[str, Any]) -> Iterator[dict[str, Any]]:
        """Send the order to the child, and yield its reports until it ends."""
        assert self._child.stdin
        assert self._child.stdout
        # A child that is killed leaves a broken pipe.
        with suppress(OSError), self._child:
            try:
                self._child.stdin.write(json.dumps(order).encode() + b"\n")
                self._child.stdin.flush()
                yield from (json.loads(line) for line in self._child.stdout if line.endswith(b"\n"))
            finally:
                self.kill()
                self._child.wait()

    @property
    def exit_code(self) -> int | None:
        return self._child.returncode

    def kill(self) -> None:
        self._child.kill()
