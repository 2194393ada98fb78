"""A pytest plug-in that reports in TAP, which Meson reads."""

import sys

import pytest

results: list[str] = []


def report_case(status: str, name: str, directive: str = "", details: str = "") -> None:
    results.append(status)
    name = name.replace("#", "no.")
    lines = [f"{status} {len(results)} {name}{directive}"]
    lines += [f"# {line}" for line in details.splitlines()]
    print("\n".join(lines), file=sys.__stdout__, flush=True)


def pytest_collectreport(report: pytest.CollectReport) -> None:
    if report.failed:
        report_case("not ok", report.nodeid, details=report.longreprtext)


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    if report.failed:
        report_case("not ok", report.nodeid, details=report.longreprtext + report.capstderr)
    elif report.skipped:
        report_case("ok", report.nodeid, f" # SKIP {report.longreprtext}")
    elif report.when == "call":
        report_case("ok", report.nodeid)


def pytest_unconfigure() -> None:
    print(f"1..{len(results)}", file=sys.__stdout__, flush=True)


def pytest_addoption(parser: pytest.Parser) -> None:
    """Assertions read this option, which belongs to the plug-in that this one replaces."""
    parser.addoption("--verbose", action="count", default=0)
