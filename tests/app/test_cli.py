"""What all commands share, and the demo."""

import re
from pathlib import Path

import openpyxl
import pytest
from bench import Bench


def test_version_and_help(bench: Bench) -> None:
    assert re.fullmatch(r"lotbench-cli \d+\.\d+\.\d+\n", bench.run("--version").stdout)
    assert "import receipts FILE" in bench.run("--help").stdout
    assert "lot close ID" in bench.run("lot", "--help").stdout
    assert "--resubmits" in bench.run("lot", "open", "--help").stdout


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "Usage:"),
        ("lot", "“lot” is not a whole command"),
        ("lot show", "lot show ID"),
        ("lot show 1 2", "lot show ID"),
        ("lot list --colour", "--colour"),
        ("lot list --db", "--db"),
    ],
)
def test_wrong_usage(bench: Bench, words: str, cause: str) -> None:
    done = bench.run(*words.split(), status=2)
    assert cause in done.stderr
    assert done.stdout == ""


def test_only_commands_that_write_create_a_ledger(bench: Bench) -> None:
    ledger = bench.home / "own.db"
    assert bench.json("--db", ledger, "lot", "list") == {"lots": []}
    assert "no ledger" in bench.refuse("--db", ledger, "lot", "show", "7")
    assert not ledger.exists()
    bench.open_lot(options=("--db", ledger))
    assert len(bench.json("--db", ledger, "lot", "list")["lots"]) == 1
    assert not list(bench.data.glob("*.sqlite3"))


def test_malformed_settings_are_named(bench: Bench) -> None:
    bench.write("config/lotbench/settings.ini", "[bench]\n\ntheme = pink\n")
    assert "settings.ini:3: [bench] theme" in bench.refuse("lot", "list")


def test_demo_reports_a_practice_lot(bench: Bench) -> None:
    demo = bench.json("demo", "--model", "GFC1601A-YPOEOS")
    assert (demo["verdict"], demo["practice"]) == ("accept", True)
    assert demo["inspected"] == {"major": 32, "minor": 20}
    sheet = openpyxl.load_workbook(Path(demo["report"])).worksheets[0]
    assert any("GFC1601A-YPOEOS" in row for row in sheet.values)
    assert bench.json("lot", "list")["lots"] == []
