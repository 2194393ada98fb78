"""A mistyped or lost ledger is told, and never passes for a clean history."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from bench import CLI, Bench
from ledgers import inspect, ledger_of

LISTS = [("lot", "list"), ("lot", "waiting"), ("lead", "list")]
HISTORIES = [("switching", "show"), ("report", "aql", "-o", "aql.xlsx"), ("verify",)]


def lose_ledger(bench: Bench) -> Path:
    """Of a supplier on tightened. Returns its backup, which has today's name."""
    inspect(bench, "A1", rejected=True)
    inspect(bench, "A2", rejected=True)
    (backup,) = (bench.data / "backups").iterdir()
    bench.run("backup", backup)
    ledger_of(bench).unlink()
    return backup


@pytest.mark.parametrize("command", LISTS)
def test_list_of_a_mistyped_ledger_says_so(bench: Bench, command: tuple[str, ...]) -> None:
    done = bench.run("--db", "typo.db", *command)
    assert (done.stdout, done.stderr) == ("", "lotbench-cli: There is no ledger at typo.db\n")


@pytest.mark.parametrize("command", HISTORIES)
def test_history_of_a_mistyped_ledger_is_refused(bench: Bench, command: tuple[str, ...]) -> None:
    assert "no ledger at typo.db" in bench.refuse("--db", "typo.db", *command)
    assert {path.name for path in bench.home.iterdir()} <= {"state"}


def test_new_bench_claims_no_severity(bench: Bench) -> None:
    done = bench.run("switching", "show")
    assert done.stdout == "" and "There is no ledger" in done.stderr
    assert "Started a new ledger" in bench.run("lead", "set", "A", "--by", "A", status=1).stdout


@pytest.mark.parametrize("emptied", [False, True])
def test_lost_ledger_is_refused_with_the_way_back(bench: Bench, emptied: bool) -> None:
    backup = lose_ledger(bench)
    if emptied:
        ledger_of(bench).touch()
    for command in (*LISTS, *HISTORIES):
        assert f"restore '{backup}'" in bench.refuse(*command)
    bench.run("restore", backup)
    assert bench.open_lot("A3")["plans"]["major"]["severity"] == "tightened"


def test_ledger_started_in_place_of_a_lost_one_keeps_saying_so(bench: Bench) -> None:
    backup = lose_ledger(bench)
    assert inspect(bench, "A3")["history_lost"]
    assert f"Restore {backup}" in bench.run("switching", "show").stderr
    assert any("went missing" in problem for problem in bench.json("doctor")["problems"])
    shutil.move(backup, bench.home)
    assert bench.run("switching", "show").stderr == ""


def test_backups_of_a_lost_ledger_are_never_rotated_away(bench: Bench) -> None:
    backup = lose_ledger(bench)
    older = [backup.with_name(f"ledger.sqlite3.daily-2001-01-0{day}") for day in range(1, 4)]
    for path in older:
        shutil.copy(backup, path)
    kept = backup.read_bytes()
    lot = bench.open_lot("A3", 8)
    own = [backup.with_name(f"ledger.sqlite3.daily-2002-01-0{day}") for day in range(1, 10)]
    for path in own:
        bench.run("backup", path)
    bench.finish_lot(lot)
    assert [path.read_bytes() == kept for path in (backup, *older)] == [True] * 4
    (today,) = set(backup.parent.iterdir()) - {backup, *older, *own}
    assert [path.exists() for path in own] == [False] * 3 + [True] * 6
    assert [one["lot_no"] for one in bench.json("--db", today, "lot", "list")["lots"]] == ["A3"]


def test_copy_that_cannot_be_written_is_read_as_it_lies(bench: Bench) -> None:
    inspect(bench, "A1")
    folder = bench.home / "archive #1?"
    folder.mkdir()
    Path(shutil.copy(ledger_of(bench), folder / "copy")).chmod(0o444)
    powerless = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    for mode in (0o755, 0o555):
        folder.chmod(mode)
        command = [*powerless, str(CLI), "--db", str(folder / "copy"), "verify"]
        assert "Closed lots: 1" in subprocess.check_output(command, env=bench.env, text=True)
        assert [path.name for path in folder.iterdir()] == ["copy"]
    folder.chmod(0o755)
