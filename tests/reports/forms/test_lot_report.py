"""The lot report and the nonconformance report, against figures worked out from the findings.

A lot of 432 is letter H. Z1.4 gives AQL 0.40 the plan 32, Ac 0, and AQL 0.65 the plan 80, Ac 1.
"""

import csv
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

import pytest
from bench import SOURCE, Bench, Json
from PIL import Image
from reading import (
    MAJOR_ITEMS,
    Book,
    assert_merges_are_apart,
    beside,
    columns,
    export,
    pdf_pages,
    table,
    texts,
    tool,
)

SUPPLIER = "=晶發 & <b>Sons</b>"
NOTES = ["=1+1", "<r>rich</r>", "_x0041_ 第 17 列斷線"]
FINDINGS = f"""unit,serial,item,zone,x_mm,y_mm,length_mm,width_mm,spacing_mm,reading,value,note
1,0001,15,,,,,,,vop,4.1,
1,0001,19,,,,,,,width,98.05,
2,22E1,15,,,,,,,vop,4.45,
3,,15,,,,,,,vop,3.9,
4,,1,A,0.2,0.3,,,6,,,
4,,1,A,0.15,0.15,,,6,,,
5,,3,A,,,2.5,0.04,,,,{NOTES[0]}
6,,1,A,0.05,0.05,,,,,,{NOTES[1]}
7,SN7,12,,,,,,,,,{NOTES[2]}
7,SN7,13,,,,,,,,,
8,,1,A,0.6,0.5,,,,,,
9-79,,ok,,,,,,,,,
80,,12,,,,,,,,,
"""
# By the COB standard. Unit 7 counts once, as major; unit 80 is outside the major sample.
FAILED = {1: [8], 12: [7, 80], 13: [7], 15: [2]}


@dataclass
class Rejected:
    bench: Bench
    lot: Json
    book: Book


@pytest.fixture(scope="module")
def rejected(tmp_path_factory: pytest.TempPathFactory) -> Rejected:
    bench = Bench(tmp_path_factory.mktemp("rejected"))
    bench.write(
        "config/lotbench/settings.ini",
        "[report]\ncompany = 範例電子 R&D\nlogo = logo.png\n"
        "form-number = Q&A-12\nform-revision = C\n",
    )
    Image.new("RGB", (300, 100), "blue").save(bench.config / "logo.png")
    Image.new("RGB", (400, 300), "red").save(bench.home / "photo.jpg")
    options = ("--po", "007", "--date-code", "2644", "--received", "2025-11-03")
    lot_id = bench.open_lot("000123", 432, supplier=SUPPLIER, options=options)["id"]
    bench.run("lot", "record", lot_id, bench.write("findings.csv", FINDINGS))
    bench.run("lot", "conditions", lot_id, "--set", "temperature=28")
    bench.run("lot", "photo", lot_id, "photo.jpg", "--unit", 7)
    bench.run("lot", "close", lot_id)
    bench.run(
        *("lot", "dispose", lot_id, "--return", 400, "--scrap", 32),
        *("--reason", "As agreed", "--by", "Lead B"),
    )
    bench.run("lot", "review", lot_id, "--by", "Lead B")
    bench.run("lot", "approve", lot_id, "--by", "Lead C")
    return Rejected(bench, bench.json("lot", "show", lot_id), export(bench, "lot", lot_id))


def test_head_has_typed_cells_and_identifiers_stay_text(rejected: Rejected) -> None:
    sheet = rejected.book["Summary"]
    expected = {
        "Report no.": rejected.lot["report_no"],
        "Supplier": SUPPLIER,
        "Part number": "GFC2004J-YPOE-JP08",
        "Lot number": "000123",
        "Purchase order": "007",
        "Date code": "2644",
        "Lot size": 432,
        "Received": datetime(2025, 11, 3),
        "Verdict": "Rejected",
        "Disposition": "Return 400, Scrap 32 — As agreed (Lead B)",
        "Reviewer": "Lead B",
        "Approver": "Lead C",
    }
    assert {label: beside(sheet, label) for label in expected} == expected
    assert timedelta(0) <= datetime.now() - beside(sheet, "Inspected on") < timedelta(days=2)
    assert "28 °C, OUTSIDE" in beside(sheet, "Room conditions")


