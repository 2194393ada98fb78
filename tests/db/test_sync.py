"""Several benches and a real PostgreSQL server."""

import shutil
import signal
from collections.abc import Iterator
from pathlib import Path

import openpyxl
import pytest
from bench import Bench, Json
from ledgers import (
    MAJOR,
    attach_photo,
    finish,
    generate,
    inspect,
    ledger_of,
    select,
    start,
    tamper,
)
from postgres import Postgres, run_postgres

PASSWORD = "open-sesame"
# Stops whoever inserts the 55th record, before the commit of a second batch, while lock 1 is held.
PAUSE = """
CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
CREATE TRIGGER pause AFTER INSERT ON lotbench.record FOR EACH ROW WHEN (NEW.position = 55)
    EXECUTE FUNCTION pause()
"""
HOLD = "SELECT pg_advisory_xact_lock(1)"


class Plant:
    def __init__(self, postgres: Postgres, folder: Path) -> None:
        self.postgres = postgres
        self.server = postgres.create_database()
        self.benches = [Bench(folder / name) for name in "abc"]
        for bench in self.benches:
            bench.env = {name: text for name, text in bench.env.items() if name[:2] != "PG"}
            bench.env |= {"PGHOST": "127.0.0.1", "PGPORT": str(postgres.port)}

    def sync(self, *benches: Bench) -> Json:
        """Each in turn. Returns the last one's answer."""
        return [bench.json("sync", "--server", self.server) for bench in benches][-1]

    def query(self, sql: str) -> list[str]:
        return self.postgres.query(self.server, sql)

    def assert_agree(self, *benches: Bench) -> None:
        """Each holds the server's records once and in its order, and says the same of them."""
        order = self.query("SELECT entry FROM lotbench.record ORDER BY position")
        views = []
        for bench in benches:
            assert select(ledger_of(bench), "SELECT entry FROM synced ORDER BY position") == order
            assert sorted(select(ledger_of(bench), "SELECT entry FROM seal")) == sorted(order)
            bench.run("verify")
            views.append((bench.json("lot", "list"), bench.json("switching", "show")))
        assert all(view == views[0] for view in views)

    def copy_database(self) -> str:
        return self.postgres.create_database(self.query("SELECT current_database()")[0])


@pytest.fixture(scope="module")
def postgres() -> Iterator[Postgres]:
    with run_postgres() as server:
        server.query(
            server.conninfo("postgres"),
            f"""CREATE ROLE lotbench_bench; CREATE ROLE lotbench_reader;
            CREATE ROLE bench1 LOGIN PASSWORD '{PASSWORD}' IN ROLE lotbench_bench;
            CREATE ROLE dashboard LOGIN PASSWORD '{PASSWORD}' IN ROLE lotbench_reader""",
        )
        yield server


@pytest.fixture
def plant(postgres: Postgres, tmp_path: Path) -> Plant:
    return Plant(postgres, tmp_path)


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
    for words in (("lot", lot["id"]), ("aql",)):
        assert read_report(a, *words) == read_report(b, *words) == read_report(c, *words)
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


def test_first_syncs_at_once(plant: Plant) -> None:
    for seed, bench in enumerate(plant.benches):
        generate(bench, 12, seed)
    # The first bench twice, as its window and its command line might.
    benches = [*plant.benches, plant.benches[0]]
    for process in [start(bench, "sync", "--server", plant.server) for bench in benches]:
        finish(process)
    plant.sync(*plant.benches)
    assert plant.query("SELECT count(*) FROM lotbench.lots") == ["36"]
    plant.assert_agree(*plant.benches)


@pytest.mark.parametrize("victim", ["client", "server", "nobody"])
def test_sync_held_up_in_its_second_batch(plant: Plant, victim: str) -> None:
    """With no victim, another bench tries to commit ahead of it while a third reads."""
    a, b, c = plant.benches
    generate(a, 56)
    generate(b, 1, seed=2)
    plant.sync(c)
    plant.query(PAUSE)
    with plant.postgres.transaction(plant.server, HOLD):
        held = start(a, "sync", "--server", plant.server)
        plant.postgres.wait_for_blocked(plant.server, 1)
        behind = start(b, "sync", "--server", plant.server)
        plant.postgres.wait_for_blocked(plant.server, 2)
        assert plant.sync(c)["received"] == 50
        inspect(a, "While the server is awaited")
        if victim == "client":
            held.kill()
        elif victim == "server":
            plant.postgres.crash()
            plant.postgres.start()
    finish(held, {"client": -signal.SIGKILL, "server": 1, "nobody": 0}[victim])
    finish(behind, int(victim == "server"))
    plant.sync(b, a, c, b)
    assert plant.query("SELECT count(*) FROM lotbench.lots") == ["58"]
    plant.assert_agree(a, b, c)


