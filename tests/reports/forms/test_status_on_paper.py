"""No paper says more than the record supports.

By Z1.4 a lot of 432 has 32 units at Ac 0 for major and 80 at Ac 1 for minor, and a lot of 200 has
32 and 20, both at Ac 0.
"""

import random
import re

import pytest
from bench import SOURCE, Bench, Json, Word
from PIL import Image
from reading import Sheet, beside, columns, export, pdf_pages, table, texts, tool

DEAD = 11
DIRTY = 6
DECIDED = ("--reason", "Decided", "--by", "Lead B")
WORDS = {
    "open": "In progress",
    "void": "Void",
    "released": "Released",
    "held": "Held",
    "blocked": "Blocked",
    "split": "Partly released",
}
HOLDS = {
    "rejected": "Rejected",
    "defects-seen": "Uncounted defects",
    "withdrawn": "Defects withdrawn",
    "presented-before": "Presented before",
}


def record(bench: Bench, lot: Json, rows: str, *options: Word, head: str = "unit,item") -> None:
    bench.run("lot", "record", lot["id"], bench.write("f.csv", f"{head}\n{rows}"), *options)


def page_one(bench: Bench, lot: Json, report: str = "lot") -> Sheet:
    return export(bench, report, lot["id"])["Summary"]


def has_green(sheet: Sheet) -> bool:
    inks = {cell.font.color.rgb for row in sheet.iter_rows() for cell in row if cell.font.color}
    return "FF14652B" in inks


def check_label(bench: Bench, lot: Json, aside: int) -> None:
    bench.run("report", "label", lot["id"], "-o", "label.pdf")
    [label] = pdf_pages(bench.home / "label.pdf")
    assert label.startswith(WORDS[lot["status"]])
    assert re.findall(r"To stock 入庫 (\d+) Set aside 隔離 (\d+)", label) == [
        (str(lot["released_qty"]), str(aside))
    ]
    assert all(HOLDS[hold["reason"]] in label for hold in lot["holds"])
    stem = bench.home / "label"
    tool("pdftoppm", "-r", "72", "-mono", "-singlefile", f"{stem}.pdf", stem)
    with Image.open(f"{stem}.pbm") as dots:
        assert (dots.getpixel((14, 20)) != 0) == (lot["status"] == "released")


def check_papers(bench: Bench, lot_id: str, conceded: int = 0) -> Json:
    lot = bench.json("lot", "show", lot_id)
    aside = len(lot["set_aside"]) - conceded
    closed = lot["status"] not in ("open", "void")
    for report in ("lot", "ncr") if closed and lot["holds"] else ("lot",):
        sheet = page_one(bench, lot, report)
        found = [beside(sheet, name) for name in ("Status", "To stock", "Set aside")]
        assert found == [WORDS[lot["status"]], lot["released_qty"], aside]
        assert all(hold["text"] in texts(sheet) for hold in lot["holds"])
        assert has_green(sheet) == (lot["status"] == "released")
    if closed:
        check_label(bench, lot, aside)
    return lot


def live_a_lot(bench: Bench, chance: random.Random, number: int) -> list[Json]:
    """Returns the lot as it stood after each step."""
    size = chance.choice([8, 200, 432])
    lot = bench.open_lot(f"L{chance.randrange(2)}", size, supplier=f"Maker {number // 3}")
    n = max(plan["n"] for plan in lot["plans"].values())
    bad = chance.sample(range(1, n + 1), chance.choice([0, 0, 1, 1, 3]))
    items = {unit: chance.choice([DEAD, DIRTY, 12]) for unit in bad}
    record(bench, lot, "\n".join(f"{u},{items.get(u, 'ok')}" for u in range(1, n + 1)))
    if bad and chance.random() < 0.4:
        record(bench, lot, f"{bad.pop()},ok", "--replace", "Looked again")
    states = [check_papers(bench, lot["id"])]
    bench.run("lot", "close", lot["id"])
    states.append(check_papers(bench, lot["id"]))
    for _ in range(chance.randrange(3)):
        sent = chance.choice([0, chance.randrange(1, size), size])
        shares = {"--concession": sent, chance.choice(["--return", "--sort"]): size - sent}
        words: list[Word] = [f"{name}={units}" for name, units in shares.items() if units]
        conceded = bad[: chance.randrange(2)] if sent else []
        words += [f"--with-units={unit}" for unit in conceded]
        bench.run("lot", "dispose", lot["id"], *words, *DECIDED)
        for verb in ("review", "approve")[: len(states) % 3]:
            bench.run("lot", verb, lot["id"], "--by", "Lead C")
        states.append(check_papers(bench, lot["id"], len(conceded)))
    if chance.random() < 0.2:
        bench.run("lot", "void", lot["id"], *DECIDED)
        states.append(check_papers(bench, lot["id"]))
    return states


def test_papers_agree_with_the_record(bench: Bench) -> None:
    chance = random.Random(3)
    states = [state for number in range(15) for state in live_a_lot(bench, chance, number)]
    assert {state["status"] for state in states} == set(WORDS)
    assert {hold["reason"] for state in states for hold in state["holds"]} == set(HOLDS)
    register = table(export(bench, "aql")["Lots"], "Closed")
    assert sorted(columns(register, "Report no.", "Status", "To stock")) == sorted(
        (lot["report_no"], WORDS[lot["status"]], lot["released_qty"])
        for lot in (bench.json("lot", "show", one) for one in {state["id"] for state in states})
    )


