"""The released version's ledgers still give its answers, seals and verdicts."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from bench import Bench
from ledgers import finish, ledger_of, select, start, tamper
from released import assert_same_answers, find_lot, install

VERSION = "PRAGMA user_version"
# It opens the ledger to write, and then finds nothing to do.
NO_CHANGE = ("lot", "close", "none")


def upgrade(bench: Bench, *options: str) -> None:
    assert "no lot" in bench.refuse(*options, *NO_CHANGE)


def dump(path: Path) -> list[str]:
    with closing(sqlite3.connect(path)) as db:
        return [*db.iterdump(), *map(str, db.execute(VERSION))]


@pytest.mark.parametrize("name", ["bench-a", "bench-b", "practice"])
def test_answers_hold(bench: Bench, name: str) -> None:
    path = install(bench, name)
    options = ["--practice"] if name == "practice" else []
    upgrade(bench, *options)
    assert select(path, "PRAGMA user_version") == [2]
    assert_same_answers(bench, name, *options)


def test_reading_leaves_the_older_format(bench: Bench) -> None:
    path = install(bench, "bench-b")
    before = path.read_bytes()
    assert_same_answers(bench, "bench-b")
    bench.run("backup", "saved")
    assert [one.read_bytes() for one in bench.data.iterdir()] == [before]
    assert dump(bench.home / "saved") == dump(path)


def test_upgrade_keeps_a_backup_that_restores(bench: Bench) -> None:
    path = install(bench, "bench-b")
    before = dump(path)
    for process in [start(bench, *NO_CHANGE) for _ in range(3)]:
        assert "no lot" in finish(process, 1)
    backup = min((bench.data / "backups").iterdir(), key=lambda one: select(one, VERSION))
    assert ".before-upgrade-" in backup.name and dump(backup) == before
    ledger_of(bench).unlink()
    bench.run("restore", backup)
    assert dump(backup) == before
    assert_same_answers(bench, "bench-b")


def test_no_upgrade_without_a_backup(bench: Bench) -> None:
    path = install(bench, "bench-a")
    before = path.read_bytes()
    (bench.data / "backups").touch()
    assert "needs an upgrade, which failed: Cannot create the folder" in bench.refuse(*NO_CHANGE)
    assert path.read_bytes() == before


def test_upgraded_ledger_is_laid_out_as_a_new_one(bench: Bench) -> None:
    path = install(bench, "bench-a")
    upgrade(bench)
    bench.open_lot(options=("--db", "new"))
    layout = "SELECT name || sql FROM sqlite_schema WHERE sql NOT NULL ORDER BY name"
    assert select(path, layout) == select(bench.home / "new", layout)


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE entry SET observer = 'camera' WHERE seq = 1",
        "UPDATE entry SET instrument = 'Gauge 7' WHERE seq = 1",
        "UPDATE entry SET motive = 'undo' WHERE kind = 'retest'",
        "UPDATE lot SET rules = 2 WHERE lot_no = '000123'",
        "UPDATE plan SET stage = 2 WHERE rank = 1",
        "UPDATE seal SET format = 2 WHERE seq = 1",
    ],
)
def test_old_seal_also_guards_the_new_columns(bench: Bench, sql: str) -> None:
    path = install(bench, "bench-a")
    upgrade(bench)
    tamper(path, sql)
    assert "does not match its seal" in bench.refuse("verify")


@pytest.mark.parametrize(
    "sql, complaint",
    [
        ("DELETE FROM entry WHERE seq = (SELECT max(seq) FROM entry)", "Rows were removed"),
        ("DELETE FROM lot WHERE lot_no = 'T1'", "belongs to a record that was removed"),
    ],
)
def test_upgrade_hides_no_tampering(bench: Bench, sql: str, complaint: str) -> None:
    tamper(install(bench, "bench-a"), sql)
    upgrade(bench)
    assert complaint in bench.refuse("verify")


def test_open_lots_are_finished_under_their_plans(bench: Bench) -> None:
    install(bench, "bench-a")
    before = bench.json("verify")
    lot = find_lot(bench, "OPEN")
    bench.run("lot", "record", lot["id"], bench.write("rest.csv", "unit,item\n3,ok\n"))
    assert "2 of 3" in bench.refuse("lot", "close", lot["id"])
    bench.write("rest.csv", "unit,item\n2,ok\n")
    bench.run("lot", "record", lot["id"], "rest.csv", "--replace", "Finished on paper")
    closed = bench.json("lot", "close", lot["id"])
    assert (closed["verdict"], closed["plans"]["major"]["severity"]) == ("accept", "tightened")
    assert bench.json("lot", "close", find_lot(bench, "AT-RE")["id"])["verdict"] == "reject"
    assert bench.json("verify", "--seal", before["last_seal"])["lots"] == before["lots"] + 2


def test_leads_keep_their_pins(bench: Bench) -> None:
    install(bench, "bench-a")
    sign = ("lot", "review", find_lot(bench, "UNSENT-A")["id"], "--by")
    bench.env["LOTBENCH_PIN"] = "1111"
    assert "is not a lead" in bench.refuse(*sign, "Lead D")
    assert "Wrong PIN" in bench.refuse(*sign, "Lead B")
    for name, pin in (("Lead B", "2468"), ("品保主管", "13579")):
        bench.env["LOTBENCH_PIN"] = pin
        assert bench.json(*sign, name)["trail"][-1]["by"] == name


def test_history_still_decides_the_severity(bench: Bench) -> None:
    install(bench, "bench-a")
    plans = bench.open_lot("N1", 40, "Wide", "範例光電股份有限公司")["plans"]
    assert [plan["severity"] for plan in plans.values()] == ["reduced", "normal"]
    assert "is discontinued" in bench.refuse(
        *("lot", "open", "--model", "Quick", "--supplier", "Lapsed Displays", "--lot-no", "N2"),
        *("--size", 8, "--inspector", "Inspector A"),
    )
