"""No screen says more than the record supports. A lot of 432 has 32 units at Ac 0 for major, and 80
at Ac 1 for minor. A lot of 8 is inspected whole, at Ac 0."""

import pytest
from bench import Bench, Json, Word
from inspector import BY_HAND, Inspector, Start, set_up
from ledgers import inspect
from postgres import run_postgres
from released import find_lot, install

DEAD = 11
DIRTY = 6
BY = ("--by", "Lead B")
WORDS = {"held": "Held", "released": "Released", "blocked": "Blocked", "split": "Partly released"}


def record(bench: Bench, lot: Json, rows: str, *options: Word) -> None:
    bench.run("lot", "record", lot["id"], bench.write("f.csv", f"unit,item\n{rows}"), *options)


def show(bench: Bench, lot: Json) -> Json:
    return bench.json("lot", "show", lot["id"])


def holds(lot: Json) -> list[str]:
    return [hold["reason"] for hold in lot["holds"]]


def labels(window: Inspector) -> list[str]:
    return [control.name for control in window.controls() if control.role == "label"]


def assert_page_agrees(window: Inspector, lot: Json) -> None:
    window.find(f"^{WORDS[lot['status']]}$", "label")
    text = window.find("Verdict of the sample", "label").name
    assert all(hold["text"] in text for hold in lot["holds"])
    assert set(labels(window)) & set(WORDS.values()) == {WORDS[lot["status"]]}


def sign(window: Inspector, reason: str = "") -> None:
    if reason:
        window.fill("^Reason$", f"{reason}\nLead B")
    else:
        window.fill("^QA lead$", "Lead B")
    window.press("F2")


def fill_new_lot(window: Inspector, lot_no: str, size: int, supplier: str = "Gi Far") -> None:
    models = window.bench.json("profile", "list")["models"]
    window.press("F2")
    window.fill("^Lot number$", f"{lot_no}\n{size}\n{supplier}\n")
    window.choose("^Model$", models.index("GFC2004J-YPOE-JP08") + 1)
    window.fill("^Inspector$", "Inspector A")
    window.press("F2")


@pytest.mark.parametrize(
    "hold, title",
    [
        ("rejected", "^Rejected · Gi Far"),
        ("defects-seen", "^Uncounted defects · "),
        ("withdrawn", "^Defects withdrawn · "),
        ("presented-before", "^Presented before · "),
    ],
)
def test_screens_agree_with_the_record(start: Start, bench: Bench, hold: str, title: str) -> None:
    if hold == "presented-before":
        inspect(bench, "A1", rejected=True)
    lot = bench.open_lot("A1", 432)
    if hold == "withdrawn":
        record(bench, lot, "3,12")
    defect = {"rejected": "3,12", "defects-seen": f"33,{DEAD}"}.get(hold, "")
    rest = [f"{unit},ok" for unit in range(1, 81) if not defect.startswith(f"{unit},")]
    record(bench, lot, "\n".join([*rest, defect]), "--replace", "x")
    lot = show(bench, lot)
    assert holds(lot) == [hold]

    window = start(*BY_HAND)
    assert lot["holds"][0]["text"] in window.find("^⚠ This lot will be held").name
    window.tap("Record the conditions", "button")
    window.find("^The lot will be held")
    assert not window.look("will be (accepted|released)")
    if hold == "defects-seen":
        window.find(r"^MA: 0 bad.*\n\+1 bad outside its sample")
    window.press("alt+1")
    window.find("^Will be held$")
    window.find(title)
    window.press("alt+2")
    window.tap("Close the lot", "button")
    window.find("^Export the workbook")
    assert_page_agrees(window, show(bench, lot))
    assert window.write_report("Nonconformance report").stat().st_size > 0
    assert bool(window.look("^Resubmit", "button")) == (hold != "presented-before")
    window.tap("Back to the lots", "button")
    window.find("^Closed$")
    assert labels(window).count("Held") == len(window.lots())


