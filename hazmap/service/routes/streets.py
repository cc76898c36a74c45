"""The street map of a town."""

import hashlib
from contextlib import suppress
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from hazmap.export.street_map.features import homes_legend, street_map
from hazmap.export.street_map.packing import packed
from hazmap.inputs.errors import InputError
from hazmap.service.routes.layer_keys import find_file
from hazmap.service.routes.parameters import InWorkspace, Lang
from hazmap.text.phrases import Phrases
from hazmap.town.doubts import invention_notices
from hazmap.town.format import FACILITY_LAYERS
from hazmap.town.reading import open_town
from hazmap.version import __version__

router = APIRouter(prefix="/api/page", include_in_schema=False)


@router.get("/streets")
def streets(request: Request, town: str, workspace: InWorkspace) -> Response:
    """The browser keeps the answer, and asks each time whether the file has changed."""
    file = find_file(workspace, town)
    tag = f'"{hashlib.sha256(repr((__version__, file.signature())).encode()).hexdigest()[:32]}"'
    headers = {"ETag": tag, "Cache-Control": "no-cache"}
    if tag in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    return Response(packed(street_map(open_town(file))), media_type="application/gzip", headers=headers)


@router.get("/streets/contents")
def town_contents(town: str, workspace: InWorkspace, lang: Lang) -> dict[str, Any]:
    """What the editor draws of a town over its street map."""
    opened = open_town(find_file(workspace, town))
    return {
        "bounds": opened.about.bounds,
        "districts": ["districts"] if opened.counts["districts"] else [],
        "facilities": [layer for layer in FACILITY_LAYERS if opened.counts[layer]],
        "legend": homes_legend(Phrases(lang)) if opened.knows_residents else None,
    }


@router.get("/streets/invented")
def is_invented(path: Annotated[list[str], Query()], workspace: InWorkspace) -> bool:
    """Tell whether any of a draft's files is of the invented town. It needs no sources, as a calculation would."""
    for each in path:
        # A file that cannot be read is explained beside its field.
        with suppress(InputError):
            if invention_notices(find_file(workspace, each)):
                return True
    return False
