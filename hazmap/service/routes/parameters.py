"""What many routes take: the workspace, the language, and a site as the body."""

from typing import Annotated

from fastapi import Depends, Query, Request

from hazmap.service.workspace import Workspace
from hazmap.site.reading.loading import LARGEST_SITE_BYTES
from hazmap.text.language import Language

SCHEMAS = "#/components/schemas/"
# The body is read by the site file's own reader, so that both give the same errors.
TAKES_SITE = {
    "requestBody": {"required": True, "content": {"application/json": {"schema": {"$ref": f"{SCHEMAS}Site"}}}}
}


async def _workspace(request: Request) -> Workspace:
    workspace: Workspace = request.app.state.workspace
    return workspace


async def language(
    request: Request, lang: Annotated[Language | None, Query(description="By default, the server's.")] = None
) -> Language:
    default: Language = request.app.state.lang
    return lang or default


async def _site_bytes(request: Request) -> bytes:
    """Stop just past the limit, which the site's reader then refuses."""
    raw = bytearray()
    async for chunk in request.stream():
        raw += chunk
        if len(raw) > LARGEST_SITE_BYTES:
            break
    return bytes(raw)


InWorkspace = Annotated[Workspace, Depends(_workspace)]
Lang = Annotated[Language, Depends(language)]
SiteBytes = Annotated[bytes, Depends(_site_bytes)]