def test_conflict_of_dispositions_is_a_hold(start: Start, bench: Bench) -> None:
    install(bench, "bench-a")
    lot = show(bench, find_lot(bench, "EARLY"))
    assert "disputed" in holds(lot)
    window = start(*BY_HAND)
    window.press("alt+1")
    window.tap("^Two leads gave", "list item")
    assert_page_agrees(window, lot)


def test_hold_arrives_without_reopening(start: Start, bench: Bench) -> None:
    other = Bench(bench.home / "other")
    bench.open_lot("A1", 8)
    inspect(other, "A1", rejected=True)
    with run_postgres() as postgres:
        server = postgres.create_database()
        window = start(*BY_HAND)
        window.skip_conditions()
        assert not window.look("will be held")
        other.run("sync", "--server", server)
        bench.run("sync", "--server", server)
        window.find("^⚠ This lot will be held")


def test_retest_keeps_the_first_look_in_view(start: Start) -> None:
    window = start(*BY_HAND)
    window.open_lot()
    window.press("F4")
    window.tap("Part placement", "list item")
    window.confirm("Record: ")
    window.find("Re is reached")
    window.press("F5")
    window.find("(?s)Found so far: .*Part placement.*will be held.*even if the unit passes")
    window.fill("^Reason$", "x")
    window.press("F2")
    window.find("^Found at first, then withdrawn")
    window.find("(?s)0 bad.*1 withdrawn")
    window.find("^⚠ This lot will be held.*withdrawn")


def test_failed_test_outside_the_sample_is_told_and_set_aside(start: Start, bench: Bench) -> None:
    """The 48 units that are left are drawn for minor only, and many of them fail their test."""
    set_up(bench, faults="many")
    practice = ("--practice", "lot")
    lot = bench.json(
        *(*practice, "open", "--model", "Quick", "--supplier", "Gi Far", "--lot-no", "P1"),
        *("--size", 432, "--inspector", "Inspector A"),
    )
    rows = bench.write("f.csv", "unit,item\n1-32,ok")
    bench.run(*practice, "record", lot["id"], rows)
    window = start()
    window.skip_conditions()
    unit, step, button = window.wait_until_ready()
    while "Reseated" not in button.name:
        window.press("F2")
        unit, step, button = window.wait_until_ready((unit, step))
    window.find("outside that class's sample. The defect is not counted, but may hold the lot")

    rows = bench.write("f.csv", "unit,item\n1,12")
    bench.run(*practice, "record", lot["id"], rows, "--replace", "Second look")
    window.tap("Stop and close", "button")
    window.find(rf"(?s)^Set aside:.*{unit} \(Carton[^)]*\): Failed its electrical test")


def test_disposition_keeps_defective_units_out(start: Start, bench: Bench) -> None:
    lot = bench.finish_lot(bench.open_lot("A1", 432), {5: DIRTY})
    window = start(*BY_HAND)
    window.tap("^A1", "list item")
    window.find(r"^Set aside:\nUnit 5 \(Carton.*\): 6 ")
    assert window.write_report("set-aside tags").read_bytes().startswith(b"%PDF")
    window.tap("^Disposition", "button")
    window.find(r"Known to be defective: 1 \(unit 5\)")
    assert (window.text("^To stock"), window.text("^Return")) == ("431", "1")
    window.fill("^Return", "0\n1\n6")
    sign(window, "Needed")
    window.find("Unit 6 is not one of those")
    window.fill("^Defective units", "5")
    window.press("F2")
    window.find("^432 of 432 units may go to stock")
    assert not window.look("^Set aside")
    assert show(bench, lot)["released_qty"] == 432


