"""Past a limit a file is refused by name, under a cap on memory and on processor time."""

import resource
import struct
import subprocess
import zlib
from collections.abc import Callable

import pytest
from bench import CLI, Bench, Word
from sample_files import pack, sheet_members, sheet_row

MB = 1 << 20
HEADINGS = "supplier,model,lot_no,size,remark\n"
ROW = "S,GFE122032I-GPNE,7,252,"


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (200 * MB, 200 * MB))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def run_capped(bench: Bench, contents: bytes | str, *words: Word) -> tuple[int, str]:
    path = bench.home / "large"
    path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    done = subprocess.run(
        [CLI, *map(str, words), path],
        env=bench.env,
        preexec_fn=cap,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        check=False,
    )
    path.unlink()
    return done.returncode, done.stderr


def workbook(rows: str, strings: str = "") -> bytes:
    return pack(sheet_members(sheet_row(HEADINGS.strip().split(",")) + rows, strings))


def merge(*ranges: str) -> str:
    return "".join(f'<mergeCell ref="{cells}"/>' for cells in ranges)


PAST: dict[str, tuple[Callable[[], bytes | str], str]] = {
    "file": (lambda: HEADINGS + "\n" * 32 * MB, "limit of 32 MB"),
    "rows": (lambda: HEADINGS + (ROW + "\n") * 200_001, "more than 200000 rows"),
    "columns": (lambda: HEADINGS.strip() + ",x" * 252, ":1: more than 256 columns"),
    "cell": (lambda: HEADINGS + ROW + "x" * 32_769, ":2: a cell is longer than 32768 bytes"),
    "one line": (lambda: "x" * 31 * MB, ":1: a cell is longer than 32768 bytes"),
    "open quotation": (lambda: HEADINGS + '"' + (ROW + "\n") * MB, ":2: a quotation mark"),
    "name": (lambda: HEADINGS + "晶" * 200 + ROW, "longer than 200 characters"),
    "xlsx unpacked": (lambda: workbook(" " * 128 * MB), "unpacks to more than 128 MB"),
    "xlsx rows": (lambda: workbook("<row><c><v>1</v></c></row>" * 200_001), "200000 rows"),
    "xlsx columns": (lambda: workbook('<row><c r="IW2"><v>1</v></c></row>'), "256 columns"),
    "xlsx cell": (lambda: workbook(sheet_row(["x" * 20 * MB])), "longer than 32768 bytes"),
    "xlsx merges": (lambda: workbook(merge("A2:B2") * 1_000_001), "1000000 merged cells"),
    "xlsx text": (lambda: workbook("", f"<si><t>{'x' * 32000}</t></si>" * 1100), "too much text"),
}


@pytest.mark.parametrize("limit", PAST)
def test_table_past_a_limit(bench: Bench, limit: str) -> None:
    make, cause = PAST[limit]
    status, message = run_capped(bench, make(), "import", "receipts")
    assert (status, cause in message) == (1, True), message


def test_table_at_the_limits(bench: Bench) -> None:
    first = "晶" * 199 + ROW + "x" * 32_768 + "\n"
    text = HEADINGS.strip() + ",x" * 251 + "\n" + first + (ROW + "\n") * 199_999
    assert run_capped(bench, text, "import", "receipts", "--dry-run") == (0, "")


def test_many_and_vast_merged_cells(bench: Bench) -> None:
    rows = sheet_row(ROW.split(",")) + sheet_row(["", "GFE122032I-GPNE", "7", "252"]) * 49_999
    pairs = (f"{column}{row}:{column}{row + 1}" for row in range(50_000, 0, -2) for column in "BC")
    contents = workbook(rows + merge("A2:A1048576", "F1:XFD1048576", *pairs))
    assert run_capped(bench, contents, "import", "receipts", "--dry-run") == (0, "")


def test_profile(bench: Bench) -> None:
    assert "limit of 1 MB" in run_capped(bench, "#" * (MB + 1), "profile", "check")[1]
    many = "[model]\n" + "".join(f"k{n} = 1\n" for n in range(90_000))
    assert "only the first 50 problems" in run_capped(bench, many, "profile", "check")[1]


def test_findings(bench: Bench) -> None:
    command = ("lot", "record", bench.open_lot()["id"])
    for rows, cause in {
        "1,20," + "x" * 2001: "longer than 2000 characters",
        "1,4\n" * 1001: "at most 1000 entries",
        "1-32,4\n" * 7000: "more than 200000 findings",
    }.items():
        assert cause in run_capped(bench, "unit,item,note\n" + rows, *command)[1]


def png_of(side: int) -> bytes:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = chunk(b"IHDR" + struct.pack(">IIBBBBB", side, side, 1, 0, 0, 0, 0))
    dots = chunk(b"IDAT" + zlib.compress(bytes(side * (1 + (side + 7) // 8))))
    return b"\x89PNG\r\n\x1a\n" + header + dots + chunk(b"IEND")


def test_photo(bench: Bench) -> None:
    command = ("lot", "photo", "--unit", 1, bench.open_lot()["id"])
    assert run_capped(bench, png_of(100), *command) == (0, "")
    assert "64 megapixels" in run_capped(bench, png_of(8001), *command)[1]
    assert "limit of 32 MB" in run_capped(bench, png_of(100) + bytes(32 * MB), *command)[1]
