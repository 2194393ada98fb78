"""Scanners, pedals and held keys."""

import time

from bench import Bench
from desktop import wait_for
from inspector import BY_HAND, Inspector, Start, set_up
from ledgers import select


def recorded(window: Inspector) -> list[str]:
    return select(window.ledger, "SELECT kind FROM entry WHERE kind != 'condition' ORDER BY rowid")


def test_scan_is_a_serial_wherever_the_focus_is(start: Start) -> None:
    window = start()
    window.open_lot()
    window.confirm("Appearance")
    window.find("F2 .*Seated", "button")
    window.press("F3")
    window.find("F2 .*Appearance", "button")
    before = recorded(window)

    # Tab visits every control that can take the focus, and comes round.
    endings = [("Return",), ("Tab",), ("Return", "Down"), ("KP_Enter",), ()]
    visited: set[str] = set()
    for number in range(10):
        window.type(f"p1 602-a{number}")
        if ending := endings[number % len(endings)]:
            window.press(*ending)
        window.find(f"· p1 602-a{number}$", "label")
        window.press("Return", "space", "Tab")
        visited |= {control.role for control in window.controls() if control.focused}
    assert {"tab", "button", "list item"} <= visited
    assert recorded(window) == before + ["serial"] * 10
    window.find("Power off", "label")
    window.find("F2 .*Appearance", "button")


def test_scan_in_forms_records_nothing(start: Start) -> None:
    window = start(*BY_HAND)
    window.press("F2")
    window.choose("^Model$", 1)
    window.type("LOT-9\n")
    wait_for(lambda: window.text("^Lot number$") == "LOT-9", window.describe)
    window.type("GFC1601A-YPOEOS\n")
    window.find("That text was not taken")
    assert window.text("^Lot number$") == "LOT-9"
    window.press("Escape")
    window.find("No lots yet")
    window.wait_for_focus()
    window.open_lot()

    window.press("F4")
    window.tap("Part placement", "list item")
    window.find("^Defect")
    # The list, a toggle, an entry and a button.
    for _ in range(6):
        window.type("SN-1\n")
        window.press("Tab")
    window.press("Escape")
    window.find("F2 .*Appearance: looks right", "button")
    assert recorded(window) == []


def test_repeated_serial_is_caught(start: Start) -> None:
    window = start(*BY_HAND)
    window.open_lot()
    window.type("SN-1\n")
    window.find("· SN-1$")
    window.finish_unit()
    window.type("sn-1\n")
    window.find("sn-1.*[Uu]nit")
    assert recorded(window).count("serial") == 1


def test_held_pedal_confirms_once(start: Start, bench: Bench) -> None:
    set_up(bench, "[keys]\nconfirm = Page_Down; F2\n")
    window = start(*BY_HAND)
    window.open_lot()
    window.desktop.run("xdotool", "keydown", "Page_Down")
    try:
        window.find("Full black: looks right", "button")
        time.sleep(1.5)  # The key repeats meanwhile.
    finally:
        window.desktop.run("xdotool", "keyup", "Page_Down")
    assert recorded(window) == ["answer"]
    window.press("Page_Down")
    window.find("Full white: looks right", "button")
