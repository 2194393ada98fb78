"""Benches are upgraded one at a time. The older ones run the released program, which is built here
from the repository's history."""

import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from bench import BUILD, CLI, SOURCE, Bench
from inspector import BY_HAND, Start
from ledgers import attach_photo, inspect, ledger_of
from plants import PASSWORD, Plant
from plants import plant as plant
from plants import postgres as postgres
from released import find_lot, install, unpack

RELEASE = "4bf957e"


@pytest.fixture(scope="module")
def released_cli() -> Path:
    folder = BUILD / "tests" / f"release-{RELEASE}"
    program = folder / "build" / "app" / "lotbench-cli"
    if program.exists():
        return program
    git = ["git", "-c", "safe.directory=*", "-C", str(SOURCE), "archive", RELEASE]
    archive = subprocess.run(git, capture_output=True, check=False)
    if archive.returncode != 0:
        pytest.skip("This copy of the source has no history")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    for command in ("meson setup build --buildtype=plain", "ninja -C build app/lotbench-cli"):
        subprocess.run(command.split(), cwd=folder, stdout=subprocess.DEVNULL, check=True)
    return program


def test_nothing_is_lost_or_doubled(plant: Plant, released_cli: Path) -> None:
    a, b, new = plant.benches
    plant.query(unpack("server.sql").decode())
    plant.query(
        """GRANT SELECT ON lotbench.lots TO lotbench_reader;
        CREATE VIEW dashboard AS SELECT lot_no FROM lotbench.lots"""
    )
    as_bench = f"{plant.server} user=bench1 password={PASSWORD}"
    before = int(plant.query("SELECT count(*) FROM dashboard")[0])
    install(a, "bench-a")
    install(b, "bench-b")
    b.cli = released_cli

    inspect(a, "NEW-1", rejected=True)
    assert "administrator must sync once" in a.refuse("sync", "--server", as_bench)
    assert b.json("sync", "--server", as_bench)["sent"] == 2
    plant.sync(new)
    assert a.json("sync", "--server", as_bench)["sent"] == 2 + 2  # And its leads.

    offline = b.open_lot("OLD-1", 8)
    attach_photo(b, offline)
    offline = b.finish_lot(offline)
    parked = b.open_lot("OLD-2", 8)
    assert "Upgrade this bench" in b.refuse("sync", "--server", as_bench)

    b.cli = CLI
    b.finish_lot(parked)
    caught_up = b.json("sync", "--server", as_bench)
    assert (caught_up["sent"], caught_up["received"]) == (2 + 1, 2 + 2)
    plant.sync(a, new)
    plant.assert_agree(b, new)
    assert find_lot(a, "OLD-1")["seal"] == offline["seal"]
    a.run("verify")
    assert plant.query("SELECT count(*) FROM dashboard") == [str(before + 5)]
    reader = f"{plant.server} user=dashboard password={PASSWORD}"
    sql = "SELECT verdict, rules FROM lotbench.lots WHERE lot_no IN ('NEW-1', 'OLD-1') ORDER BY 1"
    assert [row[:6] for row in plant.postgres.query(reader, sql)] == ["accept", "reject"]


def test_older_program_leaves_an_upgraded_ledger_alone(bench: Bench, released_cli: Path) -> None:
    install(bench, "bench-a")
    bench.open_lot("Since")
    (backup,) = (bench.data / "backups").iterdir()
    bench.cli = released_cli
    assert "written by a newer Lotbench" in bench.refuse("lot", "list")
    bench.run("--db", backup, "verify")


def test_older_window_that_was_left_running_is_told(bench: Bench) -> None:
    """The statement is the one with which the released program records an answer."""
    install(bench, "bench-a")
    with closing(sqlite3.connect(ledger_of(bench))) as window:
        window.execute("SELECT count(*) FROM entry").fetchall()
        lot = bench.open_lot("Since")
        with pytest.raises(sqlite3.IntegrityError, match="Close Lotbench and start it again"):
            window.execute(
                """INSERT INTO entry (lot, id, kind, unit, step, source, who, bench, at_us, offset_s)
                VALUES (?, 'x', 'answer', 1, 'appearance', 'manual', 'Inspector A', 'B', 1, 0)""",
                (lot["id"],),
            )

def test_lots_that_would_be_held_today_are_listed_once(bench: Bench, released_cli: Path) -> None:
    bench.cli = released_cli
    dead = bench.finish_lot(bench.open_lot("DEAD", 432), {40: 11})
    bench.finish_lot(bench.open_lot("ONE-SPOT", 432), {40: 6})
    wiped = bench.open_lot("WIPED", 8)
    bench.run("lot", "record", wiped["id"], bench.write("f.csv", "unit,item\n3,12"))
    bench.write("f.csv", "unit,item\n1-8,ok")
    bench.run("lot", "record", wiped["id"], "f.csv", "--replace", "x")
    bench.run("lot", "close", wiped["id"])
    inspect(bench, "TWICE", rejected=True)
    twice = inspect(bench, "TWICE")
    bench.cli = CLI

    def list_overlooked() -> list[str]:
        return [lot["id"] for lot in bench.json("lot", "overlooked")["lots"]]

    assert list_overlooked() == [dead["id"], wiped["id"], twice["id"]]
    shown = bench.json("lot", "show", dead["id"])
    assert (shown["status"], shown["holds"], shown["released_qty"]) == ("released", [], 431)
    bench.run("lot", "review", dead["id"], "--by", "Lead B")
    bench.run("lot", "dispose", wiped["id"], "--sort", 8, "--reason", "Doubt", "--by", "Lead B")
    assert list_overlooked() == [twice["id"]]
    bench.run("verify")


def test_window_lists_an_overlooked_lot(start: Start, bench: Bench, released_cli: Path) -> None:
    bench.cli = released_cli
    bench.finish_lot(bench.open_lot("DEAD", 432), {40: 11})
    bench.cli = CLI
    (overlooked,) = bench.json("lot", "overlooked")["lots"]
    window = start(*BY_HAND)
    window.find("^Overlooked$")
    assert window.find("DEAD", "list item").name == overlooked["text"]
    window.tap("DEAD", "list item")
    window.find("^431 of 432 units may go to stock")
