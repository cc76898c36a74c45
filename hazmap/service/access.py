"""Who may use the server: its names, and the tokens of each level."""

import hashlib
import hmac
import ipaddress
import secrets
import socket
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from hazmap.inputs.errors import refuse

Level = Literal["edit", "read"]

SHORTEST_TOKEN = 16


@dataclass(frozen=True)
class Access:
    """By default, this machine alone, with no token."""

    names: frozenset[str] = frozenset()
    any_address: bool = False
    """Accept any bare IP address as the host. DNS rebinding can misuse a host name, but not an address."""
    tokens: Mapping[Level, str] = field(default_factory=dict, repr=False)
    generated: tuple[Level, ...] = ()

    def knows_host(self, name: str) -> bool:
        return is_loopback(name) or name in self.names or (self.any_address and _address(name) is not None)

    def level_of(self, offered: str) -> Level | None:
        """Return the level of a token, given as its `seal`."""
        matches = [
            level for level, token in self.tokens.items() if hmac.compare_digest(seal(token).encode(), offered.encode())
        ]
        return matches[0] if matches else None


def seal(token: str) -> str:
    """Hash a token to a fixed length, which suits a cookie and a comparison in constant time."""
    return hashlib.sha256(token.strip().encode(errors="replace")).hexdigest()


def is_loopback(name: str) -> bool:
    return name in ("127.0.0.1", "localhost") or bool((address := _address(name)) and address.is_loopback)


def host_and_port(authority: str) -> tuple[str, str]:
    """Split a Host header.

    >>> host_and_port("[::1]:8000"), host_and_port("GIS.example.")
    (('::1', '8000'), ('gis.example', ''))
    """
    name, _, port = authority.rpartition(":")
    if not (name and port.isascii() and port.isdecimal()):
        name, port = authority, ""
    return name.lower().removeprefix("[").removesuffix("]").removesuffix("."), port


def access_for(
    host: str, allowed: Sequence[str], edit: str | None, read: str | None, remember: Callable[[str, str], str]
) -> Access:
    """Work out who may use the server.

    `remember` stores a named value unless one is stored, and returns the stored one.
    """
    typed: dict[Level, str | None] = {"edit": edit, "read": read}
    tokens = {level: token.strip() for level, token in typed.items() if token is not None}
    if any(len(token) < SHORTEST_TOKEN for token in tokens.values()):
        raise refuse("token_too_short", least=SHORTEST_TOKEN)
    names, is_local = {_allowed_name(name) for name in allowed}, is_loopback(host.lower())
    if not is_local:
        machine = socket.gethostname().lower()
        names |= {host.lower(), machine, machine.partition(".")[0], f"{machine}.local"} - {""}
    generated: tuple[Level, ...] = ()
    if "edit" not in tokens and (tokens or allowed or not is_local):
        generated = tuple(level for level in typed if level not in tokens)
        tokens |= {level: remember(f"{level}_token", secrets.token_urlsafe(24)) for level in generated}
    if len(set(tokens.values())) < len(tokens):
        raise refuse("same_tokens")
    return Access(frozenset(names), not is_local, tokens, generated)


def _allowed_name(typed: str) -> str:
    name = typed.lower() if _address(typed) else host_and_port(typed.strip())[0]
    try:
        if name and not set(name) & set("/* "):
            # A browser sends a Cyrillic name in Punycode.
            return name.encode("idna").decode()
    except UnicodeError:
        pass
    raise refuse("bad_allowed_host", name=typed)


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None