def test_counts_by_class(rejected: Rejected) -> None:
    rows = table(rejected.book["Summary"], "AQL")
    assert [tuple(row.values()) for row in rows] == [
        ("Major (MA)", "Normal", 0.4, 32, 0, 1, 32, 32, 1, 1, 1 / 32, "Rejected"),
        ("Minor (MI)", "Normal", 0.65, 80, 1, 2, 80, 80, 2, 0, 2 / 80, "Rejected"),
    ]


def test_checklist(rejected: Rejected) -> None:
    rows = table(rejected.book["Summary"], "Inspected")
    assert [row["No."] for row in rows] == list(range(1, 21))
    assert rows.pop(13)["Inspected"] == "Not applicable"
    for row in rows:
        major, failed = row["No."] in MAJOR_ITEMS, FAILED.get(row["No."], [])
        looked_at = {*range(1, 33 if major else 81), *failed}
        clean = "By eye" if row["No."] in (17, 18, 19) else "Pass"
        assert columns([row], "Class", "Inspected", "Failed", "Result") == [
            ("MA" if major else "MI", len(looked_at), len(failed), "Fail" if failed else clean)
        ]
    assert rows[11]["Unit"] == "#7, #80*"


def test_readings(rejected: Rejected) -> None:
    none = (0, "Not measured", None, None, None, None)
    assert [tuple(row.values()) for row in table(rejected.book["Summary"], "Mean")] == [
        (15, "Vop (V)", "3.7–4.3 V", 0, 77, 3, 3.9, 4.15, 4.45, 1, "Fail"),
        (18, "Luminance (cd/m²)", "≥ 150 cd/m²", 0, 80, *none),
        (18, "Wavelength (nm)", "568–575 nm", 0, 80, *none),
        (17, "Uniformity (%)", "≥ 70 %", 0, 80, *none),
        (19, "Width (mm)", "≈ 98 mm", 0, 31, 1, 98.05, 98.05, 98.05, 0, "Not judged"),
        (19, "Height (mm)", "≈ 60 mm", 0, 32, *none),
        (19, "Thickness (mm)", "≤ 13.3 mm", 0, 32, *none),
    ]


def test_units(rejected: Rejected) -> None:
    rows = table(rejected.book["Units"], "Carton")
    assert [row["Unit"] for row in rows] == list(range(1, 81))
    assert [row["Serial number"] for row in rows[:3]] == ["0001", "22E1", None]
    assert len(set(columns(rows, "Carton", "Stack", "Tray", "Pocket"))) == 80
    assert [row["Sampled for"] for row in rows] == ["MA, MI"] * 32 + ["MI"] * 48
    failed = [row for row in rows if row["Result"] != "Pass"]
    assert columns(failed, "Unit", "Result", "Failed items", "Counted in", "Outside sample") == [
        (2, "Fail", "15", "MI", None),
        (7, "Fail", "12, 13", "MA", None),
        (8, "Fail", "1", "MI", None),
        (80, "Fail", "12", None, "MA"),
    ]
    assert all(abs(datetime.now() - row["Time"]) < timedelta(hours=1) for row in rows)


def test_findings(rejected: Rejected) -> None:
    rows = table(rejected.book["Findings"], "Zone")
    given = [row for row in csv.DictReader(FINDINGS.splitlines()) if row["item"] != "ok"]
    numbers = ("unit", "item", "x_mm", "y_mm", "length_mm", "width_mm", "spacing_mm", "value")
    assert columns(
        rows, "Unit", "No.", "X mm", "Y mm", "Length mm", "Width mm", "Spacing mm", "Value"
    ) == [tuple(float(row[name]) if row[name] else None for name in numbers) for row in given]
    assert [row["Result"] for row in rows] == [
        *("Pass", "Not judged", "Defect", "Pass", "Allowed", "Allowed", "Allowed", "Ignored"),
        *["Defect"] * 4,
    ]


def test_users_text_never_becomes_a_formula_or_markup(rejected: Rejected) -> None:
    notes = [row["Note"] for row in table(rejected.book["Findings"], "Zone") if row["Note"]]
    assert notes == NOTES
    cells = [cell for sheet in rejected.book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]


