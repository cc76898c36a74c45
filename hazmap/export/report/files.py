"""The report's three files, replaced all together or not at all."""

from pathlib import Path

from hazmap.export.overwriting import spare_inputs
from hazmap.export.report.composing import compose
from hazmap.export.report.contents import ReportContents
from hazmap.export.report.paper import Paper
from hazmap.export.report.writers.docx_file import docx_bytes
from hazmap.export.report.writers.pdf_file import pdf_bytes
from hazmap.export.report.writers.xlsx_file import xlsx_bytes
from hazmap.export.writing import replace_files
from hazmap.inputs.watching import watching_inputs
from hazmap.site.plan import Plan
from hazmap.site.schema import Site
from hazmap.study.result import Result

_WRITERS = {"report.docx": docx_bytes, "report.pdf": pdf_bytes, "report.xlsx": xlsx_bytes}


def with_plan(site: Site) -> Site:
    """A report needs a plan. A site that has none takes the default norms, which the report marks as assumed."""
    return site if site.plan else site.model_copy(update={"plan": Plan()})


def write_report(result: Result, folder: Path, paper: Paper = "a4", scale: int | None = None) -> list[Path]:
    """`result` is that of a site with a plan. Without `scale`, each map takes the largest that shows it whole."""
    assert result.summary["plan"] is not None
    spare_inputs(result.site, folder, _WRITERS)
    with watching_inputs(result.input_states):
        document = compose(ReportContents(result, result.summary["plan"], paper, scale))
    replace_files(folder, {name: write(document) for name, write in _WRITERS.items()})
    return [folder / name for name in _WRITERS]
