"""A pytest plugin: a run of the whole suite fails unless it saw every finding code fire.

Where several shapes share a code, each of them must fire. Tests on outside cases do not count,
since those cases may be absent.
"""

import re
from collections import defaultdict

import pytest

from oamonto.graph.terms import local_name
from oamonto.validation.findings import Finding
from oamonto.validation.shapes_graph import CHECK, shipped_shapes
from support import ROOT


def shapes_that_share_a_code():
    by_code = defaultdict(list)
    for shape, prop, code in shipped_shapes().statements:
        if prop == CHECK.code:
            by_code[code].append(f"the shape {local_name(shape)}")
    return [shape for shapes in by_code.values() if len(shapes) > 1 for shape in shapes]


class FindingCodes:
    def __init__(self):
        self.made, self.fired, self.silent = set(), set(), []

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self):
        make = Finding.__init__

        def noting(finding, *values, **named):
            make(finding, *values, **named)
            self.made.add(finding.code)
            if finding.grounds:
                self.made.add(f"the shape {finding.grounds.shape}")

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Finding, "__init__", noting)
            return (yield)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item):
        # A report's attributes travel from each worker of pytest-xdist to the main process.
        report = yield
        report.finding_codes = [] if "corpus" in item.fixturenames else sorted(self.made)
        self.made = set()
        return report

    def pytest_runtest_logreport(self, report):
        self.fired.update(getattr(report, "finding_codes", ()))

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self, session):
        config, option = session.config, session.config.option
        is_whole = config.args_source is pytest.Config.ArgsSource.TESTPATHS and not any(
            (option.keyword, option.deselect, option.ignore, option.collectonly, option.lf)
        )
        if (
            is_whole
            and option.markexpr in ("", "not slow")
            and session.exitstatus <= pytest.ExitCode.TESTS_FAILED
            and not hasattr(config, "workerinput")
        ):
            page = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8")
            in_use = page.partition("\n## Retired")[0]
            codes = re.findall(r"(?m)^\| `([\w-]+)` \|", in_use)
            self.silent = sorted({*codes, *shapes_that_share_a_code()} - self.fired)
        if self.silent:
            session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter):
        if self.silent:
            terminalreporter.line(f"FAILED: no test makes these fire: {self.silent}", red=True)
