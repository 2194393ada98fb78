"""What a desktop and a shell see of Lotbench: its entry, its man pages and its completion."""

import os
import re
import subprocess
from xml.etree import ElementTree

import pytest
from bench import BUILD, CLI, MODELS, SOURCE, Bench

DATA = SOURCE / "data"
METAINFO = DATA / "org.lotbench.Lotbench.metainfo.xml"
# Outside a real completion, readline's own helpers have nothing to work on.
COMPLETE = """
source /usr/share/bash-completion/bash_completion
source "$1"
compopt() { :; }
COMP_LINE=$2 COMP_POINT=${#2}
read -ra COMP_WORDS <<<"${2//=/ = }"
[[ $2 == *' ' ]] && COMP_WORDS+=('')
COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
_lotbench "${COMP_WORDS[0]}"
printf '%s\\n' "${COMPREPLY[@]}"
"""


def run(*command: str) -> subprocess.CompletedProcess[str]:
    env = os.environ | {"MANWIDTH": "200"}
    return subprocess.run(command, env=env, capture_output=True, text=True, check=False)


def complete(bench: Bench, line: str) -> list[str]:
    command = ["bash", "-c", COMPLETE, "bash", str(DATA / "lotbench-cli.bash"), line]
    env = bench.env | {"PATH": f"{CLI.parent}:{os.environ['PATH']}"}
    return sorted(subprocess.check_output(command, env=env, cwd=bench.home, text=True).split())


def read_man_page(name: str) -> str:
    done = run("man", "--warnings", "--local-file", str(BUILD / "data" / name))
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_the_desktop_entry_is_valid() -> None:
    done = run("desktop-file-validate", str(DATA / "org.lotbench.Lotbench.desktop"))
    assert (done.returncode, done.stdout) == (0, "")


def test_the_appstream_data_lacks_only_what_the_owners_have_not_chosen(bench: Bench) -> None:
    report = run("appstreamcli", "validate", "--no-net", "--no-color", str(METAINFO)).stdout
    problems = set(re.findall(r"^[EW]: \S+ (\S+)", report, re.MULTILINE))
    assert problems - {"url-homepage-missing"} == {"metadata-license-invalid"}
    newest = ElementTree.parse(METAINFO).findall("releases/release")[0]
    assert newest.get("version") == bench.run("--version").stdout.split()[1]


def test_the_man_page_has_each_command_with_its_own_options(bench: Bench) -> None:
    page = read_man_page("lotbench-cli.1")
    common, _, commands = page.partition("\nCOMMANDS\n")
    sections = re.split(r"^   (?=[a-z])", commands, flags=re.MULTILINE)[1:]
    listed = [line for line in bench.run("--help").stdout.splitlines() if line.startswith("  ")]
    assert len(sections) == len(listed)
    for section, line in zip(sections, listed):
        form, summary = section.splitlines()[:2]
        assert line.split() == [*form.split(), *summary.removesuffix(".").split()]
    (report,) = (section for section in sections if section.startswith("report lot ID"))
    assert "-o, --output=FILE" in report and "--json" not in report and "--json" in common


def test_the_man_page_of_the_window_has_its_options() -> None:
    assert "--fixture=NAME" in read_man_page("lotbench.1")


@pytest.mark.parametrize(
    ("line", "offers"),
    [
        ("lotbench-cli p", ["pattern", "plan", "profile"]),
        ("lotbench-cli --j", ["--json"]),
        ("lotbench-cli lot cl", ["close"]),
        ("lotbench-cli --db lot --json report a", ["aql"]),
        ("lotbench-cli fixture check ", ["empty", "good"]),
        ("lotbench-cli lot open --su", ["--supplier"]),
        ("lotbench-cli lot open --supplier ", []),
        ("lotbench-cli lot open --supplier list --model ", MODELS),
        ("lotbench-cli test --fixture=si", ["sim"]),
        ("lotbench-cli profile new X --from st7066u-8", ["st7066u-8x1", "st7066u-8x2"]),
        ("lotbench-cli report lot X --language ", ["both", "en", "zh_TW"]),
        ("lotbench-cli report lot X -o fi", ["findings.csv"]),
        ("lotbench-cli lot record X fi", ["findings.csv"]),
        ("lotbench-cli lot close fi", []),
        ("lotbench --fi", ["--fixture"]),
        ("lotbench --fixture si", ["sim"]),
    ],
)
def test_completion(bench: Bench, line: str, offers: list[str]) -> None:
    # It reads --help, and must not lean on the English words there.
    bench.env["LANGUAGE"] = "zh_TW"
    bench.write("findings.csv", "")
    assert complete(bench, line) == offers
