"""Whole lots through the real window."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

import openpyxl
from bench import Bench
from inspector import BY_HAND, Start
from ledgers import select
from PIL import Image


def cells(path: Path, sheet: int) -> list[object]:
    rows = openpyxl.load_workbook(path).worksheets[sheet].iter_rows(values_only=True)
    return [value for row in rows for value in row if value is not None]


def test_accepted_lot_by_touch(start: Start, bench: Bench) -> None:
    window = start()
    window.find("Practice: the modules are simulated")
    window.open_lot()
    assert window.finish_unit(touch=True) == [
        "Appearance: looks right",
        "Seated: power on and test",
        "Full black: looks right",
        "Full white: looks right",
    ]
    window.finish_unit(touch=True)
    window.find("The lot will be released")
    window.find("Power off", "label")
    window.tap("Close the lot", "button")
    window.find("You judged 2 of 2 units rightly")

    summary = cells(window.write_report("Export the workbook"), 0)
    assert {"007", "A&B <Opto>", 2} <= set(summary)
    assert any("允收" in str(value) and "ACCEPT" in str(value).upper() for value in summary)
    assert [lot["verdict"] for lot in window.lots()] == ["accept"]
    assert not (bench.data / "ledger.sqlite3").exists()


def test_rejected_lot_stops_at_re(start: Start, bench: Bench) -> None:
    bench.env["ASAN_OPTIONS"] += ":detect_leaks=0"  # GTK's file chooser leaks.
    Image.new("RGB", (64, 48), "red").save(bench.home / "row.jpg")
    window = start()
    window.open_lot(size=200)
    window.confirm("Appearance")
    window.confirm("Seated")
    window.find("F2 .*Full black", "button")
    window.find("Power ON")
    window.press("F4")
    window.tap("Broken line", "list item")
    window.tap("its zones", "image")
    window.fill("^Note$", "=row 3")
    window.tap("^Photo", "button")
    window.choose_file("Attach a photo…", bench.home / "row.jpg")
    window.find("Photos: 1")
    window.confirm("Record: 12 Broken line")
    window.find(r"MA: 1 bad, \d/32 \(Ac 0, Re 1\)")
    window.find("Re is reached")
    window.find("Go on for the record", "button")
    window.press("F9")
    window.find(r"Set aside:\nUnit \d+ \(.*\): 12 Broken line")

    report = window.write_report("Export the workbook")
    assert any("拒收" in str(value) and "REJECT" in str(value).upper() for value in cells(report, 0))
    assert "=row 3" in cells(report, 2)
    (lot,) = window.lots()
    assert (lot["verdict"], lot["counts"]) == ("reject", {"major": 1, "minor": 0})
    assert len(select(window.ledger, "SELECT 1 FROM entry WHERE kind = 'photo'")) == 1


def test_spots_are_explained_as_they_are_typed(start: Start) -> None:
    window = start(*BY_HAND)
    window.open_lot()
    window.press("F4")
    window.fill("^X mm", "0.1\n0,1 mm")
    window.find("^Ignored")
    window.fill("^X mm", "01A+00.01000\n")
    window.find("looks like inches")
    window.tap("Inches: 0.254 mm", "button")
    window.find(r"^Allowed: 1 of 3 .*φ 0.177 mm")
    assert not window.look("nearest", "text")
    window.confirm("Record: 1 ")

    window.find("On this unit")
    window.press("F4")
    window.fill("^X mm", "0.2\n0.2\n")
    window.fill("nearest", "4.9")
    window.find("^Defect: 4.9 mm from the next")
    window.fill("nearest", "5")
    window.find("^Allowed: 2 of 3")
    window.confirm("Record: 1 ")
    window.find("2 of 3", "list item")
    window.press("F3")
    window.find("F3 .*Undo finding")
    assert window.finish_unit()[0] == "Appearance: nothing more"
    assert select(window.ledger, "SELECT count(*) FROM entry WHERE kind = 'finding'") == [2]


def test_killed_window_resumes_at_its_step(start: Start) -> None:
    window = start()
    window.open_lot()
    window.confirm("Appearance")
    window.confirm("Seated")
    window.confirm("Full black")
    unit, _, _ = window.wait_until_ready(("", ""))
    window.find("F2 .*Full white", "button")
    window.process.kill()
    window.process.wait()

    window = start()
    assert window.wait_until_ready()[:2] == (unit, "Power")
    window.find("Power off", "label")
    assert window.finish_unit() == ["Seated: power on and test", "Full white: looks right"]


def test_failed_write_is_told_and_the_step_stays(start: Start) -> None:
    window = start(*BY_HAND)
    window.open_lot()
    with closing(sqlite3.connect(window.ledger)) as db:
        db.execute(
            "CREATE TRIGGER full BEFORE INSERT ON entry BEGIN SELECT RAISE(FAIL, 'disk full'); END"
        )
        window.confirm("Appearance")
        window.find("This was not recorded.*disk full")
        db.execute("DROP TRIGGER full")
    window.tap("Close$", "button")
    assert window.finish_unit()[0] == "Appearance: looks right"


def test_fixture_error_leaves_the_unit_uninspected(start: Start, bench: Bench) -> None:
    shipped = (Path(__file__).parents[3] / "profiles/fixtures/pi-5v.ini").read_text()
    broken = bench.write("broken.ini", re.sub("(?m)^chip *=.*", "chip = no-such-chip", shipped))
    window = start("--fixture", str(broken))
    window.find("no-such-chip")
    window.tap("Close$", "button")
    window.find("No lots yet")
    window.open_lot()
    window.confirm("Appearance")
    window.confirm("Seated")
    window.find("nothing counts against the supplier")
    window.find(r"MA: 0 bad, 0/2")
    assert "no-such-chip" in window.describe()
