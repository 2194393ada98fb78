"""The plan command."""

from math import comb

import pytest
from bench import Bench


def accepted(n: int, re: int, p: float) -> float:
    return sum(comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(re))


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ("--lot-size 432 --aql 0.65", ("H", 80, 1, 2)),
        ("--lot-size 10 --aql 0.4", ("B", 10, 0, 1)),
        ("--lot-size 5,000 --level S-2 --aql 6.5", ("D", 8, 1, 2)),
        ("--letter K --aql 0.65 --severity reduced", ("K", 50, 1, 3)),
        ("--letter M --aql 2.5 --severity tightened", ("M", 315, 12, 13)),
    ],
)
def test_plan_and_its_risks(bench: Bench, options: str, wanted: tuple[str, int, int, int]) -> None:
    plan = bench.json("plan", *options.split(), "--at-percent", "2.5")
    _, n, _, re = wanted
    assert (plan["letter"], plan["n"], plan["ac"], plan["re"]) == wanted
    assert plan["pa"] == pytest.approx(accepted(n, re, 0.025))
    assert plan["producer_risk"] == pytest.approx(1 - accepted(n, re, float(plan["aql"]) / 100))
    assert accepted(n, re, plan["indifferent_percent"] / 100) == pytest.approx(0.5)
    assert accepted(n, re, plan["limiting_quality_percent"] / 100) == pytest.approx(0.1)

    words = options.replace(",", "").split()
    unsampled = 1 - n / int(words[1]) if words[0] == "--lot-size" else 1
    peak = max(p / 5000 * accepted(n, re, p / 5000) for p in range(2500))
    assert plan["aoql_percent"] == pytest.approx(100 * peak * unsampled, rel=1e-3)


def test_ends_of_the_curve(bench: Bench) -> None:
    for percent, pa in (("0", 1), ("100", 0)):
        plan = bench.json("plan", "--letter", "G", "--aql", "0.4", "--at-percent", percent)
        assert plan["pa"] == pa


def test_text_for_people(bench: Bench) -> None:
    text = bench.run("plan", "--lot-size", "432", "--aql", "0.40").stdout
    assert "inspect 32 units. Ac 0, Re 1" in text
    assert "6.94 % nonconforming is still accepted 10 times in 100" in text


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        ("--lot-size 0 --aql 0.65", 1, "--lot-size: “0”"),
        ("--lot-size 9 --aql 0.5", 1, "not an AQL"),
        ("--lot-size 9 --aql 1 --at-percent 101", 1, "from 0 to 100"),
        ("--letter I --aql 1", 1, "not a code letter"),
        ("--letter H --lot-size 9 --aql 1", 2, "either"),
        ("--letter H", 2, "needs --aql"),
    ],
)
def test_bad_input(bench: Bench, options: str, status: int, cause: str) -> None:
    done = bench.run("plan", *options.split(), status=status)
    assert cause in done.stderr
    assert done.stdout == ""

def test_aql_that_reads_two_ways_is_queried(bench: Bench) -> None:
    assert "1000" in bench.refuse("plan", "--letter", "H", "--aql", "1,000")
    for typed, meant in (("1,0", "1.0"), ("1000", "1000"), ("1,500", "1.5"), ("0,650", "0.65")):
        assert bench.json("plan", "--letter", "H", "--aql", typed)["aql"] == meant
