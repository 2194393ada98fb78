"""The Chinese translation is whole, and the check that says so can fail."""

import configparser
import gettext
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from bench import BUILD, SOURCE, Bench

HAN = re.compile("[\u4e00-\u9fff]")
# An English word, as opposed to a symbol such as Vop or LED.
WORD = re.compile("[a-z]{3}")
PROFILES = sorted((SOURCE / "profiles").glob("*/*.ini"))
HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n'


def update(root: Path, *options: str) -> subprocess.CompletedProcess[str]:
    command = [str(root / "scripts/update-translations"), *options]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def small_project(root: Path, entry: str) -> Path:
    """A source tree with one message. Returns its catalogue, which holds that entry."""
    for folder in ("lib", "test-patterns", "db", "reports", "ui/po", "app", "scripts"):
        (root / folder).mkdir(parents=True)
    shutil.copy(SOURCE / "scripts/update-translations", root / "scripts")
    (root / "db/a.c").write_text('_("Unit %u of lot %s");\n', encoding="utf-8")
    catalogue = root / "ui/po/zh_TW.po"
    catalogue.write_text(HEADER + entry, encoding="utf-8")
    return catalogue


def compiled_catalogue() -> gettext.NullTranslations:
    return gettext.translation("lotbench", BUILD / "share/locale", ["zh_TW"])


def test_every_message_is_translated() -> None:
    done = update(SOURCE, "--check")
    assert done.returncode == 0, f"Run scripts/update-translations\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize(
    ("entry", "complaint"),
    [
        ("", "Unit %u of lot %s"),
        ('msgid "Unit %u of lot %s"\nmsgstr ""\n', "Unit %u of lot %s"),
        ('#, fuzzy\nmsgid "Unit %u of lot %s"\nmsgstr "樣品 %u，批 %s"\n', "fuzzy"),
        ('msgid "Unit %u of a lot %s"\nmsgstr "樣品 %u，批 %s"\n', "fuzzy"),
        ('#, c-format\nmsgid "Unit %u of lot %s"\nmsgstr "批 %s，樣品 %u"\n', "format"),
        ('msgid "Unit %u of lot %s"\nmsgstr "樣品 %u"\n', "fuzzy"),
    ],
    ids=["absent", "empty", "fuzzy", "reworded", "swapped arguments", "lost argument"],
)
def test_the_check_fails_on_a_bad_entry(tmp_path: Path, entry: str, complaint: str) -> None:
    catalogue = small_project(tmp_path, entry)
    done = update(tmp_path, "--check")
    assert done.returncode == 1
    assert complaint in done.stdout + done.stderr
    assert catalogue.read_text(encoding="utf-8") == HEADER + entry


def test_updating_keeps_translations_and_drops_what_is_obsolete(tmp_path: Path) -> None:
    kept = 'msgid "Unit %u of lot %s"\nmsgstr "批 %2$s，樣品 %1$u"\n'
    catalogue = small_project(tmp_path, kept + '\nmsgid "Gone"\nmsgstr "舊"\n')
    assert update(tmp_path).returncode == 0
    text = catalogue.read_text(encoding="utf-8")
    assert text.endswith("#: db/a.c\n#, c-format\n" + kept)
    assert "Gone" not in text and "Date" not in text


def test_templates_are_translated_as_the_window_looks_them_up() -> None:
    catalogue = compiled_catalogue()
    keys = [
        "\x04".join(filter(None, (element.get("context"), element.text)))
        for path in (SOURCE / "ui").rglob("*.ui")
        for element in ElementTree.parse(path).iterfind(".//*[@translatable]")
    ]
    assert keys
    assert [key for key in keys if WORD.search(key) and catalogue.gettext(key) == key] == []


def test_every_shipped_profile_text_has_its_chinese() -> None:
    texts = {}
    for path in PROFILES:
        profile = configparser.ConfigParser(interpolation=None, delimiters=("=",))
        profile.read(path, encoding="utf-8")
        for name, group in profile.items():
            for key in ("title", "criterion", "prompt", "warning"):
                if WORD.search(group.get(key, "")):
                    texts[f"{path.name} [{name}] {key}"] = group.get(f"{key}[zh_TW]", "")
    assert len(texts) > 20
    assert [place for place, chinese in texts.items() if not HAN.search(chinese)] == []


def test_the_program_reads_the_catalogue_and_reorders_arguments(bench: Bench) -> None:
    lot = bench.open_lot(lot_no="A7", size=200, model="GFC1601A-YPOEOS", supplier="Gi Far")
    bench.env["LANGUAGE"] = "zh_TW"
    shown = bench.run("lot", "show", lot["id"]).stdout
    assert "Gi Far 的 GFC1601A-YPOEOS，批號 A7，200 件" in shown
    assert "尚未檢驗完成" in bench.refuse("lot", "close", lot["id"])
