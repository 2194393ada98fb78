"""Ledger files for tests and benchmarks: generated ones, and a look inside."""

import shutil
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path
from typing import Any

from bench import BUILD, CLI, Bench, Json, Word
from PIL import Image

GENERATOR = BUILD / "tests" / "db" / "generate-ledger"
MAJOR = {1: 12}
SIZES = (2000, 20000)
GROWTH_TARGET = 1.5


def ledger_of(bench: Bench) -> Path:
    return bench.data / "ledger.sqlite3"


def generate(bench: Bench, lots: int, seed: int = 1) -> None:
    """Gives the bench a ledger of so many closed lots."""
    bench.data.mkdir(parents=True, exist_ok=True)
    subprocess.run([GENERATOR, ledger_of(bench), str(lots), str(seed)], env=bench.env, check=True)


def generate_large(bench: Bench, lots: int) -> None:
    """As generate(), from a copy that is kept in the build folder, since it takes a while."""
    kept = GENERATOR.with_name(f"ledger-{lots}.sqlite3")
    if kept.exists() and kept.stat().st_mtime > GENERATOR.stat().st_mtime:
        bench.data.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(kept, ledger_of(bench))
    else:
        generate(bench, lots)
        Path(shutil.copyfile(ledger_of(bench), kept.with_suffix(".new"))).replace(kept)


def select(path: Path, sql: str) -> list[Any]:
    """The first column of each row."""
    with closing(sqlite3.connect(path, timeout=60)) as db:
        return [row[0] for row in db.execute(sql)]


def tamper(path: Path, sql: str) -> None:
    """Edits a ledger as somebody who holds the file can."""
    triggers = select(path, "SELECT name FROM sqlite_schema WHERE type = 'trigger'")
    drops = "".join(f"DROP TRIGGER {name};" for name in triggers)
    with closing(sqlite3.connect(path)) as db:
        db.executescript(f"BEGIN; {drops} {sql}; COMMIT")


def inspect(bench: Bench, lot_no: str, rejected: bool = False, size: int = 8) -> Json:
    """One lot from opening to closing."""
    return bench.finish_lot(bench.open_lot(lot_no, size), MAJOR if rejected else None)


def start(bench: Bench, *words: Word) -> subprocess.Popen[str]:
    """Starts lotbench-cli and does not wait."""
    return subprocess.Popen(
        [CLI, *map(str, words)],
        cwd=bench.home,
        env=bench.env,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )


def finish(process: subprocess.Popen[str], status: int = 0) -> str:
    """Waits for what start() began, and returns its complaint."""
    _, complaint = process.communicate(timeout=120)
    assert process.returncode == status, complaint
    return complaint


def attach_photo(bench: Bench, lot: Json) -> None:
    Image.effect_noise((64, 48), 50).save(bench.home / "photo.png")
    bench.run("lot", "photo", lot["id"], "photo.png", "--unit", 1)


def time_command(bench: Bench, *words: Word) -> float:
    began = time.perf_counter()
    bench.run(*words)
    return time.perf_counter() - began


def report_growth(name: str, small: float, large: float) -> bool:
    """Prints the seconds on the two SIZES, and returns whether they meet the target."""
    print(
        f"{name}: {small * 1000:.2f} ms with {SIZES[0]:,} lots, {large * 1000:.2f} ms with "
        f"{SIZES[1]:,}: {large / small:.2f} times (target: at most {GROWTH_TARGET})"
    )
    return large <= GROWTH_TARGET * small
