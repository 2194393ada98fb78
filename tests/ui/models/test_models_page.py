"""The engineer's pages."""

from bench import SOURCE, Bench
from desktop import wait_for
from inspector import Start

TEMPLATES = sorted(path.stem for path in (SOURCE / "profiles" / "templates").glob("*.ini"))


def test_new_16x2_inspects_a_lot(start: Start, bench: Bench) -> None:
    models = bench.json("profile", "list")["models"]
    window = start()
    window.press("alt+4")
    window.tap("New model", "button")
    window.fill("^Name$", "ACME-1602")
    window.choose("Start from", len(models) + TEMPLATES.index("st7066u-16x2"))
    window.press("F2")
    window.find("Not saved")

    window.fill("^Characters$", "50 x 4")
    window.find("ST7066U cannot drive this glass")
    assert not window.look("Save to the site folder")
    window.fill("^Characters$", "16 x 2")
    window.tap("^Text$", "tab")
    window.tap("^Text$", "text")
    window.press("ctrl+End")
    window.type("[patterns]\n# Kept short\nsequence = full-black; full-white\n")
    window.tap("Add pattern", "button")
    window.fill("^Name$", "greeting")
    window.fill("^Checklist items$", "9")
    window.fill("^Text$", "Hello")
    window.press("F2")
    window.tap("Save to the site folder", "button")
    window.find("^ACME-1602$", "list item")
    assert "# Kept short" in (bench.config / "models" / "ACME-1602.ini").read_text()

    window.press("alt+1")
    window.open_lot("ACME-1602")
    assert window.finish_unit()[-1] == "greeting: looks right"
    window.finish_unit()
    window.press("F9")
    window.find("Export the workbook")
    assert [(lot["model"], lot["verdict"]) for lot in window.lots()] == [("ACME-1602", "accept")]


def test_trial_names_a_fault_and_a_rehearsal_confirms_nothing(start: Start) -> None:
    window = start()
    window.press("alt+4")
    window.tap("^GFE122032I", "list item")
    window.tap("^Try", "button")
    window.fill("simulator plays", "db-open:3")
    window.press("F2")
    window.find("Electrical test: .*DB3")
    window.press("Escape")

    window.tap("^GFC1601A", "list item")
    window.tap("First article", "button")
    window.fill("simulator plays", "other-rom")
    window.press("F2")
    window.find("Pick the picture")
    window.press("F2")
    window.find("Pick a picture first")
    for picture in ("^split$", "^0A$", "^Yes"):
        window.tap(picture, "cell")
        window.press("F2")
    window.find("A rehearsal confirms nothing")
    window.find("(?s)Not saved.*Unconfirmed")
    window.tap("^Text$", "tab")
    assert "\nrom = 0A\n" in window.text("^Text$")


def test_fixture_page_checks_and_switches(start: Start, bench: Bench) -> None:
    window = start()
    window.press("alt+5")
    for button, result in (("Empty socket", "socket"), ("Good module", "RAM")):
        window.tap(button, "button")
        window.find("F2 .*Switch on")
        window.wait_for_focus()
        window.press("F2")
        window.find(f"^Pass: .*{result}")
    window.tap("Hold high", "button")
    window.tap("Switch on", "button")
    window.find("Power is on, and DB0 is high")
    window.choose("^Fixture$", 0)
    window.tap("^Use$", "button")
    window.find("In use: no fixture")
    assert not window.look("Power is on|Practice: ")
    settings = bench.config / "settings.ini"
    wait_for(lambda: "fixture = manual" in settings.read_text(), settings.read_text)
