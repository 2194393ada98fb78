"""Several benches share one history."""

from pathlib import Path

import openpyxl
from bench import Bench
from ledgers import MAJOR, attach_photo, inspect, ledger_of, select, tamper
from plants import PASSWORD, Plant
from plants import plant as plant
from plants import postgres as postgres


def read_report(bench: Bench, *words: str) -> list[object]:
    bench.run("report", *words, "-o", "report.xlsx")
    book = openpyxl.load_workbook(bench.home / "report.xlsx")
    return [list(sheet.values) for sheet in book]


def test_three_benches_share_one_history(plant: Plant) -> None:
    a, b, c = plant.benches
    lot = a.open_lot('批 "1" \\', 8)
    attach_photo(a, lot)
    first = a.finish_lot(lot, MAJOR)
    second = b.finish_lot(b.open_lot("B1", 8, supplier="GIFAR"), MAJOR)
    assert first["report_no"] != second["report_no"]
    assert plant.sync(a)["sent"] == 1
    plant.sync(b)
    a.run("lot", "approve", lot["id"], "--by", "Lead A")
    b.run("lot", "approve", lot["id"], "--by", "Lead B")
    plant.sync(b, a, c, b)
    assert [plant.sync(b)[key] for key in ("sent", "received")] == [0, 0]

    plant.assert_agree(a, b, c)
    assert a.json("lot", "show", lot["id"]) == b.json("lot", "show", lot["id"])
    for words in (("lot", lot["id"]), ("aql",)):
        assert read_report(a, *words) == read_report(b, *words)
    photos = "SELECT bytes FROM blob JOIN entry ON name = sha256"
    assert select(ledger_of(c), photos) == select(ledger_of(a), photos) != []
    assert c.open_lot("C1")["plans"]["major"]["severity"] == "tightened"
    assert plant.sync(c)["sent"] == 0


def test_order_is_the_servers_whatever_the_clocks_say(plant: Plant) -> None:
    a, b, _ = plant.benches
    library = next(Path("/usr/lib").glob("*/faketime/libfaketime.so.1"))
    b.env |= {"LD_PRELOAD": str(library), "FAKETIME": "-400d", "TZ": "Asia/Taipei"}
    b.env["ASAN_OPTIONS"] += ":verify_asan_link_order=0"
    early, late = inspect(a, "A1", rejected=True), inspect(b, "B1", rejected=True)
    assert late["closed"] < early["opened"]
    plant.sync(a, b, a)
    plant.assert_agree(a, b)
    reason = b.json("switching", "show")["switching"][0]["reason"]
    assert reason == "Tightened: lots A1 and B1 were rejected"


def test_lead_is_told_of_late_news(plant: Plant) -> None:
    a, b, _ = plant.benches
    inspect(a, "A1", rejected=True)
    inspect(a, "A2", rejected=True)
    closed, still_open = inspect(b, "B1"), b.open_lot("B2", 8)
    assert plant.sync(a)["late_news"] == []
    news = plant.sync(b)["late_news"]
    assert [item["id"] for item in news] == [closed["id"], still_open["id"]]
    assert "“Normal”, but the history now says “Tightened”" in news[0]["text"]
    assert b.json("lot", "show", still_open["id"])["plans"]["major"]["severity"] == "normal"
    b.run("lot", "review", closed["id"], "--by", "Lead B")
    assert b.json("switching", "show")["late_news"] == news[1:]


def test_conflicting_dispositions_wait_for_a_decision(plant: Plant) -> None:
    a, b, _ = plant.benches
    lot = inspect(a, "A1", rejected=True)["id"]
    plant.sync(a, b)
    a.run("lot", "dispose", lot, "--return", 8, "--reason", "Faulty", "--by", "Lead A")
    b.run("lot", "dispose", lot, "--concession", 8, "--reason", "Urgent", "--by", "Lead B")
    assert plant.sync(a, b, a)["disputed"] == [lot]
    assert [one["by"] for one in b.json("lot", "show", lot)["dispositions"]] == ["Lead A", "Lead B"]
    b.run("lot", "dispose", lot, "--sort", 8, "--reason", "Agreed", "--by", "Lead B")
    assert plant.sync(b, a)["disputed"] == []
    assert [one["sort"] for one in a.json("lot", "show", lot)["dispositions"]] == [8]
    assert plant.query("SELECT quantities, who FROM lotbench.decisions ORDER BY position") == [
        "return=8|Lead A",
        "concession=8|Lead B",
        "sort=8|Lead B",
    ]


