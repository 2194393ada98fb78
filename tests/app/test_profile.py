"""The profile commands, and a site's own profiles in use."""

from pathlib import Path

import pytest
from bench import MODELS, SOURCE, Bench
from PIL import Image

TEMPLATE = (SOURCE / "profiles/templates/st7066u-16x2.ini").read_text("utf-8")


def test_list(bench: Bench) -> None:
    assert bench.json("profile", "list")["models"] == MODELS
    assert len(MODELS) == 5


@pytest.mark.parametrize("model", MODELS)
def test_shipped_routine_shows_every_dot_on_and_off(bench: Bench, model: str) -> None:
    checked = bench.json("profile", "check", SOURCE / f"profiles/models/{model}.ini")
    assert (checked["models"], checked["every_dot_on_and_off"]) == ([model], True)


def test_routine_that_leaves_dots_unseen_is_told(bench: Bench) -> None:
    path = bench.write("m.ini", TEMPLATE + "[patterns]\nsequence = checkerboard\n")
    assert not bench.json("profile", "check", path)["every_dot_on_and_off"]


def test_standards_and_fixtures_are_checked_by_name(bench: Bench) -> None:
    for name in ("cob", "pi-5v"):
        assert "has no problems" in bench.run("profile", "check", name).stdout


def test_every_problem_is_listed_at_once(bench: Bench) -> None:
    text = TEMPLATE + "colour = grey\n[pattern hello]\nitems = 9\ntext = 液晶\n"
    wrong = {"; E;": "; NC;", "min-v = 4.7": "min-v = 6", "rom =": "rum ="}
    for old, new in wrong.items():
        text = text.replace(old, new)
    problems = bench.refuse("profile", "check", bench.write("m.ini", text)).splitlines()
    starts = ("pins =", "supply-min-v", "rum", "colour", "text")
    lines = [n for n, line in enumerate(text.splitlines(), 1) if line.startswith(starts)]
    assert [int(problem.split("m.ini:")[1].split(":")[0]) for problem in problems] == lines


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp950"])
def test_profile_saved_by_notepad(bench: Bench, encoding: str) -> None:
    path = bench.home / "m.ini"
    path.write_text(TEMPLATE.replace("= st7066u-16x2", "= 許功蓋 1602"), encoding, newline="\r\n")
    assert bench.json("profile", "check", path)["models"] == ["許功蓋 1602"]


def test_changed_profile_alters_no_lot(bench: Bench) -> None:
    path = Path(bench.json("profile", "new", "LM1602", "--from", "st7066u-16x2")["profile"])
    assert len(path.read_text("utf-8").splitlines()) < 25
    assert "LM1602" in bench.json("profile", "list")["models"]
    closed = bench.finish_lot(bench.open_lot("A1", model="lm1602"))
    still_open = bench.json("lot", "show", bench.open_lot("A2", model="LM1602")["id"])

    cob = (SOURCE / "profiles/standards/cob.ini").read_text("utf-8")
    bench.write("config/lotbench/standards/cob.ini", cob.replace("= 0.40", "= 6.5"))
    path.write_text(path.read_text("utf-8").replace("pockets = 14", "pockets = 5"), "utf-8")
    assert bench.open_lot("A3", model="LM1602")["plans"]["major"]["ac"] == 5
    path.unlink()
    assert bench.json("lot", "show", closed["id"]) == closed
    assert bench.json("lot", "show", still_open["id"]) == still_open
    assert bench.finish_lot(still_open, {1: 12})["verdict"] == "reject"


def test_copy_that_kept_the_name_of_its_original_is_refused(bench: Bench) -> None:
    bench.write("config/lotbench/models/LM1602.ini", TEMPLATE)
    assert "holds the model “st7066u-16x2”" in bench.refuse("profile", "check", "LM1602")
    assert "already a model" in bench.refuse("profile", "new", MODELS[0], "--from", MODELS[1])


def test_pattern_from_a_picture(bench: Bench) -> None:
    picture = Image.new("L", (128, 64), 255)
    picture.paste(0, (3, 5, 100, 9))
    picture.save(bench.home / "logo.png")
    text = (SOURCE / "profiles/templates/st7920-128x64.ini").read_text("utf-8")
    path = bench.write("m.ini", text + "[pattern logo]\nimage = logo.png\nitems = 12\n")
    bench.run("pattern", "logo", "--model", path, "--fixture", "sim", "--png", "glass.png")
    shown = Image.open(bench.home / "glass.png").convert("L").point(lambda v: 255 * (v > 127))
    assert shown.tobytes() == picture.tobytes()
