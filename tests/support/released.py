"""What the released version stored and answered: see tests/released/README.md."""

import csv
import gzip
import io
import json
import shutil
from pathlib import Path
from typing import Any

from bench import SOURCE, Bench, Json

FORMAT_1 = SOURCE / "tests" / "released" / "format-1"
STRAY = "Example Opto Co., Ltd"


def unpack(name: str) -> bytes:
    return gzip.decompress((FORMAT_1 / f"{name}.gz").read_bytes())


def recorded(name: str) -> Any:
    return json.loads(unpack(f"{name}.json"))


def install(bench: Bench, name: str) -> Path:
    """Gives the bench a released ledger with its settings and profiles. Returns the ledger."""
    path = bench.data / ("practice.sqlite3" if name == "practice" else "ledger.sqlite3")
    bench.data.mkdir(parents=True, exist_ok=True)
    path.write_bytes(unpack(f"{name}.sqlite3"))
    shutil.copytree(FORMAT_1 / "config", bench.config, dirs_exist_ok=True)
    return path


def find_lot(bench: Bench, lot_no: str) -> dict[str, Any]:
    lots = bench.json("lot", "list", "--search", lot_no)["lots"]
    return next(lot for lot in lots if lot["lot_no"] == lot_no)


def assert_holds(found: Any, promised: Any, where: str) -> None:
    """All that was promised is there, unchanged. An object may have gained keys."""
    if isinstance(promised, dict):
        for key, value in promised.items():
            assert key in found, f"{where}: {key} is gone"
            assert_holds(found[key], value, f"{where}.{key}")
    elif isinstance(promised, list):
        assert len(found) == len(promised), where
        for index, value in enumerate(promised):
            assert_holds(found[index], value, f"{where}[{index}]")
    else:
        assert (type(found), found) == (type(promised), promised), where


def assert_same_switching(found: Json, promised: Json) -> None:
    """One answer has been corrected. The release took lot T18, whose supplier lacks a full stop,
    for another supplier's, and so inspected it on normal when tightened was due."""
    strays = [one for one in promised["switching"] if one["supplier"] == STRAY]
    (stray,) = {lot["id"] for one in strays for lot in one["recent"]}
    due = [one for one in promised["switching"] if one not in strays]
    assert len(found["switching"]) == len(due)
    for ours, theirs in zip(found["switching"], due):
        if theirs["supplier"] == f"{STRAY}.":
            assert [lot["id"] for lot in ours["recent"]].count(stray) == 1
            theirs = {key: theirs[key] for key in ("supplier", "class", "severity", "reason")}
        assert_holds(ours, theirs, "switching")
    assert stray in [news["id"] for news in found["late_news"]]
    news = [news for news in found["late_news"] if news["id"] != stray]
    assert_holds(news, promised["late_news"], "late_news")


def assert_same_columns(found: str, promised: str) -> None:
    """The released columns stand where they stood, with the same cells. Others may follow."""
    ours, theirs = (list(csv.reader(io.StringIO(text))) for text in (found, promised))
    assert [row[: len(theirs[0])] for row in ours] == theirs
    if len(ours[0]) == len(theirs[0]):
        assert found == promised


def assert_same_answers(bench: Bench, name: str, *options: str | Path) -> None:
    answers = recorded(name)
    assert len(answers) > 10
    for answer in answers:
        command = (*options, *answer["command"])
        if answer["command"] == ["switching", "show"] and name != "practice":
            assert_same_switching(bench.json(*command), answer["json"])
        elif "json" in answer:
            assert_holds(bench.json(*command), answer["json"], " ".join(answer["command"]))
        else:
            bench.run(*command, "--language", "en", "-o", "answer.csv")
            assert_same_columns((bench.home / "answer.csv").read_text("utf-8-sig"), answer["csv"])