def test_client_killed_while_receiving(plant: Plant) -> None:
    a, b, _ = plant.benches
    generate(a, 50)
    lot = a.open_lot()
    attach_photo(a, lot)
    a.finish_lot(lot)
    plant.sync(a)
    # The second batch has a photo, which a bench that is not the administrator must wait for.
    photo = select(ledger_of(a), "SELECT name FROM entry WHERE kind = 'photo'")[0]
    plant.query(
        f"""ALTER TABLE lotbench.blob ENABLE ROW LEVEL SECURITY;
        CREATE POLICY pause ON lotbench.blob USING (CASE WHEN sha256 = '{photo}'
            THEN pg_advisory_xact_lock(1)::text = '' ELSE true END)"""
    )
    with plant.postgres.transaction(plant.server, HOLD):
        held = start(b, "sync", "--server", f"{plant.server} user=bench1 password={PASSWORD}")
        plant.postgres.wait_for_blocked(plant.server, 1)
        held.kill()
        finish(held, -signal.SIGKILL)
    assert select(ledger_of(b), "SELECT count(*) FROM seal") == [50]
    b.run("verify")
    plant.sync(b)
    plant.assert_agree(a, b)


def test_restored_bench_gets_back_what_it_had_sent(plant: Plant) -> None:
    a, _, replacement = plant.benches
    lot = a.open_lot("A1", 8)
    attach_photo(a, lot)
    a.run("backup", "half-way")
    closed = a.finish_lot(lot)
    lost = inspect(a, "A2")
    plant.sync(a)
    a.run("restore", "half-way")
    assert inspect(a, "A3")["report_no"] != lost["report_no"]
    plant.sync(a, replacement)
    assert a.json("lot", "show", lot["id"])["seal"] == closed["seal"]
    plant.assert_agree(a, replacement)


def test_lot_finished_in_two_copies_of_a_ledger(plant: Plant) -> None:
    a, b, c = plant.benches
    lot = a.open_lot("A1", 8)
    shutil.copytree(a.data, b.data)
    a.finish_lot(lot)
    b.finish_lot(lot, MAJOR)
    inspect(b, "B2")
    plant.sync(a)
    assert "two copies of this ledger" in b.refuse("sync", "--server", plant.server)
    plant.sync(a, c)
    for bench in (a, c):
        bench.run("verify")
        assert [one["verdict"] for one in bench.json("lot", "list")["lots"]] == ["accept"] * 2
    assert plant.query("SELECT count(*) FROM lotbench.record") == ["3"]
    assert plant.query("SELECT count(*) FROM lotbench.classes WHERE verdict = 'reject'") == ["0"]


def test_server_put_back_to_an_older_state(plant: Plant) -> None:
    a, b, c = plant.benches
    plant.sync(c)
    older = plant.copy_database()
    for bench in plant.benches:
        inspect(bench, bench.home.name)
    plant.sync(a, b, c, a, b)
    # The second bench now fills it in another order, which still ends with the same record.
    plant.server = older
    plant.sync(b, a, c)
    plant.assert_agree(a, b, c)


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
        UPDATE lotbench.record SET body = jsonb_set(body, '{lot_result,0,1}', '"accept"')"""
    )
    assert "does not match its seal" in b.refuse("sync", "--server", plant.server)
    assert b.json("lot", "list")["lots"] == []
    plant.query("INSERT INTO lotbench.version SELECT 99, server FROM lotbench.version")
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


def test_bench_works_on_while_the_server_is_down(plant: Plant) -> None:
    a = plant.benches[0]
    plant.sync(a)
    plant.postgres.crash()
    try:
        inspect(a, "A1")
        assert "The server: " in a.refuse("sync", "--server", plant.server)
    finally:
        plant.postgres.start()
    assert plant.sync(a)["sent"] == 1
