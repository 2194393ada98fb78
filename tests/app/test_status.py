"""What happens to the goods. A lot of 432 has 32 units at Ac 0 for major, and 80 at Ac 1 for minor."""

import pytest
from bench import Bench, Json, Word
from ledgers import MAJOR, inspect
from released import find_lot, install

DEAD = 11
DIRTY = 6
BY = ("--by", "Lead B")


def record(bench: Bench, lot: Json, rows: str, *options: Word) -> Json:
    return bench.json("lot", "record", lot["id"], bench.write("f.csv", f"unit,item\n{rows}"), *options)


def show(bench: Bench, lot: Json) -> Json:
    return bench.json("lot", "show", lot["id"])


def dispose(bench: Bench, lot: Json, *quantities: Word) -> Json:
    return bench.json("lot", "dispose", lot["id"], *quantities, "--reason", "Decided", *BY)


def goods(lot: Json) -> tuple[str, list[str], int]:
    return lot["status"], [hold["reason"] for hold in lot["holds"]], lot["released_qty"]


@pytest.mark.parametrize(
    "defects, verdict, due",
    [
        ({}, "accept", ("released", [], 432)),
        ({5: DIRTY}, "accept", ("released", [], 431)),
        ({5: DIRTY, 70: DIRTY}, "reject", ("held", ["rejected"], 0)),
        ({33: DEAD}, "accept", ("held", ["defects-seen"], 0)),
        ({33: DEAD, 5: DIRTY, 6: DIRTY}, "reject", ("held", ["rejected", "defects-seen"], 0)),
    ],
)
def test_status_follows_all_that_was_seen(
    bench: Bench, defects: dict[int, int], verdict: str, due: tuple[str, list[str], int]
) -> None:
    lot = bench.finish_lot(bench.open_lot(size=432), defects)
    assert (lot["verdict"], goods(lot), lot["set_aside"]) == (verdict, due, sorted(defects))
    assert goods(bench.json("lot", "list")["lots"][0]) == due
    assert due[0].capitalize() in bench.run("lot", "list").stdout
    bench.run("verify")


def test_hold_shows_while_the_lot_is_open(bench: Bench) -> None:
    lot = record(bench, bench.open_lot(size=432), "33-37,11")
    assert goods(lot) == ("open", ["defects-seen"], 0)
    assert "5 seen to fail, of which the plan counts 0" in lot["holds"][0]["text"]


def test_unit_that_counts_once_still_speaks_against_both_classes(bench: Bench) -> None:
    """A lot of 900 allows one unit in each class."""
    lot = bench.open_lot(size=900)
    assert goods(record(bench, lot, "1,6\n2,6"))[1] == ["rejected"]
    record(bench, lot, "1,6\n1,12\n3-125,ok", "--replace", "It is also broken")
    closed = bench.json("lot", "close", lot["id"])
    assert (closed["verdict"], goods(closed)) == ("accept", ("held", ["defects-seen"], 0))


def test_replaced_results_hold_the_lot(bench: Bench) -> None:
    lot = bench.open_lot()
    record(bench, lot, "3,12")
    record(bench, lot, "1-32,ok", "--replace", "x")
    bench.run("lot", "replace", lot["id"], "--unit", 3, "--reason", "Dropped")
    record(bench, lot, "3,ok")
    closed = bench.json("lot", "close", lot["id"])
    assert (closed["verdict"], goods(closed)) == ("accept", ("held", ["withdrawn"], 0))
    assert goods(dispose(bench, lot, "--stock", 200)) == ("released", ["withdrawn"], 200)


@pytest.mark.parametrize(
    "quantities, status, released",
    [
        (("--return", 200), "blocked", 0),
        (("--sort", 100, "--rework", 100), "blocked", 0),
        (("--concession", 200), "released", 198),
        (("--concession", 200, "--with-units", "２"), "released", 199),
        (("--concession", 200, "--with-units", "1, 2"), "released", 200),
        (("--concession", 199, "--scrap", 1), "split", 198),
        (("--concession", 50, "--return", 150), "split", 50),
    ],
)
def test_disposition_sets_the_status(
    bench: Bench, quantities: tuple[Word, ...], status: str, released: int
) -> None:
    lot = bench.finish_lot(bench.open_lot(), {1: 12, 2: 12})
    assert goods(dispose(bench, lot, *quantities)) == (status, ["rejected"], released)
    assert goods(bench.json("lot", "void", lot["id"], "--reason", "Slip", *BY)) == ("void", [], 0)


def test_defective_units_stay_out_of_stock(bench: Bench) -> None:
    lot = bench.finish_lot(bench.open_lot(size=432), {5: DIRTY})
    words = ("lot", "dispose", lot["id"], "--reason", "Needed", *BY)
    assert "Only 431 of 432" in bench.run(*words, "--stock", 432).stderr
    assert "than the concession" in bench.refuse(*words, "--stock", 432, "--with-units", 5)
    for units, cause in (("6", "not one of those"), ("5,5", "twice"), ("five", "five")):
        assert cause in bench.refuse(*words, "--concession", 432, "--with-units", units)


