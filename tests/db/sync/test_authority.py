"""Once a plant has a lead, no ledger takes a decision without one."""

import pytest
from bench import Bench, Json, Word
from ledgers import inspect, ledger_of, tamper
from plants import Plant
from plants import plant as plant
from plants import postgres as postgres
from released import find_lot, install, unpack

SUBJECT = ("--supplier", "Gi Far", "--model", "GFC2004J-YPOE-JP08")


def as_lead(bench: Bench, name: str, pin: str, *words: Word, status: int = 0) -> str:
    bench.env["LOTBENCH_PIN"] = pin
    return bench.run(*words, "--by", name, status=status).stderr


def set_lead(bench: Bench, name: str, pin: str, by: tuple[str, str] | None = None) -> None:
    bench.env["LOTBENCH_NEW_PIN"] = pin
    as_lead(bench, *(by or (name, "")), "lead", "set", name)


def show(bench: Bench, lot: Json) -> Json:
    return bench.json("lot", "show", lot["id"])


def test_leads_are_shared(plant: Plant) -> None:
    a, scratch, _ = plant.benches
    set_lead(a, "Lead B", "2468")
    lot = inspect(a, "A1", rejected=True)
    plant.sync(a, scratch)
    void = ("lot", "void", lot["id"], "--reason", "Slip")
    assert "takes the PIN" in as_lead(scratch, "Lead B", "", *void, status=1)
    assert "is not a lead" in as_lead(scratch, "Nobody", "2468", *void, status=1)
    as_lead(scratch, "lead b", "2468", *void)
    plant.sync(scratch, a)
    assert show(a, lot)["status"] == "void"
    assert plant.query("SELECT count(*) FROM lotbench.record WHERE body::text ~ 'argon'") == ["0"]
    plant.assert_agree(a, scratch)


@pytest.mark.parametrize("own_lead", [False, True])
def test_decision_that_arrives_unchecked_changes_nothing(plant: Plant, own_lead: bool) -> None:
    """The second bench has the history from before the plant had a lead."""
    a, b, fresh = plant.benches
    first, second = (inspect(a, name, rejected=True) for name in ("A1", "A2"))
    a.run("lot", "dispose", first["id"], "--return", 8, "--reason", "Bad", "--by", "Lead B")
    a.finish_lot(a.open_lot("Z1", 8, supplier="Zenith"))
    plant.sync(a, b)
    set_lead(a, "Lead B", "2468")
    plant.sync(a)
    before = (a.json("lot", "list"), a.json("switching", "show"), a.json("supplier", "list"))
    if own_lead:
        set_lead(b, "Lead B", "0000")
    for words in (
        ("lot", "void", second["id"], "--reason", "Slip"),
        ("lot", "dispose", first["id"], "--concession", 8, "--reason", "Line waits"),
        ("lot", "approve", first["id"]),
        ("supplier", "merge", "Gi Far", "--into", "Zenith"),
    ):
        as_lead(b, "Lead B", "0000", *words)
    assert plant.sync(b)["unsigned"] == 4 + own_lead
    plant.sync(a, fresh)
    for bench in plant.benches:
        after = (bench.json("lot", "list"), bench.json("switching", "show"))
        assert (*after, bench.json("supplier", "list")) == before
        trail = show(bench, first)["trail"]
        assert [one["unsigned"] for one in trail[-3:]] == [False, True, True]
        assert "UNSIGNED" in trail[-1]["text"]
    assert "Wrong PIN" in as_lead(b, "Lead B", "0000", "lot", "review", first["id"], status=1)
    sql = "SELECT status FROM lotbench.lots ORDER BY lot_no"
    assert plant.query(sql) == ["blocked", "held", "released"]
    plant.assert_agree(*plant.benches)


def test_unsigned_order_does_not_resume_a_supplier(plant: Plant) -> None:
    a, b, _ = plant.benches
    for number in range(7):
        inspect(a, f"A{number}", rejected=True, size=2)
    plant.sync(a, b)
    set_lead(a, "Lead B", "2468")
    as_lead(b, "Lead B", "", "switching", "resume", *SUBJECT, "--reason", "Trust me")
    plant.sync(a, b, a)
    for bench in (a, b):
        assert bench.json("switching", "show")["switching"][0]["severity"] == "discontinued"


