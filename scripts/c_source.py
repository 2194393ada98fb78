"""Reads as much of a C file as check-structure.py needs. It expands no macro and follows no #if."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

COMMENT_OR_LITERAL = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.S)
DIRECTIVE = re.compile(r"^[ \t]*#(?:.*\\\n)*.*", re.M)
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*([<"])([^>"]+)', re.M)
# Such as G_DEFINE_FINAL_TYPE(...), which stands between functions with no semicolon.
MACRO_CALL = re.compile(r"\b[A-Z][A-Z0-9_]*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)")
SIGNATURE = re.compile(r"\s*(?P<result>[\w\s*]+?[\s*])(?P<name>\w+)\s*\((?P<parameters>.*)\)", re.S)
NAMED_ENUM = re.compile(r"\btypedef\s+enum\b[^{;]*\{([^}]*)\}")


@dataclass(frozen=True)
class Include:
    line: int
    name: str
    quoted: bool


@dataclass(frozen=True)
class Function:
    line: int
    name: str
    result: str  # All that stands before the name.
    parameters: str
    body: str | None  # None for a declaration.

    @property
    def is_public_definition(self) -> bool:
        return self.body is not None and self.name != "main" and "static" not in self.result.split()


def blank(match: re.Match[str]) -> str:
    """Keeps every offset and line number."""
    return re.sub(r"[^\n]", " ", match[0])


def split_top_level(code: str) -> Iterator[tuple[int, str, str | None]]:
    """For each statement outside braces: its offset, its text up to ";" or "{", and its block."""
    start = opened = depth = 0
    for mark in re.finditer(r"[{};]", code):
        if mark[0] == "{":
            opened = opened if depth > 0 else mark.start()
            depth += 1
        elif mark[0] == "}":
            depth -= 1
            if depth == 0:
                yield start, code[start:opened], code[opened : mark.end()]
                start = mark.end()
        elif depth == 0:
            yield start, code[start : mark.start()], None
            start = mark.end()


class Source:
    def __init__(self, root: Path, path: Path) -> None:
        text = path.read_text(encoding="utf-8")
        self.name = path.relative_to(root).as_posix()
        self.code = COMMENT_OR_LITERAL.sub(blank, text)
        self.includes = [
            Include(self.line_at(found.start()), found[2], found[1] == '"')
            for found in INCLUDE.finditer(text)
            if "#" in self.code[found.start() : found.end()]
        ]
        self.functions = list(self._find_functions())
        self.enumerators: set[str] = {
            name
            for block in NAMED_ENUM.findall(self.code)
            for name in re.findall(r"(?:^|,)\s*([A-Za-z_]\w*)", block)
        }

    @property
    def is_header(self) -> bool:
        return self.name.endswith(".h")

    def line_at(self, offset: int) -> int:
        return self.code.count("\n", 0, offset) + 1

    def _find_functions(self) -> Iterator[Function]:
        for offset, head, body in split_top_level(DIRECTIVE.sub(blank, self.code)):
            found = SIGNATURE.match(MACRO_CALL.sub(blank, head))
            # A pointer to a function has its name in parentheses.
            if found and "typedef" not in found["result"] and found["parameters"][:1] != "*":
                line = self.line_at(offset + found.start("name"))
                yield Function(line, found["name"], found["result"], found["parameters"], body)
