"""A finished run in a few lines."""

from pathlib import Path

from fjsp_desktop.files.grid.shop_series import coverage_text, series_of
from fjsp_desktop.model import TOLERANCE
from fjsp_desktop.results import Result


def summary(result: Result, out: Path) -> str:
    """The usual choices by their numbers in front.csv, and the lower bounds."""
    front, caveat = result.front, result.shop.carbon_caveat
    choices = {"Fastest": front.fastest, "Balanced": front.balanced, "Greenest": front.greenest}
    if result.shop.has_due_dates or result.recommended is not front.balanced:
        choices["Recommended"] = result.recommended
    rows = [["", "Schedule", *(f"{a.label} ({a.unit})" if a.unit else a.label for a in front.axes)]]
    for name, schedule in choices.items():
        figures = (f"{schedule.figures[axis.name]:.10g}" for axis in front.axes)
        rows.append([name, str(front.schedules.index(schedule) + 1), *figures])
    bounds = [result.bounds.get(axis.name) for axis in front.axes]
    rows.append(["Lower bound", "", *("" if b is None else f"{b:.10g}" for b in bounds)])
    rows.append(["Gap to it", "", *map(_gap, front.values.min(axis=0), bounds)])
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    lines = [row[0].ljust(widths[0]) + "".join(map(_cell, row[1:], widths[1:])) for row in rows]
    count = "1 schedule" if len(front) == 1 else f"{len(front)} schedules"
    note = [f"The carbon figures come from {caveat}."] if caveat else []
    for quantity, series in series_of(result.shop).items():
        note.append(coverage_text(quantity, series, result.shop, result.recommended.makespan))
    return "\n".join([f"{count} in {result.search_seconds:.1f} s, written to {out}", *lines, *note])


def _cell(text: str, width: int) -> str:
    return text.rjust(width + 3)


def _gap(best: float, bound: float | None) -> str:
    if bound is not None and best <= bound + TOLERANCE:
        return "optimal"
    return f"{best / bound - 1:.2%}" if bound else ""
