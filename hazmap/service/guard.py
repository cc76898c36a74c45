"""What every request passes first: its host, its origin, its token and its size."""

import base64
from collections.abc import Iterator
from contextlib import suppress

from fastapi import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from hazmap.inputs.errors import InputError, refuse
from hazmap.service import limits
from hazmap.service.access import Access, Level, host_and_port, seal
from hazmap.service.refusals import refusal_response

_SAFE_METHODS = ("GET", "HEAD")
_OPEN_PAGES = ("/healthz", "/", "/api/page")
_CALCULATIONS = (
    "/api/run",
    "/api/zones",
    "/api/point",
    "/api/coordinates",
    "/api/page/zones",
    "/api/site-plans/fit",
    "/api/incident",
    "/api/incident/sheet",
    "/api/page/route",
)
_UPLOADS = ("/api/layers", "/api/sites/import")
_HEADERS = [
    (b"x-content-type-options", b"nosniff"),
    (b"x-frame-options", b"DENY"),
    # A tile server may need the page's origin, but must never see a token in the address.
    (b"referrer-policy", b"strict-origin"),
]


class Guard:
    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app, self._access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_HEADERS]
            await send(message)

        request = Request(scope)
        try:
            self._check_source(request)
            request.state.level = level = self._level(request)
            _check_level(request.method, scope["path"], level)
            receive = _limited(request, receive)
        except InputError as error:
            await refusal_response(request, error)(scope, receive, send_with_headers)
        else:
            await self._app(scope, receive, send_with_headers)

    def _check_source(self, request: Request) -> None:
        headers = request.headers
        host = headers.get("host", "")
        if not self._access.knows_host(name := host_and_port(host)[0]):
            raise refuse("foreign_host", name=name[:200])
        origin = headers.get("origin")
        if origin is not None and _authority(origin.partition("://")[2]) != _authority(host):
            raise refuse("foreign_origin")
        # A link from elsewhere may open a page, but no page elsewhere may load a picture or a script from here.
        is_link = request.method in _SAFE_METHODS and headers.get("sec-fetch-mode") == "navigate"
        if headers.get("sec-fetch-site", "none") not in ("same-origin", "none") and not is_link:
            raise refuse("foreign_origin")

    def _level(self, request: Request) -> Level | None:
        if not self._access.tokens:
            return "edit"
        return next(filter(None, map(self._access.level_of, _offered(request))), None)


def cookie_name(request: Request) -> str:
    """Browsers share cookies between the ports of one host."""
    return f"hazmap_{host_and_port(request.headers['host'])[1] or 'default'}"


def _authority(text: str) -> tuple[str, str]:
    name, port = host_and_port(text)
    return name, "" if port in ("80", "443") else port


def _offered(request: Request) -> Iterator[str]:
    """Yield the hash of each token that the request carries."""
    scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        yield seal(credentials)
    elif scheme.lower() == "basic":
        with suppress(ValueError):
            yield seal(base64.b64decode(credentials).decode().partition(":")[2])
    if token := request.query_params.get("token"):
        yield seal(token)
    if cookie := request.cookies.get(cookie_name(request)):
        yield cookie


def _check_level(method: str, path: str, level: Level | None) -> None:
    only_reads = method in _SAFE_METHODS
    if (
        level == "edit"
        or path == "/api/session"
        or (only_reads and (path in _OPEN_PAGES or path.startswith("/static/")))
    ):
        return
    if level is None:
        raise refuse("token_required")
    if not (only_reads or (method == "POST" and path in _CALCULATIONS)):
        raise refuse("read_only")


def _limited(request: Request, receive: Receive) -> Receive:
    """Refuse a body by its stated length at once, and one of no stated length as soon as it has grown too long."""
    path = request.scope["path"]
    if request.method == "POST" and path in _UPLOADS:
        key, most = "upload_too_large", limits.LARGEST_UPLOAD_BYTES
    elif request.method == "POST" and path == "/api/towns/extract":
        key, most = "upload_too_large", limits.LARGEST_EXTRACT_BYTES
    elif path == "/api/session":
        key, most = "body_too_large", limits.LARGEST_SIGN_IN_BYTES
    else:
        key, most = "site_too_large" if path == "/api/run" else "body_too_large", limits.LARGEST_BODY_BYTES
    stated, received = request.headers.get("content-length", ""), 0
    if stated.isdecimal() and float(stated) > most:
        raise refuse(key, megabytes=most / 1e6)

    async def counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > most:
            raise refuse(key, megabytes=most / 1e6)
        return message

    return counting
