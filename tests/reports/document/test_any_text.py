"""No setting and no user's text can spoil a report. What is not printed as it stands is told."""

import csv
import random
import re
import string
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from bench import SOURCE, Bench
from PIL import Image
from reading import pdf_pages

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
CODES = [f"&{letter}" for letter in string.ascii_uppercase] + [
    *("&[Picture]", "&[Page]", "&[Tab]", '&"Arial,Bold"', "&12", "&KFF0000", "&+", "&", "&&G"),
]
MARKUP = ["<r>a</r>", "]]>", "&amp;", "<b>", "_x000B_", "_x005F_x0041_", "%s%n", "\\n", '"', "'"]
FORMULAS = ["=1+1", "+A1", "-2", "@SUM(A1)", "=cmd|' /C calc'!A0"]
PLAIN = ["7", "G", "表單", "𠮷", "é"]
CONTROLS = [chr(code) for code in (*range(1, 10), 11, 12, *range(14, 32), 0x7F, 0x85, 0xFFFE)]
PIECES = CODES + MARKUP + FORMULAS + PLAIN

# Every piece at least once, and then mixtures that are the same in each run.
DRAW = random.Random(1)
TEXTS = ["".join(PIECES[i : i + 4]) for i in range(0, len(PIECES), 4)] + [
    *("R&G-012", "<r>a</r>", "=1+1", "&"),
    *("".join(DRAW.choices(PIECES, k=4)) for _ in range(4)),
]


def unescape(text: str) -> str:
    """ECMA-376 part 1, 22.9.2.19."""
    return re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)


def read_left_footer(spelt: str) -> str:
    """Fails on any code but a size in the left section."""
    assert len(spelt.encode("utf-16-le")) <= 2 * 255
    left = re.fullmatch(r"&L((?:&&|&8(?!\d)|[^&])*)&R&8\n*&A +&P / &N", unescape(spelt))
    assert left, spelt
    return re.sub("&(&)|&8", lambda match: match[1] or "", left[1]).strip()


class Workbook:
    """Parsed by expat, which refuses whatever is not well formed."""

    def __init__(self, path: Path) -> None:
        with zipfile.ZipFile(path) as archive:
            self.parts = {
                name: ElementTree.fromstring(archive.read(name))
                for name in archive.namelist()
                if name.endswith((".xml", ".rels"))
            }
        sheets = [part for part in self.parts.values() if part.tag == f"{MAIN}worksheet"]
        assert not any(sheet.findall(f".//{MAIN}f") for sheet in sheets)
        [footer] = {sheet.findtext(f".//{MAIN}oddFooter", "") for sheet in sheets}
        self.footer = read_left_footer(footer)
        self.texts = [unescape("".join(s.itertext())) for s in self.parts["xl/sharedStrings.xml"]]
        self.company = unescape(self.parts["docProps/app.xml"].findtext("{*}Company", ""))


def squeeze(text: str) -> str:
    return "".join(text.split())


def configure(bench: Bench, **settings: str) -> None:
    """Also gives the bench a ledger, whose absence would be a warning of its own."""
    bench.open_lot("Earlier")
    lines = "".join(f"{key.replace('_', '-')} = {value}\n" for key, value in settings.items())
    bench.write("config/lotbench/settings.ini", f"[report]\n{lines}")


def report(bench: Bench, name: str, *words: str) -> str:
    """Returns the warnings."""
    warnings = bench.run("report", *words, "-o", name).stderr
    assert not list(bench.home.glob(".lotbench-*"))
    return warnings


def squeezed_pages(bench: Bench, name: str) -> list[str]:
    return [squeeze(page) for page in pdf_pages(bench.home / name)]


@pytest.mark.parametrize("text", TEXTS, ids=range(len(TEXTS)))
def test_text_reads_back_from_every_format(bench: Bench, text: str) -> None:
    configure(bench, company=text, form_number=text, form_revision=text, language="en")
    lot = bench.open_lot(supplier=text)["id"]
    with (bench.home / "findings.csv").open("w", encoding="utf-8") as file:
        csv.writer(file).writerows([["unit", "item", "note"], [1, 12, text], ["2-32", "ok"]])
    bench.run("lot", "record", lot, "findings.csv")
    bench.run("lot", "close", lot)

    for words in (("lot", lot), ("aql",)):
        assert report(bench, "r.xlsx", *words) == ""
        book = Workbook(bench.home / "r.xlsx")
        assert book.footer in (f"Form {text}{gap}Revision {text}" for gap in ("   ", "\n"))
        assert book.company == text and text in book.texts
    assert report(bench, "r.pdf", "ncr", lot) == ""
    for page in squeezed_pages(bench, "r.pdf"):
        assert squeeze(f"Form {text}") in page and squeeze(f"Revision {text}") in page
    report(bench, "r.csv", "lot", lot)
    with (bench.home / "r.csv").open(encoding="utf-8-sig") as file:
        assert ("'" + text if text[0] in "=+-@" else text) in list(csv.reader(file))[1]
    report(bench, "label.pdf", "label", lot)
    assert squeeze(text) in squeezed_pages(bench, "label.pdf")[0]


