"""Each check of scripts/check-structure.py passes a small sound project, and fails a spoilt one."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from bench import SOURCE

Files = dict[str, str]

SOUND = {
    "lib/base/box.h": """#pragma once
        #define LB_MUST_CHECK
        #define g_return_val_if_fail(condition, value) if (!(condition)) return value
        #define NULL ((void *)0)
        typedef struct GError GError;
        typedef enum { RED, GREEN = RED + 2, /* , GREY */ COLOUR_COUNT } Colour;
        enum { LIMIT = 3 };
        typedef struct { int size; int (*open)(GError **error); } Box;
        typedef int (*Opener)(GError **error);
        LB_MUST_CHECK int box_open(const Box *self, GError **error);
        void box_note(GError **error);
        """,
    "lib/base/box.c": """#include "base/box.h"
        /* #include <gtk/gtk.h>, size < GREEN */
        static int measure(const Box *self) { return self->size << GREEN; }
        int box_open(const Box *self,
                     GError **error)
        {
            g_return_val_if_fail(self != NULL, 0);
            return measure(self) < COLOUR_COUNT || self->size >= LIMIT || *"} < RED";
        }
        """,
    "db/sqlite/store.h": "int store_count(void);\n",
    "db/sqlite/store.c": """#include "sqlite/store.h"
        #include "base/box.h"
        #include <sqlite3.h>
        int store_count(void) { return box_open(NULL, NULL); }
        """,
    "ui/widgets/view.h": "#include <gtk/gtk.h>\n",
    "app/main.c": """#include "sqlite/store.h"
        #include "widgets/view.h"
        int main(void) { return store_count(); }
        """,
}
LIBRARIES = ("gtk/gtk.h", "adwaita.h", "sqlite3.h", "libpq-fe.h")
BOX = '#include "base/box.h"\n'


def run_script(*folders: Path) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, str(SOURCE / "scripts/check-structure.py"), *map(str, folders)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def build(root: Path, files: Files) -> None:
    """As Meson would, except for what is in a folder named kernel."""
    for name, text in ({f"build/system/{name}": "" for name in LIBRARIES} | files).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    paths = [f"-I../{folder}" for folder in ("lib", "db", "ui", "build/system", "build/lib")]
    commands = [
        {"directory": str(root / "build"), "file": f"../{name}", "output": f"{number}.o"}
        for number, name in enumerate(files)
        if name.endswith(".c") and "/kernel/" not in name
    ]
    for command in commands:
        words = ["gcc", "-c", *paths, command["file"], "-o", command["output"]]
        subprocess.run(words, cwd=root / "build", check=True)
    (root / "build/compile_commands.json").write_text(json.dumps(commands), encoding="utf-8")


@pytest.fixture
def root(tmp_path: Path) -> Path:
    return tmp_path / "a: checkout"


def check(root: Path, more: Files) -> list[str]:
    build(root, SOUND | more)
    done = run_script(root, root / "build")
    assert (done.returncode, done.stderr) == (int(bool(done.stdout)), "")
    return done.stdout.splitlines()


def used_by_a_test(path: str, text: str) -> Files:
    """A file that defines f()."""
    return {path: BOX + text, "tests/test.c": "int f(); int main(void) { return f(); }"}


CALLBACKS = {
    "lib/lcd/driver.h": "typedef struct { int (*show)(void); } Driver; int help(void);",
    "lib/lcd/driver.c": '#include "lcd/driver.h"\nint help(void) { return 0; }',
    "lib/lcd/one.c": '#include "lcd/driver.h"\nconst Driver one = {help};',
}
LIST = "\nextern const Driver one; const Driver *const all[] = {&one};"

ALLOWED: dict[str, Files] = {
    "nothing more": {},
    "callbacks with a list apart": CALLBACKS | {"lib/lcd/all.c": '#include "lcd/driver.h"' + LIST},
    "a file's own private header": {
        "lib/a/a.h": "",
        "lib/a/a-private.h": '#include "a/a.h"',
        "lib/a/a.c": '#include "a/a-private.h"',
    },
    "a generated header": {"build/lib/config.h": "", "lib/a/a.h": '#include "config.h"'},
    "an optional object": used_by_a_test("lib/a/a.c", "int f(Box *b) { return b != NULL; }"),
    "text is no object": used_by_a_test("lib/a/a.c", "int f(const char *s) { return *s; }"),
    "the simulator": used_by_a_test("lib/sim/a.c", "int f(Box *b) { return b->size; }"),
    "use by a file that is built elsewhere": {
        "lib/a/a.c": "int f(void) { return 0; }",
        "tests/kernel/module.c": "int start(void) { return f(); }",
    },
}

BREACHES: dict[str, tuple[Files, str]] = {
    "a circle of includes": (
        {
            "lib/a/a.h": "",
            "lib/a/a.c": '#include "a/b.h"',
            "lib/a/b.h": '#include "a/c.h"',
            "lib/a/c.h": '#include "a/a.h"',
        },
        "lib/a/a, lib/a/b, lib/a/c: these depend on each other in a circle",
    ),
    "a circle behind a shared header": (
        {
            "lib/a/shared.h": "int f(void); int g(void);",
            "lib/a/a.c": '#include "a/shared.h"\nint f(void) { return g(); }',
            "lib/a/b.c": '#include "a/shared.h"\nint g(void) { return f(); }',
        },
        "(lib/a/a needs g; lib/a/b needs f)",
    ),
    "callbacks listed beside their helpers": (
        CALLBACKS | {"lib/lcd/driver.c": CALLBACKS["lib/lcd/driver.c"] + LIST},
        "lib/lcd/driver, lib/lcd/one: these depend",
    ),
    "an include from below": ({"lib/a/a.h": '#include "sqlite/store.h"'}, "lib/ may not use db/"),
    "a call to below": (
        {"lib/a/a.c": "int store_count(void); int (*count)(void) = store_count;"},
        "lib/ may not use db/ (store_count)",
    ),
    **{
        f"GTK in {folder}": ({f"{folder}/a.h": "#include <adwaita.h>"}, "a.h:1: <adwaita.h>")
        for folder in ("lib/a", "test-patterns/a", "db/a", "reports/a", "ui/session")
    },
    "GTK through a header": ({"ui/session/a.h": '#include "widgets/view.h"'}, "<gtk/gtk.h>"),
    "SQLite": ({"reports/a/a.h": "\n#include <sqlite3.h>"}, "a.h:2: <sqlite3.h> may not"),
    "libpq": ({"app/a.h": "#include <libpq-fe.h>"}, "<libpq-fe.h> may not"),
    "a bare name": ({"lib/base/a.h": '#include "box.h"'}, 'include it as "base/box.h"'),
    "a way round": ({"db/a/a.h": '#include "../../lib/base/box.h"'}, 'it as "base/box.h"'),
    "an unknown header": ({"lib/a/a.h": '#include "box.h"'}, "is in none of the folders"),
    "a result that may be dropped": (
        {"lib/a/a.h": "\nint f(int n,\n      GError **error);"},
        "a.h:2: f is not LB_MUST_CHECK",
    ),
    "a pointer that may be dropped": (
        {"lib/a/a.h": "G_DECLARE(A, a)\nvoid *f(GError **error) G_GNUC_PRINTF(1, 2);"},
        "f is not LB_MUST_CHECK",
    ),
    "no precondition": (
        used_by_a_test("lib/a/a.c", "int f(const Box *b) { return b->size; }"),
        "a.c:2: f has no precondition",
    ),
    "a precondition only on the error": (
        used_by_a_test(
            "lib/a/a.c",
            """int f(Box *b, GError **error)
            { g_return_val_if_fail(error == NULL || *error == NULL, 0); return b->size; }""",
        ),
        "f has no precondition",
    ),
    **{
        comparison: (
            used_by_a_test("db/a/a.c", f"int f(int c) {{ return {comparison}; }}"),
            "a.c:2: a comparison with GREEN",
        )
        for comparison in ("c < GREEN", "c>=GREEN", "GREEN > c", "GREEN <= c", "c > (int)GREEN")
    },
    "the order of a file's own enum, in a macro": (
        {"lib/a/a.c": "typedef enum { A, B } Own;\n#define EARLY(x) ((x) < (B))"},
        "a comparison with B",
    ),
    "an unused function": ({"lib/a/a.c": "int f(void) { return 0; }"}, "no other file uses f"),
    "a function that could be static": (
        used_by_a_test("lib/a/a.c", "int g(void) { return 0; } int f(void) { return g(); }"),
        "no other file uses g",
    ),
}


@pytest.mark.parametrize("case", ALLOWED)
def test_what_is_allowed_passes(root: Path, case: str) -> None:
    assert check(root, ALLOWED[case]) == []


@pytest.mark.parametrize("case", BREACHES)
def test_a_breach_is_named_once(root: Path, case: str) -> None:
    files, words = BREACHES[case]
    (breach,) = check(root, files)
    assert words in breach


def test_an_unfinished_or_foreign_build_is_refused(root: Path, tmp_path: Path) -> None:
    build(root, SOUND)
    assert run_script(tmp_path / "other", root / "build").returncode == 2
    next((root / "build").glob("*.o")).unlink()
    done = run_script(root, root / "build")
    assert done.returncode == 2 and "finished build" in done.stderr
