"""Checks the rules of docs/architecture.md that no compiler checks, and prints each breach.
Usage: check-structure.py SOURCE BUILD, where BUILD is a finished build with its tests."""

import json
import re
import subprocess
import sys
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from c_source import Function, Include, Source

# Each uses only those before it.
FOLDERS = ("lib", "test-patterns", "db", "reports", "ui", "app")
GTK = re.compile(r"(gtk|gdk|gsk)/|adwaita\.h")
WITHOUT_GTK = ("lib/", "test-patterns/", "db/", "reports/", "ui/session/")
DATABASE = re.compile(r"sqlite3|(postgresql/)?libpq")
# The simulator also runs in a kernel, so it calls no library.
WITHOUT_PRECONDITIONS = "lib/sim/"

ERROR_PARAMETER = re.compile(r"\bGError\s*\*\s*\*")
OBJECT_PARAMETER = re.compile(
    r"\b(?:[A-Z]\w+|cairo\w*_t|sqlite3\w*|PG\w+|struct \w+)\s*\*\s*(?:const\s+)?(\w+)"
)
PRECONDITION = re.compile(r"\bg_return_(?:val_)?if_fail\s*\((?!\s*error == NULL \|\|)")
ORDER = r"(?<![<>-])[<>]=?(?![<>=])"
# The word on either side of the sign. That on the right may be cast or in parentheses.
COMPARED = (
    re.compile(rf"\b(\w+)\s*{ORDER}"),
    re.compile(rf"{ORDER}(?:\s|\(\w+\)(?=\s*[\w(])|\()*(\w+)"),
)

Graph = dict[str, dict[str, str]]  # Who depends on whom, and through what.


@dataclass(frozen=True)
class Symbols:
    defined: set[str]
    used: set[str]


def read_symbols(objects: list[Path]) -> dict[Path, Symbols]:
    """All in one call, since nm is slow to start."""
    command = ["nm", "--portability", "--extern-only", "--print-file-name", *map(str, objects)]
    found = {path: Symbols(set(), set()) for path in objects}
    for line in subprocess.check_output(command, text=True).splitlines():
        path, _, entry = line.rpartition(": ")
        name, kind = entry.split()[:2]
        symbols = found[Path(path)]
        (symbols.used if kind in "Uwv" else symbols.defined).add(name)
    return found


class Project:
    def __init__(self, root: Path, build: Path) -> None:
        self.root = root
        self.build = build
        self.sources = {source.name: source for folder in FOLDERS for source in self.read(folder)}
        objects: dict[str, Path] = {}
        for command in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
            path = Path(command["directory"], command["file"]).resolve()
            if path.is_relative_to(root) and not path.is_relative_to(build):
                name = path.relative_to(root).as_posix()
                objects[name] = Path(command["directory"], command["output"])
        symbols = read_symbols(list(objects.values())) if objects else {}
        self.symbols = {name: symbols[path] for name, path in objects.items()}

    def read(self, folder: str) -> list[Source]:
        return [Source(self.root, path) for path in sorted((self.root / folder).rglob("*.[ch]"))]

    def resolve(self, source: Source, include: Include) -> Source | None:
        """The header of ours that a compiler would take."""
        for folder in (source.name.rpartition("/")[0], *FOLDERS):
            path = (self.root / folder / include.name).resolve()
            if path.is_file() and path.is_relative_to(self.root):
                return self.sources.get(path.relative_to(self.root).as_posix())
        return None

    def list_uses(self) -> Iterator[tuple[str, str, str]]:
        """Each file, a file that it depends on, and the include or the symbol that shows it."""
        for source in self.sources.values():
            for include in source.includes:
                if header := self.resolve(source, include):
                    yield source.name, header.name, f'"{include.name}"'
        built = {name: found for name, found in self.symbols.items() if name in self.sources}
        homes = {symbol: name for name, found in built.items() for symbol in found.defined}
        for name, found in built.items():
            for symbol in sorted(found.used & homes.keys()):
                yield name, homes[symbol], symbol

    def find_library(self, source: Source, include: Include, library: re.Pattern[str]) -> str:
        """The library's header that an include brings in, at any depth; else nothing."""
        waiting = deque([(source, include)])
        seen: set[str] = set()
        while waiting:
            includer, found = waiting.popleft()
            header = self.resolve(includer, found)
            if header is None and library.match(found.name):
                return found.name
            if header is not None and header.name not in seen:
                seen.add(header.name)
                waiting.extend((header, inner) for inner in header.includes)
        return ""


def unit_of(name: str) -> str:
    """NAME.c, NAME.h and NAME-private.h are one."""
    return re.sub(r"(-private\.h|\.[ch])$", "", name)


def trace_from(graph: Graph, start: str) -> dict[str, list[str]]:
    """The shortest way to each unit that `start` reaches, which is itself if it is in a circle."""
    ways: dict[str, list[str]] = {}
    waiting = deque([[start]])
    while waiting:
        way = waiting.popleft()
        for unit in graph.get(way[-1], {}):
            if unit not in ways:
                ways[unit] = [*way, unit]
                waiting.append(ways[unit])
    return ways


