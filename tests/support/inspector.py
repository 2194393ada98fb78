"""What an operator does on the Inspect page."""

import re
import time
from collections.abc import Callable
from pathlib import Path

from bench import Bench, Json
from desktop import Control, Desktop, Window, wait_for

BY_HAND = ("--fixture", "manual")

# Two steps and no paging, for the tests that are not about patterns.
QUICK_PROFILE = """\
[model]
name = Quick
controller = ST7066U
[glass]
characters = 16 x 2
dot-size-mm = 0.55 x 0.55
dot-pitch-mm = 0.6 x 0.6
character-pitch-mm = 3.55 x 5.35
response-ms = 200
[connector]
pins = VSS; VDD; VO; RS; RW; E; DB0; DB1; DB2; DB3; DB4; DB5; DB6; DB7
supply-min-v = 4.5
supply-max-v = 5.5
[controller]
rom = 0A
[packing]
pockets = 14
trays = 6
stacks = 3
[patterns]
sequence = full-black; full-white
"""


def set_up(bench: Bench, settings: str = "", faults: str = "none") -> None:
    bench.write("config/lotbench/models/Quick.ini", QUICK_PROFILE)
    bench.write("config/lotbench/settings.ini", f"[bench]\npractice-faults = {faults}\n{settings}")


class Inspector(Window):
    def __init__(self, desktop: Desktop, bench: Bench, *options: str) -> None:
        super().__init__(desktop, bench, *options)
        self.ledger = bench.data / ("ledger.sqlite3" if options == BY_HAND else "practice.sqlite3")

    def wait_until_started(self) -> None:
        """On a slow machine another window stands in for a while."""
        wait_for(lambda: self.controls() and self.newest != "Lotbench…", self.describe)
        self.wait_for_focus()

    def open_lot(self, model: str = "Quick", size: int = 2, lot_no: str = "007") -> None:
        models = self.bench.json("profile", "list")["models"]
        self.press("F2")
        self.find("Open the lot", "button")
        self.wait_for_focus()
        self.type(f"{lot_no}\n{size}\nA&B <Opto>\n")
        self.choose("^Model$", models.index(model) + 1)
        self.fill("^Inspector$", "Inspector A")
        self.press("F2")
        self.skip_conditions()

    def skip_conditions(self) -> None:
        self.tap("Record the conditions", "button")
        self.find("Appearance: looks right", "button")

    def lots(self) -> list[Json]:
        lots: list[Json] = self.bench.json("--db", self.ledger, "lot", "list")["lots"]
        return lots

    def position(self) -> tuple[str, str, Control | None] | None:
        """The unit, the step, and the main button once it may be pressed."""
        controls = self.controls()
        labels = [control.name for control in controls if control.role == "label"]
        unit = next((name for name in labels if re.fullmatch(r"Unit \d+", name)), None)
        done = next((i for i, name in enumerate(labels) if re.match(r"\d+ of .* done", name)), None)
        if unit is None or done is None:
            return None
        buttons = [c for c in controls if c.role == "button" and c.enabled]
        main = next((c for c in buttons if re.match("F2 |F9 +Close", c.name)), None)
        return unit, labels[done + 1].split(":")[0], main

    def wait_until_ready(self, unlike: tuple[str, str] = ("", "")) -> tuple[str, str, Control]:
        def probe() -> tuple[str, str, Control] | None:
            now = self.position()
            if now is None or now[:2] == unlike:
                return None
            if now[2] is None and (key := self.look(r"[Pp]ress.* S\d", "label")):
                self.tap(f"^S{re.findall(r'S([1-4])', key.name)[0]}$", "button")
            return (now[0], now[1], now[2]) if now[2] is not None else None

        return wait_for(probe, self.describe)

    def finish_unit(self, touch: bool = False) -> list[str]:
        """Confirms all that is left of the unit. Returns what each press said it confirmed."""
        presses: list[str] = []
        unit, step, button = self.wait_until_ready()
        first = unit
        while unit == first and button.name.startswith("F2"):
            presses.append(button.name.removeprefix("F2").strip())
            if touch:
                self.click(button)
            else:
                self.press("F2")
            unit, step, button = self.wait_until_ready((unit, step))
        return presses

    def write_report(self, button: str) -> Path:
        self.tap(button, "button")
        return Path(self.find("^Saved /", "label").name.removeprefix("Saved "))

    def choose_file(self, title: str, path: Path) -> None:
        wait_for(lambda: self.title() == title, self.title)
        self.press("ctrl+l")
        self.type(str(path))
        wait_for(lambda: self.press_return_in(title), self.title)

    def press_return_in(self, title: str) -> bool:
        """A file chooser takes Return only once it has looked at the folder."""
        if self.title() == title:
            self.press("Return")
            time.sleep(0.5)
        return self.title() != title

    def confirm(self, pattern: str) -> None:
        self.find(f"^F2 .*{pattern}", "button")
        self.press("F2")

    def pick_from_menu(self, label: str) -> None:
        self.wait_for_focus()
        self.press("F10")
        self.leaves.remove("button")  # The menu is a child of its button.
        self.find(label, "menu item")
        items = [control.name for control in self.controls() if control.role == "menu item"]
        self.leaves.add("button")
        index = next(i for i, name in enumerate(items) if name.startswith(label))
        self.press("Home", *["Down"] * index, "Return")


Start = Callable[..., Inspector]
