"""What verify finds, and that seals made by version 1 of the ledger stay valid."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from bench import Bench, Json
from ledgers import MAJOR, attach_photo, generate, inspect, ledger_of, select, tamper

A2 = "(SELECT id FROM lot WHERE lot_no = 'A2')"
TABLES = "plan entry lot_result class_result item_result history seal".split()


def remove_lot(lot_no: str) -> str:
    lot = f"(SELECT id FROM lot WHERE lot_no = '{lot_no}')"
    rows = "".join(f"DELETE FROM {table} WHERE lot = {lot};" for table in TABLES)
    return f"{rows} DELETE FROM lot WHERE id = {lot}"


COVER_TRACKS = """;
UPDATE sqlite_sequence SET seq = (SELECT count(*) FROM entry) WHERE name = 'entry';
UPDATE sqlite_sequence SET seq = (SELECT count(*) FROM seal) WHERE name = 'seal'
"""


@pytest.fixture(scope="module")
def original(tmp_path_factory: pytest.TempPathFactory) -> Bench:
    """Three lots, of which A2 has a photo, is rejected and has a disposition."""
    bench = Bench(tmp_path_factory.mktemp("original"))
    inspect(bench, "A1")
    lot = bench.open_lot("A2", 8)
    attach_photo(bench, lot)
    bench.finish_lot(lot, MAJOR)
    bench.run("lot", "dispose", lot["id"], "--return", 8, "--reason", "Faulty", "--by", "Lead B")
    inspect(bench, "A3")
    return bench


def edit(original: Bench, bench: Bench, sql: str) -> None:
    shutil.copytree(original.data, bench.data)
    tamper(ledger_of(bench), sql)


def test_untouched_ledger_passes(original: Bench) -> None:
    last: Json = original.json("lot", "list")["lots"][-1]
    result = original.json("verify", "--seal", last["seal"][:16].upper())
    assert (result["lots"], result["seals"], result["last_seal"]) == (3, 4, last["seal"])
    assert "16 characters" in original.refuse("verify", "--seal", last["seal"][:4])


@pytest.mark.parametrize(
    "sql, complaint",
    [
        ("UPDATE lot SET supplier = 'Other' WHERE lot_no = 'A2'", "record of A2"),
        ("UPDATE entry SET item = 9 WHERE item = 12", "do not give its counts"),
        ("UPDATE entry SET name = 'accept' WHERE name = 'reject'", "do not give its verdict"),
        ("UPDATE entry SET name = 'concession=8' WHERE kind = 'disposition'", "record of A2"),
        (f"UPDATE plan SET ac = 1, re = 2 WHERE lot = {A2}", "not the one that Z1.4 gives"),
        ("UPDATE lot_result SET verdict = 'accept'", "do not give its counts"),
        ("UPDATE history SET event = 'accepted'", "record of A2"),
        ("UPDATE blob SET bytes = x'00' WHERE sha256 IN (SELECT name FROM entry)", "was altered"),
        ("UPDATE entry SET unit = 99 WHERE item = 12", "is damaged"),
        ("DELETE FROM entry WHERE kind = 'finding'", "do not give its verdict"),
        ("DELETE FROM entry WHERE kind = 'disposition'", "record of A2"),
        ("DELETE FROM blob WHERE sha256 IN (SELECT name FROM entry)", "is missing"),
        (f"DELETE FROM seal WHERE lot = {A2}", "lost its seal"),
        (f"INSERT INTO open_lot SELECT {A2}", "was reopened"),
        (
            "INSERT INTO entry (id, lot, kind, unit, source, who, bench, at_us, offset_s, "
            "observer) "
            f"VALUES ('x', {A2}, 'void', 0, 'manual', 'Lead B', '', 1, 0, 'person')",
            "added to lot",
        ),
        (remove_lot("A2") + COVER_TRACKS, "before seal"),
        (remove_lot("A3"), "Rows were removed"),
    ],
)
def test_edit_is_found(original: Bench, bench: Bench, sql: str, complaint: str) -> None:
    edit(original, bench, sql)
    assert complaint in bench.refuse("verify")


def test_only_a_printed_seal_shows_that_the_end_was_cut_off(original: Bench, bench: Bench) -> None:
    edit(original, bench, remove_lot("A3") + COVER_TRACKS)
    bench.run("verify")
    seal = original.json("verify")["last_seal"]
    assert "No record has the seal" in bench.refuse("verify", "--seal", seal)


def test_edited_checkpoint_is_found(bench: Bench) -> None:
    generate(bench, 150)
    assert bench.json("verify")["lots"] == 150
    assert select(ledger_of(bench), "SELECT state FROM checkpoint")
    tamper(ledger_of(bench), "UPDATE checkpoint SET state = replace(state, 'false', 'true')")
    assert "does not follow from its history" in bench.refuse("verify")


def test_version_1_ledger_still_works(bench: Bench) -> None:
    """The dump is never made anew: it stands for the ledgers that users have."""
    bench.data.mkdir(parents=True)
    with closing(sqlite3.connect(ledger_of(bench))) as db:
        db.executescript(Path(__file__).with_name("ledger-version-1.sql").read_text("utf-8"))
    assert bench.json("verify")["lots"] == 3
    lots = bench.json("lot", "list")["lots"]
    assert [lot["verdict"] for lot in lots] == ["accept", "reject", "reject", "open"]
    assert lots[1]["dispositions"][0]["return"] == 8
    assert lots[3]["plans"]["major"]["severity"] == "tightened"
    assert bench.finish_lot(lots[3])["verdict"] == "accept"
    bench.env["LOTBENCH_PIN"] = "2468"
    bench.run("lot", "approve", lots[3]["id"], "--by", "Lead B")
    assert [one["lot_no"] for one in bench.json("lot", "waiting")["receipts"]] == ["A5"]
    bench.run("verify")
