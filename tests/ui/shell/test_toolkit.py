"""The window draws with cairo, so it loads no graphics driver."""

import re
from pathlib import Path

import pytest
from bench import Bench
from inspector import BY_HAND, Start

# Mesa's drivers and loaders, NVIDIA's, and the dispatchers in front of them.
DRIVER = re.compile(r"\S*(?:_dri\.so|/lib(?:gallium|GLX|EGL|GL\.|nvidia|vulkan_))\S*")


@pytest.mark.parametrize("flags", [{}, {"GDK_DEBUG": "default-settings"}])
def test_no_driver_is_loaded(start: Start, bench: Bench, flags: dict[str, str]) -> None:
    bench.env |= flags
    window = start(*BY_HAND)
    mapped = Path(f"/proc/{window.process.pid}/maps").read_text()
    assert "libgtk-4" in mapped
    assert set(DRIVER.findall(mapped)) == set()
    assert "Unrecognized value" not in window.log.read_text()


def test_the_users_flags_still_reach_gtk(start: Start, bench: Bench) -> None:
    bench.env |= {"GDK_DEBUG": "no-such-flag"}
    assert 'Unrecognized value "no-such-flag"' in start(*BY_HAND).log.read_text()
