"""Pytest fixtures: three benches and a database of their own on a real PostgreSQL server."""

from collections.abc import Iterator
from pathlib import Path

import pytest
from bench import Bench, Json
from ledgers import ledger_of, select
from postgres import Postgres, run_postgres

PASSWORD = "open-sesame"


class Plant:
    def __init__(self, postgres: Postgres, folder: Path) -> None:
        self.postgres = postgres
        self.server = postgres.create_database()
        self.benches = [Bench(folder / name) for name in "abc"]
        for bench in self.benches:
            bench.env |= {"PGHOST": "127.0.0.1", "PGPORT": str(postgres.port)}

    def sync(self, *benches: Bench) -> Json:
        """Each in turn. Returns the last one's answer."""
        return [bench.json("sync", "--server", self.server) for bench in benches][-1]

    def query(self, sql: str) -> list[str]:
        return self.postgres.query(self.server, sql)

    def assert_agree(self, *benches: Bench) -> None:
        """Each holds the server's records once and in its order, and says the same of them."""
        order = self.query("SELECT entry FROM lotbench.record ORDER BY position")
        views = []
        for bench in benches:
            assert select(ledger_of(bench), "SELECT entry FROM synced ORDER BY position") == order
            assert sorted(select(ledger_of(bench), "SELECT entry FROM seal")) == sorted(order)
            bench.run("verify")
            views.append((bench.run("lot", "list").stdout, bench.json("switching", "show")))
        assert all(view == views[0] for view in views)

    def copy_database(self) -> str:
        return self.postgres.create_database(self.query("SELECT current_database()")[0])


@pytest.fixture(scope="module")
def postgres() -> Iterator[Postgres]:
    with run_postgres() as server:
        server.query(
            server.conninfo("postgres"),
            f"""CREATE ROLE lotbench_bench; CREATE ROLE lotbench_reader;
            CREATE ROLE bench1 LOGIN PASSWORD '{PASSWORD}' IN ROLE lotbench_bench;
            CREATE ROLE dashboard LOGIN PASSWORD '{PASSWORD}' IN ROLE lotbench_reader""",
        )
        yield server


@pytest.fixture
def plant(postgres: Postgres, tmp_path: Path) -> Plant:
    return Plant(postgres, tmp_path)
