"""What the reader must know before using the numbers."""

from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Heading, Paragraph


def warnings(report: ReportContents) -> Blocks:
    rows = [(row["message"], row["code"]) for row in report.result.summary["warnings"]]
    yield Heading(report.say("report.section.warnings"), new_page=True)
    yield Paragraph(report.say("report.limits"))
    yield from report.table("warnings", {"warning": "text", "code": "text"}, rows, most=len(rows))
    if not rows:
        yield Paragraph(report.say("report.no_warnings"))
