"""The AQL report over everything, and the Quality page's figures and charts for a year."""

import os
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path
from statistics import median

from bench import BUILD, CLI, Bench
from ledgers import SIZES, generate_large, ledger_of

REPORT_SECONDS, REPORT_MB, QUALITY_MS = 5, 200, 300


def write_report(bench: Bench) -> tuple[float, float]:
    """Seconds, and the peak of memory in MB."""
    words = [str(CLI), "report", "aql", "-o", str(bench.home / "aql.xlsx")]
    quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    began = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(CLI, words, bench.env, file_actions=quiet), 0)
    assert status == 0
    return time.perf_counter() - began, usage.ru_maxrss * 1024 / 1e6


def draw_quality(bench: Bench) -> tuple[float, float]:
    """Lots, and milliseconds."""
    first_day = str(date.today() - timedelta(days=364))
    timer = [str(BUILD / "tests/reports/time-quality"), str(ledger_of(bench)), first_day]
    lots, milliseconds = subprocess.check_output(timer, env=bench.env).split()
    return float(lots), float(milliseconds)


def medians(runs: list[tuple[float, float]]) -> tuple[float, float]:
    return median(run[0] for run in runs), median(run[1] for run in runs)


def measure(folder: Path) -> bool:
    times = []
    met = True
    for size in SIZES:
        bench = Bench(folder / str(size))
        generate_large(bench, size)
        seconds, megabytes = medians([write_report(bench) for _ in range(5)])
        lots, milliseconds = medians([draw_quality(bench) for _ in range(9)])
        print(
            f"AQL report of {size:,} lots: {seconds:.2f} s, {megabytes:.0f} MB "
            f"(target: under {REPORT_SECONDS} s and {REPORT_MB} MB)\n"
            f"Quality figures and charts for a year, {lots:,.0f} of {size:,} lots: "
            f"{milliseconds:.0f} ms (target: at most {QUALITY_MS} ms)"
        )
        met &= seconds < REPORT_SECONDS and megabytes < REPORT_MB and milliseconds <= QUALITY_MS
        times.append(seconds)
    growth, data = times[1] / times[0], SIZES[1] / SIZES[0]
    print(f"AQL report: {growth:.1f} times as long (target: at most {data:.0f}, as the data)")
    return met and growth <= data


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(not measure(Path(temporary)))
