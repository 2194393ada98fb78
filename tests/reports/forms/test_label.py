"""The carton label, as a thermal printer would draw it and a scanner read it."""

import pytest
from bench import Bench
from reading import export, pdf_pages, table, tool

LONG_NAME = "晶發科技股份有限公司 Example Display Technology Co., Ltd."


@pytest.mark.parametrize("defects, verdict", [({}, "Accepted 允收"), ({1: 12}, "Rejected 拒收")])
def test_label(bench: Bench, defects: dict[int, int], verdict: str) -> None:
    lot = bench.finish_lot(bench.open_lot("000123", supplier=LONG_NAME), defects)
    bench.run("report", "label", lot["id"], "-o", "label.pdf")
    [page] = pdf_pages(bench.home / "label.pdf")
    assert (bench.home / "label.pdf").stat().st_size < 150_000
    for words in (verdict, LONG_NAME, "GFC2004J-YPOE-JP08", "000123", "200", "Inspector A"):
        assert words.replace(" ", "") in page.replace(" ", "")
    dots = bench.home / "dots"
    tool("pdftoppm", "-r", "203", "-mono", "-singlefile", bench.home / "label.pdf", dots)
    assert tool("zbarimg", "-q", "--nodbus", f"{dots}.pbm") == f"CODE-128:{lot['report_no']}\n"


def test_open_or_void_lot_has_none(bench: Bench) -> None:
    lot = bench.open_lot()
    command = ("report", "label", lot["id"], "-o", "label.pdf")
    assert "open or void" in bench.refuse(*command)
    bench.finish_lot(lot)
    bench.run("lot", "void", lot["id"], "--reason", "Wrong size", "--by", "Lead B")
    assert "open or void" in bench.refuse(*command)
    assert not (bench.home / "label.pdf").exists()


def test_tags_of_an_open_lot(bench: Bench) -> None:
    lot = bench.open_lot("000123", 432)
    command = ("report", "tags", lot["id"], "-o", "tags.pdf")
    assert "no unit to set aside" in bench.refuse(*command)
    rows = "unit,serial,item\n1,SN1,ok\n2,SN2,6\n70,SN70,11\n"
    bench.run("lot", "record", lot["id"], bench.write("f.csv", rows))
    assert "must end in .pdf" in bench.run(*command[:-1], "tags.xlsx", status=2).stderr
    bench.run(*command)
    units = table(export(bench, "lot", lot["id"])["Units"], "Carton")
    pages = pdf_pages(bench.home / "tags.pdf")
    due = [(2, "Board cleanliness"), (70, "No display")]
    for page, (unit, why) in zip(pages, due, strict=True):
        row = units[unit - 1]
        place = "Carton {Carton}, stack {Stack}, tray {Tray}, pocket {Pocket}".format(**row)
        for words in (f"Unit 樣品 {unit}", f"SN{unit}", why, place, "000123", lot["report_no"]):
            assert words in page
    assert "283.46 x 170.08" in tool("pdfinfo", bench.home / "tags.pdf")
    assert (bench.home / "tags.pdf").stat().st_size < 200_000


def test_conceded_unit_has_no_tag(bench: Bench) -> None:
    lot = bench.finish_lot(bench.open_lot(), {1: 12, 11: 12})
    dispose = ("lot", "dispose", lot["id"], "--concession", 200, "--reason", "Needed", "--by", "B")
    command = ("report", "tags", lot["id"], "-o", "tags.pdf")
    bench.run(*dispose, "--with-units", 11)
    bench.run(*command)
    [page] = pdf_pages(bench.home / "tags.pdf")
    assert "Unit 樣品 1 " in page
    bench.run(*dispose, "--with-units", "1,11")
    assert "no unit to set aside" in bench.refuse(*command)
