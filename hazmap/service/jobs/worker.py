"""The child process that writes a study's files."""

from pathlib import Path

from hazmap.service.jobs.child import Order, Report, serve_order


def _study(order: Order, report: Report) -> None:
    # Libraries may print as they load, so they are imported after `serve_order` has redirected the standard streams.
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
    serve_order(_study)
