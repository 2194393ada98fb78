"""Nothing stalls the bench, not even a program that holds the ledger's write lock."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from bench import Bench
from desktop import PATIENCE_S, wait_for
from inspector import BY_HAND, QUICK_PROFILE, Inspector, Start
from ledgers import inspect, select


@contextmanager
def locked(window: Inspector) -> Iterator[None]:
    with closing(sqlite3.connect(window.ledger, timeout=PATIENCE_S, isolation_level=None)) as db:
        db.execute("BEGIN IMMEDIATE")
        yield


def answers(window: Inspector) -> list[str]:
    return select(window.ledger, "SELECT step FROM entry WHERE kind = 'answer' ORDER BY seq")


def light_up(window: Inspector, pattern: str = "Full black") -> None:
    window.open_lot()
    window.confirm("Appearance")
    window.confirm("Seated")
    window.find(f"^F2 .*{pattern}", "button")


def test_answer_waits_and_the_bench_goes_on(start: Start, bench: Bench) -> None:
    two_pages = QUICK_PROFILE.replace("black; full-white", "black+full-white; checkerboard")
    bench.write("config/lotbench/models/Quick.ini", two_pages)
    window = start()
    light_up(window, "Full")
    with locked(window):
        window.press("F2")
        window.find("^Saving…")
        window.press("F2", "F2", "F3", "F4", "Right")
        window.find("Another program is writing")
        for page in ("1/2", "2/2", "1/2"):
            window.find(page, "button")
        window.find("Power ON")
        window.press("Escape")
        window.find("Power off", "label")
        window.press("alt+1")
        window.find("^007", "list item")
        window.press("alt+3")
        window.find("Acceptance rate", "button")
        window.press("alt+2")
        window.type("SN-1\n")
        window.find("still being saved")
        window.tap("Close$", "button")
        assert answers(window) == ["appearance"]
    window.confirm("Seated")
    window.find("^F2 .*Checkerboard", "button")
    assert not window.look("Saving")
    assert answers(window) == ["appearance", "full-black+full-white"]


def test_signal_ends_it_and_logs_what_was_not_saved(start: Start, bench: Bench) -> None:
    window = start()
    light_up(window)
    with locked(window):
        window.press("F2")
        window.find("^Saving…")
        window.close()
    assert answers(window) == ["appearance"]
    assert "Not recorded: answer, unit" in bench.log.read_text()
    assert "(not saved): Another program" in bench.log.read_text()


def test_closing_asks_first(start: Start, bench: Bench) -> None:
    window = start()
    light_up(window)
    with locked(window):
        window.press("F2")
        window.find("^Saving…")
        window.press("alt+F4")
        window.find("^Not saved yet")
        window.tap("Cancel$", "button")
        window.find("Power off", "label")
        window.wait_for_focus()
        window.press("alt+F4")
        window.find("^Not saved yet")
    window.confirm("Seated")
    assert answers(window) == ["appearance", "full-black"]

    window.find("^F2 .*Full white", "button")
    with locked(window):
        window.press("F2")
        window.find("^Saving…")
        window.press("alt+F4")
        window.find("^Not saved yet")
        window.wait_for_focus()
        window.press("F2", "Escape")  # The pedal's next beat must not throw the entry away.
        wait_for(lambda: not window.look("^Not saved yet"), window.describe)
        window.find("^Saving…|Another program is writing")
        window.wait_for_focus()
        window.press("alt+F4")
        window.tap("^Quit anyway$", "button")
        assert window.process.wait(PATIENCE_S) == 0
    assert answers(window) == ["appearance", "full-black"]
    assert "Not recorded: answer" in bench.log.read_text()


def test_dialog_is_busy_and_escape_still_switches_off(start: Start) -> None:
    window = start()
    light_up(window)
    window.pick_from_menu("Change the inspector")
    window.fill("^Inspector$", "Inspector B")
    with locked(window):
        window.press("F2", "F2")
        window.find("Another program is writing")
        window.press("Escape")
        window.tap("Stop waiting", "button")
        window.find("Another program keeps .* locked")
        window.press("F2")
        window.find("^Saving…")
    window.find("0 of 2 done · Inspector B")
    window.find("Power off", "label")
    assert select(window.ledger, "SELECT who FROM entry WHERE kind = 'handover'") == ["Inspector B"]


def test_signal_ends_it_under_a_busy_dialog(start: Start, bench: Bench) -> None:
    inspect(bench, "R1", rejected=True)
    window = start(*BY_HAND)
    window.tap("^R1", "list item")
    window.tap("^Review", "button")
    window.fill("^QA lead$", "Lead B")
    with locked(window):
        window.press("F2")
        window.find("^Saving…")
        window.close()
    assert select(window.ledger, "SELECT 1 FROM entry WHERE kind = 'review'") == []
    assert "Recording a decision (not saved)" in bench.log.read_text()


def test_finding_is_saved_once(start: Start) -> None:
    window = start(*BY_HAND)
    window.open_lot()
    window.press("F4")
    window.fill("^X mm", "0.2\n0.2\n")
    window.find("^Allowed")
    with locked(window):
        window.press("F2", "F2", "Escape")
        window.find("Another program is writing")
        window.find("^Allowed")
    window.find("^F2 .*Appearance: nothing more", "button")
    assert select(window.ledger, "SELECT count(*) FROM entry WHERE kind = 'finding'") == [1]
