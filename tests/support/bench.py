"""A bench of its own for a test: empty settings and ledgers, and lotbench-cli to work on them."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

from isolation import make_environment

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LB_BUILD", SOURCE / "build"))
CLI = BUILD / "app" / "lotbench-cli"
MODELS = sorted(path.stem for path in (SOURCE / "profiles" / "models").glob("*.ini"))

Json = dict[str, Any]
Word = str | int | Path


class Bench:
    def __init__(self, home: Path) -> None:
        home.mkdir(parents=True, exist_ok=True)
        self.home = home
        self.cli = CLI
        self.config = home / "config" / "lotbench"
        self.data = home / "data" / "lotbench"
        self.log = home / "state" / "lotbench" / "lotbench.log"
        self.env = make_environment(home, os.environ)

    def run(self, *words: Word, status: int = 0) -> subprocess.CompletedProcess[str]:
        """Runs lotbench-cli, which must end with that status."""
        done = subprocess.run(
            [self.cli, *map(str, words)],
            cwd=self.home,
            env=self.env,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        assert done.returncode == status, f"{words}: {done.returncode}\n{done.stdout}{done.stderr}"
        return done

    def json(self, *words: Word, status: int = 0) -> Json:
        answer: Json = json.loads(self.run(*words, "--json", status=status).stdout)
        return answer

    def refuse(self, *words: Word) -> str:
        """The message of a command that must be refused."""
        return self.run(*words, status=1).stderr

    def write(self, name: str, text: str) -> Path:
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def open_lot(
        self,
        lot_no: str = "A1",
        size: int = 200,
        model: str = "GFC2004J-YPOE-JP08",
        supplier: str = "Gi Far",
        options: tuple[Word, ...] = (),
    ) -> Json:
        return self.json(
            *("lot", "open", "--model", model, "--supplier", supplier, "--lot-no", lot_no),
            *("--size", str(size), "--inspector", "Inspector A"),
            *options,
        )

    def finish_lot(self, lot: Json, defects: dict[int, int] | None = None) -> Json:
        """Records the whole sample and closes the lot. Defects map a unit to an item."""
        n = max(plan["n"] for plan in lot["plans"].values())
        rows = [f"{unit},{(defects or {}).get(unit, 'ok')}" for unit in range(1, n + 1)]
        findings = self.write("findings.csv", "\n".join(["unit,item", *rows]))
        self.run("lot", "record", lot["id"], findings)
        return self.json("lot", "close", lot["id"])