def test_layout_and_print_set_up(rejected: Rejected) -> None:
    book, summary = rejected.book, rejected.book["Summary"]
    assert book.sheetnames == ["Summary", "Units", "Findings", "Pictures", "Trail"]
    assert_merges_are_apart(book)
    assert summary.sheet_properties.pageSetUpPr.fitToPage
    assert summary.page_setup.fitToHeight in (None, 1)
    assert all(sheet.page_setup.paperSize == 9 for sheet in book)
    assert "Q&&A-12" in summary.oddFooter.left.text
    assert "範例電子 R&D" in texts(summary)
    assert (book["Units"].freeze_panes, book["Units"].auto_filter.ref) == ("A3", "A2:O82")
    assert [len(sheet._images) for sheet in book] == [1, 0, 0, 1, 0]
    assert "SN7\n12 Broken line" in texts(book["Pictures"])


def test_seal_is_printed(rejected: Rejected) -> None:
    assert re.fullmatch("[0-9a-f]{64}", rejected.lot["seal"])
    assert f"Seal {rejected.lot['seal']}" in texts(rejected.book["Summary"])


def test_chinese_and_both(rejected: Rejected) -> None:
    chinese = export(rejected.bench, "lot", rejected.lot["id"], language="zh_TW").worksheets[0]
    assert (beside(chinese, "批號"), beside(chinese, "批量")) == ("000123", 432)
    assert "拒收" in texts(chinese) and "Rejected" not in texts(chinese)
    both = export(rejected.bench, "lot", rejected.lot["id"], language="both").worksheets[0]
    assert beside(both, "Lot number\n批號") == "000123"
    assert "Rejected 拒收" in texts(both)


def test_pdf(rejected: Rejected) -> None:
    rejected.bench.run("report", "lot", rejected.lot["id"], "-o", "lot.PDF")
    path = rejected.bench.home / "lot.PDF"
    pages = pdf_pages(path)
    plan = "0.40 32 0 1 32 32 1 1 3.13%"
    for words in ("進料檢驗報告", SUPPLIER, plan, "Lead C", rejected.lot["seal"]):
        assert words in pages[0]
    for number, page in enumerate(pages, 1):
        assert rejected.lot["report_no"] in page and "Q&A-12" in page
        assert page.endswith(f" {number} / {len(pages)}")
    units = [page for page in pages if re.search(r"Units \d+ / \d+$", page)]
    assert len(units) > 1 and all("Carton" in page for page in units)
    assert " ".join(units).count("Inspector A") == 80
    assert "(A4)" in tool("pdfinfo", path)
    fonts = tool("pdffonts", path).splitlines()[2:]
    assert any("CJK" in font for font in fonts)
    assert all(font.split()[-5] == "yes" for font in fonts)
    assert tool("pdfimages", "-list", path).count("jpeg") == 2


def test_csv(rejected: Rejected) -> None:
    rejected.bench.run("report", "lot", rejected.lot["id"], "-o", "lot.csv", "--language", "en")
    text = (rejected.bench.home / "lot.csv").read_bytes().decode()
    assert text.startswith("\ufeff")
    rows = list(csv.DictReader(text[1:].split("\r\n")))
    assert len(rows) == 12
    assert columns(rows[2:3], "Unit", "Serial number", "Value") == [("2", "22E1\t", "4.45")]
    assert rows[6]["Note"] == "'=1+1"


def test_nonconformance_report(rejected: Rejected) -> None:
    book = export(rejected.bench, "ncr", rejected.lot["id"])
    assert_merges_are_apart(book)
    rows = table(book["Summary"], "Item")
    assert columns(rows, "Item", "Failed") == [(item, len(units)) for item, units in FAILED.items()]
    assert beside(book["Summary"], "Supplier") == SUPPLIER
    assert beside(book["Summary"], "Root cause") is None
    assert book.sheetnames == ["Summary", "Findings", "Pictures"]


def test_accepted_lot(bench: Bench) -> None:
    lot = bench.finish_lot(bench.open_lot())
    book = export(bench, "lot", lot["id"])
    assert (beside(book["Summary"], "Verdict"), beside(book["Summary"], "Approver")) == (
        "Accepted",
        None,
    )
    assert "Nothing was found." in texts(book["Findings"])
    assert not re.search("DRAFT|VOID|PRACTICE", texts(book["Summary"]))
    assert "was not rejected" in bench.refuse("report", "ncr", lot["id"], "-o", "ncr.xlsx")


