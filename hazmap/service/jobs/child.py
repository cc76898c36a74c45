"""A child process's end of its pipes. It reads one order, and reports in lines of JSON."""

import json
import os
import sys
import threading
from collections.abc import Callable
from typing import IO, Any

Order = dict[str, Any]
Report = Callable[..., None]
"""Sends its keyword arguments to the server."""


def serve_order(work: Callable[[Order, Report], None]) -> None:
    """Do the work and end the process. Libraries may print as they load, so `work` imports them itself."""
    try:
        _serve(work)
    except BaseException:
        sys.excepthook(*sys.exc_info())
        os._exit(1)
    # The watching thread holds a lock that an ordinary exit would wait for.
    os._exit(0)


def _serve(work: Callable[[Order, Report], None]) -> None:
    if sys.platform != "win32":
        os.nice(5)
    # Libraries print to the standard output, and on Windows stall in loading while a thread reads the standard input.
    orders, reports = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w", buffering=1)
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    order = orders.readline()
    threading.Thread(target=_die_with_server, args=(orders,), daemon=True).start()
    if order.endswith(b"\n"):
        work(json.loads(order), lambda **news: print(json.dumps(news), file=reports))


def _die_with_server(orders: IO[bytes]) -> None:
    """Exit when the pipe closes, which happens however the server ends."""
    orders.read()
    os._exit(1)
