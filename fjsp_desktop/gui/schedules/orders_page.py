"""Which orders are late, and why."""

import math
from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit, QVBoxLayout

from fjsp_desktop.app.selection import Selection
from fjsp_desktop.gui.schedules.explanation_box import ExplanationBox
from fjsp_desktop.gui.schedules.schedule_page import SchedulePage
from fjsp_desktop.gui.schedules.sortable_model import Cell, Column, Tone, lot_columns
from fjsp_desktop.gui.schedules.sortable_table import SortableTable
from fjsp_desktop.results.answers import Delays, Order, orders
from fjsp_desktop.results.answers.orders import by_urgency, lot_text, matching
from fjsp_desktop.results.figure_format import late_count
from fjsp_desktop.results.wording import TimeFormat, format_figure, one_line
from fjsp_desktop.timing import Schedule


class OrdersPage(SchedulePage):
    """A sortable, filterable list of the orders, over the reason for the current one's finish."""

    order_picked = Signal(str)
    refilled = Signal()

    def __init__(self, selection: Selection) -> None:
        super().__init__(selection, "Orders")
        self._orders: list[Order] = []
        self._delays: Delays | None = None
        self._job: str | None = None
        self.search, self.late_only = QLineEdit(), QCheckBox("Late only")
        self.table = SortableTable("Orders", "No order matches.", wide=0)
        self.why = ExplanationBox()
        self.search.setPlaceholderText("Find an order or a part")
        self.search.setAccessibleName("Find an order or a part")
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._list)
        self.search.returnPressed.connect(self._pick_first)
        self.late_only.toggled.connect(self._list)
        self.table.picked.connect(lambda order: self.order_picked.emit(order.name))
        head, layout = QHBoxLayout(), QVBoxLayout(self)
        head.setContentsMargins(4, 4, 4, 4)
        head.setSpacing(8)
        head.addWidget(self.search, 1)
        head.addWidget(self.late_only)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(head)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.why)

    def show_late(self) -> None:
        """List only the late orders, the latest first."""
        self.search.clear()
        self.late_only.setChecked(True)
        self.table.unsort()
        self.table.scrollToTop()
        self.table.setFocus()

    def follow(self, job: str | None) -> None:
        """Make the order with that name current, and explain it."""
        if job != self._job:
            self._job = job
            self._explain()

    def refill(self, schedule: Schedule) -> None:
        self._orders, self._delays = by_urgency(orders(schedule)), Delays(schedule)
        self.late_only.setVisible(schedule.shop.has_due_dates)
        self.late_only.setText(f"Late only ({format_figure(late_count(schedule))})")
        self._list()
        self.refilled.emit()

    def _list(self) -> None:
        if self.schedule:
            late_only = self.late_only.isChecked() and self.schedule.shop.has_due_dates
            rows = matching(self._orders, self.search.text(), late_only=late_only)
            self.table.empty = "No order matches." if self.search.text() else "No order is late."
            self.table.fill(_columns(self.schedule), rows)
            self._explain()

    def _pick_first(self) -> None:
        for order in self.table.grid.rows[:1]:
            self.order_picked.emit(order.name)

    def _explain(self) -> None:
        order = next((each for each in self._orders if each.name == self._job), None)
        self.table.follow(order)
        if order and self._delays and self.schedule:
            self.why.explain(self._delays.explain(order.job), TimeFormat.of(self.schedule))
        else:
            self.why.clear()


def _in_full(order: Order) -> str:
    """With its lot, whose columns a narrow list has out of sight."""
    return f"{order.name}\n{lot_text(order.part, order.quantity)}" if order.part else order.name


def _columns(schedule: Schedule) -> list[Column]:
    shop, time = schedule.shop, TimeFormat.of(schedule)
    unit = time.unit_of_moments

    def due(order: Order) -> Cell:
        if order.due is None:
            return Cell(key=math.nan)
        return Cell(
            time.brief_due(order.due, schedule.makespan), order.due, hint=time.due(order.due)
        )

    def late(order: Order) -> Cell:
        if order.due is None:
            return Cell(key=math.nan)
        margin = order.finish - order.due
        if order.lateness:
            text = time.duration(order.lateness)
            return Cell(text, margin, hint=text, tone=Tone.ALARM)
        return Cell(
            "on time", margin, hint=f"{time.duration(abs(margin))} to spare", tone=Tone.QUIET
        )

    def moment(
        heading: str, of: Callable[[Order], float], brief: Callable[[float, float], str]
    ) -> Column:
        def cell(order: Order) -> Cell:
            return Cell(brief(of(order), schedule.makespan), of(order), hint=time.moment(of(order)))

        return Column(heading + unit, cell, numeric=True)

    name = Column("Order", lambda order: Cell(one_line(order.name), hint=_in_full(order)))
    finish = moment("Finish", lambda order: order.finish, time.brief_finish)
    if not shop.has_due_dates:
        start = moment("Start", lambda order: order.start, time.brief)
        return [name, start, finish, *lot_columns(shop)]
    dues = [Column("Late by", late, numeric=True), Column("Due" + unit, due, numeric=True)]
    return [name, *dues, finish, *lot_columns(shop)]
