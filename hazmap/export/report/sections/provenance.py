"""The versions and checksums by which a study can be repeated."""

from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Heading


def provenance(report: ReportContents) -> Blocks:
    found = report.result.summary
    yield Heading(report.say("report.section.provenance"), annex=True)
    yield from report.table("versions", {"program": "text", "version": "text"}, found["versions"].items())
    files = dict.fromkeys((row["path"], row["sha256"]) for row in found["inputs"])
    yield from report.table("checksums", {"file": "text", "sha256": "text"}, files, most=len(files))
