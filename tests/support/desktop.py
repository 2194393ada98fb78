"""A screen of its own, and the real window on it. Input goes through xdotool, as from a keyboard or
a finger; the window is read through the accessibility bus, as a screen reader would."""

import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from bench import BUILD, Bench
from gi.repository import Gio, GLib

PATIENCE_S = int(os.environ.get("LB_PATIENCE_S", "60"))
ACCESSIBLE = "org.a11y.atspi.Accessible"
FOCUSED = 1 << 12
SENSITIVE = 1 << 24
WINDOW_COORDINATES = 1
GET = "org.freedesktop.DBus.Properties.Get"
NAME = GLib.Variant("(ss)", (ACCESSIBLE, "Name"))
LEAVES = ("label", "button", "tab", "text box", "scroll bar")
FILLERS = ("group", "widget", "scroll bar")

Node = tuple[str, str]
T = TypeVar("T")


def wait_for(probe: Callable[[], T | None], explain: Callable[[], str]) -> T:
    deadline = time.monotonic() + PATIENCE_S
    while not (found := probe()):
        assert time.monotonic() < deadline, explain()
        time.sleep(0.1)
    return found


def unpack(reply: Any) -> Any:
    """The reply's first value. PyGObject's own unpacking takes ten times as long."""
    value = reply.get_child_value(0)
    value = value.get_variant() if value.get_type_string() == "v" else value
    kind = value.get_type_string()
    if kind == "a(so)":
        return re.findall(r"\('([^']*)', '([^']*)'\)", value.print_(False))
    if kind == "s":
        return value.get_string()
    return [value.get_child_value(0).get_uint32()] if kind == "au" else value.unpack()


class Desktop:
    def __init__(self, size: str = "1024x600") -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.children: list[subprocess.Popen[str]] = []
        self.env = {"GDK_BACKEND": "x11", "GTK_USE_PORTAL": "0"}
        self.env["XDG_RUNTIME_DIR"] = self.folder.name
        screen = ("-screen", "0", f"{size}x24", "-nolisten", "tcp", "-noreset")
        self.env["DISPLAY"] = ":" + self.start("Xvfb", "-displayfd", "1", *screen)
        address = f"unix:path={self.folder.name}/bus"
        self.env |= {"AT_SPI_BUS_ADDRESS": address, "DBUS_SESSION_BUS_ADDRESS": address}
        rules = "/usr/share/defaults/at-spi2/accessibility.conf"
        self.start("dbus-daemon", "--config-file", rules, "--address", address, "--print-address")
        self.start("env", f"HOME={self.folder.name}", "openbox", "--startup", "echo ready")
        self.bus = Gio.DBusConnection.new_for_address_sync(
            address,
            Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT
            | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION,
        )

    def start(self, *command: str) -> str:
        """Returns the first line that the program prints."""
        child = subprocess.Popen(
            command,
            env=os.environ | self.env,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            start_new_session=True,
        )
        self.children.append(child)
        assert child.stdout is not None
        line: str = child.stdout.readline().strip()
        assert line, f"{command} did not start"
        return line

    def run(self, *command: str | int | Path) -> str:
        words = [str(word) for word in command]
        env = os.environ | self.env
        return subprocess.check_output(words, env=env, stderr=subprocess.DEVNULL, text=True).strip()

    def ask(self, node: Node, method: str, arguments: Any = None) -> Any:
        return self.ask_all([node], method, arguments)[node]

    def ask_all(self, nodes: list[Node], method: str, arguments: Any = None) -> dict[Node, Any]:
        interface, _, name = method.rpartition(".")
        results: dict[Node, Any] = {}

        def keep(_bus: Any, result: Any, node: Node) -> None:
            results[node] = result

        for node in nodes:
            self.bus.call(*node, interface, name, arguments, None, 0, -1, None, keep, node)
        while len(results) < len(set(nodes)):
            GLib.MainContext.default().iteration(True)
        return {node: unpack(self.bus.call_finish(result)) for node, result in results.items()}

    def close(self) -> None:
        self.bus.close_sync()
        for child in reversed(self.children):
            os.killpg(child.pid, signal.SIGTERM)
            child.wait(PATIENCE_S)
        self.folder.cleanup()


@dataclass(frozen=True)
class Control:
    node: Node
    role: str
    name: str
    states: int
    parents: tuple[str, ...]  # Their roles.

    @property
    def enabled(self) -> bool:
        return bool(self.states & SENSITIVE)

    @property
    def focused(self) -> bool:
        return bool(self.states & FOCUSED)


