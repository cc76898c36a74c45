"""Where tasks run: in this process, or on Dask."""

import logging
import signal
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from itertools import islice
from typing import Any

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.listings import listing_once
from hazmap.text.catalogue import say
from hazmap.text.language import Language
from hazmap.version import __version__

_CONNECT_S, _FIRST_WORKER_S, _RECOUNT_S = 10, 60, 5
_TASKS_PER_THREAD = 3
_TRIES_ALONE = 2
_LOCAL_SETTINGS = {
    # A task whose worker dies comes back at once, to be tried alone.
    "distributed.scheduler.allowed-failures": 0,
    "distributed.worker.profile.enabled": False,
    # Dask watches itself fifty times a second in every process, which takes a share of the workers' cores.
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "5s",
    "distributed.scheduler.active-memory-manager.start": False,
    "distributed.nanny.pre-spawn-environ": {
        "OMP_NUM_THREADS": 1,
        "MKL_NUM_THREADS": 1,
        "OPENBLAS_NUM_THREADS": 1,
    },
}


@dataclass(frozen=True)
class Failure:
    reason: str


Task = Callable[[], object]
Runner = Callable[[Sequence[Task], Language], Iterator[tuple[int, Any]]]
"""Yields each task's index with its answer or its `Failure`, as they finish."""


def has_dask() -> bool:
    return find_spec("distributed") is not None


def serially(tasks: Sequence[Task], lang: Language) -> Iterator[tuple[int, Any]]:
    for index, task in enumerate(tasks):
        yield index, _attempt(task, lang, __version__)


@contextmanager
def on_dask(workers: int | None, scheduler: str | None) -> Iterator[Runner]:
    """Yield a runner on that scheduler, or else on a local cluster. It connects when it is first given work."""
    with ExitStack() as stack:
        clients: list[Any] = []

        def run(tasks: Sequence[Task], lang: Language) -> Iterator[tuple[int, Any]]:
            if tasks and not clients:
                clients.append(_connect(scheduler, stack) if scheduler else _start(workers, len(tasks), stack))
            return _spread(clients[0], tasks, lang) if tasks else iter(())

        yield run


def _start(workers: int | None, tasks: int, stack: ExitStack) -> Any:
    dask, distributed = _libraries()
    stack.enter_context(dask.config.set(_LOCAL_SETTINGS))
    cluster = distributed.LocalCluster(
        # A site is followed by three tasks at most, so more workers than that would only take memory.
        n_workers=workers or min(dask.system.CPU_COUNT, 3 * tasks),
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        # Dask would pause a worker at its share of the memory, and wait for ever.
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )
    client = stack.enter_context(distributed.Client(stack.enter_context(cluster), set_as_default=False))
    client.run(_ignore_interrupts, on_error="ignore")
    return client


def _ignore_interrupts() -> None:
    """Ctrl+C reaches the workers too, and each would print a traceback. The command closes them itself."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _connect(address: str, stack: ExitStack) -> Any:
    _, distributed = _libraries()
    try:
        client = stack.enter_context(distributed.Client(address, timeout=_CONNECT_S, set_as_default=False))
    except (OSError, ValueError, TypeError) as error:
        raise refuse("no_scheduler", address=address, reason=str(error)) from None
    try:
        client.wait_for_workers(1, timeout=_FIRST_WORKER_S)
    except TimeoutError:
        raise refuse("no_workers", address=address) from None
    return client


def _libraries() -> tuple[Any, Any]:
    import dask.system
    import distributed

    return dask, distributed


def _spread(client: Any, tasks: Sequence[Task], lang: Language) -> Iterator[tuple[int, Any]]:
    _, distributed = _libraries()
    waiting, running = iter(range(len(tasks))), distributed.as_completed(loop=client.loop)
    indices: dict[Any, int] = {}
    suspects = []

    def submit(index: int) -> Any:
        return client.submit(_attempt, tasks[index], lang, __version__, pure=False)

    @lru_cache(maxsize=1)
    def threads(period: int) -> int:
        """Workers may join a cluster at any time, but asking after every task would keep the scheduler busy."""
        return max(int(sum(client.nthreads().values())), 1)

    def top_up() -> None:
        room = _TASKS_PER_THREAD * threads(int(time.monotonic() / _RECOUNT_S)) - len(indices)
        for index in islice(waiting, max(room, 0)):
            indices[future := submit(index)] = index
            running.add(future)

    top_up()
    for future in running:
        index = indices.pop(future)
        top_up()
        if (answer := _answer(future, lang)) is None:
            suspects.append(index)
        else:
            yield index, answer
    # A dying worker takes the tasks queued on it along. Only one that kills workers all by itself is to blame.
    for index in sorted(suspects):
        answers = (_answer(submit(index), lang) for _ in range(_TRIES_ALONE))
        yield index, next(filter(None, answers), Failure(say("batch.killed_worker").text(lang)))


def _answer(future: Any, lang: Language) -> Any:
    """Return None if the worker died."""
    _, distributed = _libraries()
    try:
        return future.result()
    except distributed.KilledWorker:
        return None
    except (distributed.CancelledError, distributed.comm.CommClosedError):
        raise refuse("cluster_lost") from None
    except Exception as error:
        return _unexpected(error, lang)


def _attempt(task: Task, lang: Language, version: str) -> object:
    if version != __version__:
        return Failure(say("batch.other_version", theirs=__version__, ours=version).text(lang))
    try:
        with listing_once():
            return task()
    except InputError as error:
        return Failure(error.text(lang))
    except Exception as error:
        return _unexpected(error, lang)


def _unexpected(error: Exception, lang: Language) -> Failure:
    return Failure(say("batch.unexpected", reason=f"{type(error).__name__}: {error}").text(lang))
