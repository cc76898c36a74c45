"""The child process. It reads one order, writes the study's files, and reports in lines of JSON."""

import json
import os
import sys
import threading
from pathlib import Path
from typing import IO, Any


def main() -> None:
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
        _study(json.loads(order), reports)
    # The watching thread holds a lock that an ordinary exit would wait for.
    os._exit(0)


def _die_with_server(orders: IO[bytes]) -> None:
    """Exit when the pipe closes, which happens however the server ends."""
    orders.read()
    os._exit(1)


def _study(order: dict[str, Any], reports: IO[str]) -> None:
    def report(**news: object) -> None:
        print(json.dumps(news), file=reports)

    # Libraries may print as they load, so they are imported after `main` has redirected the standard streams.
    from hazmap.export.folder import write_outputs
    from hazmap.inputs.errors import InputError
    from hazmap.inputs.files import Folder
    from hazmap.service.documents import site_of, without_line
    from hazmap.service.moving import sync_file
    from hazmap.service.refusals import refusals
    from hazmap.study.pipeline import run
    from hazmap.text.catalogue import say

    root, out = Path(order["root"]), Path(order["out"])
    lang, paper = order["lang"], order["paper"]
    share = 0.5 if paper else 0.9
    try:
        site = site_of(order["document"], Folder(root, fence=root, private=Path(order["private"])))
        if paper:
            # reportlab and python-docx are slow to load, and only a report needs them.
            from hazmap.export.report.files import with_plan, write_report

            site = with_plan(site)
        result = run(site, lang=lang, progress=lambda stage, done: report(stage=stage, progress=share * done))
        report(stage=say("stage.writing").text(lang), progress=share)
        write_outputs(result, out, charts=True)
        if paper:
            report(stage=say("stage.report").text(lang), progress=0.6)
            write_report(result, out, paper)
    except InputError as error:
        report(error=refusals(without_line(error)))
        return
    for path in out.iterdir():
        sync_file(path)
    report(done=True)


if __name__ == "__main__":
    try:
        main()
    except BaseException:
        sys.excepthook(*sys.exc_info())
        os._exit(1)
