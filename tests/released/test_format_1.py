"""The released version's ledgers still give its answers, seals and verdicts."""

import pytest
from bench import Bench
from released import assert_same_answers, find_lot, install


@pytest.mark.parametrize("name", ["bench-a", "bench-b", "practice"])
def test_answers_hold(bench: Bench, name: str) -> None:
    install(bench, name)
    assert_same_answers(bench, name, *(["--practice"] if name == "practice" else []))


def test_open_lots_are_finished_under_their_plans(bench: Bench) -> None:
    install(bench, "bench-a")
    before = bench.json("verify")
    lot = find_lot(bench, "OPEN")
    bench.run("lot", "record", lot["id"], bench.write("rest.csv", "unit,item\n3,ok\n"))
    assert "2 of 3" in bench.refuse("lot", "close", lot["id"])
    bench.write("rest.csv", "unit,item\n2,ok\n")
    bench.run("lot", "record", lot["id"], "rest.csv", "--replace", "Finished on paper")
    closed = bench.json("lot", "close", lot["id"])
    assert (closed["verdict"], closed["plans"]["major"]["severity"]) == ("accept", "tightened")
    assert bench.json("lot", "close", find_lot(bench, "AT-RE")["id"])["verdict"] == "reject"
    assert bench.json("verify", "--seal", before["last_seal"])["lots"] == before["lots"] + 2


def test_leads_keep_their_pins(bench: Bench) -> None:
    install(bench, "bench-a")
    sign = ("lot", "review", find_lot(bench, "UNSENT-A")["id"], "--by")
    bench.env["LOTBENCH_PIN"] = "1111"
    assert "is not a lead" in bench.refuse(*sign, "Lead D")
    assert "Wrong PIN" in bench.refuse(*sign, "Lead B")
    for name, pin in (("Lead B", "2468"), ("品保主管", "13579")):
        bench.env["LOTBENCH_PIN"] = pin
        assert bench.json(*sign, name)["trail"][-1]["by"] == name


def test_history_still_decides_the_severity(bench: Bench) -> None:
    install(bench, "bench-a")
    plans = bench.open_lot("N1", 40, "Wide", "範例光電股份有限公司")["plans"]
    assert [plan["severity"] for plan in plans.values()] == ["reduced", "normal"]
    assert "is discontinued" in bench.refuse(
        *("lot", "open", "--model", "Quick", "--supplier", "Lapsed Displays", "--lot-no", "N2"),
        *("--size", 8, "--inspector", "Inspector A"),
    )
