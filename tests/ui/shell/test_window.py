"""What holds for every page."""

import pytest
from bench import Bench
from inspector import BY_HAND, Inspector, Start, set_up
from ledgers import inspect

OPERATED = ("button", "combo box", "text box", "search box", "check box", "tab", "list item")


def check_page(window: Inspector, landmark: str) -> None:
    """Every control has a name, and the page fits the smallest screen."""
    window.find(landmark)
    controls = window.controls()
    for control in controls:
        if control.role in (*OPERATED, "image") and "combo box" not in control.parents:
            assert control.name and not control.name.startswith(("Gtk", "Adw", "Lb")), control
    _, _, width, height = window.extents(controls[0])
    assert 0 < width <= 1024 and 0 < height <= 600, landmark


@pytest.mark.parametrize("language", ["en", "zh_TW"])
def test_pages_are_named_and_fit(start: Start, bench: Bench, language: str) -> None:
    inspect(bench, "R1", rejected=True)
    bench.open_lot("A" * 60, 432, supplier="S" * 150)
    set_up(bench, f"language = {language}\n")
    window = start(*BY_HAND)
    check_page(window, "°C")
    window.press("F2")
    check_page(window, "^F4")
    window.press("F4")
    check_page(window, "^X mm")
    window.press("Escape", "alt+1")
    check_page(window, "^R1")
    window.tap("^R1", "list item")
    check_page(window, "PDF")
    for page, landmark in ((3, "ppm"), (4, "^GFC1601A"), (5, "GPIO")):
        window.press(f"alt+{page}")
        check_page(window, landmark)


def test_language_is_switched_in_the_window(start: Start) -> None:
    window = start(*BY_HAND)
    window.open_lot()
    window.tap("^Settings$", "button")
    window.choose("^Language$", 2)
    window.press("F2")
    window.find("^F2 .*外觀", "button")
    window.find("^007 · Quick")


def test_damaged_ledger_is_refused_on_screen(start: Start, bench: Bench) -> None:
    damaged = bench.write("damaged.db", "not a ledger" * 100)
    window = start("--db", str(damaged))
    window.find("Lotbench cannot start")
    window.find("damaged.db")
    window.process.terminate()
    assert window.process.wait() == 1
    assert damaged.read_text() == "not a ledger" * 100
