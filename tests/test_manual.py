"""The manual: its commands run, its links lead somewhere, and its generated pages are fresh."""

import json
import re
import shlex
import subprocess
import sys
import time
import urllib.request
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
import typer
import yaml
from markdown_it import MarkdownIt
from typer.testing import CliRunner

import hazmap
from hazmap.cli import app
from hazmap.export.charts.files import CHARTS
from hazmap.samples import copy_samples
from hazmap.site.scenario import SCENARIOS
from hazmap.site.schema import Site
from hazmap.study.summary.layout import Summary
from manual.markdown import anchor
from manual.pages import DOCS, PAGES, stale_lines
from tests.town.extracts import village

ROOT = DOCS.parent
GUIDES = [ROOT / "README.md", ROOT / "README.ru.md", DOCS / "first-map.md", DOCS / "first-map.ru.md"]
ALL_PAGES = sorted({*GUIDES, *DOCS.rglob("*.md"), ROOT / "NOTICE.md", ROOT / "CONTRIBUTING.md"})


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def tokens(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text("utf-8"))


def code_blocks(page):
    return [token for token in tokens(page) if token.type in ("fence", "code_block")]


def commands(block):
    """The arguments of each `hazmap` line. A synopsis is taken with all its options, and the first of any choice."""
    text = re.sub(r"\\\n|\n\s+(?=\[)", " ", block.content)
    lines = [line for line in text.splitlines() if line.startswith("hazmap ")]
    lines = [re.sub(r"[\[\]]|\.\.\.|\|\w+", "", line) for line in lines]
    return [["1000" if word == "N" else word for word in shlex.split(line, comments=True)[1:]] for line in lines]


def is_whole_site(block):
    return block.info == "yaml" and {"weather", "sources"} <= set(re.findall(r"^(\w+):", block.content, re.M))


def serve_until_healthy(arguments, log):
    with log.open("wb") as output:
        command = [sys.executable, "-u", "-m", "hazmap", *arguments, "--port", "0"]
        server = subprocess.Popen(command, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while not (address := re.search(rb"http://127\.0\.0\.1:\d+", log.read_bytes())):
            assert server.poll() is None, log.read_bytes()
            assert time.monotonic() < deadline, log.read_bytes()
            time.sleep(0.1)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"{address[0].decode()}/healthz", timeout=60) as answer:
            assert json.load(answer)["version"] == hazmap.__version__
    finally:
        server.terminate()
        server.wait(60)


@pytest.mark.slow
@pytest.mark.parametrize("page", GUIDES, ids=name_of)
def test_a_guide_can_be_followed(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("region.osm.pbf").write_bytes(village()[0].pbf(tmp_path))
    for block in code_blocks(page):
        if is_whole_site(block):
            Path("my_sites/first.yaml").write_text(block.content, encoding="utf-8")
        for arguments in commands(block):
            if arguments[0] == "serve":
                serve_until_healthy(arguments, tmp_path / "server.log")
            else:
                result = CliRunner().invoke(app, arguments, catch_exceptions=False)
                assert result.exit_code == 0, result.output
    summary = json.loads(Path("out/summary.json").read_text("utf-8"))
    assert Path("out/map.html").is_file()
    assert Path("hazmap-workspace").is_dir()
    assert summary["risk"]["collective_per_year"] > 0


def test_every_command_parses():
    root = typer.main.get_command(app)
    found = [(page, words) for page in ALL_PAGES for block in code_blocks(page) for words in commands(block)]
    for page, (name, *arguments) in found:
        try:
            root.commands[name].make_context(name, arguments)
        except Exception as error:
            pytest.fail(f"{name_of(page)}: hazmap {name} {' '.join(arguments)}: {error!r}")
    assert {words[0] for _, words in found} == set(root.commands), "every command has an example"


@pytest.mark.slow
def test_yaml_examples_parse_and_whole_sites_load(tmp_path):
    copy_samples(tmp_path)
    blocks = [block for page in ALL_PAGES for block in code_blocks(page) if block.info == "yaml"]
    assert all(yaml.safe_load(block.content) for block in blocks)
    sites = list(filter(is_whole_site, blocks))
    assert sites
    for block in sites:
        (tmp_path / "site.yaml").write_text(block.content, encoding="utf-8")
        assert hazmap.load_site(tmp_path / "site.yaml").sources


def links(page):
    inline = [child for token in tokens(page) for child in token.children or ()]
    addresses = [
        urlsplit(address) for child in inline if (address := child.attrs.get("href") or child.attrs.get("src"))
    ]
    return [
        ((page.parent / unquote(address.path)).resolve() if address.path else page, unquote(address.fragment))
        for address in addresses
        if not address.scheme
    ]


def anchors(page):
    parts = tokens(page)
    return {anchor(parts[index + 1].content) for index, token in enumerate(parts) if token.type == "heading_open"}


def test_links_lead_somewhere():
    known = {page: anchors(page) for page in ALL_PAGES}
    broken = [
        f"{name_of(page)} -> {target}#{fragment}"
        for page in ALL_PAGES
        for target, fragment in links(page)
        if not target.exists() or (fragment and fragment not in known.get(target, ()))
    ]
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize("readme", GUIDES[:2], ids=name_of)
def test_the_readme_lists_every_page(readme):
    pages = {*DOCS.glob("*.md"), *ROOT.glob("notebooks/*.ipynb")} - set(GUIDES)
    # A page and its translation link to each other, so either one will do.
    linked = {target.with_name(target.name.replace(".ru.", ".")) for target, _ in links(readme)}
    assert {page for page in pages if ".ru." not in page.name} - linked == set()


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("site-file.md", {*Site.model_fields, "source_tables"} - {"format"}),
        ("outputs.md", {*Summary.__annotations__, *CHARTS}),
        ("models/README.md", set(SCENARIOS)),
        ("samples.md", {path.name for path in ROOT.glob("sample_sites/*.yaml")}),
        ("architecture.md", {path.parent.name for path in ROOT.glob("hazmap/*/__init__.py")}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_list_written_by_hand_is_complete(page, names):
    text = (DOCS / page).read_text("utf-8")
    assert [name for name in sorted(names) if not re.search(rf"`{re.escape(name)}[`.]", text)] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_fresh(name):
    stale = stale_lines((DOCS / name).read_text("utf-8"), PAGES[name]())
    assert stale[:3] == [], f"docs/{name} is out of date: run python -m manual"


def test_freshness_forgives_only_the_last_digit_of_an_obtained_value():
    row = "| Example | `depth_km` | 1 | 6.84 | 6.8514 |"
    assert stale_lines(row, row.replace("6.8514", "6.8515")) == []
    assert stale_lines(row, row.replace("6.8514", "6.86"))
    assert stale_lines(row, row.replace("6.84 ", "6.8401 "))
    assert stale_lines(row, f"{row}\n{row}")


def test_the_reference_has_every_key_of_the_schema():
    schema = Site.model_json_schema()
    keys = {key for part in (schema, *schema["$defs"].values()) for key in part["properties"]}
    assert set(re.findall(r"^\| `(\w+)`", PAGES["reference.md"](), re.M)) == keys - {"model"}