def check_circles(project: Project) -> Iterator[str]:
    """A call through a pointer is no dependency, so a table of callbacks needs no exemption. It
    takes three parts: the table's type, the files that fill one in, and the list of those files,
    which none of them uses."""
    graph: Graph = defaultdict(dict)
    for user, used, reason in project.list_uses():
        if unit_of(user) != unit_of(used):
            graph[unit_of(user)].setdefault(unit_of(used), reason)
    ways = {unit: trace_from(graph, unit) for unit in sorted(graph)}
    groups = {
        tuple(other for other in ways if other in ways[unit] and unit in ways[other])
        for unit in ways
        if unit in ways[unit]
    }
    for group in sorted(groups):
        way = min((ways[unit][unit] for unit in group), key=len)
        steps = "; ".join(f"{a} needs {graph[a][b]}" for a, b in zip(way, way[1:]))
        yield f"{', '.join(group)}: these depend on each other in a circle ({steps})"


def check_folders(project: Project) -> Iterator[str]:
    for user, used, reason in project.list_uses():
        own, other = (name.split("/")[0] for name in (user, used))
        if FOLDERS.index(other) > FOLDERS.index(own):
            yield f"{user}: {own}/ may not use {other}/ ({reason})"


def check_libraries(project: Project) -> Iterator[str]:
    for source in project.sources.values():
        barred = [GTK] if source.name.startswith(WITHOUT_GTK) else []
        barred += [] if source.name.startswith("db/") else [DATABASE]
        for include in source.includes:
            for library in barred:
                if name := project.find_library(source, include, library):
                    yield f"{source.name}:{include.line}: <{name}> may not be included here"


def check_include_paths(project: Project) -> Iterator[str]:
    for source in project.sources.values():
        for include in source.includes:
            header = project.resolve(source, include)
            if header is not None:
                right = header.name.partition("/")[2]
                if not include.quoted or include.name != right:
                    yield f'{source.name}:{include.line}: include it as "{right}"'
            elif include.quoted and not any(
                (project.build / folder / include.name).is_file() for folder in FOLDERS
            ):
                yield f'{source.name}:{include.line}: "{include.name}" is in none of the folders'


def check_results(project: Project) -> Iterator[str]:
    for source in project.sources.values():
        for function in source.functions if source.is_header else []:
            result = re.findall(r"\w+|\*", function.result)
            can_fail = ERROR_PARAMETER.search(function.parameters) and result[-1] != "void"
            if can_fail and "LB_MUST_CHECK" not in result:
                yield f"{source.name}:{function.line}: {function.name} is not LB_MUST_CHECK"


def lacks_precondition(function: Function) -> bool:
    """That on the GError says nothing of an object. One that is tested for NULL is optional."""
    body = function.body or ""
    objects = OBJECT_PARAMETER.findall(function.parameters)
    required = [name for name in objects if not re.search(rf"(?<![>.\w]){name} [!=]= NULL", body)]
    return bool(required) and not PRECONDITION.search(body)


def check_preconditions(project: Project) -> Iterator[str]:
    for source in project.sources.values():
        for function in [] if source.name.startswith(WITHOUT_PRECONDITIONS) else source.functions:
            if function.is_public_definition and lacks_precondition(function):
                yield f"{source.name}:{function.line}: {function.name} has no precondition"


def check_enum_order(project: Project) -> Iterator[str]:
    headers = [source for source in project.sources.values() if source.is_header]
    shared = {name for header in headers for name in header.enumerators}
    for source in project.sources.values():
        ordered = {name for name in shared | source.enumerators if not name.endswith("_COUNT")}
        for found in (found for side in COMPARED for found in side.finditer(source.code)):
            if found[1] in ordered:
                line = source.line_at(found.start(1))
                yield f"{source.name}:{line}: a comparison with {found[1]} hangs on an enum's order"


def check_use(project: Project) -> Iterator[str]:
    """A file that this build leaves out, such as the kernel module, uses whatever it names."""
    used = {symbol for found in project.symbols.values() for symbol in found.used}
    for source in [*project.sources.values(), *project.read("tests")]:
        if not source.is_header and source.name not in project.symbols:
            own = {function.name for function in source.functions}
            used |= set(re.findall(r"\w+", source.code)) - own
    for source in project.sources.values():
        for function in source.functions:
            if function.is_public_definition and function.name not in used:
                yield f"{source.name}:{function.line}: no other file uses {function.name}"


CHECKS = (
    check_circles,
    check_folders,
    check_libraries,
    check_include_paths,
    check_results,
    check_preconditions,
    check_enum_order,
    check_use,
)


def main(arguments: list[str]) -> int:
    if len(arguments) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        project = Project(Path(arguments[0]).resolve(), Path(arguments[1]).resolve())
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"Cannot read a finished build in {arguments[1]}: {error}", file=sys.stderr)
        return 2
    if not project.sources.keys() & project.symbols.keys():
        print(f"{arguments[1]} is not a build of {arguments[0]}", file=sys.stderr)
        return 2
    breaches = [breach for check in CHECKS for breach in check(project)]
    for breach in breaches:
        print(breach)
    return int(bool(breaches))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
