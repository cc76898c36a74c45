"""Bad input as HTTP answers."""

import json
from typing import get_args

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from typing_extensions import TypedDict

from hazmap.inputs.errors import InputError, format_place, refuse
from hazmap.inputs.validation import explain
from hazmap.text.language import Language

# Any other refusal is a 422.
STATUSES = {
    "bad_parameter": 400,
    "unknown_parameter": 400,
    "token_required": 401,
    "read_only": 403,
    "foreign_host": 403,
    "foreign_origin": 403,
    "not_found": 404,
    "method_not_allowed": 405,
    "conflict": 409,
    "layer_in_use": 409,
    "upload_too_large": 413,
    "body_too_large": 413,
    "queue_full": 429,
    "internal": 500,
    "store_damaged": 500,
    "site_damaged": 500,
    "study_pending": 503,
    "postgres.unreachable": 503,
    "postgres.store_failed": 503,
    "postgres.in_use": 503,
    "store_unwritable": 507,
    "cannot_pack": 507,
}
_RETRY_AFTER_S = 15


class Refusal(TypedDict):
    detail: str
    """The whole message: the place, the cause and the cure."""
    code: str
    place: str
    cause: str
    """The message without its place, to stand beside a field."""
    keys: list[str | int]
    """The place, as a path into the site."""


Refusals = dict[Language, Refusal]


def refusal(error: InputError, lang: Language) -> Refusal:
    return Refusal(
        detail=error.text(lang),
        code=error.message.key.removeprefix("error."),
        place=format_place(error.place),
        cause=error.message.text(lang),
        keys=list(error.place),
    )


def refusals(error: InputError) -> Refusals:
    """Translate a refusal into every language, so that it can be stored and shown later in any of them."""
    return {lang: refusal(error, lang) for lang in get_args(Language)}


def refusal_response(request: Request, error: InputError, code: str | None = None) -> Response:
    asked = request.query_params.get("lang")
    body = refusal(error, "ru" if asked == "ru" else "en" if asked == "en" else request.app.state.lang)
    body["code"] = code or body["code"]
    status, headers = STATUSES.get(body["code"], 422), {}
    if status in (429, 503):
        headers["Retry-After"] = str(_RETRY_AFTER_S)
    if status == 401:
        # A GIS needs a Basic challenge to ask for a password. In a browser, that would cover our form with a dialog.
        headers["WWW-Authenticate"] = f'{"Basic" if _is_ogc(request) else "Bearer"} realm="hazmap"'
    # The message may quote half of a surrogate pair.
    return Response(json.dumps(body, ensure_ascii=False).encode(errors="replace"), status, headers, "application/json")


def _is_ogc(request: Request) -> bool:
    return bool(request.scope["path"].startswith("/ogc"))


def handle_errors(app: FastAPI) -> None:
    app.exception_handler(InputError)(refusal_response)

    @app.exception_handler(RequestValidationError)
    def bad_query(request: Request, error: RequestValidationError) -> Response:
        first = error.errors()[0]
        code = "bad_parameter" if _is_ogc(request) else "invalid_value"
        return refusal_response(request, explain(first, first["loc"]), code)

    @app.exception_handler(HTTPException)
    def bad_request(request: Request, error: HTTPException) -> Response:
        # FastAPI wraps whatever is raised while it reads a body.
        if isinstance(error.__cause__, InputError):
            cause = error.__cause__
        elif error.status_code == 404:
            cause = refuse("not_found", what=request.scope["path"][:200])
        elif error.status_code == 405:
            cause = refuse("method_not_allowed", method=request.method[:20])
        else:
            cause = refuse("unreadable_request")
        response = refusal_response(request, cause)
        response.headers.update(error.headers or {})
        return response

    @app.exception_handler(ClientDisconnect)
    def abandoned(request: Request, error: ClientDisconnect) -> Response:
        return refusal_response(request, refuse("unreadable_request"))

    @app.exception_handler(Exception)
    def failure(request: Request, error: Exception) -> Response:
        return refusal_response(request, refuse("internal"))
