"""Lotbench as installed by Meson and from the Debian package, in the hands of an ordinary user."""

import json
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import openpyxl
import pytest
from bench import BUILD, MODELS, SOURCE, Json, Word

if os.geteuid() == 0:
    OWN_MOUNTS = ["unshare", "--mount"]
    ORDINARY = ["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"]
else:
    OWN_MOUNTS = ["unshare", "--mount", "--map-current-user", "--keep-caps"]
    ORDINARY = ["setpriv", "--inh-caps=-all", "--ambient-caps=-all"]
COVER = 'mount -t tmpfs none "$1" && mount -t tmpfs none "$2" && shift 2 && exec "$@"'
HIDING = [*OWN_MOUNTS, "sh", "-c", COVER, "sh", str(BUILD), str(SOURCE)]
CAN_HIDE = subprocess.run([*HIDING, "true"], capture_output=True, check=False).returncode == 0
GUARDS = ("LOTBENCH_GPIO_DIR", "G_DEBUG", "DBUS_SESSION_BUS_ADDRESS", "GSETTINGS_BACKEND", "TZ")


def output(*command: Word, env: dict[str, str] | None = None, cwd: Path | None = None) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, env=env, cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, f"{words}\n{done.stdout[-3000:]}{done.stderr[-3000:]}"
    return done.stdout


class User:
    """Has an empty home, no privilege, and empty folders in place of the source and the build."""

    def __init__(self, prefix: Path, home: Path) -> None:
        home.chmod(0o777)
        self.home = home
        self.env = {"HOME": str(home), "PATH": f"{prefix}/bin:/usr/bin", "LANG": "C.UTF-8"}
        self.env |= {name: os.environ[name] for name in GUARDS}
        self.launcher = [*(HIDING if CAN_HIDE else []), *ORDINARY]

    def run(self, *command: Word) -> str:
        return output(*self.launcher, *command, env=self.env, cwd=self.home)

    def json(self, *words: Word) -> Json:
        answer: Json = json.loads(self.run("lotbench-cli", "--json", *words))
        return answer


@pytest.fixture(scope="module")
def package(tmp_path_factory: pytest.TempPathFactory) -> Path:
    # Optimising would only make the test slower.
    env = os.environ | {"DEB_BUILD_OPTIONS": "noopt noautodbgsym"}
    folder = tmp_path_factory.mktemp("package")
    return Path(output(SOURCE / "scripts/package", folder, env=env).strip())


@pytest.fixture(scope="module", params=["meson", "debian"])
def prefix(request: pytest.FixtureRequest) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as root:
        if request.param == "meson":
            output("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", root)
        else:
            output("dpkg-deb", "--extract", request.getfixturevalue("package"), root)
        os.chmod(root, 0o755)
        (program,) = Path(root).rglob("bin/lotbench")
        yield program.parents[1]


@pytest.fixture
def user(prefix: Path) -> Iterator[User]:
    with tempfile.TemporaryDirectory() as home:
        yield User(prefix, Path(home))


def test_the_user_is_not_root_and_cannot_reach_the_source(user: User) -> None:
    assert user.run("id", "-u").strip() != "0"
    if not CAN_HIDE:
        pytest.skip("this machine allows no mount namespace")
    user.run("test", "!", "-e", SOURCE / "meson.build")
    user.run("test", "!", "-e", BUILD / "share")


def test_everything_is_installed(prefix: Path) -> None:
    wanted = [
        "lib/udev/rules.d/60-lotbench.rules",
        "share/applications/org.lotbench.Lotbench.desktop",
        "share/bash-completion/completions/lotbench",
        "share/bash-completion/completions/lotbench-cli",
        "share/icons/hicolor/scalable/apps/org.lotbench.Lotbench.svg",
        "share/man/man1/lotbench.1*",
        "share/man/man1/lotbench-cli.1*",
        "share/metainfo/org.lotbench.Lotbench.metainfo.xml",
        "share/doc/lotbench/install.md",
        *(f"share/doc/lotbench/{page.name}" for page in (SOURCE / "docs").glob("*.md")),
    ]
    assert [name for name in wanted if not any(p.is_file() for p in prefix.glob(name))] == []


@pytest.mark.parametrize(
    ("language", "verdict", "title"),
    [("en", "Rejected", "Incoming Inspection Report"), ("zh_TW", "拒收", "進料檢驗報告")],
)
def test_a_lot_goes_from_arrival_to_report(
    user: User, language: str, verdict: str, title: str
) -> None:
    user.env["LANGUAGE"] = language
    lot = user.json(
        *("lot", "open", "--model", "GFC2004J-YPOE-JP08", "--supplier", "Gi Far"),
        *("--lot-no", "000123", "--size", 200, "--inspector", "Inspector A"),
    )["id"]
    # Z1.4 takes 32 units of 200 at level II, and one broken line among them rejects the lot.
    findings = user.home / "findings.csv"
    findings.write_text("unit,item\n1,12\n2-32,ok\n", encoding="utf-8")
    findings.chmod(0o644)
    user.json("lot", "record", lot, findings)
    assert verdict in user.run("lotbench-cli", "lot", "close", lot)
    for name in ("report.xlsx", "report.pdf"):
        user.json("report", "lot", lot, "--language", language, "-o", name)
    summary = openpyxl.load_workbook(user.home / "report.xlsx").worksheets[0]
    for text in (str(list(summary.values)), user.run("pdftotext", "report.pdf", "-")):
        assert title in text and verdict in text and "000123" in text


def test_the_demo_drives_a_simulated_lot(user: User) -> None:
    assert user.json("profile", "list")["models"] == MODELS
    report = Path(user.json("demo")["report"])
    assert report.is_relative_to(user.home)
    assert "PRACTICE" in str(list(openpyxl.load_workbook(report).worksheets[0].values))


def test_the_window_opens_on_the_practice_ledger(user: User) -> None:
    user.env["GTK_A11Y"] = "none"
    # The page that says why it cannot start is a window too, but it ends with status 1.
    script = """
        lotbench &
        timeout 120 xdotool search --sync --onlyvisible --class lotbench
        found=$?
        kill $! && wait $! && exit $found
    """
    user.run("xvfb-run", "--auto-servernum", "--server-args=-noreset", "sh", "-c", script)
    assert (user.home / ".local/share/lotbench/practice.sqlite3").is_file()


def test_the_package_has_the_version_the_dependencies_and_the_group(package: Path) -> None:
    version = output(BUILD / "app/lotbench-cli", "--version").split()[1]
    assert output("dpkg-deb", "--field", package, "Version").strip() == version
    depends = output("dpkg-deb", "--field", package, "Depends")
    for name in ("libgpiod", "libgtk-4", "libxlsxwriter", "fonts-noto-cjk", "unifont"):
        assert name in depends
    rule = (SOURCE / "data/60-lotbench.rules").read_text(encoding="utf-8")
    (group,) = re.findall(r'GROUP="(\w+)"', rule)
    assert re.search(f"groupadd .* {group}\n", output("dpkg-deb", "--info", package, "postinst"))
