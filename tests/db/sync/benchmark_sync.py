"""A sync of one new lot must not slow down as the shared history grows."""

import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from bench import Bench
from ledgers import SIZES, generate_large, report_growth, time_command
from postgres import Postgres, run_postgres


class Site:
    """Two benches that have the server's whole history."""

    def __init__(self, postgres: Postgres, folder: Path, lots: int) -> None:
        self.sync = ("sync", "--server", postgres.create_database())
        self.sender, self.receiver = Bench(folder / "sender"), Bench(folder / "receiver")
        generate_large(self.sender, lots)
        print(f"First sync of {lots:,} lots: {time_command(self.sender, *self.sync):.1f} s")
        shutil.copytree(self.sender.data, self.receiver.data)

    def share_a_lot(self) -> tuple[float, float]:
        self.sender.finish_lot(self.sender.open_lot(size=432, supplier="Supplier A"))
        return time_command(self.sender, *self.sync), time_command(self.receiver, *self.sync)


def measure(postgres: Postgres, folder: Path) -> bool:
    sites = [Site(postgres, folder / str(lots), lots) for lots in SIZES]
    rounds = [[site.share_a_lot() for site in sites] for _ in range(15)]
    met = True
    for side, name in enumerate(("Sending one new lot", "Receiving one new lot")):
        met &= report_growth(name, *(median(one[side] for one in site) for site in zip(*rounds)))
    return met


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary, run_postgres(durable=True) as server:
        sys.exit(not measure(server, Path(temporary)))
