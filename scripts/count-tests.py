"""Reads the TAP output in Meson's JSON test logs. Prints why cases failed, which Meson leaves out,
what was skipped, and then "N passed, N failed"."""

import json
import sys
from pathlib import Path


def main(logs: list[str]) -> int:
    passed = failed = 0
    for log in logs:
        for record in Path(log).read_text(encoding="utf-8").splitlines():
            test = json.loads(record)
            lines: list[str] = test.get("stdout", "").splitlines()
            passed += sum(line.startswith("ok ") and "# SKIP" not in line for line in lines)
            # A program that crashes or hangs never gets to say "not ok".
            broke = test["result"] not in ("OK", "SKIP")
            failed += max(sum(line.startswith("not ok") for line in lines), int(broke))
            for line in lines:
                if "# SKIP" in line or (broke and not line.startswith("ok ")):
                    print(line)
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0 or passed == 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
