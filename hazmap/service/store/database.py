"""The store's transactions, and bringing it up to the present format."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from sqlalchemy import Connection, Engine, select

from hazmap.inputs.errors import refuse
from hazmap.service.store.tables import FORMAT, settings
from hazmap.text.catalogue import Message


class Database(ABC):
    def __init__(self, readers: Engine, writer: Engine) -> None:
        self.notices: list[Message] = []
        """What was done to the store on opening it, for its owner to read."""
        self._readers, self._writer = readers, writer
        self._one_writer = threading.Lock()
        self._latest = datetime.min.replace(tzinfo=UTC)

    @abstractmethod
    def _explaining(self, *, is_writing: bool) -> AbstractContextManager[None]:
        """Turn the driver's errors into refusals."""

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._explaining(is_writing=False), self._readers.connect() as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Yield a transaction that is on the disk when the block ends."""
        with self._explaining(is_writing=True), self._one_writer, self._writer.begin() as connection:
            yield connection

    def now(self) -> str:
        """Return a time later than any returned before, though Windows' clock is coarse. Call it while writing."""
        self._latest = max(datetime.now(UTC), self._latest + timedelta(microseconds=1))
        return self._latest.strftime("%Y-%m-%dT%H:%M:%S.%fZ")

    def setting(self, name: str) -> str | None:
        with self.reading() as connection:
            value: str | None = connection.scalar(select(settings.c.value).where(settings.c.name == name))
            return value

    def set_once(self, name: str, value: str) -> str:
        """Give a setting its value unless it has one, and return the one that it has."""
        with self.writing() as connection:
            if (kept := self.setting(name)) is None:
                connection.execute(settings.insert().values(name=name, value=value))
        return value if kept is None else kept

    def close(self) -> None:
        self._readers.dispose()
        self._writer.dispose()


def require_known_format(found: str | None, name: str) -> None:
    if found not in (None, *map(str, range(1, FORMAT + 1))):
        raise refuse("newer_store", path=name, found=found, known=FORMAT)


def migrate(connection: Connection, name: str) -> bool:
    """Bring a store up to the present format, and tell whether it is a new one."""
    found = MigrationContext.configure(connection).get_current_revision()
    require_known_format(found, name)
    if found != str(FORMAT):
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(Path(__file__).parent / "migrations").replace("%", "%%"))
        command.upgrade(config, "head")
    return found is None
