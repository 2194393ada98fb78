"""Numbers that can be read in two ways."""

from bench import Bench
from inspector import BY_HAND, Start


def test_condition_is_queried_as_it_is_typed(start: Start, bench: Bench) -> None:
    bench.open_lot()
    window = start(*BY_HAND)
    window.fill("^Light for appearance", "1,200")
    window.find("can be read in two ways.*1200 if it has thousands", "label")
    window.fill("^Light for appearance", "bright")
    window.find("^Not a number", "label")


def test_new_supply_voltage_is_queried(start: Start) -> None:
    window = start()
    window.press("alt+5")
    window.fill("^Supply, V", "3,300")
    window.find("can be read in two ways", "label")
    assert not window.look("^Save", "button")
    window.fill("^Supply, V", "3.3")
    window.find("^Save", "button")
