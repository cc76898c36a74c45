"""What becomes of the tests that need a program which the machine lacks."""

import os
from collections import Counter

import pytest


def missing(reason):
    """Skip the test. In CI it fails instead, so that no test drops out there unnoticed."""
    if os.environ.get("CI", "").lower() in ("", "0", "false"):
        pytest.skip(reason)
    pytest.fail(reason, pytrace=False)


def report_skipped(terminal):
    """Say how many tests were skipped for each reason."""
    reasons = Counter(report.longrepr[2].removeprefix("Skipped: ") for report in terminal.stats.get("skipped", ()))
    if reasons:
        terminal.section("what was skipped")
    for reason, count in reasons.most_common():
        terminal.line(f"{count} skipped: {reason}")
