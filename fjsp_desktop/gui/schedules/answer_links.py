"""Keeps the chart and the pages beside it on the same order, machine and day."""

from dataclasses import replace

from PySide6.QtCore import QObject

from fjsp_desktop.app import Document
from fjsp_desktop.gui.export import export_schedules
from fjsp_desktop.gui.export.export_options import ExportFormat, ExportOptions, WorkLists
from fjsp_desktop.gui.export.printing import print_schedule
from fjsp_desktop.gui.gantt import GanttPanel
from fjsp_desktop.gui.schedules.side_tabs import SideTabs
from fjsp_desktop.results.answers import Period
from fjsp_desktop.results.answers.work_lists import WorkSelection


class AnswerLinks(QObject):
    """A click in either shows the same thing in the other."""

    def __init__(self, document: Document, gantt: GanttPanel, tabs: SideTabs) -> None:
        super().__init__(gantt)
        self._document, self._gantt, self._chart, self._tabs = document, gantt, gantt.chart, tabs
        gantt.chart.view_changed.connect(self._follow_lit_job)
        gantt.chart.job_clicked.connect(self._show_order)
        gantt.chart.machine_clicked.connect(self._show_machine)
        tabs.currentChanged.connect(self._mark_machine)
        tabs.orders.order_picked.connect(gantt.chart.light)
        tabs.load.cell_picked.connect(self._show_load)
        tabs.machine.machine_chosen.connect(gantt.chart.mark_machine)
        tabs.machine.period_chosen.connect(self._zoom_to)
        tabs.machine.operation_picked.connect(self._pick)
        tabs.machine.print_wanted.connect(self._print)
        tabs.machine.export_wanted.connect(self._export)

    def _follow_lit_job(self) -> None:
        self._tabs.orders.follow(self._chart.view.job)

    def _show_order(self) -> None:
        """Switch from Load to Orders. Any other page stays open, as it may be in use."""
        if self._tabs.currentWidget() is self._tabs.load:
            self._tabs.setCurrentWidget(self._tabs.orders)

    def _show_machine(self, name: str) -> None:
        self._tabs.machine.show_machine(name)
        self._tabs.setCurrentWidget(self._tabs.machine)
        self._chart.mark_machine(name)

    def _mark_machine(self) -> None:
        is_listed = self._tabs.currentWidget() is self._tabs.machine
        self._chart.mark_machine(self._tabs.machine.machine_name if is_listed else None)

    def _show_load(self, machine: str, day: Period | None) -> None:
        self._chart.set_view(replace(self._chart.view, job=None, operation=None))
        self._chart.mark_machine(machine)
        self._zoom_to(day)

    def _zoom_to(self, period: Period | None) -> None:
        if period is None:
            self._chart.fit()
        else:
            self._gantt.show_period(period)

    def _pick(self, operation: int) -> None:
        self._chart.pick(0, operation)
        if layout := self._chart.chart_layout:
            self._chart.reveal(layout.panes[0], operation)

    def _print(self, part: WorkSelection) -> None:
        if chosen := self._document.chosen:
            options = ExportOptions(
                format=ExportFormat.PDF,
                work_lists=WorkLists.OWN_PAGES,
                colour_by=self._gantt.colour_by,
                project=self._document.title,
                machine=part.machine,
                period=part.period,
                against=self._document.rule_plans(),
            )
            if print_schedule(self._gantt.window(), self._document.results.named(chosen), options):
                self._document.note_export()

    def _export(self, part: WorkSelection) -> None:
        document, window = self._document, self._gantt.window()
        plans = document.rule_plans()
        if export_schedules(window, document.results, document.title, part, against=plans):
            document.note_export()
