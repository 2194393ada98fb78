"""Fills a man page's template from the program's own --help, so that the two cannot differ.

Usage: make-man-page.py PROGRAM TEMPLATE OUTPUT
"""

import os
import re
import subprocess
import sys
from pathlib import Path

# In English, whatever the builder's settings.
ENVIRONMENT = os.environ | {"LC_ALL": "C.UTF-8", "LANGUAGE": "en", "XDG_CONFIG_HOME": "/missing"}
ESCAPES = str.maketrans({"\\": r"\e", "-": r"\-", "“": r"\(lq", "”": r"\(rq", "…": "..."})


def ask(program: str, *words: str) -> str:
    return subprocess.check_output([program, *words], env=ENVIRONMENT, encoding="utf-8")


def list_options(help_text: str) -> list[tuple[str, str]]:
    return re.findall(r"^  ((?:-\w, )?--\S+) +(.*)$", help_text, re.MULTILINE)


def format_options(options: list[tuple[str, str]]) -> str:
    return "\n".join(
        f".TP\n.B {form.translate(ESCAPES)}\n\\&{text.translate(ESCAPES)}."
        for form, text in options
    )


def describe_commands(program: str) -> dict[str, str]:
    """The options that all commands share, and each command with its own."""
    names = re.findall(r"^  ([a-z-]+(?: [a-z-]+)?) ", ask(program, "--help"), re.MULTILINE)
    helps = [ask(program, *name.split(), "--help") for name in names]
    lists = [list_options(text) for text in helps]
    common = [option for option in lists[0] if all(option in other for other in lists)]
    sections = []
    for text, options in zip(helps, lists):
        usage, summary = text.split("\n\n")[:2]
        form = usage.partition("] ")[2].strip()
        sections += [f".SS {form.translate(ESCAPES)}", f"{summary.translate(ESCAPES)}."]
        sections += [format_options([option]) for option in options if option not in common]
    return {"OPTIONS": format_options(common), "COMMANDS": "\n".join(sections)}


def main(program: str, template: str, output: str) -> None:
    page = Path(template).read_text(encoding="utf-8")
    program = os.path.abspath(program)
    if "@COMMANDS@" in page:
        parts = describe_commands(program)
    else:
        parts = {"OPTIONS": format_options(list_options(ask(program, "--help")))}
    parts["VERSION"] = ask(program, "--version").split()[-1]
    Path(output).write_text(re.sub("@([A-Z]+)@", lambda m: parts[m[1]], page), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
