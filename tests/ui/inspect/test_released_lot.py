"""The window takes over where the released version left off."""

import openpyxl
from bench import Bench
from inspector import BY_HAND, Start
from released import find_lot, install


def test_open_lot_of_format_1_is_finished(start: Start, bench: Bench) -> None:
    install(bench, "bench-a")
    window = start(*BY_HAND)
    window.find("^OPEN · ")
    assert window.wait_until_ready()[0] == "Unit 2"

    while window.finish_unit():
        pass
    window.find("The lot will be released")
    window.press("F9")
    workbook = openpyxl.load_workbook(window.write_report("Export the workbook"))
    assert any("OPEN" in row for row in workbook.worksheets[0].values)
    window.close()
    assert find_lot(bench, "OPEN")["verdict"] == "accept"
    assert "All is well" in bench.run("verify").stdout
