"""Verdict, switching and reports follow a standard that the program has never seen."""

from pathlib import Path

import openpyxl
import pytest
from bench import SOURCE, Bench, Json

STANDARD = Path(__file__).with_name("other-standard.ini").read_text("utf-8")


@pytest.fixture(autouse=True)
def site(bench: Bench) -> None:
    template = (SOURCE / "profiles/templates/st7066u-16x2.ini").read_text("utf-8")
    bench.write("config/lotbench/standards/medical.ini", STANDARD)
    model = template.replace("= st7066u-16x2", "= M\nstandard = medical")
    bench.write("config/lotbench/models/M.ini", model)


def inspect(bench: Bench, lot_no: str, rows: str) -> Json:
    lot = bench.open_lot(lot_no, 1000, "M")
    last = len(lot["sample"])
    path = bench.write("findings.csv", f"unit,item,x_mm,y_mm\n1-{last},ok\n{rows}")
    bench.run("lot", "record", lot["id"], path)
    return bench.json("lot", "close", lot["id"])


def plans(lot: Json) -> list[tuple[str, str, int, int]]:
    return [(name, p["severity"], p["n"], p["ac"]) for name, p in lot["plans"].items()]


def read_cells(path: Path) -> str:
    book = openpyxl.load_workbook(path)
    return "\n".join(str(cell) for sheet in book for row in sheet.values for cell in row)


def test_verdicts_and_reports(bench: Bench) -> None:
    """A lot of 1000 at level I is letter G: 32 units, Ac 2 at AQL 2.5 and Ac 7 at AQL 10."""
    lot = inspect(bench, "A1", "1-2,200\n2-8,300,2,2.001\n9,300,2,2\n9,300,1,1\n")
    assert plans(lot) == [
        ("safety", "normal", 32, 0),
        ("function", "normal", 32, 2),
        ("looks", "normal", 32, 7),
    ]
    assert (lot["verdict"], lot["counts"]) == ("accept", {"safety": 0, "function": 2, "looks": 7})
    assert inspect(bench, "A2", "32,100\n")["verdict"] == "reject"

    bench.run("report", "lot", lot["id"], "-o", "lot.xlsx")
    bench.run("report", "aql", "-o", "aql.xlsx")
    report = read_cells(bench.home / "lot.xlsx")
    for words in ("Medical display standard", "Sharp edge", "Chipped glass", "Safety", "Looks"):
        assert words in report
    assert "Crosstalk" not in report and "Major" not in report
    assert "Chipped glass" in read_cells(bench.home / "aql.xlsx")
    assert bench.json("verify")["ok"]


def test_only_the_rejected_class_is_tightened(bench: Bench) -> None:
    for lot_no in ("A1", "A2"):
        assert inspect(bench, lot_no, "1-3,200\n4,100\n")["verdict"] == "reject"
    assert plans(bench.open_lot("A3", 1000, "M")) == [
        ("safety", "normal", 32, 0),
        ("function", "tightened", 32, 1),
        ("looks", "normal", 32, 7),
    ]

    held = STANDARD.replace("level = I", "level = I\nswitching = false")
    bench.write("config/lotbench/standards/medical.ini", held)
    assert bench.open_lot("A4", 1000, "M")["plans"]["function"]["severity"] == "normal"
