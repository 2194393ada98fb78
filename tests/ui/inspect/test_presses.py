"""A clean unit of each shipped model takes at most ten presses, all of one key."""

import re

import pytest
from bench import MODELS, SOURCE, Bench
from inspector import Start


@pytest.mark.parametrize("model", MODELS)
def test_clean_unit(start: Start, bench: Bench, model: str) -> None:
    profile = (SOURCE / "profiles" / "models" / f"{model}.ini").read_text(encoding="utf-8")
    steps = re.findall("(?m)^sequence = (.*)", profile)[0].split(";")
    # The same steps, with pages that turn sooner.
    hurried = re.sub("(?m)^page-ms.*\n", "", profile)
    hurried = hurried.replace("[patterns]", "[patterns]\npage-ms = 100")
    bench.write(f"config/lotbench/models/{model}.ini", hurried)
    window = start()
    window.open_lot(model)

    presses = window.finish_unit()
    assert len(presses) == 2 + len(steps) <= 10
    assert all(press.endswith(": looks right") for press in presses[2:])
    window.find(r"Unit \d passed")
    window.find("MA: 0 bad, 1/2")
