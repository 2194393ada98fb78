"""A ledger that is old, missing or new is told."""

import sqlite3
from contextlib import closing

import pytest
from bench import Bench
from desktop import Desktop
from inspector import BY_HAND, Inspector, Start, set_up
from released import install

NEW = "There was no ledger at .*{}, so a new and empty one was made"


@pytest.mark.parametrize(("lock", "words"), [("IMMEDIATE", "Upgrading"), ("EXCLUSIVE", "Checking")])
def test_slow_opening_is_told(desktop: Desktop, bench: Bench, lock: str, words: str) -> None:
    """The lock stands for a long history."""
    with closing(sqlite3.connect(install(bench, "bench-a"), isolation_level=None)) as db:
        db.execute(f"BEGIN {lock}")
        window = Inspector(desktop, bench)
        try:
            window.find(f"^{words} the ledger…")
            db.execute("ROLLBACK")
            window.find("^OPEN · ")
        finally:
            window.close()


def test_signal_during_an_upgrade_harms_nothing(desktop: Desktop, bench: Bench) -> None:
    with closing(sqlite3.connect(install(bench, "bench-a"), isolation_level=None)) as db:
        db.execute("BEGIN IMMEDIATE")
        window = Inspector(desktop, bench)
        try:
            window.find("^Upgrading the ledger…")
        finally:
            window.close()
    assert "All is well" in bench.run("verify").stdout


@pytest.mark.parametrize("by_path", [False, True])
def test_missing_ledger_points_to_its_backups(start: Start, bench: Bench, by_path: bool) -> None:
    ledger = install(bench, "bench-a")
    bench.open_lot()  # The upgrade leaves a backup.
    ledger.unlink()

    window = start(*(("--db", str(ledger)) if by_path else BY_HAND))
    window.find("(?s)is missing, but its backups are there.* restore ")
    window.process.terminate()
    assert window.process.wait() == 1
    assert not ledger.exists()


@pytest.mark.parametrize("options", [(), BY_HAND])
def test_mistyped_path_is_no_clean_history(start: Start, options: tuple[str, ...]) -> None:
    window = start("--db", "typo.db", *options)
    window.find(NEW.format("typo.db"))
    window.tap("Understood", "button")
    window.find("No lots yet")


def test_mistyped_path_is_told_until_it_holds_a_lot(start: Start, bench: Bench) -> None:
    words = "The ledger .*typo.db holds no lots at all"
    first = start("--db", "typo.db", *BY_HAND)
    first.find(NEW.format("typo.db"))
    first.close()
    told = bench.run("--db", "typo.db", "switching", "show", "--supplier", "S", "--model", "M")
    assert "typo.db holds no lots at all" in told.stderr

    second = start("--db", "typo.db", *BY_HAND)
    second.find(words)
    second.tap("Understood", "button")
    second.open_lot()
    second.close()
    third = start("--db", "typo.db", *BY_HAND)
    third.find("^F2 ", "button")
    assert not third.look(words)


@pytest.mark.parametrize(
    ("settings", "told"),
    [
        ("", False),
        ("fixture = sim", False),
        ("fixture = pi-5v", True),
        ("server = service=a", True),
    ],
)
def test_new_ledger_on_a_bench_in_service_is_told(
    start: Start, bench: Bench, settings: str, told: bool
) -> None:
    set_up(bench, f"{settings}\n")
    window = start(*BY_HAND)
    window.find("No lots yet")
    assert bool(window.look(NEW.format("ledger.sqlite3"))) == told