def test_dead_modules_outside_the_sample(bench: Bench) -> None:
    dead = list(range(33, 40))
    lot = bench.finish_lot(bench.open_lot(size=432), dict.fromkeys(dead, DEAD))
    book = export(bench, "lot", lot["id"])
    sheet = book["Summary"]
    assert texts(sheet).index("Held") < texts(sheet).index("Accepted")
    counts = ("Examined", "Seen lit", "Nonconforming", "Failed outside")
    assert columns(table(sheet, "AQL"), *counts) == [(32, 32, 0, 7), (80, 73, 0, 0)]
    inspected = {row["No."]: row["Inspected"] for row in table(sheet, "Inspected")}
    assert (inspected[DIRTY], inspected[13]) == (80, 73)
    assert columns(table(sheet, "Mean"), "Not seen", "By eye", "Measured")[0] == (7, 73, 0)
    place = ("Unit", "Carton", "Stack", "Tray", "Pocket")
    aside = table(book["Set aside"], "Why")
    assert columns(aside, *place) == columns(table(book["Units"], "Carton")[32:39], *place)
    assert {row["Why"] for row in aside} == {"11 No display"}
    assert table(sheet, "Why") == aside[:5] and "And 2 more" in texts(sheet)

    ncr = page_one(bench, lot, "ncr")
    assert beside(ncr, "Verdict") == "Accepted" and "Rejected" not in texts(ncr)
    assert columns(table(ncr, "Observed"), "Unit", "Remark")[0] == (33, "Outside sample")


@pytest.mark.parametrize("item, status, note", [(DIRTY, "Released", "MI 1"), (12, "Held", "MA 1")])
def test_withdrawn_defect_is_told(bench: Bench, item: int, status: str, note: str) -> None:
    lot = bench.open_lot(size=432)
    record(bench, lot, f"3,{item}")
    record(bench, lot, "1-80,ok", "--replace", "x")
    assert "is open" in bench.refuse("report", "ncr", lot["id"], "-o", "ncr.pdf")
    bench.run("lot", "close", lot["id"])
    sheet = page_one(bench, lot)
    assert beside(sheet, "Status") == status
    assert beside(sheet, "Take note") == f"Units that failed and had the defect withdrawn: {note}."
    if status == "Held":
        observed = table(page_one(bench, lot, "ncr"), "Observed")
        assert columns(observed, "Unit", "Remark") == [(3, "Withdrawn")]


def test_lot_number_that_came_before(bench: Bench) -> None:
    assert "Take note" not in texts(page_one(bench, bench.finish_lot(bench.open_lot(), {1: 12})))
    assert "recorded no defect" in texts(page_one(bench, bench.finish_lot(bench.open_lot()), "ncr"))
    declared = bench.open_lot(options=("--another-delivery",))
    assert "another delivery" in beside(page_one(bench, declared), "Take note")


@pytest.mark.parametrize("confirmed", [False, True])
def test_missing_first_article_is_told(bench: Bench, confirmed: bool) -> None:
    name = "GFC2004J-YPOE-JP08"
    profile = (SOURCE / f"profiles/models/{name}.ini").read_text("utf-8")
    if confirmed:
        signed = profile.replace("[model]\n", "[model]\nfirst-article = 2026-01-05 Lead B\n")
        bench.write(f"config/lotbench/models/{name}.ini", signed)
    bench.run("demo", "--model", name)
    [lot] = bench.json("--practice", "lot", "list")["lots"]
    sheet = export(bench, "lot", lot["id"], "--practice")["Summary"]
    assert ("no first article" in texts(sheet)) != confirmed


def test_only_signatures_that_stand_are_printed(bench: Bench) -> None:
    lot = bench.finish_lot(bench.open_lot(), {1: 12})
    bench.run("lot", "dispose", lot["id"], "--return", 200, *DECIDED)
    for verb in ("review", "approve"):
        bench.run("lot", verb, lot["id"], "--by", "Lead C")
    bench.run("lot", "dispose", lot["id"], "--concession", 200, *DECIDED)
    bench.run("lot", "review", lot["id"], "--by", "Lead D")
    for report in ("lot", "ncr"):
        sheet = page_one(bench, lot, report)
        assert (beside(sheet, "Reviewer"), beside(sheet, "Approver")) == ("Lead D", None)
    assert columns(table(export(bench, "aql")["Lots"], "Closed"), "Disposition", "Status") == [
        ("Concession 200", "Released")
    ]
    trail = columns(table(export(bench, "lot", lot["id"])["Trail"], "Who"), "What", "Who")
    assert trail[-4:] == [
        ("Reviewed (lapsed)", "Lead C"),
        ("Approved (lapsed)", "Lead C"),
        ("Disposition", "Lead B"),
        ("Reviewed", "Lead D"),
    ]


@pytest.mark.parametrize("measured, result", [(0, "By eye"), (7, "By eye"), (8, "Pass")])
def test_limit_passes_only_where_measured(bench: Bench, measured: int, result: str) -> None:
    lot = bench.open_lot(size=8)
    sizes = ("width,98", "height,60", "thickness,13")
    rows = [f"{unit},19,{size}" for unit in range(1, 9) for size in sizes]
    rows += [f"{unit},15,vop,{volts}" for unit in range(1, measured + 1) for volts in (3.9, 4.1)]
    record(bench, lot, "\n".join(rows), head="unit,item,reading,value")
    sheet = page_one(bench, lot)
    results = {row["No."]: row["Result"] for row in table(sheet, "Inspected")}
    assert (results[15], results[19]) == (result, "By eye")
    assert columns(table(sheet, "Mean"), "Measured", "By eye")[0] == (measured, 8 - measured)
