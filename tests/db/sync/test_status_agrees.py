"""Over random lots, corrections, decisions, merges and syncs, every bench and the server give each
lot the same status, and no lot is released that the test's own notes speak against."""

import json
import random
from dataclasses import dataclass, field

import pytest
from bench import Bench, Json
from plants import Plant
from plants import plant as plant
from plants import postgres as postgres

SUPPLIERS = ("Acme Co., Ltd.", "ACME", "Zenith")
BY = ("--reason", "Decided", "--by", "Lead B")
# A lot of 432 has Re 1 for major and Re 2 for minor, on normal and on tightened alike.
SIZE = 432
RE = {12: 1, 6: 2}


@dataclass
class Notes:
    """The units that were ever recorded with each item."""

    failed: dict[int, set[int]] = field(default_factory=lambda: {item: set() for item in RE})

    def is_bad(self) -> bool:
        return any(len(self.failed[item]) >= re for item, re in RE.items())


def inspect_at_random(bench: Bench, draw: random.Random, notes: dict[str, Notes]) -> None:
    model = draw.choice(["GFC2004J-YPOE-JP08", "GFC1601A-YPOEOS"])
    declared = ("--another-delivery",) if draw.random() < 0.15 else ()
    lot = bench.open_lot(f"L{draw.randrange(3)}", SIZE, model, draw.choice(SUPPLIERS), declared)
    n = len(lot["sample"])
    own = notes[lot["id"]] = Notes()
    defects = {draw.randint(1, n): draw.choice([12, 6, 6]) for _ in range(draw.randrange(3))}
    for unit, item in defects.items():
        own.failed[item].add(unit)
    rows = [f"{unit},{defects.get(unit, 'ok')}" for unit in range(1, n + 1)]
    bench.run("lot", "record", lot["id"], bench.write("f.csv", "\n".join(["unit,item", *rows])))
    if defects and draw.random() < 0.4:
        again = bench.write("f.csv", f"unit,item\n{draw.choice(list(defects))},ok")
        bench.run("lot", "record", lot["id"], again, "--replace", "Looked again")
    bench.run("lot", "close", lot["id"])


def decide_at_random(bench: Bench, draw: random.Random) -> None:
    lots = [lot for lot in bench.json("lot", "list")["lots"] if lot["status"] != "void"]
    if not lots:
        return
    lot = draw.choice(lots[-4:])
    taken = draw.choice([0, 100, SIZE - 1, SIZE])
    named = ",".join(map(str, lot["set_aside"][:1] if taken and draw.random() < 0.5 else []))
    disposal = ["--concession", str(taken), "--return", str(SIZE - taken), "--with-units", named]
    steps = ["dispose", "dispose approve", "dispose review approve", "approve", "review", "void"]
    for step in draw.choice(steps).split():
        bench.run("lot", step, lot["id"], *(disposal if step == "dispose" else []), *BY)


def summarize(lot: Json) -> tuple[str, list[str], int]:
    return lot["status"], sorted(hold["reason"] for hold in lot["holds"]), lot["released_qty"]


@pytest.mark.parametrize("seed", range(4))
def test_all_agree(plant: Plant, seed: int) -> None:
    draw = random.Random(seed)
    notes: dict[str, Notes] = {}
    a, b, fresh = plant.benches
    for bench in (a, b):
        for name in SUPPLIERS:
            spare = bench.open_lot("Spare", 2, supplier=name)
            bench.run("lot", "void", spare["id"], *BY)
    for step in range(30):
        bench = draw.choice([a, b])
        roll = draw.random()
        if step == 20 and seed % 2:
            bench.run("supplier", "merge", "Zenith", "--into", "Acme", "--by", "Lead B")
        elif roll < 0.5:
            inspect_at_random(bench, draw, notes)
        elif roll < 0.75:
            decide_at_random(bench, draw)
        else:
            plant.sync(bench)
    plant.sync(a, b, a, b, fresh)
    assert plant.sync(a)["received"] == 0
    plant.assert_agree(a, b, fresh)

    sql = "SELECT json_build_array(lot_id, status, holds, released_qty) FROM lotbench.lots"
    served = {row[0]: tuple(row[1:]) for row in map(json.loads, plant.query(sql))}
    lots = [lot for lot in a.json("lot", "list")["lots"] if lot["id"] in notes]
    assert {lot["id"]: summarize(lot) for lot in lots} == served
    for bench in (b, fresh):
        assert [lot for lot in bench.json("lot", "list")["lots"] if lot["id"] in notes] == lots
    listed = {line.split()[0]: line for line in a.run("lot", "list").stdout.splitlines()}
    for lot in lots:
        word = "Partly released" if lot["status"] == "split" else lot["status"].capitalize()
        assert word in listed[lot["report_no"]]
        if notes[lot["id"]].is_bad() and not lot["dispositions"]:
            assert lot["status"] in ("held", "void")
    assert len({lot["status"] for lot in lots}) > 1


def test_rejection_on_another_bench_holds_the_twin(plant: Plant) -> None:
    a, b, _ = plant.benches
    a.finish_lot(a.open_lot("A1", 8), {1: 12})
    twin = b.finish_lot(b.open_lot("A1", 8))
    assert twin["status"] == "released"
    plant.sync(b, a)
    sql = f"SELECT status, holds FROM lotbench.lots WHERE lot_id = '{twin['id']}'"
    assert plant.query(sql) == ["held|{presented-before}"]
    plant.sync(b)
    assert b.json("lot", "show", twin["id"])["status"] == "held"
    plant.assert_agree(a, b)
