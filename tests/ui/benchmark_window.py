"""The window's start, presses and memory, beside an empty libadwaita window of the same size."""

import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median, quantiles

from bench import BUILD, SOURCE, Bench
from desktop import Desktop
from inspector import set_up
from ledgers import generate_large

MODEL = "GFE128064E-YPOF-05"
Figures = dict[str, list[float]]


def probe(desktop: Desktop, bench: Bench, *words: str) -> Figures:
    figures: Figures = defaultdict(list)
    env = bench.env | desktop.env | {"GTK_A11Y": "none"}
    # Meson sets these to find faults, and they slow every allocation.
    env = {name: value for name, value in env.items() if name not in ("G_SLICE", "MALLOC_PERTURB_")}
    began = time.perf_counter()
    command = [str(BUILD / "tests" / "ui" / "window-probe"), *words]
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        for line in process.stdout:
            name, _, value = line.strip().partition(" ")
            elapsed_ms = (time.perf_counter() - began) * 1000
            figures[name].append(int(value) / 1000 if value else elapsed_ms)
    assert process.returncode == 0
    return figures


def open_lots(bench: Bench, count: int) -> None:
    """Practice lots of 80 good units. Two patterns stand for the eight, to keep the run short."""
    profile = (SOURCE / "profiles" / "models" / f"{MODEL}.ini").read_text(encoding="utf-8")
    head, _, tail = profile.partition("\nsequence = ")
    short = f"{head}\nsequence = checkerboard; big5\n{tail.partition(chr(10))[2]}"
    bench.write(f"config/lotbench/models/{MODEL}.ini", short)
    set_up(bench)
    for number in range(count):
        lot = bench.open_lot(f"A{number}", 432, MODEL, options=("--practice",))
        bench.run("--practice", "lot", "conditions", lot["id"], "--set", "temperature=23")


def report(name: str, value: float, unit: str, target: float) -> bool:
    print(f"{name}: {value:.2f} {unit} (target: at most {target})", flush=True)
    return value <= target


def measure(folder: Path, size: str, units: int) -> list[bool]:
    desktop = Desktop(size)
    try:
        bench, large = Bench(folder / size), Bench(folder / f"{size}-large")
        open_lots(bench, units // 80 + 1)
        generate_large(large, 20000)
        set_up(large, "fixture = manual\n")
        starts = ((bench, "empty"), (bench, "start"), (large, "quality"))
        runs = [[probe(desktop, *start) for start in starts] for _ in range(7)]
        work = probe(desktop, bench, "work", str(units))
    finally:
        desktop.close()
    empty, inspect, lots = (median(run[i]["drawn"][0] for run in runs) for i in range(3))
    floor = runs[-1][0]["memory"][0]
    memory, presses = work["memory"], work["press"]
    early, middle, late = (memory[units * tenths // 10 - 1] for tenths in (1, 5, 10))
    print(f"{size}: an empty window starts in {empty:.0f} ms and takes {floor:.0f} MB")
    print(f"{len(presses)} presses: median {median(presses):.1f} ms, longest {max(presses):.1f} ms")
    print(f"MB after a tenth, half and all of {units} units: {early:.1f}, {middle:.1f}, {late:.1f}")
    return [
        report("start, on an open lot", inspect / empty, "times", 2),
        report("start, on a list of 20,000 lots", lots / empty, "times", 2),
        report("press to frame, 99th percentile", quantiles(presses, n=100)[-1], "ms", 50),
        report("greatest memory", max(memory) / floor, "times", 1.5),
        report("memory at the end against half-way", late / middle, "times", 1.02),
        report("Quality page for a year", median(run[2]["quality"][0] for run in runs), "ms", 300),
    ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir=BUILD) as scratch:
        count = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
        met = measure(Path(scratch), "1024x600", count)
        met += measure(Path(scratch), "1920x1080", count // 4)
    sys.exit(not all(met))
