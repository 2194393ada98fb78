"""The unmodified lotbench-cli and the shipped fixture files, through libgpiod and a real kernel."""

import json
import platform
import shutil
from dataclasses import dataclass
from pathlib import Path

import guest
import pytest
from bench import MODELS, Json

pytestmark = pytest.mark.skipif(
    platform.machine() != "x86_64", reason="the guest runs this build's programs, on x86-64"
)

# The wiring of docs/fixture.md, in the order of LbSignal. 99 is not wired.
DATA = "5,6,7,8,9,10,11,12"
LINES = {
    "pi-5v": f"{DATA},13,16,17,22,99,23,24,26,25,27,4,18,19,99,99,99,99",
    "pi-3v": f"{DATA},13,16,17,99,23,99,99,99,25,27,4,18,19,20,21,22,26",
}
CHARACTERS = "GFC2004J-YPOE-JP08"
TWO_CHIPS = "GFE122032I-GPNE"
KEYPAD = "GFE128064O-GPAE-03"
MODULES = {
    "GFC1601A-YPOEOS": "controller=ST7066U width=80 height=8 split_row=1",
    CHARACTERS: "controller=ST7066U width=100 height=32",
    TWO_CHIPS: "controller=SBN1661G width=122 height=32",
    "GFE128064E-YPOF-05": "controller=ST7920 width=128 height=64",
    KEYPAD: "controller=RW1065 width=128 height=64",
}
DOTS = {CHARACTERS: 100 * 32, TWO_CHIPS: 122 * 32}
SIGNALS = {"INT": 1, "TERM": 1, "SEGV": 128 + 11}


@dataclass
class Report:
    status: int
    state: dict[str, int]
    output: str
    errors: str

    def json(self) -> Json:
        answer: Json = json.loads(self.output)
        return answer

    def is_safe(self) -> bool:
        return self.state["active"] == 0 and self.state["driving"] == 0


Reports = dict[str, Report]


def fixture_of(model: str) -> str:
    return "pi-3v" if model == KEYPAD else "pi-5v"


def seat(model: str, more: str = "label=pinctrl-bcm2711") -> str:
    return f"seat {MODULES[model]} lines={LINES[fixture_of(model)]} {more}"


def rig(model: str) -> str:
    return f"--model {model} --fixture {fixture_of(model)}"


def show(model: str) -> str:
    return f"start pattern full-black --hold-ms 120000 {rig(model)}; await shows {DOTS[model]}"


def write_script() -> str:
    test = f"test {rig(CHARACTERS)}"
    old_tools = " v1." in guest.run("gpioset", "--version")
    steps = [(Path(__file__).parent / "steps.sh").read_text(), f"step no-chip {test}"]
    for model in MODULES:
        steps += [seat(model)]
        if model == KEYPAD:
            steps += [f"start test --keys {rig(model)}", f"press_keys {model}"]
        else:
            steps += [f"step {model} test {rig(model)}"]
    steps += [
        seat(KEYPAD),
        f"step wrong-supply test --model {KEYPAD} --fixture pi-5v",
        seat(CHARACTERS, "label=another"),
        f"step other-chip {test}",
        seat(CHARACTERS, "label=pinctrl-rp1 stuck_low=8"),
        f"step fault {test}",
        seat(CHARACTERS),
        f"gpioset {'--mode=signal' if old_tools else '--chip'} gpiochip0 18=1 & holder=$!",
        "await has_active_line",
        f"step held {test}",
        "kill $holder; wait $holder",
    ]
    for model in (TWO_CHIPS, CHARACTERS):
        steps += [seat(model), show(model), f"stop KILL-{model} KILL"]
        steps += [f"step after-KILL-{model} pattern full-white --hold-ms 0 {rig(model)}"]
    for signal in SIGNALS:
        steps += [seat(CHARACTERS), show(CHARACTERS)]
        steps += [f"step second {test}"] if signal == "INT" else []
        steps += [f"stop {signal} {signal}"]
    steps += ["step list fixture list"]
    return "\n".join(steps)


@pytest.fixture(scope="module", name="reports")
def boot(tmp_path_factory: pytest.TempPathFactory) -> Reports:
    assert shutil.which("qemu-system-x86_64"), "Run scripts/test, which installs QEMU"
    output, console = guest.boot(tmp_path_factory.mktemp("guest"), write_script())
    reports = {}
    for line in output.splitlines():
        name, status, state, answer, errors = line.split("\t")
        pairs = (pair.split("=") for pair in state.split())
        reports[name] = Report(int(status), {k: int(v) for k, v in pairs}, answer, errors)
    assert "list" in reports, output + console
    return reports


@pytest.mark.parametrize("model", MODELS)
def test_good_module_passes(reports: Reports, model: str) -> None:
    report = reports[model]
    assert (report.status, report.json()["outcome"]) == (0, "pass"), report
    assert report.json()["source"] == "fixture"
    assert report.state["transfers"] > 400
    assert report.state["objections"] == 0 and report.is_safe(), report


def test_fault_is_named(reports: Reports) -> None:
    report = reports["fault"]
    assert (report.status, report.json()["diagnosis"]) == (3, "DB3, pin 10, stuck low")
    assert report.is_safe()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("no-chip", "this machine has no GPIO chips"),
        ("other-chip", "Found: another"),
        ("held", "Line 18 of pinctrl-bcm2711 (POWER) is busy: “gpioset” holds it"),
        ("second", "is busy: “lotbench” holds it"),
        ("wrong-supply", "takes 2.7 to 3.3 V"),
    ],
)
def test_trouble_is_a_fixture_error(reports: Reports, name: str, words: str) -> None:
    report = reports[name]
    assert (report.status, report.json()["outcome"]) == (1, "fixture-error")
    assert words in report.errors


def test_wrong_supply_is_never_switched_on(reports: Reports) -> None:
    assert set(reports["wrong-supply"].state.values()) == {0}


def test_second_process_leaves_the_first_alone(reports: Reports) -> None:
    assert reports["second"].state["dots"] == 3200
    assert reports["second"].state["objections"] == 0


@pytest.mark.parametrize("signal", SIGNALS)
def test_signal_leaves_the_safe_state(reports: Reports, signal: str) -> None:
    assert reports[f"{signal}-before"].state["dots"] == 3200
    report = reports[signal]
    assert report.status == SIGNALS[signal]
    assert report.is_safe() and report.state["objections"] == 0, report


@pytest.mark.parametrize("model", DOTS)
def test_next_start_mends_what_a_kill_left(reports: Reports, model: str) -> None:
    assert not reports[f"KILL-{model}"].is_safe()
    report = reports[f"after-KILL-{model}"]
    assert report.status == 0 and report.is_safe() and report.state["objections"] == 0, report


def test_chip_is_listed(reports: Reports) -> None:
    assert reports["list"].json()["chips"] == [
        {"path": "/dev/gpiochip0", "label": "pinctrl-bcm2711", "lines": 28}
    ]
