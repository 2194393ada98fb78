"""From the warehouse's list to the lead's decisions."""

import socket
import sqlite3
from contextlib import closing

from bench import Bench
from desktop import wait_for
from inspector import BY_HAND, Start, set_up
from ledgers import MAJOR, inspect, select
from postgres import run_postgres


def test_import_then_open_park_and_hand_over(start: Start, bench: Bench) -> None:
    receipts = bench.home / "receipts.csv"
    rows = "供應商,料號,批號,數量,進料日期\n晶發,Quick,000123,8,115/11/03\n晶發,Quick,000124,8,115/11/04\n"
    receipts.write_bytes(rows.encode("cp950"))
    window = start(*BY_HAND)
    window.tap("Import receipts", "button")
    window.choose_file("Import receipts…", receipts)
    window.find("晶發 · 8 pcs · 2026-11-03")
    window.find("New: 2")
    window.wait_for_focus()
    window.press("F2")

    window.find("^Waiting$")
    window.wait_for_focus()
    window.type("000123\n")
    wait_for(lambda: not window.look("000124"), window.describe)
    window.tap("000123", "list item")
    window.fill("^Inspector$", "Inspector A")
    window.press("F2")
    window.skip_conditions()

    window.pick_from_menu("Change the inspector")
    window.fill("^Inspector$", "Inspector B")
    window.press("F2")
    window.find("0 of 8 done · Inspector B")
    window.pick_from_menu("Park this lot")
    window.tap("000123", "list item")
    window.find("0 of 8 done · Inspector B")


def test_replacement_and_retest_keep_their_reasons(start: Start, bench: Bench) -> None:
    window = start(*BY_HAND)
    window.open_lot(size=200)
    place = window.find("^Carton").name
    window.pick_from_menu("Replace a missing unit")
    window.fill("^Reason$", "Dropped")
    window.press("F2")
    window.find("F2 .*Appearance", "button")
    assert window.find("^Carton").name != place
    window.wait_for_focus()
    window.confirm("Appearance")
    window.find("F2 .*Full black", "button")
    window.press("F5")
    window.fill("^Reason$", "Cleaned")
    window.press("F2")
    window.find("F2 .*Appearance", "button")
    sql = "SELECT text FROM entry WHERE kind IN ('replacement', 'retest') ORDER BY rowid"
    assert select(window.ledger, sql) == ["Dropped", "Cleaned"]


def test_disposition_takes_the_leads_pin(start: Start, bench: Bench) -> None:
    inspect(bench, "R1", rejected=True)
    bench.env["LOTBENCH_NEW_PIN"] = "271828"
    bench.run("lead", "set", "Lead B")
    window = start(*BY_HAND)
    window.tap("^R1", "list item")
    window.tap("^Disposition", "button")
    window.fill("^Return", "7")
    window.fill("^Reason$", "Broken lines")
    window.fill("^PIN$", "271828")
    window.press("F2")
    window.find("add up to 7, but the lot has 8", "label")
    window.fill("^Scrap", "1")
    window.fill("^PIN$", "000000")
    window.press("F2")
    window.find("Wrong PIN for Lead B", "label")
    window.fill("^PIN$", "271828")
    window.press("F2")
    window.find("Disposition: .*Broken lines", "list item")
    assert [lot["verdict"] for lot in window.lots()] == ["reject"]
    assert window.write_report("Nonconformance report").stat().st_size > 0


def test_quality_page_and_switching(start: Start, bench: Bench) -> None:
    for number, rejected in enumerate([True, False, False, True]):
        inspect(bench, f"A{number}", rejected)
    window = start(*BY_HAND)
    window.press("alt+3")
    window.find("Acceptance rate 50.0 %", "button")
    window.find("Nonconforming 62500 ppm", "button")  # 2 of 32 units
    assert window.write_report("Export the AQL report").suffix == ".xlsx"
    window.tap("^Switching$", "tab")
    window.find("Tightened: lots A0 and A3 were rejected")
    window.tap("^Plan explorer$", "tab")
    window.find("32 units, Ac 0")
    window.tap("^Overview$", "tab")
    window.tap("Acceptance rate", "button")
    window.find("^A3", "list item")


def test_sync_runs_behind_the_operator(start: Start, bench: Bench) -> None:
    other = Bench(bench.home / "other")
    with run_postgres() as postgres:
        server = postgres.create_database()
        other.finish_lot(other.open_lot("THEIRS", 8), MAJOR)
        other.run("sync", "--server", server)
        set_up(bench, f"server = {server}\n")
        window = start(*BY_HAND)
        window.find("^THEIRS", "list item")
        window.find(r"^Synced \d\d:\d\d\nWaiting: 0", "button")

        postgres.crash()
        window.open_lot()
        window.finish_unit()
        window.finish_unit()
        window.press("F9")
        window.find("^⚠ Sync failed\nWaiting: 1", "button")
        wait_for(lambda: "The sync failed" in bench.log.read_text(), bench.log.read_text)
        postgres.start()
        window.tap("Sync failed", "button")
        window.find(r"(?s)server.*The last sync that worked was at \d{4}-", "label")
        window.tap("Close$", "button")
        window.find("^Synced .*\nWaiting: 0", "button")
        assert postgres.query(server, "SELECT count(*) FROM lotbench.lots") == ["2"]


def test_report_setting_that_cannot_be_printed_is_told(start: Start, bench: Bench) -> None:
    set_up(bench, "[report]\ncompany = A\vB\nform-number = R&G-012\n")
    inspect(bench, "A1", False)
    window = start(*BY_HAND)
    window.press("alt+3")
    window.tap("Export the AQL report", "button")
    window.find(r"\[report\] company: it holds the control character U\+000B", "label")


def test_sync_that_is_old_or_never_worked_is_told(start: Start, bench: Bench) -> None:
    """The server takes the call and says nothing, so there is no failure to tell."""
    inspect(bench, "A1")
    with socket.create_server(("127.0.0.1", 0)) as silent:
        server = f"host=127.0.0.1 port={silent.getsockname()[1]} connect_timeout=0"
        set_up(bench, f"server = {server}\n")
        window = start(*BY_HAND)
        window.tap("^⚠ Never synced\nWaiting: 1", "button")
        window.find("This bench has never synced")
        window.tap("Close$", "button")

        with closing(sqlite3.connect(window.ledger, timeout=60)) as db, db:
            db.execute("UPDATE sync_mark SET at_us = 1767268800000000, offset_s = 0")
        window.tap("^⚠ Sync overdue", "button")
        window.find("The last sync that worked was at 2026-01-01 12:00")

def test_late_enter_after_a_scan_presses_nothing(start: Start) -> None:
    window = start(*BY_HAND)
    window.tap("^Settings", "button")
    window.find("^Language")
    window.wait_for_focus()
    window.press("Escape")
    wait_for(lambda: not window.look("^Language"), window.describe)
    window.wait_for_focus()
    window.type("000123\n")
    wait_for(lambda: not window.look("No lots yet"), window.describe)
    window.press("Return", "alt+3")
    window.find("Acceptance rate", "button")
    assert not window.look("^Language")
