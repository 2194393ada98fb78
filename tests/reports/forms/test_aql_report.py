"""The AQL report, against a history worked by hand and a second computation from raw findings."""

import csv
import math
import sqlite3
from collections import Counter, defaultdict
from contextlib import closing
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

import pytest
from bench import Bench
from ledgers import generate, ledger_of
from reading import (
    MAJOR_ITEMS,
    Book,
    assert_merges_are_apart,
    beside,
    columns,
    export,
    table,
    texts,
)

SHEETS = ["Summary", "Suppliers", "Lots", "Pareto", "Trend", "Switching"]


@dataclass
class Lot:
    lot_no: str
    supplier: str
    model: str
    size: int
    day: date
    void: bool
    plans: dict[str, tuple[int, int, str]]  # Sample, Re and severity.
    examined: set[int]
    defects: dict[int, int]  # The generator gives a unit one defect at most.

    def count(self, class_id: str) -> int:
        return sum(
            unit <= self.plans[class_id][0] and (item in MAJOR_ITEMS) == (class_id == "major")
            for unit, item in self.defects.items()
        )

    @property
    def accepted(self) -> bool:
        return all(self.count(name) < plan[1] for name, plan in self.plans.items())

    @property
    def stopped(self) -> bool:
        return len(self.examined) < max(plan[0] for plan in self.plans.values())

    @property
    def tightened(self) -> bool:
        return any(plan[2] == "tightened" for plan in self.plans.values())


