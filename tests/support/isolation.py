"""What a test may know of the machine: next to nothing. Meson starts every test and benchmark as
`isolation.py HOME PROGRAM...`, which empties that home and runs the program in it."""

import os
import shutil
import signal
import sys
from collections.abc import Mapping
from datetime import datetime, timezone
from pathlib import Path

LEAKS = Path(__file__).resolve().with_name("leaks.txt")
NOWHERE = "/nonexistent"


def choose_zone(now: datetime) -> str:
    """One in which no day ends for the next two hours."""
    return "UTC0" if now.astimezone(timezone.utc).hour < 22 else "CST-8"


def make_environment(home: Path, inherited: Mapping[str, str]) -> dict[str, str]:
    """Only the tests' own LB_ variables are inherited, and Meson's for finding faults."""
    kept = {n: text for n, text in inherited.items() if n.startswith(("LB_", "MALLOC_PERTURB_"))}
    # Chosen once, so that a test and the programs that it starts agree.
    zone = kept.setdefault("LB_TZ", choose_zone(datetime.now(timezone.utc)))
    return kept | {
        "PATH": "/usr/bin:/bin:/usr/sbin:/sbin",
        "HOME": str(home),
        "XDG_CONFIG_HOME": str(home / "config"),
        "XDG_DATA_HOME": str(home / "data"),
        "XDG_CACHE_HOME": str(home / "cache"),
        "XDG_STATE_HOME": str(home / "state"),
        "LANG": "C.UTF-8",
        "TZ": zone,
        # Even the defaults lead to no chip, server or desktop of the machine's.
        "LOTBENCH_GPIO_DIR": NOWHERE,
        "PGHOST": NOWHERE,
        "PGSYSCONFDIR": NOWHERE,
        "DBUS_SESSION_BUS_ADDRESS": "disabled:",
        "GSETTINGS_BACKEND": "memory",
        "GIO_USE_VFS": "local",
        "CCACHE_DISABLE": "1",
        # Neither a failed precondition nor a sanitizer's finding may pass for a refusal.
        "G_DEBUG": "fatal-criticals",
        "G_SLICE": "always-malloc",
        "ASAN_OPTIONS": "exitcode=99",
        "UBSAN_OPTIONS": "exitcode=99:print_stacktrace=1",
        "LSAN_OPTIONS": f'print_suppressions=0:suppressions="{LEAKS}"',
        "PYTHONDONTWRITEBYTECODE": "1",
        "PYTHONPATH": str(LEAKS.parent),
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    }


def enter(home: Path) -> None:
    """Isolates this process, and so all that it starts."""
    environment = make_environment(home, os.environ)
    os.environ.clear()
    os.environ.update(environment)
    os.umask(0o022)


def restore_signals() -> None:
    """nohup, a shell's & and Python itself ignore some, and a program inherits that."""
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    for number in signal.valid_signals():
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, signal.SIG_DFL)


def main(home: Path, command: list[str]) -> None:
    if home.exists():
        shutil.rmtree(home)
    enter(home)
    home.mkdir(parents=True)
    restore_signals()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.execv(command[0], command)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
