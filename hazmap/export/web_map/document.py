"""The map as one HTML document, with its libraries, panel and data written into it."""

import base64
import re
from functools import cache
from importlib import import_module
from pathlib import Path

from hazmap.export.templates import TEMPLATES
from hazmap.export.web_map.content import Content, map_content
from hazmap.export.web_map.estimates import MapPhrases
from hazmap.study.result import Result
from hazmap.text.language import Language

_HERE = Path(__file__).parent
ZOOM_SNAP = 0.25
# Each imports only from those before it.
_STREET_MODULES = ("unpacking", "painting", "lettering", "layers", "online_tiles", "embedded")


def map_html(result: Result) -> str:
    """Return the page that `make_map` would save. It is built from a template, so a run does not need folium."""
    head, body = head_and_body(*map_content(result), result.lang)
    return TEMPLATES.get_template("web_map/document.html").render(head=head, body=body, zoom_snap=ZOOM_SNAP)


def head_and_body(panel: Content, drawing: Content, lang: Language) -> tuple[str, str]:
    context = {"panel": panel, "drawing": drawing, "say": MapPhrases(lang, panel["is_estimate"])}
    head, body = (TEMPLATES.get_template(f"web_map/{name}.html").render(context) for name in ("head", "panel"))
    return head + libraries(), body


@cache
def libraries() -> str:
    leaflet, jquery = (Path(import_module(f"xstatic.pkg.{name}").BASE_DIR) for name in ("leaflet", "jquery"))

    def embed(match: re.Match[str]) -> str:
        return f"url(data:image/png;base64,{base64.b64encode((leaflet / match[1]).read_bytes()).decode()})"

    styles = re.sub(r"url\((images/[^)]+)\)", embed, (leaflet / "leaflet.css").read_text("utf-8"))
    # jQuery is for the popups of any folium layer that the user adds.
    own = (_HERE / name for name in ("shapes.js", "site_plans.js", "map.js"))
    paths = (leaflet / "leaflet.js", jquery / "jquery.min.js", *own)
    scripts = (*(path.read_text("utf-8") for path in paths), _street_script())
    own_styles = "".join((_HERE / name).read_text("utf-8") for name in ("shapes.css", "map.css"))
    inline = "".join(f"<script>{re.sub('//# sourceMappingURL=.*', '', script)}</script>\n" for script in scripts)
    return f"<style>{styles}\n{own_styles}</style>\n{inline}"


def _street_script() -> str:
    """Join the modules that the editor imports into one plain script, since a page in a file can import nothing."""
    modules = "".join((_HERE / f"streets/{name}.js").read_text("utf-8") for name in _STREET_MODULES)
    return '"use strict";\n' + re.sub(r"^(import .*|export )", "", modules, flags=re.MULTILINE)
