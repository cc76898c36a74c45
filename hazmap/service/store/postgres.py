"""The store in a schema of a PostgreSQL database."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import Connection, create_engine, inspect, select
from sqlalchemy.exc import DatabaseError, DataError
from sqlalchemy.schema import CreateSchema

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.postgres import STORE_SCHEMA, Address, Session
from hazmap.service.store.database import Database, migrate
from hazmap.service.store.sqlite import SqliteDatabase
from hazmap.service.store.tables import metadata
from hazmap.text.catalogue import say

_SERVER_LOCK = int.from_bytes(b"hazmap:s")
_SETTINGS = f"""
    SET search_path = {STORE_SCHEMA};
    SET default_transaction_isolation = 'read committed';
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
    SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3
"""
_ROWS_AT_ONCE = 100


class PostgresDatabase(Database):
    """Every write goes through the one connection that holds the server's lock, so none is made without it."""

    def __init__(self, address: Address, earlier: Path, if_empty: InputError | None = None) -> None:
        """A new store starts as a copy of the SQLite file `earlier`. With no such file, `if_empty` refuses it."""
        address.parameters()
        self._address = address
        driver = "postgresql+psycopg://"
        super().__init__(
            create_engine(driver, creator=self._connect, pool_pre_ping=True, max_overflow=-1),
            create_engine(driver, creator=self._connect_as_writer, pool_pre_ping=True, pool_size=1, max_overflow=0),
        )
        try:
            with self.writing() as connection:
                self._prepare(connection, earlier, if_empty)
        except BaseException:
            self.close()
            raise

    def _prepare(self, connection: Connection, earlier: Path, if_empty: InputError | None) -> None:
        if (encoding := connection.exec_driver_sql("SHOW server_encoding").scalar()) != "UTF8":
            raise refuse("postgres.not_utf8", origin=self._address.origin, encoding=encoding)
        if not inspect(connection).has_schema(STORE_SCHEMA):
            connection.execute(CreateSchema(STORE_SCHEMA))
        is_new = migrate(connection, self._address.origin)
        if is_new and if_empty and not earlier.exists():
            raise if_empty
        if is_new and earlier.exists():
            with closing(SqliteDatabase(earlier)) as file, file.reading() as source:
                for table in metadata.sorted_tables:
                    for rows in source.execute(select(table)).mappings().partitions(_ROWS_AT_ONCE):
                        connection.execute(table.insert(), [dict(row) for row in rows])
            self.notices += [*file.notices, say("postgres.copied", path=earlier)]

    def _connect(self) -> Session:
        session = self._address.connect()
        session.execute(_SETTINGS)
        session.commit()
        return session

    def _connect_as_writer(self) -> Session:
        # psycopg is an optional extra, and the server imports this module without it too.
        from psycopg.errors import LockNotAvailable

        session = self._connect()
        try:
            # The lock of a server that has just stopped takes a moment to go.
            session.execute("SET LOCAL lock_timeout = '1s'")
            session.execute("SELECT pg_advisory_lock(%s)", [_SERVER_LOCK])
        except LockNotAvailable:
            session.close()
            raise refuse("postgres.in_use", origin=self._address.origin) from None
        session.commit()
        return session

    @contextmanager
    def _explaining(self, *, is_writing: bool) -> Iterator[None]:
        try:
            yield
        except DatabaseError as error:
            # A key that no column can hold, such as one with a NUL, cannot match any row.
            if isinstance(error, DataError) and not str(error.statement).startswith("INSERT"):
                raise refuse("not_found", what="?") from None
            reason = self._address.reason(error.orig)
            raise refuse("postgres.store_failed", origin=self._address.origin, reason=reason) from None
