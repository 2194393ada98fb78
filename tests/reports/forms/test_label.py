"""The carton label, as a thermal printer would draw it and a scanner read it."""

import pytest
from bench import Bench
from reading import pdf_pages, tool

LONG_NAME = "晶發科技股份有限公司 Example Display Technology Co., Ltd."


@pytest.mark.parametrize("defects, verdict", [({}, "Accepted 允收"), ({1: 12}, "Rejected 拒收")])
def test_label(bench: Bench, defects: dict[int, int], verdict: str) -> None:
    lot = bench.finish_lot(bench.open_lot("000123", supplier=LONG_NAME), defects)
    bench.run("report", "label", lot["id"], "-o", "label.pdf")
    [page] = pdf_pages(bench.home / "label.pdf")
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
