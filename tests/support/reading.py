"""Reads reports back with tools that are not ours: openpyxl and poppler."""

import subprocess
from pathlib import Path
from typing import Any

import openpyxl
from bench import Bench, Word

Book = Any
Sheet = Any
Row = dict[str, Any]

# Of the COB standard.
MAJOR_ITEMS = {5, 9, 10, 11, 12, 14, 16, 19}


def export(bench: Bench, *words: Word, language: str = "en") -> Book:
    """Runs a report command, and opens its workbook."""
    bench.run("report", *words, "-o", "report.xlsx", "--language", language)
    return openpyxl.load_workbook(bench.home / "report.xlsx")


def texts(sheet: Sheet) -> str:
    return "\n".join(cell for row in sheet.values for cell in row if isinstance(cell, str))


def beside(sheet: Sheet, label: str, nth: int = 0) -> Any:
    """The value in the box to the right of a label."""
    cell = [cell for row in sheet.iter_rows() for cell in row if cell.value == label][nth]
    ends = [merge.max_col for merge in sheet.merged_cells.ranges if cell.coordinate in merge]
    return sheet.cell(cell.row, max([cell.column, *ends]) + 1).value


def table(sheet: Sheet, heading: str) -> list[Row]:
    """The rows under the first row that has this heading, as far as the next band or gap."""
    rows = list(sheet.values)
    start = next(i for i, row in enumerate(rows) if heading in row and sum(map(bool, row)) > 1)
    found = []
    for row in rows[start + 1 :]:
        if sum(cell is not None for cell in row) < 2 or row[0] in ("Verdict", "Inspector"):
            break
        found.append({name: cell for name, cell in zip(rows[start], row) if name is not None})
    return found


def columns(rows: list[Row], *names: str) -> list[tuple[Any, ...]]:
    return [tuple(row[name] for name in names) for row in rows]


def assert_merges_are_apart(book: Book) -> None:
    for sheet in book:
        cells = [cell for merge in sheet.merged_cells.ranges for cell in merge.cells]
        assert len(cells) == len(set(cells)), sheet.title


def tool(*words: str | Path) -> str:
    return subprocess.run(words, capture_output=True, encoding="utf-8", check=True).stdout


def pdf_pages(path: Path) -> list[str]:
    """Each page's text, with single spaces."""
    pages = tool("pdftotext", "-layout", path, "-").split("\f")[:-1]
    return [" ".join(page.split()) for page in pages]