def read_lot(db: sqlite3.Connection, lot_id: str, head: list[Any]) -> Lot:
    """From what was entered, and none of the summaries that the ledger keeps."""
    plans = db.execute("SELECT class, n, re, severity FROM plan WHERE lot = ?", [lot_id])
    entries = db.execute(
        "SELECT kind, unit, item, x_um, at_us / 1000000 + offset_s FROM entry WHERE lot = ?",
        [lot_id],
    ).fetchall()
    closed = next(entry[4] for entry in entries if entry[0] == "closing")
    supplier, model, lot_no, size = head
    return Lot(
        lot_no,
        supplier,
        model,
        size,
        date(1970, 1, 1) + timedelta(days=closed // 86400),
        any(entry[0] == "void" for entry in entries),
        {name: (n, re, severity) for name, n, re, severity in plans},
        {entry[1] for entry in entries if entry[0] == "answer"},
        # A lone spot of up to 0.3 mm is allowed; all else that it finds is beyond the standard.
        {e[1]: e[2] for e in entries if e[0] == "finding" and (e[3] is None or e[3] > 300)},
    )


@dataclass
class Plant:
    bench: Bench
    lots: list[Lot]


@pytest.fixture(scope="module")
def plant(tmp_path_factory: pytest.TempPathFactory) -> Plant:
    bench = Bench(tmp_path_factory.mktemp("plant"))
    generate(bench, 150)
    with closing(sqlite3.connect(ledger_of(bench))) as db:
        heads = db.execute("SELECT id, supplier, model, lot_no, size FROM lot ORDER BY at_us")
        return Plant(bench, [read_lot(db, lot_id, head) for lot_id, *head in heads])


def sum_up(lots: list[Lot]) -> dict[str, float]:
    examined = sum(len(lot.examined) for lot in lots)
    failed = sum(len(lot.defects) for lot in lots)
    accepted = sum(lot.accepted for lot in lots)
    return {
        "Lots": len(lots),
        "Accepted": accepted,
        "Rejected": len(lots) - accepted,
        "Acceptance rate": accepted / len(lots),
        "Stopped early": sum(lot.stopped for lot in lots),
        "Units received": sum(lot.size for lot in lots),
        "Units examined": examined,
        "Units nonconforming": failed,
        "ppm": 1e6 * failed / examined,
        "Lots on tightened": sum(lot.tightened for lot in lots),
    }


def check_summary(book: Book, lots: list[Lot]) -> None:
    expected = sum_up(lots)
    expected["Nonconforming ppm"] = expected.pop("ppm")
    del expected["Lots on tightened"]
    for name in ("major", "minor"):
        examined = sum(unit <= lot.plans[name][0] for lot in lots for unit in lot.examined)
        failed = sum(lot.count(name) for lot in lots)
        expected[f"{name.title()}: Units examined"] = examined
        expected[f"{name.title()}: Units nonconforming"] = failed
        expected[f"{name.title()}: ppm"] = 1e6 * failed / examined
    assert {label: beside(book["Summary"], label) for label in expected} == pytest.approx(expected)


def check_scorecard(book: Book, lots: list[Lot]) -> None:
    rows = {row.pop("Supplier"): row for row in table(book["Suppliers"], "ppm")}
    assert list(rows) == sorted({lot.supplier for lot in lots})
    for supplier, row in rows.items():
        assert row == pytest.approx(sum_up([lot for lot in lots if lot.supplier == supplier]))


def check_register(book: Book, lots: list[Lot]) -> None:
    names = ("Closed", "Lot number", "Lot size", "Verdict", "Units examined", "Units nonconforming")
    by_class = ("Major: Sample", "Major: Failed", "Minor: Sample", "Minor: Failed")
    assert columns(table(book["Lots"], "Closed"), *names, *by_class) == [
        (
            *(datetime.combine(lot.day, datetime.min.time()), lot.lot_no, lot.size),
            *("Accepted" if lot.accepted else "Rejected", len(lot.examined), len(lot.defects)),
            *(lot.plans["major"][0], lot.count("major"), lot.plans["minor"][0], lot.count("minor")),
        )
        for lot in lots
    ]


def check_pareto(book: Book, lots: list[Lot]) -> None:
    units = Counter(item for lot in lots for item in lot.defects.values())
    rows = table(book["Pareto"], "Share")
    assert [row["No."] for row in rows] == sorted(units, key=lambda item: (-units[item], item))
    so_far = 0
    for row in rows:
        item = row["No."]
        so_far += units[item]
        in_lots = sum(item in lot.defects.values() for lot in lots)
        assert columns([row], "Units failed", "Lots", "Share", "Cumulative")[0] == pytest.approx(
            (units[item], in_lots, units[item] / units.total(), so_far / units.total())
        )


def check_trend(book: Book, lots: list[Lot], period: str) -> None:
    groups = defaultdict(list)
    for lot in lots:
        back = {"day": 0, "week": lot.day.weekday(), "month": lot.day.day - 1}[period]
        groups[lot.day - timedelta(days=back)].append(lot)
    rows = table(book["Trend"], "Centre line")
    assert [row.pop("From").date() for row in rows] == sorted(groups)
    centre = sum_up(lots)["ppm"] / 1e6
    for row, first in zip(rows, sorted(groups)):
        after = row.pop("To").date() + timedelta(days=1)
        month = (first + timedelta(days=31)).replace(day=1)
        ends = {"day": first + timedelta(1), "week": first + timedelta(7), "month": month}
        assert after == ends[period]
        sums = sum_up(groups[first])
        spread = 3 * math.sqrt(centre * (1 - centre) / sums["Units examined"])
        sums["Defect rate"], sums["Centre line"] = sums["ppm"] / 1e6, centre
        sums["Upper limit"], sums["Lower limit"] = centre + spread, max(centre - spread, 0)
        assert row == pytest.approx({name: sums[name] for name in row})


def check_figures(book: Book, lots: list[Lot], period: str) -> None:
    counted = [lot for lot in lots if not lot.void]
    check_summary(book, counted)
    check_scorecard(book, counted)
    check_register(book, lots)
    check_pareto(book, counted)
    check_trend(book, counted, period)


def test_everything(plant: Plant) -> None:
    assert any(lot.stopped for lot in plant.lots) and any(lot.tightened for lot in plant.lots)
    book = export(plant.bench, "aql")
    check_figures(book, plant.lots, "month")
    assert book.sheetnames == SHEETS
    assert_merges_are_apart(book)
    for sheet in book.worksheets[1:]:
        assert (sheet.freeze_panes, sheet.print_title_rows) == ("A3", "$2:$2")
        assert sheet.auto_filter.ref.startswith("A2:")
        assert (sheet.page_setup.paperSize, sheet.page_setup.orientation) == (9, "landscape")

    def ranges(sheet: str, letters: str, heading: str) -> list[str]:
        last = len(table(book[sheet], heading)) + 2
        return [f"{sheet}!${letter}$3:${letter}${last}" for letter in letters]

    charts = [chart for sheet in book for chart in sheet._charts]
    assert [[series.val.numRef.f for series in chart.series] for chart in charts] == [
        ranges("Pareto", "D", "Share"),
        ranges("Trend", "GHIJ", "Centre line"),
        ranges("Suppliers", "J", "ppm"),
    ]


@pytest.mark.parametrize("count, period", [(4, "day"), (20, "week")])
def test_period_includes_both_its_days(plant: Plant, count: int, period: str) -> None:
    lots = plant.lots[100 : 100 + count]
    days = ("--from", str(lots[0].day), "--to", str(lots[-1].day))
    book = export(plant.bench, "aql", *days)
    check_figures(book, lots, period)
    assert beside(book["Summary"], "To").date() == lots[-1].day
    changes = table(book["Switching"], "Why")
    assert all(lots[0].day <= row["Date"].date() <= lots[-1].day for row in changes)


def test_one_supplier_and_model_in_any_spelling(plant: Plant) -> None:
    model = next(lot.model for lot in plant.lots if lot.supplier == "Supplier E")
    only = ("--supplier", "ｓupplier  e", "--model", model.lower())
    book = export(plant.bench, "aql", *only)
    lots = [lot for lot in plant.lots if (lot.supplier, lot.model) == ("Supplier E", model)]
    check_figures(book, lots, "month")


def test_what_counts_and_what_is_left_out(bench: Bench) -> None:
    """Lots of 200 have the samples 32 and 20, with Ac 0."""
    bench.finish_lot(bench.open_lot("001"))
    rejected = bench.finish_lot(bench.open_lot("002"), {3: 12, 4: 13})
    void = bench.finish_lot(bench.open_lot("003"), {1: 6})
    bench.run("lot", "void", void["id"], "--reason", "Wrong size", "--by", "Lead B")
    bench.finish_lot(bench.open_lot("002", options=("--resubmits", rejected["id"])), {2: 4})
    early = bench.open_lot("004")["id"]
    bench.run("lot", "record", early, bench.write("few.csv", "unit,item\n1-5,ok\n6,12\n"))
    bench.run("lot", "close", early)
    bench.open_lot("005")

    book = export(bench, "aql")
    assert [tuple(row.values()) for row in table(book["Suppliers"], "ppm")] == [
        pytest.approx(("Gi Far", 3, 1, 2, 1 / 3, 1, 600, 32 + 32 + 6, 3, 3e6 / 70, 0))
    ]
    assert beside(book["Summary"], "Minor: Units examined") == 20 + 20 + 6
    assert "Left out: 1 resubmitted, 1 void." in texts(book["Summary"])
    assert columns(table(book["Pareto"], "Share"), "No.", "Units failed") == [(12, 2), (13, 1)]
    assert columns(table(book["Lots"], "Closed"), "Lot number", "Remark") == [
        ("001", None),
        ("002", None),
        ("003", "Void"),
        ("002", "Resubmitted"),
        ("004", "Stopped early"),
    ]
    assert columns(table(book["Switching"], "Why"), "Class", "Severity", "Why") == [
        ("Major", "Tightened", "Tightened: lots 002 and 004 were rejected")
    ]

    bench.run("report", "aql", "-o", "lots.csv", "--language", "en")
    rows = list(csv.DictReader((bench.home / "lots.csv").read_text("utf-8-sig").splitlines()))
    assert columns(rows[-1:], "Lot number", "Units examined", "Minor: Ac") == [("004\t", "6", "0")]


@pytest.mark.parametrize("language, words", [("en", "No lots were closed"), ("zh_TW", "沒有")])
def test_empty_period_says_so(bench: Bench, language: str, words: str) -> None:
    book = export(bench, "aql", language=language)
    assert len(book.worksheets) == len(SHEETS)
    assert words in texts(book.worksheets[0])
    assert not [chart for sheet in book for chart in sheet._charts]
    assert not bench.data.exists()


def test_bad_options_are_named(bench: Bench) -> None:
    command = ("report", "aql", "-o", "aql.xlsx")
    backwards = ("--from", "2026-02-01", "--to", "2026-01-31")
    assert "before it starts" in bench.refuse(*command, *backwards)
    assert "2026-02-30" in bench.refuse(*command, "--from", "2026-02-30")
    assert "both, en, zh_TW" in bench.run(*command, "--language", "fr", status=2).stderr
    assert ".xlsx" in bench.run("report", "aql", "-o", "aql.xls", status=2).stderr
    assert not list(bench.home.glob("aql.*"))
