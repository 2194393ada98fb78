"""The commands that drive a module: test, pattern and fixture."""

import re
from pathlib import Path

import pytest
from bench import MODELS, SOURCE, Bench, Word
from PIL import Image

CHARACTERS = "GFC2004J-YPOE-JP08"
KEYPAD = "GFE128064O-GPAE-03"
BUS = {"POWER", "RS", "RW", "E", *(f"DB{n}" for n in range(8))}

# From the datasheets: the glass in dots, the pins of RS and DB0, and the lines beyond the bus.
FACTS = {
    "GFC1601A-YPOEOS": ((80, 8), 4, 7, {"BACKLIGHT"}),
    CHARACTERS: ((100, 32), 4, 7, {"BACKLIGHT"}),
    "GFE122032I-GPNE": ((122, 32), 4, 10, {"CS1", "CS2", "RST"}),
    "GFE128064E-YPOF-05": ((128, 64), 4, 7, {"BACKLIGHT"}),
    KEYPAD: ((128, 64), 3, 7, {"CS", "RST", "BACKLIGHT"}),
}

Dots = set[tuple[int, int]]


def on(model: Word = CHARACTERS, fixture: Word = "sim") -> tuple[Word, ...]:
    return ("--model", model, "--fixture", fixture)


def show(bench: Bench, *words: Word) -> Dots:
    bench.run("pattern", *words, "--png", "glass.png")
    image = Image.open(bench.home / "glass.png").convert("L")
    return {(i % image.width, i // image.width) for i, v in enumerate(image.getdata()) if v < 128}


def read_trace(path: Path) -> list[tuple[int, dict[str, str]]]:
    """The time and all the levels after each change."""
    head, body = path.read_text().split("$enddefinitions $end")
    assert "$timescale 1ns $end" in head
    names = dict(re.findall(r"\$var wire 1 (\S) (\S+) \$end", head))
    states: list[tuple[int, dict[str, str]]] = []
    for word in body.split():
        if word.startswith("#"):
            assert not states or int(word[1:]) > states[-1][0]
            states.append((int(word[1:]), dict(states[-1][1]) if states else {}))
        else:
            states[-1][1][names[word[1:]]] = word[0]
    return states


@pytest.mark.parametrize("model", MODELS)
def test_outcomes(bench: Bench, model: str) -> None:
    _, rs, db0, _ = FACTS[model]
    good = bench.json("test", *on(model), "--fault", "slow-clock", "--fault", "missing-row:3")
    assert (good["outcome"], good["source"], good["objections"]) == ("pass", "simulator", 0)
    assert good["bus_time_us"] > 10_000
    for fault, diagnosis, item in [
        ("db-stuck-low:3", f"DB3, pin {db0 + 3}, stuck low", 16),
        ("rs-open", f"RS, pin {rs}, open", 16),
        ("dead", "The controller does not answer", 11),
        ("busy-stuck", "The busy flag", 10),
    ]:
        bad = bench.json("test", *on(model), "--fault", fault, status=3)
        assert (bad["outcome"], bad["item"]) == ("fail", item)
        assert bad["diagnosis"].startswith(diagnosis)


@pytest.mark.parametrize("model", MODELS)
def test_png_and_trace(bench: Bench, model: str) -> None:
    (width, height), _, _, lines = FACTS[model]
    faults = ("--fault", "missing-row:2", "--fault", f"missing-column:{width - 1}")
    dots = show(bench, "full-black", *on(model), *faults, "--vcd", "pins.vcd")
    assert Image.open(bench.home / "glass.png").size == (width, height)
    assert dots == {(x, y) for x in range(width - 1) for y in range(height) if y != 2}
    assert show(bench, "full-white", *on(model)) == set()

    states = [levels for _, levels in read_trace(bench.home / "pins.vcd")]
    assert set(states[0]) == BUS | lines
    assert all(levels["POWER"] == "1" or "1" not in levels.values() for levels in states)
    assert states[0]["DB0"] == states[-1]["DB0"] == "z"
    assert states[-1]["POWER"] == "0"


def test_trace_holds_the_datasheets_initialisation(bench: Bench) -> None:
    bench.run("pattern", "text", "--text", "Hi", *on(), "--vcd", "pins.vcd")
    states = read_trace(bench.home / "pins.vcd")
    writes = [
        (time, now["RS"], int("".join(now[f"DB{n}"] for n in range(7, -1, -1)), 2))
        for (_, before), (time, now) in zip(states, states[1:])
        if (before["E"], now["E"], now["RW"]) == ("1", "0", "0")
    ]
    commands = [("0", byte) for byte in bytes.fromhex("30 30 30 38 08 01 06 0C 80")]
    assert [write[1:] for write in writes[:11]] == [*commands, ("1", 0x48), ("1", 0x69)]
    assert writes[0][0] > 40e6 and writes[1][0] - writes[0][0] > 4.1e6


def test_stuck_ram_bit_shows_where_it_is(bench: Bench) -> None:
    assert show(bench, "full-white", *on(KEYPAD), "--fault", "ram-stuck:130,3,1") == {(2, 11)}


def test_patterns_as_data(bench: Bench) -> None:
    dots = {(0, 0), (5, 9), (121, 31)}
    picture = Image.new("RGBA", (122, 32))
    for dot in dots:
        picture.putpixel(dot, (0, 0, 60, 255))
    picture.save(bench.home / "logo.png")
    shipped = (SOURCE / "profiles/models/GFE122032I-GPNE.ini").read_text()
    more = "[pattern logo]\nimage = logo.png\nitems = 12\n[pattern hi]\ntext = 你好\nitems = 9\n"
    own = on(bench.write("own.ini", shipped + more))
    assert show(bench, "logo", *own) == dots
    assert show(bench, "hi", *own) == show(bench, "text", "--text", "你好", *own) != set()
    picture.resize((120, 32)).save(bench.home / "logo.png")
    assert "must be 122 x 32" in bench.refuse("pattern", "logo", *own)


def test_picture_on_a_character_module(bench: Bench) -> None:
    picture = Image.new("1", (100, 32), 1)
    shipped = (SOURCE / f"profiles/models/{CHARACTERS}.ini").read_text()
    own = on(bench.write("own.ini", f"{shipped}[pattern p]\nimage = p.png\nitems = 12\n"))
    dots = {(10 * n + n % 5, 24 + n % 8) for n in range(8)}
    for dot in dots:
        picture.putpixel(dot, 0)
    picture.save(bench.home / "p.png")
    assert show(bench, "p", *own) == dots
    picture.putpixel((99, 0), 0)
    picture.save(bench.home / "p.png")
    assert "8 different cells" in bench.refuse("pattern", "p", *own)


def test_write_only_fixture(bench: Bench) -> None:
    blind = on(fixture=bench.write("blind.ini", "[simulator]\ncall-ns = 0\n"))
    answer = bench.json("test", *blind, status=1)
    assert (answer["outcome"], answer["ran"]) == ("fixture-error", False)
    assert len(show(bench, "full-black", *blind, "--fault", "slow-clock")) == 3200


def test_unusable_fixtures(bench: Bench) -> None:
    text = (SOURCE / "profiles/fixtures/pi-5v.ini").read_text()
    missing = bench.home / "no-chip"
    gone = bench.write("gone.ini", text.replace("pinctrl-rp1; pinctrl-bcm2711", str(missing)))
    for rig, words in [(on(KEYPAD, gone), "Do not seat it"), (on(fixture=gone), str(missing))]:
        answer = bench.json("test", *rig, status=1)
        assert answer["outcome"] == "fixture-error" and words in answer["diagnosis"]
        assert words in bench.refuse("pattern", "full-black", *rig)
    bench.run("test", *on(fixture=gone), "--fault", "dead", status=2)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("smoke", "The faults are"),
        ("db-open", "missing"),
        ("db-open:8", "0 to 7"),
        ("db-short:2,2", "cannot have it"),
        ("dead:1", "too many"),
        ("ram-stuck:144,0", "0 to 143"),
        ("missing-row:32", "0 to 31"),
        ("cs1-open", "cannot have it"),
    ],
)
def test_bad_fault(bench: Bench, fault: str, words: str) -> None:
    assert words in bench.run("test", *on(), "--fault", fault, status=2).stderr


