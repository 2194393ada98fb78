"""A PostgreSQL server of Debian's package, on loopback and in a temporary folder."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

PROGRAMS = max(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: int(path.parent.name))
# PostgreSQL refuses to run as root.
OWNER = "nobody" if os.geteuid() == 0 else None
# Nothing of the caller's may point libpq at another server.
ENV = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
SETTINGS = """
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
shared_buffers = 32MB
dynamic_shared_memory_type = mmap
"""
ACCESS = """
host all admin 127.0.0.1/32 trust
host all all 127.0.0.1/32 scram-sha-256
"""


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)


class Postgres:
    def __init__(self, folder: Path, durable: bool) -> None:
        self.folder = folder
        self.data = folder / "data"
        self.databases = 0
        # Bound but not listening, it lets the server in and keeps the port from being given to
        # anybody else, also while the server is down.
        self.reservation = socket.socket()
        self.reservation.bind(("127.0.0.1", 0))
        self.reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self.port: int = self.reservation.getsockname()[1]
        if OWNER is not None:
            shutil.chown(folder, OWNER)
        options = "--username=admin --auth=trust --encoding=UTF8 --no-locale --no-sync".split()
        assert self._spawn("initdb", *options).wait() == 0, (folder / "log").read_text()
        (self.data / "postgresql.conf").write_text(f"{SETTINGS}fsync = {durable}\n")
        (self.data / "pg_hba.conf").write_text(ACCESS)
        self.start()

    def _spawn(self, program: str, *options: str) -> subprocess.Popen[bytes]:
        with (self.folder / "log").open("a") as log:
            return subprocess.Popen(
                [PROGRAMS / program, "-D", self.data, *options],
                cwd=self.folder,
                env=ENV,
                user=OWNER,
                stdout=log,
                stderr=log,
            )

    def _is_ready(self) -> bool:
        assert self.process.poll() is None, (self.folder / "log").read_text()
        return (self.data / "postmaster.pid").exists() and "ready" in (
            self.data / "postmaster.pid"
        ).read_text().split()

    def start(self) -> None:
        self.process = self._spawn("postgres", "-p", str(self.port))
        wait_until(self._is_ready)

    def crash(self) -> None:
        """Ends every process of the server at once, so that the next start must recover."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def conninfo(self, database: str, user: str = "admin") -> str:
        return f"host=127.0.0.1 port={self.port} dbname={database} user={user}"

    def _psql(self, conninfo: str) -> list[str]:
        return [str(PROGRAMS / "psql"), "-XAtq", "-v", "ON_ERROR_STOP=1", conninfo]

    def attempt(self, conninfo: str, sql: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            self._psql(conninfo),
            input=sql,
            env=ENV | {"PGCLIENTENCODING": "UTF8"},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )

    def query(self, conninfo: str, sql: str) -> list[str]:
        """The rows, with | between their columns."""
        done = self.attempt(conninfo, sql)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    def create_database(self, template: str = "template1") -> str:
        """Returns the administrator's connection string for it."""
        self.databases += 1
        name = f"plant{self.databases}"
        self.query(self.conninfo("postgres"), f"CREATE DATABASE {name} TEMPLATE {template}")
        return self.conninfo(name)

    @contextmanager
    def transaction(self, conninfo: str, sql: str) -> Iterator[None]:
        """Runs the SQL in a transaction that stays open, with its locks, until the block ends."""
        with subprocess.Popen(
            self._psql(conninfo), stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=ENV, text=True
        ) as psql:
            assert psql.stdin is not None and psql.stdout is not None
            print(f"BEGIN; {sql}; SELECT 'held';", file=psql.stdin, flush=True)
            assert "held\n" in psql.stdout
            yield
            with suppress(BrokenPipeError):
                print("COMMIT;", file=psql.stdin, flush=True)

    def wait_for_blocked(self, conninfo: str, count: int) -> None:
        """Until so many connections wait for a lock."""
        sql = "SELECT count(*) FROM pg_locks WHERE NOT granted"
        wait_until(lambda: self.query(conninfo, sql) == [str(count)])


@contextmanager
def run_postgres(durable: bool = False) -> Iterator[Postgres]:
    with tempfile.TemporaryDirectory(prefix="lotbench-postgres-") as folder:
        server = Postgres(Path(folder), durable)
        try:
            yield server
        finally:
            server.crash()
            server.reservation.close()
