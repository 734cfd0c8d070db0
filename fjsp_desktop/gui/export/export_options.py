"""What the user asks of an export."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from PySide6.QtCore import QLocale

from fjsp_desktop.app.chart.colouring import ColourBy
from fjsp_desktop.app.chart.schedule_scene import Rows
from fjsp_desktop.results import NamedSchedule, SavedResults, core_axes
from fjsp_desktop.results.answers import Period
from fjsp_desktop.results.rule_gains import RulePlanSource, no_rule_plan

ProgressCallback = Callable[[float], None]
"""Takes the share of the work that is done. It raises to call the export off."""


class ExportScope(StrEnum):
    """Which schedules."""

    CHOSEN = "chosen"
    SHORTLIST = "shortlist"
    FRONT = "front"


class ExportFormat(StrEnum):
    """Each is its files' suffix."""

    WORKBOOK = "xlsx"
    CSV = "csv"
    PDF = "pdf"
    PNG = "png"
    SVG = "svg"

    @property
    def is_picture(self) -> bool:
        """Whether a file holds one chart and nothing else."""
        return self in (ExportFormat.PNG, ExportFormat.SVG)


class WorkLists(StrEnum):
    """How a PDF holds the work lists."""

    RUNNING = "One after the other"
    OWN_PAGES = "A new page for each machine"
    NONE = "None, only the chart"


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    """Each format heeds those that concern it.

    `project` heads the pages in place of the shop's name. A `machine` or a `period` narrows the
    export of one schedule to those work lists. `against` gives the plan that an energy summary
    compares with.
    """

    format: ExportFormat
    separator: str = ","
    decimal: str = "."
    rows: Rows = Rows.MACHINES
    critical: bool = False
    colour_by: ColourBy | None = None
    is_folded: bool = True
    prefers_price: bool = False
    project: str = ""
    machine: int | None = None
    period: Period | None = None
    work_lists: WorkLists = WorkLists.RUNNING
    against: RulePlanSource = no_rule_plan


def schedules_in(kept: SavedResults, scope: ExportScope) -> list[NamedSchedule]:
    """The schedules of a scope, under the names that the window shows; it may have none."""
    from fjsp_desktop.files.exports import numbered

    if scope == ExportScope.SHORTLIST:
        return list(kept.shortlist)
    if scope == ExportScope.FRONT:
        front = kept.shown_front
        return [] if front is None else numbered(front)
    if kept.chosen is None:
        return []
    if kept.holds(kept.chosen):
        return [kept.named(kept.chosen)]
    return [NamedSchedule("Schedule", kept.chosen, core_axes(kept.chosen.shop))]


def csv_dialect(locale: QLocale) -> tuple[str, str]:
    """The separator and the decimal mark that Excel expects in a locale."""
    if locale.decimalPoint() == ",":
        return ";", ","
    alpine = (QLocale.Country.Switzerland, QLocale.Country.Liechtenstein)
    return ";" if locale.territory() in alpine else ",", "."