def test_unsigned_voiding_of_an_open_lot_still_holds_its_twin(plant: Plant) -> None:
    a, b, _ = plant.benches
    set_lead(a, "Lead B", "2468")
    lot = b.open_lot("A1", 8)
    b.run("lot", "record", lot["id"], b.write("f.csv", "unit,item\n1,12"))
    void = ("lot", "void", lot["id"], "--reason", "Slip")
    as_lead(b, "Anybody", "", *void)
    twin = inspect(b, "A1")
    plant.sync(a, b, a)
    assert show(a, twin)["status"] == "held"
    as_lead(a, "Lead B", "2468", *void)
    assert a.open_lot("A1")["holds"] == []
    plant.sync(a, b)
    b.run("verify")


@pytest.mark.parametrize("by, stands", [("Lead C", True), ("Lead B", False)])
def test_only_a_reset_by_another_undoes_what_was_signed_offline(
    plant: Plant, by: str, stands: bool
) -> None:
    a, b, _ = plant.benches
    set_lead(a, "Lead B", "2468")
    set_lead(a, "Lead C", "2468", ("Lead B", "2468"))
    lot = inspect(a, "A1")
    plant.sync(a, b)
    set_lead(a, "Lead C", "1357", (by, "2468"))
    as_lead(b, "Lead C", "2468", "lot", "approve", lot["id"])
    plant.sync(a, b)
    assert len(show(b, lot)["signatures"]) == stands
    change = b.json("lead", "list", "--changes")["changes"][-1]
    assert (change["name"], change["by"], change["unsigned"]) == ("Lead C", by, False)
    as_lead(b, "Lead C", "1357", "lot", "review", lot["id"])


def test_leads_of_the_release_guard_the_plant(plant: Plant) -> None:
    a, b, fresh = plant.benches
    plant.query(unpack("server.sql").decode())
    install(a, "bench-a")
    install(b, "bench-b")
    plant.sync(a, fresh)
    assert fresh.json("lead", "list")["leads"] == ["Lead B", "品保主管"]
    review = ("lot", "review", find_lot(fresh, "T1")["id"])
    assert "known only to the bench" in as_lead(fresh, "Lead B", "2468", *review, status=1)
    as_lead(a, "Lead B", "2468", *review)
    as_lead(a, "品保主管", "13579", "lead", "retire", "Lead B")
    plant.sync(a, fresh)
    as_lead(fresh, "品保主管", "13579", *review)
    assert "unsigned" not in plant.sync(fresh, b)
    assert b.json("lead", "list")["leads"] == ["品保主管"]
    assert "unsigned" not in plant.sync(a)
    for bench in plant.benches:
        bench.run("verify")


def test_restore_is_no_way_round_the_leads(plant: Plant) -> None:
    a, b, _ = plant.benches
    lot = inspect(a, "A1")
    a.run("backup", "no-leads")
    set_lead(a, "Lead B", "1111")
    set_lead(a, "Lead D", "1111", ("Lead B", "1111"))
    a.run("backup", "old-pins")
    set_lead(a, "Lead B", "2468", ("Lead B", "1111"))
    as_lead(a, "Lead B", "2468", "lead", "retire", "Lead D")
    plant.sync(a)
    assert "only one of them" in a.refuse("restore", "no-leads")
    for backup in ("no-leads", "old-pins"):
        as_lead(a, "Lead B", "2468", "restore", backup)
        assert a.json("lead", "list")["leads"] == ["Lead B"]
        assert "Wrong PIN" in as_lead(a, "Lead B", "1111", "lot", "review", lot["id"], status=1)
        as_lead(a, "Lead B", "2468", "lot", "approve", lot["id"])
        assert "unsigned" not in plant.sync(a)
    plant.sync(b)
    assert len(show(b, lot)["signatures"]) == 1
    plant.assert_agree(a, b)


def test_forged_signature_is_found(bench: Bench) -> None:
    set_lead(bench, "Lead B", "2468")
    as_lead(bench, "Lead B", "2468", "lot", "review", inspect(bench, "A1")["id"])
    tamper(ledger_of(bench), "UPDATE entry SET kind = 'approval' WHERE kind = 'review'")
    assert "not signed with that lead's PIN" in bench.refuse("verify")

def test_restoring_gives_a_stranger_no_seat(plant: Plant) -> None:
    a, scratch, _ = plant.benches
    set_lead(a, "Lead B", "2468")
    inspect(scratch, "S1")
    scratch.run("backup", "saved")
    set_lead(scratch, "Stranger", "0000")
    as_lead(scratch, "Stranger", "0000", "restore", "saved")
    plant.sync(a, scratch, a)
    for bench in (a, scratch):
        assert bench.json("lead", "list")["leads"] == ["Lead B"]