def test_signatures_lapse_with_the_disposition(bench: Bench) -> None:
    lot = inspect(bench, "A1", rejected=True)

    def sign(verb: str) -> list[tuple[str, str]]:
        signed = bench.json("lot", verb, lot["id"], "--by", "Lead C")["signatures"]
        return [(one["kind"], one["by"]) for one in signed]

    assert sign("review") == [("review", "Lead C")]
    assert dispose(bench, lot, "--return", 8)["signatures"] == []
    assert sign("approve") == [("approval", "Lead C")]
    assert sign("review") == [("review", "Lead C"), ("approval", "Lead C")]
    assert dispose(bench, lot, "--concession", 8)["signatures"] == []
    assert dispose(bench, lot, "--return", 8)["signatures"] == []


HELD = ("held", ["presented-before"], 0)


@pytest.mark.parametrize("first", ["rejected", "left at Re", "withdrawn"])
def test_lot_that_is_opened_again_is_held(bench: Bench, first: str) -> None:
    earlier = bench.open_lot("ab 12", 8, supplier="Acme Co., Ltd.")
    record(bench, earlier, "1,12")
    if first == "withdrawn":
        record(bench, earlier, "1-8,ok", "--replace", "x")
    if first != "left at Re":
        bench.run("lot", "close", earlier["id"])
    again = bench.open_lot("ＡＢ12", 8, supplier="ACME Company Limited")
    assert again["earlier"] == [earlier["id"]]
    closed = bench.finish_lot(again)
    assert goods(closed) == HELD and earlier["report_no"] in closed["holds"][0]["text"]
    for standing in bench.json("switching", "show")["switching"]:
        assert again["id"] not in [lot["id"] for lot in standing["recent"]]


def test_twin_that_was_opened_first_is_held_too(bench: Bench) -> None:
    twins = [bench.open_lot("A1", 8) for _ in range(3)]
    assert goods(bench.finish_lot(twins[0]))[0] == "released"
    record(bench, twins[1], "1,12")
    assert goods(show(bench, twins[0])) == goods(bench.finish_lot(twins[2])) == HELD
    assert "Released" not in bench.run("lot", "list").stdout
    bench.run("verify")


def test_other_goods_are_not_held(bench: Bench) -> None:
    before = inspect(bench, "A1")
    rejected = inspect(bench, "A1", rejected=True)
    assert show(bench, before)["status"] == "released"
    assert bench.open_lot("A1", supplier="Other Glass")["holds"] == []
    assert bench.open_lot("A1", model="GFC1601A-YPOEOS")["holds"] == []
    declared = bench.finish_lot(bench.open_lot("A1", 8, options=("--another-delivery",)), MAJOR)
    assert declared["another_delivery"] and goods(declared)[1] == ["rejected"]
    assert bench.open_lot("A1", 8, options=("--resubmits", declared["id"]))["holds"] == []
    for lot in (rejected, declared):
        bench.run("lot", "void", lot["id"], "--reason", "Slip", *BY)
    assert bench.open_lot("A1")["holds"] == []


@pytest.mark.parametrize("lot_no, size, held", [("a1", 7, False), ("A1", 9, True), ("B", 8, True)])
def test_resubmission_is_its_original(bench: Bench, lot_no: str, size: int, held: bool) -> None:
    original = inspect(bench, "A1", rejected=True)
    lot = bench.finish_lot(bench.open_lot(lot_no, size, options=("--resubmits", original["id"])))
    assert goods(lot) == (HELD if held else ("released", [], size))


def test_resubmitting_until_it_passes_names_each_try(bench: Bench) -> None:
    first = inspect(bench, "A1", rejected=True)
    second = bench.finish_lot(bench.open_lot("A1", 8, options=("--resubmits", first["id"])), MAJOR)
    assert goods(second)[1] == goods(show(bench, first))[1] == ["rejected"]
    assert bench.open_lot("A1", 8, options=("--resubmits", second["id"]))["holds"] == []
    skipping = bench.open_lot("A1", 8, options=("--resubmits", first["id"]))
    assert goods(skipping)[1] == ["presented-before"]


def test_older_lots_keep_their_meaning(bench: Bench) -> None:
    install(bench, "bench-a")
    lots = {lot["lot_no"]: lot for lot in reversed(bench.json("lot", "list")["lots"])}
    assert {name: goods(lots[name]) for name in ("000123", "RULES", "T1", "T3", "EARLY")} == {
        "000123": ("split", [], 430),
        "RULES": ("split", ["rejected"], 100),
        "T1": ("held", ["rejected"], 0),
        "T3": ("released", [], 3),
        "EARLY": ("held", ["rejected", "disputed"], 0),
    }
    assert [one["kind"] for one in lots["000123"]["signatures"]] == ["approval"]
    assert lots["RULES"]["signatures"] == []
    opened = bench.open_lot("T1", 3, "Quick", "Example Opto")
    assert opened["earlier"] == [find_lot(bench, "T1")["id"]] and goods(opened)[1] == HELD[1]
