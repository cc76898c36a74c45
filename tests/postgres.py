"""A throw-away PostgreSQL server, with PostGIS if the machine has it."""

import itertools
import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.optional_programs import missing

PASSWORD = "never-shown-7f3a"
_UNTESTED = "so the store in PostgreSQL and layers in PostGIS are not tested"


def execute(url, statements, parameters=None):
    import psycopg

    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statements, parameters)
        return cursor.fetchall() if cursor.description else None


class Server:
    def __init__(self, port):
        self._home = f"postgresql://tester:{PASSWORD}@127.0.0.1:{port}"
        self._numbers = itertools.count()

    def new_database(self, options=""):
        name = f"test_{next(self._numbers)}"
        execute(f"{self._home}/postgres", f"CREATE DATABASE {name} {options}")
        return f"{self._home}/{name}"

    def require_postgis(self):
        if not execute(f"{self._home}/postgres", "SELECT 1 FROM pg_available_extensions WHERE name = 'postgis'"):
            missing("PostgreSQL has no PostGIS, so layers in PostGIS and the export to it are not tested")


def _binaries():
    """Debian keeps each version's programs off the PATH. A version that has PostGIS is preferred."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)
    with_postgis = [
        initdb
        for initdb in debian
        if Path("/usr/share/postgresql", initdb.parts[-3], "extension/postgis.control").exists()
    ]
    if not (found := [*with_postgis, *filter(None, [shutil.which("initdb")]), *debian]):
        missing(f"no PostgreSQL server is installed, {_UNTESTED}")
    return Path(found[0]).parent


@contextmanager
def running_server():
    binaries = _binaries()
    # PostgreSQL refuses to run as root, and its user cannot enter pytest's folders.
    user = "postgres" if os.name == "posix" and os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(prefix="hazmap-postgres-") as folder:

        def run(program, *arguments):
            subprocess.run([binaries / program, "-D", "data", *arguments], cwd=folder, user=user, check=True)

        try:
            (secret := Path(folder, "password")).write_text(PASSWORD)
            for path in (folder, secret) if user else ():
                shutil.chown(path, user)
            account = ("-U", "tester", "--pwfile=password", "-A", "scram-sha-256")
            run("initdb", *account, "-E", "UTF8", "--no-locale", "-N")
            with socket.create_server(("127.0.0.1", 0)) as free:
                port = free.getsockname()[1]
            with Path(folder, "data/postgresql.conf").open("a") as settings:
                settings.write(f"listen_addresses = '127.0.0.1'\nport = {port}\nunix_socket_directories = ''\n")
                # The store must turn this back on for itself.
                settings.write("synchronous_commit = off\n")
            run("pg_ctl", "-l", "log", "-w", "start")
        except (OSError, LookupError, subprocess.CalledProcessError) as error:
            missing(f"PostgreSQL does not start ({error}), {_UNTESTED}")
        try:
            yield Server(port)
        finally:
            run("pg_ctl", "-m", "immediate", "-w", "stop")
