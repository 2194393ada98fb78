"""Numbers that can be read in two ways."""

from bench import Bench
from inspector import BY_HAND, QUICK_PROFILE, Start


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

def test_new_limit_is_queried_in_its_dialog(start: Start) -> None:
    window = start()
    window.press("alt+4")
    window.tap("^Quick$", "list item")
    window.tap("Add limit", "button")
    window.fill("^Name$", "brightness\n18\nlux\n1,200")
    window.press("F2")
    window.find("can be read in two ways", "label")
    assert window.look("^Add a limit") and not window.look("Not saved")


def test_doubtful_limit_is_told_before_a_lot_is_opened(start: Start, bench: Bench) -> None:
    limit = "[reading glow]\ntitle = Glow\nitem = 18\nunit = lux\nmin = 1,200\n"
    bench.write("config/lotbench/models/Quick.ini", QUICK_PROFILE + limit)
    models = bench.json("profile", "list")["models"]
    window = start()
    window.press("F2")
    window.find("Open the lot", "button")
    window.choose("^Model$", models.index("Quick") + 1)
    window.find(r"\[reading glow\] min: “1,200”.*read with decimals", "label")
