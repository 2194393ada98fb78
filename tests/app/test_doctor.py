"""`doctor` and the log say what is wrong with a bench, and give no secret away."""

import pytest
from bench import Bench
from ledgers import inspect, ledger_of, select
from released import install


def test_sound_bench(bench: Bench) -> None:
    lot = inspect(bench, "A1")
    bench.open_lot("A2")
    before = ledger_of(bench).read_bytes()
    found = bench.json("doctor")
    ledger = found["ledger"]
    assert found["problems"] == []
    assert (ledger["lots"], ledger["open_lots"], ledger["unsent"]) == (2, 1, 1)
    assert ledger["bench"] == lot["report_no"].split("-")[1]
    assert [ledger["format"]] == select(ledger_of(bench), "PRAGMA user_version")
    assert ".daily-" in ledger["latest_backup"]
    assert any(f"Closed lot {lot['report_no']}: accept" in line for line in found["log"])
    assert ledger_of(bench).read_bytes() == before


def test_older_ledger_is_described_and_left_alone(bench: Bench) -> None:
    before = install(bench, "bench-a").read_bytes()
    ledger = bench.json("doctor")["ledger"]
    assert (ledger["format"], ledger["leads"], ledger["photos"], ledger["unsent"]) == (1, 2, 4, 1)
    assert ledger_of(bench).read_bytes() == before


@pytest.mark.parametrize(
    "name, text, cause",
    [
        ("data/lotbench/ledger.sqlite3", "Some notes. " * 100, "is damaged"),
        ("config/lotbench/settings.ini", "[bench]\norder = backwards\n", "backwards"),
        ("config/lotbench/settings.ini", "[bench]\nfixture = gone\n", "gone"),
        ("config/lotbench/settings.ini", "[bench]\nserver = service=plant\n", "No sync"),
        ("config/lotbench/settings.ini", "[report]\nlogo = gone.png\n", "gone.png"),
        ("config/lotbench/settings.ini", "[report]\ncompany = " + "A" * 999, "Shorten it"),
        ("config/lotbench/models/Broken.ini", "[model]\nname = Broken\n", "Broken.ini"),
        ("state/lotbench/lotbench.log/in-the-way", "", "cannot be written"),
    ],
)
def test_each_trouble_is_named(bench: Bench, name: str, text: str, cause: str) -> None:
    bench.open_lot()
    bench.log.unlink()
    bench.write(name, text)
    (problem,) = bench.json("doctor")["problems"]
    assert cause in problem
    assert problem in bench.run("doctor").stdout


def test_failed_backup_is_named_until_one_succeeds(bench: Bench) -> None:
    bench.open_lot()
    obstacle = ledger_of(bench).parent / "backups"
    obstacle.write_text("in the way")
    inspect(bench, "A1")
    (problem,) = bench.json("doctor")["problems"]
    assert problem.startswith("The daily backup failed at 2") and "backups" in problem
    obstacle.unlink()
    inspect(bench, "A2")
    assert bench.json("doctor")["problems"] == []


def test_failed_sync_is_named_for_its_own_ledger(bench: Bench) -> None:
    bench.open_lot()
    bench.run("backup", "copy.sqlite3")
    bench.refuse("sync", "--server", f"host={bench.home}/no-server")
    (problem,) = bench.json("doctor")["problems"]
    assert problem.startswith("The last sync failed at 2") and "no-server" in problem
    assert bench.json("--db", "copy.sqlite3", "doctor")["problems"] == []


@pytest.mark.parametrize(
    "server",
    [
        "host=/nowhere password=hunter2",
        "host=/nowhere pasword=hunter2",
        "host=/nowhere password=my hunter2",
        "host=/nowhere PASSWORD = 'a hunter2'",
        "postgresql://bench:hunter2@%2Fnowhere/plant",
        "postgresql://%2Fnowhere/plant?password=hunter2",
    ],
)
def test_no_password_or_pin_is_told(bench: Bench, server: str) -> None:
    bench.env |= {"LOTBENCH_NEW_PIN": "swordfish", "PGPASSWORD": "hunter2"}
    bench.run("lead", "set", "Lead B")
    lot = inspect(bench, "A1")
    bench.env["LOTBENCH_PIN"] = "swordfish"
    bench.refuse("lot", "review", lot["id"], "--by", "swordfish")
    bench.run("lot", "review", lot["id"], "--by", "Lead B", "--pin=swordfish", status=2)
    bench.refuse("sync", "--server", server)
    bench.write("config/lotbench/settings.ini", f"# swordfish\n[bench]\nserver = {server}\n")
    told = bench.run("doctor").stdout + bench.run("doctor", "--json").stdout + bench.log.read_text()
    assert "sync: " in told and "lot review: refused, for a reason" in told
    assert [secret for secret in ("hunter2", "swordfish", "argon2") if secret in told] == []


def test_log_does_not_grow_for_ever(bench: Bench) -> None:
    bench.write("state/lotbench/lotbench.log", "an earlier line\n" * 70000)
    lot = bench.open_lot()
    assert bench.log.stat().st_size < 1000
    log = bench.json("doctor")["log"]
    assert (len(log), log[0]) == (40, "an earlier line")
    assert log[-1].endswith(f"info: Opened lot {lot['report_no']}")
