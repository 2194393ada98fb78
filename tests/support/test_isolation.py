"""Nothing of the machine reaches a test."""

import os
import signal
import subprocess
import sys
from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest
from bench import SOURCE, Bench
from isolation import choose_zone

HOSTILE = {
    name: "hostile"
    for name in """LOTBENCH_PIN LOTBENCH_GPIO_DIR PGHOST PGSERVICE TZ LANG LANGUAGE LC_ALL GTK_THEME
        GDK_SCALE GSK_RENDERER DISPLAY WAYLAND_DISPLAY XDG_STATE_HOME XDG_DATA_DIRS G_MESSAGES_DEBUG
        G_DEBUG PYTHONPATH PYTHONHOME PYTEST_ADDOPTS https_proxy FONTCONFIG_FILE GIT_DIR CCACHE_DIR
        ASAN_OPTIONS CFLAGS TMPDIR HOME PATH""".split()
}


def spoil_process() -> None:
    os.umask(0o077)
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])


def run_isolated(home: Path, *command: str) -> str:
    words = [sys.executable, "-I", str(SOURCE / "tests/support/isolation.py"), str(home), *command]
    env = HOSTILE | {"LB_PATIENCE_S": "7"}
    return subprocess.check_output(words, env=env, preexec_fn=spoil_process, text=True)


def test_only_the_tests_own_variables_are_inherited(tmp_path: Path) -> None:
    lines = run_isolated(tmp_path / "home", "/usr/bin/env").splitlines()
    assert [line for line in lines if line.endswith("=hostile")] == []
    assert {"LB_PATIENCE_S=7", f"HOME={tmp_path / 'home'}"} <= set(lines)


def test_umask_and_signals_are_not_inherited(tmp_path: Path) -> None:
    assert run_isolated(tmp_path / "home", "/bin/sh", "-c", "umask") == "0022\n"
    for name in ("HUP", "TERM", "PIPE"):
        with pytest.raises(subprocess.CalledProcessError) as raised:
            run_isolated(tmp_path / "home", "/bin/sh", "-c", f"kill -{name} $$")
        assert raised.value.returncode == -signal.Signals[f"SIG{name}"]


def test_the_home_starts_empty(tmp_path: Path) -> None:
    run_isolated(tmp_path / "home", "/bin/sh", "-c", 'touch "$HOME/left"')
    assert run_isolated(tmp_path / "home", "/bin/sh", "-c", 'ls -A "$HOME"') == ""


def test_no_run_meets_midnight() -> None:
    for hour in range(24):
        start = datetime(2030, 12, 31, hour, 59, tzinfo=timezone.utc)
        days = {
            subprocess.check_output(
                ["date", f"--date=@{moment.timestamp()}", "+%F"], env={"TZ": choose_zone(start)}
            )
            for moment in (start, start + timedelta(hours=2))
        }
        assert len(days) == 1, start


def test_a_bench_inherits_nothing(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    for name, text in HOSTILE.items():
        monkeypatch.setenv(name, text)
    assert "hostile" not in Bench(tmp_path).env.values()


def test_a_failed_precondition_ends_a_program_on_a_bench(bench: Bench) -> None:
    misuse = "import ctypes; ctypes.CDLL('libglib-2.0.so.0').g_strchomp(None)"
    command = [sys.executable, "-c", misuse]
    done = subprocess.run(command, env=bench.env, cwd=bench.home, capture_output=True, check=False)
    assert done.returncode in (-signal.SIGTRAP, -signal.SIGABRT)


def test_chips_are_sought_only_where_the_bench_says(bench: Bench) -> None:
    assert bench.json("fixture", "list")["chips"] == []
    stand_in = bench.write("d[e]v */gpiochip7", "")
    bench.env["LOTBENCH_GPIO_DIR"] = str(stand_in.parent)
    rig = ("--model", "GFC2004J-YPOE-JP08", "--fixture", "pi-5v")
    assert f"Cannot open the GPIO chip {stand_in}" in bench.refuse("test", *rig)
    assert "warning: The fixture: No GPIO chip is labelled" in bench.log.read_text()