def test_open_then_stopped_early_then_void(bench: Bench) -> None:
    lot_id = bench.open_lot()["id"]
    summary = export(bench, "lot", lot_id)["Summary"]
    assert "DRAFT" in summary.oddHeader.center.text
    assert columns(table(summary, "AQL"), "Examined", "Defect rate") == [(0, None)] * 2
    assert "Pass" not in [row["Result"] for row in table(summary, "Inspected")]

    bench.run("lot", "record", lot_id, bench.write("few.csv", "unit,item\n1-4,ok\n5,12\n"))
    bench.run("lot", "close", lot_id)
    book = export(bench, "lot", lot_id)
    rows = table(book["Summary"], "AQL")
    assert columns(rows, "Sample", "Examined", "Defect rate") == [(32, 5, 0.2), (20, 5, 0)]
    assert rows[1]["Result"] == "Not decided"
    assert "after 5 of 32 units" in texts(book["Summary"])
    assert [row["Result"] for row in table(book["Units"], "Carton")].count("Pass") == 4

    bench.run("lot", "void", lot_id, "--reason", "Wrong size", "--by", "Lead B")
    book = export(bench, "lot", lot_id)
    assert all("VOID" in sheet.oddHeader.center.text for sheet in book)
    assert "Lead B: Wrong size" in texts(book["Summary"])


def test_practice_is_marked_on_every_page_and_row(bench: Bench) -> None:
    lot_id = bench.open_lot(options=("--practice",))["id"]
    bench.run("--practice", "lot", "record", lot_id, bench.write("f.csv", "unit,item\n1,12\n"))
    bench.run("--practice", "lot", "close", lot_id)
    for report in (("lot", lot_id), ("aql",)):
        book = export(bench, *report, "--practice")
        assert all("PRACTICE" in sheet.oddHeader.center.text for sheet in book)
        bench.run("--practice", "report", *report, "-o", "rows.csv")
        assert "PRACTICE" in (bench.home / "rows.csv").read_text("utf-8").splitlines()[-1]
    bench.run("--practice", "report", "ncr", lot_id, "-o", "ncr.pdf")
    assert all("PRACTICE" in page for page in pdf_pages(bench.home / "ncr.pdf"))


def test_corrected_findings_stay_but_do_not_count(bench: Bench) -> None:
    lot_id = bench.open_lot()["id"]
    first = bench.write("first.csv", "unit,item,reading,value\n1,15,vop,9\n")
    bench.run("lot", "record", lot_id, first)
    second = bench.write("second.csv", "unit,item,reading,value\n1,15,vop,4\n")
    bench.run("lot", "record", lot_id, second, "--replace", "Wrong probe")
    book = export(bench, "lot", lot_id)
    rows = table(book["Findings"], "Zone")
    assert columns(rows, "Value", "Result") == [(9, "Withdrawn"), (4, "Pass")]
    assert "Wrong probe" in rows[0]["Why"]
    assert columns(table(book["Summary"], "Mean")[:1], "Greatest", "Measured") == [(4, 1)]


def test_longest_note_is_whole_in_the_pdf(bench: Bench) -> None:
    lot_id = bench.open_lot()["id"]
    bench.run("lot", "record", lot_id, bench.write("f.csv", "unit,item,note\n1,12," + "裂" * 2000))
    bench.run("lot", "close", lot_id)
    bench.run("report", "ncr", lot_id, "-o", "ncr.pdf")
    assert pdf_pages(bench.home / "ncr.pdf")[1].count("裂") == 2000


def test_standard_with_a_critical_class(bench: Bench) -> None:
    standard = (SOURCE / "profiles/standards/cob.ini").read_text("utf-8")
    critical = "[class critical]\ncode = CR\ntitle = Critical\naql = 0.065\n\n[class major]"
    standard = standard.replace("[class major]", critical)
    standard = re.sub(r"(\[item 11\].*?class = )major", r"\1critical", standard, 1, re.DOTALL)
    bench.write("config/lotbench/standards/cob.ini", standard)
    lot = bench.finish_lot(bench.open_lot(size=500), {150: 11})
    rows = table(export(bench, "lot", lot["id"])["Summary"], "AQL")
    assert columns(rows, "Class", "AQL", "Sample", "Nonconforming", "Result") == [
        ("Critical (CR)", 0.065, 200, 1, "Rejected"),
        ("Major (MA)", 0.4, 32, 0, "Accepted"),
        ("Minor (MI)", 0.65, 80, 0, "Accepted"),
    ]
    book = export(bench, "aql")
    assert beside(book["Summary"], "Critical: ppm") == 5000
    assert columns(table(book["Lots"], "Closed"), "Critical: Sample", "Minor: Ac") == [(200, 1)]
