"""The QA lead on the command line: switching, decisions and PINs."""

import subprocess

from bench import CLI, Bench, Json
from ledgers import MAJOR, inspect, ledger_of, select, tamper

SUBJECT = ("--supplier", "gi far", "--model", "gfc2004j-ypoe-jp08", "--by", "Lead B")
OPEN = "lot open --model GFC2004J-YPOE-JP08 --supplier GiFar --lot-no X --size 8 --inspector A"


def plan(lot: Json, name: str = "major") -> tuple[object, ...]:
    return tuple(lot["plans"][name][key] for key in ("severity", "n", "ac", "re"))


def standing(bench: Bench) -> Json:
    major: Json = bench.json("switching", "show")["switching"][0]
    return major


def test_tightened_discontinued_resumed_and_normal_again(bench: Bench) -> None:
    inspect(bench, "A12", rejected=True)
    inspect(bench, "A15", rejected=True)
    assert standing(bench)["reason"] == "Tightened: lots A12 and A15 were rejected"
    lot = bench.open_lot()
    assert plan(lot) == ("tightened", 50, 0, 1)
    assert plan(lot, "minor") == ("normal", 20, 0, 1)
    assert plan(bench.open_lot(supplier="Other"))[0] == "normal"
    assert plan(bench.open_lot(model="GFC1601A-YPOEOS"))[0] == "normal"

    for number in range(5):
        inspect(bench, f"T{number}", rejected=True)
    assert "T4 was the fifth rejection" in bench.refuse(*OPEN.split())
    assert "corrective action" in bench.refuse("switching", "resume", *SUBJECT, "--reason", " ")
    bench.run("switching", "resume", *SUBJECT, "--reason", "New bonding jig")

    for number in range(5):
        assert plan(inspect(bench, f"R{number}"))[0] == "tightened"
    now = standing(bench)
    assert now["severity"] == "normal" and "R0 to R4" in now["reason"]
    assert [lot["verdict"] for lot in now["recent"]] == ["reject"] * 5 + ["accept"] * 5
    bench.run("verify")


def test_reduced_is_earned_approved_and_lost(bench: Bench) -> None:
    rejected = inspect(bench, "A0", rejected=True)
    for number in range(9):
        inspect(bench, f"A{number + 1}", size=1000)
    assert "so far 9" in bench.refuse("switching", "reduce", *SUBJECT, "--class", "major")
    inspect(bench, "A10", size=1000)
    assert standing(bench)["reduced_earned"]
    assert plan(bench.open_lot(size=1000)) == ("normal", 125, 1, 2)

    bench.run("switching", "reduce", *SUBJECT)
    assert plan(bench.open_lot("A0", 8, options=("--resubmits", rejected["id"])))[0] == "normal"
    lot = bench.open_lot("A11", 1000)
    assert plan(lot) == ("reduced", 50, 0, 2)
    assert bench.finish_lot(lot, MAJOR)["verdict"] == "accept"
    assert standing(bench)["reason"].endswith("A11 was accepted with a count between Ac and Re")

    after = bench.json("switching", "normal", *SUBJECT, "--reason", "New plant")["switching"]
    assert after[1]["reason"] == "Normal: ordered by Lead B"
    assert "does not apply" in bench.refuse("switching", "normal", *SUBJECT, "--reason", "Again")


def test_resubmitted_and_voided_lots_do_not_count(bench: Bench) -> None:
    original = inspect(bench, "A1", rejected=True)
    again = bench.open_lot("A1", 8, options=("--resubmits", original["report_no"]))
    assert bench.finish_lot(again, MAJOR)["resubmits"] == original["id"]
    assert standing(bench)["severity"] == "normal"
    second = inspect(bench, "A2", rejected=True)
    assert standing(bench)["severity"] == "tightened"
    assert bench.json("lot", "void", second["id"], "--reason", "Slip", "--by", "Lead B")["voided"]
    assert standing(bench)["severity"] == "normal"
    assert "Only a rejected lot" in bench.refuse(*OPEN.split(), "--resubmits", second["id"])
    other = OPEN.replace("GiFar", "Other").split()
    assert "another lot" in bench.refuse(*other, "--resubmits", original["id"])


