"""Findings as tables for people, which the page, the window, CSV and LaTeX all show."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fjsp_desktop.studies.report.statistics import LEVEL, Finding, Summary, Verdict

_SIGNS = {Verdict.WIN: "+", Verdict.TIE: "=", Verdict.LOSS: "−", None: ""}
_DIGITS = 4


class Cell(NamedTuple):
    """`spread`, `remark` and `sign` follow the text. `detail` is for a tooltip."""

    text: str = ""
    spread: str = ""
    sign: str = ""
    is_best: bool = False
    detail: str = ""
    remark: str = ""

    def __str__(self) -> str:
        spread = self.spread and f"± {self.spread}"
        return " ".join(filter(None, (self.text, spread, self.remark, self.sign)))


Row = tuple[str, Sequence[Cell]]


@dataclass(frozen=True)
class Table:
    """Headed rows, with the `totals` set apart below them. `cautions` are the whole study's."""

    title: str
    corner: str
    headings: Sequence[str]
    rows: Sequence[Row]
    totals: Sequence[Row] = ()
    notes: Sequence[str] = ()
    cautions: Sequence[str] = ()


def finding_table(finding: Finding, planned: int) -> Table:
    """Shops down, contenders across. A cell with fewer runs than planned says how many."""
    names, measure = finding.comparison.headings, finding.measure
    rows = [
        (shop, _cells([finding.summaries.get((shop, name)) for name in names], planned))
        for shop in finding.shops
    ]
    totals: list[Row] = []
    notes = [
        f"Mean ± standard deviation; {'higher' if measure.higher_is_better else 'lower'} is "
        "better, and the best mean is bold."
    ]
    if len(names) > 1:
        counts = [Cell(" / ".join(map(str, finding.verdicts(name)))) for name in names]
        totals = [("Win / tie / loss", counts), ("Sum of ranks", _rank_cells(finding))]
        notes += [_tests_note(finding), _friedman_note(finding)]
    return Table(measure.label, "Shop", list(names.values()), rows, totals, notes)


def sweep_table(findings: Sequence[Finding]) -> Table:
    """The sums of ranks at each value of a sweep."""
    return Table(
        f"Sum of ranks by {findings[0].measure.label}",
        "Sweep",
        list(findings[0].comparison.headings.values()),
        [(finding.comparison.swept, _rank_cells(finding)) for finding in findings],
        notes=[
            "Each shop ranks the solvers by their means. Lower is better, and the best is bold."
        ],
    )


def p_text(p: float) -> str:
    """A p-value to two digits."""
    return "p < 0.0001" if p < 1e-4 else f"p = {p:.2g}"


def _cells(row: Sequence[Summary | None], planned: int) -> list[Cell]:
    show = row_format([each.mean for each in row if each])
    return [_cell(each, show, planned) if each else Cell("no run") for each in row]


def _cell(summary: Summary, show: Callable[[float], str], planned: int) -> Cell:
    count = f"{summary.runs} run{'s' * (summary.runs != 1)}"
    detail = f"{count}, median {show(summary.median)}"
    if summary.p is not None and summary.p_holm is not None:
        detail += f"; {p_text(summary.p)}, and after Holm's correction {p_text(summary.p_holm)}"
    spread = "" if summary.deviation is None else show(summary.deviation)
    sign, remark = _SIGNS[summary.verdict], f"({count})" if summary.runs < planned else ""
    return Cell(show(summary.mean), spread, sign, summary.is_best, detail, remark)


def row_format(means: Sequence[float]) -> Callable[[float], str]:
    """The same decimals along a row, enough for its largest mean."""
    largest = max(map(abs, means), default=0.0) or 1.0
    exponent = math.floor(math.log10(largest)) or -1  # Scaled metrics lie on both sides of 1.
    decimals = min(max(_DIGITS - 1 - exponent, 0), 8)
    return lambda value: f"{value:.{decimals}f}"


def _rank_cells(finding: Finding) -> list[Cell]:
    sums = finding.rank_sums
    return [
        Cell(f"{sums[name]:g}", is_best=sums[name] == min(sums.values()))
        if name in sums
        else Cell()
        for name in finding.comparison.headings
    ]


def _tests_note(finding: Finding) -> str:
    first, *others = finding.comparison.headings.values()
    note = (
        f"Against {first}: + wins, − loses, = ties, by a two-sided rank-sum test at {LEVEL:g} "
        "with Holm's correction on each shop."
    )
    runs = max((each.runs for each in finding.summaries.values()), default=0)
    if 0 < runs < 20 and 2 / math.comb(2 * runs, runs) * len(others) >= LEVEL:
        note += f" With {runs} run{'s' * (runs != 1)} each, a tie says little: use more runs."
    return note


def _friedman_note(finding: Finding) -> str:
    count, left_out = len(finding.ranks), len(finding.shops) - len(finding.ranks)
    note = "The Friedman test needs three solvers and two shops."
    if finding.friedman:
        statistic, p = finding.friedman
        note = f"Friedman test over {count} shops: χ² = {statistic:.2f}, {p_text(p)}."
    if left_out:
        note += f" The ranks leave out each shop that lacks a solver's runs ({left_out})."
    headings = finding.comparison.headings
    if unranked := [headings[name] for name in headings if name not in finding.ranked]:
        note += f" Without any run, and so without a rank: {', '.join(unranked)}."
    return note