class Window:
    """The program lotbench, running on a bench. Patterns are regular expressions."""

    def __init__(self, desktop: Desktop, bench: Bench, *options: str | Path) -> None:
        self.desktop = desktop
        self.bench = bench
        self.newest = ""
        self.leaves = set(LEAVES)
        self.roles: dict[Node, str] = {}
        self.log = bench.home / "window.log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [BUILD / "app" / "lotbench", *options],
                cwd=bench.home,
                env=bench.env | desktop.env,
                stderr=log,
            )

    def survey(self, top: Node) -> list[Control]:
        """A level of the tree at a time, since a round trip for each widget would be slow."""
        ask = self.desktop.ask_all
        children: dict[Node, list[Node]] = {}
        level = [top]
        while level:
            unknown = [node for node in level if node not in self.roles]
            self.roles |= ask(unknown, f"{ACCESSIBLE}.GetRoleName")
            inner = [node for node in level if self.roles[node] not in self.leaves]
            children |= ask(inner, f"{ACCESSIBLE}.GetChildren")
            level = [child for node in inner for child in children[node]]

        def flatten(node: Node, parents: tuple[str, ...]) -> Iterator[tuple[Node, tuple[str, ...]]]:
            if self.roles[node] not in FILLERS:
                yield node, parents
            for child in children.get(node, []):
                yield from flatten(child, (*parents, self.roles[node]))

        nodes = dict(flatten(top, ()))
        names = ask(list(nodes), GET, NAME)
        operated = [node for node in nodes if self.roles[node] != "label"]
        states = ask(operated, f"{ACCESSIBLE}.GetState")
        return [
            Control(node, self.roles[node], names[node], states.get(node, [SENSITIVE])[0], parents)
            for node, parents in nodes.items()
        ]

    def controls(self) -> list[Control]:
        """Those of the newest window, which is the dialog while one is open."""
        root = ("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root")
        deadline = time.monotonic() + PATIENCE_S
        while True:
            assert self.process.poll() is None, self.log.read_text()
            try:
                programs = self.desktop.ask(root, f"{ACCESSIBLE}.GetChildren")
                windows = programs and self.desktop.ask(programs[-1], f"{ACCESSIBLE}.GetChildren")
                found = self.survey(windows[-1]) if windows else []
            except GLib.Error:
                # A widget went away meanwhile. An empty answer would pass for an empty window.
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.05)
                continue
            self.newest = found[0].name if found else self.newest
            return found

    def describe(self) -> str:
        lines = (
            f"{control.role}{'' if control.enabled else ' (off)'}: {control.name}"
            for control in self.controls()
        )
        return "\n".join(lines)

    def look(self, pattern: str, role: str = "") -> Control | None:
        matches = (
            control
            for control in self.controls()
            if control.enabled and role in control.role and re.search(pattern, control.name)
        )
        return next(matches, None)

    def find(self, pattern: str, role: str = "") -> Control:
        """Waits for an enabled control."""
        return wait_for(lambda: self.look(pattern, role), lambda: f"{pattern}?\n{self.describe()}")

    def text(self, pattern: str) -> str:
        node = self.find(pattern, "text").node
        count = GLib.Variant("(ss)", ("org.a11y.atspi.Text", "CharacterCount"))
        whole = GLib.Variant("(ii)", (0, self.desktop.ask(node, GET, count)))
        return str(self.desktop.ask(node, "org.a11y.atspi.Text.GetText", whole))

    def extents(self, control: Control) -> tuple[int, int, int, int]:
        arguments = GLib.Variant("(u)", (WINDOW_COORDINATES,))
        x, y, width, height = self.desktop.ask(
            control.node, "org.a11y.atspi.Component.GetExtents", arguments
        )
        return x, y, width, height

    def title(self) -> str:
        """That of the window which gets the keys."""
        try:
            return self.desktop.run("xdotool", "getactivewindow", "getwindowname")
        except subprocess.CalledProcessError:
            return ""

    def wait_for_focus(self) -> None:
        """Until keys would reach the window that was last looked at, or a newer one."""

        def probe() -> bool:
            if self.newest and self.title() == self.newest:
                return True
            self.controls()
            return False

        wait_for(probe, self.describe)

    def tap(self, pattern: str, role: str = "", at: tuple[float, float] = (0.5, 0.5)) -> None:
        def attempt() -> bool:
            try:
                self.click(self.find(pattern, role), at)
            except GLib.Error:
                return False  # Its list was filled anew before the click.
            return True

        wait_for(attempt, self.describe)

    def click(self, control: Control, at: tuple[float, float] = (0.5, 0.5)) -> None:
        self.wait_for_focus()
        wait_for(lambda: self.extents(control)[2] > 0, self.describe)
        x, y, width, height = self.extents(control)
        place = (int(x + width * at[0]), int(y + height * at[1]))
        window = self.desktop.run("xdotool", "getactivewindow")
        self.desktop.run("xdotool", "mousemove", "--window", window, *place, "click", 1)

    def press(self, *keys: str) -> None:
        self.desktop.run("xdotool", "key", *keys)

    def type(self, text: str) -> None:
        self.desktop.run("xdotool", "type", "--delay", 10, "--", text.replace("\n", "\r"))

    def fill(self, pattern: str, text: str) -> None:
        self.tap(pattern, "text")
        wait_for(lambda: self.find(pattern, "text").focused, self.describe)
        self.press("ctrl+a", "BackSpace")
        self.type(text)

    def is_choosing(self) -> bool:
        return any(c.role == "list item" and "combo box" in c.parents for c in self.controls())

    def choose(self, pattern: str, index: int) -> None:
        self.tap(pattern, "combo box")
        wait_for(self.is_choosing, self.describe)
        self.press("Home", *["Down"] * index, "Return")
        wait_for(lambda: not self.is_choosing(), self.describe)

    def close(self) -> None:
        """Ends it as a shutdown would. It must go quietly."""
        if self.process.poll() is None:
            self.process.terminate()
            assert self.process.wait(PATIENCE_S) == 0, self.log.read_text()
        # GTK 4.8 warns of its own scroll bars now and then.
        complaint = re.search("CRITICAL|WARNING(?!.*snapshot GtkGizmo)", self.log.read_text())
        assert not complaint, self.log.read_text()