def test_disposition_review_and_approval(bench: Bench) -> None:
    lot = bench.open_lot(size=200)
    dispose = ("lot", "dispose", lot["id"], "--reason", "Line is waiting", "--by", "Lead B")
    assert "not closed" in bench.refuse(*dispose, "--return", 200)
    seal = bench.finish_lot(lot, MAJOR)["seal"]
    assert "add up to 199" in bench.refuse(*dispose, "--concession", 190, "--scrap", 9)
    assert "only as a concession" in bench.refuse(*dispose, "--stock", 200)
    bench.run(*dispose, "--concession", 190, "--scrap", 10)
    bench.run("lot", "review", lot["id"], "--by", "Lead B")
    shown = bench.json("lot", "approve", lot["id"], "--by", "Lead C")
    assert (shown["verdict"], shown["seal"]) == ("reject", seal)
    assert [(one["kind"], one["by"]) for one in shown["trail"][-3:]] == [
        ("disposition", "Lead B"),
        ("review", "Lead B"),
        ("approval", "Lead C"),
    ]


def set_lead(bench: Bench, name: str, pin: str, *options: str) -> None:
    bench.env["LOTBENCH_NEW_PIN"] = pin
    bench.run("lead", "set", name, *options)


def test_every_decision_takes_a_pin_once_there_is_a_lead(bench: Bench) -> None:
    lot = inspect(bench, "A1")["id"]
    set_lead(bench, "Lead B", "pin-2468")
    for words in (
        ("lot", "dispose", lot, "--stock", "8", "--reason", "Good"),
        ("lot", "review", lot),
        ("lot", "approve", lot),
        ("lot", "void", lot, "--reason", "Slip"),
        ("switching", "reduce", *SUBJECT[:4]),
        ("lead", "set", "Lead C"),
    ):
        assert "takes the PIN of Lead B" in bench.refuse(*words, "--by", "Lead B")
    assert "not a lead" in bench.refuse("lead", "set", "Inspector A")
    typed = [str(CLI), "lot", "review", lot, "--by", "LEAD  b"]
    subprocess.run(typed, input=b"pin-2468\r\n", env=bench.env, capture_output=True, check=True)
    assert select(ledger_of(bench), "SELECT who FROM entry WHERE kind = 'review'") == ["Lead B"]
    assert b"pin-2468" not in ledger_of(bench).read_bytes()


def test_wrong_pins_bring_a_growing_delay(bench: Bench) -> None:
    review = ("lot", "review", inspect(bench, "A1")["id"], "--by", "Lead B")
    set_lead(bench, "Lead B", "2468")
    bench.env["LOTBENCH_PIN"] = "0000"
    for _ in range(3):
        assert "Wrong PIN" in bench.refuse(*review)
    # Seven more, so that the wait is 640 s and no slow machine can outlast it.
    more = "INSERT INTO pin_attempt SELECT NULL, key, 0, at_us FROM pin_attempt WHERE seq = 3;"
    tamper(ledger_of(bench), more * 7)
    bench.env["LOTBENCH_PIN"] = "2468"
    assert 320 < int(bench.refuse(*review).split("Try again in ")[1].split()[0]) <= 640
    tamper(ledger_of(bench), "UPDATE pin_attempt SET at_us = at_us - 640000000")
    bench.run(*review)
    bench.env["LOTBENCH_PIN"] = "0000"
    assert "Wrong PIN" in bench.refuse(*review)


def test_leads_come_and_go(bench: Bench) -> None:
    bench.env["LOTBENCH_NEW_PIN"] = "123"
    assert "at least 4" in bench.refuse("lead", "set", "Lead B")
    set_lead(bench, "Lead B", "2468")
    bench.env["LOTBENCH_PIN"] = "2468"
    set_lead(bench, "Lead C", "2468", "--by", "Lead B")
    first, second = select(ledger_of(bench), "SELECT text FROM entry WHERE kind = 'lead'")
    # A salt of 16 bytes and a public key of 32, which differ even for one PIN.
    assert len(bytes.fromhex(first)) == 48 and first[32:] != second[32:]
    assert bench.json("lead", "retire", "Lead B", "--by", "Lead C")["leads"] == ["Lead C"]
    assert "not a lead" in bench.refuse("lead", "retire", "Lead C", "--by", "Lead B")
    assert "the only one" in bench.refuse("lead", "retire", "Lead C", "--by", "Lead C")