@pytest.mark.parametrize("key", ["company", "form-number", "form-revision"])
def test_control_character_in_a_setting_is_told_and_not_printed(bench: Bench, key: str) -> None:
    configure(bench, **{key: "x".join(["A", *CONTROLS, "Z"])})
    assert bench.run("lot", "list").stderr == ""
    lot = bench.open_lot()["id"]
    for name in ("r.xlsx", "r.pdf"):
        warning = report(bench, name, "lot", lot)
        assert f"[report] {key}: it holds the control character U+0001" in warning
    printed = "x".join(["A", *" " * len(CONTROLS), "Z"])
    book = Workbook(bench.home / "r.xlsx")
    assert printed in (book.company if key == "company" else book.footer)
    assert squeeze(printed) in squeezed_pages(bench, "r.pdf")[0]


@pytest.mark.parametrize("number", ["Q" * 44, "Q" * 200, "表" * 200], ids=["44", "200", "CJK"])
def test_long_form_number_is_whole(bench: Bench, number: str) -> None:
    configure(bench, form_number=number, form_revision="C7")
    lot = bench.open_lot()["id"]
    assert report(bench, "r.xlsx", "lot", lot) + report(bench, "r.pdf", "lot", lot) == ""
    footer = Workbook(bench.home / "r.xlsx").footer
    assert number in footer and footer.endswith(" C7")
    assert all(number in page and "C7" in page for page in squeezed_pages(bench, "r.pdf"))


@pytest.mark.parametrize("piece", ["Q", "表", "𠮷", "&G", "_x0041_"])
def test_form_number_without_room_is_told_and_spares_the_revision(bench: Bench, piece: str) -> None:
    revision = "R" * 60
    configure(bench, form_number=piece * 2000, form_revision=revision)
    lot = bench.open_lot()["id"]
    for name in ("r.xlsx", "r.pdf"):
        [warning] = report(bench, name, "lot", lot).splitlines()
        assert "[report] form-number: the foot of a page has room for only" in warning
    footer = Workbook(bench.home / "r.xlsx").footer
    assert piece * 5 in footer and "…" in footer and footer.endswith(revision)
    assert all(revision in page for page in squeezed_pages(bench, "r.pdf"))


def test_company_without_room_is_told(bench: Bench) -> None:
    configure(bench, company="晶" * 40_000)
    for name in ("r.xlsx", "r.pdf"):
        assert "[report] company: the head of a page has room" in report(bench, name, "aql")
    assert "晶" * 200 + "…" in Workbook(bench.home / "r.xlsx").texts


def test_endless_text_in_a_standard_still_gives_a_report(bench: Bench) -> None:
    cob = (SOURCE / "profiles/standards/cob.ini").read_text("utf-8")
    bench.write("config/lotbench/standards/cob.ini", cob.replace("Broken line", "word " * 9000))
    lot = bench.open_lot()["id"]
    for name in ("r.xlsx", "r.pdf"):
        report(bench, name, "lot", lot, "--language", "en")
    assert any(re.fullmatch("[word ]+…", text) for text in Workbook(bench.home / "r.xlsx").texts)
    assert "…" in squeezed_pages(bench, "r.pdf")[0]


def test_revision_without_room_is_told(bench: Bench) -> None:
    configure(bench, form_number="QF-08-012", form_revision="R" * 300)
    [warning] = report(bench, "r.xlsx", "aql").splitlines()
    assert "[report] form-revision" in warning
    assert "QF-08-012" in Workbook(bench.home / "r.xlsx").footer


def test_control_character_in_a_profile_shows_as_a_mark(bench: Bench) -> None:
    cob = (SOURCE / "profiles/standards/cob.ini").read_text("utf-8")
    bench.write("config/lotbench/standards/cob.ini", cob.replace("Broken line", "A\v\uffffB"))
    lot = bench.finish_lot(bench.open_lot(), {1: 12})["id"]
    for words in (("lot", lot), ("aql",)):
        report(bench, "r.xlsx", *words, "--language", "en")
        assert "A\ufffd\ufffdB" in Workbook(bench.home / "r.xlsx").texts


@pytest.mark.parametrize("size", [(1, 1), (9000, 1), (1, 9000)])
def test_logo_of_any_shape(bench: Bench, size: tuple[int, int]) -> None:
    configure(bench, logo="&G.png")
    Image.new("RGBA", size).save(bench.config / "&G.png")
    assert report(bench, "r.xlsx", "aql") + report(bench, "r.pdf", "aql") == ""
    assert "xl/drawings/drawing1.xml" in Workbook(bench.home / "r.xlsx").parts


@pytest.mark.parametrize("logo", ["missing.png", ".", "settings.ini", "a\vb.png", "x" * 300])
def test_bad_logo_is_named_and_leaves_no_file(bench: Bench, logo: str) -> None:
    configure(bench, logo=logo)
    assert "The logo in the settings" in bench.refuse("report", "aql", "-o", "r.xlsx")
    assert not [path for path in bench.home.iterdir() if path.is_file()]


def test_default_font_is_the_one_that_columns_are_measured_in(bench: Bench) -> None:
    report(bench, "r.xlsx", "aql")
    font = Workbook(bench.home / "r.xlsx").parts["xl/styles.xml"].findall(f".//{MAIN}font")[0]
    values = {child.tag.removeprefix(MAIN): child.get("val") for child in font}
    assert (values["name"], values["sz"]) == ("Arial", "10")
