"""The results of tolerance stack-ups. Numbers are in each chain's `unit`: mm, rad, or none."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

from oamonto import units
from oamonto.mechanics.precision import SAME_FIGURE
from oamonto.mechanics.tolerancing.stacks import Interval
from oamonto.tabular import html_table
from oamonto.validation.findings import Finding, Severity


@dataclass(frozen=True)
class Contributor:
    """A size, a zone or a clearance in a chain. Shares are fractions from 0 to 1."""

    name: str
    low: float
    high: float
    unit: str
    sensitivity: float
    worst_case_share: float
    variance_share: float
    allocated: float | None
    """The proposed tolerance, either way from the middle of `low` and `high`."""


@dataclass(frozen=True)
class MonteCarlo:
    """A sampled chain. `spread` holds 99.73% of the results, and rejects are per million."""

    samples: int
    seed: int
    mean: float
    sigma: float
    spread: Interval
    cpk: float | None
    rejects: float | None
    rejects_interval: Interval | None
    """The 95% confidence interval of `rejects`."""
    histogram_span: Interval
    histogram: tuple[int, ...] = field(repr=False)
    """How many results lie in each of equal steps over `histogram_span`."""


@dataclass(frozen=True)
class Chain:
    """One chain. While it `lacks` anything, its numbers are None."""

    name: str
    unit: str
    shown_in: str
    """The unit for people, such as `deg` or `in`."""
    limits: tuple[float | None, float | None]
    nominal: float | None
    worst_case: Interval | None
    extremes: Interval | None
    """Of a non-linear chain, whose `worst_case` and `rss` are linearised."""
    rss: Interval | None
    mean: float | None
    sigma: float | None
    cpk: float | None
    rejects: float | None
    """Per million, if the result is normal."""
    monte_carlo: MonteCarlo | None
    contributors: list[Contributor]
    allocated_cost: float | None
    lacks: list[str]
    assumes: list[str]
    findings: list[Finding]

    @property
    def meets(self) -> bool | None:
        """Whether it meets its limits. None if it has none, or if that is undetermined."""
        open_codes = (
            "chain-undetermined",
            "chain-too-few-samples",
            "chain-second-path",
            "chain-rss-misleads",
        )
        codes = {(f.code in open_codes, f.severity is Severity.ERROR) for f in self.findings}
        if (False, True) in codes:
            return False
        is_open = self.lacks or self.limits == (None, None) or any(known for known, _ in codes)
        return None if is_open else True

    @property
    def heading(self) -> str:
        """Such as `chain gap meets its limits`."""
        verdict = {True: " meets its limits", False: " fails", None: ""}[self.meets]
        return f"chain {self.name}{verdict}"

    @property
    def scale(self) -> float:
        """How many of `shown_in` one `unit` is."""
        return _scale(self.unit, self.shown_in)

    def figures(self) -> list[tuple[str, str]]:
        """The results in words, each with a label."""
        if self.nominal is None or self.worst_case is None or self.rss is None:
            return [("undetermined", text) for text in self.lacks]
        linearised = ", linearised" if self.extremes else ""
        lines = [
            ("nominal", self.amount(self.nominal)),
            ("limits", self.span(*self.limits)),
            (
                "worst case",
                f"{self.span(*self.worst_case)} ({self.reach(self.worst_case)}{linearised})",
            ),
            ("extremes", self.span(*self.extremes) if self.extremes else ""),
            ("RSS", f"{self.span(*self.rss)} ({self.reach(self.rss)}{linearised})"),
            ("as normal", self._statistics(self.mean, self.sigma, self.cpk, self.rejects)),
        ]
        if run := self.monte_carlo:
            within = run.rejects_interval
            error = f" (95%: {_ppm(within[0])} to {_ppm(within[1])})" if within else ""
            lines += [
                (
                    "Monte Carlo",
                    self._statistics(run.mean, run.sigma, run.cpk, run.rejects) + error,
                ),
                ("", f"99.73% of {run.samples:,} samples in {self.span(*run.spread)}"),
            ]
        lines += [("assumes", text) for text in self.assumes]
        return [(label, text) for label, text in lines if text]

    def table(self) -> tuple[list[str], list[list[object]]]:
        """The headers and the rows of its contributors, in the units for people."""
        allocated = any(each.allocated is not None for each in self.contributors)
        headers = ["contributor", "middle", "±", "sensitivity", "% of range", "% of variance"]
        rows: list[list[object]] = []
        for each in self.contributors:
            scale = _scale(each.unit, self.shown_in)
            sizes = (each.high + each.low) / 2 * scale, (each.high - each.low) / 2 * scale
            rows.append(
                [
                    each.name + (" (deg)" if each.unit == "rad" else ""),
                    *(round(size, 9) for size in sizes),
                    each.sensitivity * self.scale / scale,
                    *(round(100 * s, 1) for s in (each.worst_case_share, each.variance_share)),
                    *([_rounded_down((each.allocated or 0) * scale)] if allocated else []),
                ]
            )
        return headers + ["allocated ±"] * allocated, rows

    def amount(self, value: float, digits: int = 6) -> str:
        """A result in the unit for people."""
        suffix = {"deg": "°", "": ""}.get(self.shown_in, f" {self.shown_in}")
        return units.show(round(value * self.scale, 9), digits) + suffix

    def span(self, low: float | None, high: float | None) -> str:
        if low is None:
            return "" if high is None else f"at most {self.amount(high)}"
        if high is None:
            return f"at least {self.amount(low)}"
        return f"{self.amount(low).removesuffix(' ' + self.shown_in)} to {self.amount(high)}"

    def reach(self, interval: Interval) -> str:
        return "±" + self.amount((interval[1] - interval[0]) / 2, 5).removesuffix(
            " " + self.shown_in
        )

    def _statistics(
        self, mean: float | None, sigma: float | None, cpk: float | None, rejects: float | None
    ) -> str:
        words = [f"mean {self.amount(mean or 0)}", f"sigma {self.amount(sigma or 0, 4)}"]
        words += [] if cpk is None else [f"Cpk {cpk:.2f}"]
        return ", ".join(words if rejects is None else [*words, f"{_ppm(rejects)} ppm out"])

    def to_json(self) -> dict[str, Any]:
        found = {key: value for key, value in vars(self).items() if key not in ("name", "shown_in")}
        found |= {
            "meets": self.meets,
            "monte_carlo": self.monte_carlo and _lists(asdict(self.monte_carlo)),
            "contributors": [asdict(each) for each in self.contributors],
            "findings": [finding.to_json() for finding in self.findings],
        }
        return _lists(found)

    def _repr_html_(self) -> str:
        findings = [(finding.severity.value, finding.message) for finding in self.findings]
        members = html_table(*self.table()) if self.contributors else ""
        return html_table(None, self.figures() + findings, self.heading) + members


@dataclass(frozen=True)
class Stacks:
    """What `Product.stacks` found."""

    chains: dict[str, Chain]

    @property
    def conforms(self) -> bool:
        """Whether no finding on a chain is an error."""
        findings = (finding for chain in self.chains.values() for finding in chain.findings)
        return all(finding.severity is not Severity.ERROR for finding in findings)

    def to_json(self) -> dict[str, Any]:
        chains = {name: chain.to_json() for name, chain in self.chains.items()}
        return {"conforms": self.conforms, "chains": chains}

    def _repr_html_(self) -> str:
        return "".join(chain._repr_html_() for chain in self.chains.values()) or "no chains"


def _scale(unit: str, shown_in: str) -> float:
    if unit == "rad":
        return units.workshop_unit(angular=True)[0]
    return 1 / units.LENGTH.factors.get(shown_in, 1) if unit == "mm" else 1


def _rounded_down(tolerance: float) -> float:
    """Four figures, never above the exact value, so that typing them in meets the limits."""
    step = 10.0 ** (math.floor(math.log10(tolerance)) - 3) if tolerance > 0 else 1
    return math.floor(tolerance / step + SAME_FIGURE) * step


def _ppm(rejects: float) -> str:
    return f"{rejects:,.0f}" if rejects >= 100 else units.show(round(rejects, 4), 3)


def _lists(found: dict[str, Any]) -> dict[str, Any]:
    return {key: list(v) if isinstance(v, tuple) else v for key, v in found.items()}
