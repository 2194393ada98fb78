"""The manual lists every command, option and key, and its example files work."""

import re

from bench import SOURCE, Bench


def read_page(name: str) -> str:
    return (SOURCE / "docs" / name).read_text("utf-8")


def list_examples(name: str, kind: str) -> list[str]:
    return re.findall(rf"```{kind}\n(.*?)```", read_page(name), re.S)


def find_in_source(pattern: str, *globs: str) -> set[str]:
    texts = [path.read_text("utf-8") for glob in globs for path in SOURCE.glob(glob)]
    return {name for text in texts for name in re.findall(pattern, text)}


def test_every_key_is_in_the_reference() -> None:
    folders = ("lib/profile/*.c", "lib/checklist/*.c", "lib/lcd/*.c")
    keys = find_in_source(r'(?:lb_ini_get\w*|read_time)\(\s*file,\s*"([\w-]+)"', *folders)
    keys |= find_in_source(r'\{"\w+", "([\w-]+)",', "lib/profile/lb-settings.c")
    assert len(keys) > 90
    assert {key for key in keys if f"`{key}`" not in read_page("profiles.md")} == set()


def test_every_command_option_and_json_key_is_listed(bench: Bench) -> None:
    page = read_page("command-line.md")
    commands = re.findall(r"^  ([a-z]+(?: [a-z]+(?= ))?)", bench.run("--help").stdout, re.M)
    option = r'"([a-z-]+)", (?:"[^"]+"|NULL), N_\("[^"]+"\),\s+(?:true|false|required)'
    options = find_in_source(option, "app/cli/*.[ch]")
    keys = find_in_source(r'lb_json_\w+\(cli, "(\w+)"', "app/cli/*.c")
    assert len(commands) > 30 and len(options) > 30 and len(keys) > 60
    assert [command for command in commands if f"`{command}" not in page] == []
    assert {option for option in options if not re.search(rf"--{option}\b", page)} == set()
    assert {key for key in keys if f"`{key}`" not in page} == set()


def test_example_profile_and_its_additions(bench: Bench) -> None:
    model, pattern, reading, *additions, settings = list_examples("profiles.md", "ini")
    cob = (SOURCE / "profiles/standards/cob.ini").read_text("utf-8")
    assert len(model.splitlines()) < 25
    standard = cob.replace("[class major]", "".join(additions) + "[class major]")
    bench.write("config/lotbench/standards/cob.ini", standard)
    bench.write("config/lotbench/settings.ini", settings)
    lot = bench.open_lot(model=str(bench.write("m.ini", model + pattern + reading)))
    assert bench.finish_lot(lot, {1: 21})["counts"] == {"critical": 1, "major": 0, "minor": 0}


def test_example_tables(bench: Bench) -> None:
    findings, readings, receipts = list_examples("files.md", "csv")
    for text, units in ((findings, 32), (readings, 2)):
        lot = bench.open_lot(f"A{units}")
        assert bench.json("lot", "record", lot["id"], bench.write("f.csv", text))["units"] == units
    assert bench.json("import", "receipts", bench.write("r.csv", receipts))["added"] == 2