def test_hasty_profile_is_reported(bench: Bench) -> None:
    shipped = (SOURCE / f"profiles/models/{CHARACTERS}.ini").read_text()
    hasty = on(bench.write("hasty.ini", f"{shipped}[timing]\nwait = timed\ncommand-max-us = 40\n"))
    bench.run("pattern", "full-black", *hasty)
    assert "while busy" in bench.refuse("pattern", "full-black", *hasty, "--fault", "slow-clock")


def test_unwritable_outputs(bench: Bench) -> None:
    assert "no/a.png" in bench.refuse("pattern", "border", *on(), "--png", "no/a.png")
    assert "no/a.vcd" in bench.refuse("test", *on(), "--vcd", "no/a.vcd")


def test_pattern_fails_no_module_on_a_guess(bench: Bench) -> None:
    bench.run("pattern", "full-black", *on(KEYPAD), "--fault", "column-runs-on")
    bench.run("pattern", "full-black", *on(KEYPAD), "--fault", "busy-stuck", status=3)


def test_keys(bench: Bench) -> None:
    bench.run("test", *on(KEYPAD), "--keys")
    answer = bench.json("test", *on(KEYPAD), "--keys", "--fault", "key-open:3", status=3)
    assert answer["diagnosis"].startswith("Key S3")


def test_fixture_checks(bench: Bench) -> None:
    for kind in ("empty", "good"):
        assert bench.json("fixture", "check", kind, *on())["outcome"] == "pass"
        bad = bench.json("fixture", "check", kind, *on(), "--fault", "db-short:1,2", status=1)
        assert (bad["outcome"], bad["fault"]) == ("fixture-error", "db-short:1,2")


def test_outcomes_are_logged(bench: Bench) -> None:
    bench.run("test", *on(), "--fault", "db-short:1,2", status=3)
    bench.run("fixture", "check", "good", *on(), "--fault", "db-short:1,2", status=1)
    log = bench.log.read_text()
    assert f"info: Automatic test, {CHARACTERS} on sim: fail: DB1" in log
    assert f"info: Check with a good module, {CHARACTERS} on sim: fixture-error: DB1" in log
