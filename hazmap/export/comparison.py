"""The files of a comparison between two variants of a site."""

from pathlib import Path

from hazmap.export.overwriting import spare_inputs
from hazmap.export.web_map.content import map_content, with_earlier_variant
from hazmap.export.web_map.page import assemble
from hazmap.export.writing import json_bytes, replace_files
from hazmap.study.result import Result
from hazmap.study.variants import Changes


def write_comparison(a: Result, b: Result, changes: Changes, folder: Path) -> None:
    """Write comparison.json, and comparison.html: the map of B, with A's isolines and the changes."""
    page = assemble(*with_earlier_variant(*map_content(b), a, changes), b.lang)
    files = {"comparison.json": json_bytes(changes, indent=2), "comparison.html": page.get_root().render().encode()}
    for variant in (a, b):
        spare_inputs(variant.site, folder, files)
    replace_files(folder, files)
