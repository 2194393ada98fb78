"""The click after a choice from a drop-down, on a screen so small that the form scrolls."""

import time
from collections.abc import Iterator

import pytest
from desktop import Desktop, wait_for
from inspector import BY_HAND, Start


@pytest.fixture(scope="module")
def desktop() -> Iterator[Desktop]:
    screen = Desktop("800x480")
    yield screen
    screen.close()


@pytest.mark.parametrize("by_key", [False, True])
def test_click_after_a_choice_reaches_its_field(start: Start, by_key: bool) -> None:
    window = start(*BY_HAND)
    window.press("F2")
    window.fill("^Lot number$", "007\n200\nGi Far\n")
    inspector = window.find("^Inspector$", "text")
    place = window.extents(inspector)
    if by_key:
        window.choose("^Model$", 5)
    else:
        window.tap("^Model$", "combo box")
        wait_for(window.is_choosing, window.describe)
        time.sleep(0.3)  # Until the list is drawn.
        # A row of the list, which lies over the form.
        window.desktop.run("xdotool", "mousemove_relative", 0, 83, "sleep", "0.1", "click", 1)
        wait_for(lambda: not window.is_choosing(), window.describe)
    window.find("^MA: ")
    time.sleep(0.5)  # The form would scroll meanwhile.
    assert window.extents(inspector) == place
    window.fill("^Inspector$", "Inspector A")
    wait_for(lambda: window.text("^Inspector$") == "Inspector A", window.describe)
    assert window.text("^Lot number$") == "007"
