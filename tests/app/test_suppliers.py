"""A spelling does not escape a supplier's history."""

import pytest
from bench import Bench, Json
from ledgers import MAJOR


def reject(bench: Bench, lot_no: str, supplier: str) -> Json:
    return bench.finish_lot(bench.open_lot(lot_no, 8, supplier=supplier), MAJOR)


def severity(bench: Bench, supplier: str) -> str:
    return str(bench.open_lot("New", supplier=supplier)["plans"]["major"]["severity"])


@pytest.mark.parametrize(
    "name, spellings",
    [
        (
            "Acme Display Co., Ltd.",
            ["Acme Display Co., Ltd", "ACME-DISPLAY COMPANY LIMITED", "ａｃｍｅ display", "AcmeDisplay Inc."],
        ),
        ("晶發科技股份有限公司", ["晶發科技(股)公司", "晶發科技（股）", "晶發 科技 有限公司", "晶發科技"]),
    ],
)
def test_spellings_are_one_supplier(bench: Bench, name: str, spellings: list[str]) -> None:
    reject(bench, "A1", name)
    assert reject(bench, "A2", spellings[0])["supplier"] == name
    assert {severity(bench, spelling) for spelling in spellings} == {"tightened"}
    (supplier,) = bench.json("supplier", "list")["suppliers"]
    assert (supplier["name"], sorted(supplier["aliases"])) == (name, sorted(spellings))
    assert len(bench.json("lot", "list", "--supplier", spellings[1])["lots"]) == 6
    bench.run("verify")


@pytest.mark.parametrize(
    "name, alike",
    [("Acme", True), ("Acme Dispaly", True), ("Acme Display Taiwan", True), ("Apex Glass", False)],
)
def test_name_that_resembles_is_queried(bench: Bench, name: str, alike: bool) -> None:
    bench.open_lot(supplier="Acme Display")
    words = ("lot", "open", "--model", "GFC1601A-YPOEOS", "--size", 8, "--inspector", "A")
    warning = bench.run(*words, "--lot-no", "B1", "--supplier", name).stderr
    assert ("resembles Acme Display" in warning) == alike
    assert bench.run(*words, "--lot-no", "B2", "--supplier", name).stderr == ""


def test_merge_joins_two_histories(bench: Bench) -> None:
    reject(bench, "A1", "Zenith Display")
    reject(bench, "A2", "Acme")
    twin = bench.finish_lot(bench.open_lot("A1", 8, supplier="Acme"))
    assert twin["status"] == "released"
    bench.env["LOTBENCH_NEW_PIN"] = "2468"
    bench.run("lead", "set", "Lead B")
    merge = ("supplier", "merge", "acme", "--into", "Zenith Display", "--by", "Lead B")
    assert "takes the PIN" in bench.refuse(*merge)
    bench.env["LOTBENCH_PIN"] = "2468"
    assert "no supplier “Acne”" in bench.refuse(*merge[:2], "Acne", *merge[3:])
    assert bench.json(*merge)["suppliers"] == [{"name": "Zenith Display", "aliases": ["Acme"]}]
    assert bench.json("lot", "show", twin["id"])["status"] == "held"
    lot = bench.open_lot("A3", supplier="Acme Ltd")
    assert (lot["supplier"], lot["plans"]["major"]["severity"]) == ("Zenith Display", "tightened")
    assert {one["supplier"] for one in bench.json("switching", "show")["switching"]} == {lot["supplier"]}
    bench.run("verify")
