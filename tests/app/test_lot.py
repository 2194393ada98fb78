"""The lot commands."""

import pytest
from bench import MODELS, Bench, Json
from sample_files import FINDINGS

OPEN = {"model": MODELS[0], "supplier": "S", "lot-no": "L", "size": "9", "inspector": "Inspector A"}


def record(bench: Bench, lot: Json, text: str, *options: str) -> Json:
    return bench.json("lot", "record", lot["id"], bench.write("findings.csv", text), *options)


@pytest.mark.parametrize("model", MODELS)
def test_clean_lot_is_accepted(bench: Bench, model: str) -> None:
    lot = bench.finish_lot(bench.open_lot(model=model))
    assert (lot["verdict"], lot["counts"]) == ("accept", {"major": 0, "minor": 0})
    assert list(bench.data.glob("*.sqlite3")) == [bench.data / "ledger.sqlite3"]


def test_lot_from_opening_to_listing(bench: Bench) -> None:
    lot = bench.open_lot("007", 432, supplier="A&B 'Opto'", options=("--received", "115/11/03"))
    keys = ("severity", "n", "ac", "re")
    plans = {name: [plan[key] for key in keys] for name, plan in lot["plans"].items()}
    assert plans == {"major": ["normal", 32, 0, 1], "minor": ["normal", 80, 1, 2]}
    assert len({(u["carton"], u["stack"], u["tray"], u["pocket"]) for u in lot["sample"]}) == 80
    assert (lot["verdict"], lot["received"]) == ("open", "2026-11-03")

    assert record(bench, lot, FINDINGS)["units"] == 32
    closed = bench.json("lot", "close", lot["id"])
    assert (closed["verdict"], closed["counts"]) == ("reject", {"major": 1, "minor": 0})
    assert (closed["supplier"], closed["lot_no"]) == ("A&B 'Opto'", "007")
    assert [u["outcome"] for u in closed["sample"][3:8]] == ["pass", "pass", "pass", "fail", "pass"]
    assert bench.json("lot", "show", lot["report_no"]) == closed
    (listed,) = bench.json("lot", "list")["lots"]
    assert listed == {key: closed[key] for key in closed.keys() - {"sample", "trail"}}
    assert "already closed" in bench.refuse("lot", "close", lot["id"])

    again = bench.open_lot("007", 431, supplier="a&b 'OPTO'", options=("--resubmits", lot["id"]))
    assert (again["resubmits"], again["supplier"]) == (lot["id"], "A&B 'Opto'")


def test_each_class_counts_in_its_own_sample(bench: Bench) -> None:
    lot = bench.finish_lot(bench.open_lot(size=432), {33: 12, 80: 4})
    assert (lot["verdict"], lot["counts"]) == ("accept", {"major": 0, "minor": 1})
    assert lot["outside_sample"] == {"major": 1, "minor": 0}


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [
        ("model", "GFX", "Unknown model “GFX”"),
        ("size", "0", "--size: “0”"),
        ("size", "-5", "--size: “-5”"),
        ("supplier", " ", "The supplier is missing"),
        ("lot-no", "7" * 201, "longer than 200 characters"),
        ("received", "03/04/2026", "Write it as 2026-11-03"),
        ("resubmits", "nothing", "no ledger"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refused_lot_leaves_no_ledger(bench: Bench, option: str, value: str, cause: str) -> None:
    options = [f"--{name}={text}" for name, text in (OPEN | {option: value}).items()]
    assert cause in bench.refuse("lot", "open", *options)
    assert not list(bench.home.rglob("*.sqlite3"))


def test_unwritable_ledger_is_named(bench: Bench) -> None:
    path = bench.write("file", "") / "ledger.db"
    options = [f"--{name}={text}" for name, text in OPEN.items()]
    assert str(path.parent) in bench.refuse("--db", path, "lot", "open", *options)


def test_refusals_change_nothing(bench: Bench) -> None:
    lot = bench.open_lot()
    record(bench, lot, "unit,item,serial\n1,ok,SN1\n")
    before = bench.json("lot", "show", lot["id"])
    for row, cause in {
        "3,21": "The checklist has no item 21",
        "3,14": "Item 14 (Missing icon) does not apply",
        "3,1,,0.2": "Item 1 needs X and Y",
        "3,20": "Item 20 needs a note",
        "33,ok": "unit: Unit 33 is not in the sample",
        "3,ok,sn1": "The serial number sn1 is already unit 1",
        "1,12": "Unit 1 already has results. Give --replace",
    }.items():
        path = bench.write("bad.csv", f"unit,item,serial,x_mm\n2,12\n{row}\n")
        assert f"bad.csv:3: {cause}" in bench.refuse("lot", "record", lot["id"], path)
    assert "gone.csv: No such file" in bench.refuse("lot", "record", lot["id"], "gone.csv")
    assert "Major has 1 of 32" in bench.refuse("lot", "close", lot["id"])
    assert bench.json("lot", "show", lot["id"]) == before


def test_correction_keeps_what_it_replaces(bench: Bench) -> None:
    lot = bench.open_lot()
    record(bench, lot, "unit,item\n1-32,ok\n7,12\n")
    record(bench, lot, "unit,item\n7,ok\n", "--replace", "Loose cable")
    closed = bench.json("lot", "close", lot["id"])
    assert closed["verdict"] == "accept"
    trail = [(entry["kind"], entry["withdrawn"]) for entry in closed["trail"]]
    assert trail == [("finding", True), ("retest", False), ("closing", False)]


def test_undecided_unit_is_settled_by_recording_it_again(bench: Bench) -> None:
    lot = bench.open_lot()
    headings = "unit,item,x_mm,y_mm,spacing_mm\n"
    path = bench.write("first.csv", headings + "1-32,ok\n" + 2 * "4,1,0.2,0.2\n")
    assert "Unit 4 is undecided" in bench.run("lot", "record", lot["id"], path).stderr
    assert "unit 4 needs the spacing" in bench.refuse("lot", "close", lot["id"])
    assert record(bench, lot, headings + 2 * "4,1,0.2,0.2,4.9\n")["counts"]["minor"] == 1


def test_room_conditions_are_flagged_and_decide_nothing(bench: Bench) -> None:
    lot = bench.open_lot()
    command = ("lot", "conditions", lot["id"], "--set")
    assert not bench.json(*command, "Temperature=26 °C")["out_of_range"]
    assert bench.json(*command, "humidity=70")["out_of_range"]
    assert "appearance-light, dark-light" in bench.refuse(*command, "room-light=100")
    assert bench.finish_lot(lot)["verdict"] == "accept"


def test_missing_unit_is_drawn_anew(bench: Bench) -> None:
    lot = bench.open_lot()
    after = bench.json("lot", "replace", lot["id"], "--unit", 2, "--reason", "Empty pocket")
    changed = [new["unit"] for old, new in zip(lot["sample"], after["sample"]) if old != new]
    assert changed == [2]
    assert "Empty pocket" in after["trail"][0]["text"]
