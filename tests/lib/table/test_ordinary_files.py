"""Receipts and findings give the same result however people save them."""

import datetime
import io
import re
from collections.abc import Callable
from pathlib import Path

import openpyxl
import pytest
from bench import Bench, Json
from sample_files import EXCEL_MEMBERS, FINDINGS, RECEIPTS, as_text, as_workbook, pack, split

Table = list[list[str]]

WANTED = [
    ["Gi Far", "GFC2004J-YPOE-JP08", "000123", 252, "2026-11-03"],
    ["許功蓋商會", "GFE128064E-YPOF-05", "22E1", 12500, "2026-11-24"],
]
CHINESE = dict(
    zip(
        "supplier model lot_no size received po unit serial item zone spacing_mm note".split(),
        "供應商 料號 批號 數量 進料日期 採購單號 樣本編號 序號 項目 區域 間距(mm) 備註".split(),
    )
)
WIDE = str.maketrans("0123456789.-", "０１２３４５６７８９．－")


def each(rows: Table, pattern: str, change: Callable[[str], object]) -> list[list[object]]:
    return [[change(cell) if re.fullmatch(pattern, cell) else cell for cell in row] for row in rows]


def type_cell(text: str) -> object:
    return datetime.date.fromisoformat(text) if "-" in text else float(text)


def untidy(rows: Table) -> Table:
    """A title, empty rows, stray spaces, capitals, and extra and reordered columns."""
    body = [["x", *(f" {cell}\u3000" for cell in reversed(row)), "", ""] for row in rows[1:]]
    headings = ["Checked", *(name.upper().replace("_", " ") for name in reversed(rows[0]))]
    return [["進料清單, November"], [], headings, ["", ""], *body, [], [" "]]


def in_chinese(rows: Table) -> Table:
    return [[CHINESE.get(name, name) for name in rows[0]], *rows[1:]]


FORMS: dict[str, Callable[[Table], bytes]] = {
    "utf-8 with a mark": lambda rows: as_text(rows).encode("utf-8-sig"),
    "utf-16 with tabs": lambda rows: as_text(rows, "\t").encode("utf-16"),
    "cp950 in chinese": lambda rows: as_text(in_chinese(rows)).encode("cp950"),
    "decimal commas": lambda rows: as_text(
        each(rows, r"\d\.\d+", lambda cell: cell.replace(".", ",")), ";"
    ).encode(),
    "full width": lambda rows: as_text(each(rows, r".*\d", lambda c: c.translate(WIDE))).encode(),
    "other case": lambda rows: as_text(each(rows, "ok|no|A+|GF.*", str.swapcase)).encode(),
    "untidy": lambda rows: as_text(untidy(rows)).encode(),
    "xlsx untidy": lambda rows: as_workbook(untidy(in_chinese(rows))),
    "xlsx typed": lambda rows: as_workbook(each(rows, r"[1-9]\d*|\d\.\d+|2026-.*", type_cell)),
}


def save(bench: Bench, contents: bytes | str) -> Path:
    path = bench.home / "table"
    path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    return path


def list_receipts(answer: Json) -> list[list[object]]:
    keys = ("supplier", "model", "lot_no", "size", "received")
    return [[receipt[key] for key in keys] for receipt in answer["receipts"]]


def preview(bench: Bench, contents: bytes | str, *options: str) -> list[list[object]]:
    path = save(bench, contents)
    return list_receipts(bench.json("import", "receipts", path, "--dry-run", *options))


@pytest.mark.parametrize("form", FORMS)
def test_receipts(bench: Bench, form: str) -> None:
    assert preview(bench, FORMS[form](split(RECEIPTS))) == WANTED


@pytest.mark.parametrize("form", FORMS)
def test_findings(bench: Bench, form: str) -> None:
    lot = bench.open_lot()
    bench.run("lot", "record", lot["id"], save(bench, FORMS[form](split(FINDINGS))))
    shown = bench.json("lot", "show", lot["id"])
    assert [unit["outcome"] for unit in shown["sample"]] == 6 * ["pass"] + ["fail"] + 25 * ["pass"]
    assert shown["sample"][3]["serial"] == "SN0004"
    wanted = ["φ 0.25 mm. Allowed: 1", "φ 0.15 mm. Allowed: 2", "L 2.5, W 0.04 mm. Allowed: 1 of 2"]
    for entry, words in zip(shown["trail"], [*wanted, "Ignored", "(row 17 missing)"], strict=True):
        assert words in entry["text"]


@pytest.mark.parametrize(
    ("day", "size"), [("115/11/24", '"12,500"'), ("46350", "12 500"), ("11/24/2026", "12500.00")]
)
def test_dates_and_thousands(bench: Bench, day: str, size: str) -> None:
    assert preview(bench, RECEIPTS.replace("12500,2026-11-24", f"{size},{day}")) == WANTED


def test_row_of_totals_is_no_delivery(bench: Bench) -> None:
    assert preview(bench, RECEIPTS + "合計：,,,12752,,\n") == WANTED


def test_workbook_as_excel_writes_it(bench: Bench) -> None:
    assert preview(bench, pack(EXCEL_MEMBERS)) == WANTED[:1]


def test_first_visible_sheet_is_read(bench: Bench) -> None:
    book = openpyxl.load_workbook(io.BytesIO(as_workbook(split(RECEIPTS))))
    book.create_sheet("Lists", 0).sheet_state = "hidden"
    book.active = 1
    packed = io.BytesIO()
    book.save(packed)
    assert preview(bench, packed.getvalue()) == WANTED


def test_importing_twice_adds_nothing(bench: Bench) -> None:
    for form, added in (("untidy", 2), ("xlsx typed", 0)):
        path = save(bench, FORMS[form](split(RECEIPTS)))
        assert bench.json("import", "receipts", path)["added"] == added
    assert sorted(list_receipts(bench.json("lot", "waiting")), key=str) == WANTED


def test_ambiguous_date_names_its_cell_and_its_option(bench: Bench) -> None:
    text = RECEIPTS.replace("2026-11-24", "03/04/2026")
    message = bench.refuse("import", "receipts", save(bench, text))
    assert "row 3, column received" in message and "--date-order" in message
    assert preview(bench, text, "--date-order", "dmy")[1][4] == "2026-04-03"


def test_guessed_code_page_is_told_and_can_be_overridden(bench: Bench) -> None:
    contents = RECEIPTS.replace("許功蓋商會", "供应商").encode("gbk")
    done = bench.run("import", "receipts", save(bench, contents), "--dry-run")
    assert "read as CP950" in done.stderr and "--encoding" in done.stderr
    assert preview(bench, contents, "--encoding", "GBK")[1][0] == "供应商"


BAD = {
    "row 3, column model: Unknown model “X”": RECEIPTS.replace("GFE128064E-YPOF-05", "X").encode(),
    "column size: “1.25E+04” has an exponent": RECEIPTS.replace("12500", "1.25E+04").encode(),
    "digits a spreadsheet has dropped": as_workbook(each(split(RECEIPTS), "22E1", lambda _: 1e16)),
    "the workbook is damaged": as_workbook(split(RECEIPTS))[:-200],
    "not an Excel workbook": pack({"content.xml": "<a/>"}),
    "old or locked Excel file": b"\xd0\xcf\x11\xe0" + bytes(100),
}


@pytest.mark.parametrize("cause", BAD)
def test_bad_file_imports_nothing(bench: Bench, cause: str) -> None:
    assert cause in bench.refuse("import", "receipts", save(bench, BAD[cause]))
    assert not list(bench.home.rglob("*.sqlite3"))
