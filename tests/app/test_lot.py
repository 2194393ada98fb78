"""The lot commands."""

from bench import Bench


def test_clean_lot_is_accepted(bench: Bench) -> None:
    assert bench.finish_lot(bench.open_lot())["verdict"] == "accept"


def test_one_major_defect_rejects_at_ac_0(bench: Bench) -> None:
    assert bench.finish_lot(bench.open_lot(), {7: 12})["verdict"] == "reject"
