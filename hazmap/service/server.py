"""Starting the server on a workspace."""

import socket
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path

import uvicorn

from hazmap.inputs.errors import InputError, refuse
from hazmap.service.access import Access, access_for
from hazmap.service.app import create_app
from hazmap.service.offline import go_offline
from hazmap.service.workspace import Workspace
from hazmap.text.catalogue import Message, say
from hazmap.text.language import Language

_STUDIED_AT_FIRST_START = 20


def serve_forever(
    root: Path,
    host: str,
    port: int,
    lang: Language,
    announce: Callable[[Message], None],
    allowed_hosts: Sequence[str] = (),
    token: str | None = None,
    read_token: str | None = None,
    database_url: str | None = None,
) -> None:
    with listen(host, port) as listener, closing(Workspace(root, database_url)) as workspace:
        access = access_for(host, allowed_hosts, token, read_token, workspace.store.database.set_once)
        go_offline()
        app = create_app(workspace, lang, access)
        _study_samples(workspace, lang)
        for message in _greeting(root, host, listener.getsockname()[1], access):
            announce(message)
        for message in workspace.notices:
            announce(message)
        config = uvicorn.Config(app, log_level="warning", ws="none", timeout_graceful_shutdown=3)
        _Server(config, workspace).run([listener])


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, workspace: Workspace) -> None:
        super().__init__(config)
        self._workspace = workspace

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # uvicorn then raises the signal again, which ends the process before any `with` block is left.
        await super().shutdown(sockets)
        self._workspace.close()


def listen(host: str, port: int) -> socket.socket:
    """Bind here, so that a port in use is bad input and not a line in uvicorn's log."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        bound = socket.create_server((host, port), family=family)
    except OSError as error:
        raise refuse("cannot_listen", host=host, port=port, reason=error.strerror) from None
    # Connections inherit TCP_NODELAY. asyncio would not set it here, and an answer might then wait 40 ms or more.
    bound.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return bound


def _study_samples(workspace: Workspace, lang: Language) -> None:
    """Queue studies of the samples on the first start, so that /ogc soon has isolines."""
    database = workspace.store.database
    if database.setting("served") is None:
        for entry in workspace.store.entries()[:_STUDIED_AT_FIRST_START]:
            # /ogc names a site that cannot be studied, with the cause.
            with suppress(InputError):
                workspace.jobs.start(workspace.store.get(entry["id"]), lang, in_background=True)
        database.set_once("served", "yes")


def _greeting(root: Path, host: str, port: int, access: Access) -> list[Message]:
    def url(name: str) -> str:
        return f"http://{f'[{name}]' if ':' in name else name}:{port}"

    # A browser cannot open a wildcard address such as 0.0.0.0.
    home = url("localhost" if host in ("", "0.0.0.0", "::") else host)
    links = [say(f"terminal.{level}_link", url=f"{home}/?token={access.tokens[level]}") for level in access.generated]
    return [say("terminal.serving", workspace=root, url=url(host)), *links]
