"""A number such as 1,200 is queried where it is typed, and warned of where it is stored."""

from bench import SOURCE, Bench
from sample_files import as_workbook

MODEL = (SOURCE / "profiles/models/GFC2004J-YPOE-JP08.ini").read_text("utf-8")
COB = (SOURCE / "profiles/standards/cob.ini").read_text("utf-8")


def line_of(text: str, line: str) -> int:
    return text.splitlines().index(line) + 1


def test_condition_is_queried(bench: Bench) -> None:
    lot = bench.json("lot", "show", bench.open_lot()["id"])
    for text in ("1,200", "1.200"):
        message = bench.refuse("lot", "conditions", lot["id"], "--set", f"appearance-light={text}")
        assert "Write 1.2 if it has decimals, or 1200 if it has thousands" in message
    assert bench.json("lot", "show", lot["id"]) == lot


def test_number_cell_of_a_workbook_has_one_reading(bench: Bench) -> None:
    lot, path = bench.open_lot(), bench.home / "findings.xlsx"
    headings = ["unit", "item", "reading", "value"]
    path.write_bytes(as_workbook([headings, [1, 18, "luminance", "1.234"]]))
    assert "two ways" in bench.refuse("lot", "record", lot["id"], path)
    path.write_bytes(as_workbook([headings, [1, 18, "luminance", 1.234]]))
    bench.run("lot", "record", lot["id"], path)
    assert "1.234 cd/m²" in bench.json("lot", "show", lot["id"])["trail"][0]["text"]


def test_model_loads_with_a_warning(bench: Bench) -> None:
    text = MODEL.replace("min = 3.7", "min = 3,700").replace("max = 13.3", "max = 13,300")
    path = bench.write("m.ini", text)
    [warning] = bench.json("profile", "check", path)["warnings"]
    assert warning.startswith(f"{path}:{line_of(text, 'min = 3,700')}: [reading vop] min: “3,700”")
    assert warning in bench.run("profile", "check", path).stderr
    assert "[reading vop] min" in bench.run("profile", "new", "Copy", "--from", path).stderr
    assert bench.json("profile", "check", "GFC2004J-YPOE-JP08")["warnings"] == []


def test_standard_loads_with_the_same_values(bench: Bench) -> None:
    text = COB
    for old, new in {
        "\nmin = 5\n": "\nmin = 5,000\n",
        "aql = 0.65": "aql = 1,000",
        "0.05 x 3:": "0,050 x 3,000:",
    }.items():
        assert old in text
        text = text.replace(old, new)
    bench.write("config/lotbench/standards/cob.ini", text)
    [warning] = bench.json("profile", "check", "cob")["warnings"]
    assert f":{line_of(text, 'min = 5,000')}: [condition dark-light] min" in warning
    assert float(bench.open_lot()["plans"]["minor"]["aql"]) == 1

def test_every_new_lot_and_doctor_warn(bench: Bench) -> None:
    bench.write("config/lotbench/standards/cob.ini", COB.replace("\nmin = 5\n", "\nmin = 5,000\n"))
    bench.write(
        "config/lotbench/models/GFC2004J-YPOE-JP08.ini", MODEL.replace("min = 3.7", "min = 3,700")
    )
    delivery = ("--supplier", "S", "--lot-no", "L", "--size", "8", "--inspector", "Inspector A")
    told = bench.run("lot", "open", "--model", "GFC2004J-YPOE-JP08", *delivery).stderr
    problems = bench.json("doctor")["problems"]
    assert len(problems) == 2
    assert "[reading vop] min: “3,700”" in told and "[condition dark-light] min: “5,000”" in told
    assert all(problem in told for problem in problems)
