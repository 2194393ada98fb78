"""A clock that has gone back is told, and hides no lot from a period's report."""

from pathlib import Path

from bench import Bench
from ledgers import inspect

# It cannot be loaded ahead of the sanitizers.
FAKETIME = next(Path("/usr/lib").glob("*/faketime/libfaketime.so.1"))


def set_clock(bench: Bench, moment: str) -> None:
    bench.env |= {"LD_PRELOAD": str(FAKETIME), "FAKETIME": f"@{moment}"}


def list_day(bench: Bench, day: str) -> list[str]:
    bench.run("report", "aql", "--from", day, "--to", day, "--language", "en", "-o", "aql.csv")
    text = (bench.home / "aql.csv").read_text("utf-8")
    return [lot_no for lot_no in ("FIRST", "SECOND", "THIRD") if lot_no in text]


def test_lot_is_filed_under_the_day_that_the_ledger_had_reached(bench: Bench) -> None:
    set_clock(bench, "2026-11-03 16:00:00")
    inspect(bench, "FIRST")
    set_clock(bench, "2023-01-01 00:00:30")
    lot = inspect(bench, "SECOND", rejected=True)
    assert "it was 2026-11-03 or later" in lot["trail"][-1]["text"]
    warning = bench.run("lot", "review", lot["id"], "--by", "Lead B").stderr
    assert "says 2023-01-01" in warning and "recorded at 2026-11-03 16:00" in warning
    assert bench.json("doctor")["problems"] == [warning.removeprefix("lotbench-cli: ").strip()]
    set_clock(bench, "2026-11-04 08:00:00")
    assert "clock" not in inspect(bench, "THIRD")["trail"][-1]["text"]
    assert list_day(bench, "2026-11-03") == ["FIRST", "SECOND"]
    bench.run("verify")


def test_clock_that_was_ahead_is_got_over(bench: Bench) -> None:
    set_clock(bench, "2036-11-03 16:00:00")
    bench.open_lot("FIRST")
    set_clock(bench, "2026-11-03 16:00:00")
    assert "clock accept" in bench.json("doctor")["problems"][0]
    bench.run("clock", "accept")
    inspect(bench, "SECOND")
    assert list_day(bench, "2026-11-03") == ["SECOND"]
