"""The released version's server, and the benches that shared it."""

import json

import pytest
from plants import Plant
from plants import plant as plant
from plants import postgres as postgres
from released import assert_holds, install, recorded, unpack


@pytest.fixture
def old_plant(plant: Plant) -> Plant:
    plant.query(unpack("server.sql").decode())
    install(plant.benches[0], "bench-a")
    install(plant.benches[1], "bench-b")
    return plant


def test_views_keep_their_rows(old_plant: Plant) -> None:
    old_plant.sync(old_plant.benches[2])
    for view, promised in recorded("views").items():
        sql = f"SET timezone = 'UTC'; SELECT row_to_json(v) FROM lotbench.{view} AS v"
        found = [
            {column: row[column] for column in promised[0]}
            for row in map(json.loads, old_plant.query(sql))
        ]
        assert_holds(sorted(found, key=json.dumps), sorted(promised, key=json.dumps), view)


def test_unsent_records_arrive_once(old_plant: Plant) -> None:
    a, b, new = old_plant.benches
    held = int(old_plant.query("SELECT count(*) FROM lotbench.record")[0])
    assert old_plant.sync(a)["sent"] == 1 + 2  # And its leads.
    assert old_plant.sync(b)["sent"] == 2 + 1
    assert old_plant.sync(a, new)["received"] == held + 6
    old_plant.assert_agree(b, new)
    a.run("verify")
