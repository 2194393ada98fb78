import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import isolation
import pytest
from bench import Bench
from desktop import Desktop
from inspector import Inspector, Start, set_up


def pytest_configure(config: pytest.Config) -> None:
    """Meson has isolated the tests already, but pytest may also be run by hand."""
    # A socket's path must be short, and a server that runs as another user must reach its folder.
    tempfile.tempdir = "/tmp"
    home = tempfile.TemporaryDirectory(prefix="lotbench-home-")
    config.add_cleanup(home.cleanup)
    isolation.enter(Path(home.name))
    time.tzset()


@pytest.fixture
def bench(tmp_path: Path) -> Bench:
    return Bench(tmp_path / "bench")


@pytest.fixture(scope="session")
def desktop() -> Iterator[Desktop]:
    screen = Desktop()
    yield screen
    screen.close()


@pytest.fixture
def start(desktop: Desktop, bench: Bench) -> Iterator[Start]:
    """Opens the window, with these options."""
    windows: list[Inspector] = []

    def open_window(*options: str) -> Inspector:
        windows.append(Inspector(desktop, bench, *options))
        windows[-1].wait_until_started()
        return windows[-1]

    set_up(bench)
    yield open_window
    for window in windows:
        window.close()
