"""Connections to PostgreSQL.

Every run imports this module. psycopg is an optional extra and SQLAlchemy is slow to load, so both are imported only
when a connection is made.
"""

import os
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from hazmap.inputs.errors import refuse

if TYPE_CHECKING:
    import psycopg
    from sqlalchemy import Engine

Session: TypeAlias = "psycopg.Connection[tuple[Any, ...]]"

STORE_SCHEMA = "hazmap_store"
# After a bare @ or / in a password, the driver would take the rest for a host, and quote it in its errors.
_URL = re.compile(r"postgres(ql)?://([^@/]*@)?[^@]*")
_DEFAULTS = {"connect_timeout": "10", "application_name": "hazmap", "keepalives_idle": "30"}


@dataclass(frozen=True)
class Address:
    """A database's URL, which is never shown. Messages name the option or variable that gave it instead."""

    origin: str
    url: str = field(repr=False)

    def parameters(self) -> dict[str, Any]:
        try:
            from psycopg import Error, conninfo
        except ImportError:
            raise refuse("postgres.no_driver") from None
        try:
            if _URL.fullmatch(self.url):
                return {**_DEFAULTS, **conninfo.conninfo_to_dict(self.url), "client_encoding": "utf8"}
        except (Error, UnicodeError):
            pass
        raise refuse("postgres.bad_url", origin=self.origin)

    def connect(self) -> Session:
        parameters = self.parameters()
        import psycopg

        try:
            # A prepared statement would outlive a change of its table's columns.
            return psycopg.connect(prepare_threshold=None, **parameters)
        except (psycopg.Error, UnicodeError) as error:
            raise refuse("postgres.unreachable", origin=self.origin, reason=self.reason(error)) from None

    def reason(self, error: BaseException | None) -> str:
        """Return the first line of the driver's message, without any password."""
        text = str(error).partition("\n")[0]
        for secret in filter(None, map(self.parameters().get, ("password", "sslpassword"))):
            text = text.replace(secret, "***")
        return text[:300]


def variable_of(name: str) -> str:
    return f"HAZMAP_POSTGIS_{name.upper()}"


def listed_address(name: str) -> Address:
    """Return a connection listed in the process's environment. A site file can reach no other database."""
    if not re.fullmatch(r"[A-Za-z0-9_]{1,60}", name):
        raise refuse("postgres.bad_name")
    variable = variable_of(name)
    if not (url := os.environ.get(variable, "").strip()):
        raise refuse("postgres.not_listed", name=name, variable=variable)
    address = Address(variable, url)
    address.parameters()
    return address


@contextmanager
def transaction(address: Address, *, read_only: bool = True) -> Iterator[Session]:
    """Yield a transaction that is committed if the block succeeds. A read-only one sees a single snapshot."""
    import psycopg

    mode = "REPEATABLE READ, READ ONLY" if read_only else "READ COMMITTED"
    try:
        with closing(_pool(address).raw_connection()) as pooled:
            session = cast("Session", pooled.driver_connection)
            session.execute(f"SET TRANSACTION ISOLATION LEVEL {mode}")
            session.execute("SET LOCAL lock_timeout = '30s'; SET LOCAL statement_timeout = '10min'")
            # Numbers as text keep every digit, and the small queries are not worth compiling.
            session.execute("SET LOCAL extra_float_digits = 3; SET LOCAL jit = off")
            yield session
            session.commit()
    except psycopg.Error as error:
        raise refuse("postgres.failed", origin=address.origin, reason=address.reason(error)) from None


@cache
def _pool(address: Address) -> "Engine":
    from sqlalchemy import create_engine

    return create_engine("postgresql+psycopg://", creator=address.connect, pool_pre_ping=True, max_overflow=-1)
