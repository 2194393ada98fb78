"""Ten times the rows of a receipts or findings file must cost about ten times the time."""

import resource
import sys
import tempfile
from pathlib import Path

from bench import Bench, Word
from sample_files import as_text, pack, sheet_members, sheet_row

TARGET = 14  # Ten, and room for the ledger's indexes and for noise.


def make_receipts(count: int) -> list[list[str]]:
    rows = [[f"S{n % 9}", "GFE122032I-GPNE", f"{n:07}", "1,200", "115/11/03"] for n in range(count)]
    return [["supplier", "model", "lot_no", "size", "received"], *rows]


def make_findings(count: int) -> list[list[str]]:
    """Spread over the 1250 units of the largest normal sample, each with a serial number."""
    units = [1 + n % 1250 for n in range(count)]
    rows = [[str(unit), f"SN{unit}", "1", "0,2", "0,2", "6"] for unit in units]
    return [["unit", "serial", "item", "x_mm", "y_mm", "spacing_mm"], *rows]


def count_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(kind: str, suffix: str, count: int) -> float:
    rows = make_receipts(count) if kind == "receipts" else make_findings(count)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        path = bench.write(f"table.{suffix}", as_text(rows))
        if suffix == "xlsx":
            path.write_bytes(pack(sheet_members("".join(map(sheet_row, rows)))))
        words: tuple[Word, ...] = ("import", "receipts")
        if kind == "findings":
            words = ("lot", "record", bench.open_lot(size=600_000)["id"])
        start = count_seconds()
        bench.run(*words, path)
        return count_seconds() - start


def main() -> int:
    ratios = []
    print("Processor time to read a file into the ledger, the best of two runs")
    for kind in ("receipts", "findings"):
        for suffix in ("csv", "xlsx"):
            small, large = (min(measure(kind, suffix, n) for _ in "ab") for n in (10**4, 10**5))
            ratios.append(large / small)
            print(
                f"{kind} {suffix:4}: 10,000 rows {small:.2f} s, 100,000 rows {large:.2f} s, "
                f"ratio {ratios[-1]:.1f} (target: at most {TARGET})"
            )
    return int(max(ratios) > TARGET)


if __name__ == "__main__":
    sys.exit(main())
