"""A merged cell gives its value to the rows that it covers, or is refused with the cause."""

import io
from collections.abc import Sequence
from pathlib import Path

import openpyxl
import pytest
from bench import Bench
from sample_files import as_workbook, pack, sheet_members, sheet_row

MODEL = "GFC2004J-YPOE-JP08"
HEADINGS = ["supplier", "model", "lot_no", "size", "received", "po", "remark"]
FIRST: list[object] = ["Gi Far", MODEL, "L1", 252, "2026-11-03", "PO-88"]
SECOND: list[object] = ["Acme", MODEL, "L2", 100, "2026-11-04", "PO-89"]
SPOTS = ["unit", "item", "zone", "x_mm", "y_mm", "spacing_mm", "note"]

Rows = Sequence[Sequence[object]]


def merged(bench: Bench, rows: Rows, ranges: str) -> Path:
    """As in Excel, only the first cell of each range keeps its value."""
    book = openpyxl.load_workbook(io.BytesIO(as_workbook(rows)))
    for cells in ranges.split():
        book.active.merge_cells(cells)
    book.save(bench.home / "table.xlsx")
    return bench.home / "table.xlsx"


def by_hand(bench: Bench, rows: Rows, ranges: str) -> Path:
    """Each cell keeps its value, as in LibreOffice, and the ranges are not checked."""
    members = sheet_members("".join(sheet_row(map(str, row)) for row in rows))
    merges = "".join(f'<mergeCell ref="{cells}"/>' for cells in ranges.split())
    name = "xl/worksheets/sheet1.xml"
    members[name] = members[name].replace("</sheetData>", f"</sheetData><m>{merges}</m>")
    (bench.home / "table.xlsx").write_bytes(pack(members))
    return bench.home / "table.xlsx"


def preview(bench: Bench, path: Path) -> list[list[object]]:
    receipts = bench.json("import", "receipts", path, "--dry-run")["receipts"]
    return [[receipt[key] for key in HEADINGS[:6]] for receipt in receipts]


def test_value_holds_in_each_row_and_no_further(bench: Bench) -> None:
    rows: Rows = [HEADINGS, FIRST, SECOND, SECOND[:2] + ["L3", 7]]
    wanted = [FIRST, FIRST[:2] + SECOND[2:4] + FIRST[4:], SECOND[:2] + ["L3", 7, None, None]]
    for save in (merged, by_hand):
        assert preview(bench, save(bench, rows, "F2:F3 A2:A3 E2:E3")) == wanted


def test_titles_tall_rows_and_totals(bench: Bench) -> None:
    rows: Rows = [
        ["進料清單"],
        [],
        HEADINGS,
        [],
        FIRST,
        6 * [""] + ["a second line of remarks"],
        ["", "Subtotal", "", 252],
        SECOND,
        ["Total", "", "", 352],
    ]
    tall = " ".join(f"{column}3:{column}4 {column}5:{column}6" for column in "BCDEF")
    path = merged(bench, rows, f"A1:G2 A3:A4 A5:A7 {tall} B7:C7 F8:G8 A9:C9")
    assert preview(bench, path) == [FIRST, SECOND]


@pytest.mark.parametrize(
    "ranges, cause",
    [
        ("D2:D3", "row 3, column size: The quantity is merged with the row above"),
        ("C2:D2", "row 2, column size: The cell is merged with the one to its left"),
        ("E2:F3", "row 2, column po: The cell is merged with the one to its left"),
        ("A2:A3 A3:B3", "two merged cells overlap"),
        ("A3:A2", "damaged"),
        ("A:A", "damaged"),
    ],
)
def test_receipts_that_are_refused(bench: Bench, ranges: str, cause: str) -> None:
    path = by_hand(bench, [HEADINGS, FIRST, SECOND], ranges)
    assert cause in bench.refuse("import", "receipts", path)


def test_value_under_the_rest_of_a_merged_heading(bench: Bench) -> None:
    path = merged(bench, [HEADINGS, FIRST, SECOND[:5] + ["", "PO-89"]], "F1:G1")
    assert ":3: the heading po is merged" in bench.refuse("import", "receipts", path)


def test_findings(bench: Bench) -> None:
    """A spot of 0.3 mm is a defect in zone A, where a row without a zone would fall."""
    rows: Rows = [SPOTS, [1, 1, "B", 0.3, 0.3, 9], ["", "", "", 0.29, 0.29, 9], [2, "ok"]]
    lot = bench.open_lot()
    bench.run("lot", "record", lot["id"], merged(bench, rows, "A2:A3 B2:B3 C2:C3 B4:G4"))
    shown = bench.json("lot", "show", lot["id"])
    assert [unit["outcome"] for unit in shown["sample"][:2]] == ["pass", "pass"]
    assert sum("φ" in entry["text"] for entry in shown["trail"]) == 2


@pytest.mark.parametrize(
    "ranges, cause",
    [
        ("A2:A3 B2:B3 C2:C3 D2:D3 E2:E3", ":3: The finding is merged with the row above"),
        ("D2:E2", ":2: y_mm: The cell is merged with the one to its left"),
    ],
)
def test_findings_that_are_refused(bench: Bench, ranges: str, cause: str) -> None:
    rows: Rows = [SPOTS, [1, 1, "A", 0.2, 0.2], [1, 1, "A", 0.2, 0.2, "", "see the photo"]]
    path = merged(bench, rows, ranges)
    assert cause in bench.refuse("lot", "record", bench.open_lot()["id"], path)
