"""Sync loses and doubles nothing when benches race, or when either side dies or is restored."""

import shutil
import signal
import socket

import pytest
from ledgers import MAJOR, attach_photo, finish, generate, inspect, ledger_of, select, start
from plants import PASSWORD, Plant
from plants import plant as plant
from plants import postgres as postgres

# Stops whoever inserts the 55th record, before the commit of a second batch, while lock 1 is held.
PAUSE = """
CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
CREATE TRIGGER pause AFTER INSERT ON lotbench.record FOR EACH ROW WHEN (NEW.position = 55)
    EXECUTE FUNCTION pause()
"""
HOLD = "SELECT pg_advisory_xact_lock(1)"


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

def test_sync_gives_up_on_a_server_that_never_answers(plant: Plant) -> None:
    """Its commit waits for a synchronous standby that is away."""
    a, b, _ = plant.benches
    plant.sync(a)
    inspect(a, "A1")

    def name_standby(name: str) -> None:
        plant.query(f"ALTER SYSTEM SET synchronous_standby_names = '{name}'")
        plant.postgres.crash()
        plant.postgres.start()

    name_standby("away")
    try:
        complaint = a.refuse("sync", "--server", plant.server, "--timeout", 3)
    finally:
        name_standby("")
    assert "has not answered for 3 s" in complaint or "timeout expired" in complaint
    assert "sync: The server" in a.log.read_text()
    plant.sync(a, b)
    assert plant.query("SELECT count(*) FROM lotbench.lots") == ["1"]
    plant.assert_agree(a, b)


def test_service_file_sets_the_time_to_connect(plant: Plant) -> None:
    """libpq quotes a value that it cannot read, which shows whose value it took."""
    a = plant.benches[0]
    with socket.create_server(("127.0.0.1", 0)) as mute:
        address = f"host=127.0.0.1\nport={mute.getsockname()[1]}"
        a.write(".pg_service.conf", f"[own]\n{address}\nconnect_timeout=soon\n[none]\n{address}\n")
        a.env["PGSERVICEFILE"] = str(a.home / ".pg_service.conf")
        assert '"soon"' in a.refuse("sync", "--server", "service=own")
        assert "timeout expired" in a.refuse("sync", "--server", "service=none", "--timeout", 2)
