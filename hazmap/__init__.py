"""Hazard zones of industrial accidents, the people in them, and isolines of individual risk.

The names in `__all__` are the public library. Everything in the sub-packages may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hazmap.version import __version__

if TYPE_CHECKING:
    from hazmap.export.folder import write_outputs
    from hazmap.export.web_map.page import make_map
    from hazmap.exposure.population import open_population
    from hazmap.inputs.errors import InputError
    from hazmap.site.reading.loading import load_site
    from hazmap.study.pipeline import run
    from hazmap.study.result import Result

__all__ = ["InputError", "Result", "__version__", "load_site", "make_map", "open_population", "run", "write_outputs"]

# Imported on first use, so that `hazmap --help` does not wait for the GIS libraries.
_HOMES = {
    "InputError": "hazmap.inputs.errors",
    "Result": "hazmap.study.result",
    "load_site": "hazmap.site.reading.loading",
    "make_map": "hazmap.export.web_map.page",
    "open_population": "hazmap.exposure.population",
    "run": "hazmap.study.pipeline",
    "write_outputs": "hazmap.export.folder",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hazmap' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
