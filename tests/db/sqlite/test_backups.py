"""Backup and restore, and writers that work at once."""

import os
import shutil
import sqlite3
from contextlib import closing

import pytest
from bench import Bench
from ledgers import attach_photo, finish, generate, inspect, ledger_of, select, start

LOTS = "SELECT lot_no FROM lot ORDER BY rowid"
REMAINS = {
    "journal": """PRAGMA journal_mode = DELETE; PRAGMA cache_size = 1; BEGIN;
        UPDATE sqlite_sequence SET seq = 0; INSERT INTO blob VALUES ('', zeroblob(500000))""",
    "wal": "UPDATE sqlite_sequence SET seq = 0",
}


def bench_code(report_no: str) -> str:
    return report_no.split("-")[1]


def test_restore_keeps_what_it_replaces(bench: Bench) -> None:
    lot = bench.open_lot("A1")
    attach_photo(bench, lot)
    bench.run("backup", "saved")
    saved = (bench.home / "saved").read_bytes()
    later = bench.open_lot("A2")
    kept = bench.json("restore", "saved")["kept"]
    assert select(ledger_of(bench), LOTS) == ["A1"]
    assert select(kept, LOTS) == ["A1", "A2"]
    assert select(ledger_of(bench), "SELECT count(*) FROM blob JOIN entry ON name = sha256") == [1]
    assert (bench.home / "saved").read_bytes() == saved
    assert bench_code(lot["report_no"]) == bench_code(later["report_no"])
    assert bench_code(bench.open_lot("A3")["report_no"]) != bench_code(later["report_no"])
    bench.run("verify")


def test_copied_ledger_takes_a_new_code(bench: Bench) -> None:
    first = bench.open_lot()
    shutil.copy(ledger_of(bench), bench.home / "copy")
    second = bench.open_lot(options=("--db", "copy"))
    assert bench_code(first["report_no"]) != bench_code(second["report_no"])


def test_restore_over_a_damaged_ledger(bench: Bench) -> None:
    generate(bench, 1)
    bench.run("backup", "saved")
    damaged = ledger_of(bench).read_bytes()[:50000]
    ledger_of(bench).write_bytes(damaged)
    assert "Restore a backup" in bench.refuse("lot", "list")
    assert (bench.home / bench.json("restore", "saved")["kept"]).read_bytes() == damaged
    assert bench.json("verify")["lots"] == 1


@pytest.mark.parametrize("ending, script", REMAINS.items())
def test_journal_of_a_lost_ledger_does_not_spoil_the_restored_one(
    bench: Bench, ending: str, script: str
) -> None:
    generate(bench, 1)
    bench.run("backup", "saved")
    inspect(bench, "A2")
    journal = bench.data / f"ledger.sqlite3-{ending}"
    with closing(sqlite3.connect(ledger_of(bench))) as db:
        db.executescript(script)
        hot = journal.read_bytes()
    ledger_of(bench).unlink()
    journal.write_bytes(hot)
    assert bench.json("restore", "saved")["kept"] is None
    assert bench.json("verify")["lots"] == 1


@pytest.mark.parametrize("length, cause", [(0, "no ledger"), (50000, "damaged")])
def test_bad_backup_is_refused(bench: Bench, length: int, cause: str) -> None:
    generate(bench, 1)
    before = ledger_of(bench).read_bytes()
    (bench.home / "bad").write_bytes(before[:length])
    assert cause in bench.refuse("restore", "bad")
    assert [path.read_bytes() for path in bench.data.iterdir()] == [before]


def test_practice_backup_cannot_replace_the_real_ledger(bench: Bench) -> None:
    generate(bench, 1)
    bench.open_lot(options=("--practice",))
    assert "cannot replace each other" in bench.refuse("restore", bench.data / "practice.sqlite3")


def test_backup_replaces_only_an_earlier_backup(bench: Bench) -> None:
    lot = bench.open_lot()
    bench.run("backup", "earlier")
    bench.finish_lot(lot)
    bench.run("backup", "later")
    bench.run("backup", "later")
    bench.run("restore", "earlier")
    notes = bench.write("notes", "x")
    for name in ("later", "notes"):
        assert "not an earlier backup" in bench.refuse("backup", name)
    assert notes.read_text() == "x"
    assert "the ledger itself" in bench.refuse("backup", ledger_of(bench))
    assert "No such file" in bench.refuse("backup", "missing/saved")


@pytest.mark.parametrize("year", [2001, 2999])
def test_seven_daily_backups_are_kept(bench: Bench, year: int) -> None:
    folder = bench.data / "backups"
    folder.mkdir(parents=True)
    old = [f"ledger.sqlite3.daily-{year}-01-0{day}" for day in range(1, 10)]
    others = ["ledger.sqlite3.before-restore-2000", "other.daily-2000-01-01", f"{old[0]}-audit"]
    others.append(".lotbench-in-use")
    for name in [*old, *others, ".lotbench-killed"]:
        (folder / name).touch()
    os.utime(folder / ".lotbench-killed", (0, 0))
    inspect(bench, "A1")
    (today,) = {path.name for path in folder.iterdir()} - {*old, *others}
    assert {path.name for path in folder.iterdir()} == {today, *old[3:], *others}
    assert bench.json("--db", folder / today, "verify")["lots"] == 1


def test_failed_daily_backup_does_not_undo_the_closing(bench: Bench) -> None:
    lot = bench.open_lot(size=8)
    (bench.data / "backups").touch()
    bench.run("lot", "record", lot["id"], bench.write("all.csv", "unit,item\n1-8,ok\n"))
    assert "backup failed" in bench.run("lot", "close", lot["id"]).stderr
    assert bench.json("verify")["lots"] == 1


def test_writers_at_once(bench: Bench) -> None:
    words = "lot open --model GFC1601A-YPOEOS --supplier S --size 8 --inspector A --lot-no".split()
    for process in [start(bench, *words, number) for number in range(6)]:
        finish(process)
    lots = bench.json("lot", "list")["lots"]
    assert len({lot["report_no"] for lot in lots}) == 6
    files = [bench.write(f"{unit}.csv", f"unit,item\n{unit},ok\n") for unit in range(1, 9)]
    writers = [start(bench, "lot", "record", lots[0]["id"], file) for file in files]
    for process in [start(bench, "backup", "saved"), *writers]:
        finish(process)
    assert bench.json("lot", "close", lots[0]["id"])["verdict"] == "accept"
    bench.run("verify")
    bench.run("--db", "saved", "verify")