@pytest.mark.parametrize("button", ["Disposition", "Review", "Approve"])
def test_decision_is_of_what_was_on_screen(start: Start, bench: Bench, button: str) -> None:
    lot = inspect(bench, "R1", rejected=True)
    bench.run("lot", "dispose", lot["id"], "--return", 8, "--reason", "Broken", *BY)
    bench.run("lot", "approve", lot["id"], "--by", "Lead C")
    window = start(*BY_HAND)
    window.tap("^R1", "list item")
    window.find("^Signed by Lead C")
    assert_page_agrees(window, show(bench, lot))
    window.tap(f"^{button}", "button")
    window.find("^F2 .*Record", "button")
    bench.run("lot", "dispose", lot["id"], "--concession", 7, "--scrap", 1, "--reason", "Short", *BY)
    sign(window, "Back" if button == "Disposition" else "")
    window.find("has changed meanwhile")
    window.press("Escape")
    lot = show(bench, lot)
    assert (lot["status"], lot["signatures"]) == ("split", [])
    assert_page_agrees(window, lot)
    window.find("^No longer stands$")
    assert not window.look("^Signed by")


def test_known_lot_number_is_asked_about(start: Start, bench: Bench) -> None:
    first = inspect(bench, "R1", rejected=True)
    window = start(*BY_HAND)
    fill_new_lot(window, "r1", 9)
    window.press("F2")
    window.find("It will be held: a resubmission keeps the number R1 and has at most 8")
    window.wait_for_focus()
    window.press("F2", "Return", "space", "Escape")
    window.fill("^Lot size$", "8")
    assert len(window.lots()) == 1
    window.press("F2")
    window.tap("^Resubmit", "list item")
    window.skip_conditions()
    second = window.lots()[-1]
    assert (second["resubmits"], holds(second)) == (first["id"], [])

    window.pick_from_menu("Park this lot")
    window.find("^Closed$")
    fill_new_lot(window, "R1", 8)
    window.tap(f"^Resume {second['report_no']}", "list item")
    window.find("Appearance: looks right", "button")
    assert len(window.lots()) == 2

    window.pick_from_menu("Park this lot")
    window.find("^Closed$")
    fill_new_lot(window, "R1", 20)
    window.tap("^Another delivery", "list item")
    window.skip_conditions()
    third = window.lots()[-1]
    assert (third["another_delivery"], holds(third)) == (True, [])


def test_resubmission_that_differs_is_warned_of(start: Start, bench: Bench) -> None:
    inspect(bench, "R1", rejected=True)
    window = start(*BY_HAND)
    window.tap("^R1", "list item")
    window.tap("^Resubmit", "button")
    window.fill("^Inspector$", "Inspector A")
    assert not window.look("will be held")
    window.fill("^Lot number$", "OTHER")
    window.find("It will be held")
    window.press("F2")
    window.find("^⚠ This lot will be held")
    assert holds(window.lots()[-1]) == ["presented-before"]


@pytest.mark.parametrize("reply, supplier", [("Acme Display", "Acme Display"), ("A new", "Acme")])
def test_similar_supplier_is_queried(start: Start, bench: Bench, reply: str, supplier: str) -> None:
    bench.finish_lot(bench.open_lot("A1", 8, supplier="Acme Display"))
    window = start(*BY_HAND)
    fill_new_lot(window, "A2", 8, "Acme")
    window.tap(f"^{reply}", "list item")
    window.skip_conditions()
    window.wait_for_focus()
    assert window.lots()[-1]["supplier"] == supplier


def test_lead_merges_two_suppliers(start: Start, bench: Bench) -> None:
    for name in ("Acme Display", "Acme"):
        bench.finish_lot(bench.open_lot(name, 8, supplier=name))
    window = start(*BY_HAND)
    window.press("alt+3")
    window.tap("^Suppliers$", "tab")
    window.tap("^Merge", "button")
    window.find("This cannot be undone")
    window.fill("^Supplier$", "Acme")
    window.fill("^Becomes part of$", "Acme Display")
    sign(window)
    window.find("^Also: Acme$")
    assert [one["name"] for one in bench.json("supplier", "list")["suppliers"]] == ["Acme Display"]
