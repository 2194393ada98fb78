"""Opening a lot and listing lots must not slow down as the ledger grows."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from bench import Bench
from ledgers import GENERATOR, SIZES, generate_large, ledger_of, report_growth, time_command

OPEN = ("lot", "open", "--model", "GFC2004J-YPOE-JP08", "--supplier", "Supplier A")
COMMANDS = {
    "lotbench-cli lot list --limit 50": ("lot", "list", "--limit", "50"),
    "lotbench-cli lot open": (*OPEN, "--lot-no", "New", "--size", "432", "--inspector", "A"),
}


def measure(folder: Path) -> bool:
    benches = [Bench(folder / str(lots)) for lots in SIZES]
    for bench, lots in zip(benches, SIZES):
        generate_large(bench, lots)
    met = True
    for name, words in COMMANDS.items():
        rounds = [[time_command(bench, *words) for bench in benches] for _ in range(21)]
        met &= report_growth(name, *(median(times) for times in zip(*rounds)))
    timer = [GENERATOR.with_name("time-ledger"), *map(ledger_of, benches)]
    for line in subprocess.check_output(timer, env=benches[0].env, text=True).splitlines():
        small, large, name = line.split(" ", 2)
        met &= report_growth(name, int(small) / 1e6, int(large) / 1e6)
    return met


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(not measure(Path(temporary)))