def test_another_server_needs_consent(plant: Plant) -> None:
    a = plant.benches[0]
    inspect(a, "A1")
    plant.sync(a)
    plant.server = plant.postgres.create_database()
    assert "--new-server" in a.refuse("sync", "--server", plant.server)
    assert a.json("sync", "--server", plant.server, "--new-server")["sent"] == 1


def test_what_never_leaves_the_bench(plant: Plant) -> None:
    a, b, _ = plant.benches
    a.open_lot(options=("--practice",))
    assert "never leave" in a.refuse("--practice", "sync", "--server", plant.server)
    inspect(b, "B1")
    tamper(ledger_of(b), "UPDATE lot SET lot_no = 'B2'")
    assert "does not match its seal" in b.refuse("sync", "--server", plant.server)
    assert plant.query("SELECT count(*) FROM lotbench.record") == ["0"]


def test_edited_or_newer_server_is_refused(plant: Plant) -> None:
    a, b, _ = plant.benches
    inspect(a, "A1", rejected=True)
    plant.sync(a)
    plant.query(
        """ALTER TABLE lotbench.record DISABLE TRIGGER refuse;
        UPDATE lotbench.record SET body = jsonb_set(body, '{lot_result,0,verdict}', '"accept"')"""
    )
    assert "does not match its seal" in b.refuse("sync", "--server", plant.server)
    assert b.json("lot", "list")["lots"] == []
    plant.query("INSERT INTO lotbench.version SELECT 99, server FROM lotbench.version LIMIT 1")
    assert "version 99" in a.refuse("sync", "--server", plant.server)


def test_roles_and_views(plant: Plant) -> None:
    a, b, _ = plant.benches
    plant.sync(b)
    service = f"[lotbench]\n{plant.server.replace('admin', 'bench1')}\n".replace(" ", "\n")
    a.write(".pg_service.conf", service)
    a.env["PGSERVICEFILE"] = str(a.home / ".pg_service.conf")
    a.write(".pgpass", f"127.0.0.1:*:*:bench1:{PASSWORD}\n").chmod(0o600)
    lot = inspect(a, "007", rejected=True, size=200)
    a.run("lot", "void", lot["id"], "--reason", "Wrong model", "--by", "Lead B")
    assert a.json("sync", "--server", "service=lotbench")["sent"] == 2

    bench = f"{plant.server} user=bench1 password={PASSWORD}"
    reader = f"{plant.server} user=dashboard password={PASSWORD}"
    for role, sql in (
        (bench, "UPDATE lotbench.record SET lot = ''"),
        (bench, "DELETE FROM lotbench.record"),
        (bench, "TRUNCATE lotbench.blob"),
        (bench, "INSERT INTO lotbench.version VALUES (9, gen_random_uuid())"),
        (reader, "INSERT INTO lotbench.blob VALUES ('', '')"),
    ):
        assert "permission denied" in plant.postgres.attempt(role, sql).stderr
    assert "only grows" in plant.postgres.attempt(plant.server, "DELETE FROM lotbench.blob").stderr
    assert plant.postgres.query(
        reader,
        """SELECT report_no, supplier, model, lot_no, size, inspector, verdict, closed_on, examined,
            failed, stopped_early, voided, seal FROM lotbench.lots;
        SELECT class, severity, aql, n, ac, re, verdict, nonconforming FROM lotbench.classes;
        SELECT item, title, class_code, units FROM lotbench.failed_items;
        SELECT kind, reason, who, now() - decided_at < '1 hour' FROM lotbench.decisions""",
    ) == [
        f"{lot['report_no']}|Gi Far|{lot['model']}|007|200|Inspector A|reject|{lot['closed'][:10]}"
        f"|32|1|f|t|{lot['seal']}",
        "major|normal|0.40|32|0|1|reject|1",
        "minor|normal|0.65|20|0|1|accept|0",
        "12|Broken line|MA|1",
        "void|Wrong model|Lead B|t",
    ]


def test_no_password_is_kept_or_shown(plant: Plant) -> None:
    a, b, _ = plant.benches
    plant.sync(b)
    inspect(a, "A1")
    server = f"{plant.server} user=bench1 password={PASSWORD}"
    said = [
        a.run("sync", "--server", server).stdout,
        a.refuse("sync", "--server", f"{server}-wrong"),
        a.refuse("sync", "--server", f"{plant.server} password=x {PASSWORD}"),
        a.refuse("sync", "--server", " "),
    ]
    assert "authentication failed" in said[1]
    assert "not a connection string" in said[2] and "not a connection string" in said[3]
    files = [path for path in a.home.rglob("*") if path.is_file()] + [plant.postgres.folder / "log"]
    assert PASSWORD not in "".join(said + [path.read_text("latin-1") for path in files])
