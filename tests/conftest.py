import os
import shutil

import pytest

from tests.optional_programs import missing, report_skipped


def pytest_terminal_summary(terminalreporter):
    report_skipped(terminalreporter)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        for fixture, mark in (("browser", pytest.mark.browser), ("postgres", pytest.mark.slow)):
            if fixture in getattr(item, "fixturenames", ()):
                item.add_marker(mark)


@pytest.fixture(autouse=True)
def english_system(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "en")


@pytest.fixture(scope="module")
def browser():
    """One for each module, because Playwright holds the thread's event loop while it runs."""
    from playwright.sync_api import Error, sync_playwright

    names = (os.environ.get("HAZMAP_BROWSER", ""), "chromium", "chromium-browser", "google-chrome", "msedge")
    executable = next(filter(None, map(shutil.which, names)), None)
    untested = "so the map and the editor are not tested in a browser"
    if executable is None:
        missing(f"no Chromium on PATH or in HAZMAP_BROWSER, {untested}")
    with sync_playwright() as playwright:
        try:
            launched = playwright.chromium.launch(executable_path=executable)
        except Error as error:
            # Ubuntu's chromium-browser may be only a script that asks for the snap.
            missing(f"{executable} does not start ({error.message.splitlines()[0]}), {untested}")
        yield launched


@pytest.fixture(scope="session")
def postgres():
    from tests.postgres import running_server

    with running_server() as server:
        yield server
