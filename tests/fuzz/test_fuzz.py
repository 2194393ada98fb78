"""A short seeded run of libFuzzer. For a long one, set LB_FUZZ_SECONDS."""

import os
import subprocess
from pathlib import Path

from bench import BUILD, SOURCE
from sample_files import EXCEL_MEMBERS, FINDINGS, RECEIPTS

PACKAGES = ["gio-2.0", "libarchive", "cairo"]
PARSERS = [
    *("base/lb-date.c", "base/lb-decimal.c", "base/lb-measurement.c", "base/lb-text.c"),
    *("profile/lb-ini*.c", "profile/lb-limit.c", "profile/lb-model.c"),
    *("table/*.c", "checklist/*.c", "lot/*-file.c"),
]


def build_fuzzer(program: Path) -> None:
    """Only the parsers are built anew, with coverage. The rest comes from the plain build."""
    parsers = {pattern: sorted((SOURCE / "lib").glob(pattern)) for pattern in PARSERS}
    assert all(parsers.values()), parsers
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", *PACKAGES], text=True)
    folders = [SOURCE / "lib", SOURCE / "test-patterns", SOURCE / "tests/support", BUILD / "lib"]
    subprocess.run(
        [
            *("clang", "-gline-tables-only", "-D_GNU_SOURCE", "-o", program),
            *("-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"),
            "-no-pie",  # As in scripts/test.
            *(f"-I{folder}" for folder in folders),
            *(SOURCE / "tests/fuzz/fuzz-parsers.c", SOURCE / "tests/support/lb-test-rules.c"),
            *(path for paths in parsers.values() for path in paths),
            *(BUILD / "test-patterns/liblb-test-patterns.a", BUILD / "lib/liblb-lib.a"),
            *(*flags.split(), "-lcsv"),
        ],
        check=True,
    )


def write_seeds(corpus: Path) -> None:
    profiles = SOURCE / "profiles"
    custom = "[pattern own]\ntext = AB\\nC\nitems = 9\n[patterns]\nsequence = own\n"
    seeds = [
        ["01A+0098.050", "１２，５００", '0.5"', "98,05 mm"],
        ["2026-11-03T08:30", "115/11/03", "3 Nov 2026", "46329", "民國115年11月3日", "03/04/2026"],
        [path.read_text("utf-8") for path in sorted(profiles.glob("models/*.ini"))]
        + [(profiles / "templates/st7066u-16x2.ini").read_text("utf-8") + custom],
        [(profiles / "standards/cob.ini").read_text("utf-8")],
        [FINDINGS, RECEIPTS, 'unit;item;reading;value\n1;15;vop;"4,4 V"\n'],
        ["\f".join(EXCEL_MEMBERS.values())],
    ]
    corpus.mkdir()
    for target, texts in enumerate(seeds):
        for number, text in enumerate(texts):
            (corpus / f"{target}-{number}").write_bytes(bytes([target]) + text.encode())


def test_parsers_survive_mutated_input(tmp_path: Path) -> None:
    program = tmp_path / "bin" / "fuzz"
    program.parent.mkdir()
    (tmp_path / "share").symlink_to(BUILD / "share")
    build_fuzzer(program)
    write_seeds(tmp_path / "corpus")
    seconds = os.environ.get("LB_FUZZ_SECONDS")
    length = [f"-max_total_time={seconds}"] if seconds else ["-seed=1", "-runs=4000"]
    done = subprocess.run(
        [program, "corpus", "-max_len=10000", "-timeout=60", *length],
        cwd=tmp_path,
        capture_output=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr.decode(errors="replace")[-6000:]
